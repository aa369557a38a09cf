// The limits that hold an answer back.

import { isBinding } from "../../functions/model/binding.ts";
import type { Kink, Result } from "../../functions/model/result.ts";
import type { Words } from "../reading/words.ts";
import { formatAmount, formatChange, formatNumber } from "./numbers.ts";

type Row = Result["constraints"][number];

export interface Limit {
  name: string;
  /** Its position among the rows. A variable's bound has none. */
  row?: number;
  /** The bounds that a whole variable sits on. */
  bounds?: { lower?: number; upper?: number };
  /** Whether the model gives it in percent. */
  isPercent?: boolean;
  /** Such as "at most 1,200". */
  rule: string;
  /** 0 where it binds. */
  slack: number;
  /** What moving it is worth. Empty where it has no price, as a row of whole values has none. */
  worth: string;
}

/** As many as a table of rows shows. */
const PRICE_DIGITS = 5;

/** The limit that a row is nearest to. A result of the first release does not say which side that is. */
function nearerLimit({ value, lower, upper }: Row): { words: string; limit: number } {
  if (lower === null && upper === null) return { words: "at its limit of", limit: value ?? 0 };
  if (lower === upper) return { words: "exactly", limit: lower as number };
  const isUpper = (upper ?? Infinity) - (value ?? 0) <= (value ?? 0) - (lower ?? -Infinity);
  return isUpper ? { words: "at most", limit: upper as number } : { words: "at least", limit: lower as number };
}

export function ruleOf(row: Row, isPercent?: boolean): string {
  if (row.lower === null && row.upper === null && !isBinding(row)) return "";
  const { words, limit } = nearerLimit(row);
  return `${words} ${formatAmount(limit, isPercent)}`;
}

function worthOf(price: number | null, kink?: Kink, isPercent?: boolean): string {
  const [size, unit] = isPercent ? [0.01, "percentage point"] : [1, "unit"];
  const { rising, falling } = kink ?? { rising: price, falling: null };
  const rates = [
    rising !== null && `${formatChange(rising * size, PRICE_DIGITS)} per ${unit} higher`,
    falling !== null && `${formatChange(-falling * size, PRICE_DIGITS)} per ${unit} lower`,
  ];
  return rates.filter(Boolean).join(", ");
}

/**
 * First the limits with a price, by what a change of one percent is worth; then the rows and bounds without one,
 * tightest first, since a row of whole values can hold the answer back with room to spare; last the bounds at zero.
 */
export function limitsOf(
  { constraints, boundPrices, kinks, solution }: Result,
  wholeBounds?: Words["bounds"],
  percentRows?: Words["percent"],
): Limit[] {
  const kinked = new Map(kinks.map((kink) => [`${kink.of} ${kink.name}`, kink]));
  const ranked: { limit: Limit; rank: number; weight: number }[] = [];
  for (const [position, row] of constraints.entries()) {
    const { name, price } = row;
    const isPercent = percentRows?.has(name);
    const [kink, rule] = [kinked.get(`row ${name}`), ruleOf(row, isPercent)];
    if (row.slack === null || !rule || (price === 0 && !kink)) continue;
    const size = Math.abs(nearerLimit(row).limit);
    const slack = isBinding(row) ? 0 : row.slack;
    const limit = { name, row: position, isPercent, rule, slack, worth: worthOf(price, kink, isPercent) };
    if (price === null) ranked.push({ limit, rank: 1, weight: -slack / (size || 1) });
    else ranked.push({ limit, rank: 0, weight: Math.abs(price) * size });
  }
  for (const [name, price] of Object.entries(boundPrices)) {
    const kink = kinked.get(`bound ${name}`);
    if (price === null || (price === 0 && !kink)) continue;
    const value = solution?.[name] ?? 0;
    const limit = { name, rule: `at its bound of ${formatNumber(value)}`, slack: 0, worth: worthOf(price, kink) };
    ranked.push({ limit, rank: value === 0 ? 2 : 0, weight: Math.abs(price * (value || 1)) });
  }
  for (const [name, [lower, upper]] of wholeBounds ?? []) {
    const value = solution?.[name];
    // A bound of 2.5 holds a whole variable at 2.
    const bounds = { ...(value === Math.ceil(lower) && { lower }), ...(value === Math.floor(upper) && { upper }) };
    const limit = bounds.upper ?? bounds.lower;
    if (limit === undefined) continue;
    const words = bounds.upper === undefined ? "at least" : lower === upper ? "exactly" : "at most";
    ranked.push({
      limit: { name, bounds, rule: `${words} ${formatNumber(limit)}`, slack: 0, worth: "" },
      rank: 1,
      weight: 0,
    });
  }
  return ranked.sort((a, b) => a.rank - b.rank || b.weight - a.weight).map(({ limit }) => limit);
}
