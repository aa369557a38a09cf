import { expect, test } from "vitest";
import { resultOf, runSearch, startSearch } from "../../functions/solver/index.ts";
import { instance } from "../bench/instances.ts";
import { engine } from "../support/engine.ts";
import { randomProblem, samplePoints, times } from "../support/random.ts";
import { faultOf } from "../support/validator.ts";
import { agree, run } from "./support.ts";

const HARD = instance("kuno:30,60,40,1:1");
const BRANCHING = instance("abs:2,3,10:1");

test("a sum of saturation curves is convex, and is proved without branching", async () => {
  const names = times(40, (j) => `s${j}`);
  const curves = names.map((name, j) => `${1 + (j % 9)}e6 ${name}/(${name} + ${3 + (j % 17)}e5)`);
  const { status, stats } = await run(
    `maximize ${curves.join(" + ")} st ${names.join(" + ")} <= 3e7; ${names.join(", ")} >= 0`,
  );
  expect([status, stats.nodes]).toEqual(["optimal", 1]);
});

test.each([
  ["no clock", undefined],
  ["a clock that stands still", () => 1000],
])("the time limit holds with %s, by counted work", async (_, now) => {
  const result = await run(HARD, { timeLimit: 0.2 }, { now });
  expect(result).toMatchObject({ status: "limit", stoppedBy: "time", stats: { seconds: null } });
  expect(result.stats.work).toBeGreaterThanOrEqual(0.2);
  expect(result.stats.work).toBeLessThan(0.22);
  expect(faultOf(HARD, result)).toBeUndefined();
});

test("a clock that runs decides the time limit", async () => {
  let ticks = 0;
  const result = await run(HARD, { timeLimit: 5 }, { now: () => ticks++ });
  expect(result.stoppedBy).toBe("time");
  expect(result.stats.work).toBeLessThan(0.1);
});

test("the node limit, the memory limit and a signal each end the search with a valid bound", async () => {
  const { solution } = await run(BRANCHING);
  const signal = { aborted: false };
  const results = [
    await run(BRANCHING, { nodeLimit: 3 }),
    await run(BRANCHING, {}, { memoryLimit: 5000 }),
    await run(HARD, {}, { signal, onProgress: () => Object.assign(signal, { aborted: true }) }),
  ];
  expect(results.map(({ stoppedBy }) => stoppedBy)).toEqual(["nodes", "memory", "cancelled"]);
  expect(results[0].stats.nodes).toBe(3);
  for (const result of results.slice(0, 2)) {
    expect(result.bound).not.toBeNull();
    expect(faultOf(BRANCHING, result, { rivals: [Object.values(solution)] })).toBeUndefined();
  }
});

test("the same problem gives the same result, and its curve closes in on it", async () => {
  const result = await run(BRANCHING);
  expect(await run(BRANCHING)).toEqual(result);
  const curve = result.progress.filter(({ objective, bound }) => objective !== null && bound !== null);
  expect(curve.length).toBeGreaterThan(5);
  expect(curve.at(-1)).toEqual({ work: result.stats.work, objective: result.objective, bound: result.bound });
  for (let k = 1; k < curve.length; k++) {
    expect(curve[k].objective).toBeGreaterThanOrEqual(curve[k - 1].objective);
    expect(curve[k].bound).toBeLessThanOrEqual(curve[k - 1].bound);
  }
});

test("a search can stop before any LP, and a copy of it goes on to the same optimum", async () => {
  for (const seed of [1, 2, 3, 4, 5, 6]) {
    const problem = randomProblem(seed, { abs: seed % 2, whole: 0.3 });
    const rivals = samplePoints(problem, seed, 50);
    const whole = await run(problem);
    for (let stop = 1; stop <= Math.min(whole.stats.lpSolves, 25); stop++) {
      const search = startSearch({});
      const signal = {
        get aborted() {
          return search.tally.lpSolves >= stop;
        },
      };
      await runSearch(problem, search, { engine, signal });
      expect(faultOf(problem, resultOf(problem, search), { rivals })).toBeUndefined();
      const copy = structuredClone(search);
      await runSearch(problem, copy, { engine });
      const result = resultOf(problem, copy);
      expect([result.status, agree(whole.objective, result.objective)], `seed ${seed}, LP ${stop}`).toEqual([
        "optimal",
        true,
      ]);
    }
  }
});

test.each(["kuno:4,10,8,1:1", "abs:2,2,5:1"])("slices of the least possible work still finish %s", async (spec) => {
  const problem = instance(spec);
  let search = startSearch({ workLimit: 20 });
  let slices = 0;
  for (; search.phase !== "finished" && !search.stoppedBy; slices++) {
    search = structuredClone(search);
    await runSearch(problem, search, { engine }, 0);
  }
  expect(slices).toBeGreaterThan(3);
  expect(resultOf(problem, search).status).toBe("optimal");
  expect(agree((await run(problem)).objective, resultOf(problem, search).objective)).toBe(true);
});
