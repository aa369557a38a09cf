import { DurableObject } from "cloudflare:workers";
import { fromSnapshot, toSnapshot } from "../solver/index.ts";
import { openRecord } from "../store/records.ts";
import { type Assignment, type BatchLoader, logEvent, workOn } from "./batch.ts";
import { type BatchMessage, type ConsumerCalls, type JobBindings, jobOf } from "./bindings.ts";
import { LEASE_MS } from "./coordinator.ts";

/** A lease is renewed after this long, or where the clock stands still, after this many pauses of the solver. */
const RENEWAL = { milliseconds: LEASE_MS / 8, pauses: 10 };

/** An alarm is stored, so a consumer that has had no message for this long deletes its storage. */
const IDLE_MS = 60_000;

async function serve(message: BatchMessage, env: JobBindings, loader: BatchLoader): Promise<void> {
  const { job: id, ...ticket } = openRecord(message);
  const claimed = await jobOf(env, id).claim(ticket);
  if (claimed === null) return;

  const signal = { aborted: false };
  let renewed = { at: Date.now(), pauses: 0 };
  async function renew(): Promise<void> {
    // A job that is restarting cannot answer, and still wants the work. Each call has a new stub, for the same reason.
    const isWanted = jobOf(env, id).renew(ticket);
    signal.aborted = !(await isWanted.catch(() => true));
    renewed = { at: Date.now(), pauses: 0 };
  }
  async function pause(): Promise<void> {
    if (++renewed.pauses >= RENEWAL.pauses || Date.now() - renewed.at >= RENEWAL.milliseconds) await renew();
  }

  const answer = await workOn(fromSnapshot<Assignment>(claimed), loader, { signal, begin: renew, pause });
  const isTaken = !signal.aborted && (await jobOf(env, id).answer(ticket, toSnapshot(answer)));
  const work = answer.kind === "done" ? answer.spent.work : null;
  logEvent("batch", { outcome: isTaken ? answer.kind : "unwanted", attempt: ticket.attempt, work });
}

/** Works on the lease that a message names. Whatever goes wrong here, the lease expires and is issued again. */
export function consume(message: BatchMessage, env: JobBindings, loader: BatchLoader): Promise<void> {
  return serve(message, env, loader).catch((error: Error) => logEvent("batch failed", { error: error.name }));
}

/**
 * Works on one of a job's leases at a time. Objects start at once, whereas a queue adds consumers only for a growing
 * backlog, which a job never has. Several may share an isolate, with its thread and its 128 MB.
 */
export abstract class ConsumerObject extends DurableObject<JobBindings> implements ConsumerCalls {
  protected abstract readonly loader: BatchLoader;
  #message: BatchMessage | undefined;

  /** Returns at once. The work is done in an alarm, which outlives the call. */
  take(message: BatchMessage): Promise<void> {
    this.#message = message;
    return this.ctx.storage.setAlarm(Date.now() + 1);
  }

  override async alarm(): Promise<void> {
    const message = this.#message;
    if (!message) return this.ctx.storage.deleteAll();
    this.#message = undefined;
    await consume(message, this.env, this.loader);
    await this.ctx.storage.setAlarm(Date.now() + (this.#message ? 1 : IDLE_MS));
  }
}
