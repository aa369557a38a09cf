// Poles as the reason why there is no optimum. None is named unless a point of the region is shown to lie at it.

import { intersect, reachesZero, SIDES, signOf } from "../../expression/interval.ts";
import { CANCELLATION } from "../../expression/rounding.ts";
import type { Steps } from "../base/steps.ts";
import { LP_TOLERANCE, ROW_ALLOWANCE } from "../base/tolerances.ts";
import { type Vector, vectorOf, ZERO } from "../base/vector.ts";
import { splitConstraint, splitKink } from "../methods/auto/inexact.ts";
import { APPROACH, between, clearOfPoles } from "../methods/auto/poles.ts";
import { type Branching, isSwitchedOn } from "../relaxation/handler.ts";
import { fractionalAt, splitChoice, splitInteger } from "../relaxation/integers/branching.ts";
import { complete, isFeasible, meetsLinearRows, seemsAtPole, valueAt } from "../relaxation/point.ts";
import type { Program, ProgramPole } from "../relaxation/program.ts";
import { RegionLp } from "../relaxation/region-lp.ts";
import { linearFractional } from "../relaxation/structure.ts";
import { lowerBound } from "../search/bounds.ts";
import type { Context } from "../search/method.ts";
import type { Relaxation } from "../search/nodes/relaxation.ts";
import type { Obstacle } from "../search/search.ts";
import { poleObstacle } from "./obstacles.ts";

export function* examinePoles(relaxation: Relaxation): Steps<Branching | Obstacle | undefined> {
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
      if (Array.isArray(found)) return found;
      if (!found || !fallsToward(program, found.at, found.from)) continue;
      lowerBound(node, -Infinity);
      return yield* describePole(context, pole, found.at, lp);
    }
  }
  return undefined;
}

export function* reachablePole(
  relaxation: Relaxation,
  pole: ProgramPole,
  point?: Float64Array,
): Steps<Branching | Obstacle | undefined> {
  const { context, lp } = relaxation;
  const { program } = context;
  const at = point && complete(program, point);
  if (at && meetsLinearRows(program, at)) return yield* describePole(context, pole, at, lp);
  const found = yield* approach(relaxation, pole, ZERO);
  return !found || Array.isArray(found) ? found : yield* describePole(context, pole, found.at, lp);
}

/**
 * A point of the node at the pole, and a regular one with the same integer values. Where the first is not really
 * feasible, or where only its integer values make the column zero, the branching that says so instead.
 */
function* approach(
  relaxation: Relaxation,
  pole: ProgramPole,
  cost: Vector,
): Steps<{ at: Float64Array; from: Float64Array } | Branching | undefined> {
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
    if (fractional !== undefined) return splitInteger(outer, fractional, point[fractional]);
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
    return splitChoice(program, outer, point);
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
