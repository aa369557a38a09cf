// A deletion against each write that could bring its solve back.
import { runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { expect, onTestFinished, test, vi } from "vitest";
import { jobOf } from "../../functions/jobs/bindings.ts";
import { SolveStore } from "../../functions/store/solves.ts";
import { api, refusal } from "../api/client.ts";
import { MODEL } from "../api/problems.ts";
import { ended, start, workspace } from "../jobs/support.ts";

const remove = (id: string): Promise<Response> => api.call(`/solves/${id}`, { method: "DELETE", headers: workspace });
const rename = (id: string): Promise<Response> =>
  api.call(`/solves/${id}`, { method: "PATCH", headers: workspace, body: '{"name": "Back"}' });

async function keysOf(id: string): Promise<string[]> {
  return (await env.SOLVES.list()).keys.map(({ name }) => name).filter((name) => name.includes(id));
}

/** Runs `act` between the next call of one of the store's methods and its return. */
function after(method: "read" | "create", act: (id: string) => Promise<unknown>): void {
  const real = SolveStore.prototype[method];
  const spy = vi.spyOn(SolveStore.prototype, method).mockImplementationOnce(async function (first, second) {
    const outcome = await real.call(this, first, second);
    await act(first.id ?? first);
    return outcome;
  });
  onTestFinished(() => spy.mockRestore());
}

/** Has the next write of a record take long enough for a deletion to overtake it. */
function slowWrite(): () => boolean {
  const { update } = SolveStore.prototype;
  const spy = vi.spyOn(SolveStore.prototype, "update").mockImplementationOnce(async function (record) {
    await scheduler.wait(500);
    return update.call(this, record);
  });
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.calls.length > 0;
}

test("a rename that has read a solve does not write it once it is deleted", async () => {
  const { id } = await api.solve(MODEL, workspace);
  after("read", remove);
  await refusal(rename(id), 404);
  expect(await keysOf(id)).toEqual([]);
});

test("a deletion waits for a rename that is being written", async () => {
  const { id } = await api.solve(MODEL, workspace);
  const isWriting = slowWrite();
  const renaming = rename(id);
  await vi.waitUntil(isWriting, 60_000);
  expect([(await remove(id)).status, (await renaming).status]).toEqual([204, 200]);
  expect(await keysOf(id)).toEqual([]);
});

test("a deletion waits for a job that is writing its new name", async () => {
  const { id } = await ended((await start(MODEL)).id);
  const isWriting = slowWrite();
  const renaming = jobOf(env, id).rename("Back");
  await vi.waitUntil(isWriting, 60_000);
  await Promise.all([remove(id), renaming]);
  expect(await keysOf(id)).toEqual([]);
});

test("a job that is deleted before it starts never publishes", async () => {
  after("create", remove);
  const { id } = await (await api.post("/solves?background=true", MODEL, workspace)).json();
  await jobOf(env, id).cancel();
  expect(await keysOf(id)).toEqual([]);
});

test("the mark of a deletion outlasts an early alarm, and is gone within the hour", async () => {
  const { id } = await api.solve(MODEL, workspace);
  await remove(id);
  const keysAfterAlarm = (): Promise<string[]> =>
    runInDurableObject(jobOf(env, id), async (job, { storage }) => {
      await job.alarm();
      return [...storage.kv.list()].map(([key]) => key);
    });
  expect(await keysAfterAlarm()).toEqual(["deleted"]);
  vi.setSystemTime(Date.now() + 3_600_000);
  onTestFinished(() => void vi.useRealTimers());
  expect(await keysAfterAlarm()).toEqual([]);
});
