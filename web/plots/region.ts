import { expressionValue, isSwitchedOn } from "../../functions/model/evaluate.ts";
import {
  boundsOf,
  type Constraint,
  forEachTerm,
  indexVariables,
  isWhole,
  type Problem,
} from "../../functions/model/problem.ts";

export type Pair = [x: number, y: number];
/** The range shown along each axis. */
export type View = [x: Pair, y: Pair];

/** The points where a·x + b·y ≤ limit. */
interface HalfPlane {
  a: number;
  b: number;
  limit: number;
}

export interface Region {
  view: View;
  /** The corners of the polygon that the bounds and linear rows leave within the view. It may be a segment or a point. */
  corners: Pair[];
  /** False where a row that is not linear may cut into it. */
  isPolygon: boolean;
  /** The objective at a point of the polygon; NaN where a row that is not linear rules the point out. */
  valueAt(point: Pair): number;
  contains(point: Pair): boolean;
  /** Where an equality that is not linear leaves only a curve: points along it. */
  curve?(): Pair[];
}

/** Relative to a row's terms. Keeps a point that lies on an edge, and the segment that an equality leaves. */
const ROUNDING = 1e-9;
/** A corner this many times farther out than the solution is taken for the open end of an unbounded region. */
const FAR = 1e5;
const MARGIN = 0.08;
const SAMPLES = 60;

const isLinear = (row: Constraint): boolean =>
  !row.when && [row.ratios, row.abs, row.quadratic, row.terms].every((list) => !list?.length);

function between([a, b]: Pair, lower: number, upper: number): HalfPlane[] {
  const sides = [
    { a, b, limit: upper },
    { a: -a, b: -b, limit: -lower },
  ];
  return sides.filter(({ limit }) => Number.isFinite(limit));
}

function halfPlanesOf(problem: Problem): HalfPlane[] {
  const index = indexVariables(problem);
  const rows = (problem.constraints ?? []).filter(isLinear).flatMap((row) => {
    const normal: Pair = [0, 0];
    forEachTerm(row, index, (position, coefficient) => {
      normal[position] = coefficient;
    });
    const constant = row.constant ?? 0;
    return between(normal, (row.lower ?? -Infinity) - constant, (row.upper ?? Infinity) - constant);
  });
  const [x, y] = problem.variables.map((variable): Pair => {
    const [lower, upper] = boundsOf(variable);
    const listed = variable.values?.toSorted((a, b) => a - b) ?? [];
    return [Math.max(lower, listed[0] ?? lower), Math.min(upper, listed.at(-1) ?? upper)];
  });
  return [...between([1, 0], ...x), ...between([0, 1], ...y), ...rows];
}

/** Positive outside the half-plane, and zero on its edge to within rounding. */
function excess({ a, b, limit }: HalfPlane, [x, y]: Pair): number {
  const amount = a * x + b * y - limit;
  return Math.abs(amount) <= ROUNDING * (Math.abs(a * x) + Math.abs(b * y) + Math.abs(limit)) ? 0 : amount;
}

/** Sutherland and Hodgman's clipping of a convex polygon. */
function clip(corners: Pair[], side: HalfPlane): Pair[] {
  return corners.flatMap((from, position): Pair[] => {
    const to = corners[(position + 1) % corners.length];
    const [here, there] = [excess(side, from), excess(side, to)];
    const kept = here <= 0 ? [from] : [];
    if (here * there >= 0) return kept;
    const share = here / (here - there);
    const crossing: Pair = [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
    // Interpolation leaves a crossing just off an axis, where no relative tolerance would take it back.
    if (side.b === 0) crossing[0] = side.limit / side.a;
    if (side.a === 0) crossing[1] = side.limit / side.b;
    return [...kept, crossing];
  });
}

function cornersWithin([[left, right], [bottom, top]]: View, sides: HalfPlane[]): Pair[] {
  const box: Pair[] = [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
  return sides.reduce(clip, box);
}

/** Holds the solution and every true corner, with room to show where the region is open. */
function viewAround(solution: Pair, sides: HalfPlane[]): View {
  const reach = FAR * Math.max(1, ...solution.map(Math.abs));
  const corners = cornersWithin(
    [
      [-reach, reach],
      [-reach, reach],
    ],
    sides,
  );
  const near = [
    solution,
    ...corners.filter((corner) => corner.every((value) => Math.abs(value) < reach * (1 - ROUNDING))),
  ];
  const range = (axis: number): Pair => {
    const values = near.map((point) => point[axis]);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const span = most - least > ROUNDING * Math.abs(most) ? most - least : Math.max(1, Math.abs(most));
    const room = (isOpen: boolean): number => span * (isOpen ? 0.6 : MARGIN);
    return [
      least - room(corners.some((corner) => corner[axis] < least - span * MARGIN)),
      most + room(corners.some((corner) => corner[axis] > most + span * MARGIN)),
    ];
  };
  return [range(0), range(1)];
}

/** The box around the solution and the feasible points of a grid over `view`. */
function extentIn(view: View, solution: Pair, isFeasible: (point: Pair) => boolean): View {
  const [xs, ys] = view.map(([least, most]) =>
    Array.from({ length: SAMPLES + 1 }, (_, step) => least + (step / SAMPLES) * (most - least)),
  );
  const points = [solution, ...xs.flatMap((x) => ys.map((y): Pair => [x, y])).filter(isFeasible)];
  return [0, 1].map((axis) => {
    const values = points.map((point) => point[axis]);
    return [Math.min(...values), Math.max(...values)];
  }) as View;
}

/** Where `gap` changes its sign along the lines of a grid over `view`, by bisection. */
function zerosIn(view: View, gap: (point: Pair) => number): Pair[] {
  const lines = 3 * SAMPLES;
  const at = (...steps: Pair): Pair =>
    view.map(([least, most], axis) => least + (steps[axis] / lines) * (most - least)) as Pair;
  const zeros: Pair[] = [];
  function bisect(from: Pair, to: Pair): void {
    if (!(gap(from) * gap(to) <= 0)) return;
    let [near, far] = [from, to];
    for (let step = 0; step < 45; step++) {
      const middle: Pair = [(near[0] + far[0]) / 2, (near[1] + far[1]) / 2];
      if (gap(near) * gap(middle) <= 0) far = middle;
      else near = middle;
    }
    zeros.push(near);
  }
  for (let i = 0; i < lines; i++)
    for (let j = 0; j < lines; j++) for (const next of [at(i + 1, j), at(i, j + 1)]) bisect(at(i, j), next);
  return zeros;
}

function widened(view: View, share: number): View {
  return view.map(([least, most]) => [least - share * (most - least), most + share * (most - least)]) as View;
}

/** Curved rows have no corners to go by. Where they close the region in, the view is fitted to it; else it stays. */
function fitted(view: View, solution: Pair, isFeasible: (point: Pair) => boolean): View {
  for (const share of [0, 0.5, 2, 8]) {
    const tried = widened(view, share);
    const extent = extentIn(tried, solution, isFeasible);
    const isClosed = extent.every(
      ([least, most], axis) => tried[axis][0] < least && most < tried[axis][1] - ROUNDING * Math.abs(most),
    );
    if (isClosed) return extent.every(([least, most]) => least < most) ? widened(extent, 2 * MARGIN) : view;
  }
  return view;
}

/** The feasible region of a problem in two variables. */
export function regionOf(problem: Problem, solution: Pair): Region {
  const index = indexVariables(problem);
  const sides = halfPlanesOf(problem);
  const curved = (problem.constraints ?? []).filter((row) => !isLinear(row));
  const holds = (row: Constraint, values: Pair): boolean => {
    if (!isSwitchedOn(row, { index, values })) return true;
    const value = expressionValue(row, { index, values });
    const allowance = ROUNDING * Math.max(1, Math.abs(value));
    return (
      Number.isFinite(value) &&
      value >= (row.lower ?? -Infinity) - allowance &&
      value <= (row.upper ?? Infinity) + allowance
    );
  };
  const contains = (point: Pair): boolean => sides.every((side) => excess(side, point) <= 0);
  const isFeasible = (point: Pair): boolean => contains(point) && curved.every((row) => holds(row, point));
  const equality = curved.find(({ lower, upper, when }) => !when && typeof lower === "number" && lower === upper);
  const around = viewAround(solution, sides);
  const isSampled = curved.length > 0 && problem.variables.every((variable) => !variable.values && !isWhole(variable));
  const view = isSampled ? fitted(around, solution, isFeasible) : around;
  return {
    view,
    corners: cornersWithin(view, sides),
    isPolygon: curved.length === 0,
    contains,
    curve:
      equality &&
      (() =>
        zerosIn(view, (values) => expressionValue(equality, { index, values }) - (equality.upper ?? 0)).filter(
          contains,
        )),
    valueAt: (values) =>
      curved.every((row) => holds(row, values)) ? expressionValue(problem.objective, { index, values }) : Number.NaN,
  };
}

/** Round numbers within a range, about `count` of them. */
export function ticksWithin([least, most]: Pair, count: number, smallestStep = 0): number[] {
  const rough = (most - least) / count;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(smallestStep, decade * ([1, 2, 5].find((factor) => factor * decade >= rough) ?? 10));
  const first = Math.ceil(least / step);
  return Array.from({ length: Math.floor(most / step) - first + 1 }, (_, offset) => (first + offset) * step);
}
