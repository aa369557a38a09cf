import type { Box } from "../../expression/interval.ts";
import type { Steps } from "../base/steps.ts";
import type { Host, Room, Row } from "../lp/types.ts";
import type { Mapping } from "../presolve/reformulation.ts";
import type { Program } from "../relaxation/program.ts";
import type { Node, Obstacle, Search } from "./search.ts";

/** What a method works with, during one run of a search. */
export interface Context extends Host {
  readonly program: Program;
  readonly search: Search;
  /** Without it, HiGHS's MILP solver is not used. */
  readonly room?: () => Room;
  /** Set where `program` is the problem in other variables. The search's incumbent is always in the original ones. */
  readonly view?: Mapping & { readonly original: Context };
  readonly witness?: KnownSolution;
}

/** A feasible point that nothing may exclude. See `witness.ts`. Each check throws if it fails. */
export interface KnownSolution {
  /** Whether the point lies in this node, and the way to say so of a node that no branching has made. */
  holds(node: Node): boolean;
  adopt(node: Node): void;
  seenIn(context: Context): Sighting;
  check(miss: number, what: string): void;
  checkBound(context: Context, node: Node, bound: number, by: string): void;
  checkPolyhedron(context: Context, box: Box, rows: readonly Row[], what: string): void;
}

/**
 * A known solution in one program's columns. A violation is measured in multiples of their rounding error, so above 1
 * it is real.
 */
export interface Sighting {
  readonly point: Float64Array;
  /** Its value is no more than this, and the program's own objective misses that by `excess`. */
  readonly ceiling: number;
  readonly excess: number;
  missOfRange(column: number, lower: number, upper: number): number;
  missOfRow(row: Row): number;
}

/** A child of a node. It has the node's bound, which is also its priority by default. */
export interface Child<Region> {
  region: Region;
  priority?: number;
  /** Dive into this child, whatever else is open. */
  isNext?: boolean;
}

/**
 * What a method supplies to the search loop. `Region` must be plain data, and `Relaxed` is what one step hands to the
 * next. A method is made afresh whenever a search is taken up again, so it keeps nothing but caches of its own.
 */
export interface Method<Region, Relaxed> {
  /** Nodes that cover the feasible region: none if it is empty. */
  roots(): Steps<Child<Region>[] | Obstacle>;
  /** Raises the node's bound, and offers the feasible points that it meets. */
  relax(node: Node<Region>): Steps<Relaxed>;
  /** Shrinks the node's region. True if it should be relaxed again before branching. */
  tighten(node: Node<Region>, relaxed: Relaxed): Steps<boolean>;
  /** Children that cover the node, or the reason why branching would not help. */
  branch(node: Node<Region>, relaxed: Relaxed): Steps<Child<Region>[] | Obstacle>;
  /** Looks into an optimum, once no node is left. */
  conclude?(): Steps;
  /** By how much a region misses a known solution. */
  missOf(region: Region, witness: KnownSolution): number;
}

export const UNRESOLVED: Obstacle = {
  status: "numerical_error",
  message:
    "The arithmetic could not close the gap. Bring the coefficients and bounds nearer to 1 by a change of units, " +
    "or allow a larger gap.",
};
