// The one judge of feasibility. It reads the problem as it was given, and nothing that was derived from it.

import { difference, estimateOf, mayBeZero, numberOf, ONE_ROUNDING } from "../../expression/estimate.ts";
import { CONSTANT_ROUNDING } from "../../expression/rounding.ts";
import { expressionValue, isSwitchedOn } from "../evaluate.ts";
import { boundsOf, type Constraint, isWhole, type Point, type Problem, type Variable } from "../problem.ts";
import { holdsExactly, precisionOf } from "./fractions.ts";
import { totalOf } from "./terms.ts";

export function isAllowed(variable: Variable, value: number): boolean {
  const [lower, upper] = boundsOf(variable);
  const isInKind = (!isWhole(variable) || Number.isInteger(value)) && (variable.values?.includes(value) ?? true);
  return Number.isFinite(value) && value >= lower && value <= upper && isInKind;
}

/**
 * Whether a row holds to `share` of its largest term or limit, or to the rounding of working it out. A row of discrete
 * variables must hold exactly, or to the rounding of its constants if they have any. With a share of 0, false is a
 * proof that it does not hold.
 */
export function holdsAt(problem: Problem, row: Constraint, point: Point, share: number): boolean {
  if (!isSwitchedOn(row, point)) return true;
  const { estimate, largest } = totalOf(row, point);
  if (Number.isNaN(estimate.value)) return false;
  return [row.lower, row.upper].every((limit, end) => {
    if (limit == null || !Number.isFinite(limit)) return true;
    const excess = difference(estimate, estimateOf(limit, ONE_ROUNDING * Math.abs(limit)));
    const isInside = end ? excess.value < 0 : excess.value > 0;
    if (isInside && !mayBeZero(excess)) return true;
    const isWithin = (most: number): boolean =>
      mayBeZero(excess) || Math.abs(numberOf(excess)) < most * Math.max(largest, Math.abs(limit));
    if (!isWithin(Math.max(share, CONSTANT_ROUNDING))) return false;
    const precision = precisionOf(problem, point.index, row);
    return precision === "exact"
      ? holdsExactly(row, point)
      : isWithin(precision === "rounded" ? CONSTANT_ROUNDING : share);
  });
}

/** The objective at a feasible point, and NaN at any other. It is infinite where no double is as large. */
export function judge(problem: Problem, { index, values }: Point, share: number): number {
  const { variables, objective, constraints = [] } = problem;
  if (!variables.every((variable, j) => isAllowed(variable, values[j]))) return Number.NaN;
  const point = { index, values, support: [...variables.keys()].filter((j) => values[j] !== 0) };
  const isFeasible = constraints.every((row) => holdsAt(problem, row, point, share));
  return isFeasible ? expressionValue(objective, point) : Number.NaN;
}
