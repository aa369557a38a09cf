// The way from limits on whole variables to a MILP, and from its point back to a solution.

import type { Steps } from "../../base/steps.ts";
import { isTooLongToPresolve, solveMilp } from "../../lp/milp.ts";
import type { Room } from "../../lp/types.ts";
import { offer } from "../../search/incumbent.ts";
import type { MilpSubproblem } from "../../search/milp-state.ts";
import { boundWithCuts } from "../../search/nodes/bounding.ts";
import type { Relaxation } from "../../search/nodes/relaxation.ts";
import { tightenByReducedCosts } from "../../search/nodes/tightening.ts";
import type { Toolkit } from "../../search/schedule.ts";
import { allowedGap } from "../../search/search.ts";
import { type Fit, fitOf, masterOf } from "./master.ts";

/** How many variables are free in the search for a first good point, and the most work that it takes. */
const CORE = { size: 60, work: 0.15 };

export function loadWithin(relaxation: Relaxation, limits: MilpSubproblem["limits"]): void {
  const region = relaxation.domain.root();
  for (const [column, lower, upper] of limits) relaxation.domain.restrict(region, { column, lower, upper });
  const node = { bound: -Infinity, priority: 0, depth: 1, region };
  const { context, domain } = relaxation;
  if (context.witness && domain.missOf(region, context.witness.seenIn(context)) <= 1) context.witness.adopt(node);
  relaxation.load(node);
}

/**
 * Under long rows, most whole variables of a good point are where the LP has them. So a point is sought with only those
 * free whose reduced costs are least, and under its value the reduced costs then fix most of the rest (Balas and Zemel).
 */
export function* shrinkToCore(tools: Toolkit, room: Room): Steps {
  const { relaxation } = tools;
  const { context, lp, node } = relaxation;
  const { integers } = context.program;
  if (!isTooLongToPresolve({ lower: lp.lower, upper: lp.upper, integers, rows: lp.ownRows }, room)) return;
  const { answer } = yield* boundWithCuts(relaxation);
  if (answer.status !== "solved") return;
  if (relaxation.gap > 0) {
    const costOf = (j: number): number => Math.abs(answer.duals.reducedCosts[j]);
    const isSettled = (j: number): boolean => Number.isInteger(answer.point[j]);
    const held = integers.filter(isSettled).sort((a, b) => costOf(a) - costOf(b));
    loadWithin(relaxation, fixedAt(answer.point, held.slice(CORE.size)));
    const level = context.program.constant + answer.value;
    const limits = { ...room, work: Math.min(room.work, CORE.work) };
    const found = relaxation.isEmpty ? undefined : solveMilp(context, masterOf(relaxation, level).milp, limits);
    if (found?.point) yield* fixAndSolve(tools, fitOf(context.program), found.point);
    relaxation.load(node);
  }
  const again = relaxation.isEmpty ? undefined : yield* relaxation.bound();
  if (again?.status === "solved") tightenByReducedCosts(relaxation, again);
}

export function fixedAt(point: Float64Array, columns: readonly number[]): MilpSubproblem["limits"] {
  return columns.map((j) => [j, Math.round(point[j]), Math.round(point[j])]);
}

/** Finds the best point with the whole values of the MILP's. True if there are new cuts that rule the MILP's out. */
export function* fixAndSolve(tools: Toolkit, fit: Fit, point: Float64Array): Steps<boolean> {
  const { relaxation } = tools;
  const { context, cuts } = relaxation;
  const { integers, variableCount } = context.program;
  offer(context, point);
  const least = cuts.threshold(allowedGap(context.search));
  const isCutOff = fit !== "exact" && cuts.separate(point, relaxation.violationsAt({ point }), least) > least;
  cuts.keep();
  if (integers.length === variableCount) return isCutOff;
  loadWithin(relaxation, fixedAt(point, integers));
  const answer = relaxation.isEmpty ? undefined : (yield* boundWithCuts(relaxation)).answer;
  cuts.keep();
  if (answer?.status !== "solved") return isCutOff;
  offer(context, answer.point, "vertex");
  if (relaxation.gap > 0) yield* tools.descend(answer.point);
  return isCutOff;
}
