import { Call, type CallParts } from "../../../expression/graph.ts";
import {
  type Box,
  clamp,
  type Interval,
  intersectAny,
  rangeOf,
  SIDES,
  type Side,
  saturated,
  widened,
} from "../../../expression/interval.ts";
import { CANCELLATION, FUNCTION_ROUNDING, HUGE, powerOfTwo, ROUNDING, TINY } from "../../../expression/rounding.ts";
import { type Arc, ascending, type Shape, Univariate } from "../../../expression/univariate.ts";
import { vectorOf } from "../../base/vector.ts";
import {
  type Branching,
  type Cut,
  type CutSink,
  isLocked,
  type LocalDomain,
  type Pole,
  type RowSink,
  type TermHandler,
} from "../handler.ts";
import { splitBetween, splitRange } from "../split.ts";

/** A tangent is not taken where it is this many times steeper than the columns' scales call for. */
const STEEPEST = 1e6;

/** Tangents on its convex side, the secant on the other, and branching first at any pole or inflection point. */
export class Curve extends Call implements TermHandler {
  readonly columns: readonly number[];
  readonly pole?: Pole;
  readonly #argument: number;
  readonly #function: Univariate;
  readonly #shape: Shape;

  static detect(call: CallParts): Curve | undefined {
    return call.operator instanceof Univariate ? new Curve(call, call.operator) : undefined;
  }

  constructor(call: CallParts, operator: Univariate) {
    super({ ...call, operator });
    [this.#argument] = call.args;
    this.columns = [call.result, this.#argument];
    if (operator.shape.hasPole) this.pole = { column: this.#argument, role: "argument", name: call.name };
    this.#function = operator;
    this.#shape = operator.shape;
  }

  measure(scale: Float64Array, box: Box): void {
    const [least, most] = rangeOf(box, this.#argument);
    const usual = scale[this.#argument];
    const sizes = SIDES.map((sign) => clamp(sign * usual, least, most))
      .filter((t) => !this.pole || Math.abs(t) > CANCELLATION * usual)
      .map((t) => Math.abs(this.#shape.value(t)));
    const known = sizes.filter((size) => size > 0 && size < Infinity);
    // Where the two differ widely, as those of exp do, the larger would hide all else.
    scale[this.result] = powerOfTwo(known.length ? known.reduce((a, b) => Math.sqrt(a) * Math.sqrt(b)) : 1);
  }

  propagate(box: Box): void {
    const arcs = this.#arcsIn(box);
    const images = arcs.map((arc) => this.#function.imageOf(arc));
    intersectAny(box, this.result, images);
    const wanted = this.#function.padded(rangeOf(box, this.result));
    const sources = arcs.flatMap((arc, k): Interval[] => {
      const [low, high] = images[k];
      if (wanted[0] > high || wanted[1] < low) return [];
      const [first, last] = ascending(arc.monotonicity, arc.from, arc.to);
      const back = (y: number, end: number): number => {
        const isInside = y > this.#shape.value(first) && y < this.#shape.value(last);
        return isInside ? saturated(this.#shape.inverse(y, arc)) : end;
      };
      const ends = ascending(arc.monotonicity, back(wanted[0], first), back(wanted[1], last));
      const [from, to] = widened(ends, FUNCTION_ROUNDING);
      return [[Math.max(arc.from, from), Math.min(arc.to, to)]];
    });
    intersectAny(box, this.#argument, sources);
  }

  estimate(local: LocalDomain, add: RowSink): void {
    const curvature = this.curvature(local);
    if (!curvature) return;
    const [from, to] = this.#ends(local);
    const row = (slot: number, side: Side, cut: Cut, isLazy: boolean): void => {
      const kind = isLazy || !isLocked(local, this.result, side) ? "lazy" : undefined;
      add(slot, { terms: cut.terms, lower: cut.least(local), upper: Infinity, kind });
    };
    [from, to].forEach((end, slot) => {
      if (this.#isGentle(local, end)) row(slot, curvature, this.#tangent(end, curvature), true);
    });
    // On its other side the curve lies within any line that holds at both ends.
    const side = -curvature as Side;
    const [first, last] = [from, to].map((end) => this.#shape.value(end));
    const slope = (last - first) / (to - from);
    const least = (): number => Math.min(this.#height(from, side, slope), this.#height(to, side, slope));
    if (Number.isFinite(slope + from + to)) row(2, side, { terms: this.#line(side, slope), least }, false);
  }

  cut(local: LocalDomain, point: Float64Array | undefined, side: Side, threshold: number, add: CutSink): number {
    if (this.curvature(local) !== side) return 0;
    const [from, to] = this.#ends(local);
    if (!point) {
      const usual = local.scale[this.#argument];
      const starts = to - from < Infinity ? [(from + to) / 2] : [clamp(-usual, from, to), clamp(usual, from, to)];
      for (const t of starts) if (this.#isGentle(local, t)) add(this.#tangent(t, side));
      return 0;
    }
    const t = this.#touchFor(local, clamp(point[this.#argument], from, to), point[this.result], side);
    const cut = this.#tangent(t, side);
    const gain = cut.least(local) - side * (point[this.result] - this.#shape.slope(t) * point[this.#argument]);
    if (!(gain > threshold)) return Math.max(0, gain || 0);
    add(cut);
    return gain;
  }

  branch(local: LocalDomain, point?: Float64Array): Branching | undefined {
    const arcs = this.#arcsIn(local);
    const turn = arcs.find((arc, k) => k > 0 && (arc.curvature !== arcs[0].curvature || this.pole));
    return turn ? splitBetween(this.#argument, turn.from) : splitRange(local, this.#argument, point?.[this.#argument]);
  }

  #arcsIn(box: Box): Arc[] {
    return this.#function.arcsOver(rangeOf(box, this.#argument));
  }

  #ends(box: Box): Interval {
    const arcs = this.#arcsIn(box);
    return [arcs[0].from, arcs[arcs.length - 1].to];
  }

  #isGentle({ scale }: LocalDomain, t: number): boolean {
    const steepness = (Math.abs(this.#shape.slope(t)) * scale[this.#argument]) / scale[this.result];
    return steepness <= STEEPEST && Number.isFinite(t + this.#shape.value(t));
  }

  /** Where the curve is too steep above a point, the tangent beside it cuts it off too. */
  #touchFor(local: LocalDomain, t: number, y: number, side: Side): number {
    if (this.#isGentle(local, t)) return t;
    const arc = this.#arcsIn(local).find(({ to }) => t <= to) as Arc;
    const beside = clamp(this.#shape.inverse(y, arc), arc.from, arc.to);
    const gentle = Number.isNaN(beside) ? (arc.monotonicity * side > 0 ? arc.from : arc.to) : beside;
    // The nearer to the point, the deeper the cut.
    let best = gentle;
    for (let next = (best + t) / 2, step = 0; step < 4 && this.#isGentle(local, next); next = (best + t) / 2, step++)
      best = next;
    return best;
  }

  #line(side: Side, slope: number): Cut["terms"] {
    return vectorOf([this.result, side], [this.#argument, -side * slope]);
  }

  /** `side · (f(t) − slope · t)`, less its rounding. */
  #height(t: number, side: Side, slope: number): number {
    const [value, run] = [this.#shape.value(t), slope * t];
    const size = Math.abs(value) + Math.abs(run) + (this.#shape.offset ?? 0);
    const height = side * (value - run) - (FUNCTION_ROUNDING + ROUNDING) * size - (value && TINY);
    return Number.isNaN(height) || Math.abs(value) >= HUGE ? -Infinity : height;
  }

  /** Valid where the range and `touch` share one curvature. Its slack is least at the point nearest to `touch`. */
  #tangent(touch: number, side: Side): Cut {
    const slope = this.#shape.slope(touch);
    const argument = this.#argument;
    // A slope that has underflowed is no tangent's. No curve is truly flat but at zero.
    const isLost = Math.abs(slope) <= TINY && touch !== 0;
    const least = (local: LocalDomain): number => {
      const [low, high] = rangeOf(local, argument);
      const arcs = this.#shape.arcs.filter(({ from, to }) => from < Math.max(high, touch) && to > Math.min(low, touch));
      const isValid = !isLost && (arcs.length < 2 || !this.pole) && arcs.every(({ curvature }) => curvature === side);
      return isValid ? this.#height(clamp(touch, low, high), side, slope) : -Infinity;
    };
    return { terms: this.#line(side, slope), least };
  }
}
