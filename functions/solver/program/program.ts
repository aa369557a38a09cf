import type { Problem, VariableIndex } from "../../model/problem.ts";
import type { Row } from "../lp/types.ts";
import type { Extreme } from "../terms/extreme.ts";
import type { Definition } from "../terms/form.ts";
import type { Ratio } from "../terms/ratio/ratio.ts";
import type { Listed } from "../terms/rules/listed.ts";
import type { Guard, Pole, Rule, Sizes, Term } from "../terms/term.ts";
import type { Box, Vector } from "../vector.ts";
import type { WholePart } from "../whole/exact-rows.ts";

export interface LinearRow extends Row {
  /** Its position among the problem's constraints. */
  readonly source: number;
  /** The row as it was typed, if it has whole variables. `terms` and the limits may be tighter for the LP. */
  readonly wholePart?: WholePart;
}

export interface ProgramPole extends Pole {
  readonly guard?: Guard;
  /** An LP cannot tell a value of this size from zero. */
  readonly zero: number;
}

/**
 * A problem as an LP plus terms: minimize `constant + objective · x` over numbered columns. The variables come first,
 * and each later column is a definition, or belongs to a term. The box holds every bound that is known without an LP.
 */
export interface Program extends Box, Sizes {
  readonly problem: Problem;
  readonly index: VariableIndex;
  /** The problem's objective is `sense` times the program's. */
  readonly sense: 1 | -1;
  readonly variableCount: number;
  /** The variables' own bounds, without those that the rows imply. */
  readonly declared: Box;
  readonly whole: readonly number[];
  readonly listed: readonly Listed[];
  readonly constant: number;
  readonly objective: Vector;
  readonly rows: readonly LinearRow[];
  readonly definitions: readonly Definition[];
  readonly definitionOf: ReadonlyMap<number, Definition>;
  readonly terms: readonly Term[];
  /** The definitions and the terms, in an order in which they can be evaluated. */
  readonly derived: readonly (Definition | Term)[];
  readonly rules: readonly Rule[];
  readonly poles: readonly ProgramPole[];
  /** Set where the objective's own ratios are all that is curved. */
  readonly ratioSum?: RatioSum;
  /** A column in no row, fixed at zero, for a reformulation that needs one more. */
  readonly spare: number;
}

/** The objective as `linear · x` plus the sum, the largest or the smallest of ratios, whose weights are in their numerators. */
export interface RatioSum {
  readonly linear: Vector;
  readonly ratios: readonly Ratio[];
  readonly combine: "sum" | "max" | "min";
  /** The term that takes their largest or smallest. */
  readonly extreme?: Extreme;
}
