import { describe, expect, test } from "vitest";
import { samplePoints } from "../../support/random.ts";
import { faultOf } from "../../support/validator.ts";
import { caseOf, run, runKnowing } from "../support.ts";
import { PUBLISHED, problemFor, SWITCHES } from "./support.ts";

/** Most published bounds close in only as fast as their boxes shrink, so the default gap would take minutes. */
const GAPS = { absoluteGap: 1e-3, relativeGap: 1e-3 };
const SOLVES = 48;
/** A search that this limit stops must still keep its promises. */
const NODE_LIMIT = 300;

describe.each(PUBLISHED)("%s", (method) => {
  test("agrees with auto on random problems, under every combination of its switches", async () => {
    const combinations = SWITCHES[method];
    const proved = combinations.map(() => 0);
    for (let seed = 0; seed < SOLVES; seed++) {
      const problem = problemFor(method, 1000 + seed);
      const options = { method, ...combinations[seed % combinations.length], ...GAPS };
      const label = `seed ${seed}, ${JSON.stringify(options)}`;
      const rivals = samplePoints(problem, seed, 40);
      const tuned = await run(problem, { workLimit: 5 });
      const result = await runKnowing(problem, rivals, label, { ...options, nodeLimit: NODE_LIMIT });
      expect([tuned.status, result.status], label).toEqual(["optimal", result.stoppedBy ? "limit" : "optimal"]);
      if (result.status === "optimal") proved[seed % combinations.length]++;
      expect(faultOf(problem, result, { rivals, ...GAPS }), label).toBeUndefined();
      // Each one's bound must admit the other's solution.
      const sign = problem.sense === "min" ? 1 : -1;
      const rounding = 1e-9 * (1 + Math.abs(tuned.objective));
      expect(sign * (result.bound - tuned.objective), label).toBeLessThanOrEqual(rounding);
      expect(sign * (tuned.bound - result.objective), label).toBeLessThanOrEqual(rounding);
    }
    expect(proved).not.toContain(0);
    expect(proved.reduce((sum, count) => sum + count)).toBeGreaterThanOrEqual(0.75 * SOLVES);
  });

  test.each([
    "papers/jiao-shang-a01",
    "papers/jiao-shang-a02",
    "papers/jiao-shang-a03",
    "papers/jiao-shang-a11",
    "papers/kuno-2-1",
    "papers/wang-chu-7",
    "edges/psi-discards-optimum-2",
    "edges/constant-denominators",
    "edges/idle-unbounded-variable",
    "edges/no-ratio",
    "edges/numerators-change-sign",
    "edges/single-point",
    "models/blend-ratio-rows",
    ...(method === "jin-hou" ? ["abs/mixed-weights", "abs/predictable-portfolio", "abs/two-ratios"] : []),
  ])("proves %s at the default gap", async (name) => {
    const { problem, optimum } = caseOf(name);
    const result = await run(problem, { method });
    expect([result.status, result.method]).toEqual(["optimal", method]);
    expect(faultOf(problem, result)).toBeUndefined();
    expect(Math.abs(result.objective - optimum)).toBeLessThanOrEqual(2e-6 * Math.max(1, Math.abs(optimum)));
  });
});
