// Finding a stored solve, and showing it to a client.
import { mayBeSpreading } from "../store/keys.ts";
import type { SolveRecord } from "../store/records.ts";
import type { AppContext } from "./environment.ts";
import { ApiError } from "./errors.ts";
import { recordBytes } from "./estimates.ts";
import type { Solve } from "./schemas.ts";

export const SPREAD_RETRY_SECONDS = 2;

export function findSolve(c: AppContext, id: string): Promise<SolveRecord | null> {
  return c.var.store.read(id, (length) => c.var.memory.resize(recordBytes(length), "Reading this result"));
}

export async function requireSolve(c: AppContext, id: string): Promise<SolveRecord> {
  const record = await findSolve(c, id);
  if (record) return record;
  if (!mayBeSpreading(id))
    throw new ApiError(404, "There is no such solve. It may have been deleted, or have expired.");
  const detail =
    "There is no such solve here. Unless it was deleted, try again: a new one can take a minute to spread.";
  throw new ApiError(404, detail, { retryAfter: SPREAD_RETRY_SECONDS });
}

export function pageUrl(c: AppContext, id: string): string {
  return new URL(`/r/${id}`, c.req.url).href;
}

/** Field by field, so that nothing that is added to the record is published by accident. */
export function showSolve(c: AppContext, record: SolveRecord, saved = true): Solve {
  const { id, name, createdAt, expiresAt, state, format, sizes, options, result } = record;
  return { id, url: pageUrl(c, id), name, createdAt, expiresAt, state, saved, format, sizes, options, result };
}
