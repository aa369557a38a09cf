// Numbers for people to read, in the page and on the command line. JSON, CSV and workbooks keep every digit.
import { POWERS_OF_TEN } from "../expression/exact.ts";

const UNKNOWN = "—";
const USUAL_DIGITS = 7;
const OBJECTIVE_DIGITS = 8;
/** Relative to a value, what the last few operations on it can have cost. */
const NOISE = 1e-14;

/** 0.3 rather than 0.30000000000000004: the value to so many digits, unless that moves it by over `share` of itself. */
export function tidy(value: number, digits = 12, share = 1): number {
  if (Number.isSafeInteger(value)) return value + 0;
  // Over thousands of prices, `toPrecision` would take longer than their LP.
  const shift = POWERS_OF_TEN[digits - 1 - Math.floor(Math.log10(Math.abs(value)))];
  const short = shift ? Math.round(value * shift) / shift : Number(value.toPrecision(digits));
  return Math.abs(short - value) <= share * Math.abs(value) ? short : value;
}

/** `1234.5` is `1,234.5`. */
export function grouped(text: string): string {
  return text.replace(/^-?\d{4,}/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** Past this size, any number is within its noise of whole cents. */
const MOST_MONEY = 1e11;

function isInCents(value: number): boolean {
  const size = Math.abs(value);
  return size < MOST_MONEY && Math.abs(Math.round(100 * size) / 100 - size) <= NOISE * size;
}

/** A number to `digits` significant digits or to its exact cents, without trailing zeros or separators: for a field that is typed in. */
export function plainNumber(value: number | null | undefined, digits = USUAL_DIGITS): string {
  if (value === null || value === undefined || Number.isNaN(value)) return UNKNOWN;
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "-∞";
  if (value === 0) return "0";
  const size = Math.abs(value);
  if (size < 1e-4 || size >= 1e15) return Number(value.toPrecision(digits)).toExponential().replace("e+", "e");
  if (digits >= USUAL_DIGITS && isInCents(value)) return String(Number(value.toFixed(2)));
  // Zeros in place of a large number's last digits would pass for exact.
  if (size >= 10 ** digits) return value.toFixed(0);
  return String(Number(value.toPrecision(digits)));
}

/** As `plainNumber`, with thousands grouped. The minus sign is ASCII, so a copy pastes into a spreadsheet. */
export function formatNumber(value: number | null | undefined, digits = USUAL_DIGITS): string {
  return grouped(plainNumber(value, digits));
}

/** To eight significant digits. Zeros pad a rounded value, so that "2" always means exactly 2. */
export function formatObjective(value: number | null): string {
  const text = plainNumber(value, OBJECTIVE_DIGITS);
  const isRounded = value !== null && Math.abs(Number(text) - value) > NOISE * Math.abs(value);
  return grouped(isRounded && Math.abs(value) < 10 ** OBJECTIVE_DIGITS ? value.toPrecision(OBJECTIVE_DIGITS) : text);
}

/** A price is a slope at a solution that is itself known only to within the gap, so further digits would be noise. */
export function formatPrice(price: number | null): string {
  return formatNumber(price, 5);
}

/** A limit to be typed back in. With fewer digits it could fall on the side that cannot be met. */
export function formatNearestLimit(limit: number): string {
  return formatNumber(limit, 11);
}

/** Rounds up or down, by the sign of `direction`, so that no closer proof is ever claimed than there is. */
export function roundedTowards(direction: number, value: number, digits: number): number {
  const nearest = Number(value.toPrecision(digits));
  if (direction * (value - nearest) <= NOISE * Math.abs(value)) return nearest;
  return Number(
    (nearest + direction * 10 ** (Math.floor(Math.log10(Math.abs(value))) + 1 - digits)).toPrecision(digits),
  );
}

export function formatBound(bound: number | null, objective: number | null): string {
  if (bound === null || objective === null || bound === objective) return formatObjective(bound);
  const digits = Math.min(15, Math.max(OBJECTIVE_DIGITS, Math.floor(Math.log10(Math.abs(bound))) + 1));
  return formatObjective(roundedTowards(Math.sign(bound - objective), bound, digits));
}

export function formatGap(gap: number | null): string {
  if (!gap) return formatNumber(gap);
  return formatNumber(roundedTowards(1, gap, gap < 1e-3 ? 2 : 3));
}

export function formatCount(count: number): string {
  return grouped(String(count));
}

export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}
