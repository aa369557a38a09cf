import { powerOfTwo } from "../../../expression/rounding.ts";
import { largestTerm, type Vector } from "../../base/vector.ts";
import type { Lp } from "../../lp/lp.ts";
import type { Row } from "../../lp/types.ts";
import type { Cell } from "./cell.ts";

/** `terms · x ≥ lower`. */
export type Inequality = [terms: Vector, lower: number];

/** The inequalities that hold while one axis keeps to an interval: as many for any interval. */
export type AxisRows = (axis: number, low: number, high: number) => Inequality[];

/** The rows of a relaxation that follow a cell. Only those of an axis whose interval has changed are rewritten. */
export class Estimators {
  readonly #scale: Float64Array;
  readonly #estimate: AxisRows;
  readonly #axes: { low: number; high: number; rows: Row[] }[];

  constructor(lp: Lp, root: Cell, estimate: AxisRows, kind?: "lazy") {
    this.#scale = lp.scale;
    this.#estimate = estimate;
    this.#axes = root.lower.map((low, axis) => {
      const high = root.upper[axis];
      return { low, high, rows: this.#rowsOf(axis, low, high).map((row) => lp.addRow({ ...row, unit: 1, kind })) };
    });
  }

  follow({ lower, upper }: Cell): void {
    this.#axes.forEach((held, axis) => {
      if (held.low === lower[axis] && held.high === upper[axis]) return;
      [held.low, held.high] = [lower[axis], upper[axis]];
      for (const [position, row] of this.#rowsOf(axis, held.low, held.high).entries())
        Object.assign(held.rows[position], row);
    });
  }

  /** A row's coefficients may shrink by orders of magnitude with its interval, so each is scaled to order 1 afresh. */
  #rowsOf(axis: number, low: number, high: number): Row[] {
    return this.#estimate(axis, low, high).map(([terms, lower]) => {
      const size = powerOfTwo(largestTerm(terms, this.#scale));
      const value = Array.from(terms.value, (entry) => entry / size);
      return { terms: { index: terms.index, value }, lower: lower / size, upper: Infinity };
    });
  }
}
