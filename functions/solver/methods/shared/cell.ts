import type { Interval } from "../../../expression/interval.ts";
import { CANCELLATION } from "../../../expression/rounding.ts";
import { type Child, UNRESOLVED } from "../../search/method.ts";
import type { Obstacle } from "../../search/search.ts";

/** A node of a published method: an interval on each axis of the space that the method searches. */
export interface Cell {
  lower: number[];
  upper: number[];
}

export type Cells = Child<Cell>[] | Obstacle;

export function cellOf(ranges: readonly Interval[]): Cell {
  return { lower: ranges.map(([least]) => least), upper: ranges.map(([, most]) => most) };
}

/** The position of the largest positive score, or −1. */
export function largestAt(scores: readonly number[]): number {
  return scores.reduce((best, score, position) => (score > (scores[best] ?? 0) ? position : best), -1);
}

/** The two cells on either side of `at`, the lower first. */
export function split({ lower, upper }: Cell, axis: number, at: number): Child<Cell>[] {
  return [
    { region: { lower: [...lower], upper: upper.with(axis, at) } },
    { region: { lower: lower.with(axis, at), upper: [...upper] } },
  ];
}

/**
 * Cuts the longest edge at `share` of its length. With `units`, only the axes that have one count, each measured in its
 * own. An edge as short as rounding is not cut.
 */
export function bisect(cell: Cell, share = 0.5, units = cell.lower.map(() => 1)): Cells {
  const { lower, upper } = cell;
  const lengths = units.map((unit, axis) => {
    const length = upper[axis] - lower[axis];
    return length > CANCELLATION * Math.abs(lower[axis]) ? length / unit : 0;
  });
  const axis = largestAt(lengths);
  if (axis < 0) return UNRESOLVED;
  const cuts = [share, 0.5].map((each) => lower[axis] + each * (upper[axis] - lower[axis]));
  const at = cuts.find((cut) => lower[axis] < cut && cut < upper[axis]);
  return at === undefined ? UNRESOLVED : split(cell, axis, at);
}
