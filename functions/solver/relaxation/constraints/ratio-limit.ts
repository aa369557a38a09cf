import type { Indicator } from "../../../expression/graph.ts";
import {
  type Box,
  type Interval,
  intersectAny,
  quotients,
  rangeOf,
  reachesZero,
  signOf,
} from "../../../expression/interval.ts";
import { INTEGRALITY, LP_TOLERANCE } from "../../base/tolerances.ts";
import { vectorOf } from "../../base/vector.ts";
import type { Branching, ConstraintHandler, LocalDomain, Pole, RowSink, Tolerance } from "../handler.ts";
import { splitAtZero } from "../split.ts";

/** `lower ≤ N/D ≤ upper`. Once the sign of D is fixed, each limit is the linear row `±(N − limit·D) ≥ 0`. */
export class RatioLimit implements ConstraintHandler {
  readonly isPiecewiseLinear = true;
  readonly source: number;
  readonly numerator: number;
  readonly denominator: number;
  readonly args: readonly number[];
  readonly columns: readonly number[];
  readonly pole: Pole;
  readonly limits: Interval;
  indicator?: Indicator;
  /** For a strict limit, the least that `N − limit·D` can be other than zero, where that is known. */
  margins: Interval = [0, 0];
  /** The ratio's natural size. */
  unit = 1;

  constructor(source: number, name: string, numerator: number, denominator: number, limits: Interval) {
    this.source = source;
    this.numerator = numerator;
    this.denominator = denominator;
    this.args = this.columns = [numerator, denominator];
    this.pole = { column: denominator, role: "denominator", name };
    this.limits = limits;
  }

  /** Its rows say as much, but an LP cannot tell a small denominator from zero. */
  propagate(box: Box): void {
    const [range, [least, most]] = [rangeOf(box, this.numerator), this.limits];
    const mayBeAnything = reachesZero(box, this.numerator) && least <= 0 && most >= 0;
    if (!mayBeAnything) intersectAny(box, this.denominator, quotients(range, this.limits));
  }

  estimate(local: LocalDomain, add: RowSink): void {
    const [isPositive, isNegative] = [local.lower[this.denominator] >= 0, local.upper[this.denominator] <= 0];
    this.limits.forEach((limit, end) => {
      const [side, margin] = [end ? -1 : 1, this.margins[end] * (1 - INTEGRALITY)];
      const terms = vectorOf([this.numerator, side], [this.denominator, -side * limit]);
      add(end, { terms, lower: isPositive ? margin : -Infinity, upper: isNegative ? 0 - margin : Infinity });
    });
  }

  holds(point: Float64Array, { allows }: Tolerance): boolean {
    const value = point[this.numerator] / point[this.denominator];
    return allows(Math.max(this.limits[0] - value, value - this.limits[1]), Math.abs(value), this.unit);
  }

  branch(local: LocalDomain, point?: Float64Array): Branching | undefined {
    const { numerator, denominator, limits } = this;
    const step = local.steps[denominator];
    if (signOf(local, denominator)) return undefined;
    if (point && Math.abs(point[denominator]) > Math.max(step / 2, LP_TOLERANCE * local.scale[denominator])) {
      const value = point[numerator] / point[denominator];
      if (value >= limits[0] && value <= limits[1]) return undefined;
    }
    return splitAtZero(denominator, step);
  }
}
