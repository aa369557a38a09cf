import { numberOf } from "../expression/estimate.ts";
import { totalOf } from "./evaluation/terms.ts";
import type { Constraint, Objective, Point } from "./problem.ts";

/** The value of an objective, a row's terms or any other expression. NaN where anything in it is undefined. */
export function expressionValue(expression: Objective, point: Point): number {
  return numberOf(totalOf(expression, point).estimate);
}

/** False for a row whose `when` does not hold. */
export function isSwitchedOn({ when }: Constraint, { index, values }: Point): boolean {
  return !when || values[index.get(when.variable) as number] === when.value;
}
