// What a result says beyond its status is a claim too.
import { expect, test } from "vitest";
import { enumeratePoints, randomSource, times } from "../support/random.ts";
import { objectiveAt, violationAt } from "../support/validator.ts";
import { agree, problemOf, run } from "./support.ts";

test.each([
  "maximize x + log(y)\nsubject to\nx - y <= 3\nx, y >= 0",
  "maximize x * y\nsubject to\n3x = 7y\nx, y >= 0\ninteger x, y",
  "minimize 1/x - x * exp(-y)\nsubject to\nx, y >= 1",
  "maximize x - 1000b\nsubject to\nif not b then x <= 50\nx >= 0\nbinary b",
  "maximize 0.00001x + 300000y\nsubject to\nx >= 0\n1 <= y <= 8\ninteger y",
  "maximize exp(x) - x^3\nsubject to\nx >= 0",
  "maximize (2x + y)/(y + 1)\nsubject to\n0.7x - 0.3z = 1\nx, y, z >= 0\ninteger x, z",
])("an unbounded model is shown a feasible point far out: %j", async (text) => {
  const problem = problemOf(text);
  const { status, message, objective } = await run(problem);
  const [, value, place] = message.match(/For example, it is (\S+) at (.*)\.$/);
  const point = problem.variables.map(({ name }) => Number(place.match(`${name} = ([^ ,]+)`)[1]));
  expect([status, violationAt(problem, point, 1e-7)]).toEqual(["unbounded", undefined]);
  expect(objectiveAt(problem, point) / Number(value)).toBeCloseTo(1, 4);
  expect((problem.sense === "min" ? -1 : 1) * (objectiveAt(problem, point) - objective)).toBeGreaterThan(1);
});

test.each([
  ["minimize x + 1e-20/x\nsubject to\n0 <= x <= 1", 2e-10],
  ["minimize 1/x + 1e-20x\nsubject to\nx >= 1", 2e-10],
  ["minimize x\nsubject to\n1/x^8 <= 1e16\n0 <= x <= 1", 0.01],
  ["minimize 1 - (x/3e8)^28 * (y/3e8)^19\nsubject to\n0 <= x, y <= 3e8", 0],
  ["minimize x * log(x)\nsubject to\nx >= 0", -1 / Math.E],
])("an optimum that lies far out, or next to a pole, is an optimum: %j", async (text, optimum) => {
  const { status, objective, bound } = await run(text);
  expect([status, agree(objective, optimum), bound <= optimum]).toEqual(["optimal", true, true]);
});

test.each([
  ["maximize 5000 sqrt(spend) - spend\nsubject to\ncredit >= spend\nspend, credit >= 0", 6.25e6],
  ["maximize (p - 20) * 1000 exp(-0.02p)\nsubject to\nstock >= 1000 exp(-0.02p)\np >= 0", 5e4 * Math.exp(-1.4)],
  ["maximize (p - 20) * q\nsubject to\nq = 1000 exp(-0.02p)\np >= 0", 5e4 * Math.exp(-1.4)],
  ["maximize (p - 10) * q\nsubject to\nq <= 1000000 p^-1.5\np >= 10\nq >= 0", 2e7 / 30 ** 1.5],
])("no bound is needed on a variable that only follows another: %j", async (text, optimum) => {
  const { status, objective, bound } = await run(text);
  expect([status, agree(objective, optimum), bound >= optimum]).toEqual(["optimal", true, true]);
});

test("a cost too faint for the MILP solver counts, over a long range", async () => {
  const { whole } = randomSource(3);
  const weights = times(3, () => times(18, () => whole(20, 99)));
  const sumOf = (row, factor = 1) => row.map((weight, j) => `${factor * weight} b${j}`).join(" + ");
  const worth = weights[0].map((_, j) => 30 + weights[0][j] + weights[1][j] + weights[2][j]);
  const solved = (link) =>
    run(`maximize ${sumOf(worth, 1e4)} + 1e-9x
      subject to
        ${weights.map((row) => `${sumOf(row)} <= 530`).join("\n")}
        ${link}
        0 <= x <= 1e12
      binary ${times(18, (j) => `b${j}`)}`);
  const [without, withIt] = [await solved("x = 0"), await solved("x - y <= 1\n0 <= y <= 1e12")];
  expect([without.proof, withIt.status]).toEqual(["milp", "optimal"]);
  expect(withIt.bound).toBeGreaterThanOrEqual(without.objective + 1000);
});

test("a gap that is not small beside the objective is pointed out", async () => {
  const text = `minimize (1 - 0.999a) * (1 - 0.9999b) * (1 - 0.99c) * (1 - 0.99999d) * (1 - 0.9e)
    subject to
      4a + 5b + 3c + 7d + e <= 16
    binary a, b, c, d, e`;
  const [loose, tight] = [await run(text), await run(text, { absoluteGap: 1e-15 })];
  expect([loose, tight].map(({ message }) => message.includes("lower the absolute gap"))).toEqual([true, false]);
  expect(tight.objective / 1e-12).toBeCloseTo(1, 6);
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

test("no bound is given that points beside a pole beat, though the search takes them for the pole", async () => {
  const { status, bound } = await run(`maximize (9.7e9x - 18000y + 3800z + 1.6e12)/(12000x + 0.0091y + 0.0082z + 0.001)
  + (2.7e13x + 6.6e7y + 7.9e7z + 1.4e16)/(8.1e7x + 110y + 30z + 0.001)
subject to
  1100000x + 1.4y + 0.34z <= 3.49e9
  (8e8x + 1400y + 2500z)/(2.1e7x + 40y + 48z) >= 43
  0 <= x <= 3000
  0 <= y <= 3e9
  0 <= z <= 1e9`);
  expect(status).toBe("ill_posed");
  expect(bound ?? Infinity).toBeGreaterThanOrEqual(1.4e19);
});
