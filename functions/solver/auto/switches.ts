import type { Program } from "../program/program.ts";
import { type Box, forEachEntry } from "../vector.ts";

/** A row such as `x + y ≤ 5000 open`, which leaves its continuous variables no value but zero while `open` is 0. */
export interface Switch {
  whole: number;
  switched: number[];
}

export function switchesOf({ rows, whole, lower, variableCount }: Program): Switch[] {
  const isWhole = new Set(whole);
  return (whole.length ? rows : []).flatMap((row) => {
    const sign = row.upper === 0 ? 1 : row.lower === 0 ? -1 : 0;
    const giving: number[] = [];
    const taking: number[] = [];
    if (sign) forEachEntry(row.terms, (column, value) => (sign * value < 0 ? giving : taking).push(column));
    if (giving.length !== 1 || !isWhole.has(giving[0]) || taking.some((j) => lower[j] < 0)) return [];
    const switched = taking.filter((j) => j < variableCount && !isWhole.has(j));
    return switched.length ? [{ whole: giving[0], switched }] : [];
  });
}

/** The LP holds such a row only to a share of its capacity, and that leak can be enough to fill a small denominator. */
export function applySwitches(switches: Switch[], box: Box, { upper }: Program): void {
  for (const { switched } of switches) for (const j of switched) box.upper[j] = upper[j];
  for (const { whole, switched } of switches)
    if (box.upper[whole] <= 0) for (const j of switched) box.upper[j] = Math.min(0, upper[j]);
}
