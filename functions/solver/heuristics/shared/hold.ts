import { isOnAt } from "../../../expression/graph.ts";
import { clamp, intersect } from "../../../expression/interval.ts";
import { isLocked } from "../../relaxation/handler.ts";
import type { Program } from "../../relaxation/program.ts";
import type { RegionLp } from "../../relaxation/region-lp.ts";
import { linearFractional } from "../../relaxation/structure.ts";

/**
 * Keeps an LP to the part of the region around a point in which nothing jumps: its whole and listed values, its side
 * of each pole, and its side of each kink that could otherwise flatter.
 */
export function holdAround(program: Program, lp: RegionLp, point: Float64Array): void {
  lp.lower.set(program.lower);
  lp.upper.set(program.upper);
  for (const j of program.integers) lp.lower[j] = lp.upper[j] = clamp(Math.round(point[j]), lp.lower[j], lp.upper[j]);
  for (const { column, indicator } of program.poles) {
    const isPositive = lp.lower[column] >= 0 || (point[column] >= 0 && lp.upper[column] > 0);
    if (isOnAt(indicator, point)) intersect(lp, column, isPositive ? [0, Infinity] : [-Infinity, 0]);
  }
  for (const handler of program.handlers) handler.hold?.(point, lp);
  for (const term of program.terms)
    if (term !== linearFractional(program)?.extreme && isLocked(program, term.result, -term.curvature(lp)))
      term.hold?.(point, lp);
  lp.follow();
}
