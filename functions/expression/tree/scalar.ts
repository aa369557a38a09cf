// Arithmetic on the numbers of a model, exact until the result is stored. Short decimals, which nearly all are, stay doubles.

import * as exact from "../exact.ts";
import { decimalPlaces, type Exact, isExact, meaningOf, nearest, POWERS_OF_TEN, SHORT } from "../exact.ts";

/** A double stands for what it means in a Problem. A fraction is for a result that is no short decimal. */
export type Scalar = number | Exact | Lookalike;

/** A rounded result that passes for this exact number, as one double in twenty does by chance. */
interface Lookalike extends Exact {
  readonly double: number;
}

/** A rounded result that is a fraction this small, or a decimal this short, is no chance: `sqrt(2.25)` is 1.5. */
const PLAIN_FRACTION = 10n ** 7n;
const PLAIN_DIGITS = 10;

/** A fraction that outgrows this is rounded, so that a long chain of divisions takes linear time. */
const LARGEST_PART = 2n ** 256n;

/** Beside a number this many times as large, as beside a big M, a rounded number would lose digits that it needs. */
const DWARFING = 1e4;

/** A higher power of anything but 1 outgrows a fraction. */
const LONGEST_POWER = 256;

export function isScalar(value: unknown): value is Scalar {
  return typeof value === "number" || (typeof value === "object" && Object.getPrototypeOf(value) === Object.prototype);
}

export function rounded(value: Scalar): number {
  return typeof value === "number" ? value : "double" in value ? value.double : nearest(value);
}

/** Whether a value is the very number that was typed or worked out, with no rounding behind it. */
export function isKnown(value: Scalar): boolean {
  return typeof value === "number" ? isExact(value) : !("double" in value);
}

/** The result of arithmetic that rounds, marked as such where it could be taken for exact. */
export function approximate(value: Scalar): Scalar {
  const double = rounded(value);
  if (Number.isInteger(value) || !isKnown(value) || !Number.isFinite(double)) return value;
  const { n, d } = fractionOf(value);
  const isShort = typeof value === "number" && Number(double.toPrecision(PLAIN_DIGITS)) === double;
  return isShort || exact.magnitude(n) * d <= PLAIN_FRACTION ? value : { n, d, double };
}

const resultOf = (value: Scalar, a: Scalar, b: Scalar): Scalar =>
  isKnown(a) && isKnown(b) ? value : approximate(value);

/** As `rounded`, for where the last digit decides: the double means this very value, or is plainly a rounded one. */
export function faithful(value: Scalar): number {
  return typeof value === "number" ? value : exact.faithfulDouble(rounded(value), isKnown(value) ? value : undefined);
}

export function fractionOf(value: Scalar): Exact {
  return typeof value === "number" ? meaningOf(value) : value;
}

function fromFraction(fraction: Exact): Scalar {
  return fromLowestTerms(exact.lowestTerms(fraction));
}

function fromLowestTerms(lowest: Exact): Scalar {
  const value = nearest(lowest);
  if (lowest.d > LARGEST_PART || exact.magnitude(lowest.n) > LARGEST_PART) return approximate(value);
  return decimalPlaces(value) >= 0 && exact.compare(meaningOf(value), lowest) === 0 ? value : lowest;
}

/** Whether arithmetic on a value goes by fractions: it is exact, or passes for that. */
export function isSharp(value: Scalar): boolean {
  return typeof value !== "number" || isExact(value);
}

/** Whether rounding leaves a value's meaning as it is. */
export function survivesRounding(value: Scalar): boolean {
  return typeof value === "number" || exact.compare(meaningOf(nearest(value)), value) === 0;
}

export function isFiniteScalar(value: Scalar): boolean {
  return typeof value !== "number" || Number.isFinite(value);
}

export function isInteger(value: Scalar): boolean {
  return typeof value === "number" ? Number.isInteger(value) : value.d === 1n;
}

export function negative(value: Scalar): Scalar {
  if (typeof value === "number") return -value;
  return "double" in value ? { ...exact.negated(value), double: -value.double } : exact.negated(value);
}

export function plus(a: Scalar, b: Scalar): Scalar {
  if (a === 0 || b === 0) return a === 0 ? b : a;
  if (typeof a === "number" && typeof b === "number") {
    const [first, second] = [decimalPlaces(a), decimalPlaces(b)];
    const unit = POWERS_OF_TEN[Math.max(first, second)];
    if (first >= 0 && second >= 0 && (Math.abs(a) + Math.abs(b)) * unit < SHORT)
      return (Math.round(a * unit) + Math.round(b * unit)) / unit;
  }
  const [x, y] = [rounded(a), rounded(b)];
  if (!Number.isFinite(x + y)) return x + y;
  const [small, large] = Math.abs(x) < Math.abs(y) ? [a, b] : [b, a];
  const isDwarfed = Math.max(Math.abs(x / y), Math.abs(y / x)) > DWARFING;
  if (!(isSharp(large) && (isDwarfed || isSharp(small)))) return approximate(exact.exactSum(x, y));
  return resultOf(fromFraction(exact.plus(fractionOf(a), fractionOf(b))), a, b);
}

export function minus(a: Scalar, b: Scalar): Scalar {
  return plus(a, negative(b));
}

/** The product of two short decimals, where it is one too. */
function shortProduct(a: number, b: number): number | undefined {
  const [first, second] = [decimalPlaces(a), decimalPlaces(b)];
  if (first < 0 || second < 0 || first + second >= POWERS_OF_TEN.length) return undefined;
  const digits = Math.round(a * POWERS_OF_TEN[first]) * Math.round(b * POWERS_OF_TEN[second]);
  return Math.abs(digits) < SHORT ? digits / POWERS_OF_TEN[first + second] : undefined;
}

export function times(a: Scalar, b: Scalar): Scalar {
  if (a === 1 || b === 1) return a === 1 ? b : a;
  if (a === -1 || b === -1) return negative(a === -1 ? b : a);
  if (typeof a === "number" && typeof b === "number") {
    const product = a === 0 || b === 0 ? a * b : shortProduct(a, b);
    if (product !== undefined) return product;
  }
  if (!(isSharp(a) && isSharp(b))) return approximate(rounded(a) * rounded(b));
  return resultOf(fromFraction(exact.times(fractionOf(a), fractionOf(b))), a, b);
}

/** `b` must not be zero. */
export function over(a: Scalar, b: Scalar): Scalar {
  if (b === 1 || a === 0) return a;
  if (typeof a === "number" && typeof b === "number" && decimalPlaces(a / b) >= 0 && shortProduct(a / b, b) === a)
    return a / b;
  if (!(isSharp(a) && isSharp(b))) return approximate(rounded(a) / rounded(b));
  return resultOf(fromFraction(exact.over(fractionOf(a), fractionOf(b))), a, b);
}

/** Exact for a whole exponent. Not finite where the power has no value. */
export function power(base: Scalar, exponent: Scalar): Scalar {
  const count = Math.abs(rounded(exponent));
  if (!isInteger(exponent) || count > LONGEST_POWER || base === 0 || !isSharp(base))
    return approximate(rounded(base) ** rounded(exponent));
  const { n, d } = exact.lowestTerms(fractionOf(base));
  if (exact.magnitude(n) * d > LARGEST_PART) return approximate(rounded(base) ** rounded(exponent));
  const raised = { n: n ** BigInt(count), d: d ** BigInt(count) };
  return resultOf(fromLowestTerms(rounded(exponent) < 0 ? exact.over({ n: 1n, d: 1n }, raised) : raised), base, 1);
}

/** The sign of `a − b`. */
export function compare(a: Scalar, b: Scalar): number {
  const [x, y] = [rounded(a), rounded(b)];
  if (x !== y) return x < y ? -1 : 1;
  return typeof a === "number" && typeof b === "number" ? 0 : exact.compare(fractionOf(a), fractionOf(b));
}

export function absolute(value: Scalar): Scalar {
  return rounded(value) < 0 ? negative(value) : value;
}

/** The largest whole number that is not above a finite value. */
export function floor(value: Scalar): Scalar {
  return isInteger(value) ? value : fromFraction({ n: exact.floor(fractionOf(value)), d: 1n });
}
