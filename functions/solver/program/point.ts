import { CANCELLATION, ROUNDING, ROW_PROMISE } from "../tolerances.ts";
import { dot, largestTerm, supportOf } from "../vector.ts";
import { definitionOf, type Fraction, type Program } from "./program.ts";

/** Puts the variables within their bounds, makes the whole ones whole, and works out every other column from them. */
export function complete(program: Program, values: ArrayLike<number>): Float64Array {
  const { declared, scale } = program;
  const point = new Float64Array(scale.length);
  for (let j = 0; j < program.variableCount; j++) {
    const value = Math.abs(values[j]) > 10 * ROUNDING * scale[j] ? values[j] : 0;
    point[j] = Math.min(declared.upper[j], Math.max(declared.lower[j], value));
  }
  for (const j of program.whole) point[j] = Math.round(point[j]) + 0;
  return derive(program, point);
}

/** Fills in the columns past the variables, which must be zero. */
export function derive(program: Program, point: Float64Array): Float64Array {
  const support = supportOf(point);
  for (const { column, terms, constant } of program.definitions) {
    point[column] = dot(terms, point, support) + constant;
    const absolute = program.absolutes.get(column);
    if (!absolute) continue;
    point[absolute.outer] = Math.abs(point[column]);
    support.push(absolute.outer);
  }
  for (const { numerator, denominator, quotient } of program.ratios)
    point[quotient] = point[numerator] / point[denominator];
  return point;
}

/** The ratios' part of the objective, from each one's value. */
export function combined(combine: Program["combine"], values: ArrayLike<number>): number {
  let total = combine === "sum" ? 0 : values[0];
  for (let i = 0; i < values.length; i++)
    total = combine === "sum" ? total + values[i] : (combine === "max" ? Math.max : Math.min)(total, values[i]);
  return total;
}

/** The program's objective at a completed point. */
export function valueAt(program: Program, point: Float64Array): number {
  const quotients = program.ratios.map(({ quotient }) => point[quotient]);
  return program.constant + dot(program.linear, point) + combined(program.combine, quotients);
}

/** Whether the denominator is zero at a completed point, up to the cancellation in it. */
export function isPole(program: Program, { denominator, step, zero }: Fraction, point: Float64Array): boolean {
  const size = Math.abs(point[denominator]);
  if (step) return size < step / 2;
  if (program.lower[denominator] > 0 || program.upper[denominator] < 0) return false;
  const { terms } = definitionOf(program, denominator);
  return size <= Math.max(zero, CANCELLATION * largestTerm(terms, point));
}

/** Whether a completed point meets every row, to `allowance` times the row's terms, and makes no denominator zero. */
export function isFeasible(program: Program, point: Float64Array, allowance: number): boolean {
  const within = (miss: number, size: number, unit: number): boolean =>
    miss <= Math.min(allowance * Math.max(size, unit), ROW_PROMISE * Math.max(1, size));
  const support = supportOf(point);
  for (const { terms, lower, upper, inexactSize } of program.rows) {
    const activity = dot(terms, point, support);
    const miss = Math.max(lower - activity, activity - upper);
    if (miss <= 0) continue;
    // A small limit must be met for what it is, however large the row's terms can be, unless it is a rounded zero.
    const limit = Math.abs(activity < lower ? lower : upper);
    const unit = limit > CANCELLATION * inexactSize ? Math.min(inexactSize, limit) : inexactSize;
    if (!within(miss, largestTerm(terms, point), unit)) return false;
  }
  for (const { numerator, denominator, lower, upper } of program.ratioRows) {
    const value = point[numerator] / point[denominator];
    const unit = program.scale[numerator] / program.scale[denominator];
    if (!within(Math.max(lower - value, value - upper), Math.abs(value), unit)) return false;
  }
  return ![...program.ratios, ...program.ratioRows].some((fraction) => isPole(program, fraction, point));
}

/** A size for the objective's terms until points have shown more, so that an optimum of zero still has a gap to meet. */
export function leastSizeOf({ linear, ratios, extreme, scale }: Program): number {
  const natural = Math.max(largestTerm(linear, scale), ratios.length ? scale[extreme] : 0);
  return 0.01 * Math.min(1, natural || 1);
}
