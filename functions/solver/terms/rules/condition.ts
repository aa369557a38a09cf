import type { Row } from "../../lp/types.ts";
import { LP_TOLERANCE, ROUNDING, WHOLE } from "../../tolerances.ts";
import { dot, entriesOf, largestTerm, leastOver } from "../../vector.ts";
import { splitBetween } from "../split.ts";
import type { Division, Guard, Patch, RowSink, Rule, Tolerance } from "../term.ts";
import { isOnAt, isSwitchedOn, SIDES } from "../term.ts";

/** A big M of more than this many times the row's own size gains next to nothing, and harms the LP. */
const LARGEST_M = 1e6;

/** A row that holds only where a binary variable has one value. While that is open, the ranges give its big M. */
export class Condition implements Rule {
  readonly isPiecewiseLinear = true;
  readonly source: number;
  readonly row: Row;
  readonly args: readonly number[];
  readonly columns: readonly number[];
  readonly when: Guard;

  /** The row must not hold the variable of `when`. */
  constructor(source: number, row: Row, when: Guard) {
    this.source = source;
    this.row = row;
    this.args = entriesOf(row.terms).map(([column]) => column);
    this.columns = [when.column, ...this.args];
    this.when = when;
  }

  narrow(patch: Patch): void {
    const { terms, lower, upper } = this.row;
    const { column, value } = this.when;
    if (leastOver(patch, terms, 1) <= upper && leastOver(patch, terms, -1) <= -lower) return;
    if (value) patch.upper[column] = Math.min(0, patch.upper[column]);
    else patch.lower[column] = Math.max(1, patch.lower[column]);
  }

  enclose(patch: Patch, add: RowSink): void {
    const { column, value } = this.when;
    if (isSwitchedOn(this.when, patch)) add(0, this.row);
    if (patch.lower[column] === patch.upper[column]) return;
    const { terms } = this.row;
    for (const side of SIDES) {
      // side·terms + M·off ≥ limit, where off is the distance of the variable from `value`.
      const limit = side > 0 ? this.row.lower : -this.row.upper;
      const m = (limit - leastOver(patch, terms, side)) * (1 + ROUNDING);
      if (!(m > 0 && m < LARGEST_M * largestTerm(terms, patch.scale))) continue;
      const entries = Array.from(terms.value, (each) => side * each);
      add(side > 0 ? 1 : 2, {
        terms: { index: [...Array.from(terms.index), column], value: [...entries, value ? -m : m] },
        lower: limit - value * m - ROUNDING * (Math.abs(limit) + m),
        upper: Infinity,
      });
    }
  }

  holds(point: Float64Array, { meets }: Tolerance): boolean {
    return !isOnAt(this.when, point) || meets(this.row);
  }

  divide(patch: Patch, point?: Float64Array): Division | undefined {
    const { column, value } = this.when;
    if (patch.lower[column] === patch.upper[column]) return undefined;
    if (point) {
      const { terms, lower, upper } = this.row;
      const activity = dot(terms, point);
      const isMissed = Math.max(lower - activity, activity - upper) > LP_TOLERANCE * largestTerm(terms, patch.scale);
      if (!isMissed || Math.abs(point[column] - value) > WHOLE) return undefined;
    }
    return splitBetween(column, 0, 1);
  }
}
