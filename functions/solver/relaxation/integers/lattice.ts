import { ROUNDING } from "../../../expression/rounding.ts";
import { INTEGRALITY } from "../../base/tolerances.ts";
import { forEachEntry, type Vector } from "../../base/vector.ts";
import type { Row } from "../../lp/types.ts";
import type { Definition, TermHandler } from "../handler.ts";

/** A step finer than this beside the largest coefficient is lost in the LP's tolerance. */
const FINEST_STEP = 1e-6;

/** The share of a step by which a sum of up to a billion steps may be off. */
const STEP_DOUBT = 1e-3;

/** For each column, a number of which it only takes integer multiples; 0 where there is none. */
export function stepsOf(
  width: number,
  integers: readonly number[],
  derived: readonly (Definition | TermHandler)[],
): Float64Array {
  const steps = new Float64Array(width);
  if (!integers.length) return steps;
  for (const column of integers) steps[column] = 1;
  for (const part of derived)
    if ("terms" in part) steps[part.column] = stepOf(part.terms, part.constant, steps, part.column);
    else steps[part.result] = part.operator.step?.(steps, part.args) ?? 0;
  return steps;
}

/** Moves a row's limits in to the nearest values that its terms can take. */
export function roundRow(row: Row, steps: Float64Array): void {
  const step = stepOf(row.terms, 0, steps);
  if (step === 0) return;
  const roundUp = (limit: number): number => {
    const count = limit / step;
    const isMultiple = Math.abs(count - Math.round(count)) <= INTEGRALITY * (1 + Math.abs(count));
    return isMultiple || !Number.isFinite(count) ? limit : step * Math.ceil(count);
  };
  const [lower, upper] = [roundUp(row.lower), -roundUp(-row.upper)];
  // Limits that meet at one multiple must not cross by the rounding in that multiple.
  const meet = row.lower <= row.upper && lower > upper && lower - upper < step / 2;
  row.lower = meet ? upper : lower;
  row.upper = meet ? lower : upper;
}

/** A limit on something with this step, moved down to a little above the last value that it can take. */
export function lastStepBelow(limit: number, step: number): number {
  const count = limit / step;
  if (!(Math.abs(count) < 1 / INTEGRALITY)) return limit;
  return Math.min(limit, step * (Math.floor(count + STEP_DOUBT) + STEP_DOUBT));
}

/** The step of `terms + constant`, without the column `skipped`. */
export function stepOf(terms: Vector, constant: number, steps: Float64Array, skipped?: number): number {
  const sizes = constant === 0 ? [] : [Math.abs(constant)];
  forEachEntry(terms, (column, value) => column === skipped || sizes.push(Math.abs(value) * steps[column]));
  return sizes.length && !sizes.includes(0) ? commonDivisor(sizes) : 0;
}

/** The largest number of which all are integer multiples, up to the rounding of a decimal such as 0.1. */
function commonDivisor(sizes: number[]): number {
  const largest = sizes.reduce((a, b) => Math.max(a, b));
  let parts = 1;
  for (const size of sizes) {
    parts *= denominatorOf((size * parts) / largest);
    if (parts > 1 / FINEST_STEP) return 0;
  }
  return largest / parts;
}

/** The least integer q > 0 that makes q · value an integer, by its continued fraction. */
function denominatorOf(value: number): number {
  let [previous, current] = [0, 1];
  for (let rest = value % 1; current <= 1 / FINEST_STEP; rest = (1 / rest) % 1) {
    const multiple = current * value;
    if (Math.abs(multiple - Math.round(multiple)) <= ROUNDING * multiple) return current;
    [previous, current] = [current, previous + current * Math.floor(1 / rest)];
  }
  return Infinity;
}
