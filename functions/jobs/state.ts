// What a job stores: its state, the result that describes its incumbent, and pages of open nodes.
// A change of shape here needs a new version and a new fixture, as solver/search/snapshot.ts says.
import type { Result } from "../model/result.ts";
import { upgradeResult } from "../model/upgrade.ts";
import {
  type Allowance,
  beginAgain,
  fromSnapshot,
  openSnapshot,
  type Search,
  SNAPSHOT_VERSION,
  toSnapshot,
  withHeldNodes,
} from "../solver/index.ts";
import { isGapClosed } from "../solver/search/search.ts";
import type { Subject } from "../store/records.ts";
import { upgradeSubject } from "../store/upgrade.ts";
import type { TextStore } from "./text-store.ts";

/** What a job may have to wait for. */
export type Shortage = "memory" | "storage";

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

/** A page that is being worked on. It stays stored, unchanged, until an answer takes its place. */
export interface Lease {
  page: Page;
  /** Whether the job works on it itself, and not a consumer. */
  isOwn: boolean;
  /** Which of the job's consumers gets it. */
  seat: number;
  attempt: number;
  stage: "waiting" | "issued" | "claimed";
  /** Whether its holder has the problem and the memory, and is searching. Only then does the job's clock run. */
  isUnderWay: boolean;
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
  /** Since it last searched: what it lacks, and for how long it has. */
  waiting: { shortage: Shortage; seconds: number } | null;
  /** When the clock was last read. */
  seenAt: number;
  /** The tally's work when the governor last heard of it. */
  chargedWork: number;
  /** Warnings about the job, not about the problem. */
  notes: string[];
  endedAt: number | null;
  /** Whether KV has the final result. */
  isPublished: boolean;
  /** Whether its search had to begin again, because an earlier release had saved it. */
  isUpgraded?: boolean;
  /** Whether the search is over, and one last lease has been made for its prices or its nearest limits. */
  isAnalysing?: boolean;
}

const STATE_KEY = "state";
export const RESULT_KEY = "result";

export function pageKey({ id }: Pick<Page, "id">): string {
  return `page:${id}`;
}

export function load<Data>(texts: TextStore, key: string): Data {
  const text = texts.get(key);
  if (text === undefined) throw new RangeError(`A job's storage lacks its ${key}.`);
  return fromSnapshot(text);
}

export function loadResult(texts: TextStore): Result {
  return upgradeResult(load(texts, RESULT_KEY));
}

/** The pages that wait and those that are on lease. */
export function pagesOf({ pages, leases }: JobState): Page[] {
  return [...pages, ...leases.map(({ page }) => page)];
}

/**
 * An earlier release's job, without its nodes. One that has its verdict keeps it. Any other search begins again, and
 * loses its bound, which may be false.
 */
function upgrade(texts: TextStore, old: JobState): JobState {
  const { search } = old;
  texts.set(RESULT_KEY, toSnapshot(openSnapshot(texts.get(RESULT_KEY) as string).data));
  for (const page of pagesOf(old)) texts.delete(pageKey(page));

  const state = { ...old, subject: upgradeSubject(old.subject), waiting: null };
  const whole = withHeldNodes(search, pagesOf(old));
  const hasVerdict = search.phase === "finished" || search.phase === "explaining" || isGapClosed(whole);
  if (old.endedAt !== null && hasVerdict) return { ...state, search: { ...search, phase: "finished" } };
  const begun = beginAgain(search);
  const afresh = { pages: [], leases: [], isAnalysing: false, isUpgraded: true };
  return { ...state, ...afresh, search: { ...begun, stoppedBy: search.stoppedBy } };
}

/** Null too for a job that a later release saved, which can be neither run nor carried on. */
export function loadState(texts: TextStore): JobState | null {
  const text = texts.get(STATE_KEY);
  if (text === undefined) return null;
  const { version, data } = openSnapshot<JobState>(text);
  if (version >= SNAPSHOT_VERSION) return version === SNAPSHOT_VERSION ? data : null;
  const state = upgrade(texts, data);
  saveState(texts, state);
  return state;
}

export function saveState(texts: TextStore, state: JobState): void {
  texts.set(STATE_KEY, toSnapshot(state));
}

/** Where a job takes its search over: from a request, with the nodes in it, or from an earlier job, in pages. */
export interface JobOrigin {
  sense: JobState["sense"];
  search: Search;
  result: Result;
  pages: Page[];
  /** Whether limits count from here, and not from the search's start. */
  isCarriedOn: boolean;
  notes: string[];
}
