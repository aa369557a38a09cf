import { expect, test } from "vitest";
import { instance } from "../bench/instances.ts";
import { faultOf } from "../support/validator.ts";
import { agree, problemOf, run } from "./support.ts";

const partOf = ({ stats }, name) => stats.parts.find((part) => part.name === name);

test.each([
  ["kuno:5,25,20,2:1", "Frank–Wolfe"],
  ["stable:80,500:1", "MILP"],
])("the parts of the work on %s add up, and name %s", async (spec, name) => {
  const result = await run(instance(spec), { workLimit: 0.5 });
  const total = (count) => result.stats.parts.reduce((sum, part) => sum + part[count], 0);
  expect(total("work")).toBeCloseTo(result.stats.work, 9);
  expect(partOf(result, name).work).toBeGreaterThan(0);
  expect(total("improvements")).toBeGreaterThanOrEqual(
    new Set(result.progress.map(({ objective }) => objective ?? result.objective)).size,
  );
});

/** The problem with a variable more, which only this row holds. */
function withUnrelated(problem, row) {
  const longer = (affine) => ({ ...affine, coefficients: [...affine.coefficients, 0] });
  const ratios = problem.objective.ratios.map(({ numerator, denominator }) => ({
    numerator: longer(numerator),
    denominator: longer(denominator),
  }));
  const constraints = [...problem.constraints.map(longer), row];
  return { ...problem, variables: [...problem.variables, { name: "z" }], objective: { ratios }, constraints };
}

test.each(["jiao1:2,30,400:1", "jiao2:5,40,80,5:1", "kuno:5,25,20,2:1", "wang:10,30,20:1"])(
  "an unrelated curved row adds at most a quarter to the work on %s",
  async (spec) => {
    const plain = await run(instance(spec));
    const problem = withUnrelated(instance(spec), { quadratic: [["z", "z", 1]], upper: 4 });
    const result = await run(problem);
    expect([result.status, faultOf(problem, result)]).toEqual(["optimal", undefined]);
    expect(agree(result.objective, plain.objective)).toBe(true);
    expect(result.stats.work).toBeLessThan(1.25 * plain.stats.work);
  },
);

test.each([
  ["z^2 >= 4\n0 <= z <= 5", "optimal"],
  ["z * w = 7\nz + w <= 5.3\nz, w >= 0", "optimal"],
  ["log(z) >= 1\nif b then z^2 <= 1\nbinary b", "optimal"],
  ["z^2 + w^2 <= 1\nz + w >= 1.5", "infeasible"],
  ["z^2 = 2\ninteger z", "infeasible"],
])("the unrelated rows %j still count", async (rows, status) => {
  const problem = problemOf(`maximize x/(y + 1) + y/(x + 2)\nsubject to\n0 <= x, y <= 3\n${rows}`);
  const result = await run(problem);
  expect([result.status, faultOf(problem, result)]).toEqual([status, undefined]);
  if (status === "optimal") expect(result.objective).toBeCloseTo(3, 6);
});
