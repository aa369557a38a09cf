import { describe, expect, test } from "vitest";
import { problemOf } from "../solver/support.ts";
import { randomSource, times } from "../support/random.ts";
import { misses, ratesByDifferences } from "./differences.ts";
import { answer } from "./support.ts";

const pricesOf = ({ constraints }) => Object.fromEntries(constraints.map(({ name, price }) => [name, price]));

/** Holds both rates of every priced limit against differences of solves. */
async function checked(model) {
  const problem = typeof model === "string" ? problemOf(model) : model;
  const result = await answer(problem);
  expect([result.status, result.priceSide]).toEqual(["optimal", "rising"]);
  const rates = await ratesByDifferences(problem, result);
  expect(rates.length).toBeGreaterThan(0);
  expect(misses(rates, 2e-4)).toEqual([]);
  return result;
}

describe("prices agree with differences of solves", () => {
  test.each([
    [
      "an LP's vertex",
      "maximize 3x + 5y\nsubject to\na: 2y <= 12\nb: 3x + 2y <= 18\nc: x + y >= 1\n0 <= x <= 4\ny >= 0",
    ],
    ["an equation and a range", "minimize 2x + 3y + z\nsubject to\nx + y + z = 10\n2 <= y - z <= 5\n0 <= x, y, z <= 6"],
    ["a ratio's vertex", "maximize (4x + y + 1)/(x + 2y + 3)\nsubject to\nx + y <= 5\nx - y <= 2\nx, y >= 0"],
    ["ratio rows", "minimize 3a + 7b\nsubject to\n(9a + 44b)/(a + b) >= 24\na + b >= 100\n0 <= a, b <= 200"],
    ["ratios, inside an edge", "maximize 9x/(x + 2) + 5y/(y + 1)\nsubject to\nx + 2y <= 7\nx, y >= 0"],
    ["a disc", "maximize 2x + y\nsubject to\nx^2 + y^2 <= 5\n-9 <= x, y <= 9"],
    ["a sum of ratios in a row", "minimize x + 2y\nsubject to\n1/x + 4/y <= 2\n0.1 <= x, y <= 20"],
    [
      "roots, logs and a product",
      "maximize sqrt(x) + log(y) - exp(z/4)\nsubject to\nx + y <= 6\ny * z >= 2\n0.1 <= x, y, z <= 9",
    ],
    ["whole values, held", "maximize 5n + 2x\nsubject to\n3n + 2x <= 10\n0 <= x <= 4\n0 <= n <= 9\ninteger n"],
    ["an absolute value at its kink", "minimize |x - y| + 0.3x + 0.1y\nsubject to\nx + y >= 4\n0 <= x, y <= 5"],
    ["the worst of two ratios", "minimize max(6/(x + 1), 8/(y + 2))\nsubject to\nx + y <= 4\nx, y >= 0"],
    ["a fixed variable", "maximize x * y\nsubject to\nx + y <= 7\n3 <= x <= 3\n0 <= y <= 9"],
  ])("%s", async (_name, model) => void (await checked(model)));

  test.each(times(12, (seed) => seed))("on both sides of degenerate LP %i", async (seed) => {
    const { whole, pick } = randomSource(seed);
    const corner = times(4, () => whole(0, 2));
    const constraints = times(5, () => {
      const coefficients = times(4, () => whole(-1, 2));
      const value = coefficients.reduce((sum, each, j) => sum + each * corner[j], 0);
      return { coefficients, ...pick([{ upper: value }, { lower: value }, { lower: value, upper: value }]) };
    });
    const variables = corner.map((_, j) => ({ name: `x${j}`, lower: 0, upper: 2 }));
    const objective = { coefficients: times(4, () => whole(-3, 3)) };
    await checked({ sense: pick(["min", "max"]), variables, objective, constraints });
  });
});

describe("at a kink", () => {
  test("the price is that of a rise, and both rates are listed", async () => {
    const result = await checked("maximize 3x + y\nsubject to\nbudget: x + y <= 4\n0 <= x <= 4\n0 <= y <= 4");
    expect(pricesOf(result)).toEqual({ budget: 1 });
    expect(result.boundPrices).toEqual({ x: 0, y: -2 });
    expect(result.kinks).toContainEqual({ name: "budget", of: "row", rising: 1, falling: 3 });
  });

  test("a limit that cannot rise has the price of a fall", async () => {
    const result = await checked("minimize 2x + 5y\nsubject to\nneed: x + y >= 8\n0 <= x, y <= 4");
    expect(pricesOf(result)).toEqual({ need: 5 });
    expect(result.kinks).toContainEqual({ name: "need", of: "row", rising: null, falling: 5 });
  });

  test("a limit that can move neither way has none", async () => {
    const result = await answer("minimize x\nsubject to\na: x + y = 2\nb: 2x + 2y = 4\n0 <= x, y <= 1.5");
    expect(pricesOf(result)).toEqual({ a: null, b: null });
  });

  test.each([
    [
      "in the objective, on its easy side",
      "minimize x + 4 max(0, x - 5)\nsubject to\nneed: x + y >= 6\n0 <= y <= 1",
      5,
      1,
    ],
    [
      "in the objective, on its hard side",
      "minimize min(3x, x + 10)\nsubject to\nneed: x + y >= 6\n0 <= y <= 1\n0 <= x <= 9",
      1,
      3,
    ],
    [
      "in an equation",
      "minimize x + 4z\nsubject to\nneed: x + y >= 6\nz = max(0, x - 5)\n0 <= y <= 1\n0 <= x <= 9",
      5,
      1,
    ],
  ])("of a function %s", async (_name, model, rising, falling) => {
    expect((await checked(model)).kinks).toContainEqual({ name: "need", of: "row", rising, falling });
  });

  test("of too many equations to tell apart, the price lies between the two rates", async () => {
    const result = await answer(`minimize sum(x[t] + 4z[t] for t in 1..6)\nsubject to
      need[t]: x[t] + y[t] >= 6 for t in 1..6\nz[t] = max(0, x[t] - 5) for t in 1..6\n0 <= y <= 1\n0 <= x <= 9`);
    expect(result.priceSide).toBe("between");
    for (const { price } of result.constraints.slice(0, 6)) expect(price >= 1 && price <= 5).toBe(true);
  });
});

test("inside a face, a price has more digits than the solution", async () => {
  const model = "maximize 2 log(x) + 3 log(y)\nsubject to\nbudget: x + y <= 10\n0.1 <= x, y <= 10";
  for (const relativeGap of [1e-6, 1e-3])
    expect(pricesOf(await answer(model, { relativeGap })).budget).toBeCloseTo(0.5, 6);
});

test("a row gives its limits, 0 with slack, and no price for whole variables alone", async () => {
  const { constraints, boundPrices } = await answer(`maximize 3a + 2b + x\nsubject to
    pick: a + b <= 1\nroom: x + a <= 9\nspan: 1 <= x + b <= 4\n0 <= x <= 8\nbinary a, b`);
  expect(constraints.map(({ name, lower, upper, price }) => [name, lower, upper, price])).toEqual([
    ["pick", null, 1, null],
    ["room", null, 9, 0],
    ["span", 1, 4, 1],
  ]);
  expect(boundPrices).toEqual({});
});

test("a big M, and units a million apart, leave prices as they are", async () => {
  const result = await answer(`maximize 5x + 2000000r - open\nsubject to
    gate: x <= 1000000000 open\nbudget: x + 1000000r <= 700\n0 <= r <= 0.0002\n0 <= x <= 600\nbinary open`);
  expect([pricesOf(result), result.boundPrices]).toEqual([{ gate: 0, budget: 2 }, { x: 3 }]);
});

test("the parts of a smallest are not tied for being small", async () => {
  const result = await answer("maximize 1e9 min(1e-9x, 3e-9y)\nsubject to\na: x <= 2\nb: y <= 1\nx, y >= 0");
  expect([pricesOf(result), result.kinks]).toEqual([{ a: expect.closeTo(1, 6), b: 0 }, []]);
});

test("a row whose slope changes on the way to its limit gets no price from the wrong slope", async () => {
  const { status, constraints } = await answer("maximize min(x, y) st log(4.9e15 - x*y) >= 0; x, y >= 0");
  expect(status).toBe("optimal");
  expect([null, expect.closeTo(-1 / 1.4e8, 9)]).toContainEqual(constraints[0].price);
});

test("a slope that is not finite gives no price, and spoils no other", async () => {
  const result = await answer("minimize 9 sqrt(x) + y\nsubject to\nneed: x + y >= 4\n0 <= x, y <= 5");
  expect([pricesOf(result), result.boundPrices]).toEqual([{ need: 1 }, { x: null }]);
  const starved = await answer("maximize sqrt(x) + sqrt(y)\nsubject to\nbudget: x + y <= 0\n0 <= x, y <= 5");
  expect(pricesOf(starved)).toEqual({ budget: null });
});

test("a large degenerate LP has prices that are duals: they add up to the optimum", async () => {
  const { whole } = randomSource(1);
  const cost = times(110, () => times(110, () => whole(1, 150)));
  const model = `minimize sum(cost[i, j] * x[i, j] for i in 1..110 for j in 1..110)\nsubject to
    sum(x[i, j] for j in 1..110) <= 1 for i in 1..110\nsum(x[i, j] for i in 1..110) >= 1 for j in 1..110\nx >= 0`;
  const { constraints, objective, boundPrices, priceSide } = await answer(model, { data: { cost } });
  expect(priceSide).toBe("between");
  const [least, most] = [Math.min, Math.max].map((pick) =>
    pick(...constraints.slice(0, 110).map(({ price }) => price)),
  );
  expect(least < 0 && most === 0).toBe(true);
  expect(constraints.reduce((sum, { price, lower, upper }) => sum + price * (lower ?? upper), 0)).toBeCloseTo(
    objective,
    6,
  );
  expect(Math.min(...Object.values(boundPrices))).toBeGreaterThanOrEqual(0);
});

describe("prices count against the limits", () => {
  const model = "maximize 3x + y\nsubject to\nbudget: x + y <= 4\n0 <= x, y <= 4";

  test("a result that is not optimal has none", async () => {
    const result = await answer("maximize x/(y + 1) + y/(x + 1)\nsubject to\nx + y <= 4\nx, y >= 0", {
      workLimit: 1e-9,
    });
    expect(result).toMatchObject({ status: "limit", boundPrices: {}, priceSide: null });
    expect(result.constraints.filter(({ price }) => price !== null)).toEqual([]);
  });

  test("an optimum stands where no work is left for them, and a warning says so", async () => {
    const { stats } = await answer(model);
    const result = await answer(model, { workLimit: stats.work / 2 });
    expect(result).toMatchObject({ status: "optimal", objective: 12, priceSide: null });
    expect(result.warnings).toEqual([expect.stringMatching(/^There are no prices: the solve was stopped/)]);
  });
});

test.each([
  ["maximize 3x + max(0.1, sqrt(100 - x)) st 0 <= x <= 300", 300.1],
  ["minimize x + min(5, (x - 10)^1.5) st 0 <= x <= 300", 10],
])("an optimum on the edge of a root inside a kink keeps its answer: %s", async (model, optimum) => {
  const { status, objective } = await answer(problemOf(model));
  expect([status, objective]).toEqual(["optimal", expect.closeTo(optimum, 3)]);
});
