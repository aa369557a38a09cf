// The relaxation as a MILP. It is the problem itself where that is linear, one step of Dinkelbach's method where there
// is one ratio, and otherwise an outer approximation (Duran and Grossmann).

import { type Box, clamp, isBounded, rangeOf, reachesZero, SIDES } from "../../../expression/interval.ts";
import { DEFAULT_GAP } from "../../base/tolerances.ts";
import { dot, entriesOf, largestTerm, vectorFrom, vectorOf } from "../../base/vector.ts";
import type { Milp } from "../../lp/milp.ts";
import { isLocked, type TermHandler } from "../../relaxation/handler.ts";
import type { Program } from "../../relaxation/program.ts";
import { linearFractional } from "../../relaxation/structure.ts";
import type { RatioHandler } from "../../relaxation/terms/ratio/ratio.ts";
import type { Relaxation } from "../../search/nodes/relaxation.ts";
import { allowedGap, boundOf } from "../../search/search.ts";

const LEAST_SHRINKING = 0.25;

export interface Master {
  readonly milp: Milp;
  /** The bound on the objective that follows from one on the MILP's cost. */
  boundFrom(bound: number): number;
}

/** Whether the MILP is the problem as it stands, or comes as near as is wanted by cuts, or does neither. */
export type Fit = "exact" | "convex" | "loose";

export function fitOf(program: Program): Fit {
  const isBinary = (j: number): boolean => program.steps[j] === 1 && program.upper[j] - program.lower[j] <= 1;
  const hard = program.terms.filter((term) => term !== soleRatio(program, program) && !term.isExactWith?.(isBinary));
  const isEasy = (term: TermHandler): boolean =>
    SIDES.every((side) => !isLocked(program, term.result, side) || term.curvature(program) === side);
  if (program.listed.length || program.terms.some(({ indicator }) => indicator) || !hard.every(isEasy)) return "loose";
  return hard.every(({ isPiecewiseLinear }) => isPiecewiseLinear) ? "exact" : "convex";
}

/** The MILP over the relaxation's present node. `level` is the best value known, or else a guess at it. */
export function masterOf(relaxation: Relaxation, level: number): Master {
  const { context, lp } = relaxation;
  const { program, search } = context;
  const { constant } = program;
  const best = search.incumbent?.value ?? Infinity;
  // A relative gap shrinks as the best value comes nearer to zero.
  const shrinking = clamp(boundOf(search) / best || 1, LEAST_SHRINKING, 1);
  const gap = Math.max(shrinking * allowedGap(search), search.incumbent ? 0 : DEFAULT_GAP * Math.abs(level));
  const shape = shapeOf(relaxation);
  const ratio = soleRatio(program, lp);
  if (!ratio) {
    const milp = {
      ...shape,
      cuts: relaxation.cuts.outerApproximation(),
      cost: program.objective,
      gap,
      ceiling: best - constant,
    };
    return { milp, boundFrom: (bound) => constant + bound };
  }
  // Where (N − λ·D) is at least B all over the node, and D is positive, N/D is at least λ + B/D.
  const { numerator, denominator } = ratio;
  const sign = Math.sign(lp.lower[denominator]);
  const [near, far] = rangeOf(lp, denominator)
    .map(Math.abs)
    .sort((a, b) => a - b);
  const cost = vectorOf([numerator, sign], [denominator, -sign * (level - constant)]);
  const milp = { ...shape, cuts: [], cost, gap: gap * near, ceiling: search.incumbent ? 0 : Infinity };
  return { milp, boundFrom: (bound) => (bound === Infinity ? bound : level + bound / (bound < 0 ? near : far)) };
}

/** For a sum of ratios, the MILP that minimizes its tangent at a point. It proves nothing, but proposes better points. */
export function tangentMaster(relaxation: Relaxation, point: Float64Array): Milp {
  const { program, search } = relaxation.context;
  const { ratios, linear } = program.fractional;
  const slopes = ratios.flatMap((ratio) => entriesOf({ index: ratio.args, value: ratio.slopes(point) }));
  const cost = vectorFrom([...entriesOf(linear), ...slopes]);
  return { ...shapeOf(relaxation), cuts: [], cost, gap: allowedGap(search), ceiling: dot(cost, point) };
}

function shapeOf({ context, lp }: Relaxation): Omit<Milp, "cuts" | "cost" | "gap" | "ceiling"> {
  return { lower: lp.lower, upper: lp.upper, scale: lp.scale, integers: context.program.integers, rows: lp.ownRows };
}

/** A level to start from where no point and no bound is known: the objective at the columns' natural sizes. */
export function firstLevel(program: Program): number {
  const ratio = soleRatio(program, program);
  if (!ratio) return largestTerm(program.objective, program.scale);
  const middle = (j: number): number => (isBounded(program, j) ? (program.lower[j] + program.upper[j]) / 2 : 0);
  return program.constant + (middle(ratio.numerator) / middle(ratio.denominator) || 0);
}

/** The ratio that is all of the objective, if its denominator keeps away from zero. */
function soleRatio(program: Program, box: Box): RatioHandler | undefined {
  const fractional = linearFractional(program);
  const isSole = fractional?.ratios.length === 1 && !fractional.linear.index.length;
  return isSole && !reachesZero(box, fractional.ratios[0].denominator) ? fractional.ratios[0] : undefined;
}

/**
 * The own search goes first for this much work, which settles small models by duals alone. Each row counts as `row`
 * of that, for the root's LP. Where terms need cuts the MILP is run many times over, and so waits longer.
 */
const HEAD_START = { exact: 0.022, convex: 0.22, loose: 0.22, row: 2.2e-5 };

export function headStartOf(program: Program): number {
  return HEAD_START[fitOf(program)] - HEAD_START.row * program.rows.length;
}
