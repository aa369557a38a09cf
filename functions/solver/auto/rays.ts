import { incumbentPoint, offer } from "../incumbent.ts";
import { Lp } from "../lp/lp.ts";
import type { Context } from "../method.ts";
import { combined, derive, isFeasible } from "../program/point.ts";
import type { Program } from "../program/program.ts";
import { RegionLp } from "../program/region-lp.ts";
import type { Steps } from "../steps.ts";
import { CANCELLATION, LP_TOLERANCE, ROW_ALLOWANCE } from "../tolerances.ts";
import { type Box, dot, largestTerm, type Vector, vectorOf, ZERO } from "../vector.ts";
import { objectiveOf } from "./relaxation.ts";

/** The LP over the directions in which a region is unbounded, each variable moving by its scale at most. */
function recessionLp(context: Context, region: RegionLp): Lp {
  const { scale, variableCount } = context.program;
  const cone = (bound: number): number => (Number.isFinite(bound) ? 0 : bound);
  const [lower, upper] = [region.lower, region.upper].map((bounds) =>
    bounds.map((bound, j) => (j < variableCount ? Math.sign(cone(bound)) * scale[j] : cone(bound))),
  );
  const rows = region.ownRows.map((row) => ({ ...row, lower: cone(row.lower), upper: cone(row.upper) }));
  return new Lp(context, { lower, upper, scale, rows, lazyColumns: region.lazyColumns });
}

/** The region's direction of least cost, if that is negative. */
export function* steepestRay(context: Context, region: RegionLp, cost: Vector): Steps<Float64Array | undefined> {
  const lp = recessionLp(context, region);
  const answer = yield* lp.minimize(cost);
  lp.dispose();
  return answer.status === "solved" && answer.value < -CANCELLATION * largestTerm(cost, lp.scale)
    ? answer.point
    : undefined;
}

/**
 * A ray of the box along which the objective falls without limit, from a feasible point. A ratio adds to the slope
 * only if its denominator stays as it is, so the candidates hold all denominators still, or one, or none.
 */
export function* findDescendingRay(
  context: Context,
  box: Box,
  counts: (ratio: number) => boolean,
): Steps<Float64Array | undefined> {
  const { program } = context;
  const { ratios, extreme, combine } = program;
  const region = new RegionLp(context, program, box);
  const anchors = yield* anchorsIn(context, region);
  const lp = recessionLp(context, region);
  region.dispose();
  const cone = { lower: lp.lower.slice(), upper: lp.upper.slice() };
  const slopeRows = ratios.map(({ quotient }) => lp.addRow({ terms: vectorOf([quotient, 1]), lower: 0, upper: 0 }));
  for (const { quotient } of ratios) [lp.lower[quotient], lp.upper[quotient]] = [-Infinity, Infinity];
  if (combine !== "sum") {
    [lp.lower[extreme], lp.upper[extreme]] = [-Infinity, Infinity];
    for (const { quotient } of ratios.filter((_, i) => counts(i)))
      lp.addRow({ terms: vectorOf([extreme, 1], [quotient, -1]), lower: 0, upper: Infinity });
  }
  const choices = [
    ratios,
    ...(ratios.length > 1 ? ratios.map((ratio) => [ratio]) : []),
    ...(ratios.length ? [[]] : []),
  ];
  try {
    for (const anchor of anchors)
      for (const still of choices) {
        ratios.forEach((ratio, i) => {
          const { numerator, denominator, quotient } = ratio;
          const isStill = still.includes(ratio);
          lp.lower[denominator] = isStill ? 0 : cone.lower[denominator];
          lp.upper[denominator] = isStill ? 0 : cone.upper[denominator];
          slopeRows[i].terms = vectorOf([quotient, 1], [numerator, isStill ? -1 / anchor[denominator] : 0]);
        });
        const answer = yield* lp.minimize(objectiveOf(program));
        if (answer.status === "solved" && descends(program, anchor, answer.point)) return answer.point;
      }
    return undefined;
  } finally {
    lp.dispose();
  }
}

/** Feasible points from which to set out: the incumbent, and those that make each denominator smallest and largest. */
function* anchorsIn(context: Context, region: RegionLp): Steps<Float64Array[]> {
  const { program } = context;
  const incumbent = incumbentPoint(context);
  const anchors = incumbent ? [incumbent] : [];
  const costs = program.ratios.flatMap(({ denominator }) => [1, -1].map((sign) => vectorOf([denominator, sign])));
  // A denominator that touches zero is held away from it, by its scale or by half of its range.
  for (const { denominator: j } of [...program.ratios, ...program.ratioRows]) {
    if (region.lower[j] === 0) region.lower[j] = Math.min(program.scale[j], region.upper[j] / 2);
    if (region.upper[j] === 0) region.upper[j] = Math.max(-program.scale[j], region.lower[j] / 2);
  }
  for (const cost of [ZERO, ...costs]) {
    const answer = yield* region.minimize(cost);
    if (answer.status !== "solved") continue;
    const { point } = offer(context, answer.point, "vertex");
    const isNew = !anchors.some((known) =>
      program.ratios.every(({ denominator }) => known[denominator] === point[denominator]),
    );
    if (isNew && isFeasible(program, point, ROW_ALLOWANCE.vertex)) anchors.push(point);
  }
  return anchors;
}

/** Checks, on the program's own data, that `anchor + λ·ray` stays feasible for large λ while the objective falls linearly. */
function descends(program: Program, anchor: Float64Array, ray: Float64Array): boolean {
  const { variableCount, declared, scale } = program;
  const speed = new Float64Array(anchor.length);
  const slopeOf = (terms: Vector): number => {
    const slope = dot(terms, speed);
    return Math.abs(slope) > CANCELLATION * largestTerm(terms, speed) ? slope : 0;
  };
  const stays = (slope: number, lower: number, upper: number): boolean =>
    (slope <= 0 || upper === Infinity) && (slope >= 0 || lower === -Infinity);
  for (let j = 0; j < variableCount; j++) {
    if (Math.abs(ray[j]) > CANCELLATION * scale[j]) speed[j] = ray[j];
    if (!stays(speed[j], declared.lower[j], declared.upper[j])) return false;
  }
  // Past this distance no absolute value changes its sign again.
  let distance = 0;
  for (const { column, terms } of program.definitions) {
    speed[column] = slopeOf(terms);
    const absolute = program.absolutes.get(column);
    if (absolute) speed[absolute.outer] = Math.abs(speed[column]);
    if (absolute && speed[column]) distance = Math.max(distance, -anchor[column] / speed[column]);
  }
  const start = derive(
    program,
    anchor.map((value, j) => (j < variableCount ? value + distance * speed[j] : 0)),
  );
  if (!isFeasible(program, start, ROW_ALLOWANCE.vertex)) return false;
  if (!program.rows.every(({ terms, lower, upper }) => stays(slopeOf(terms), lower, upper))) return false;
  for (const { numerator, denominator, lower, upper } of program.ratioRows) {
    const side = Math.sign(start[denominator]);
    const beyond = (limit: number): number => side * slopeOf(vectorOf([numerator, 1], [denominator, -limit]));
    if (
      side * speed[denominator] < 0 ||
      (lower > -Infinity && beyond(lower) < 0) ||
      (upper < Infinity && beyond(upper) > 0)
    )
      return false;
  }
  const slopes = program.ratios.map(({ numerator, denominator }) =>
    speed[denominator] ? 0 : speed[numerator] / start[denominator],
  );
  const size = slopes.reduce((most, slope) => Math.max(most, Math.abs(slope)), largestTerm(program.linear, speed));
  return dot(program.linear, speed) + combined(program.combine, slopes) < -LP_TOLERANCE * size;
}
