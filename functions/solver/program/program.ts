import type { Problem, VariableIndex } from "../../model/problem.ts";
import type { Row } from "../lp/types.ts";
import type { Box, Vector } from "../vector.ts";

/** A column that stands for an affine function of earlier ones: `terms · x + constant = 0`, with −1 on `column`. */
export interface Definition {
  readonly column: number;
  readonly terms: Vector;
  readonly constant: number;
}

/** The columns `t` and `u = |t|` of an absolute value. */
export interface Absolute {
  readonly inner: number;
  readonly outer: number;
  /** Whether a row could be met by letting `u` exceed `|t|`. */
  readonly loosensRow: boolean;
}

/** The columns of a numerator, weight and sense included, and of its denominator. */
export interface Fraction {
  readonly name: string;
  readonly numerator: number;
  readonly denominator: number;
  /** The denominator only takes multiples of this; 0 if it is continuous. */
  readonly step: number;
  /** A denominator no larger than this is zero, up to rounding. */
  readonly zero: number;
}

export interface ObjectiveRatio extends Fraction {
  /** The column `s = N/D`. */
  readonly quotient: number;
}

/** `lower ≤ N/D ≤ upper`. */
export interface RatioRow extends Fraction {
  readonly lower: number;
  readonly upper: number;
}

export interface LinearRow extends Row {
  /** Its position among the problem's constraints. */
  readonly source: number;
  readonly unit: number;
  /** Its largest term at the scales of the columns that can be inexact. A whole value never is. */
  readonly inexactSize: number;
}

/**
 * A problem as a minimization over numbered columns: first its variables, then one for each absolute value,
 * numerator, denominator and ratio. The box holds every bound that is known without an LP.
 */
export interface Program extends Box {
  readonly problem: Problem;
  readonly index: VariableIndex;
  /** The problem's objective is `sense` times the program's. */
  readonly sense: 1 | -1;
  readonly variableCount: number;
  /** The variables' own bounds, without those that the rows imply. */
  readonly declared: Box;
  readonly scale: Float64Array;
  readonly whole: readonly number[];
  readonly rows: readonly LinearRow[];
  readonly ratioRows: readonly RatioRow[];
  /** In an order in which they can be evaluated. */
  readonly definitions: readonly Definition[];
  /** By the column of `t`. */
  readonly absolutes: ReadonlyMap<number, Absolute>;
  /** The objective is `constant + linear · x`, plus the sum, the largest or the smallest of the ratios. */
  readonly constant: number;
  readonly linear: Vector;
  readonly ratios: readonly ObjectiveRatio[];
  readonly combine: "sum" | "max" | "min";
  /** The column for the largest or smallest ratio; fixed at zero in a sum. */
  readonly extreme: number;
}

export function definitionOf({ definitions }: Program, defined: number): Definition {
  return definitions.find(({ column }) => column === defined) as Definition;
}
