import { expect, test } from "vitest";
import { read } from "../../functions/formats/index.ts";
import { judge } from "../../functions/model/evaluation/judge.ts";
import { indexVariables } from "../../functions/model/problem.ts";

function judged(objective, rows, values, share = 1e-8) {
  const problem = read(`variables x, y\nminimize ${objective}\nsubject to\nx + y <= 1e15\n${rows}`).problem;
  return judge(problem, { index: indexVariables(problem), values }, share);
}

test.each([
  ["1/(1 + exp(x))", [800, 0], 0],
  ["exp(x)/(exp(x) + exp(y))", [-900, -900], 0.5],
  ["exp(x)/exp(y)", [5001, 5000], Math.E],
  ["log(exp(x) + exp(y))", [2000, 2000], 2000 + Math.LN2],
  ["exp(-exp(x)) + 1", [800, 0], 1],
  ["x^200/y^200", [1e-5, -2e-5], 2 ** -200],
  ["sqrt(exp(x))/exp(y)", [3000, 1500], 1],
  ["max(exp(x), exp(y))/exp(y)", [900, 901], 1],
  ["exp(x)", [800, 0], Infinity],
  ["sqrt(0.3 - 0.1x)", [3, 0], 0],
  ["1/(x^2 - y^2)", [94906267, 94906266], 1 / 189812533],
])("%s at %j is %d, whatever doubles make of it", (objective, values, value) => {
  const found = judged(objective, "", values);
  expect(found === value || Math.abs(found / value - 1) < 1e-8, `${found}`).toBe(true);
});

test.each([
  ["1/(0.1x - 0.3)", [3, 0]],
  ["1/(log(x) + log(y) - log(x * y))", [2, 3]],
  ["log(x)", [0, 0]],
  ["0.5 * x^-2 + y", [0, 0]],
  ["min(1, sqrt(x))", [-1e-300, 0]],
  ["1/(1/x)", [0, 0]],
])("%s has no value at %j", (objective, values) => {
  expect(judged(objective, "", values)).toBeNaN();
});

test.each([
  ["x * (100 + 0.0000001x) <= 700", [7.0000001, 0], false],
  ["x * (100 + 0.0000001x) <= 700", [7, 0], true],
  ["x <= 100y", [1e-12, 0], false],
  ["x + y = 1e9", [1e9, 1], true],
  ["x + y = 1e9\ninteger x, y", [1e9, 1], false],
  ["log(x/y) = 0", [0.1 + 0.2, 0.3], true],
  ["log(x/y) = 0", [1 + 1e-12, 1], false],
  ["x/y + y/x < 2.5\ninteger x, y", [2, 1], false],
  ["1/x + 1/y = 0.5\ninteger x, y", [3, 6], true],
  ["exp(x) <= exp(y)", [801, 800], false],
  ["exp(x) <= 0", [-800, 0], false],
  ["x in {1, 2.5}", [2, 0], false],
  ["if y then 1/x >= 1\nbinary y", [0, 0], true],
])("%s at %j holds: %s", (rows, values, holds) => {
  expect(judged("x", rows, values)).toBe(holds ? values[0] : Number.NaN);
});
