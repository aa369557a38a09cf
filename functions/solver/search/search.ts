import type { Options } from "../../model/options.ts";
import type { Conflict, ProgressPoint, StopReason } from "../../model/result.ts";
import { newTally, type Tally } from "../base/tally.ts";
import { DEFAULT_GAP, GAP_SPENT } from "../base/tolerances.ts";
import { type MilpState, milpBoundOf } from "./milp-state.ts";

/** A part of the feasible region. What `region` holds is up to the method. */
export interface Node<Region = unknown> {
  /** No point of the region that is still worth finding has a smaller value. Infinity once none is left. */
  readonly bound: number;
  /** Nodes are taken in the order of this number, least first. */
  priority: number;
  depth: number;
  region: Region;
}

/** Why a search cannot end with a proved optimum. */
export interface Obstacle {
  status: "unbounded" | "ill_posed" | "numerical_error";
  message: string;
  /** Set where points that the search leaves out, as too near a pole or too far out, may beat its bound. */
  voidsBound?: boolean;
}

/** A search, as plain data. Its values are those of a minimization, and may be infinite. */
export interface Search {
  options: Options;
  /** "fresh" until the method has opened its first nodes; "explaining" while the outcome is looked into. */
  phase: "fresh" | "exploring" | "explaining" | "finished";
  /** What the method worked out once for all nodes. */
  survey: unknown;
  /** The node being worked on, and a heap of those that wait. */
  current: Node | null;
  open: Node[];
  incumbent: { value: number; variables: number[] } | null;
  /** A plan to set out from, until it has been used: a value or null for each variable. It need not be feasible. */
  start?: (number | null)[];
  /** The least bound of all that has been pruned or cut off. */
  floor: number;
  /** The bound of a search that this one began again from. It is only reported: it never prunes, nor closes the gap. */
  earlierBound?: number;
  /** Set once HiGHS's MILP solver has had a turn. */
  milp?: MilpState;
  /** What the user could add to the model, should the search stop at a limit. */
  advice?: string;
  /** By a subsolver's name, the search's own work at which its next turn is due. */
  due: Record<string, number>;
  /** Set on a part of a search that leaves the subsolvers which work on the whole of it to another part. */
  isSpared?: boolean;
  /** The node of least bound that could be neither pruned nor branched on. A better incumbent may yet prune it. */
  stuck: (Obstacle & { bound: number }) | null;
  /** Set where the gap is closed by a point that only comes near to a value which none reaches. */
  unreached?: Obstacle;
  /** The largest size that the objective's terms were seen to reach together. */
  size: number;
  /** The rows and bounds known to conflict, and how far the deletion filter has come. */
  conflict: (Conflict & { cause: "rows" | "whole" | "poles" | "unclear"; irreducible: boolean }) | null;
  stoppedBy: StopReason | null;
  tally: Tally;
  /** By the clock; 0 where it stands still. */
  seconds: number;
  progress: ProgressPoint[];
}

export function startSearch(options: Options): Search {
  return {
    options,
    phase: "fresh",
    survey: null,
    current: null,
    open: [],
    incumbent: null,
    floor: Infinity,
    stuck: null,
    size: 0,
    conflict: null,
    stoppedBy: null,
    due: {},
    tally: newTally(),
    seconds: 0,
    progress: [],
  };
}

/** The gap at which the search may end. */
export function allowedGap({ options, incumbent, size }: Search): number {
  const { absoluteGap = DEFAULT_GAP * Math.min(1, size), relativeGap = DEFAULT_GAP } = options;
  // Past 1, a better incumbent could shrink the gap by more than it gains, and reopen what was pruned.
  return Math.max(absoluteGap, Math.min(1, relativeGap) * Math.abs(incumbent?.value ?? 0));
}

/** A gap that was reduced for a small objective is widened again, up to the default, where no more can be proved. */
export function widenGap(search: Search, bound: number): void {
  const size = (2 * ((search.incumbent?.value ?? Infinity) - bound)) / DEFAULT_GAP;
  if (size <= 2 * GAP_SPENT) search.size = Math.max(search.size, Math.min(1, size));
}

/** Only points with a smaller value than this are still worth finding. */
export function cutoffOf(search: Search): number {
  return search.incumbent ? search.incumbent.value - GAP_SPENT * allowedGap(search) : Infinity;
}

/** A node above a stuck one is pruned too: nothing in it could close the gap that the stuck one leaves. */
export function isPruned(search: Search, node: Pick<Node, "bound">): boolean {
  const beyondRescue = search.stuck ? search.stuck.bound + allowedGap(search) : Infinity;
  const cutoff = cutoffOf(search);
  return node.bound >= Math.min(cutoff, beyondRescue) || milpBoundOf(search.milp, search.incumbent?.value) >= cutoff;
}

/** No feasible point has a smaller value. */
export function boundOf(search: Search): number {
  return Math.max(provedBoundOf(search), milpBoundOf(search.milp, search.incumbent?.value));
}

/** The same, by duals alone. */
export function provedBoundOf(search: Search): number {
  if (search.phase === "fresh") return -Infinity;
  const { floor, stuck, current, incumbent, open } = search;
  let bound = Math.min(floor, stuck?.bound ?? Infinity, current?.bound ?? Infinity, incumbent?.value ?? Infinity);
  for (const node of open) if (node.bound < bound) bound = node.bound;
  return bound;
}

export function isGapClosed(search: Search): boolean {
  return search.incumbent !== null && search.incumbent.value - boundOf(search) <= allowedGap(search);
}
