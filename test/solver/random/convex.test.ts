import { expect, test } from "vitest";
import { read } from "../../../functions/formats/index.ts";
import best from "../../bench/jobs/best.json" with { type: "json" };
import { job } from "../../bench/jobs/index.ts";
import { randomSource, times } from "../../support/random.ts";
import { faultOf, violationAt } from "../../support/validator.ts";
import { agree, problemOf, run, runKnowing } from "../support.ts";

const workOf = ({ stats }, name) => stats.parts.find((part) => part.name === name)?.work ?? 0;

test.each(["sharpe:500,100:1", "sortino:500,100:1", "sizing:8760,4:1"])("%s is proved at its root", async (spec) => {
  const { model, data } = job(spec);
  const { status, objective, stats } = await run(read(model, { data }).problem, { workLimit: 1.5 });
  expect([status, stats.nodes, agree(objective, best[spec].best)]).toEqual(["optimal", 1, true]);
});

/** A ratio of two sides, each of which may be convex, concave or neither, and of either sign. */
function ratioText(seed) {
  const { whole, pick } = randomSource(seed);
  const line = () => `${whole(-3, 3)}x + ${whole(1, 3)}y + ${whole(-4, 4)}`;
  const parts = [
    () => `sqrt((${line()})^2 + (${line()})^2 + 1)`,
    () => `sqrt(max(${line()}, 0)^2 + min(${line()}, 0)^2 + 1)`,
    () => `exp((${line()})/6)`,
    () => `(${line()})^2/5`,
    () => `log(2 + x + ${whole(1, 3)}y)`,
    () => `sqrt(1 + x + y)`,
    () => `abs(${line()})`,
    () => `min(${line()}, 2)`,
  ];
  const side = (least) => `${whole(least, 30)} + ${pick([-1, 1, 2])}*${pick(parts)()}`;
  return `${pick(["minimize", "maximize"])} (${side(-30)} + ${line()}) / (${pick([1, 1, -1])}*(${side(20)}))
subject to
  x + ${whole(1, 3)}y <= ${whole(3, 8)}
  0 <= x <= 3
  0 <= y <= 3`;
}

test("no grid point beats the bound that tangents give a ratio, whatever its sides' curvatures and signs", async () => {
  let byTangents = 0;
  for (let seed = 0; seed < 120; seed++) {
    const problem = problemOf(ratioText(seed));
    const rivals = times(169, (k) => [(k % 13) / 4, Math.floor(k / 13) / 4]).filter((x) => !violationAt(problem, x));
    const result = await runKnowing(problem, rivals, `seed ${seed}`, { workLimit: 0.3 });
    expect(faultOf(problem, result, { rivals }), ratioText(seed)).toBeUndefined();
    byTangents += Number(
      result.status === "optimal" && result.stats.nodes === 1 && workOf(result, "tangents") > 0.0003,
    );
  }
  expect(byTangents).toBeGreaterThan(15);
});

test("a tracking error typed as products of differences is one convex quadratic", async () => {
  const { unit } = randomSource(1);
  const factors = times(12, () => times(14, () => unit() - 0.3));
  const Q = factors.map((a) => factors.map((b) => Number(a.reduce((sum, each, k) => sum + each * b[k], 0).toFixed(6))));
  const typed = (objective) =>
    read(`A = 1..12\nvariables w[A]\nminimize ${objective}\nsubject to\nsum(w) = 1\n0 <= w <= 0.2`, {
      data: { Q, b: times(12, (i) => (i + 1) / 50) },
    }).problem;
  const result = await run(typed("sum(Q[i, j] * (w[i] - b[i]) * (w[j] - b[j]) for i in A, j in A)"));
  const expanded = await run(typed("sum(Q[i, j] * (w[i]*w[j] - 2*b[i]*w[j] + b[i]*b[j]) for i in A, j in A)"));
  expect([result.status, result.stats.nodes, agree(result.objective, expanded.objective)]).toEqual([
    "optimal",
    1,
    true,
  ]);
});
