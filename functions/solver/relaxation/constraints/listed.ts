import { type Box, intersect } from "../../../expression/interval.ts";
import { isWhole, type Variable } from "../../../model/problem.ts";
import { LP_TOLERANCE } from "../../base/tolerances.ts";
import type { Branching, ConstraintHandler, LocalDomain } from "../handler.ts";
import { splitBetween } from "../split.ts";

/**
 * A variable that takes only the values of a list. Its range ends on two of them, and branching splits it between two.
 */
export class Listed implements ConstraintHandler {
  readonly isPiecewiseLinear = true;
  readonly column: number;
  readonly args: readonly number[];
  readonly columns: readonly number[];
  readonly #values: readonly number[];

  constructor(column: number, variable: Variable) {
    this.column = column;
    this.args = this.columns = [column];
    const values = variable.values?.filter((value) => Number.isInteger(value) || !isWhole(variable));
    this.#values = [...new Set(values)].sort((a, b) => a - b);
  }

  nearest(value: number): number {
    return this.#values.reduce((a, b) => (Math.abs(b - value) < Math.abs(a - value) ? b : a), this.#values[0] ?? value);
  }

  /** The value nearest to `wanted` that lies on this side of `from`; or `from`, if there is none. */
  beyond(from: number, way: number, wanted: number): number {
    const next = way > 0 ? this.#values.find((value) => value > from) : this.#values.findLast((value) => value < from);
    return way * Math.max(way * (next ?? from), way * this.nearest(wanted));
  }

  propagate(box: Box): void {
    const open = this.#within(box);
    intersect(box, this.column, [open[0] ?? Infinity, open.at(-1) ?? -Infinity]);
  }

  /** Its range says all that a row could. */
  estimate(): void {}

  hold(point: Float64Array, box: Box): void {
    box.lower[this.column] = box.upper[this.column] = point[this.column];
  }

  holds(point: Float64Array): boolean {
    return this.#values.includes(point[this.column]);
  }

  branch(local: LocalDomain, point?: Float64Array): Branching | undefined {
    const value = point?.[this.column];
    const isListed =
      value !== undefined && Math.abs(this.nearest(value) - value) <= LP_TOLERANCE * local.scale[this.column];
    return isListed ? undefined : this.halve(local, value);
  }

  /** Splits the values that are left, at a given one or in the middle. */
  halve(box: Box, at?: number): Branching | undefined {
    const open = this.#within(box);
    if (open.length < 2) return undefined;
    const value = at ?? open[(open.length - 1) >> 1];
    const next = Math.max(
      1,
      open.findIndex((each, k) => each > value || k === open.length - 1),
    );
    return splitBetween(this.column, open[next - 1], open[next]);
  }

  #within({ lower, upper }: Box): number[] {
    return this.#values.filter((value) => value >= lower[this.column] && value <= upper[this.column]);
  }
}
