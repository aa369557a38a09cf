import type { Lp } from "../../lp/lp.ts";
import type { Row } from "../../lp/types.ts";
import type { Vector } from "../../vector.ts";
import type { Cell } from "./cell.ts";

/** `terms · x ≥ lower`. */
export type Inequality = [terms: Vector, lower: number];

/** The inequalities that hold while one axis keeps to an interval: as many for any interval. */
export type Estimate = (axis: number, low: number, high: number) => Inequality[];

/** The rows of a relaxation that follow a cell. Only those of an axis whose interval has changed are rewritten. */
export class Estimators {
  readonly #estimate: Estimate;
  readonly #axes: { low: number; high: number; rows: Row[] }[];

  constructor(lp: Lp, root: Cell, estimate: Estimate, kind?: "lazy") {
    this.#estimate = estimate;
    this.#axes = root.lower.map((low, axis) => {
      const high = root.upper[axis];
      const rows = estimate(axis, low, high).map(([terms, lower]) =>
        lp.addRow({ terms, lower, upper: Infinity, kind }),
      );
      return { low, high, rows };
    });
  }

  follow({ lower, upper }: Cell): void {
    this.#axes.forEach((held, axis) => {
      if (held.low === lower[axis] && held.high === upper[axis]) return;
      [held.low, held.high] = [lower[axis], upper[axis]];
      this.#estimate(axis, held.low, held.high).forEach(([terms, least], position) => {
        held.rows[position].terms = terms;
        held.rows[position].lower = least;
      });
    });
  }
}
