import { runDurableObjectAlarm, runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { describe, expect, test } from "vitest";
import { governorOf, jobOf } from "../../functions/jobs/bindings.ts";
import { Pool } from "../../functions/jobs/pool.ts";
import { loadState, saveState } from "../../functions/jobs/state.ts";
import { DurableTextStore } from "../../functions/jobs/text-store.ts";
import worker from "../../functions/worker.ts";
import { api, clientOf, newWorkspace, refusal } from "../api/client.ts";
import { MODEL } from "../api/problems.ts";
import {
  BRANCHING,
  cancel,
  carryOn,
  ENDLESS,
  ended,
  expectOptimum,
  solvedDirectly,
  start,
  stateOf,
  storedKeys,
  until,
  withOptions,
  workspace,
} from "./support.ts";

const BACKGROUND = "/solves?background=true";
const remove = (id) => api.call(`/solves/${id}`, { method: "DELETE", headers: workspace });
const listed = async (id) => (await api.get("/solves", workspace)).solves.find((solve) => solve.id === id);

describe("a background solve", () => {
  test.each([1, 4])("reaches the direct solve's optimum at parallelism %i, and ends up in KV", async (parallelism) => {
    const { id, options } = await start(withOptions(BRANCHING, { parallelism }));
    expect(options).toMatchObject({ parallelism, timeLimit: 600 });
    const result = await expectOptimum(id);
    expect(result.progress.at(-1)).toMatchObject({ objective: result.objective, bound: result.bound });
    expect(await env.SOLVES.get(`solve:${id}`, "json")).toMatchObject({ state: "done", result });
    expect(await listed(id)).toMatchObject({ state: "done", status: "optimal" });
    expect((await storedKeys(id)).sort()).toEqual(["result/0", "state/0"]);
  });

  test("that is easy ends at once, with its reader's warnings", async () => {
    const { result } = await ended((await start(`${MODEL}  x < 5`)).id);
    expect(result).toMatchObject({ status: "optimal", solution: { x: 2, y: 0 }, warnings: [expect.any(String)] });
  });

  test.each([
    ["nodeLimit", 3000, "nodes"],
    ["workLimit", 1.5, "work"],
    ["timeLimit", 0.5, "time"],
  ])("keeps to its %s", async (limit, value, stoppedBy) => {
    const { result } = await ended((await start(withOptions(ENDLESS, { [limit]: value, parallelism: 2 }))).id);
    expect(result).toMatchObject({ status: "limit", stoppedBy });
    if (limit === "nodeLimit") expect(result.stats.nodes).toBe(value);
    else expect(result.stats.work).toBeLessThan(1.6);
  });

  test("is cancelled by its workspace alone, and keeps what it has", async () => {
    const { id, result: first } = await start(ENDLESS);
    const { result: seen } = await until(id, ({ result }) => result.stats.nodes > first.stats.nodes);
    expect(seen).toMatchObject({ status: "limit", stoppedBy: null });
    expect(await listed(id)).toMatchObject({ state: "running" });
    await refusal(cancel(id, newWorkspace()), 403);
    await refusal(api.post(`/solves/${id}/continue`, {}, workspace), 409);

    const cancelled = await (await cancel(id)).json();
    expect(cancelled).toMatchObject({ state: "done", result: { status: "limit", stoppedBy: "cancelled" } });
    expect(cancelled.result.bound).toBeGreaterThanOrEqual(seen.bound);
    expect(cancelled.result.objective).toBeLessThanOrEqual(seen.objective);
    expect(await (await cancel(id)).json()).toEqual(cancelled);
  });

  test("that is deleted while it runs leaves nothing behind but the mark of its deletion", async () => {
    const { id } = await start(ENDLESS);
    expect((await remove(id)).status).toBe(204);
    await runDurableObjectAlarm(jobOf(env, id));
    await refusal(api.call(`/solves/${id}`), 404);
    expect([await storedKeys(id), await listed(id)]).toEqual([["deleted"], undefined]);
  });

  test("says what to send instead", async () => {
    await refusal(api.post(BACKGROUND, MODEL), 401);
    for (const [path, advice] of [
      ["/solves?background=yes", "true or false"],
      ["/solves?timeLimit=60", "background=true"],
      ["/solves?parallelism=4", "background=true"],
      [`${BACKGROUND}&parallelism=0`, "parallelism"],
      [`${BACKGROUND}&parallelism=many`, "parallelism"],
      [`${BACKGROUND}&timeLimit=1e6`, "21600 s"],
    ])
      expect((await refusal(api.post(path, MODEL, workspace), 400)).detail).toContain(advice);
    await refusal(api.post(`${BACKGROUND}&method=kuno`, `${MODEL}integer x`, workspace), 400);
  });
});

describe("continuing", () => {
  const stopped = (nodeLimit) => api.solve(withOptions(BRANCHING, { nodeLimit }), workspace);

  test("carries a request's search on, without its limits and without starting over", async () => {
    const { nodes } = (await solvedDirectly()).stats;
    const earlier = await stopped(Math.round(0.7 * nodes));
    const later = await carryOn(earlier.id, { timeLimit: 300 });
    expect(later.options).toEqual({ ...BRANCHING.options, timeLimit: 300, parallelism: 4 });
    expect(later.result).toMatchObject({ bound: earlier.result.bound, stats: earlier.result.stats, stoppedBy: null });
    expect(await api.get(`/solves/${earlier.id}`)).toEqual(earlier);

    await remove(earlier.id);
    expect(await storedKeys(earlier.id)).toEqual(["deleted"]);
    expect((await expectOptimum(later.id)).stats.nodes).toBeLessThan(1.2 * nodes);
  });

  test("counts its limits from where it starts, and can be done again from either solve", async () => {
    const first = await stopped(50);
    const nodesAfter = async (id, nodeLimit) => (await ended((await carryOn(id, { nodeLimit })).id)).result.stats.nodes;
    const second = await ended((await carryOn(first.id, { nodeLimit: 20 })).id);
    expect([await nodesAfter(second.id, 5), await nodesAfter(first.id, 5)]).toEqual([75, 55]);
  });

  test("copies a search of many pages in several steps, and loses none", async () => {
    const { id } = await stopped(2000);
    await runInDurableObject(jobOf(env, id), (_job, { storage }) => {
      const texts = new DurableTextStore(storage);
      const state = loadState(texts);
      const pool = new Pool(texts, state);
      const pages = pool.take(150).map((node) => pool.write([node]));
      saveState(texts, { ...state, pages: [...state.pages, ...pages] });
    });
    expect((await stateOf(id)).pages.length).toBeGreaterThan(150);
    const { stats } = await expectOptimum((await carryOn(id, { parallelism: 1 })).id);
    expect(stats.nodes).toBeGreaterThan(0.95 * (await solvedDirectly()).stats.nodes);
  });

  test("starts over, and says so, once the search has been forgotten", async () => {
    const { id } = await stopped(50);
    await stateOf(id, (state) => Object.assign(state, { endedAt: 0 }));
    await expect.poll(() => storedKeys(id), { timeout: 30_000 }).toEqual([]);
    expect((await carryOn(id)).result.warnings).toEqual([expect.stringContaining("started over")]);
  });

  test("refuses what the saved search could not honour", async () => {
    const { id } = await stopped(5);
    const attempt = (body, headers = workspace) => api.post(`/solves/${id}/continue`, body, headers);
    await refusal(attempt({}, newWorkspace()), 403);
    for (const options of [{ method: "kuno" }, { absoluteGap: 1e-9 }, { objective: "min x0" }, { timeLimt: 1 }])
      expect((await refusal(attempt({ options }), 400)).errors[0].path).toBe(`options.${Object.keys(options)[0]}`);
    for (const body of [{ timeLimit: 5 }, "timeLimit=5"]) await refusal(attempt(body), 400);
    await refusal(api.post(`/solves/${(await api.solve(MODEL, workspace)).id}/continue`, "", workspace), 409);
    expect((await ended((await carryOn(id, { absoluteGap: 100 })).id)).result.stats.nodes).toBe(5);
  });
});

describe("the operator's caps", () => {
  const capped = (settings) => clientOf(worker, { RATE_LIMITS: "on", SOLVE_RATE: undefined, ...settings });
  const forgetAccount = () => runInDurableObject(governorOf(env), (_governor, { storage }) => storage.deleteAll());

  test("lower the parallelism, and the default time limit", async () => {
    const client = capped({ MAX_PARALLELISM: "2", MAX_BACKGROUND_SECONDS: "30" });
    const { options } = await start({ problem: MODEL, options: { parallelism: 64 } }, client);
    expect(options).toEqual({ parallelism: 2, timeLimit: 30 });
  });

  test("count the running jobs of every workspace", async () => {
    await forgetAccount();
    const client = capped({ MAX_RUNNING_JOBS: "1" });
    await refusal(client.post(`${BACKGROUND}&method=kuno`, `${MODEL}integer x`, workspace), 400);
    const { id } = await start(ENDLESS, client);
    const { headers } = await refusal(client.post(BACKGROUND, MODEL, newWorkspace()), 429);
    expect(headers.get("Retry-After")).toBe("30");
    await cancel(id);
    await start(MODEL, client);
  });

  test("end a job once the day's work is used up, and admit none until the next day", async () => {
    await forgetAccount();
    const client = capped({ DAILY_BACKGROUND_SECONDS: "0.05" });
    const { result } = await ended((await start(ENDLESS, client)).id);
    expect(result).toMatchObject({ stoppedBy: "work", warnings: [expect.stringContaining("for the day")] });
    expect((await refusal(client.post(BACKGROUND, MODEL, workspace), 429)).detail).toContain("00:00 UTC");
    await client.solve();

    await runInDurableObject(governorOf(env), (_governor, { storage: { kv } }) => {
      kv.put("account", { ...kv.get("account"), day: kv.get("account").day - 1 });
    });
    await start(MODEL, client);
  });
});
