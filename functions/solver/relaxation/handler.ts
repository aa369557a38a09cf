// What the search knows of anything that is not linear. A term is `result = f(arguments)`, and a constraint handler
// stands for a condition that no linear row states. Both propagate ranges, supply rows, and say how to branch.

import type { Call, Indicator, SumNode } from "../../expression/graph.ts";
import type { Box, Side } from "../../expression/interval.ts";
import type { Tally } from "../base/tally.ts";
import type { Vector } from "../base/vector.ts";
import type { Row } from "../lp/types.ts";

/** `a·first + b·second ≥ least`, on a term's first two arguments. */
export type HalfPlane = [a: number, b: number, least: number];

/** A sum as a row of the LP: `terms · x + constant = 0`, with −1 on `column`. */
export interface Definition extends SumNode {
  terms: Vector;
  readonly constant: number;
}

/** What a handler may ask for while a program is compiled. */
export interface ColumnSource {
  readonly definitionOf: ReadonlyMap<number, Definition>;
  newColumn(): number;
}

/** What holds of the columns in every node. */
export interface ColumnFacts {
  /** Each column's natural size. */
  readonly scale: Float64Array;
  /** A number of which each column only takes integer multiples; 0 where there is none. */
  readonly steps: Float64Array;
  /** For each column, the bits of `lockBit`: on which sides the objective and the rows lock it. See `locks.ts`. */
  readonly locks: Uint8Array;
}

/** A node's bounds, with the half-planes and the polygon of one handler. */
export interface LocalDomain extends Box, ColumnFacts {
  readonly tally: Tally;
  planes: HalfPlane[];
  /** The corners that the first two arguments keep within, for a term that works them out in `propagate`. */
  polygon?: number[];
}

/** What a child adds to its parent: bounds on a column, or a half-plane on the term with that result. */
export type BranchChange = { column: number; lower: number; upper: number } | { result: number; plane: HalfPlane };

/** Children that cover a node. */
export type Branching = BranchChange[];

/** A cut is only its slopes. Its limit is worked out anew for each node, so it holds in all of them. */
export interface Cut {
  readonly terms: Vector;
  /** The least of `terms` on the term's graph within the local domain, less its rounding. */
  least(local: LocalDomain): number;
}

/** Receives a row that holds within one local domain. The rows of one `slot` take each other's place in the LP. */
export type RowSink = (slot: number, row: Row) => void;

export type CutSink = (cut: Cut) => void;

/** A column at whose zero a handler's function is undefined. */
export interface Pole {
  readonly column: number;
  /** For messages: the column's role, such as "denominator", and the name of the term or row. */
  readonly role: string;
  readonly name: string;
}

export interface Handler {
  /** Every column that it ties together. */
  readonly columns: readonly number[];
  readonly args: readonly number[];
  /** Whether its rows are exact after finitely many branchings. */
  readonly isPiecewiseLinear: boolean;
  /** It restricts nothing unless this is switched on. */
  indicator?: Indicator;
  readonly pole?: Pole;
  /** Tightens its columns' bounds, forward and back. Bounds that cross mean that the node is infeasible. */
  propagate(local: LocalDomain): void;
  /** Gives the linear under- and overestimators that hold within the local domain. */
  estimate(local: LocalDomain, add: RowSink): void;
  /** Restricts a box to the linear piece on which a point lies. */
  hold?(point: Float64Array, box: Box): void;
}

/** The handler of `result = f(args)`. On the side of its `curvature`, rows and cuts alone make it exact. */
export interface TermHandler extends Call, Omit<Handler, keyof Call> {
  /** Fills in its auxiliary columns, once `point[result]` is its value. */
  derive?(point: Float64Array): void;
  /** Sets its result's and its auxiliary columns' natural sizes from its arguments'. */
  measure(scale: Float64Array, box: Box): void;
  /** Whether its rows are exact at integer values, given which columns are binary. */
  isExactWith?(isBinary: (column: number) => boolean): boolean;
  /** Adds cuts that gain more than `threshold` at the point, or a first one if there is no point. Returns the gain. */
  cut?(local: LocalDomain, point: Float64Array | undefined, side: Side, threshold: number, add: CutSink): number;
  /** Children in which its relaxation is tighter on that side: near the point, or anywhere if there is none. */
  branch(local: LocalDomain, point: Float64Array | undefined, side: Side): Branching | undefined;
  /** What tightening its arguments could gain, beyond its violation at the point. */
  slack?(local: LocalDomain, point: Float64Array, side: Side): number;
  /**
   * The objective of its OBBT LP number `turn`, as a form over its arguments; none if that LP is not worth solving.
   * `touch` is that LP's last solution. By default, each bound of each argument gets one LP.
   */
  aim?(local: LocalDomain, point: Float64Array, side: Side, turn: number, touch?: number[]): Aim | undefined;
  /** Half-planes around the point that follow from the variables' bounds, without an LP. */
  clip?(local: LocalDomain, point: Float64Array, side: Side): HalfPlane[];
  /** Rows that hold in every node. */
  fixedRows?(setting: RowSetting): Row[];
}

export interface ConstraintHandler extends Handler {
  /** The position of the row that it stands for, among the problem's. */
  readonly source?: number;
  /** Whether a completed point meets it. `within` says how large a violation may be. */
  holds(point: Float64Array, within: Tolerance): boolean;
  /** Children that cut the point off, if it violates the constraint. Without a point, any branching that is left. */
  branch(local: LocalDomain, point?: Float64Array): Branching | undefined;
}

export interface Tolerance {
  /** Whether a row whose terms have this `size` at the point, and this `unit` in general, may be missed by so much. */
  allows(miss: number, size: number, unit: number): boolean;
  meets(row: Row): boolean;
}

/** A form over a term's first two arguments, and the range that it now has. */
export interface Aim {
  readonly slopes: number[];
  readonly width: number;
}

export interface RowSetting {
  readonly variableCount: number;
  readonly declared: Box;
  readonly scale: Float64Array;
  /** The first equation of the variables alone. */
  readonly equation?: Row;
}

/** A local domain that shares the box's arrays, and has no half-planes yet. */
export function localDomainOf(facts: ColumnFacts, box: Box & { scale?: Float64Array }, tally: Tally): LocalDomain {
  const { lower, upper, scale = facts.scale } = box;
  return { lower, upper, scale, steps: facts.steps, locks: facts.locks, tally, planes: [], polygon: undefined };
}

export function isSwitchedOn(indicator: Indicator | undefined, { lower, upper }: Box): boolean {
  return !indicator || (lower[indicator.column] === indicator.value && upper[indicator.column] === indicator.value);
}

const LOCKS = { byObjective: 1, byRow: 4 };

/** The bit of `locks` for one side and one cause. */
export function lockBit(side: Side, cause: keyof typeof LOCKS): number {
  return LOCKS[cause] << (side > 0 ? 0 : 1);
}

/** Whether a relaxation could gain by letting the column stray to that side of its true value. */
export function isLocked({ locks }: ColumnFacts, column: number, side: number, cause?: keyof typeof LOCKS): boolean {
  const way = side > 0 ? 1 : -1;
  const bits = cause ? lockBit(way, cause) : lockBit(way, "byObjective") | lockBit(way, "byRow");
  return (locks[column] & bits) !== 0;
}
