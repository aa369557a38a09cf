// How a job's work is cut up. `npm run bench:parallel` measures these choices.
import type { StopReason } from "../model/result.ts";
import type { Allowance } from "../solver/index.ts";
import { totalOf } from "./pool.ts";
import type { JobState, Lease } from "./state.ts";

/** Slices grow with the search: short ones spread a young tree quickly, and long ones waste less on starting cold. */
const SLICE = { least: 0.25, most: 5, share: 1 / 8 };

/** Each slice reads and compiles the problem again, which should stay a small part of it. */
const SLICE_PER_NONZERO = 5e-6;

/** A slice that meets no checkpoint is cut off here, well within `cpu_ms` in wrangler.toml. */
const LONGEST_SLICE = 120;

/** With fewer open nodes than this, the trip to a consumer gains nothing. */
const ENOUGH_NODES = 4;

/** The text of a lease's nodes. */
const LEASE_LENGTH = 2 ** 19;

/** The text of all open nodes. A Durable Object holds 10 GB; the list of pages must also fit in memory. */
const MOST_STORED = 2 ** 29;

/** Leases that are dealt from one reading of the best pages. */
const MOST_DEALT = 8;

/** Leases to make now, all alike. */
export interface LeasePlan extends Pick<Lease, "isOwn" | "slice" | "allowance"> {
  leases: number;
  nodesEach: number;
}

export function parallelismOf({ subject }: JobState): number {
  return subject.options.parallelism ?? 1;
}

export function secondsLeft({ subject, elapsed }: JobState): number {
  return (subject.options.timeLimit ?? Infinity) - Math.max(elapsed.clock, elapsed.counted);
}

export function limitReached(state: JobState): StopReason | null {
  const { search, limits, pages } = state;
  if (search.tally.work >= limits.work) return "work";
  if (secondsLeft(state) <= 0) return "time";
  if (search.phase !== "exploring") return null;
  if (search.tally.nodes >= limits.nodes) return "nodes";
  return totalOf(pages, "length") > MOST_STORED ? "memory" : null;
}

/** What the limits leave once every lease has used all that it may. */
function unpromised({ limits, search, leases }: JobState, field: keyof Allowance): number {
  if (limits[field] === Infinity) return Infinity;
  return leases.reduce((left, { allowance }) => left - allowance[field], limits[field] - search.tally[field]);
}

/** As many nodes as a slice would use up if none of them branched, and as fit a lease. */
function nodesFor({ search: { tally }, pages }: JobState, slice: number): number {
  const fitting = (LEASE_LENGTH * totalOf(pages, "count")) / totalOf(pages, "length");
  return Math.ceil(Math.min((slice * (tally.nodes + 1)) / tally.work, fitting)) || 1;
}

/** The job analyses its verdict itself, within what is left of its limits. */
export function analysisTerms(state: JobState): Pick<Lease, "isOwn" | "slice" | "allowance"> {
  const work = Math.min(LONGEST_SLICE, secondsLeft(state), unpromised(state, "work"));
  return { isOwn: true, slice: Infinity, allowance: { work, nodes: unpromised(state, "nodes") } };
}

/** Null if there is nothing to hand out until a lease comes back. */
export function nextDeal(state: JobState): LeasePlan | null {
  const { search, leases, pages, subject } = state;
  const parallelism = parallelismOf(state);
  const idle = parallelism - leases.length;
  if (idle <= 0 || leases.some(({ isOwn }) => isOwn)) return null;

  const waiting = totalOf(pages, "count");
  const least = Math.max(SLICE.least, SLICE_PER_NONZERO * subject.sizes.nonzeros);
  const slice = Math.max(least, Math.min(SLICE.most, (SLICE.share * search.tally.work) / parallelism));
  const allowanceOf = (shares: number): Allowance => ({
    work: Math.min(LONGEST_SLICE, secondsLeft(state), unpromised(state, "work") / shares),
    nodes: Math.floor(unpromised(state, "nodes") / shares),
  });

  // Near a limit the job works alone, so that it stops at the limit and not past it.
  const allowance = allowanceOf(parallelism);
  const isWorthSharing = parallelism > 1 && allowance.work >= least && allowance.nodes >= ENOUGH_NODES;
  if (isWorthSharing && waiting >= (leases.length ? 1 : ENOUGH_NODES)) {
    // Each lease takes only its share, even if it is the one idle: otherwise the next to come back finds scraps.
    const nodesEach = Math.min(nodesFor(state, slice), Math.ceil(waiting / parallelism));
    return { isOwn: false, leases: Math.min(idle, MOST_DEALT), nodesEach, slice, allowance };
  }
  if (leases.length) return null;
  // Narrowing a conflict down starts over each time, and keeps to a budget of its own.
  const ownSlice = search.phase === "explaining" ? Infinity : slice;
  return { isOwn: true, leases: 1, nodesEach: nodesFor(state, slice), slice: ownSlice, allowance: allowanceOf(1) };
}
