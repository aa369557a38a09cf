import { expect, test } from "vitest";
import { read } from "../../../functions/formats/index.ts";
import { resultOf } from "../../../functions/solver/report.ts";
import { runSearch } from "../../../functions/solver/run.ts";
import { startSearch } from "../../../functions/solver/search/search.ts";
import best from "../../bench/jobs/best.json" with { type: "json" };
import { job } from "../../bench/jobs/index.ts";
import { wordings } from "../../bench/jobs/wordings.ts";
import { engine } from "../../support/engine.ts";
import { faultOf } from "../../support/validator.ts";
import { problemOf, run } from "../support.ts";

const SPECS = [
  "media:5,4:1",
  "saturation:12,40:1",
  "sharpe:500,100:1",
  "holdings:500,100,20:1",
  "sortino:500,100:1",
  "omega:500,100:1",
  "cvar:500,100:1",
  "ladder:300,10:1",
  "prices:50,10:1",
  "pooling:8,3,4,4:1",
  "sample:400,40,80:1",
];

test.each(SPECS.flatMap((spec) => [1, 2].map((wording) => [spec, wording])))(
  "%s in wording %i has a plan within one unit of work, and one within half a percent of the best within two",
  async (spec, wording) => {
    const { model, data, evaluate } = job(spec);
    const { problem } = read(wording === 1 ? model : wordings[spec.split(":")[0]], { data });
    const isNear = (value) => value !== null && Math.abs(value / best[spec].best - 1) <= 0.005;
    const signal = { aborted: false };
    const onProgress = ({ objective }) => (signal.aborted = isNear(objective));
    const { solution, progress } = await run(problem, { workLimit: 2 }, { signal, onProgress });
    const { objective, violation } = evaluate(solution);
    expect(violation).toBeLessThan(2e-7);
    expect(isNear(objective), `${objective}`).toBe(true);
    expect(progress.find((point) => point.objective !== null).work).toBeLessThan(1);
  },
);

test("ten times the rows of data take at most fifteen times the work to the first plan", async () => {
  const works = [];
  for (const hours of [300, 3000]) {
    const { model, data } = job(`sizing:${hours},4:2`);
    const signal = { aborted: false };
    const onProgress = ({ objective }) => (signal.aborted = objective !== null);
    const { progress } = await run(read(model, { data }).problem, {}, { signal, onProgress });
    works.push(progress.find((point) => point.objective !== null).work);
  }
  expect(works[1]).toBeLessThan(15 * works[0]);
});

test("a search by chance repeats itself exactly", async () => {
  const { model, data } = job("groups:120,6:2");
  const { problem } = read(model, { data });
  const [first, second] = [await run(problem, { workLimit: 0.3 }), await run(problem, { workLimit: 0.3 })];
  expect(first.stats.parts.find(({ name }) => name === "local search").improvements).toBeGreaterThan(0);
  expect(second).toEqual(first);
});

test.each([
  ["maximize 100 * k^0.3 * l^0.5 - 2k - 30l\nsubject to\nk >= 0\nl >= 0", 12_500 / 3],
  ["maximize x*y*z\nsubject to\n2x*y + 2y*z + 2x*z <= 600\nx >= 0\ny >= 0\nz >= 0", 1000],
  ["maximize x - x^2/(x + 1000) - 0.0000001x\nsubject to\nx >= 0", (Math.sqrt(1000) - 0.01) ** 2],
])("without the bounds for a proof there is still the best plan, with bounds to add: %j", async (text, optimum) => {
  const problem = problemOf(text);
  const result = await run(problem);
  expect([result.status, faultOf(problem, result)]).toEqual(["ill_posed", undefined]);
  expect(result.objective / optimum).toBeCloseTo(1, 6);
  expect(result.message).toMatch(/such as \w+ <= \d+/);
});

test("at a limit the message names the bounds that the proof lacks, and with them it names none", async () => {
  const box = "minimize 5l*w + 2l*h + 2w*h\nsubject to\nl*w*h >= 1000\nl >= 0\nw >= 0\nh >= 0";
  const open = await run(box, { nodeLimit: 3 });
  expect(open.message).toMatch(/^Stopped at the node limit\..* missing bounds, such as \w <= 1000/);
  const closed = await run(`${box}\nl <= 1000\nw <= 1000\nh <= 1000`, { nodeLimit: 1 });
  expect(closed.message).not.toContain("missing bounds");
});

test("like variables do not stay together: nine circles in a square lie in three rows", async () => {
  const text = `N = 1..9
variables x[N], y[N]
maximize r
subject to
  (x[i] - x[j])^2 + (y[i] - y[j])^2 >= 4r^2 for i in N, j in N if i < j
  r <= x[i] <= 1 - r for i in N
  r <= y[i] <= 1 - r for i in N
  0 <= r <= 0.5`;
  expect((await run(text, { workLimit: 0.5 })).objective).toBeCloseTo(1 / 6, 5);
});

test("a start of the binary variables alone gets the best continuous values for them", async () => {
  const problem = problemOf(`binary a, b
minimize x^2 + 3y^2 + 10a + 10b
subject to
  x + y = 8
  0 <= x <= 10a
  0 <= y <= 10b`);
  const search = startSearch({ workLimit: 1 });
  search.start = problem.variables.map(({ name }) => ("ab".includes(name) ? 1 : null));
  const signal = {
    get aborted() {
      return !search.start;
    },
  };
  await runSearch(problem, search, { engine, signal });
  expect(search.incumbent.value).toBeCloseTo(68, 4);
});

test("of two peaks a thousand times apart, the far one is found, though no bound leads there", async () => {
  const segment = (worth, unit) => `${worth}*(x/${unit})/(1 + exp(x/${unit} - 3))`;
  const { objective } = await run(`maximize ${segment(0.0264, 0.0203)} + ${segment(0.0425, 32.9)}\nsubject to\nx >= 0`);
  expect(objective).toBeCloseTo(0.066178688, 8);
});

test("a plan that rounding alone keeps off a pole is no optimum", async () => {
  const text = "minimize log(-1.5(x + 1)^2 - (x + 1)*(y - 70)) - b\nsubject to\n-5 <= x <= 0\n71 <= y <= 77\nbinary b";
  const problem = problemOf(text);
  const search = startSearch({ workLimit: 1 });
  search.start = problem.variables.map(({ name }) => ({ x: -1.0000000000000016, y: 71, b: 1 })[name]);
  await runSearch(problem, search, { engine });
  expect(resultOf(problem, search).status).toBe("ill_posed");
});
