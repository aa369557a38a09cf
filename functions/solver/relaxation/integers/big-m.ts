// Rows such as `x ≤ 5 + 1e9·(1 − open)`, in which an integer variable's coefficient dwarfs all else.

import type { Box } from "../../../expression/interval.ts";
import { CANCELLATION, ROUNDING } from "../../../expression/rounding.ts";
import { copyBox, largestTerm, leastOver, vectorFrom } from "../../base/vector.ts";
import type { Row } from "../../lp/types.ts";
import type { LinearRow, Program } from "../program.ts";
import { limitsOfRest } from "./exact-rows.ts";

/** An integer variable's term is big if it is this many times the others. */
const BIG = 2 ** 10;

/**
 * Shrinks each big M to what the box needs. If the row can be broken by `excess` at most, a binary variable with a
 * larger coefficient switches it off with room to spare, and does so with ±excess as well. The row then holds at the
 * same integer points of the box, and the LP no longer loses `x` beside M.
 */
export function shrinkBigMs(program: Program): void {
  const { rows, integers, declared } = program;
  const binaries = integers.filter((j) => declared.lower[j] === 0 && declared.upper[j] === 1);
  if (!binaries.length) return;
  // A binary variable that the rows fix has its M all the same.
  const box = copyBox(program);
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
  // The new limit has the rounding of the old one, which the row's exact rest makes up for.
  if (added) row[sign > 0 ? "upper" : "lower"] = sign * (rest + added + ROUNDING * (Math.abs(limit) + added));
}

/** Whether the LP needs the row's rest as a row of its own, since it would be lost beside the integer part as typed. */
export function hasBigM({ integerPart }: LinearRow, scale: Float64Array): boolean {
  if (!integerPart?.rest.index.length) return false;
  const typed = Math.max(
    largestTerm(integerPart.integers, scale),
    ...integerPart.limits.map(Math.abs).filter(Number.isFinite),
  );
  return typed > BIG * largestTerm(integerPart.rest, scale);
}

/** The row as it tells of the sizes of its variables: without an integer term that all but cancels its limit. */
export function withoutBigM(row: LinearRow): Row {
  const { integerPart } = row;
  if (!integerPart?.rest.index.length) return row;
  const { integers, rest } = integerPart;
  for (let k = 0; k < integers.index.length; k++) {
    const cancels = (limit: number): boolean =>
      BIG * Math.abs(limit - integerPart.constant - integers.value[k]) < Math.abs(integers.value[k]);
    if (!integerPart.limits.some(cancels)) continue;
    const one = Float64Array.of(1);
    const [lower, upper] = limitsOfRest(
      { ...integerPart, integers: vectorFrom([[0, integers.value[k]]]) },
      { lower: one, upper: one },
    );
    return { terms: rest, lower, upper };
  }
  return row;
}
