// Ranges of columns, with ends that may be infinite. Every result is widened by its rounding.
import { HUGE, ROUNDING, TINY } from "./rounding.ts";

/** A lower and an upper bound for every column. */
export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** A sign. For a function, 1 stands for its underestimators and −1 for its overestimators. */
export type Side = 1 | -1;

export const SIDES: readonly Side[] = [1, -1];

export type Interval = [least: number, most: number];

export const rangeOf = ({ lower, upper }: Box, column: number): Interval => [lower[column], upper[column]];

export const isBounded = ({ lower, upper }: Box, column: number): boolean => upper[column] - lower[column] < Infinity;

export const reachesZero = ({ lower, upper }: Box, column: number): boolean => lower[column] <= 0 && upper[column] >= 0;

/** 1 or −1 if the column keeps to that side of zero, which it may touch; otherwise 0. */
export function signOf({ lower, upper }: Box, column: number): 1 | -1 | 0 {
  return lower[column] >= 0 ? 1 : upper[column] <= 0 ? -1 : 0;
}

/** The range of the absolute value. */
export const sizesOf = ([least, most]: Interval): Interval => [Math.max(0, least, -most), Math.max(-least, most)];

export function clamp(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value));
}

/** For a result that is truly neither zero nor infinite: one that has overflowed becomes `HUGE`, and an underflow `TINY`. */
export function saturated(value: number): number {
  const size = Math.abs(value);
  return size > HUGE ? Math.sign(value) * HUGE : size < TINY ? Math.sign(1 / value) * TINY : value;
}

function lowerEnd(least: number, share: number): number {
  if (Math.abs(least) <= TINY) return least < 0 ? -TINY : 0;
  const end = Math.min(least, HUGE);
  return end <= -HUGE ? -Infinity : end - share * Math.abs(end);
}

/** An end that is `HUGE` or `TINY` stands for any size past that, so it moves outward to infinity or to zero. */
export function widened([least, most]: Interval, share = ROUNDING): Interval {
  return [lowerEnd(least, share), 0 - lowerEnd(-most, share)];
}

/** An end that is NaN says nothing. */
export function intersect({ lower, upper }: Box, column: number, [least, most]: Interval): void {
  if (least > lower[column]) lower[column] = least + 0;
  if (most < upper[column]) upper[column] = most + 0;
}

/** Tightens a column's range to the hull of its intersections with these ranges. Its bounds cross if it meets none. */
export function intersectAny(box: Box, column: number, ranges: Interval[]): void {
  const hull: Interval = [Infinity, -Infinity];
  for (const [least, most] of ranges) {
    const [low, high] = [Math.max(least, box.lower[column]), Math.min(most, box.upper[column])];
    if (!(low > high)) [hull[0], hull[1]] = [Math.min(hull[0], low), Math.max(hull[1], high)];
  }
  intersect(box, column, hull);
}

/** The least interval that holds them all. It crosses if there are none. */
export function unionOf(ranges: Interval[]): Interval {
  return [Math.min(...ranges.map(([least]) => least)), Math.max(...ranges.map(([, most]) => most))];
}

export const sumOfRanges = ([a, b]: Interval, [c, d]: Interval): Interval => widened([a + c, b + d]);

function hullOf(a: number, b: number, c: number, d: number): Interval {
  return widened([Math.min(a, b, c, d), Math.max(a, b, c, d)]);
}

const times = (a: number, b: number): number => (a === 0 || b === 0 ? 0 : saturated(a * b));
const over = (a: number, b: number): number => (a === 0 || Math.abs(b) === Infinity ? 0 : saturated(a / b));

export function productOfRanges([a, b]: Interval, [c, d]: Interval): Interval {
  return hullOf(times(a, c), times(a, d), times(b, c), times(b, d));
}

/**
 * The quotients by the divisors below zero, and by those above it, which keep at least `gap` from zero.
 * 0/0 is the 0/D next to it, and ∞/∞ lies between the ∞/D and the N/∞ that are in the list as well.
 */
export function quotients([a, b]: Interval, [least, most]: Interval, gap = 0): Interval[] {
  const by = (c: number, d: number): Interval => hullOf(over(a, c), over(a, d), over(b, c), over(b, d));
  return [
    ...(least < 0 ? [by(least, most < 0 ? most : -gap)] : []),
    ...(most > 0 ? [by(least > 0 ? least : gap, most)] : []),
  ];
}

/** Tightens the range of `factor`, given that its product with `other` is `result`. */
export function propagateFactor(box: Box, factor: number, other: number, result: number): void {
  if (reachesZero(box, other) && reachesZero(box, result)) return;
  intersectAny(box, factor, quotients(rangeOf(box, result), rangeOf(box, other)));
}
