// What is written to KV. Links are permanent, so a record of every version ever written must still open:
// to change a shape, raise the version, upgrade older records in upgrade.ts, and add a fixture to test/store.
import type { Options } from "../model/options.ts";
import type { Result, Status } from "../model/result.ts";
import type { Summary } from "../model/summary.ts";
import { shorten } from "../model/wording.ts";

export const RECORD_VERSION = 3;

/** A solve, without what changes as it runs. */
export interface Subject {
  id: string;
  /** The hash of the workspace key, or null for a solve that is in no history. */
  owner: string | null;
  name: string | null;
  createdAt: string;
  expiresAt: string | null;
  format: string;
  sizes: Summary;
  options: Options & { format?: string; objective?: string; parallelism?: number };
  /** Whether data is stored beside the problem's text. */
  hasData: boolean;
  /** Of the problem as it was read, and the deployed version that read it. Null where that is not known. */
  fingerprint: string | null;
  release: string | null;
  /** The `RECORD_VERSION` of the release that last judged its result. Renaming a solve leaves this as it is. */
  solverVersion: number;
}

/** Whether the time ran out while the problem was being read. Its sizes are then 0, and its result claims nothing. */
export function isUnread({ sizes }: Pick<Subject, "sizes">): boolean {
  return sizes.variables === 0;
}

/** All of a solve but its result, which may be large. */
export interface SolveHeading extends Subject {
  state: "running" | "done";
}

export interface SolveRecord extends SolveHeading {
  result: Result;
}

/** A problem as it was submitted: its text, and its data as JSON. */
export interface Sources {
  text: string;
  data: string | null;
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
  if (!(version <= RECORD_VERSION))
    throw new RangeError(`A record of version ${version} was written by a later release of Ratiopt.`);
  return record as T;
}

/** Metadata holds 1,024 bytes, and JSON spends up to 6 on a character. */
const HISTORY_NAME_LENGTH = 120;

export function historyEntry({ id, name, createdAt, state, result }: SolveRecord): HistoryEntry {
  const shortName = name && shorten(name, HISTORY_NAME_LENGTH);
  return { id, name: shortName, createdAt, state, status: result.status, objective: result.objective };
}
