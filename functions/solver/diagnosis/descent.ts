// Shows that `anchor + λ·ray` stays feasible for large λ while the objective falls without limit. The program's own data
// gives the proof, and the judge must then find such points in the problem as it was given.

import { columnOf, isOnAt } from "../../expression/graph.ts";
import { type Growth, isSigned, Tail, trendOf } from "../../expression/growth.ts";
import { CANCELLATION, powerOfTwo, ROUNDING } from "../../expression/rounding.ts";
import { LP_TOLERANCE, ROW_ALLOWANCE } from "../base/tolerances.ts";
import { dot, entriesOf, largestTerm, type Vector } from "../base/vector.ts";
import type { Row } from "../lp/types.ts";
import { complete, derive, isFeasible, rowsAround } from "../relaxation/point.ts";
import type { Program } from "../relaxation/program.ts";
import { growthOfForm } from "../relaxation/ranges/tails.ts";
import { type Judged, judgeIn } from "../search/incumbent.ts";
import type { Context } from "../search/method.ts";

/** How far along the ray its last kink or turn is looked for, and its points are judged. */
const DISTANCES = [0, 1, 1e2, 1e4, 1e6, 1e8, 1e10, 1e12];

/** From this distance on, the judge must find this many points in a row, each feasible and better than the last. */
const FAR = 1e2;
const POINTS_JUDGED = 3;

/** A ray is stretched by this factor at most, to move its integer variables by integer steps. */
const LONGEST_STRIDE = 1e4;

export interface Descent {
  readonly ray: Float64Array;
  /** A feasible point far along it. */
  readonly example: Judged;
}

export function descentAlong(context: Context, anchor: Float64Array, ray: Float64Array): Descent | undefined {
  const { program } = context;
  const direction = speedsOf(program, ray);
  if (!direction) return undefined;
  const speed = stretched(direction, anchor);
  const from = (program.innerCurves.length ? fallsInTheLimit : fallsLinearly)(program, anchor, speed);
  if (from === undefined) return undefined;
  const points = DISTANCES.map((distance) => judgeIn(context, complete(program, along(anchor, speed, distance))));
  const falls = (k: number): boolean => points[k].value < points[k - 1].value || points[k].value === -Infinity;
  let example: Judged | undefined;
  for (let k = DISTANCES.indexOf(Math.max(from, FAR)) + 1, run = 1; k < points.length; k++) {
    run = falls(k) ? run + 1 : 1;
    if (run >= POINTS_JUDGED) example = points.slice(0, k + 1).findLast(({ value }) => Number.isFinite(value));
    // The nearest that plainly beats the anchor.
    if (example && example.value < -FAR * Math.abs(points[0].value)) break;
  }
  return example && { ray, example };
}

const along = (anchor: Float64Array, speed: Float64Array, distance: number): Float64Array =>
  anchor.map((value, j) => (j < speed.length ? value + distance * speed[j] : 0));

const stays = (slope: number, lower: number, upper: number): boolean =>
  (slope <= 0 || upper === Infinity) && (slope >= 0 || lower === -Infinity);

/** Zero if it is mere cancellation, or no more than the `noise` of the LP that found the ray. */
function slopeOf(terms: Vector, speed: Float64Array, noise = 0): number {
  const slope = dot(terms, speed);
  return Math.abs(slope) > Math.max(noise, CANCELLATION * largestTerm(terms, speed)) ? slope : 0;
}

/**
 * The variables' part of a ray without its noise, if their bounds allow it. Integers move by integer steps if they can.
 */
function speedsOf(program: Program, ray: Float64Array): Float64Array | undefined {
  const { variableCount, declared, scale, listed, integers, steps } = program;
  const speed = ray.slice(0, variableCount).map((value, j) => (Math.abs(value) > CANCELLATION * scale[j] ? value : 0));
  const isAllowed = speed.every((value, j) => stays(value, declared.lower[j], declared.upper[j]));
  if (!isAllowed || listed.some(({ column }) => speed[column])) return undefined;
  const moving = integers.filter((j) => speed[j]);
  const slowest = moving.reduce((least, j) => Math.min(least, Math.abs(speed[j])), Infinity);
  for (let stride = 1; moving.length && stride <= LONGEST_STRIDE; stride++) {
    const isIntegral = (count: number): boolean =>
      Math.abs(count - Math.round(count)) <= CANCELLATION * Math.abs(count);
    if (moving.every((j) => isIntegral((stride * speed[j]) / slowest)))
      return speed.map((value, j) => (steps[j] ? Math.round((stride * value) / slowest) : (stride * value) / slowest));
  }
  return speed;
}

/** By an integer factor, so that one step is as large as the anchor. The natural sizes may be far smaller than that. */
function stretched(speed: Float64Array, anchor: Float64Array): Float64Array {
  const steps = speed.reduce(
    (least, value, j) => Math.min(least, value ? Math.abs(anchor[j] / value) : least),
    Infinity,
  );
  return speed.map((value) => value * powerOfTwo(Math.max(1, steps)));
}

/** For a sum of ratios, whose slope along a ray is known exactly once the last kink is past. Gives that distance. */
function fallsLinearly(program: Program, anchor: Float64Array, ray: Float64Array): number | undefined {
  const { derived, terms, fractional, objective } = program;
  const speed = anchor.map((_, j) => ray[j] ?? 0);
  const at = (distance: number): Float64Array => derive(program, along(anchor, ray, distance));
  const kinks = terms.filter((term) => term.isPiecewiseLinear && term !== fractional.extreme);
  for (const part of derived)
    if ("terms" in part) speed[part.column] = slopeOf(part.terms, speed);
    else if (kinks.includes(part)) speed[part.result] = part.value(speed);
  const isPastKinks = (distance: number): boolean => {
    const next = at(distance).map((value, j) => value + speed[j]);
    return kinks.every(
      (term) =>
        Math.abs(term.value(next) - next[term.result]) <=
        CANCELLATION * (Math.abs(next[term.result]) + program.scale[term.result]),
    );
  };
  const from = DISTANCES.find(isPastKinks);
  const start = from === undefined ? undefined : at(from);
  if (!start || !isFeasible(program, start, ROW_ALLOWANCE.vertex)) return undefined;
  const stride = ray.reduce((most, value, j) => Math.max(most, Math.abs(value) / program.scale[j]), 0);
  const lasts = ({ terms: row, lower, upper }: Row): boolean =>
    stays(slopeOf(row, speed, ROUNDING * stride * largestTerm(row, program.scale)), lower, upper);
  if (!rowsAround(program, start).every(lasts)) return undefined;
  let size = 0;
  for (const { numerator, denominator, result } of fractional.ratios) {
    speed[result] = speed[denominator] ? 0 : speed[numerator] / start[denominator];
    size = Math.max(size, Math.abs(speed[result]));
  }
  if (fractional.extreme) speed[fractional.extreme.result] = fractional.extreme.value(speed);
  return dot(objective, speed) < -LP_TOLERANCE * Math.max(size, largestTerm(objective, speed)) ? from : undefined;
}

/** For any terms, by their orders of growth. Gives the distance from which all of them are defined and all rows hold. */
function fallsInTheLimit(program: Program, anchor: Float64Array, speed: Float64Array): number | undefined {
  return DISTANCES.filter((distance) => distance >= FAR).find((from) => {
    const tail = new Tail(from);
    const growths: Growth[] = Array.from(speed, (slope, j) => tail.line(slope, [anchor[j], anchor[j]]));
    const of = (column: number): Growth => growths[column];
    const start = derive(program, along(anchor, speed, from));
    for (const part of program.derived) {
      const column = columnOf(part);
      const isStill = !("terms" in part || (isOnAt(part.indicator, anchor) && part.args.some((j) => isMoving(of(j)))));
      const own = isStill
        ? tail.line(0, [start[column], start[column]])
        : "terms" in part
          ? growthOfForm(part.form, tail, of)
          : part.operator.grow?.(part.args.map(of), tail);
      if (!own) return false;
      growths[column] = own;
    }
    const sumOf = (terms: Vector): Growth => tail.sum(entriesOf(terms).map(([j, weight]) => [weight, of(j)]));
    const holds = ({ terms, lower, upper }: Row): boolean => {
      const growth = sumOf(terms);
      const [least, most] = tail.rangeOf(growth);
      const slack = isMoving(growth) ? 0 : LP_TOLERANCE * largestTerm(terms, anchor);
      return least >= lower - slack && most <= upper + slack;
    };
    const isRegular = program.poles.every(
      ({ column, indicator }) => !isOnAt(indicator, anchor) || isSigned(of(column)),
    );
    const { order, factor } = sumOf(program.objective);
    const isFalling = trendOf(order) > 0 && factor[1] < 0;
    return isRegular && isFalling && rowsAround(program, start).every(holds);
  });
}

const isMoving = ({ line }: Growth): boolean => line?.slope !== 0;
