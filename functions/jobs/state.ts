// What a job keeps on its shelf: its state, the result that describes its incumbent, and pages of open nodes.
// A change of shape here needs a new version and a new fixture, as solver/snapshot.ts says.
import type { Result } from "../model/result.ts";
import { type Allowance, fromSnapshot, type Search, SnapshotVersionError, toSnapshot } from "../solver/index.ts";
import type { SolveRecord } from "../store/records.ts";
import type { Shelf } from "./shelf.ts";

/** A solve, without what changes as it runs. */
export type Subject = Omit<SolveRecord, "state" | "result">;

/** Open nodes that are stored together. Storage is billed by the row, and a second can make thousands of nodes. */
export interface Page {
  id: number;
  count: number;
  length: number;
  /** The least of its nodes'. */
  bound: number;
  priority: number;
  /** The earlier job that holds the text, until it has been copied. */
  source?: string;
}

/** A page that is being worked on. It stays on the shelf, unchanged, until an answer takes its place. */
export interface Lease {
  page: Page;
  /** Whether the job works on it itself, and not a consumer of the queue. */
  isOwn: boolean;
  attempt: number;
  stage: "waiting" | "issued" | "claimed";
  /** When a waiting lease is issued, or any other expires. */
  until: number;
  /** The work after which it ends at a checkpoint; the allowance ends it anywhere. */
  slice: number;
  allowance: Allowance;
}

/** Names one issue of a lease. */
export interface Ticket {
  page: number;
  attempt: number;
}

export interface JobState {
  subject: Subject;
  sense: "min" | "max";
  /** All but its nodes. */
  search: Search;
  pages: Page[];
  leases: Lease[];
  nextPage: number;
  /** The tally at which the job stops. A job that carries another on starts above zero. */
  limits: Allowance;
  /** The seconds that it has run, by the clock and by counted work. The larger is held against `timeLimit`. */
  elapsed: { clock: number; counted: number };
  /** When the clock was last read. */
  seenAt: number;
  /** The tally's work when the governor last heard of it. */
  chargedWork: number;
  /** Warnings about the job, not about the problem. */
  notes: string[];
  endedAt: number | null;
  /** Whether KV has the final result. */
  isPublished: boolean;
}

const STATE_KEY = "state";
export const RESULT_KEY = "result";

export function pageKey({ id }: Pick<Page, "id">): string {
  return `page:${id}`;
}

export function load<Data>(shelf: Shelf, key: string): Data {
  const text = shelf.get(key);
  if (text === undefined) throw new RangeError(`A job's storage lacks its ${key}.`);
  return fromSnapshot(text);
}

/** Null too for a job that another release saved, which can be neither run nor carried on. */
export function loadState(shelf: Shelf): JobState | null {
  const text = shelf.get(STATE_KEY);
  try {
    return text === undefined ? null : fromSnapshot(text);
  } catch (error) {
    if (error instanceof SnapshotVersionError) return null;
    throw error;
  }
}

export function saveState(shelf: Shelf, state: JobState): void {
  shelf.set(STATE_KEY, toSnapshot(state));
}

/** Where a job takes its search over: from a request, with the nodes in it, or from an earlier job, in pages. */
export interface Origin {
  sense: JobState["sense"];
  search: Search;
  result: Result;
  pages: Page[];
  /** Whether limits count from here, and not from the search's start. */
  isCarriedOn: boolean;
  notes: string[];
}
