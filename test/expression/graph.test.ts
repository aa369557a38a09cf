// One suite for every function: the graph's values, derivatives, ranges and curvature, against differences and points.
import { describe, expect, test } from "vitest";
import { curvaturesIn, rangeOfForm, rangesOf } from "../../functions/expression/curvature.ts";
import { formValue, gradientOf, gradientsAt, hessianOf, pointOf } from "../../functions/expression/derivatives.ts";
import { FUNCTIONS } from "../../functions/expression/functions/index.ts";
import { read } from "../../functions/formats/index.ts";
import { graphOf } from "../../functions/model/graph/index.ts";
import { indexVariables } from "../../functions/model/problem.ts";
import { randomSource, times } from "../support/random.ts";
import { objectiveAt } from "../support/validator.ts";

/** For each function, expressions with what is surely known of them where x, y and z are positive. */
const EXPRESSIONS = {
  ratio: [["(2x - y + 1)/(y + z)"], ["4/(x + y)", "convex"], ["1/sqrt(x + z) - 3y", "convex"], ["x*y/(z^2 + 1)"]],
  product: [["(x + y) * z * x"], ["x*(9 - 2x + y) + y*(7 - 3y + x)", "concave"], ["x^2 + x*y + y^2", "convex"]],
  power: [["(x - y)^2", "convex"], ["(x - 2)^3"], ["(x + y)^1.5", "convex"], ["x^0.3", "concave"], ["z^-2", "convex"]],
  sqrt: [["sqrt(x + 2y)", "concave"], ["sqrt(x^2 + (y - 1)^2 + 4z^2)", "convex"], ["sqrt(x*y + 1)"]],
  log: [["log(x + sqrt(y))", "concave"], ["-log(x) - log(z)", "convex"], ["log(exp(x) + y)"]],
  exp: [["exp(x - y^0.5)", "convex"], ["exp(-x*y)"], ["1/(1 + exp(z - x))"]],
  abs: [["abs(x - 2y)", "convex"], ["abs(x^2 - y)"], ["abs(x - z)^2 + abs(y^2 + 1)", "convex"]],
  min: [["min(x, log(y), z - 1)", "concave"], ["min(x^2, y) * z"]],
  max: [["max(x^2, y, 1/z)", "convex"], ["max(sqrt(x), y)"]],
};

const graphFor = (problem) => graphOf(problem, indexVariables(problem), { charge() {} });
const problemOf = (objective) => read(`variables x, y, z\nminimize ${objective}`).problem;

test("every function has expressions here", () => {
  expect(Object.keys(EXPRESSIONS)).toEqual(Object.keys(FUNCTIONS));
});

describe.each(Object.values(EXPRESSIONS).flat())("%s", (text, known) => {
  const problem = problemOf(text);
  const graph = graphFor(problem);
  const typed = (x) => objectiveAt(problem, x);
  const gradient = (x) => [...gradientOf(graph, pointOf(graph, x), graph.objective).subarray(0, 3)];
  const near = (value, expected, share) => Math.abs(value - expected) <= share * (1 + Math.abs(expected));

  test("has the typed value, and the derivatives that differences give", () => {
    const { unit } = randomSource(1);
    for (const x of times(40, () => times(3, () => 0.3 + 3 * unit()))) {
      const point = pointOf(graph, x);
      expect(near(formValue(graph.objective, point), typed(x), 1e-12), `value at ${x}`).toBe(true);
      const sparse = gradientsAt(graph.nodes, point)(graph.objective);
      const hessian = hessianOf(graph, point, graph.objective);
      for (const j of x.keys()) {
        const [after, before] = [1e-6, -1e-6].map((step) => x.with(j, x[j] + step));
        const slope = (typed(after) - typed(before)) / 2e-6;
        expect(near(gradient(x)[j], slope, 1e-6), `slope ${j} at ${x}`).toBe(true);
        expect(near(sparse.value[sparse.index.indexOf(j)] ?? 0, slope, 1e-6), `sparse slope ${j} at ${x}`).toBe(true);
        for (const k of x.keys()) {
          const second = (gradient(after)[k] - gradient(before)[k]) / 2e-6;
          expect(near(hessian.get(j)?.get(k) ?? 0, second, 1e-5), `second slope ${j}, ${k} at ${x}`).toBe(true);
        }
      }
    }
  });

  test("keeps within its range, and bends as it says, in boxes of either sign", () => {
    const { unit, chance } = randomSource(2);
    let checked = 0;
    for (let trial = 0; trial < 300; trial++) {
      const lower = Float64Array.from(times(3, () => (chance(0.6) ? 0 : -3) + 3 * unit()));
      const upper = lower.map((least) => least + 4 * unit());
      const box = rangesOf(graph, { lower, upper });
      const [least, most] = rangeOfForm(box, graph.objective);
      const { isConvex, isConcave } = curvaturesIn(graph, box)(graph.objective);
      const draw = () => [...lower].map((from, j) => from + unit() * (upper[j] - from));
      for (const [a, b] of times(10, () => [draw(), draw()])) {
        const [first, last, middle] = [a, b, a.map((value, j) => (value + b[j]) / 2)].map(typed);
        if (!Number.isFinite(first + last + middle)) continue;
        const sag = ((first + last) / 2 - middle) / (1 + Math.abs(first) + Math.abs(last));
        expect(first >= least && first <= most, `${first} in ${least}..${most}`).toBe(true);
        expect((isConvex && sag < -1e-12) || (isConcave && sag > 1e-12), `between ${a} and ${b}`).toBe(false);
        checked++;
      }
    }
    expect(checked).toBeGreaterThan(1000);
  });

  test(`is known to be ${known ?? "neither convex nor concave"}`, () => {
    const box = rangesOf(graph, { lower: Float64Array.of(0.1, 0.1, 0.1), upper: Float64Array.of(5, 5, 5) });
    const expected = { isConvex: known === "convex", isConcave: known === "concave" };
    expect(curvaturesIn(graph, box)(graph.objective)).toEqual(expected);
  });
});

describe("the normal form", () => {
  const [x, y, z] = ["x", "y", "z"].map((name) => ({ coefficients: { [name]: 1 } }));
  const call = (name, args, more) => ({ terms: [{ function: name, arguments: args, ...more }] });
  const ratio = (numerator, denominator) => ({ numerator, denominator });
  const graphWith = (objective) => graphFor({ ...problemOf("x"), objective });
  const shapeOf = (objective) => {
    const { nodes, objective: form } = graphWith(objective);
    return [form, nodes.map((node) => node.form ?? [node.operator.label, node.args])];
  };
  const difference = { coefficients: { x: 1, y: -2 } };

  test.each([
    [
      "a ratio",
      { ratios: [ratio(x, y)] },
      call("ratio", [x, y]),
      call("product", [x, call("power", [y], { exponent: -1 })]),
      call("product", [call("ratio", [{ constant: 1 }, y]), x]),
    ],
    [
      "an absolute value",
      { abs: [difference] },
      call("abs", [difference]),
      call("max", [difference, { coefficients: { x: -1, y: 2 } }]),
      call("sqrt", [call("power", [difference], { exponent: 2 })]),
    ],
    [
      "the largest of ratios",
      { combine: "max", ratios: [ratio(x, y), ratio(z, { constant: 1 })] },
      call("max", [call("ratio", [x, y]), z]),
    ],
    [
      "the largest of variables",
      { combine: "max", ratios: [x, y].map((each) => ratio(each, { constant: 1 })) },
      call("max", [x, y]),
    ],
    ["the size of a ratio", call("abs", [call("ratio", [x, y])]), { ratios: [ratio({ abs: [x] }, { abs: [y] })] }],
  ])("is the same for each spelling of %s", (_, first, ...others) => {
    for (const other of others) expect(shapeOf(other)).toEqual(shapeOf(first));
  });

  test("shares equal parts", () => {
    const { nodes } = graphFor(problemOf("exp(x + y) + abs(2x + 2y) * exp(y + x) + abs(x + y)"));
    expect(nodes.map((node) => node.operator?.label ?? "sum")).toEqual(["sum", "abs", "exp", "product"]);
  });
});
