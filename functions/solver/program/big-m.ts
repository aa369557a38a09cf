import type { Row } from "../lp/types.ts";
import { CANCELLATION, ROUNDING } from "../tolerances.ts";
import { type Box, copyBox } from "../vector.ts";
import { leastOver } from "./ranges.ts";

/**
 * Shrinks the "big M" of a row such as `x ≤ M·open` to what the box needs. If the row can be broken by `excess` at most,
 * a binary variable with a larger coefficient switches it off with room to spare, and does so with ±excess as well.
 * The row then holds at the same whole points of the box, and the LP no longer loses `x` beside M.
 */
export function shrinkBigMs(rows: Row[], implied: Box, binaries: number[]): void {
  if (!binaries.length) return;
  // A binary variable that the rows fix has its M all the same.
  const box = copyBox(implied);
  for (const j of binaries) [box.lower[j], box.upper[j]] = [0, 1];
  const isBinary = new Set(binaries);
  for (const row of rows) shrink(row, box, isBinary);
}

function shrink(row: Row, box: Box, isBinary: Set<number>): void {
  if (row.lower > -Infinity && row.upper < Infinity) return;
  const sign = row.upper < Infinity ? 1 : -1;
  const limit = sign > 0 ? row.upper : -row.lower;
  const excess = -leastOver(box, row.terms, -sign) - limit + ROUNDING * Math.abs(limit);
  if (!(excess > CANCELLATION * Math.abs(limit))) return;

  const value = Float64Array.from(row.terms.value);
  // The large numbers cancel first, so that their rounding does not reach the new limit.
  let rest = limit;
  let added = 0;
  value.forEach((coefficient, k) => {
    if (!(Math.abs(coefficient) > 2 * excess && isBinary.has(row.terms.index[k]))) return;
    value[k] = Math.sign(coefficient) * excess;
    if (sign * coefficient < 0) return;
    rest -= sign * coefficient;
    added += excess;
  });
  row.terms = { ...row.terms, value };
  if (added) row[sign > 0 ? "upper" : "lower"] = sign * (rest + added + ROUNDING * (Math.abs(rest) + added));
}
