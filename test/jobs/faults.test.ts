import { runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { type Assignment, workOn } from "../../functions/jobs/batch.ts";
import { jobOf } from "../../functions/jobs/bindings.ts";
import { MOST_ATTEMPTS } from "../../functions/jobs/notes.ts";
import { fromSnapshot, toSnapshot } from "../../functions/solver/index.ts";
import { loadEngine } from "../../functions/solver/lp/engine.ts";
import relay from "../../functions/solver/lp/relay.wasm";
import { RECORD_VERSION } from "../../functions/store/records.ts";
import { SolveStore } from "../../functions/store/solves.ts";
import highsModule from "../../node_modules/highs/build/highs.wasm";
import { api } from "../api/client.ts";
import { StrictKv } from "../store/strict-kv.ts";
import {
  BRANCHING,
  cancel,
  carryOn,
  deliver,
  ENDLESS,
  ended,
  expectOptimum,
  expire,
  holdMessages,
  solvedDirectly,
  start,
  stateOf,
  until,
  withOptions,
} from "./support.ts";

/** Claims a message's lease and works on it, as a consumer does, but keeps the answer back. */
async function answerTo({ job, page, attempt }, engine?) {
  const assignment = fromSnapshot<Assignment>(await jobOf(env, job).claim({ page, attempt }));
  const runtime = { engine: engine ?? (await loadEngine(highsModule, { relay })) };
  const answer = toSnapshot(await workOn(assignment, (_, use) => use(BRANCHING.problem, runtime)));
  return () => jobOf(env, job).answer({ page, attempt }, answer);
}

async function sharedJob(parallelism = 4) {
  const held = holdMessages();
  const { id } = await start(withOptions(BRANCHING, { parallelism }));
  await until(id, () => held.length >= parallelism);
  return { id, held };
}

describe("the way to the consumers", () => {
  test("may drop, repeat, delay and reorder messages", async () => {
    const { id, held } = await sharedJob();
    const delayed = [];
    const faults = [
      expire,
      (message) => Promise.all([deliver(message), deliver(message)]).then(() => deliver(message)),
      (message) => expire(message).then(() => delayed.push(message)),
      deliver,
    ];
    let count = 0;
    const result = await expectOptimum(id, async () => {
      // The newest first, and what was delayed comes after its lease has been issued again.
      const message = held.pop();
      if (!message) return;
      if (message.attempt > 1) await Promise.all([...delayed.splice(0), message].map(deliver));
      else await faults[count++ % faults.length](message);
    });
    expect(count).toBeGreaterThanOrEqual(faults.length);
    // Had a repeated batch been counted or merged twice, the tree would be far larger.
    expect(result.stats.nodes).toBeLessThan(1.2 * (await solvedDirectly()).stats.nodes);
  });

  test("carries references only, and no more at once than the parallelism", async () => {
    const { id, held } = await sharedJob(3);
    expect(held).toEqual(Array(3).fill({ version: RECORD_VERSION, job: id, page: expect.any(Number), attempt: 1 }));
    expect((await stateOf(id)).leases).toHaveLength(3);
  });

  test("a batch that is still out keeps the bound down and the job running", async () => {
    const { id, held } = await sharedJob();
    const slow = held.shift();
    const answer = await answerTo(slow);
    const { bound } = (await stateOf(id)).leases.find(({ page }) => page.id === slow.page).page;
    for (let state = await stateOf(id); state.leases.length > 1 || state.pages.length; state = await stateOf(id)) {
      await jobOf(env, id).renew(slow);
      await (held.length ? deliver(held.shift()) : scheduler.wait(10));
    }
    expect(await api.get(`/solves/${id}`)).toMatchObject({ state: "running", result: { status: "limit", bound } });
    expect(await answer()).toBe(true);
    await expectOptimum(id, async () => void (held.length && (await deliver(held.shift()))));
  });

  test("a repeated or a late answer changes nothing", async () => {
    const { id, held } = await sharedJob();
    const [prompt, late] = [await answerTo(held[0]), await answerTo(held[1])];
    expect(await prompt()).toBe(true);
    await expire(held[1]);
    await until(id, () => held.some(({ attempt }) => attempt === 2));
    const { search } = await stateOf(id);
    expect([await prompt(), await late()]).toEqual([false, false]);
    expect((await stateOf(id)).search).toEqual(search);
  });

  test("a batch that is lost again and again ends the job with what is known, which can be carried on", async () => {
    const { id, held } = await sharedJob();
    const { page } = held[0];
    const { result } = await ended(id, async () => {
      for (const message of held) if (message.page === page) await expire(message);
    });
    expect(held.filter((message) => message.page === page)).toHaveLength(MOST_ATTEMPTS);
    expect(result).toMatchObject({ status: "limit", warnings: [expect.stringContaining("failed 5 times")] });
    expect(result.bound).toBeLessThan((await solvedDirectly()).bound);
    await expectOptimum((await carryOn(id, { parallelism: 1 })).id);
  });

  test("a batch whose engine traps every time ends the job as a numerical error, with a true bound", async () => {
    const { id, held } = await sharedJob();
    const { page } = held[0];
    const engine = await loadEngine(highsModule, { relay });
    engine.highs.createModel = () => {
      throw new WebAssembly.RuntimeError("unreachable");
    };
    engine.highs.raw = { ...engine.highs.raw, createModel: engine.highs.createModel };
    const { result } = await ended(id, async () => {
      for (const message of held.splice(0)) if (message.page === page) await (await answerTo(message, engine))();
    });
    expect(result).toMatchObject({ status: "numerical_error", message: expect.stringContaining("crashed") });
    expect(result.bound).toBeLessThan((await solvedDirectly()).bound);
  });
});

describe("the Durable Object", () => {
  /** Resets the object if `when` holds of its state. */
  async function abort(id, when) {
    const isAborted = runInDurableObject(jobOf(env, id), (_job, context) => {
      if (when(fromSnapshot(context.storage.kv.get("state/0")))) context.abort("A test resets it.");
    });
    return isAborted.then(
      () => false,
      () => true,
    );
  }

  test.each([1, 4])("may be aborted in mid-slice, at parallelism %i", async (parallelism) => {
    const { id } = await start(withOptions(BRANCHING, { parallelism }));
    const isInSlice = ({ leases }) => leases.some(({ stage, attempt }) => stage === "claimed" && attempt === 1);
    let aborts = 0;
    await expectOptimum(id, async () => {
      if (aborts < 3 && (await abort(id, isInSlice))) aborts++;
    });
    expect(aborts).toBeGreaterThan(0);
  });

  test("shows its result while KV refuses it, and writes it once KV is back", async () => {
    const { id } = await start(withOptions(ENDLESS, { parallelism: 1 }));
    const kv = new StrictKv(env.SOLVES);
    kv.fails = (operation) => operation === "PUT";
    const { update } = SolveStore.prototype;
    const spy = vi
      .spyOn(SolveStore.prototype, "update")
      .mockImplementation((record) => update.call(new SolveStore(kv), record));
    onTestFinished(() => spy.mockRestore());
    const stored = async () => (await env.SOLVES.get(`solve:${id}`, "json")).state;

    expect(await (await cancel(id)).json()).toMatchObject({ state: "done", result: { stoppedBy: "cancelled" } });
    expect([await stored(), (await api.get(`/solves/${id}`)).state]).toEqual(["running", "done"]);
    kv.fails = () => false;
    await stateOf(id, () => {});
    await expect.poll(stored, { timeout: 60_000 }).toBe("done");
  });
});
