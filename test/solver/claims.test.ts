// What a result says beyond its status is a claim too.
import { expect, test } from "vitest";
import { enumeratePoints, randomSource, times } from "../support/random.ts";
import { objectiveAt, violationAt } from "../support/validator.ts";
import { agree, problemOf, run } from "./support.ts";

test.each([
  "maximize x + log(y)\nsubject to\nx - y <= 3\nx, y >= 0",
  "maximize x * y\nsubject to\n3x = 7y\nx, y >= 0\ninteger x, y",
  "minimize 1/x - x * exp(-y)\nsubject to\nx, y >= 1",
  "maximize exp(x) - x^3\nsubject to\nx >= 0",
  "maximize (2x + y)/(y + 1)\nsubject to\n0.7x - 0.3z = 1\nx, y, z >= 0\ninteger x, z",
])("an unbounded model is shown a feasible point far out: %j", async (text) => {
  const problem = problemOf(text);
  const { status, message, objective } = await run(problem);
  const [, value, place] = message.match(/For example, it is (\S+) at (.*)\.$/);
  const point = problem.variables.map(({ name }) => Number(place.match(`${name} = ([^ ,]+)`)[1]));
  expect([status, violationAt(problem, point, 1e-7)]).toEqual(["unbounded", undefined]);
  expect(objectiveAt(problem, point) / Number(value)).toBeCloseTo(1, 4);
  expect(Math.abs(Number(value))).toBeGreaterThan(100 * Math.abs(objective));
});

test.each([
  ["minimize x + 1e-20/x\nsubject to\n0 <= x <= 1", 2e-10],
  ["minimize 1/x + 1e-20x\nsubject to\nx >= 1", 2e-10],
  ["minimize x\nsubject to\n1/x^8 <= 1e16\n0 <= x <= 1", 0.01],
  ["minimize x * log(x)\nsubject to\nx >= 0", -1 / Math.E],
])("an optimum that lies far out, or next to a pole, is an optimum: %j", async (text, optimum) => {
  const { status, objective, bound } = await run(text);
  expect([status, agree(objective, optimum), bound <= optimum]).toEqual(["optimal", true, true]);
});

test("a variable that only stands for a large curved term is given its size", async () => {
  const result = await run("maximize 1e-12t\nsubject to\nt <= (x - 963422.89)^2\n0 <= x <= 100000");
  expect([result.status, agree(result.objective, 0.96342289 ** 2)]).toEqual(["optimal", true]);
});

test("that the others can hold without any one of a conflict's rows is true with whole values and all bounds", async () => {
  let checked = 0;
  for (let seed = 0; seed < 60; seed++) {
    const { whole } = randomSource(seed);
    const variables = times(5, (j) => ({ name: `x${j}`, lower: 0, upper: 1, type: "binary" }));
    const row = () => ({ coefficients: variables.map(() => whole(0, 2) && whole(3, 9)) });
    const constraints = [...times(3, () => ({ ...row(), upper: whole(5, 12) })), { ...row(), lower: whole(8, 22) }];
    const problem = { sense: "min", variables, objective: {}, constraints };
    const { conflict, message } = await run(problem);
    if (!message.includes("Without any one")) continue;
    const canHold = (rows) => enumeratePoints({ ...problem, constraints: rows.map((k) => constraints[k]) }).length > 0;
    const fewer = conflict.rows.map((_, k) => canHold(conflict.rows.toSpliced(k, 1)));
    expect([canHold(conflict.rows), ...fewer], `seed ${seed}`).toEqual([false, ...fewer.map(() => true)]);
    checked++;
  }
  expect(checked).toBeGreaterThan(15);
});
