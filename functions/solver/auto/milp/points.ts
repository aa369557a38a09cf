// The way from limits on whole variables to a MILP, and from its point back to a solution.
import { offer } from "../../search/incumbent.ts";
import { allowedGap } from "../../search/search.ts";
import type { Steps } from "../../search/steps.ts";
import type { MilpPiece } from "../../whole/pieces.ts";
import { boundWithCuts } from "../bounding.ts";
import type { Relaxation } from "../relaxation.ts";
import type { Toolkit } from "../toolkit.ts";
import type { Fit } from "./master.ts";

export function loadWithin(relaxation: Relaxation, limits: MilpPiece["limits"]): void {
  const region = relaxation.domain.root(false);
  for (const [column, lower, upper] of limits) relaxation.domain.restrict(region, { column, lower, upper });
  const node = { bound: -Infinity, priority: 0, depth: 1, region };
  const { context, domain } = relaxation;
  if (context.witness && domain.missOf(region, context.witness.seenIn(context)) <= 1) context.witness.adopt(node);
  relaxation.load(node);
}

export function fixedAt(point: Float64Array, columns: readonly number[]): MilpPiece["limits"] {
  return columns.map((j) => [j, Math.round(point[j]), Math.round(point[j])]);
}

/** Finds the best point with the whole values of the MILP's. True if there are new cuts that rule the MILP's out. */
export function* realize({ relaxation, heuristics }: Toolkit, fit: Fit, point: Float64Array): Steps<boolean> {
  const { context, cuts } = relaxation;
  const { whole, variableCount } = context.program;
  offer(context, point);
  const least = cuts.threshold(allowedGap(context.search));
  const isCutOff = fit !== "exact" && cuts.separate(point, relaxation.blamesAt({ point }), least) > least;
  cuts.keep();
  if (whole.length === variableCount) return isCutOff;
  loadWithin(relaxation, fixedAt(point, whole));
  const answer = relaxation.isEmpty ? undefined : (yield* boundWithCuts(relaxation)).answer;
  cuts.keep();
  if (answer?.status !== "solved") return isCutOff;
  offer(context, answer.point, "vertex");
  if (relaxation.gap > 0) yield* heuristics.descend(answer.point);
  return isCutOff;
}
