// Arithmetic on the numbers of a model, exact until the result is stored. Short decimals, which nearly all are, stay doubles.

import * as exact from "../exact.ts";
import { decimalPlaces, type Exact, isExact, meaningOf, nearest, POWERS_OF_TEN, SHORT } from "../exact.ts";

/** A double stands for what it means in a Problem. A fraction is for a result that is no short decimal. */
export type Scalar = number | Exact;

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
  return typeof value === "number" ? value : nearest(value);
}

function fractionOf(value: Scalar): Exact {
  return typeof value === "number" ? meaningOf(value) : value;
}

function fromFraction(fraction: Exact): Scalar {
  return fromLowestTerms(exact.lowestTerms(fraction));
}

function fromLowestTerms(lowest: Exact): Scalar {
  const value = nearest(lowest);
  if (lowest.d > LARGEST_PART || exact.magnitude(lowest.n) > LARGEST_PART) return value;
  return decimalPlaces(value) >= 0 && exact.compare(meaningOf(value), lowest) === 0 ? value : lowest;
}

/** Whether a value is known exactly, and is not the rounded result of other arithmetic. */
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
  return typeof value === "number" ? -value : exact.negated(value);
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
  if (isSharp(large) && (isDwarfed || isSharp(small))) return fromFraction(exact.plus(fractionOf(a), fractionOf(b)));
  return exact.exactSum(x, y);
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
  return isSharp(a) && isSharp(b) ? fromFraction(exact.times(fractionOf(a), fractionOf(b))) : rounded(a) * rounded(b);
}

/** `b` must not be zero. */
export function over(a: Scalar, b: Scalar): Scalar {
  if (b === 1 || a === 0) return a;
  if (typeof a === "number" && typeof b === "number" && decimalPlaces(a / b) >= 0 && shortProduct(a / b, b) === a)
    return a / b;
  return isSharp(a) && isSharp(b) ? fromFraction(exact.over(fractionOf(a), fractionOf(b))) : rounded(a) / rounded(b);
}

/** Exact for a whole exponent. Not finite where the power has no value. */
export function power(base: Scalar, exponent: Scalar): Scalar {
  const count = Math.abs(rounded(exponent));
  if (!isInteger(exponent) || count > LONGEST_POWER || base === 0 || !isSharp(base))
    return rounded(base) ** rounded(exponent);
  const { n, d } = exact.lowestTerms(fractionOf(base));
  if (exact.magnitude(n) * d > LARGEST_PART) return rounded(base) ** rounded(exponent);
  const raised = { n: n ** BigInt(count), d: d ** BigInt(count) };
  return fromLowestTerms(rounded(exponent) < 0 ? exact.over({ n: 1n, d: 1n }, raised) : raised);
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
