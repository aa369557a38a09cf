// Branchings that enforce feasibility, whatever they gain in the bound.

import { type Side, signOf } from "../../../expression/interval.ts";
import { LP_TOLERANCE } from "../../base/tolerances.ts";
import { type Branching, isLocked, isSwitchedOn } from "../../relaxation/handler.ts";
import { splitAtZero, splitBetween } from "../../relaxation/split.ts";
import type { Relaxation } from "../../search/nodes/relaxation.ts";

/** Branches for a constraint handler that the point violates, or for any that is still open if there is no point. */
export function splitConstraint(
  { context: { program }, domain, lp }: Relaxation,
  point?: Float64Array,
): Branching | undefined {
  for (const handler of program.handlers) {
    const parts = isSwitchedOn(handler.indicator, lp) ? handler.branch(domain.local, point) : undefined;
    if (parts) return parts;
  }
  // What is not yet switched on has no rows, and so the point says nothing of it.
  for (const { indicator } of [...program.handlers, ...program.terms]) {
    const isOpen = indicator && lp.lower[indicator.column] < lp.upper[indicator.column];
    if (isOpen && (!point || point[indicator.column] === indicator.value)) return splitBetween(indicator.column, 0, 1);
  }
  return undefined;
}

/** Branches at zero on a pole's column that may have either sign. */
export function splitSign({ context: { program }, lp }: Relaxation): Branching | undefined {
  const pole = program.poles.find(({ column, indicator }) => isSwitchedOn(indicator, lp) && !signOf(lp, column));
  return pole && splitAtZero(pole.column, program.steps[pole.column]);
}

/** Branches at a kink that is locked on its nonconvex side, and that the point, if there is one, violates. */
export function splitKink(relaxation: Relaxation, point?: Float64Array): Branching | undefined {
  const { context, domain, lp } = relaxation;
  for (const [i, term] of context.program.terms.entries()) {
    if (!term.isPiecewiseLinear) continue;
    const hard = -term.curvature(lp) as Side;
    const isOff = !point || Math.abs(term.value(point) - point[term.result]) > LP_TOLERANCE * lp.scale[term.result];
    const parts = isOff && isLocked(domain.local, term.result, hard) && term.branch(domain.locals[i], point, hard);
    if (parts) return parts;
  }
  return undefined;
}

/** Branches on the term that is most violated on a locked side, if by more than `least` of its size. */
export function splitInexact(relaxation: Relaxation, point: Float64Array, least: number): Branching | undefined {
  const { context, domain, lp } = relaxation;
  if (!context.program.innerCurves.length) return splitKink(relaxation, point);
  const misses = context.program.terms.flatMap((term, i) => {
    const miss =
      (term.value(point) - point[term.result]) / Math.max(lp.scale[term.result], Math.abs(point[term.result]));
    const side: Side = miss > 0 ? 1 : -1;
    const isUsed = domain.isLive(i) && Math.abs(miss) > Math.max(least, 10 * LP_TOLERANCE) && Math.abs(miss) < Infinity;
    return isUsed && isLocked(domain.local, term.result, side) ? [{ i, side, size: Math.abs(miss) }] : [];
  });
  for (const { i, side } of misses.sort((a, b) => b.size - a.size)) {
    const parts = context.program.terms[i].branch(domain.locals[i], point, side);
    if (parts) return parts;
  }
  return undefined;
}
