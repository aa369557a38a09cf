import { SIDES } from "../../expression/interval.ts";
import { entriesFrom, forEachEntry, type Vector } from "../base/vector.ts";
import { lockBit } from "./handler.ts";
import type { Program } from "./program.ts";

const BOTH_BY_ROWS = lockBit(1, "byRow") | lockBit(-1, "byRow");
const BELOW = lockBit(1, "byObjective") | lockBit(1, "byRow");

/**
 * Propagates locks from the objective and the rows down to the derived columns. A column is locked on a side if a
 * relaxation would gain by letting it stray to that side of its true value. Only such a side needs rows and cuts from
 * the start, or can call for branching.
 */
export function markLocks(program: Program): void {
  const { locks, variableCount } = program;
  const lock = (column: number, bits: number, monotonicity: number): void => {
    const turned = ((bits & BELOW) << 1) | ((bits >> 1) & BELOW);
    locks[column] |= (monotonicity >= 0 ? bits : 0) | (monotonicity <= 0 ? turned : 0);
  };
  const lockAll = (terms: Vector, bits: number, own?: number): void =>
    forEachEntry(entriesFrom(terms, variableCount, own), (column, value) => lock(column, bits, value));
  lockAll(program.objective, lockBit(1, "byObjective"));
  for (const { terms, lower, upper } of program.rows)
    for (const side of SIDES) if (Number.isFinite(side > 0 ? upper : lower)) lockAll(terms, lockBit(side, "byRow"));
  for (const { args } of program.handlers) for (const column of args) locks[column] |= BOTH_BY_ROWS;
  for (const part of program.derived.toReversed()) {
    if ("terms" in part) lockAll(part.terms, locks[part.column], part.column);
    else
      for (const [k, monotonicity] of part.monotonicity(program).entries())
        lock(part.args[k], locks[part.result], monotonicity);
  }
}
