// How quantities behave as a parameter t runs from some start to infinity. Intervals say nothing of x·exp(−x) out
// there, nor doubles of ∞·0, so each quantity is held as a bounded factor times a known function of t.

import { exactProduct, exactSum } from "./exact.ts";
import { type Interval, productOfRanges, saturated, sumOfRanges, widened } from "./interval.ts";
import { CANCELLATION, FUNCTION_ROUNDING } from "./rounding.ts";

/** `exp(rate·t) · t^power · log(t)^logs`. */
export type Order = readonly [rate: number, power: number, logs: number];

/** At every t of the tail, the quantity lies within `factor` times its order. */
export interface Growth {
  readonly order: Order;
  readonly factor: Interval;
  /** Where it also lies within `slope·t + offset`. With a slope of 0 it does not move at all. */
  readonly line?: { readonly slope: number; readonly offset: Interval };
}

/** A tail starts here or later, so that log t is above 1. */
export const EARLIEST_TAIL = 3;

const LEVEL: Order = [0, 0, 0];

/** For u > 0, exp(u) is at least (e·u/n)^n. This n outruns the powers that models hold. */
const EXP_AS_POWER = 16;

export const bounded = (range: Interval): Growth => ({ order: LEVEL, factor: range });

/** 1 if the order grows without limit, −1 if it dies out, and 0 if it is level. */
export const trendOf = ([rate, power, logs]: Order): number => Math.sign(rate || power || logs);

/** The order of a product (`sign` 1) or of a quotient (−1). */
export const joined = (a: Order, b: Order, sign: number): Order => [
  exactSum(a[0], sign * b[0]),
  exactSum(a[1], sign * b[1]),
  exactSum(a[2], sign * b[2]),
];

export const raised = ([rate, power, logs]: Order, exponent: number): Order => [
  exactProduct(rate, exponent),
  exactProduct(power, exponent),
  exactProduct(logs, exponent),
];

const times = (factor: number, range: Interval): Interval => productOfRanges([factor, factor], range);
const isZero = ([least, most]: Interval): boolean => least === 0 && most === 0;

export const isSigned = ({ factor: [least, most] }: Growth): boolean => least > 0 || most < 0;

/** The values of t from `from` on. */
export class Tail {
  readonly #from: number;

  constructor(from: number) {
    this.#from = from;
  }

  rangeOf({ order, factor }: Growth): Interval {
    return productOfRanges(factor, this.#spanOf(order));
  }

  line(slope: number, offset: Interval): Growth {
    const line = { slope, offset };
    if (!slope) return { ...bounded(offset), line };
    return {
      order: [0, 1, 0],
      factor: sumOfRanges([slope, slope], productOfRanges(offset, [0, 1 / this.#from])),
      line,
    };
  }

  /** The quantities as factors of the fastest one's order. */
  alike(all: readonly Growth[]): { order: Order; factors: Interval[] } {
    const orders = all.filter(({ factor }) => !isZero(factor)).map(({ order }) => order);
    const order = orders.reduce((a, b) => (trendOf(joined(b, a, -1)) > 0 ? b : a), orders[0] ?? LEVEL);
    return { order, factors: all.map((each) => this.rangeOf({ ...each, order: joined(each.order, order, -1) })) };
  }

  /** `constant + Σ weight · growth`. Lines are added up first, since their slopes may cancel. */
  sum(parts: readonly [weight: number, growth: Growth][], constant = 0): Growth {
    let [slope, steepest] = [0, 0];
    let offset: Interval = [constant, constant];
    const curved: Growth[] = [];
    for (const [weight, { order, factor, line }] of parts) {
      if (!line) curved.push({ order, factor: times(weight, factor) });
      if (!line) continue;
      slope = exactSum(slope, exactProduct(weight, line.slope));
      steepest = Math.max(steepest, Math.abs(weight * line.slope));
      offset = sumOfRanges(offset, times(weight, line.offset));
    }
    if (Math.abs(slope) <= CANCELLATION * steepest) slope = 0;
    if (!curved.length) return this.line(slope, offset);
    const { order, factors } = this.alike([this.line(slope, offset), ...curved]);
    const total = { order, factor: factors.reduce(sumOfRanges) };
    if (!slope || curved.some((each) => trendOf(each.order) > 0)) return total;
    return { ...total, line: { slope, offset: curved.map((each) => this.rangeOf(each)).reduce(sumOfRanges, offset) } };
  }

  /** `image` gives the range of exp over an interval. */
  exp(argument: Growth, image: (range: Interval) => Interval): Growth {
    const { order, factor, line } = argument;
    if (line) return { order: [line.slope, 0, 0], factor: image(line.offset) };
    if (trendOf(order) <= 0 || !isSigned(argument)) return bounded(image(this.rangeOf(argument)));
    const sign = Math.sign(factor[0]);
    const size = saturated(((Math.E * Math.min(...factor.map(Math.abs))) / EXP_AS_POWER) ** (sign * EXP_AS_POWER));
    return {
      order: raised(order, sign * EXP_AS_POWER),
      factor: widened(sign > 0 ? [size, Infinity] : [0, size], FUNCTION_ROUNDING),
    };
  }

  /** Of a quantity of this order, given the logarithm of its factor. log log t lies within 0 and (log t)/e. */
  log([rate, power, logs]: Order, level: Interval): Growth {
    const slow: Growth = { order: [0, 0, 1], factor: sumOfRanges([power, power], times(logs, [0, 1 / 2])) };
    return this.sum([this.line(rate, [0, 0]), slow, bounded(level)].map((part) => [1, part]));
  }

  #spanOf(order: Order): Interval {
    const trend = trendOf(order);
    if (!trend) return [1, 1];
    const peak = saturated(Math.exp(-trend * this.#logPeakOf(raised(order, -trend))));
    return widened(trend < 0 ? [0, peak] : [peak, Infinity], CANCELLATION);
  }

  /** The largest logarithm of an order that dies out. log log t lies under its tangent in log t, which makes it a power. */
  #logPeakOf([rate, power, logs]: Order): number {
    const from = this.#from;
    const first = rate * from + power * Math.log(from) + logs * Math.log(Math.log(from));
    const climb = power + Math.max(0, logs) / Math.log(from);
    if (rate * from + climb <= 0) return first;
    const top = -climb / rate;
    return rate ? first + rate * (top - from) + climb * Math.log(top / from) : Infinity;
  }
}
