// Poles as the reason why there is no optimum. None is named unless a point of the region is shown to lie at it.

import type { Box } from "../../expression/interval.ts";
import { intersect, reachesZero, SIDES, signOf } from "../../expression/interval.ts";
import { CANCELLATION } from "../../expression/rounding.ts";
import type { Steps } from "../base/steps.ts";
import { LP_TOLERANCE, ROW_ALLOWANCE } from "../base/tolerances.ts";
import { dot, type Vector, vectorOf, ZERO } from "../base/vector.ts";
import { Lp } from "../lp/lp.ts";
import { splitConstraint, splitKink } from "../methods/auto/inexact.ts";
import { isSwitchedOn } from "../relaxation/handler.ts";
import { fractionalAt, splitChoice, splitInteger } from "../relaxation/integers/branching.ts";
import { complete, isFeasible, meetsLinearRows, seemsAtPole, valueAt } from "../relaxation/point.ts";
import type { Program, ProgramPole } from "../relaxation/program.ts";
import { RegionLp } from "../relaxation/region-lp.ts";
import { linearFractional } from "../relaxation/structure.ts";
import { lowerBound } from "../search/bounds.ts";
import { offer } from "../search/incumbent.ts";
import type { Context } from "../search/method.ts";
import type { Split } from "../search/nodes/domain.ts";
import type { Relaxation } from "../search/nodes/relaxation.ts";
import type { Obstacle } from "../search/search.ts";
import { poleObstacle } from "./obstacles.ts";

/** The shares of the way from a pole to a regular point at which the objective is read. */
const APPROACH = [1e-5, 1e-6, 1e-7, 1e-8, 1e-9];

/** A pole whose column is zero at a point of the relaxation. */
export function poleAt(program: Program, box: Box, point: Float64Array): ProgramPole | undefined {
  const open = program.poles.filter(({ column }) => reachesZero(box, column));
  if (!open.length) return undefined;
  const completed = complete(program, point);
  return open.find((pole) => seemsAtPole(program, pole, completed));
}

/** Looks for a pole near which the objective falls without limit, or for a division that must come first. */
export function* examinePoles(relaxation: Relaxation): Steps<Split | Obstacle | undefined> {
  const { context, lp, node } = relaxation;
  const { program } = context;
  for (const term of program.terms) {
    const pole = program.poles.find(
      ({ column, indicator }) => column === term.pole?.column && indicator === term.indicator,
    );
    if (!pole || !isSwitchedOn(pole.indicator, lp) || !reachesZero(lp, pole.column) || !signOf(lp, pole.column))
      continue;
    const others = term.args.filter((column) => column !== pole.column);
    for (const cost of [ZERO, ...others.flatMap((column) => SIDES.map((side) => vectorOf([column, side])))]) {
      const found = yield* approach(relaxation, pole, cost);
      if (found && "parts" in found) return found;
      if (!found || !fallsToward(program, found.at, found.from)) continue;
      lowerBound(node, -Infinity);
      return yield* describePole(context, pole, found.at, lp);
    }
  }
  return undefined;
}

/** The pole as an obstacle, if the region has a point at it: the one given, or else any. */
export function* reachablePole(
  relaxation: Relaxation,
  pole: ProgramPole,
  point?: Float64Array,
): Steps<Split | Obstacle | undefined> {
  const { context, lp } = relaxation;
  const { program } = context;
  const at = point && complete(program, point);
  if (at && meetsLinearRows(program, at)) return yield* describePole(context, pole, at, lp);
  const found = yield* approach(relaxation, pole, ZERO);
  return !found || "parts" in found ? found : yield* describePole(context, pole, found.at, lp);
}

/**
 * A point of the node at the pole, and a regular one with the same whole values. Where the first is not really
 * feasible, or where only its whole values make the column zero, the division that says so instead.
 */
function* approach(
  relaxation: Relaxation,
  pole: ProgramPole,
  cost: Vector,
): Steps<{ at: Float64Array; from: Float64Array } | Split | undefined> {
  const { context, lp: outer } = relaxation;
  const { program } = context;
  const { column } = pole;
  const lp = new RegionLp(context, program, outer);
  try {
    intersect(lp, column, [0, 0]);
    // Any point will do that makes the cost clearly negative.
    const [cheap] = Array.from(cost.index);
    if (cheap !== undefined)
      lp.addRow({
        terms: cost,
        lower: Math.min(-program.scale[cheap], cost.value[0] > 0 ? lp.upper[cheap] : -lp.lower[cheap]),
        upper: Infinity,
      });
    const answer = yield* lp.minimize(cost);
    if (answer.status !== "solved") return undefined;
    const { point } = answer;
    const [fractional] = fractionalAt(program, outer, point);
    if (fractional !== undefined) return { parts: splitInteger(outer, fractional, point[fractional]) };
    const split =
      splitConstraint(relaxation, point) ??
      (linearFractional(program)?.extreme ? undefined : splitKink(relaxation, point));
    if (split) return split;

    const side = signOf(outer, column) || 1;
    [lp.lower[column], lp.upper[column]] = [outer.lower[column], outer.upper[column]];
    intersect(lp, column, [-program.scale[column], program.scale[column]]);
    for (const j of [...program.integers, ...program.listed.map((handler) => handler.column)])
      lp.lower[j] = lp.upper[j] = complete(program, point)[j];
    lp.follow();
    const away = yield* lp.minimize(vectorOf([column, -side]));
    const at = complete(program, point);
    const isReal = seemsAtPole(program, pole, at) && meetsLinearRows(program, at);
    if (isReal && away.status === "solved" && -away.value > LP_TOLERANCE * outer.scale[column])
      return { at, from: yield* clearOfPoles(context, lp, away.point) };
    const parts = splitChoice(program, outer, point);
    return parts && { parts };
  } finally {
    lp.dispose();
  }
}

/** Whether the points near `at` are feasible, and the objective falls by ever more, or as a logarithm does, toward it. */
function fallsToward(program: Program, at: Float64Array, from: Float64Array): boolean {
  const values = APPROACH.map((share) => {
    const point = complete(program, between(at, from, share));
    return isFeasible(program, point, ROW_ALLOWANCE.vertex) ? valueAt(program, point) : Number.NaN;
  });
  const falls = values.slice(1).map((value, k) => values[k] - value);
  return (
    falls[0] > Math.sqrt(CANCELLATION) * Math.abs(values[0]) &&
    falls.every((fall, k) => !k || fall >= 0.99 * falls[k - 1])
  );
}

/** A point of the LP as far as it can be from all poles, or else `fallback`. */
function* clearOfPoles(
  { program, ...host }: Context,
  outer: Lp,
  fallback: Float64Array,
  limit?: number,
): Steps<Float64Array> {
  const { spare } = program;
  const lp = new Lp(host, { ...outer, rows: outer.rows.filter((row) => !row.deleted), lazyColumns: outer.lazyColumns });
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

function between(from: Float64Array, to: Float64Array, share: number): Float64Array {
  return from.map((value, j) => value + share * (to[j] - value));
}

/** Finds out on which sides of the pole the region lies, and says so. */
export function* describePole(
  context: Context,
  pole: ProgramPole,
  at: Float64Array,
  box: RegionLp | Program,
): Steps<Obstacle> {
  const { program } = context;
  const lp = new RegionLp(context, program);
  let side = 0;
  for (const sign of SIDES)
    if ((yield* lp.minimize(vectorOf([pole.column, sign]))).bound > -LP_TOLERANCE * program.scale[pole.column])
      side ||= sign;
  lp.dispose();
  const isInDoubt = ({ column, role }: ProgramPole): boolean =>
    column !== pole.column && role === pole.role && !program.steps[column] && reachesZero(box, column);
  return poleObstacle(program, pole, at, side, program.poles.filter(isInDoubt));
}
