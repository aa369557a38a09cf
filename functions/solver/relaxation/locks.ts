import { SIDES } from "../../expression/interval.ts";
import { entriesFrom, forEachEntry, type Vector } from "../base/vector.ts";
import { lockBit } from "./handler.ts";
import type { Program } from "./program.ts";

const BOTH_BY_ROWS = lockBit(1, "byRow") | lockBit(-1, "byRow");
const BELOW = lockBit(1, "byObjective") | lockBit(1, "byRow");

/**
 * Works out which way each derived column is pressed: to which side of its true value a relaxation would gain by
 * letting it stray. Only that side needs rows and cuts from the start, and only that side can call for a division.
 */
export function markLocks(program: Program): void {
  const { locks, variableCount } = program;
  const press = (column: number, bits: number, monotonicity: number): void => {
    const turned = ((bits & BELOW) << 1) | ((bits >> 1) & BELOW);
    locks[column] |= (monotonicity >= 0 ? bits : 0) | (monotonicity <= 0 ? turned : 0);
  };
  const pressAll = (terms: Vector, bits: number, own?: number): void =>
    forEachEntry(entriesFrom(terms, variableCount, own), (column, value) => press(column, bits, value));
  pressAll(program.objective, lockBit(1, "byObjective"));
  for (const { terms, lower, upper } of program.rows)
    for (const side of SIDES) if (Number.isFinite(side > 0 ? upper : lower)) pressAll(terms, lockBit(side, "byRow"));
  for (const { args } of program.handlers) for (const column of args) locks[column] |= BOTH_BY_ROWS;
  for (const part of program.derived.toReversed()) {
    if ("terms" in part) pressAll(part.terms, locks[part.column], part.column);
    else
      for (const [k, monotonicity] of part.monotonicity(program).entries())
        press(part.args[k], locks[part.result], monotonicity);
  }
}
