import type { Indicator } from "../../expression/graph.ts";
import { isOnAt } from "../../expression/graph.ts";
import { reachesZero } from "../../expression/interval.ts";
import { CANCELLATION, ROUNDING } from "../../expression/rounding.ts";
import { ROW_ALLOWANCE, ROW_PROMISE } from "../base/tolerances.ts";
import { dot, entriesFrom, forEachEntry, largestTerm, supportOf, vectorOf } from "../base/vector.ts";
import type { Row } from "../lp/types.ts";
import { Condition } from "./constraints/condition.ts";
import { RatioLimit } from "./constraints/ratio-limit.ts";
import type { Tolerance } from "./handler.ts";
import { limitsOfRest } from "./integers/exact-rows.ts";
import type { LinearRow, Program, ProgramPole } from "./program.ts";

/** A pole is near within this share of its column's natural size. */
const NEAR_POLE = 1e-3;

/**
 * A "completed" point: the variables are clamped to their bounds and rounded, and all other columns follow from them.
 */
export function complete(program: Program, values: ArrayLike<number>): Float64Array {
  const { declared, scale, lower, upper } = program;
  const point = new Float64Array(scale.length);
  for (let j = 0; j < program.variableCount; j++) {
    const isNoise = !(Math.abs(values[j]) > 10 * ROUNDING * scale[j]) && lower[j] <= 0 && upper[j] >= 0;
    point[j] = Math.min(declared.upper[j], Math.max(declared.lower[j], isNoise ? 0 : values[j]));
  }
  for (const j of program.integers) point[j] = Math.round(point[j]) + 0;
  for (const handler of program.listed) point[handler.column] = handler.nearest(point[handler.column]);
  return derive(program, point);
}

/** Fills in the columns past the variables, which must be zero. A term that is switched off stays so. */
export function derive(program: Program, point: Float64Array): Float64Array {
  const support = supportOf(point);
  for (const part of program.derived) {
    if ("terms" in part) point[part.column] = dot(part.terms, point, support) + part.constant;
    else if (isOnAt(part.indicator, point)) {
      point[part.result] = part.value(point);
      part.derive?.(point);
      // An undefined result stays out of the support, since 0·NaN would spoil every dense sum. `isDefined` finds it.
      if (Number.isFinite(point[part.result])) support.push(part.result);
    }
  }
  return point;
}

function isDefined({ terms }: Program, point: Float64Array): boolean {
  return terms.every(({ result }) => Number.isFinite(point[result]));
}

/** The program's objective at a completed point; NaN where anything is undefined. */
export function valueAt(program: Program, point: Float64Array): number {
  return isDefined(program, point) ? program.constant + dot(program.objective, point) : Number.NaN;
}

/** Whether the pole's column is zero at a completed point, up to the cancellation of its own terms there. */
function isAtPole(program: Program, { column, indicator }: ProgramPole, point: Float64Array): boolean {
  if (!isOnAt(indicator, point)) return false;
  const size = Math.abs(point[column]);
  if (program.steps[column]) return size < program.steps[column] / 2;
  const terms = reachesZero(program, column) && program.definitionOf.get(column)?.terms;
  let magnitude = 0;
  if (terms) forEachEntry(terms, (j, value) => (magnitude += Math.abs(value * point[j])));
  return size <= CANCELLATION * magnitude;
}

/** The same, or nearer to zero than an LP can tell. */
export function seemsAtPole(program: Program, pole: ProgramPole, point: Float64Array): boolean {
  const { column, zero, indicator } = pole;
  const isTiny = !program.steps[column] && reachesZero(program, column) && Math.abs(point[column]) <= zero;
  return (isTiny && isOnAt(indicator, point)) || isAtPole(program, pole, point);
}

/** Whether a completed point meets every row, to `allowance` times the row's terms, with every term defined. */
export function isFeasible(program: Program, point: Float64Array, allowance: number): boolean {
  if (!isDefined(program, point) || program.poles.some((pole) => isAtPole(program, pole, point))) return false;
  return brokenRow(program, point, allowance) === undefined;
}

/**
 * The position in the problem of a row that a completed point misses; −1 for a constraint handler that stands for no
 * row.
 */
export function brokenRow(program: Program, point: Float64Array, allowance: number): number | undefined {
  const tolerance = toleranceAt(program, point, allowanceAt(program, point, allowance));
  const row = program.rows.find((each) => !meets(each, point, tolerance));
  if (row) return row.source;
  const handler = program.handlers.find((each) => isOnAt(each.indicator, point) && !each.holds(point, tolerance));
  return handler && (handler.source ?? -1);
}

/** For a completed point at which a term may be undefined. Rows that hold such a term are passed over. */
export function meetsLinearRows(program: Program, point: Float64Array): boolean {
  const defined = point.map((value) => (Number.isFinite(value) ? value : 0));
  const tolerance = toleranceAt(program, defined, ROW_ALLOWANCE.vertex);
  const isLinear = ({ terms }: Row): boolean =>
    Array.from(entriesFrom(terms, program.variableCount).index).every((j) => Number.isFinite(point[j]));
  return program.rows.every((row) => !isLinear(row) || meets(row, defined, tolerance));
}

function meets(row: LinearRow, point: Float64Array, tolerance: Tolerance): boolean {
  const { integerPart } = row;
  if (!integerPart) return tolerance.meets(row);
  const { integers, rest, limits, constant } = integerPart;
  const activity = constant + dot(integers, point) + dot(rest, point);
  const doubt =
    CANCELLATION *
    (Math.abs(constant) + integers.index.length * largestTerm(integers, point) + largestTerm(rest, point));
  if (activity - doubt > limits[0] && activity + doubt < limits[1]) return true;
  const [lower, upper] = limitsOfRest(integerPart, { lower: point, upper: point });
  return tolerance.meets({ terms: rest, lower, upper });
}

/** Near a pole the allowance shrinks, or else missing a row by it could be what keeps the point off the pole. */
function allowanceAt(program: Program, point: Float64Array, allowance: number): number {
  let share = 1;
  for (const { column, indicator } of program.poles)
    if (reachesZero(program, column) && !program.steps[column] && isOnAt(indicator, point))
      share = Math.min(share, Math.abs(point[column]) / (NEAR_POLE * program.scale[column]));
  return Math.max(4 * ROUNDING, allowance * share);
}

function toleranceAt({ scale }: Program, point: Float64Array, allowance: number): Tolerance {
  const support = supportOf(point);
  const allows = (miss: number, size: number, unit: number): boolean =>
    miss <= Math.min(allowance * Math.max(size, unit), ROW_PROMISE * Math.max(1, size));
  const meetsRow = ({ terms, lower, upper }: Row): boolean => {
    const activity = dot(terms, point, support);
    const miss = Math.max(lower - activity, activity - upper);
    if (miss <= 0) return true;
    // A small limit must be met for what it is, however large the row's terms can be, unless it is a rounded zero.
    const limit = Math.abs(activity < lower ? lower : upper);
    const [size, natural] = [largestTerm(terms, point), largestTerm(terms, scale)];
    const isRoundedZero = limit <= CANCELLATION * Math.min(1, natural);
    return allows(miss, size, isRoundedZero ? natural : Math.min(natural, limit));
  };
  return { allows, meets: meetsRow };
}

/** A size for the objective's terms until points have shown more, so that an optimum of zero still has a gap to meet. */
export function leastSizeOf({ objective, scale }: Program): number {
  const natural = largestTerm(objective, scale);
  return 0.01 * Math.min(1, natural > CANCELLATION ** 1.5 ? natural : 1);
}

/** A row that holds only where its indicator, if it has one, is on. */
export interface SwitchedRow extends Row {
  readonly when?: Indicator;
}

/** The linear rows, and those that the constraint handlers come to on the point's side of each pole. */
export function switchedRowsAt({ rows, handlers }: Program, point: Float64Array): SwitchedRow[] {
  const ofHandlers = handlers.flatMap((handler): SwitchedRow[] => {
    if (handler instanceof Condition) return [{ ...handler.row, when: handler.when }];
    if (!(handler instanceof RatioLimit)) return [];
    const { numerator, denominator, limits, indicator: when } = handler;
    const side = point[denominator] < 0 ? -1 : 1;
    const beyond = limits.map((limit, end) =>
      vectorOf([numerator, end ? -side : side], [denominator, (end ? side : -side) * limit]),
    );
    const kept = [vectorOf([denominator, side]), ...beyond.filter((_, end) => Number.isFinite(limits[end]))];
    return kept.map((terms) => ({ terms, lower: 0, upper: Infinity, when }));
  });
  // One shape for all, since they are read in inner loops.
  const all: SwitchedRow[] = [...rows, ...ofHandlers];
  return all.map(({ terms, lower, upper, when }) => ({ terms, lower, upper, when }));
}

/** Those of them that hold around a point. */
export function rowsAround(program: Program, point: Float64Array): Row[] {
  return switchedRowsAt(program, point).filter(({ when }) => isOnAt(when, point));
}
