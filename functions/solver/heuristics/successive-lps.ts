import { type Box, clamp, intersect } from "../../expression/interval.ts";
import { CANCELLATION } from "../../expression/rounding.ts";
import type { Steps } from "../base/steps.ts";
import { FARTHEST, LP_TOLERANCE, MISFIT, type ROW_ALLOWANCE, ZOOM } from "../base/tolerances.ts";
import { copyBox, ZERO } from "../base/vector.ts";
import { charge } from "../base/work.ts";
import type { Row } from "../lp/types.ts";
import { isSwitchedOn, type TermHandler } from "../relaxation/handler.ts";
import { complete } from "../relaxation/point.ts";
import { RegionLp } from "../relaxation/region-lp.ts";
import { scalesWithin } from "../relaxation/scale.ts";
import { offer } from "../search/incumbent.ts";
import type { Context } from "../search/method.ts";
import type { SubsolverMaker } from "../search/schedule.ts";
import { allowedGap } from "../search/search.ts";
import { holdAround } from "./shared/hold.ts";

const MOST_STEPS = { descending: 40, restoring: 10 };

/** An argument may first move by this share of its size. That grows while it goes one way, and shrinks when it turns. */
const RADIUS = { first: 0.25, growth: 2, shrinking: 0.4, wait: 3, rescue: 8 };

/** The LP has no point within reach this many times, and then the start is given up. */
const MOST_RESCUES = 4;

/** A step goes this share of the way to a pole at most, and a start at one is moved off it by this share of its size. */
const POLE = { step: 0.9, start: 1e-3 };

/** The descent ends once a step gains less than this share of the gap, and after that the point need only be feasible. */
const ACCURACY = 0.01;

interface Guidance {
  /** Keeps a column at one value. */
  pin?: { column: number; value: number };
  /** A share of each argument's size, for a start that is near its end already. */
  firstRadius?: number;
}

interface Step {
  point: Float64Array;
  value: number;
  /** Whether it would be the best point yet, but misses a row. */
  isInfeasible: boolean;
  /** The share of their sizes by which the arguments may have to move to mend it: a tangent errs by the move squared. */
  repair: number;
}

/**
 * Local descent by successive LPs (Griffith and Stewart). Each curved term is replaced by its tangent, and each of its
 * arguments may move only so far.
 */
export class SuccessiveLps {
  readonly #context: Context;
  readonly #lp: RegionLp;
  readonly #curves: { term: TermHandler; row: Row }[];
  readonly #args: number[];
  readonly #allowance: keyof typeof ROW_ALLOWANCE;

  constructor(context: Context, allowance: keyof typeof ROW_ALLOWANCE = "vertex") {
    this.#allowance = allowance;
    const { terms } = context.program;
    this.#context = context;
    this.#lp = new RegionLp(context, context.program);
    const curved = terms.filter((term) => !term.isPiecewiseLinear);
    this.#curves = curved.map((term) => ({
      term,
      row: this.#lp.addRow({ terms: ZERO, lower: -Infinity, upper: Infinity }),
    }));
    this.#args = [...new Set(curved.flatMap(({ args }) => args))];
  }

  dispose(): void {
    this.#lp.dispose();
  }

  /** Offers the points on the way from `start`, which need not be feasible.  */
  *descend(start: Float64Array, { pin, firstRadius = RADIUS.first }: Guidance = {}): Steps {
    const { program, search } = this.#context;
    const { point: first, home } = this.#setOut(start, pin);
    let point = first;
    const radius = point.map((value, j) => firstRadius * this.#sizeOf(j, value));
    const strides = new Map(this.#args.map((j) => [j, { move: 0, wait: 0 }]));
    let [value, lastGain, rescues] = [Infinity, 0, 0];
    let last: Step | undefined;
    for (let count = 0; count < MOST_STEPS.descending && rescues <= MOST_RESCUES; count++) {
      const step = yield* this.#step(point, home, radius);
      if (!step) {
        rescues++;
        for (const j of this.#args) radius[j] *= RADIUS.rescue;
        continue;
      }
      last = step;
      // Two steps on either side of the optimum can tie by chance.
      const gain = Math.max(Math.abs(value - step.value), lastGain / 10);
      lastGain = count && Math.abs(value - step.value);
      const deficit = step.value + program.constant - (search.incumbent?.value ?? Infinity);
      if (count > 2 && deficit > 10 * gain + allowedGap(search)) return;
      if (gain <= ACCURACY * Math.max(allowedGap(search), CANCELLATION * Math.abs(step.value))) break;
      for (const [j, stride] of strides) {
        const wanted = nextRadius(radius[j], step.point[j] - point[j], stride);
        radius[j] = Math.max(wanted, step.repair * this.#sizeOf(j, step.point[j]));
      }
      ({ point, value } = step);
    }
    if (last) yield* this.#restore(last, home);
  }

  /** Offers a feasible point next to one that only just misses the rows. */
  mend(start: Float64Array): Steps {
    const { point, home } = this.#setOut(start);
    return this.#restore({ point, value: 0, isInfeasible: true, repair: Math.sqrt(LP_TOLERANCE) }, home);
  }

  /** Newton's steps onto the rows: each may move only as far as it must to mend the last. */
  *#restore(from: Step, home: Box): Steps {
    let { point, repair, isInfeasible } = from;
    for (let count = 0; isInfeasible && count < MOST_STEPS.restoring; count++) {
      const radius = point.map((value, j) => repair * this.#sizeOf(j, value));
      const step = yield* this.#step(point, home, radius);
      if (step) ({ point, repair, isInfeasible } = step);
      else if (repair < 1) repair *= RADIUS.rescue;
      else return;
    }
  }

  #sizeOf(column: number, value: number): number {
    return Math.max(Math.abs(value), this.#lp.scale[column] / 16);
  }

  *#step(point: Float64Array, home: Box, radius: Float64Array): Steps<Step | undefined> {
    this.#fitScales(point);
    this.#linearize(point, home, radius);
    this.#lp.startNear(point);
    const answer = yield* this.#lp.minimize(this.#context.program.objective, Infinity);
    if (answer.status !== "solved") return undefined;
    const isInfeasible = offer(this.#context, answer.point, this.#allowance).verdict === "infeasible";
    const moved = this.#args.reduce(
      (most, j) => Math.max(most, Math.abs(answer.point[j] - point[j]) / this.#sizeOf(j, point[j])),
      0,
    );
    const repair = clamp(moved * moved, LP_TOLERANCE, RADIUS.first / 4);
    return { point: answer.point, value: answer.value, isInfeasible, repair };
  }

  /** The box that the descent stays in, and its first point. */
  #setOut(start: Float64Array, pin?: Guidance["pin"]): { point: Float64Array; home: Box } {
    const { program } = this.#context;
    const lp = this.#lp;
    const completed = complete(program, start);
    const point = start.slice();
    for (const j of [...program.integers, ...program.listed.map(({ column }) => column)]) point[j] = completed[j];
    for (const term of program.terms.filter(({ isPiecewiseLinear }) => isPiecewiseLinear)) {
      point[term.result] = term.value(point);
      term.derive?.(point);
    }
    holdAround(program, lp, point);
    if (pin) intersect(lp, pin.column, [pin.value, pin.value]);
    if (pin) point[pin.column] = pin.value;
    for (const j of this.#args) {
      if (!pin) intersect(lp, j, [-FARTHEST * program.scale[j], FARTHEST * program.scale[j]]);
      point[j] = clamp(point[j], lp.lower[j], lp.upper[j]);
    }
    for (const { column, zero } of program.poles) {
      const off = (lp.upper[column] > 0 ? 1 : -1) * POLE.start * program.scale[column];
      if (Math.abs(point[column]) <= zero && !pin) point[column] = clamp(off, lp.lower[column], lp.upper[column]);
    }
    // A tangent may leave the range of its term, and must not be held back by that.
    for (const { term } of this.#curves)
      if (!this.#args.includes(term.result)) [lp.lower[term.result], lp.upper[term.result]] = [-Infinity, Infinity];
    return { point, home: copyBox(lp) };
  }

  /** Far out, the scales follow the point. Near a pole they all shrink, which tightens the LP's tolerance. */
  #fitScales(point: Float64Array): void {
    const { program } = this.#context;
    const { scale } = this.#lp;
    const isFar = this.#args.some((j) => Math.abs(point[j]) > MISFIT * program.scale[j]);
    const isNear = program.poles.some(
      ({ column: j }) => point[j] !== 0 && MISFIT * Math.abs(point[j]) < program.scale[j],
    );
    // What one argument gains far out, another may lose toward zero.
    const beyond = (): Box => ({
      lower: point.map(Math.abs),
      upper: point.map((value, j) => (this.#args.includes(j) && Math.abs(value)) || Infinity),
    });
    const fitted = (isFar ? scalesWithin(program, beyond(), false) : program.scale).map((size) =>
      isNear ? size / ZOOM : size,
    );

    if (fitted.some((size, j) => Math.max(size / scale[j], scale[j] / size) > MISFIT / 16)) this.#lp.rescale(fitted);
  }

  #linearize(point: Float64Array, home: Box, radius: Float64Array): void {
    const lp = this.#lp;
    for (const j of this.#args) {
      const at = clamp(point[j], home.lower[j], home.upper[j]);
      lp.lower[j] = Math.max(home.lower[j], at - radius[j]);
      lp.upper[j] = Math.min(home.upper[j], at + radius[j]);
    }
    for (const { term, row } of this.#curves) {
      [row.lower, row.upper] = [-Infinity, Infinity];
      if (!isSwitchedOn(term.indicator, lp)) continue;
      const column = term.pole?.column;
      const nearest = column === undefined ? 0 : (1 - POLE.step) * point[column];
      if (nearest) intersect(lp, column as number, nearest > 0 ? [nearest, Infinity] : [-Infinity, nearest]);
      const slopes = term.slopes(point).map((slope, k) => {
        // An argument at which the tangent is upright stays where it is.
        if (!Number.isFinite(slope)) intersect(lp, term.args[k], [point[term.args[k]], point[term.args[k]]]);
        return Number.isFinite(slope) ? slope : 0;
      });
      const level = slopes.reduce((rest, slope, k) => rest - slope * point[term.args[k]], term.value(point));
      if (!Number.isFinite(level)) continue;
      lp.rewrite(row, { index: [term.result, ...term.args], value: [1, ...slopes.map((slope) => -slope)] });
      row.lower = row.upper = level;
    }
    charge(this.#context.tally, 300 * this.#curves.length + 20 * this.#args.length);
  }
}

/** After a turn the best value lies within the last move, and the reach waits before it grows again. */
function nextRadius(radius: number, move: number, stride: { move: number; wait: number }): number {
  const last = stride.move;
  stride.move = move;
  stride.wait = move * last < 0 ? RADIUS.wait : stride.wait - 1;
  if (move * last < 0) return RADIUS.shrinking * Math.max(Math.abs(move), RADIUS.shrinking * radius);
  return Math.abs(move) > 0.99 * radius && last && stride.wait <= 0 ? RADIUS.growth * radius : radius;
}

export const successiveLps: SubsolverMaker = ({ relaxation: { context } }) => {
  const { innerCurves, integers, variableCount } = context.program;
  if (!innerCurves.length || integers.length === variableCount) return undefined;
  let descent: SuccessiveLps | undefined;
  return {
    name: "successive LPs",
    timing: "point",
    run(start) {
      descent ??= new SuccessiveLps(context);
      return descent.descend(start);
    },
  };
};
