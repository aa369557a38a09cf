// Arithmetic that knows its own rounding, and neither overflows nor underflows: 1/(1 + exp(800)) has a value.
import type { FunctionName } from "./functions/index.ts";

/** A real number within `(value ± doubt) · 2^exponent`. The exponent is 0 for all but extreme sizes. */
export interface Estimate {
  readonly value: number;
  readonly doubt: number;
  readonly exponent: number;
}

/** What one operation can lose, with the rounding of the numbers that it was given. */
export const ONE_ROUNDING = 2 * Number.EPSILON;

/** Sizes within 2 to this power, and its reciprocal, are held as plain doubles. Two of them multiply without overflow. */
const PLAIN_EXPONENT = 500;
const [LEAST_PLAIN, MOST_PLAIN] = [2 ** -PLAIN_EXPONENT, 2 ** PLAIN_EXPONENT];

/** Past this argument no digit of `exp` is known. It is then above, or below, every size that has a finite exponent. */
const FARTHEST_EXP = 1e14;

export const UNDEFINED: Estimate = { value: Number.NaN, doubt: 0, exponent: 0 };

/** `value · 2^exponent`, in two steps, since the power alone may be out of range. */
function shifted(value: number, exponent: number): number {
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
const rounded = (value: number, doubt: number, exponent = 0): Estimate =>
  estimateOf(value, doubt + ONE_ROUNDING * Math.abs(value), exponent);

export function sum(a: Estimate, b: Estimate): Estimate {
  if (a.value === 0 && a.doubt === 0) return b;
  if (b.value === 0 && b.doubt === 0) return a;
  if (a.exponent < b.exponent) return sum(b, a);
  const shift = a.exponent === b.exponent ? 0 : b.exponent - a.exponent;
  return rounded(a.value + shifted(b.value, shift), a.doubt + shifted(b.doubt, shift), a.exponent);
}

export function product(a: Estimate, b: Estimate): Estimate {
  const doubt = a.doubt * Math.abs(b.value) + b.doubt * (Math.abs(a.value) + a.doubt);
  return rounded(a.value * b.value, doubt, a.exponent + b.exponent);
}

export const scaled = (a: Estimate, factor: number): Estimate => (factor === 1 ? a : product(a, estimateOf(factor)));

export const difference = (a: Estimate, b: Estimate): Estimate => sum(a, { ...b, value: -b.value });

function quotient(a: Estimate, b: Estimate): Estimate {
  if (mayBeZero(b)) return UNDEFINED;
  const value = a.value / b.value;
  const doubt = (a.doubt + Math.abs(value) * b.doubt) / (Math.abs(b.value) - b.doubt);
  return rounded(value, doubt, a.exponent - b.exponent);
}

function exp(a: Estimate): Estimate {
  const [t, doubt] = [numberOf(a), shifted(a.doubt, a.exponent)];
  if (Math.abs(t) > FARTHEST_EXP) return estimateOf(1, 0.5, t * Infinity);
  const exponent = Math.abs(t) < PLAIN_EXPONENT ? 0 : Math.round(t / Math.LN2);
  const value = Math.exp(t - exponent * Math.LN2);
  return rounded(value, value * Math.expm1(doubt + ONE_ROUNDING * Math.abs(t)), exponent);
}

function log({ value, doubt, exponent }: Estimate): Estimate {
  return value > doubt ? rounded(Math.log(value) + exponent * Math.LN2, doubt / (value - doubt)) : UNDEFINED;
}

function power(base: Estimate, p: number): Estimate {
  if (Number.isNaN(base.value) || (p < 0 && mayBeZero(base))) return UNDEFINED;
  if (base.value < 0 && !Number.isInteger(p)) return UNDEFINED;
  if (p === 0) return estimateOf(1);
  const size = Math.abs(base.value);
  const sign = base.value >= 0 || p % 2 === 0 ? 1 : -1;
  if (!size && !base.doubt) return base;
  const raised = (t: number): Estimate => {
    const plain = p === 0.5 ? Math.sqrt(t) : t ** p;
    if (!t || (!base.exponent && plain > 0 && plain < Infinity))
      return rounded(plain, plain && ONE_ROUNDING * plain * Math.abs(Math.log(plain)));
    return exp(estimateOf(p * (Math.log(t) + base.exponent * Math.LN2)));
  };
  const middle = raised(size);
  if (mayBeZero(base)) {
    const most = raised(size + base.doubt);
    return sum({ ...middle, value: sign * middle.value }, { ...most, value: 0, doubt: 2 * most.value });
  }
  const share = Math.expm1(-Math.abs(p) * Math.log1p(-base.doubt / size));
  return estimateOf(sign * middle.value, middle.doubt + share * middle.value, middle.exponent);
}

/** The largest (`sign` 1) or the smallest (−1). It has the doubt of each that may be it. */
function extreme(all: Estimate[], sign: number): Estimate {
  return all.reduce((a, b) => {
    const lead = difference(a, b);
    if (Number.isNaN(lead.value)) return UNDEFINED;
    const [winner, other] = sign * lead.value >= 0 ? [a, b] : [b, a];
    return mayBeZero(lead) ? sum(winner, { ...other, value: 0 }) : winner;
  });
}

export const ESTIMATES: Record<FunctionName, (args: Estimate[], exponent: number) => Estimate> = {
  ratio: ([a, b]) => quotient(a, b),
  product: (args) => args.reduce(product),
  power: ([base], exponent) => power(base, exponent),
  sqrt: ([base]) => power(base, 0.5),
  log: ([a]) => log(a),
  exp: ([a]) => exp(a),
  abs: ([a]) => ({ ...a, value: Math.abs(a.value) }),
  min: (args) => extreme(args, -1),
  max: (args) => extreme(args, 1),
};
