import { fromSnapshot, toSnapshot } from "../solver/index.ts";
import { openRecord } from "../store/records.ts";
import { type Assignment, logEvent, type Workshop, workOn } from "./batch.ts";
import { type BatchMessage, type JobBindings, jobOf } from "./bindings.ts";
import { LEASE_MS } from "./coordinator.ts";

/** A lease is renewed after this long, or where the clock stands still, after this many pauses of the solver. */
const RENEWAL = { milliseconds: LEASE_MS / 8, pauses: 10 };

async function serve(message: BatchMessage, env: JobBindings, workshop: Workshop): Promise<void> {
  const { job: id, ...ticket } = openRecord(message);
  const claimed = await jobOf(env, id).claim(ticket);
  if (claimed === null) return;

  const signal = { aborted: false };
  let renewed = { at: Date.now(), pauses: 0 };
  async function pause(): Promise<void> {
    if (++renewed.pauses < RENEWAL.pauses && Date.now() - renewed.at < RENEWAL.milliseconds) return;
    // A job that is restarting cannot answer, and still wants the work. Each call has a new stub, for the same reason.
    const isWanted = jobOf(env, id).renew(ticket);
    signal.aborted = !(await isWanted.catch(() => true));
    renewed = { at: Date.now(), pauses: 0 };
  }

  const answer = await workOn(fromSnapshot<Assignment>(claimed), workshop, { signal, pause });
  const isTaken = !signal.aborted && (await jobOf(env, id).answer(ticket, toSnapshot(answer)));
  const work = answer.kind === "done" ? answer.spent.work : null;
  logEvent("batch", { outcome: isTaken ? answer.kind : "unwanted", attempt: ticket.attempt, work });
}

/** Works on the leases that the messages name. Whatever goes wrong here, the lease expires and is issued again. */
export async function consume(batch: MessageBatch<BatchMessage>, env: JobBindings, workshop: Workshop): Promise<void> {
  for (const message of batch.messages) {
    try {
      await serve(message.body, env, workshop);
      message.ack();
    } catch (error) {
      logEvent("batch failed", { error: (error as Error).name });
      message.retry();
    }
  }
}
