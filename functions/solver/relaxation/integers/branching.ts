import { type Box, clamp, isBounded } from "../../../expression/interval.ts";
import { INTEGRALITY } from "../../base/tolerances.ts";
import type { Branching } from "../handler.ts";
import type { Program } from "../program.ts";
import { splitBetween } from "../split.ts";

/** The integer variables that are fractional at the point. */
export function fractionalAt(
  { integers }: Program,
  { lower, upper }: Box,
  point: Float64Array,
  tolerance = INTEGRALITY,
): number[] {
  return integers.filter((j) => Math.abs(point[j] - Math.round(point[j])) > tolerance && lower[j] < upper[j]);
}

/** Splits an integer variable that is not yet fixed so that neither child holds both neighbours of its value. */
export function splitInteger({ lower, upper }: Box, column: number, value: number): Branching {
  const below = clamp(Math.floor(value), lower[column], upper[column] - 1);
  return splitBetween(column, below, below + 1);
}

/** Splits an integer variable into its value at a point, and what lies on either side of that. */
export function splitAround({ lower, upper }: Box, column: number, value: number): Branching {
  const at = clamp(Math.round(value), lower[column], upper[column]);
  const parts = [
    { column, lower: at, upper: at },
    { column, lower: -Infinity, upper: at - 1 },
    { column, lower: at + 1, upper: Infinity },
  ];
  return parts.filter((part) => part.lower <= upper[column] && part.upper >= lower[column]);
}

/** Splits a variable that has several values left, and finitely many: around its value at a point, or in the middle. */
export function splitChoice(
  { integers, listed }: Pick<Program, "integers" | "listed">,
  box: Box,
  point?: Float64Array,
): Branching | undefined {
  const isOpen = (j: number): boolean => box.lower[j] < box.upper[j] && isBounded(box, j);
  const j = integers.find(isOpen);
  if (j === undefined) return listed.find(({ column }) => isOpen(column))?.halve(box);
  return point ? splitAround(box, j, point[j]) : splitInteger(box, j, (box.lower[j] + box.upper[j]) / 2);
}

/** Whether the box holds finitely many points. */
export function isFiniteSet({ variableCount, steps, listed }: Program, box: Box): boolean {
  const isListed = new Set(listed.map(({ column }) => column));
  for (let j = 0; j < variableCount; j++)
    if (box.lower[j] < box.upper[j] && !(isBounded(box, j) && (steps[j] || isListed.has(j)))) return false;
  return true;
}
