/** A real number within `(value ± doubt) · 2^exponent`. The exponent is 0 for all but extreme sizes. */
export interface Estimate {
  readonly value: number;
  readonly doubt: number;
  readonly exponent: number;
}

/** What one operation can lose, with the rounding of the numbers that it was given. */
export const ONE_ROUNDING = 2 * Number.EPSILON;

/** Sizes within 2 to this power, and its reciprocal, are held as plain doubles. Two of them multiply without overflow. */
export const PLAIN_EXPONENT = 500;
const [LEAST_PLAIN, MOST_PLAIN] = [2 ** -PLAIN_EXPONENT, 2 ** PLAIN_EXPONENT];

export const UNDEFINED: Estimate = { value: Number.NaN, doubt: 0, exponent: 0 };

/** `value · 2^exponent`, in two steps, since the power alone may be out of range. */
export function shifted(value: number, exponent: number): number {
  if (!exponent || !value) return value;
  const half = 2 ** Math.trunc(exponent / 2);
  return value * half * half * (Number.isFinite(exponent) ? 2 ** (exponent % 2) : 1);
}

export function estimateOf(value: number, doubt = 0, exponent = 0): Estimate {
  const size = Math.max(Math.abs(value), doubt);
  if (!(size < Infinity) || Number.isNaN(exponent)) return UNDEFINED;
  if (size === 0 || (exponent === 0 && size > LEAST_PLAIN && size < MOST_PLAIN)) return { value, doubt, exponent: 0 };
  const own = Math.round(Math.log2(size));
  const isPlain = Math.abs(exponent + own) < PLAIN_EXPONENT;
  const shift = isPlain ? exponent : -own;
  return { value: shifted(value, shift), doubt: shifted(doubt, shift), exponent: isPlain ? 0 : exponent + own };
}

/** The nearest double, which may be infinite or zero. */
export const numberOf = ({ value, exponent }: Estimate): number => shifted(value, exponent);

export const mayBeZero = ({ value, doubt }: Estimate): boolean => Math.abs(value) <= doubt;

/** The result of one operation, with that operation's rounding. */
export const withRounding = (value: number, doubt: number, exponent = 0): Estimate =>
  estimateOf(value, doubt + ONE_ROUNDING * Math.abs(value), exponent);

export function sumEstimate(a: Estimate, b: Estimate): Estimate {
  if (a.value === 0 && a.doubt === 0) return b;
  if (b.value === 0 && b.doubt === 0) return a;
  if (a.exponent < b.exponent) return sumEstimate(b, a);
  const shift = a.exponent === b.exponent ? 0 : b.exponent - a.exponent;
  return withRounding(a.value + shifted(b.value, shift), a.doubt + shifted(b.doubt, shift), a.exponent);
}

export function productEstimate(a: Estimate, b: Estimate): Estimate {
  const doubt = a.doubt * Math.abs(b.value) + b.doubt * (Math.abs(a.value) + a.doubt);
  return withRounding(a.value * b.value, doubt, a.exponent + b.exponent);
}

export const scaledEstimate = (a: Estimate, factor: number): Estimate =>
  factor === 1 ? a : productEstimate(a, estimateOf(factor));

export const difference = (a: Estimate, b: Estimate): Estimate => sumEstimate(a, { ...b, value: -b.value });
