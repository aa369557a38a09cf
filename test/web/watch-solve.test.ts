import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { ApiError } from "../../web/api/client.ts";
import { watchSolve } from "../../web/api/watch-solve.ts";

const [running, done] = [{ state: "running" }, { state: "done" }];
const notYet = new ApiError(404, "Not here yet.", [], 2);

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

/** What the page is told when the server gives these answers in turn. Asking for more than these is a failure. */
async function told(...answers: object[]): Promise<string[]> {
  const reports: string[] = [];
  const next = async () => (answers[0] instanceof Error ? Promise.reject(answers.shift()) : answers.shift());
  watchSolve(next, ({ solve, trouble }) => reports.push([solve?.state, trouble?.kind].filter(Boolean).join(" ")));
  await vi.runAllTimersAsync();
  return reports;
}

test("a running solve is followed through a failure until it is done", async () => {
  expect(await told(running, new ApiError(0, "Offline."), done)).toEqual(["running", "running failed", "done"]);
});

test("a fresh link is waited for, then called late, and still opens when it comes", async () => {
  expect(await told(...Array(6).fill(notYet), done)).toEqual([...Array(5).fill("spreading"), "late", "done"]);
});

test("the wait ends once the server no longer expects the solve", async () => {
  expect(await told(notYet, new ApiError(404, "No such solve."))).toEqual(["spreading", "missing"]);
});

test("leaving the page ends the polling", async () => {
  const fetchSolve = vi.fn(async () => running);
  const stop = watchSolve(fetchSolve, () => {});
  await vi.advanceTimersByTimeAsync(0);
  stop();
  await vi.advanceTimersByTimeAsync(60_000);
  expect(fetchSolve).toHaveBeenCalledTimes(1);
});
