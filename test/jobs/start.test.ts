import { expect, test } from "vitest";
import { api, refusal } from "../api/client.ts";
import { BRANCHING, carryOn, ended, solvedDirectly, start, stateOf, withOptions, workspace } from "./support.ts";

const MODEL = "maximize (3x + 2y)/(x + y + 1)\nsubject to\nroom: x + y <= 4\n0 <= x, y <= 3";

test("a start comes in the body, the query or the problem, and is stored with its solve", async () => {
  const plan = { x: 3, y: 3 };
  const solve = await api.solve({ problem: MODEL, options: { start: plan } });
  expect(solve.options.start).toEqual(plan);
  expect(solve.result.start).toEqual({ objective: 15 / 7, isFeasible: false, broken: ["room"], quantities: {} });
  expect(await api.get(`/solves/${solve.id}`)).toEqual(solve);
  expect((await api.call(`/solves/${solve.id}/problem?format=csv`)).status).toBe(200);

  const problem = await api.get(`/solves/${solve.id}/problem?format=json`);
  const others = [
    await api.solve(MODEL, {}, `?start=${JSON.stringify(plan)}`),
    await api.solve({ ...problem, start: plan }),
  ];
  for (const { result } of others) expect(result.start).toEqual(solve.result.start);
});

test.each(["/solves", "/solves?background=true", "/check"])("%s refuses a start that does not fit", async (path) => {
  const post = (start) => api.post(path, { problem: MODEL, options: { start } }, workspace);
  const { errors } = await refusal(post({ z: 1, x: null }), 400);
  expect(errors.map(({ path }) => path)).toEqual(["options.start.z", "options.start.x"]);
  expect((await refusal(post({ ["x".repeat(1e6)]: 1 }), 413)).detail).toMatch(/its own start/);
});

test("a start of nearly 1 MB is kept, in the background too", async () => {
  const names = Array.from({ length: 3000 }, (_, at) => `${"long".repeat(75)}${at}`);
  const variables = names.map((name) => ({ name, lower: 0, upper: 1 }));
  const problem = { sense: "max", variables, objective: { coefficients: names.map(() => 1) } };
  const options = { start: Object.fromEntries(names.map((name) => [name, 2])) };
  const { id } = await (await api.post("/solves?background=true", { problem, options }, workspace)).json();
  const solve = await ended(id);
  expect(solve.options.start).toEqual(options.start);
  expect(solve.result).toMatchObject({ objective: 3000, start: { broken: names } });
});

test("a background solve reports its start throughout, and so does one that carries it on", async () => {
  const { solution } = await solvedDirectly();
  const plan = Object.fromEntries(Object.keys(solution).map((name) => [name, -1]));
  const first = await start(withOptions(BRANCHING, { start: plan, workLimit: 0.3 }));
  const report = first.result.start;
  expect(report.isFeasible).toBe(false);
  expect((await stateOf(first.id)).search.options).not.toHaveProperty("start");
  const isReported = async ({ result }) => expect(result.start).toEqual(report);
  await isReported(await ended(first.id, isReported));
  await isReported(await ended((await carryOn(first.id)).id, isReported));
});
