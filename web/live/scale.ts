// How a number's slider and its sweep are marked off.
import { tidy } from "../../functions/model/numbers.ts";

/** A number as it is written: `35%` has the value 35. */
export interface Knob {
  name: string;
  value: number;
  decimals: number;
  isPercent: boolean;
  /** What it was worked out from, such as `1/3`. */
  formula?: string;
}

/** What a sweep can change: a number as its model writes it, or a definition that picks one row of a table. */
export type SweepTarget = Knob | { name: string; table: string };

export interface Scale {
  min: number;
  max: number;
  step: number;
}

/** A small number's slider reaches at least this many steps. */
const FEWEST_STEPS = 10;

const MOST_CARRIED_DIGITS = 8;

/** Where a value stands on its scale. One such as a third is rounded, or each step would carry its tail of digits along. */
export function markOf(value: number): number {
  const isShort = Number.isInteger(value) || Number(value.toPrecision(MOST_CARRIED_DIGITS)) === value;
  return isShort ? value : Number(value.toPrecision(3));
}

/** From zero to twice the value, in steps of its third digit, or of its last written one if that is coarser. */
export function scaleOf({ value, decimals, isPercent }: Knob): Scale {
  const size = Math.abs(markOf(value));
  const step = Number(`1e${Math.max(-decimals, size ? Math.floor(Math.log10(size)) - 2 : -Infinity)}`) || 1;
  // Both ends are whole steps away, so that the slider can come back to the value.
  const inwards = Math.floor(tidy(size / step));
  const reach = isPercent && size <= 100 ? 100 : Math.max(2 * size, FEWEST_STEPS * step);
  const ends = [size - inwards * step, size + Math.floor(tidy((reach - size) / step)) * step];
  const [near, far] = ends.map((end) => (Math.abs(end) < step * 1e-9 ? 0 : tidy(end)));
  return value < 0 ? { min: -far, max: -near + 0, step } : { min: near, max: far, step };
}

/** With the knob's own decimals, so that `2.5` moves on to `3.0` and keeps its steps. A formula comes back at its value. */
export function spell({ value: own, decimals, isPercent, formula }: Knob, value: number): string {
  if (formula !== undefined && value === own) return formula;
  const fixed = decimals <= 20 ? value.toFixed(decimals) : "";
  return `${fixed && Number(fixed) === value ? fixed : value}${isPercent ? "%" : ""}`;
}

export function isSweptInPercent(targets: SweepTarget[] | undefined, name: string): boolean {
  return targets?.some((target) => target.name === name && "isPercent" in target && target.isPercent) ?? false;
}

const SWEPT_SHARE = 0.2;
const SWEPT_POINTS = 9;

/** About 80% to 120% of a value, in round steps that pass through it. A whole number stays whole. */
export function sweepRangeOf(
  given: number,
  isWhole = Number.isInteger(given),
): { from: number; to: number; count: number } {
  const value = markOf(given);
  const aside = (SWEPT_POINTS - 1) / 2;
  const fine = Number(((SWEPT_SHARE * Math.abs(value)) / aside).toPrecision(isWhole ? 2 : 1));
  const step = isWhole ? Math.max(1, Math.round(fine)) : fine || 0.1;
  const below = value >= 0 ? Math.min(aside, Math.floor(value / step)) : aside;
  return { from: tidy(value - below * step), to: tidy(value + aside * step), count: below + aside + 1 };
}

export function evenValues(from: number, to: number, count: number): number[] {
  const [low, high] = [Math.min(from, to), Math.max(from, to)];
  const values = Array.from({ length: count }, (_, step) =>
    tidy((low * (count - 1 - step) + high * step) / (count - 1)),
  );
  return [...new Set(values)];
}
