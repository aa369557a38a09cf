import type { Steps } from "../../../solver/base/steps.ts";
import type { Inequality } from "../../checker/forms.ts";
import type { Branch } from "../branch.ts";
import { formOf } from "../decimals.ts";
import type { Ledger } from "../ledger.ts";
import type { ProofLp } from "../lp.ts";

export interface ProofContext {
  ledger: Ledger;
  relaxation: ProofLp;
  branch: Branch;
}

/** An inequality or its opposite, or else a clause. `plane` is the ratio whose polygon the inequality cuts. */
export type Disjunction = { split: Inequality; plane?: number } | { clause: number };

/** How the prover treats a column that is a function. `side` is 1 where the LP has it too low, and −1 too high. */
export interface TermProver {
  /** Derives the rows and bounds that follow from the bounds at hand. */
  refresh(context: ProofContext): void;
  /** Cuts the point off, if it can. */
  cut(context: ProofContext, point: Float64Array, side: number): boolean;
  /** Tightens its arguments' bounds by LPs (OBBT). */
  tighten(context: ProofContext, point: Float64Array, side: number): Steps;
  disjunction(context: ProofContext, point: Float64Array, side: number): Disjunction | undefined;
}

/** A bound from an LP may fall short by this share of the range that it tightens. */
export const OBBT_ACCURACY = 1e-3;

export function* tightenColumn(
  { ledger, relaxation, branch }: ProofContext,
  column: number,
  point: Float64Array,
): Steps {
  for (const way of [1, -1]) {
    const [lower, upper] = ledger.range(column);
    const room = way > 0 ? point[column] - lower : upper - point[column];
    const size = Math.min(upper - lower, Math.abs(point[column]) || Infinity);
    if (room <= OBBT_ACCURACY * size && size < Infinity) continue;
    const proved = yield* relaxation.proveBound(branch, formOf([[column, way]]), OBBT_ACCURACY * size);
    if (proved?.derivation) ledger.conclude(proved.derivation);
  }
}

/** Each side of a split keeps this share of the range at least. */
const LEAST_SHARE = 0.2;

/** Past this factor between its ends a range is split by orders of magnitude. */
const WIDE = 16;

/** Doubles cannot split a range that is thinner than this share of its ends, and no column is followed this far out. */
const THINNEST = 1e-13;
const FARTHEST = 1e30;

/** The branching point of a range, near a value in it. Undefined if the range is too thin. */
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

export function splitColumn(ledger: Ledger, column: number, value: number): Disjunction | undefined {
  const level = levelIn(...ledger.range(column), value);
  return level === undefined ? undefined : { split: { ...formOf([[column, 1]], -level), strict: false } };
}

/** McCormick's rows: the products of two columns' bounds. */
export function linkBounds({ ledger, branch }: ProofContext, role: number, first: number, second: number): void {
  for (const firstSide of ["lower", "upper"] as const)
    for (const secondSide of ["lower", "upper"] as const) {
      const [a, b] = [ledger.bound(first, firstSide), ledger.bound(second, secondSide)];
      if (a && b)
        branch.link(`${role} ${firstSide} ${secondSide}`, [a.fact, b.fact], () => ledger.product(a.fact, b.fact));
    }
}
