// Any smooth function of one argument. A file in `curves/` gives only its shape.

import type { Columns, Form } from "../../../expression/form.ts";
import type { Growth, Tail } from "../../../expression/growth.ts";
import { clamp, type Interval, intersectAny, rangeOf, saturated, widened } from "../../../expression/interval.ts";
import { CANCELLATION, FUNCTION_ROUNDING, HUGE, ROUNDING, TINY } from "../../base/tolerances.ts";
import { type Box, powerOfTwo, vectorOf } from "../../base/vector.ts";
import type { Branching, Cut, LocalDomain, Pole, RowSink, Side, Term } from "../handler.ts";
import { isLocked, SIDES } from "../handler.ts";
import { splitBetween, splitRange } from "../split.ts";

/** A stretch on which a curve only rises or only falls, and is convex (`bend` 1) or concave. Below zero it ends at −0. */
export interface Arc {
  readonly from: number;
  readonly to: number;
  readonly rise: Side;
  readonly bend: Side;
}

export interface Shape {
  /** The function as it is typed, and anything else that tells it from others. */
  readonly label: string;
  readonly key?: string;
  /** In order. The curve is undefined outside them. At an end that is a pole or infinite, `value` gives the limit. */
  readonly arcs: readonly Arc[];
  /** Whether it is undefined at zero. */
  readonly hasPole?: boolean;
  /** The size of a constant in it, which may cancel. */
  readonly offset?: number;
  /** `saturated` wherever it overflows or underflows. */
  value(t: number): number;
  slope(t: number): number;
  /** The argument on that arc, for a value that the arc takes. */
  inverse(y: number, arc: Arc): number;
  /** How it grows along a tail. `image` gives its range over an interval within its arcs. */
  grow?(argument: Growth, tail: Tail, image: (range: Interval) => Interval): Growth;
}

/** A tangent is not taken where it is this many times steeper than the columns' scales call for. */
const STEEPEST = 1e6;

/** Tangents on its convex side, the secant on the other, and first a division at any pole or turn of its bend. */
export class Curve implements Term {
  readonly isPiecewiseLinear = false;
  readonly label: string;
  readonly isPartial: boolean;
  readonly result: number;
  readonly args: readonly number[];
  readonly columns: readonly number[];
  readonly pole?: Pole;
  readonly #argument: number;
  readonly #shape: Shape;

  constructor(result: number, argument: number, shape: Shape, place: string) {
    this.label = shape.label;
    this.isPartial = shape.hasPole || shape.arcs[0].from > -Infinity || shape.arcs[shape.arcs.length - 1].to < Infinity;
    this.result = result;
    this.args = [argument];
    this.columns = [result, argument];
    if (shape.hasPole) this.pole = { column: argument, role: "argument", name: `${shape.label} in ${place}` };
    this.#argument = argument;
    this.#shape = shape;
  }

  value(point: Float64Array): number {
    return this.#shape.value(point[this.#argument]);
  }

  slopes(point: Float64Array): number[] {
    return [this.#shape.slope(point[this.#argument])];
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

  monotonicity(box: Box): number[] {
    const arcs = this.#arcsIn(box);
    return [this.#isUnbroken(arcs) && arcs.every(({ rise }) => rise === arcs[0].rise) ? arcs[0].rise : 0];
  }

  curvature(box: Box): Side | 0 {
    const arcs = this.#arcsIn(box);
    return this.#isUnbroken(arcs) && arcs.every(({ bend }) => bend === arcs[0].bend) ? arcs[0].bend : 0;
  }

  grow([argument]: Growth[], tail: Tail): Growth | undefined {
    const { arcs, grow } = this.#shape;
    const [least, most] = argument.factor;
    if (least < arcs[0].from || (this.pole && least <= 0 && most >= 0)) return undefined;
    return grow?.(argument, tail, (range) => {
      const images = this.#arcsOver(range).map((arc) => this.#imageOf(arc));
      return [Math.min(...images.map(([low]) => low)), Math.max(...images.map(([, high]) => high))];
    });
  }

  propagate(box: Box): void {
    const arcs = this.#arcsIn(box);
    const images = arcs.map((arc) => this.#imageOf(arc));
    intersectAny(box, this.result, images);
    const wanted = this.#padded(rangeOf(box, this.result));
    const sources = arcs.flatMap((arc, k): Interval[] => {
      const [low, high] = images[k];
      if (wanted[0] > high || wanted[1] < low) return [];
      const [first, last] = ascending(arc.rise, arc.from, arc.to);
      const back = (y: number, end: number): number => {
        const isInside = y > this.#shape.value(first) && y < this.#shape.value(last);
        return isInside ? saturated(this.#shape.inverse(y, arc)) : end;
      };
      const [from, to] = widened(ascending(arc.rise, back(wanted[0], first), back(wanted[1], last)), FUNCTION_ROUNDING);
      return [[Math.max(arc.from, from), Math.min(arc.to, to)]];
    });
    intersectAny(box, this.#argument, sources);
  }

  estimate(local: LocalDomain, add: RowSink): void {
    const bend = this.curvature(local);
    if (!bend) return;
    const [from, to] = this.#ends(local);
    const row = (slot: number, side: Side, cut: Cut, isLazy: boolean): void => {
      const kind = isLazy || !isLocked(local, this.result, side) ? "lazy" : undefined;
      add(slot, { terms: cut.terms, lower: cut.least(local), upper: Infinity, kind });
    };
    [from, to].forEach((end, slot) => {
      if (this.#isGentle(local, end)) row(slot, bend, this.#tangent(end, bend), true);
    });
    // On its other side the curve lies within any line that holds at both ends.
    const side = -bend as Side;
    const [first, last] = [from, to].map((end) => this.#shape.value(end));
    const slope = (last - first) / (to - from);
    const least = (): number => Math.min(this.#height(from, side, slope), this.#height(to, side, slope));
    if (Number.isFinite(slope + from + to)) row(2, side, { terms: this.#line(side, slope), least }, false);
  }

  cut(
    local: LocalDomain,
    point: Float64Array | undefined,
    side: Side,
    threshold: number,
    add: (cut: Cut) => void,
  ): number {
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
    const turn = arcs.find((arc, k) => k > 0 && (arc.bend !== arcs[0].bend || this.pole));
    return turn ? splitBetween(this.#argument, turn.from) : splitRange(local, this.#argument, point?.[this.#argument]);
  }

  #imageOf({ from, to, rise }: Arc): Interval {
    return this.#padded(ascending(rise, this.#shape.value(from), this.#shape.value(to)));
  }

  #arcsIn(box: Box): Arc[] {
    return this.#arcsOver(rangeOf(box, this.#argument));
  }

  /** The parts of the arcs within a range. One that only touches it counts if there is no other. */
  #arcsOver([least, most]: Interval): Arc[] {
    const parts = this.#shape.arcs
      .map((arc) => ({ ...arc, from: Math.max(least, arc.from), to: Math.min(most, arc.to) }))
      .filter(({ from, to }) => from <= to);
    const wide = parts.filter(({ from, to }) => from < to);
    return wide.length ? wide : parts.filter(({ from }) => !(this.pole && from === 0)).slice(0, 1);
  }

  #isUnbroken(arcs: Arc[]): boolean {
    return arcs.length === 1 || (arcs.length > 1 && !this.pole);
  }

  #ends(box: Box): Interval {
    const arcs = this.#arcsIn(box);
    return [arcs[0].from, arcs[arcs.length - 1].to];
  }

  #padded(range: Interval): Interval {
    const [least, most] = widened(range, FUNCTION_ROUNDING);
    const slop = FUNCTION_ROUNDING * (this.#shape.offset ?? 0);
    return [least - slop, most + slop];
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
    const gentle = Number.isNaN(beside) ? (arc.rise * side > 0 ? arc.from : arc.to) : beside;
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

  /** It holds in every range that bends one way together with its touch, and is least at the point nearest to that. */
  #tangent(touch: number, side: Side): Cut {
    const slope = this.#shape.slope(touch);
    const argument = this.#argument;
    // A slope that has underflowed is no tangent's. No curve is truly flat but at zero.
    const isLost = Math.abs(slope) <= TINY && touch !== 0;
    const least = (local: LocalDomain): number => {
      const [low, high] = rangeOf(local, argument);
      const arcs = this.#shape.arcs.filter(({ from, to }) => from < Math.max(high, touch) && to > Math.min(low, touch));
      const isValid = !isLost && (arcs.length < 2 || !this.pole) && arcs.every(({ bend }) => bend === side);
      return isValid ? this.#height(clamp(touch, low, high), side, slope) : -Infinity;
    };
    return { terms: this.#line(side, slope), least };
  }
}

function ascending(rise: Side, first: number, second: number): Interval {
  return rise > 0 ? [first, second] : [second, first];
}

export function curveOf(columns: Columns, form: Form, shape: Shape): Form {
  const argument = columns.columnOf(form);
  const key = `${shape.key ?? shape.label} ${argument}`;
  return columns.term(key, (result) => new Curve(result, argument, shape, columns.place));
}
