import type { Steps } from "../../../solver/base/steps.ts";
import type { Inequality } from "../../checker/forms.ts";
import type { Branch } from "../branch.ts";
import { formOf } from "../decimals.ts";
import type { Ledger } from "../ledger.ts";
import type { Relaxation } from "../relaxation.ts";

export interface Context {
  ledger: Ledger;
  relaxation: Relaxation;
  branch: Branch;
}

/** The two sides of a split are planes of the ratio `plane`, where that is given. */
export type Division = { split: Inequality; plane?: number } | { clause: number };

/** How the prover treats a column that is a function. `side` is 1 where the LP has it too low, and −1 too high. */
export interface Term {
  /** Derives the rows and bounds that follow from the bounds at hand. */
  refresh(context: Context): void;
  /** Cuts the point off, if it can. */
  cut(context: Context, point: Float64Array, side: number): boolean;
  /** Narrows its arguments by LPs. */
  narrow(context: Context, point: Float64Array, side: number): Steps;
  divide(context: Context, point: Float64Array, side: number): Division | undefined;
}

/** A probe may stop short by this share of the range that it narrows. */
export const PROBE_ACCURACY = 1e-3;

export function* narrowColumn({ ledger, relaxation, branch }: Context, column: number, point: Float64Array): Steps {
  for (const way of [1, -1]) {
    const [lower, upper] = ledger.range(column);
    const room = way > 0 ? point[column] - lower : upper - point[column];
    const size = Math.min(upper - lower, Math.abs(point[column]) || Infinity);
    if (room <= PROBE_ACCURACY * size && size < Infinity) continue;
    const probe = yield* relaxation.probe(branch, formOf([[column, way]]), PROBE_ACCURACY * size);
    if (probe?.derivation) ledger.conclude(probe.derivation);
  }
}

/** Each side of a division keeps this share of the range at least. */
const LEAST_SHARE = 0.2;

/** Past this factor between its ends a range is divided by orders of magnitude. */
const WIDE = 16;

/** Doubles cannot divide a range that is thinner than this share of its ends, and no column is followed this far out. */
const THINNEST = 1e-13;
const FARTHEST = 1e30;

/** Where to divide a range so as to get at a value in it. Undefined if it cannot be divided. */
function levelIn(lower: number, upper: number, value: number): number | undefined {
  if (lower < 0 && upper > 0 && upper - lower === Infinity) return 0;
  if (upper <= 0 && lower < 0) {
    const mirrored = levelIn(-upper, -lower, -value);
    return mirrored && -mirrored;
  }
  if (upper === Infinity) return lower < FARTHEST ? WIDE * lower || 1 : undefined;
  if (!(upper - lower > THINNEST * upper) || upper < 1 / FARTHEST) return undefined;
  if (lower > 0 && upper > WIDE * lower) return Math.sqrt(lower * upper);
  const margin = LEAST_SHARE * (upper - lower);
  return Math.min(upper - margin, Math.max(lower + margin, value));
}

export function splitColumn(ledger: Ledger, column: number, value: number): Division | undefined {
  const level = levelIn(...ledger.range(column), value);
  return level === undefined ? undefined : { split: { ...formOf([[column, 1]], -level), strict: false } };
}

/** McCormick's rows: the products of two columns' bounds. */
export function linkBounds({ ledger, branch }: Context, role: number, first: number, second: number): void {
  for (const firstSide of ["lower", "upper"] as const)
    for (const secondSide of ["lower", "upper"] as const) {
      const [a, b] = [ledger.bound(first, firstSide), ledger.bound(second, secondSide)];
      if (a && b)
        branch.link(`${role} ${firstSide} ${secondSide}`, [a.fact, b.fact], () => ledger.product(a.fact, b.fact));
    }
}
