// Integer values and exact numbers leave nothing to rounding, so what they add to a row is worked out in fractions. A
// row of nothing else holds exactly, and in any other a big M does not widen what the rest may miss by.
import { type Exact, isExact, meaningOf, minus, nearest, times } from "../../../expression/exact.ts";
import type { Box, Interval } from "../../../expression/interval.ts";
import { ROUNDING } from "../../../expression/rounding.ts";
import { type Constraint, isWhole, type Problem } from "../../../model/problem.ts";
import { entriesOf, type Vector, vectorFrom } from "../../base/vector.ts";

/** A row as `integers + rest`, where `integers` has integer variables with exact coefficients. */
export interface IntegerPart {
  readonly integers: Vector;
  readonly rest: Vector;
  /** Its limits as typed, and the constant beside its terms. */
  readonly limits: Interval;
  readonly constant: number;
}

export function integerPartOf(
  { variables }: Problem,
  row: Constraint,
  terms: Vector,
  constant: number,
): IntegerPart | undefined {
  const isExactInteger = ([column, value]: [number, number]): boolean =>
    column < variables.length && isWhole(variables[column]) && isExact(value);
  const entries = entriesOf(terms);
  const integers = entries.filter(isExactInteger);
  if (!integers.length) return undefined;
  const rest = vectorFrom(integers.length < entries.length ? entries.filter((entry) => !isExactInteger(entry)) : []);
  return { integers: vectorFrom(integers), rest, limits: [row.lower ?? -Infinity, row.upper ?? Infinity], constant };
}

/** The limits that are left for the rest, wherever in the box the integer variables are. Each is rounded once. */
export function limitsOfRest({ integers, limits, constant }: IntegerPart, { lower, upper }: Box): Interval {
  return limits.map((limit, end) => {
    const outward = end ? 1 : -1;
    const values = Array.from(integers.index, (j, k) => (outward * integers.value[k] > 0 ? lower[j] : upper[j]));
    if (!Number.isFinite(limit) || !values.every(Number.isFinite)) return outward * Infinity;
    const rounded = [limit, constant].reduce((sum, each) => sum + (isExact(each) ? 0 : Math.abs(each)), 0);
    return remainderOf(limit, [1, ...Array.from(integers.value)], [constant, ...values]) + outward * ROUNDING * rounded;
  }) as Interval;
}

/** `limit − Σ factor · value`. */
function remainderOf(limit: number, factors: number[], values: number[]): number {
  let plain = limit;
  let exact: Exact | undefined = Number.isSafeInteger(limit) ? undefined : meaningOf(limit);
  for (let k = 0; k < values.length; k++) {
    if (values[k] === 0) continue;
    const term = factors[k] * values[k];
    if (!exact && [factors[k], values[k], term, plain - term].every(Number.isSafeInteger)) plain -= term;
    else exact = minus(exact ?? meaningOf(plain), times(meaningOf(factors[k]), meaningOf(values[k])));
  }
  return exact ? nearest(exact) : plain;
}
