// Points of the relaxation that lie at a pole, and regular ones near them.

import { columnOf, inputsOf } from "../../../expression/graph.ts";
import { type Box, reachesZero, signOf } from "../../../expression/interval.ts";
import type { Steps } from "../../base/steps.ts";
import { LP_TOLERANCE } from "../../base/tolerances.ts";
import { dot, vectorOf } from "../../base/vector.ts";
import { Lp } from "../../lp/lp.ts";
import { type Branching, isSwitchedOn } from "../../relaxation/handler.ts";
import { splitChoice } from "../../relaxation/integers/branching.ts";
import { complete, seemsAtPole } from "../../relaxation/point.ts";
import type { Program, ProgramPole } from "../../relaxation/program.ts";
import { offer } from "../../search/incumbent.ts";
import type { Context } from "../../search/method.ts";
import type { Relaxation } from "../../search/nodes/relaxation.ts";

/** The shares of the way from a pole to a regular point at which the objective is read. */
export const APPROACH = [1e-5, 1e-6, 1e-7, 1e-8, 1e-9];

/** A pole whose column is zero at a point of the relaxation. */
export function poleAt(program: Program, box: Box, point: Float64Array): ProgramPole | undefined {
  const open = program.poles.filter(({ column }) => reachesZero(box, column));
  if (!open.length) return undefined;
  const completed = complete(program, point);
  return open.find((pole) => seemsAtPole(program, pole, completed));
}

/** A point of the LP as far as it can be from all poles, or else `fallback`. */
export function* clearOfPoles(
  { program, ...host }: Context,
  outer: Lp,
  fallback: Float64Array,
  limit?: number,
): Steps<Float64Array> {
  const { spare } = program;
  const lp = new Lp(host, { ...outer, rows: outer.liveRows });
  // The spare column, the clearance, is at most each pole's distance from zero at its own scale.
  lp.upper[spare] = 1;
  if (limit !== undefined) lp.addRow({ terms: program.objective, lower: -Infinity, upper: limit });
  for (const { column, indicator } of program.poles) {
    const side = signOf(lp, column) || Math.sign(fallback[column]) || 1;
    if (isSwitchedOn(indicator, lp) && reachesZero(lp, column))
      lp.addRow({ terms: vectorOf([column, side / lp.scale[column]], [spare, -1]), lower: 0, upper: Infinity });
  }
  const answer = yield* lp.minimize(vectorOf([spare, -1]));
  lp.dispose();
  return answer.status === "solved" && answer.point[spare] > 1e3 * LP_TOLERANCE ? answer.point : fallback;
}

/** Offers points near one of the relaxation that lies at a pole: one that ties with it, or else ever nearer ones. */
export function* leavePoles({ context, lp }: Relaxation, point: Float64Array): Steps {
  const tied = yield* clearOfPoles(context, lp, point, dot(context.program.objective, point));
  if (tied !== point && offer(context, tied, "vertex").verdict === "accepted") return;
  const clear = yield* clearOfPoles(context, lp, point);
  for (const share of clear === point ? [] : [1e-3, ...APPROACH])
    offer(context, between(point, clear, share), "vertex");
}

export function between(from: Float64Array, to: Float64Array, share: number): Float64Array {
  return from.map((value, j) => value + share * (to[j] - value));
}

/**
 * Branches on an integer or listed variable that reaches an open pole through a curved term. The LP does not know that
 * term, and so cannot tell a pole that one value hits exactly from a pole that feasible points approach.
 */
export function splitUnderPoles({ context: { program }, lp }: Relaxation): Branching | undefined {
  const open = new Set(program.poles.map(({ column }) => column).filter((column) => reachesZero(lp, column)));
  const curved = new Set<number>();
  for (const part of program.derived.toReversed()) {
    if (!open.has(columnOf(part)) && !curved.has(columnOf(part))) continue;
    const isCurved = curved.has(columnOf(part)) || !("form" in part || part.isPiecewiseLinear);
    for (const j of inputsOf(part)) (isCurved ? curved : open).add(j);
  }
  const integers = program.integers.filter((j) => curved.has(j));
  return splitChoice({ integers, listed: program.listed.filter(({ column }) => curved.has(column)) }, lp);
}
