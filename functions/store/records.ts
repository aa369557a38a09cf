// What is written to KV. Links are permanent, so a record of every version ever written must still open:
// to change a shape, raise the version, upgrade older records in `openRecord`, and add a fixture to test/store.
import type { Options } from "../model/options.ts";
import type { Result, Status } from "../model/result.ts";
import type { Summary } from "../model/summary.ts";

export const RECORD_VERSION = 1;

export interface SolveRecord {
  id: string;
  /** The hash of the workspace key, or null for a solve that is in no history. */
  owner: string | null;
  name: string | null;
  createdAt: string;
  expiresAt: string | null;
  state: "running" | "done";
  format: string;
  sizes: Summary;
  options: Options & { format?: string; objective?: string; parallelism?: number };
  result: Result;
}

/** A line of a workspace's history. It lives in its key's metadata, so that one `list` gives a whole page. */
export interface HistoryEntry extends Pick<SolveRecord, "id" | "name" | "createdAt" | "state"> {
  status: Status;
  objective: number | null;
}

/** The metadata of a stored value: its length lets a reader find the memory before it reads. */
export interface Extent {
  length: number;
}

export type Versioned<T> = T & { version: number };

export function versioned<T extends object>(record: T): Versioned<T> {
  return { version: RECORD_VERSION, ...record };
}

export function openRecord<T extends object>({ version, ...record }: Versioned<T>): T {
  if (version !== RECORD_VERSION)
    throw new RangeError(`A record of version ${version} was written by a later release of Ratiopt.`);
  return record as T;
}

/** Metadata holds 1,024 bytes, and JSON spends up to 6 on a character. */
const HISTORY_NAME_LENGTH = 120;

export function historyEntry({ id, name, createdAt, state, result }: SolveRecord): HistoryEntry {
  const isLong = name !== null && name.length > HISTORY_NAME_LENGTH;
  const shortName = isLong ? `${name.slice(0, HISTORY_NAME_LENGTH).replace(/[\ud800-\udbff]$/, "")}…` : name;
  return { id, name: shortName, createdAt, state, status: result.status, objective: result.objective };
}
