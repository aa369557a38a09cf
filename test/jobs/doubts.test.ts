// The results of the releases whose solver and reader had faults.
import { env } from "cloudflare:workers";
import { describe, expect, test } from "vitest";
import { isExposed } from "../../functions/api/reading/doubts.ts";
import { read as readModel } from "../../functions/formats/index.ts";
import { api, clientOf } from "../api/client.ts";
import { carryOn, forgetSearch, headers, planterOf, read, STORES } from "./stores.ts";
import { ended } from "./support.ts";

const store = STORES["4d4641b"];
const plant = planterOf(store);
const DOUBT = /earlier release of Ratiopt.* Solve the problem again/;

describe("a link", () => {
  test.each(["plain", "table", "finished", "stopped"])("to the %s solve opens as it was", async (name) => {
    const id = await plant(name);
    expect(await api.get(`/solves/${id}`)).toMatchObject({
      ...store.solves[name],
      id,
      url: expect.any(String),
      notice: null,
    });
  });

  test.each([
    ["product", DOUBT],
    ["unbounded", DOUBT],
    ["milp", DOUBT],
    ["conflict", DOUBT],
    ["swept", DOUBT],
    ["breaking", DOUBT],
    ["misread", /reads this problem's text differently/],
  ])("to the %s solve keeps its record, and says that it may be wrong", async (name, wording) => {
    const id = await plant(name);
    const stored = await env.SOLVES.get(`solve:${id}`);
    const { notice, result } = await read(id);
    const before = store.solves[name].result;
    expect(notice).toMatch(wording);
    expect(result).toMatchObject({ ...before, warnings: [notice, ...before.warnings] });
    expect(await (await api.page(`/r/${id}`)).text()).toContain(`og:description" content="${notice.slice(0, 20)}`);
    expect(await env.SOLVES.get(`solve:${id}`)).toBe(stored);
  });

  test("says so after it is renamed, and the same model solved today does not", async () => {
    const id = await plant("product");
    await api.call(`/solves/${id}`, { method: "PATCH", headers, body: '{"name": "Renamed"}' });
    const later = await read(id);
    expect([later.name, later.notice]).toEqual(["Renamed", expect.stringMatching(DOUBT)]);
    const again = await api.solve(await (await api.call(`/solves/${id}/problem`)).text());
    const nextRelease = clientOf(undefined, { RELEASE: { id: "a later release" } });
    expect([again.notice, (await nextRelease.get(`/solves/${again.id}`)).notice]).toEqual([null, null]);
  });

  test("says so where its text cannot be checked", async () => {
    const id = await plant("plain");
    await env.SOLVES.delete(`problem:${id}`);
    expect(await read(id)).toMatchObject({ reading: "unchecked", notice: expect.stringMatching(DOUBT) });
  });
});

test.each([
  [false, "x/(y + 1) + y/(x + 1)", "x + y <= 3"],
  [true, "x*y", "x + y <= 3"],
  [true, "sqrt(x)/(y + 1)", "x + y <= 3"],
  [true, "abs(x - 1)/(y + 1)", "x + y <= 3"],
  [true, "min(x/(y + 1), y/(x + 1))", "x + y <= 3"],
  [true, "x", "abs(x - y) <= 1"],
  [true, "x", "x/(y + 1) <= 3"],
  [true, "x", "x^2 <= 3"],
  [true, "x", "if b then x <= 1\nbinary b"],
  [true, "x", "x in {1, 2}"],
  [false, "x/(y + 1)", "x/51 + y <= 2"],
  [false, "x/(y + 1)", "x/50 + y <= 2\ninteger x"],
  [true, "x/(y + 1)", "x/51 + y <= 2\ninteger x"],
  [true, "x/(y + 1)", "x <= sqrt(6)\ninteger x"],
])("it is %s that a fault could touch: maximize %s subject to %j", (isTouched, objective, row) => {
  const text = `maximize ${objective}\nsubject to\n${row}\n0 <= x, y <= 4`;
  const record = { ...store.solves.plain, fingerprint: "fits" };
  expect(isExposed(record, { ...readModel(text), text, data: null })).toBe(isTouched);
});

describe.each([
  ["saved", async () => {}],
  ["no longer kept", forgetSearch],
])("a stopped search that is %s", (_, prepare) => {
  test("goes on without its bound, and is in doubt only until its solution has been judged", async () => {
    const id = await plant("breaking");
    await prepare(id);
    const later = await carryOn(id);
    expect(later).toMatchObject({ notice: expect.stringContaining("about to check"), result: { bound: null } });
    const { notice, result } = await ended(later.id);
    expect([notice, result.status]).toEqual([null, "optimal"]);
    // The stored x is 7.76, where the row `cash` is 776 and not at most 700.
    expect(result.solution.x).toBeCloseTo(7, 2);
    expect(result.warnings).toContainEqual(expect.stringContaining("was dropped"));
    expect((await read(id)).result).toMatchObject({ objective: store.solves.breaking.result.objective });
  });
});

test("a stopped search of another reading goes on from its solution, at the value that has today", async () => {
  const { solution, objective } = store.solves.stopped.result;
  const text = (model) => model.replace('"objective":{', '"objective":{"constant":100,');
  const { result, notice } = await ended((await carryOn(await plant("stopped", { text }), { workLimit: 1e-9 })).id);
  expect([notice, result.warnings]).toEqual([null, [expect.stringContaining("started over")]]);
  expect(result).toMatchObject({ solution, objective: expect.closeTo(objective + 100, 9) });
});

test("a stopped search of a text that was misread ends at the optimum of what the text says", async () => {
  const id = await plant("stoppedMisread");
  expect((await read(id)).reading).toBe("changed");
  const { notice, result } = await ended((await carryOn(id)).id);
  // The first is used, and the other two are left: 3 + 5 + 1/(1 + 0).
  expect([notice, result.status, result.objective]).toEqual([null, "optimal", expect.closeTo(9, 4)]);
});
