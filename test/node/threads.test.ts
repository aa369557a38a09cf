// Threads run the built package, since Node starts a thread from JavaScript alone. `npm test` builds it first.
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { MessagePort } from "node:worker_threads";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Dealer } from "../../functions/node/threads/dealer.ts";
import { startSearch } from "../../functions/solver/index.ts";
import { boundOf } from "../../functions/solver/search/search.ts";
import { instance } from "../bench/instances.ts";
import { faultOf } from "../support/validator.ts";

const built = (file) => fileURLToPath(new URL(`../../dist/node/${file}`, import.meta.url));
const { solve } = createRequire(import.meta.url)(built("index.js"));

/** Thousands of cheap nodes, by a published method, whose speed no tuning changes. */
const TREE = instance("kuno:6,30,30,1:1");
const ENDLESS = instance("kuno:30,30,30,1:1");
const SHARED = { method: "kuno", threads: 2 };

/** Solves, and counts the threads that were started. `whenShared` is called whenever one is dealt a part or nodes. */
async function watch(problem, options, whenShared = () => {}) {
  const threads = [];
  const note = (thread) => threads.push(thread);
  process.on("worker", note);
  let isShared = false;
  const { postMessage } = MessagePort.prototype;
  const spy = vi.spyOn(MessagePort.prototype, "postMessage").mockImplementation(function (message, ...rest) {
    postMessage.call(this, message, ...rest);
    if (!message?.tally && !message?.allowance) return;
    isShared = true;
    whenShared(threads[0]);
  });
  onTestFinished(() => spy.mockRestore());
  const bounds = [];
  const onProgress = ({ bound }) => {
    if (bound !== null) bounds.push(bound);
    // On no machine may the calling thread finish before the others have started.
    if (!isShared) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
  };
  const result = await solve(problem, { ...options, onProgress }).finally(() => process.off("worker", note));
  expect(faultOf(problem, result)).toBeUndefined();
  return { result, bounds, threads: threads.length };
}

test("threads prove the optimum, and no bound on the way cuts it off", async () => {
  const { objective } = await solve(TREE);
  let reports = 0;
  const { result, bounds, threads } = await watch(TREE, SHARED, () => reports++);
  expect([result.status, threads, reports > 2]).toEqual(["optimal", 1, true]);
  expect(result.objective).toBeCloseTo(objective, 4);
  expect(Math.min(...bounds, ...result.progress.map(({ bound }) => bound ?? Infinity))).toBeGreaterThan(
    objective - 1e-9,
  );
});

test("a solve without a tree starts no thread", async () => {
  const { result, threads } = await watch(instance("wang:3,5,5:1"), { threads: 8 });
  expect([result.status, threads]).toEqual(["optimal", 0]);
});

test("no more threads are started than there are cores", async () => {
  const controller = new AbortController();
  const cores = Math.max(2, availableParallelism());
  const options = { ...SHARED, threads: Math.min(256, cores + 2), signal: controller.signal };
  const { threads } = await watch(ENDLESS, options, () => controller.abort());
  expect(threads + 1).toBe(Math.min(256, cores));
});

test("cancelling keeps what the threads have", async () => {
  const controller = new AbortController();
  const { result } = await watch(ENDLESS, { ...SHARED, signal: controller.signal }, () => controller.abort());
  expect(result).toMatchObject({ status: "limit", stoppedBy: "cancelled", bound: expect.any(Number) });
});

test("the threads stop at the node limit together", async () => {
  let reports = 0;
  const { result } = await watch(TREE, { ...SHARED, nodeLimit: 1500 }, () => reports++);
  expect([result.stoppedBy, result.stats.nodes, reports > 0]).toEqual(["nodes", 1500, true]);
});

test("a thread that dies proves nothing", async () => {
  const { result } = await watch(ENDLESS, SHARED, (thread) => thread.terminate());
  expect(result).toMatchObject({ status: "numerical_error", message: expect.stringContaining("A thread failed") });
  expect(result.gap).toBeGreaterThan(0.01);
});

test("--threads keeps to the time limit, and the process ends", () => {
  const flags = ["solve", "-", "--json", "--method", "kuno", "--threads", "2", "--time-limit", "1.5"];
  const run = spawnSync(process.execPath, [built("cli.js"), ...flags], {
    input: JSON.stringify(ENDLESS),
    encoding: "utf8",
  });
  expect([run.status, run.stderr, JSON.parse(run.stdout).stoppedBy]).toEqual([1, "", "time"]);
});

test.each([0, 1.5, 257, "2", null])("threads: %j is refused", async (threads) => {
  await expect(solve(TREE, { threads })).rejects.toThrow(/^options.threads: Write a whole number from 1 to 256/);
});

describe("the dealer", () => {
  function dealt(options, bounds, memoryLimit?, milp?) {
    const open = bounds.map((bound) => ({ bound, priority: bound, depth: 1, region: [bound] }));
    const search = { ...startSearch(options), phase: "exploring", open, milp };
    const dealer = new Dealer(search, 2, memoryLimit);
    return { search, dealer, parts: dealer.deal().map(([, part]) => part) };
  }
  const report = (part, work, keptBound = null) => ({
    part,
    spent: { nodes: 1, lpSolves: 1, work },
    keptBound,
    isOver: keptBound === null,
  });

  test("counts in the bound a node that a thread keeps", () => {
    const { search, dealer, parts } = dealt({}, [1, 2, 3, 4]);
    expect(parts.map(({ open }) => open.map(({ bound }) => bound))).toEqual([
      [1, 3],
      [2, 4],
    ]);
    dealer.hear(0, report({ ...parts[0], open: [] }, 0.1, 1.5));
    dealer.showHeld();
    expect([boundOf(search), dealer.isClosing]).toEqual([1.5, false]);
  });

  test("never promises more work than is left", () => {
    const { search, dealer, parts } = dealt({ workLimit: 10 }, [1, 2, 3, 4]);
    expect(parts.map(({ options }) => options.workLimit)).toEqual([5, 5]);
    // The other thread is silent all the while, and may yet use its 5.
    const answer = (work) => dealer.hear(0, report({ ...parts[0] }, work, 1))[0][1].allowance.work;
    expect([answer(3), answer(1.9), dealer.isClosing]).toEqual([2, expect.closeTo(0.1), true]);
    expect(search.tally.work).toBe(4.9);
  });

  test("calls the threads back once a solution beats all that they hold", () => {
    const { dealer, parts } = dealt({}, [1, 2]);
    dealer.hear(0, report({ ...parts[0], open: [], incumbent: { value: 1.5, variables: [] } }, 0.1));
    expect([dealer.isClosing, dealer.isIdle]).toEqual([true, false]);
  });

  test("gives the MILP solver's turns to one thread, and ends the search by its bound", () => {
    const milp = { pieces: [{ limits: [], bound: 0 }], work: 1, isTrusted: true };
    const { search, dealer, parts } = dealt({}, [1, 2], Infinity, milp);
    expect(parts.map((part) => part.isSpared)).toEqual([true, false]);
    parts[0].milp.work = 3;
    dealer.hear(0, report(parts[0], 0.1, 1));
    expect([search.milp.work, dealer.isClosing]).toEqual([1, false]);
    dealer.hear(1, report(parts[1], 0.1, 2));
    parts[1].milp.pieces[0].bound = 99;
    expect(search.milp.pieces[0].bound).toBe(0);
    const proved = { incumbent: { value: 9, variables: [] }, milp: { ...milp, pieces: [{ limits: [], bound: 9 }] } };
    dealer.hear(1, report({ ...parts[1], ...proved }, 1, 2));
    expect(dealer.isClosing).toBe(true);
  });

  test("deals nothing once the nodes outgrow their memory", () => {
    const { search, parts } = dealt({}, [1, 2, 3, 4], 100);
    expect([parts, search.open.length]).toEqual([[], 4]);
  });
});
