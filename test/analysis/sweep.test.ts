import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { runSearch } from "../../functions/solver/index.ts";
import { agree, run } from "../solver/support.ts";
import { answer } from "./support.ts";

const MODEL = `budget = 1000\nshare = 50%\nspent = x + y
maximize 3x + y\nsubject to\nbudget: spent <= budget\nmix: x/(x + y) <= share\nspan: 1 <= x + 2y <= 9000\nx, y >= 0`;
const SHOPS = readFileSync(new URL("../../examples/shop-score.ratio", import.meta.url), "utf8");

const swept = (name, values, model = MODEL, options = {}, runtime = {}) =>
  answer(model, { sweep: { name, values }, ...options }, runtime);
const column = ({ sweep }, field) => sweep.points.map((point) => point[field]);

test("each point is the model with that value, and the result is the model's own", async () => {
  const heard = [];
  const result = await swept("budget", [500, -1, 2000], MODEL, {}, { onPoint: (...told) => heard.push(told) });
  expect(result).toMatchObject({ status: "optimal", objective: 2000, warnings: [], sweep: { name: "budget" } });
  expect(result.sweep.points).toMatchObject([
    { value: 500, status: "optimal", objective: 1000, solution: { x: 250, y: 250 }, quantities: { spent: 500 } },
    { value: -1, status: "infeasible", objective: null, solution: null },
    { value: 2000, status: "optimal", objective: 4000, bound: expect.closeTo(4000, 2) },
  ]);
  expect(heard).toEqual(result.sweep.points.map((point, index) => [point, index, 3]));
  expect(result.stats.work).toBeGreaterThan((await answer(MODEL)).stats.work);
});

test("a ratio row's limit gives a trade-off curve", async () => {
  const result = await swept("mix", "20%..80%:4");
  expect(column(result, "value")).toEqual([0.2, 0.4, 0.6, 0.8]);
  expect(column(result, "objective")).toEqual([1400, 1800, 2200, 2600].map((each) => expect.closeTo(each, 6)));
});

test("a table's rows score every unit of a DEA, as the envelopment LP does", async () => {
  const result = await swept("unit", "shops", SHOPS);
  expect(column(result, "value")).toEqual(["Leeds", "York", "Hull", "Bath", "Derby"]);
  for (const { value, status, objective } of result.sweep.points) {
    const used = (k) => `sum(shops[s, "${k}"] * mix[s] for s in shops)`;
    const dual = await run(`${SHOPS.slice(0, SHOPS.indexOf("unit ="))}minimize theta\nsubject to\nmix >= 0
      ${["staff", "floor"].map((k) => `${used(k)} <= theta * shops["${value}", "${k}"]`).join("\n")}
      ${["sales", "visits"].map((k) => `${used(k)} >= shops["${value}", "${k}"]`).join("\n")}`);
    expect([status, agree(objective, dual.objective)]).toEqual(["optimal", true]);
  }
});

test("a point starts from the solution before it", async () => {
  const starts = [];
  const watching = (problem, search, runtime) => {
    starts.push(search.start);
    return runSearch(problem, search, runtime);
  };
  await swept("budget", [1200, 1400], MODEL, {}, { runSearch: watching });
  expect(starts).toEqual([undefined, [500, 500], [600, 600]]);
});

describe("a sweep that is stopped keeps its finished points", () => {
  function expectKept(result, ending) {
    const finished = column(result, "status").indexOf("limit");
    expect([result.status, finished > 0, result.sweep.points.length]).toEqual(["optimal", true, 50]);
    for (const { value, objective } of result.sweep.points.slice(0, finished))
      expect(objective).toBeCloseTo(2 * value, 6);
    expect(result.sweep.points.at(-1)).toMatchObject({ status: "limit", objective: null, message: "Not reached." });
    expect(result.warnings).toEqual([`The sweep ${ending} with ${finished} of its 50 points finished.`]);
  }

  test("by the clock", async () => {
    let seconds = 0;
    const runtime = { now: () => seconds, onPoint: () => seconds++ };
    expectKept(await swept("budget", "10..500:50", MODEL, { timeLimit: 4.5 }, runtime), "reached the time limit");
  });

  test("by counted work, where the clock stands still", async () => {
    const result = await swept("budget", "10..500:50", MODEL, { timeLimit: 0.03 });
    expectKept(result, "reached the time limit");
    expect(result.stats.work).toBeLessThan(0.04);
  });

  test("by a signal", async () => {
    const signal = { aborted: false };
    const onPoint = (_point, index) => (signal.aborted = index === 2);
    expectKept(await swept("budget", "10..500:50", MODEL, {}, { signal, onPoint }), "was cancelled");
  });
});

test("a value that the model cannot be read with spoils only its own point", async () => {
  const result = await swept("n", [0, 2], "n = 1\nmaximize x\nsubject to\n0 <= x <= 8 / n");
  expect(result.sweep.points).toMatchObject([
    { status: "ill_posed", message: expect.stringMatching(/zero/) },
    { status: "optimal", objective: 4 },
  ]);
});

test.each([
  ["800..1600:3", [800, 1200, 1600]],
  ["0.8x..1.2x", [800, 840, 880, 920, 960, 1000, 1040, 1080, 1120, 1160, 1200]],
  ["80%x .. 2000 : 2", [800, 2000]],
  ["0.3..-0.1:5", [0.3, 0.2, 0.1, 0, -0.1]],
  ["800, 950,1.1x", [800, 950, 1100]],
  ["1e3", [1000]],
])("the values %s", async (text, values) => {
  expect(column(await swept("budget", text), "value")).toEqual(values);
});

test.each([
  ["budgit", "1", /sweep.name: .*Did you mean "budget"/],
  ["spent", "1", /No single number, text or row is named "spent"/],
  ["span", "1", /has two limits/],
  ["budget", "1,200..1,600", /Write a range as/],
  ["budget", "1,000", /Write a thousand as 1000/],
  ["budget", "1..2:1", /from 2 to 10000/],
  ["budget", "1...2", /Write a range as/],
  ["budget", "1,,2", /A value is missing/],
  ["budget", "lots", /"budget" is a number, and "lots" is not/],
  ["mix", ["half"], /is a number/],
  ["budget", [], /from 1 to 10000 values/],
])("%s = %j is refused before any solve", async (name, values, message) => {
  const runtime = { runSearch: () => expect.unreachable() };
  await expect(swept(name, values, MODEL, {}, runtime)).rejects.toThrow(message);
});
