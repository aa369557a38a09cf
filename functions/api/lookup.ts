// Finding a solve, in KV or with its job.
import { jobOf } from "../jobs/bindings.ts";
import { openSnapshot } from "../solver/index.ts";
import { mayBeSpreading } from "../store/keys.ts";
import type { HistoryEntry, SolveHeading, SolveRecord } from "../store/records.ts";
import { failJob } from "../store/retry.ts";
import { upgradeSubject } from "../store/upgrade.ts";
import { recordBytes } from "./admission/estimates.ts";
import type { AppContext } from "./environment.ts";
import { ApiError, SPREAD_RETRY_SECONDS } from "./errors.ts";

const JOB_LOST = "The server no longer has this search. What is reported is from its start.";

const READING = "Reading this result";

async function findStored(c: AppContext, id: string): Promise<SolveRecord | null> {
  let length = 0;
  const record = await c.var.store.read(id, (found) => {
    length = found;
    c.var.memory.resize(recordBytes(length), READING);
  });
  // A sweep's entries are not among the problem's sizes.
  if (record && !record.result.sweep)
    c.var.memory.resize(Math.min(c.var.memory.bytes, recordBytes(length, record.sizes)), READING);
  return record;
}

/** A record from its job, which sends it as one text. That is here already, so it is never too large. */
export function openLive(c: AppContext, text: string): SolveRecord {
  c.var.memory.resize(Math.min(text.length + recordBytes(text.length), c.var.isolate.ledger.capacity), READING);
  const record = upgradeSubject(openSnapshot<SolveRecord>(text).data);
  c.var.memory.resize(Math.min(c.var.memory.bytes, recordBytes(text.length, record.sizes)), READING);
  return record;
}

/** KV hears of a background solve only when it starts and when it has ended. In between, its job answers. */
export async function findSolve(c: AppContext, id: string): Promise<SolveRecord | null> {
  const record = await findStored(c, id);
  if (record?.state !== "running") return record;
  // Asked twice, because a job that is being restarted drops the calls that it was answering.
  const ask = async (): Promise<string | null> => jobOf(c.env, id).read();
  const live = await ask().catch(ask).catch(failJob);
  return live ? openLive(c, live) : withoutJob(record);
}

/** The link outlives a job whose storage is gone. It shows the result with which the job started. */
function withoutJob({ result, ...record }: SolveRecord): SolveRecord {
  const ending = result.status === "limit" && { stoppedBy: "cancelled" as const, message: JOB_LOST };
  return { ...record, state: "done", result: { ...result, ...ending } };
}

/** A page of history with its running solves as they stand now. */
export function freshen(c: AppContext, entries: HistoryEntry[]): Promise<HistoryEntry[]> {
  const glance = async (entry: HistoryEntry): Promise<HistoryEntry> =>
    entry.state === "running" ? ((await jobOf(c.env, entry.id).glance()) ?? { ...entry, state: "done" }) : entry;
  return Promise.all(entries.map((entry) => glance(entry).catch(() => entry)));
}

export function refuseMissing(id: string): never {
  if (!mayBeSpreading(id))
    throw new ApiError(404, "There is no such solve. It may have been deleted, or have expired.");
  const detail =
    "There is no such solve here. Unless it was deleted, try again: a new one can take a minute to spread.";
  throw new ApiError(404, detail, { retryAfter: SPREAD_RETRY_SECONDS });
}

export async function requireSolve(c: AppContext, id: string): Promise<SolveRecord> {
  return (await findSolve(c, id)) ?? refuseMissing(id);
}

/** For what needs no result. `state` is KV's, which may lag. */
export async function requireHeading(c: AppContext, id: string): Promise<SolveHeading> {
  return (await c.var.store.readHeading(id)) ?? refuseMissing(id);
}
