import { expect, test } from "vitest";
import { neighbourhoods } from "../../functions/solver/heuristics/neighbourhoods.ts";
import { resultOf, runSearch, startSearch } from "../../functions/solver/index.ts";
import { loadEngine } from "../../functions/solver/lp/engine.ts";
import { solveMilp } from "../../functions/solver/lp/milp.ts";
import { compile } from "../../functions/solver/relaxation/compile.ts";
import { offer } from "../../functions/solver/search/incumbent.ts";
import { Relaxation } from "../../functions/solver/search/nodes/relaxation.ts";
import { Schedule } from "../../functions/solver/search/schedule.ts";
import { engine, wasm } from "../support/engine.ts";
import { enumeratePoints, randomSource, times } from "../support/random.ts";
import { faultOf, objectiveAt } from "../support/validator.ts";
import { agree, finish, run } from "./support.ts";

const binaries = (count) => times(count, (j) => ({ name: `x${j}`, lower: 0, upper: 1, type: "binary" }));
const total = (values) => values.reduce((a, b) => a + b);

/** Worth is nearly weight, which is hard for branching alone. */
function knapsack(seed, count, shape = (worth) => worth) {
  const { whole } = randomSource(seed);
  const weights = times(3, () => times(count, () => whole(20, 99)));
  const worth = { coefficients: times(count, (j) => 30 + total(weights.map((row) => row[j]))) };
  const constraints = weights.map((coefficients) => ({ coefficients, upper: Math.floor(total(coefficients) / 2) }));
  const other = { coefficients: times(count, () => whole(1, 4)), constant: 200 };
  return { sense: "max", variables: binaries(count), objective: shape(worth, other), constraints };
}

/** A market split, which no solver finishes. */
function endless() {
  const { whole } = randomSource(1);
  const rows = times(6, () => times(50, () => whole(0, 99)));
  return {
    sense: "max",
    variables: binaries(50),
    objective: { coefficients: times(50, (j) => total(rows.map((row) => row[j]))) },
    constraints: rows.map((coefficients) => ({ coefficients, upper: total(coefficients) >> 1 })),
  };
}

test.each([
  ["a linear objective", (worth) => worth],
  ["one ratio", (numerator, denominator) => ({ ratios: [{ numerator, denominator }] })],
  [
    "a ratio whose sides are negative",
    (...sides) => {
      const [numerator, denominator] = sides.map(({ coefficients, constant = 0 }) => ({
        coefficients: coefficients.map((each) => -each),
        constant: -constant,
      }));
      return { constant: 7, ratios: [{ numerator, denominator }] };
    },
  ],
])("the MILP solver and the own search agree on %s, and the result says which proved it", async (_, shape) => {
  const problem = knapsack(3, 18, shape);
  const [any, duals] = [await run(problem), await run(problem, { proof: "duals" })];
  expect([any.status, any.proof, duals.status, duals.proof]).toEqual(["optimal", "milp", "optimal", "duals"]);
  expect([any.message, duals.message].map((message) => message.includes("MILP"))).toEqual([true, false]);
  expect(faultOf(problem, any, { rivals: [Object.values(duals.solution)] })).toBeUndefined();
  expect(agree(any.objective, duals.objective)).toBe(true);
});

test("its bound is not taken where a row holds a big M", async () => {
  const problem = knapsack(3, 18);
  problem.constraints.push({ coefficients: { x0: 1e9, x1: -1e9, x2: 1, x3: 1, x4: 1 }, lower: 1, upper: 2 });
  expect(await run(problem)).toMatchObject({ status: "optimal", proof: "duals" });
});

test.each([
  ["the work limit", { workLimit: 0.3 }, "work"],
  ["the time limit, with a clock that stands still,", { timeLimit: 0.3 }, "time"],
])("%s holds within a burst", async (_, limit, stoppedBy) => {
  const search = startSearch(limit);
  await runSearch(endless(), search, { engine, now: () => 1000 });
  expect([search.stoppedBy, search.milp.pieces.length]).toEqual([stoppedBy, 1]);
  expect(search.tally.work).toBeLessThan(0.33);
});

test.each([
  ["a clock that runs", (isLate) => ({ now: () => (isLate() ? 100 : 1) }), "time"],
  [
    "a signal",
    (isLate) => ({
      signal: {
        get aborted() {
          return isLate();
        },
      },
    }),
    "cancelled",
  ],
])("%s ends a burst", async (_, runtimeOf, stoppedBy) => {
  const search = startSearch({ timeLimit: 50 });
  await runSearch(endless(), search, { engine, ...runtimeOf(() => search.tally.work > 0.15) });
  expect([search.stoppedBy, search.milp.pieces.length]).toEqual([stoppedBy, 1]);
  expect(search.tally.work).toBeLessThan(0.18);
});

/** One row over many binaries, as a plain MILP. */
function longRow(count) {
  const { whole } = randomSource(1);
  const index = times(count, (j) => j);
  const [weights, cost] = [1, -1].map((sign) => ({ index, value: times(count, () => sign * whole(1, 1000)) }));
  const [lower, upper, scale] = [0, 1, 1].map((each) => new Float64Array(count).fill(each));
  const rows = [{ terms: weights, lower: -Infinity, upper: 150 * count }];
  return { lower, upper, scale, integers: index, rows, cuts: [], cost, gap: 1, ceiling: Infinity };
}

const roomOf = (work, bytes = Infinity) => ({ work, bytes, isOver: () => false });
const newHost = () => ({ engine, tally: startSearch({}).tally });

test("a model that would outgrow the memory is not handed to the MILP solver", () => {
  expect(solveMilp(newHost(), longRow(50), roomOf(1, 30_000))).toMatchObject({ isFinished: true });
  expect(solveMilp(newHost(), longRow(50), roomOf(1, 20_000))).toBeUndefined();
});

test("nor is a row so long that the run could not be stopped, and a shorter one is not presolved", () => {
  expect(solveMilp(newHost(), longRow(14_000), roomOf(1))).toBeUndefined();
  expect(solveMilp(newHost(), longRow(2000), roomOf(0.2))).toMatchObject({ isPresolved: false });
});

test("nor are so many rows that setting them up could not be stopped", () => {
  const milp = longRow(300);
  const pairs = (count) =>
    Array.from({ length: count }, (_, k) => ({
      terms: { index: [k % 150, 150 + (Math.floor(k / 150) % 150)], value: [1, 1] },
      lower: -Infinity,
      upper: 1,
    }));
  expect(solveMilp(newHost(), { ...milp, rows: pairs(22_500) }, roomOf(1))).toBeUndefined();
  expect(solveMilp(newHost(), { ...milp, rows: pairs(300) }, roomOf(1))).toMatchObject({ isFinished: true });
});

test("a knapsack of 14,000 items is solved within one unit of work", async () => {
  const { rows, cost } = longRow(14_000);
  const [{ terms, upper }] = rows;
  const objective = { coefficients: cost.value };
  const constraints = [{ coefficients: terms.value, upper }];
  const problem = { sense: "min", variables: binaries(14_000), objective, constraints };
  const result = await run(problem, { workLimit: 1 });
  expect([result.status, faultOf(problem, result)]).toEqual(["optimal", undefined]);
  // Taking the items in the order of their worth for weight, and a share of the last, gives a bound.
  let [room, relaxed] = [upper, 0];
  for (const j of terms.index.toSorted((a, b) => cost.value[a] / terms.value[a] - cost.value[b] / terms.value[b])) {
    const share = Math.min(1, room / terms.value[j]);
    [room, relaxed] = [room - share * terms.value[j], relaxed + share * cost.value[j]];
  }
  expect(result.objective - relaxed).toBeLessThan(10);
});

test("the meter tells the simplex method's readings of the clock from presolve's", async () => {
  const own = await loadEngine(wasm);
  const { whole } = randomSource(5);
  const covers = times(3000, () => ({
    coefficients: Object.fromEntries(times(8, () => [`x${whole(0, 999)}`, 1])),
    lower: 1,
  }));
  const objective = { coefficients: times(1000, () => whole(1, 99)) };
  const { createModel } = own.highs;
  let iterations = 0;
  const counting = () => {
    const model = createModel();
    const dispose = model.dispose.bind(model);
    model.dispose = () => {
      if (model.options.get("mip_rel_gap") === 0) iterations += Number(model.info.get("simplex_iteration_count"));
      dispose();
    };
    return model;
  };
  own.highs = Object.create(own.highs, { createModel: { value: counting } });
  await run(
    { sense: "min", variables: binaries(1000), objective, constraints: covers },
    { workLimit: 0.4 },
    { engine: own },
  );
  // At the price of presolve's readings there would be some 40,000, and presolve alone takes 5,000 at the other.
  expect(iterations).toBeGreaterThan(200);
  expect(iterations).toBeLessThan(2000);
});

test("a piece that the longest burst cannot finish is cut in two, and the halves give the optimum", async () => {
  const problem = knapsack(3, 18);
  const { objective } = await run(problem);
  const search = startSearch({});
  const pieces = [0, 1].map((value) => ({ limits: [[0, value, value]], bound: -Infinity }));
  search.milp = { pieces, work: 1, isTrusted: true };
  await runSearch(problem, search, { engine });
  expect(resultOf(problem, search)).toMatchObject({ status: "optimal", objective });

  const long = startSearch({ workLimit: 4.2 });
  long.milp = { pieces: [{ limits: [], bound: -Infinity }], work: 4, isTrusted: true };
  await runSearch(endless(), long, { engine });
  const [[down], [up]] = long.milp.pieces.map(({ limits }) => limits);
  expect([down, up]).toEqual([
    [down[0], -Infinity, 0],
    [down[0], 1, Infinity],
  ]);
});

test.each([
  ["t/(1 + t)", (t) => ({ numerator: { coefficients: t }, denominator: { coefficients: t, constant: 1 } })],
  [
    "-3/(3 + 3t)",
    (t) => ({ numerator: { constant: -3 }, denominator: { coefficients: t.map((v) => 3 * v), constant: 3 } }),
  ],
])("captured shares, spelled %s, agree with enumeration", async (_, shareOf) => {
  for (let seed = 0; seed < 12; seed++) {
    const { unit, whole } = randomSource(seed);
    const ratios = times(whole(8, 70), () => ({
      weight: whole(1, 5),
      ...shareOf(times(9, () => Math.exp(9 * unit() - 6))),
    }));
    const costs = { coefficients: times(9, () => -4 * unit()) };
    const constraints = [{ coefficients: times(9, () => 1), upper: whole(2, 5) }];
    const problem = { sense: "max", variables: binaries(9), objective: { ...costs, ratios }, constraints };
    const rivals = enumeratePoints(problem);
    const result = await run(problem);
    expect([result.status, faultOf(problem, result, { rivals })], `seed ${seed}`).toEqual(["optimal", undefined]);
    expect(agree(Math.max(...rivals.map((x) => objectiveAt(problem, x))), result.objective)).toBe(true);
    expect(result.stats.nodes).toBeLessThan(40);
  }
});

test.each([
  ["a linear objective", (sides) => sides[0]],
  ["a sum of ratios", (sides) => ({ ratios: times(2, (k) => ({ numerator: sides[k], denominator: sides[2 + k] })) })],
])("neighbourhoods of a poor solution improve it, under %s", (_, objectiveOf) => {
  const { whole } = randomSource(2);
  const sides = times(4, () => ({ coefficients: times(120, () => whole(1, 30)), constant: 5 }));
  const constraints = times(30, (job) => ({
    coefficients: Object.fromEntries(times(4, (k) => [`x${4 * job + k}`, 1])),
    lower: 1,
    upper: 1,
  }));
  const problem = { sense: "min", variables: binaries(120), objective: objectiveOf(sides), constraints };
  const search = startSearch({});
  const { tally } = search;
  const context = { engine, tally, search, program: compile(problem, tally), models: new Set(), patience: () => 1 };
  offer(
    context,
    times(120, (j) => Number(j % 4 === 0)),
  );
  const poor = search.incumbent.value;
  const room = () => ({ work: Infinity, bytes: Infinity, isOver: () => false });
  finish(neighbourhoods(new Schedule(new Relaxation({ ...context, room }), [])).run());
  const { value, variables } = search.incumbent;
  expect(value).toBeLessThan(0.6 * poor);
  expect(objectiveAt(problem, variables)).toBeCloseTo(value, 9);
  for (const model of context.models) model.dispose();
});
