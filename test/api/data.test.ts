import { env } from "cloudflare:workers";
import { describe, expect, onTestFinished, test } from "vitest";
import { Isolate } from "../../functions/api/admission/isolate.ts";
import { MEBIBYTE } from "../../functions/api/admission/ledger.ts";
import { createApp } from "../../functions/api/app.ts";
import highsModule from "../../node_modules/highs/build/highs.wasm";
import { carryOn, ended, start, workspace } from "../jobs/support.ts";
import { api, clientOf, newWorkspace, refusal } from "./client.ts";
import { PROBLEM } from "./problems.ts";

const ADS = `# Ads
budget = 100
binary run[ads]
cost = sum(ads.spend * run)
minimize cost / sum(ads.conversions * run)
subject to
  cap: cost <= budget
  reach: sum(ads.conversions * run) >= 50
`;

// Of the choices that reach 50 within 1,400, a and c cost 1,300 for 74, and c alone 900 for 57.
const ROWS = [
  { ad: "a", spend: 400, conversions: 17 },
  { ad: "b", spend: 1100, conversions: 39 },
  { ad: "c", spend: 900, conversions: 57 },
];
const CSV = { csv: "ad;spend;conversions\na;400;17\nb;1100;39\nc;900;57\n" };
const ANSWER = { status: "optimal", solution: { "run[a]": 0, "run[b]": 0, "run[c]": 1 }, quantities: { cost: 900 } };
const request = (ads = ROWS) => ({ problem: ADS, data: { ads, budget: 1400 } });

describe("a model with data", () => {
  test.each([ROWS, CSV].map((ads) => [ads]))("is checked, solved, and stored apart from it (%#)", async (ads) => {
    const body = request(ads);
    const sizes = { variables: 3, wholeVariables: 3, constraints: 2 };
    expect(await (await api.post("/check", body)).json()).toMatchObject({ name: "Ads", sizes });
    const { id, hasData, result } = await api.solve(body);
    expect([hasData, result]).toMatchObject([true, ANSWER]);
    expect(await (await api.call(`/solves/${id}/problem`)).text()).toBe(ADS);
    const data = await api.call(`/solves/${id}/data`);
    expect([data.headers.get("Content-Type"), await data.json()]).toEqual(["application/json", body.data]);
  });

  test.each(["json", "ratio"])("converts to %s expanded, which solves alike without the data", async (format) => {
    const { id } = await api.solve(request());
    const flat = await api.solve(await (await api.call(`/solves/${id}/problem?format=${format}`)).text());
    expect(flat).toMatchObject({ format, hasData: false, result: ANSWER });
    expect(await api.get(`/solves/${flat.id}/data`)).toEqual({});
  });

  test("is solved in the background, and continued with its data", async () => {
    expect((await ended((await start(request())).id)).result).toMatchObject(ANSWER);
    const stopped = await api.solve({ ...request(), options: { workLimit: 1e-9 } }, workspace);
    expect(stopped.result.status).toBe("limit");
    const { id, result } = await ended((await carryOn(stopped.id)).id);
    expect(result).toMatchObject(ANSWER);
    expect(await api.get(`/solves/${id}/data`)).toEqual(request().data);
  });

  test("expires and is deleted with its data", async () => {
    const headers = newWorkspace();
    const { id } = await clientOf(undefined, { RETENTION_DAYS: "7" }).solve(request(), headers);
    const expiries = async () =>
      (await env.SOLVES.list()).keys.filter(({ name }) => name.includes(id)).map((key) => key.expiration);
    expect(await expiries()).toEqual(Array(4).fill(expect.any(Number)));
    await api.call(`/solves/${id}`, { method: "DELETE", headers });
    expect(await expiries()).toEqual([]);
    await refusal(api.call(`/solves/${id}/data`), 404);
  });

  test.each([
    ["a cell that is no number", request([ROWS[0], { ...ROWS[1], spend: "much" }]), /^data\.ads/, /spend/],
    ["an entry that is never used", { problem: ADS, data: { ...request().data, budgte: 1 } }, /^data\.budgte/, /budg/],
    ["data that is a list", { problem: ADS, data: [1] }, /^data$/, /an object/],
    ["data that is no JSON", '{"problem": "max x", "data": {"a": 1,}}', /^data/, /./],
    ["data for a Problem", { problem: PROBLEM, data: { a: 1 } }, /data/, /text format/],
    ["data among the options", { problem: ADS, options: { data: {} } }, /^options\.data/, /beside/],
  ])("points at %s", async (_, body, path, message) => {
    expect((await refusal(api.post("/solves", body), 400)).errors[0]).toMatchObject({
      path: expect.stringMatching(path),
      message: expect.stringMatching(message),
    });
  });
});

describe("expansion", () => {
  const loop = (count) => `maximize x\nsubject to\n  x <= sum(1 for i in 1..${count} if i > 0)`;
  const wide = (count) => `maximize sum(x[i] for i in 1..${count})\nsubject to\n  0 <= x <= 1`;

  test.each(["/check", "/solves", "/solves?background=true"])("past the limits is refused by %s", async (path) => {
    const { detail } = await refusal(api.post(path, wide("1e12"), workspace), 413);
    expect(detail).toMatch(/^line 1, column \d+: /);
    await refusal(api.post(path, wide("1e6"), workspace), 413);
  });

  test("counts as work, against the solve's limits", async () => {
    const [short, long] = [await api.solve(loop(10)), await api.solve(loop(500_000))];
    expect(long.result.objective).toBe(500_000);
    const expansion = long.result.stats.work - short.result.stats.work;
    expect(expansion).toBeGreaterThan(0.04);
    const { result } = await api.solve(loop(500_000), {}, `?workLimit=${expansion / 2}`);
    expect(result).toMatchObject({ status: "limit", stoppedBy: "work" });
  });

  test("ends at the time limit as a solve that opens in any release, and can be continued", async () => {
    const { id, result, ...solve } = await api.solve(loop(500_000), workspace, "?timeLimit=0.08");
    expect(solve).toMatchObject({ format: "ratio", sizes: { variables: 0 } });
    expect(result).toMatchObject({ status: "limit", stoppedBy: "time", stats: { work: expect.closeTo(0.08, 3) } });
    const nextRelease = clientOf(undefined, { RELEASE: { id: "a later release" } });
    expect(await nextRelease.get(`/solves/${id}`)).toMatchObject({ reading: "same", notice: null, result });
    expect((await ended((await carryOn(id)).id)).result).toMatchObject({ objective: 500_000, warnings: [] });
  });

  test("that would pass the limits is no error if the time runs out first", async () => {
    const model = "maximize x\nsubject to\nx <= sum(sum(i * j for j in 1..12000) for i in 1..12000)";
    expect((await api.solve(model, {}, "?timeLimit=1")).result).toMatchObject({ status: "limit", stoppedBy: "time" });
  });

  test("is not all that counts: a long flat text does too", async () => {
    const flat = `maximize x\nsubject to\nx <= ${"1 + ".repeat(50_000)}1`;
    expect((await api.solve(flat, {}, "?timeLimit=0.02")).result).toMatchObject({ status: "limit", stoppedBy: "time" });
  });

  test("waits for the memory that other requests hold, and so does data", async () => {
    const isolate = new Isolate(highsModule);
    const client = clientOf(createApp(isolate));
    const others = isolate.ledger.open();
    onTestFinished(others.release);
    const table = {
      problem: "maximize x\nsubject to\n x <= sum(t.v)",
      data: { t: { csv: `v\n${"1\n".repeat(50_000)}` } },
    };
    others.resize(isolate.ledger.capacity - 2 * MEBIBYTE, "A test");
    for (const body of [wide(50_000), table]) await refusal(client.post("/check", body), 503);
    expect((await client.post("/check", wide(10))).status).toBe(200);
    others.release();
    for (const body of [wide(50_000), table]) expect((await client.post("/check", body)).status).toBe(200);
  });
});
