import type { Row } from "../lp/types.ts";
import { CANCELLATION, LP_TOLERANCE } from "../tolerances.ts";
import type { Box } from "../vector.ts";
import { charge, type Tally } from "../work.ts";
import type { Absolute, Definition } from "./program.ts";

const MOST_PASSES = 12;

/** An implied bound is loosened by this share, so that an LP's vertex rests on the row and never on the bound. */
const LOOSENING = 1e-3;

/**
 * Tightens the box to what each row implies by itself. Finite bounds are what lets a bound from inexact duals be
 * proved, so passes go on for as long as they make an infinite bound finite.
 */
export function implyBounds(
  box: Box,
  rows: readonly Row[],
  definitions: readonly Definition[],
  absolutes: ReadonlyMap<number, Absolute>,
  whole: readonly number[],
  tally: Tally,
): void {
  const loose = { lower: box.lower.slice(), upper: box.upper.slice() };
  const links = definitions
    .filter(({ column }) => absolutes.has(column))
    .map(({ terms, constant }) => ({ terms, lower: -constant, upper: -constant }));
  for (let pass = 0, infinite = Infinity; pass < MOST_PASSES; pass++) {
    for (const row of [...rows, ...links]) {
      if (row.upper < Infinity) implyFrom(box, row, 1, row.upper);
      if (row.lower > -Infinity) implyFrom(box, row, -1, -row.lower);
      charge(tally, 5 * row.terms.index.length);
    }
    for (const { inner, outer } of absolutes.values()) {
      box.upper[outer] = Math.min(box.upper[outer], Math.max(-box.lower[inner], box.upper[inner]));
      box.lower[inner] = Math.max(box.lower[inner], -box.upper[outer]);
      box.upper[inner] = Math.min(box.upper[inner], box.upper[outer]);
    }
    const before = infinite;
    infinite = countInfinite(box, [...rows, ...links]);
    if (infinite === 0 || infinite === before) break;
  }
  for (const column of whole) {
    loose.lower[column] = box.lower[column] = Math.ceil(box.lower[column]) + 0;
    loose.upper[column] = box.upper[column] = Math.floor(box.upper[column]) + 0;
  }
  for (let j = 0; j < box.lower.length; j++) {
    box.lower[j] = Math.max(loose.lower[j], box.lower[j] - LOOSENING * Math.abs(box.lower[j]));
    box.upper[j] = Math.min(loose.upper[j], box.upper[j] + LOOSENING * Math.abs(box.upper[j]));
  }
}

function countInfinite({ lower, upper }: Box, rows: Row[]): number {
  let count = 0;
  for (const { terms } of rows.filter((row, position) => !row.terms.dense || !rows[position - 1]?.terms.dense))
    for (let k = 0; k < terms.index.length; k++) {
      const j = terms.index[k];
      if (terms.value[k] !== 0) count += Number(lower[j] === -Infinity) + Number(upper[j] === Infinity);
    }
  return count;
}

/** From `sign · terms · x ≤ limit`: each term is at most the limit less the least of the others. */
function implyFrom({ lower, upper }: Box, { terms: { index, value } }: Row, sign: number, limit: number): void {
  let least = 0;
  let magnitude = Math.abs(limit);
  let unbounded = -1;
  for (let k = 0; k < index.length; k++) {
    const a = sign * value[k];
    if (a === 0) continue;
    const term = a * (a > 0 ? lower[index[k]] : upper[index[k]]);
    if (term > -Infinity) {
      least += term;
      magnitude += Math.abs(term);
    } else if (unbounded >= 0) return;
    else unbounded = k;
  }
  // Where the row leaves no room, a bound made of rounding alone would pass for the variable's natural size.
  const isForcing = Math.abs(limit - least) <= LP_TOLERANCE * magnitude;
  const room = limit - least + (isForcing ? 1 : CANCELLATION) * magnitude;
  for (let k = Math.max(0, unbounded); k < (unbounded < 0 ? index.length : unbounded + 1); k++) {
    const a = sign * value[k];
    const j = index[k];
    if (a > 0) upper[j] = Math.min(upper[j], room / a + (unbounded < 0 ? lower[j] : 0));
    else if (a < 0) lower[j] = Math.max(lower[j], room / a + (unbounded < 0 ? upper[j] : 0));
  }
}
