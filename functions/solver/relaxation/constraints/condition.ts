import { type Indicator, isOnAt } from "../../../expression/graph.ts";
import { SIDES } from "../../../expression/interval.ts";
import { ROUNDING } from "../../../expression/rounding.ts";
import { INTEGRALITY, LP_TOLERANCE } from "../../base/tolerances.ts";
import { dot, entriesOf, largestTerm, leastOver } from "../../base/vector.ts";
import type { Row } from "../../lp/types.ts";
import {
  type Branching,
  type ConstraintHandler,
  isSwitchedOn,
  type LocalDomain,
  type RowSink,
  type Tolerance,
} from "../handler.ts";
import { splitBetween } from "../split.ts";

/** A big M of more than this many times the row's own size gains next to nothing, and harms the LP. */
const LARGEST_M = 1e6;

/**
 * A row that holds only where a binary variable has one value. While that variable is not fixed, the bounds give its
 * big M.
 */
export class Condition implements ConstraintHandler {
  readonly isPiecewiseLinear = true;
  readonly source: number;
  readonly row: Row;
  readonly args: readonly number[];
  readonly columns: readonly number[];
  readonly when: Indicator;

  /** The row must not hold the variable of `when`. */
  constructor(source: number, row: Row, when: Indicator) {
    this.source = source;
    this.row = row;
    this.args = entriesOf(row.terms).map(([column]) => column);
    this.columns = [when.column, ...this.args];
    this.when = when;
  }

  propagate(local: LocalDomain): void {
    const { terms, lower, upper } = this.row;
    const { column, value } = this.when;
    if (leastOver(local, terms, 1) <= upper && leastOver(local, terms, -1) <= -lower) return;
    if (value) local.upper[column] = Math.min(0, local.upper[column]);
    else local.lower[column] = Math.max(1, local.lower[column]);
  }

  estimate(local: LocalDomain, add: RowSink): void {
    const { column, value } = this.when;
    if (isSwitchedOn(this.when, local)) add(0, this.row);
    if (local.lower[column] === local.upper[column]) return;
    const { terms } = this.row;
    for (const side of SIDES) {
      // side·terms + M·off ≥ limit, where off is the distance of the variable from `value`.
      const limit = side > 0 ? this.row.lower : -this.row.upper;
      const m = (limit - leastOver(local, terms, side)) * (1 + ROUNDING);
      if (!(m > 0 && m < LARGEST_M * largestTerm(terms, local.scale))) continue;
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

  branch(local: LocalDomain, point?: Float64Array): Branching | undefined {
    const { column, value } = this.when;
    if (local.lower[column] === local.upper[column]) return undefined;
    if (point) {
      const { terms, lower, upper } = this.row;
      const activity = dot(terms, point);
      const isMissed = Math.max(lower - activity, activity - upper) > LP_TOLERANCE * largestTerm(terms, local.scale);
      if (!isMissed || Math.abs(point[column] - value) > INTEGRALITY) return undefined;
    }
    return splitBetween(column, 0, 1);
  }
}
