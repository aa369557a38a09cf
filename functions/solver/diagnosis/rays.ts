// Rays as the reason why there is no optimum. HiGHS's word is not enough: a ray is exhibited, and checked.

import { type Box, isBounded, SIDES } from "../../expression/interval.ts";
import type { Steps } from "../base/steps.ts";
import { ROW_ALLOWANCE, ZOOM } from "../base/tolerances.ts";
import { entriesOf, type Vector, vectorFrom, vectorOf, ZERO } from "../base/vector.ts";
import type { Lp } from "../lp/lp.ts";
import { isFeasible } from "../relaxation/point.ts";
import { movingPart, recessionLp, steepestRay } from "../relaxation/recession.ts";
import { RegionLp } from "../relaxation/region-lp.ts";
import { lowerBound } from "../search/bounds.ts";
import { incumbentPoint, offer } from "../search/incumbent.ts";
import type { Context } from "../search/method.ts";
import type { Relaxation } from "../search/nodes/relaxation.ts";
import type { Obstacle } from "../search/search.ts";
import { type Descent, descentAlong } from "./descent.ts";
import { lacksBounds, unbounded } from "./obstacles.ts";

/** Rays are sought along this many of the curved terms' arguments. */
const MOST_TRIED = 20;

export function* examineRays({ context, lp, node }: Relaxation): Steps<Obstacle | undefined> {
  const { program } = context;
  if (program.problem.variables.every((_, j) => isBounded(lp, j))) return undefined;
  const found = yield* (program.innerCurves.length ? rayOfCurves : rayOfRatios)(context, lp);
  if (found) lowerBound(node, -Infinity);
  return found && unbounded(context, found);
}

export function* reachableRay({ context, lp }: Relaxation, cost: Vector): Steps<Obstacle | undefined> {
  const { program } = context;
  const ray = yield* steepestRay(context, lp, cost);
  const moves = ray?.some((speed, j) => j < program.variableCount && speed !== 0);
  if (ray && moves) return lacksBounds(context, ray);
  // Behind a curved term, the LP cannot tell which variable runs away.
  const open = program.lower.map(
    (lower, j) => (program.upper[j] === Infinity ? 1 : lower === -Infinity ? -1 : 0) * program.scale[j],
  );
  const isOpen = program.innerCurves.length > 0 && open.some((speed, j) => j < program.variableCount && speed !== 0);
  return isOpen ? lacksBounds(context, open) : undefined;
}

/** A ratio adds to the slope only if its denominator stays as it is, so the candidates hold all still, or one, or none. */
function* rayOfRatios(context: Context, box: Box): Steps<Descent | undefined> {
  const { program } = context;
  const { ratios, extreme } = program.fractional;
  const region = new RegionLp(context, program, { lower: box.lower, upper: box.upper });
  const anchors = yield* anchorsIn(context, region);
  const lp = recessionLp(context, region);
  region.dispose();
  const cone = { lower: lp.lower.slice(), upper: lp.upper.slice() };
  const slopeRows = ratios.map(({ result }) => lp.addRow({ terms: vectorOf([result, 1]), lower: 0, upper: 0 }));
  for (const { result } of [...ratios, ...(extreme ? [extreme] : [])])
    [lp.lower[result], lp.upper[result]] = [-Infinity, Infinity];
  const choices = [
    ratios,
    ...(ratios.length > 1 ? ratios.map((ratio) => [ratio]) : []),
    ...(ratios.length ? [[]] : []),
  ];
  try {
    for (const anchor of anchors)
      for (const still of choices) {
        ratios.forEach((ratio, i) => {
          const { numerator, denominator, result } = ratio;
          const isStill = still.includes(ratio);
          lp.lower[denominator] = isStill ? 0 : cone.lower[denominator];
          lp.upper[denominator] = isStill ? 0 : cone.upper[denominator];
          lp.rewrite(slopeRows[i], vectorOf([result, 1], [numerator, isStill ? -1 / anchor[denominator] : 0]));
        });
        const ray = yield* checkedRay(context, lp, anchor);
        if (ray) return ray;
      }
    return undefined;
  } finally {
    lp.dispose();
  }
}

/** A ray that falls in the LP, and fails the check, may have done so by the LP's tolerance. That is tightened once. */
function* checkedRay(context: Context, lp: Lp, anchor: Float64Array): Steps<Descent | undefined> {
  const { program } = context;
  const answer = yield* lp.minimize(movingPart(program.objective, lp));
  if (answer.status !== "solved" || !(answer.value < 0)) return undefined;
  const descent = descentAlong(context, anchor, answer.point);
  if (descent || lp.scale[0] < program.scale[0]) return descent;
  lp.rescale(program.scale.map((size) => size / ZOOM));
  return yield* checkedRay(context, lp, anchor);
}

/** Tries the rays that the objective's linear part favours, and those along which a term's argument grows. */
function* rayOfCurves(context: Context, box: Box): Steps<Descent | undefined> {
  const { program } = context;
  const region = new RegionLp(context, program, { lower: box.lower, upper: box.upper });
  const anchors = yield* anchorsIn(context, region);
  const args = new Set(program.terms.flatMap((term) => term.args).filter((j) => !isBounded(box, j)));
  const linear = vectorFrom(entriesOf(program.objective).filter(([column]) => column < program.variableCount));
  const growing = [...args].slice(0, MOST_TRIED).flatMap((column) => SIDES.map((side) => vectorOf([column, side])));
  const together = vectorFrom([...args].filter((j) => box.lower[j] > -Infinity).map((j) => [j, -1 / program.scale[j]]));
  try {
    for (const cost of anchors.length ? [linear, ...growing, together] : []) {
      const ray = yield* steepestRay(context, region, cost);
      for (const anchor of anchors) {
        const descent = ray && descentAlong(context, anchor, ray);
        if (descent) return descent;
      }
    }
    return undefined;
  } finally {
    region.dispose();
  }
}

/** Feasible points from which to set out: the incumbent, and those that make each pole's column smallest and largest. */
function* anchorsIn(context: Context, region: RegionLp): Steps<Float64Array[]> {
  const { program } = context;
  const incumbent = incumbentPoint(context);
  const anchors = incumbent ? [incumbent] : [];
  const columns = program.terms.flatMap(({ pole }) => pole?.column ?? []).slice(0, MOST_TRIED);
  const telling = [...columns, ...program.integers, ...program.listed.map(({ column }) => column)];
  // A column that touches its pole is held away from it, by its scale or by half of its range.
  for (const { column: j } of program.poles) {
    if (region.lower[j] === 0) region.lower[j] = Math.min(program.scale[j], region.upper[j] / 2);
    if (region.upper[j] === 0) region.upper[j] = Math.max(-program.scale[j], region.lower[j] / 2);
  }
  for (const cost of [ZERO, ...columns.flatMap((column) => SIDES.map((side) => vectorOf([column, side])))]) {
    const answer = yield* region.minimize(cost);
    if (answer.status !== "solved") continue;
    const { point } = offer(context, answer.point, "vertex");
    const isNew = !anchors.some((known) => telling.every((column) => known[column] === point[column]));
    if (isNew && isFeasible(program, point, ROW_ALLOWANCE.vertex)) anchors.push(point);
  }
  return anchors;
}
