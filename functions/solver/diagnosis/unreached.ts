// A closed gap does not say that the best value is reached: the incumbent may only have come near enough, far out on a
// ray or close to a pole. Then the model lacks a bound, which its user would rather hear than get that point.

import { gradientsAt } from "../../expression/derivatives.ts";
import { isOnAt } from "../../expression/graph.ts";
import { reachesZero } from "../../expression/interval.ts";
import { CANCELLATION, ROUNDING } from "../../expression/rounding.ts";
import type { Steps } from "../base/steps.ts";
import { largestTerm, vectorOf } from "../base/vector.ts";
import { SuccessiveLps } from "../heuristics/successive-lps.ts";
import { complete, seemsAtPole } from "../relaxation/point.ts";
import type { Program } from "../relaxation/program.ts";
import { steepestRay } from "../relaxation/recession.ts";
import { RegionLp } from "../relaxation/region-lp.ts";
import { incumbentPoint, judgeIn } from "../search/incumbent.ts";
import type { Context } from "../search/method.ts";
import { allowedGap, boundOf, startSearch } from "../search/search.ts";
import { neverReached } from "./obstacles.ts";
import { describePole } from "./poles.ts";

/** A variable is looked into if it is this many times its natural size, and a pole if it is this near. */
const FAR = 8;
const NEAR = 1e-3;

/** The incumbent is moved on by these factors in turn, and must gain each time. */
const FURTHER = [4, 16];

/** Along a straight line it is moved on this many times, by the first of those factors, to see if the objective turns. */
const STRAIGHT_STEPS = 60;

export function* examineOptimum(context: Context): Steps {
  const { program, search } = context;
  const isPolyhedral = !program.poles.length && program.terms.every((term) => term.isPiecewiseLinear);
  if (isPolyhedral) return;
  const point = incumbentPoint(context) as Float64Array;
  const share = (j: number): number => Math.abs(point[j]) / program.scale[j];
  const isOpen = (j: number): boolean => (point[j] > 0 ? program.upper[j] : -program.lower[j]) === Infinity;
  const far = program.problem.variables.map((_, j) => j).filter((j) => isOpen(j) && share(j) > FAR);
  for (const column of far.sort((a, b) => share(b) - share(a)).slice(0, 2)) {
    const region = new RegionLp(context, program);
    const ray = yield* steepestRay(context, region, vectorOf([column, -Math.sign(point[column])]));
    region.dispose();
    const outward = (factor: number): Float64Array => point.map((x, j) => (far.includes(j) ? factor * x : x));
    const last = ray && courseOf(context, outward) !== "turns" && (yield* followed(context, point, column, FURTHER));
    if (!last || isAsGoodBack(context, last, point, (j) => j === column)) continue;
    const moved = last.map((value, j) =>
      Math.abs(value) > 2 * Math.abs(point[j]) && share(j) > 1 ? Math.sign(value) * program.scale[j] : 0,
    );
    search.unreached = neverReached(program, moved, boundOf(search), allowedGap(search));
    return;
  }
  for (const pole of program.poles) {
    const { column, indicator } = pole;
    if (program.steps[column] || !reachesZero(program, column) || !isOnAt(indicator, point) || share(column) > NEAR)
      continue;
    if (isLostInRounding(program, column, point)) {
      search.unreached = yield* describePole(context, pole, point, program);
      // The search took the points that lie nearer still for the pole itself.
      search.floor = -Infinity;
      return;
    }
    const inward = (factor: number): Float64Array => point.map((x, j) => (share(j) < NEAR ? x / factor : x));
    const course = seemsAtPole(program, pole, complete(program, inward(Infinity))) && courseOf(context, inward);
    const nearer = FURTHER.map((factor) => 1 / factor);
    const last = course === "gains" ? inward(Infinity) : !course && (yield* followed(context, point, column, nearer));
    if (!last || (!course && isAsGoodBack(context, last, point, (j) => share(j) < NEAR))) continue;
    const limit = complete(
      program,
      last.map((value, j) =>
        Math.abs(value) < Math.max(Math.abs(point[j]) / 10, NEAR ** 2 * program.scale[j]) ? 0 : value,
      ),
    );
    search.unreached = yield* describePole(context, pole, limit, program);
    const beyond = [last, ...[...FURTHER, 1 / CANCELLATION].map(inward)];
    if (beyond.some((nearby) => judgeIn(context, nearby).value < boundOf(search))) search.floor = -Infinity;
    return;
  }
}

/** Whether the last digits of the variables make up the column's value. No nearer point can then be tried. */
function isLostInRounding({ derived }: Program, column: number, point: Float64Array): boolean {
  return (
    Math.abs(point[column]) <= CANCELLATION * largestTerm(gradientsAt(derived, point)(vectorOf([column, 1])), point)
  );
}

/**
 * Whether the objective gains all along a line that starts at the incumbent, or does so at first and then turns, or
 * meets a limit: `x + 1e-20/x` has an optimum, however small. Nothing where the line is not the way.
 */
function courseOf(context: Context, at: (factor: number) => Float64Array): "gains" | "turns" | undefined {
  const { search } = context;
  const noise = noiseAt(context, incumbentPoint(context) as Float64Array);
  let value = search.incumbent?.value as number;
  for (let step = 1; step <= STRAIGHT_STEPS; step++) {
    const next = judgeIn(context, at(FURTHER[0] ** step)).value;
    if (step <= FURTHER.length && !(next < value - noise)) return undefined;
    if (!(next <= value + noise)) return "turns";
    value = Math.min(value, next);
  }
  return "gains";
}

/** Whether a point keeps its gain with some variables put back where they were. It then owes that to the others. */
function isAsGoodBack(
  context: Context,
  point: Float64Array,
  start: Float64Array,
  isBack: (j: number) => boolean,
): boolean {
  // A hundredth of the way, since the others may have come to need a little more room.
  const back = point.map((value, j) => (isBack(j) ? start[j] + (value - start[j]) / 100 : value));
  return judgeIn(context, back).value <= judgeIn(context, point).value + noiseAt(context, start);
}

function noiseAt({ program }: Context, point: Float64Array): number {
  return 100 * ROUNDING * (Math.abs(program.constant) + largestTerm(program.objective, point));
}

/** The last of the best points with the column at these multiples of its value, if each is better than the one before. */
function* followed(
  context: Context,
  start: Float64Array,
  column: number,
  factors: number[],
): Steps<Float64Array | undefined> {
  const { program, search } = context;
  let [point, value] = [start, search.incumbent?.value ?? Infinity];
  for (const factor of factors) {
    const trial = { ...context, search: startSearch({ absoluteGap: 0, relativeGap: 0 }) };
    const descent = new SuccessiveLps(trial);
    yield* descent.descend(point, { pin: { column, value: factor * start[column] } });
    descent.dispose();
    const found = trial.search.incumbent;
    const noise = noiseAt(context, point);
    // A value that has underflowed to its limit can gain no more.
    const mayTie = point !== start && Math.abs((found?.value ?? Infinity) - value) <= noise;
    if (!found || !(found.value < value - noise || mayTie)) return undefined;
    [point, value] = [complete(program, found.variables), found.value];
  }
  return point;
}
