import type { Box } from "../../expression/interval.ts";
import type { Tally } from "../base/tally.ts";
import type { Vector } from "../base/vector.ts";
import type { Engine } from "./engine.ts";

/** `lower ≤ terms · x ≤ upper`. Assign to `terms`, `lower` or `upper` between solves to change it in place. */
export interface Row {
  terms: Vector;
  lower: number;
  upper: number;
  /** The size to which the row's tolerance is relative. By default, its largest term at the columns' scales. */
  unit?: number;
  /** The part of `terms` by which to measure it instead, as long as the others are not far larger. */
  measure?: Vector;
  /** A "lazy" row is kept from HiGHS while it holds anyway. A "cut" is deleted once it has long been slack. */
  kind?: "lazy" | "cut";
  /** Set on a cut when it is deleted. */
  deleted?: boolean;
}

/** A polyhedron, in the caller's own units. */
export interface Polyhedron extends Box {
  readonly rows: readonly Row[];
  /** Each column's natural size, a power of two. HiGHS sees the column divided by it. */
  readonly scale: Float64Array;
  /** The columns before this one rest at zero, unknown to HiGHS, until they price in. */
  readonly lazyColumns: number;
}

/** What the LPs of one run share. */
export interface Host {
  readonly engine: Engine;
  readonly tally: Tally;
  /** The work after which a long LP must yield. */
  patience(): number;
  /** Native models not yet disposed of. The driver disposes of those that a stopped search leaves behind. */
  readonly models: Set<{ dispose(): void }>;
}

/** What the limits leave for a run that cannot yield. */
export interface Room {
  readonly work: number;
  readonly bytes: number;
  /** Whether the time is up, or the search was cancelled. */
  isOver(): boolean;
}

/** The identity `cost · x = reducedCosts · x + Σ multiplier · (row · x)`, and the least value that it allows. */
export interface DualProof {
  readonly bound: number;
  readonly reducedCosts: Float64Array;
  readonly rows: readonly Row[];
  readonly multipliers: readonly number[];
}

/** `bound` is always proved: no point of the polyhedron costs less. "unbounded" is only HiGHS's opinion. */
export type Answer =
  | { status: "solved"; bound: number; value: number; point: Float64Array; duals: DualProof }
  | { status: "infeasible"; bound: number; duals?: DualProof }
  | { status: "unbounded" | "failed"; bound: number };

/** HiGHS's statuses of a row or a column in a basis. */
export const BASIS = { lower: 0, basic: 1, upper: 2 } as const;
