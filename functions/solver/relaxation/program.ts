import { columnForm, type Form } from "../../expression/form.ts";
import type { Indicator } from "../../expression/graph.ts";
import type { Box } from "../../expression/interval.ts";
import type { ProblemGraph } from "../../model/graph/index.ts";
import type { Problem, VariableIndex } from "../../model/problem.ts";
import type { Vector } from "../base/vector.ts";
import type { Row } from "../lp/types.ts";
import type { Listed } from "./constraints/listed.ts";
import type { ColumnFacts, ConstraintHandler, Definition, Pole, TermHandler } from "./handler.ts";
import type { IntegerPart } from "./integers/exact-rows.ts";
import type { Extreme } from "./terms/extreme.ts";
import type { RatioHandler } from "./terms/ratio/ratio.ts";

export interface LinearRow extends Row {
  /** Its position among the problem's constraints. */
  readonly source: number;
  /** The row as it was typed, if it has integer variables. `terms` and the limits may be tighter for the LP. */
  readonly integerPart?: IntegerPart;
}

export interface ProgramPole extends Pole {
  readonly indicator?: Indicator;
  /** An LP cannot tell a value of this size from zero. */
  readonly zero: number;
}

/** The objective as `linear · x` plus the sum, the largest or the smallest of ratios that nothing else uses. */
export interface FractionalObjective {
  readonly linear: Vector;
  readonly ratios: readonly RatioHandler[];
  readonly combine: "sum" | "max" | "min";
  /** The term that takes their largest or smallest. */
  readonly extreme?: Extreme;
}

/**
 * A problem as an LP plus terms: minimize `constant + objective · x` over numbered columns. The variables come first,
 * and each later column is a definition, or belongs to a term. The box holds every bound that is known without an LP.
 */
export interface Program extends Box, ColumnFacts {
  readonly problem: Problem;
  readonly graph: ProblemGraph;
  readonly index: VariableIndex;
  /** The problem's objective is `sense` times the program's. */
  readonly sense: 1 | -1;
  readonly variableCount: number;
  /** The variables' own bounds, without those that the rows imply. */
  readonly declared: Box;
  readonly integers: readonly number[];
  readonly listed: readonly Listed[];
  readonly constant: number;
  readonly objective: Vector;
  readonly rows: readonly LinearRow[];
  readonly definitions: readonly Definition[];
  readonly definitionOf: ReadonlyMap<number, Definition>;
  readonly terms: readonly TermHandler[];
  /** The definitions and the terms, in an order in which they can be evaluated. */
  readonly derived: readonly (Definition | TermHandler)[];
  /** What a pass over all rows or all definitions costs, in entries of dense vectors. */
  readonly entries: { readonly rows: number; readonly definitions: number };
  readonly fractional: FractionalObjective;
  /** Every curved term but the ratios of `fractional`. Only these can make the region other than polyhedral. */
  readonly innerCurves: readonly TermHandler[];
  readonly handlers: readonly ConstraintHandler[];
  readonly poles: readonly ProgramPole[];
  /** A column in no row, fixed at zero, for a reformulation that needs one more. */
  readonly spare: number;
}

/** The sum that a column stands for, or else the column itself. */
export function formOf({ definitionOf }: Program, column: number): Form {
  return definitionOf.get(column)?.form ?? columnForm(column);
}
