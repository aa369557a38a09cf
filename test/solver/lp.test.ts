import { expect, test } from "vitest";
import { dot } from "../../functions/solver/base/vector.ts";
import { TICK } from "../../functions/solver/lp/engine.ts";
import { Lp } from "../../functions/solver/lp/lp.ts";
import { instance } from "../bench/instances.ts";
import { engine } from "../support/engine.ts";
import { randomSource, times } from "../support/random.ts";
import { faultOf } from "../support/validator.ts";
import { finish, run } from "./support.ts";

test("HiGHS's time limit counts its steps, so that it ends a stall where the clock stands still", () => {
  const { unit } = randomSource(2);
  const sum = () => times(60, (j) => `${(0.1 + unit()).toFixed(3)} x${j}`).join(" + ");
  const data = `Maximize\n ${sum()}\nSubject To\n${times(60, () => ` ${sum()} <= 1\n`).join("")}End`;
  const stopAfter = (readings) => {
    const model = engine.highs.createModel({ format: "lp", data });
    model.options.set({ output_flag: false, presolve: "off", time_limit: readings * TICK });
    const outcome = [model.run().modelStatus, model.raw.getInfoValue("simplex_iteration_count").value];
    model.dispose();
    return outcome;
  };
  const { timeLimit, optimal } = engine.highs.constants.modelStatus;
  expect([stopAfter(12)[0], stopAfter(500)[0]]).toEqual([timeLimit, optimal]);
  expect(stopAfter(12)).toEqual(stopAfter(12));
});

test("generating rows and columns gives the answers of the whole LP, through changes of cost and bounds", () => {
  const host = { engine, tally: { nodes: 0, lpSolves: 0, work: 0 }, patience: () => 0, models: new Set() };
  const { unit, whole } = randomSource(1);
  const width = 120;
  const vector = (low) => ({ index: times(width, (j) => j), value: times(width, () => low + unit()), dense: true });
  const rows = times(50, (row) => ({ terms: vector(0), lower: row ? -Infinity : 1, upper: 3 }));
  const box = {
    lower: new Float64Array(width),
    upper: new Float64Array(width).fill(2),
    scale: new Float64Array(width).fill(1),
  };
  const full = new Lp(host, { ...box, rows, lazyColumns: 0 });
  const lazy = new Lp(host, {
    ...box,
    rows: rows.map((row, k) => (k ? { ...row, kind: "lazy" } : row)),
    lazyColumns: width,
  });
  const missOf = ({ terms, lower, upper }, point) => Math.max(0, lower - dot(terms, point), dot(terms, point) - upper);
  const statuses = new Set();
  for (let round = 0; round < 60; round++) {
    const cost = vector(-0.5);
    const forced = times(whole(0, 4), () => whole(0, width - 1));
    const [expected, answer] = [full, lazy].map((lp) => {
      lp.lower.fill(0);
      for (const column of forced) lp.lower[column] = 1;
      return finish(lp.minimize(cost));
    });
    expect(answer.status).toBe(expected.status);
    statuses.add(answer.status);
    if (answer.status !== "solved") continue;
    expect(answer.value).toBeCloseTo(expected.value, 7);
    // A point may miss a row by HiGHS's tolerance, and so cost less than the optimum. By weak duality it gains at most
    // the miss times that row's multiplier, so with that added back, neither point is below either bound.
    for (const { bound, duals } of [expected, answer])
      for (const { value, point } of [expected, answer]) {
        const gains = duals.rows.map((row, k) => Math.abs(duals.multipliers[k]) * missOf(row, point));
        expect(gains.reduce((sum, gain) => sum + gain, value)).toBeGreaterThanOrEqual(bound);
      }
    expect(expected.value - answer.bound).toBeLessThan(1e-7);
  }
  expect([...statuses].sort()).toEqual(["infeasible", "solved"]);
  for (const model of host.models) model.dispose();
});

test("a wide problem reaches its known optimum", async () => {
  const problem = instance("jiao1:2,100,1000:1");
  const result = await run(problem);
  expect([result.status, faultOf(problem, result)]).toEqual(["optimal", undefined]);
  expect(result.objective).toBeCloseTo(0.150060138, 6);
});

test("one ratio takes a few LPs and no branching, as does the smallest of the largest", async () => {
  const one = await run(instance("jiao2:1,50,300,5:1"));
  const problem = instance("kuno:6,20,30,1:1");
  const fair = await run({ ...problem, objective: { ...problem.objective, combine: "min" } });
  expect([one.status, one.stats.nodes, one.stats.lpSolves]).toEqual(["optimal", 1, 1]);
  expect([fair.status, fair.stats.nodes]).toEqual(["optimal", 1]);
  expect(fair.stats.lpSolves).toBeLessThan(10);
});

test("a sum of averages is not searched along the ray on which it stays the same", async () => {
  const text = "minimize (a + 4b)/(a + b) + (4a + b)/(2a + 3b) + a/(4b)\nsubject to\n1 <= a + b <= 100\na, b >= 0.01";
  const result = await run(text);
  expect(result.status).toBe("optimal");
  expect(result.stats.nodes).toBeLessThan(50);
});
