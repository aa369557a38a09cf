// What arithmetic in doubles can lose.

/** What a short sum of doubles can lose, relative to its terms. Every bound is weakened by this much. */
export const ROUNDING = 1e-15;

/** What a sum of `count` terms can lose, where their sizes add up to `magnitude`. */
export function roundingOf(count: number, magnitude: number): number {
  return ROUNDING * (1 + count / 8) * magnitude;
}

/** `Math.log`, `Math.exp` and `**` are not correctly rounded, and a rounded exponent costs digits too. */
export const FUNCTION_ROUNDING = 2e-14;

/** What a constant that was worked out through logs, roots or powers can be off by, as `log(1.0001)` is by a tenth of it. */
export const CONSTANT_ROUNDING = 1e-11;

/** A sum this small beside its terms is zero: it is what solving a linear system leaves of an exact cancellation. */
export const CANCELLATION = 1e-12;

/**
 * A size of `HUGE` stands for any from there up, and one of `TINY` for any between that and zero. Both leave room for a
 * coefficient, so that no sum of columns overflows or underflows.
 */
export const HUGE = 2 ** 900;
export const TINY = 2 ** -900;

/** The power of two nearest to `size`, by which scaling loses no digit; 1 where there is none. */
export function powerOfTwo(size: number): number {
  return size > 0 && size < Infinity ? 2 ** Math.round(Math.log2(size)) : 1;
}
