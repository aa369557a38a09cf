import { exactProduct, exactQuotient, exactSum } from "../../../model/exact.ts";
import { charge } from "../../search/work.ts";
import { CANCELLATION, LP_TOLERANCE, WHOLE } from "../../tolerances.ts";
import { type Box, vectorOf } from "../../vector.ts";
import { Curve } from "../curve.ts";
import { hyperbola } from "../curves/hyperbola.ts";
import { type Columns, type Definition, type Form, multipleOf, scaled, type TermMaker } from "../form.ts";
import { type Growth, quotientOfGrowths } from "../growth.ts";
import {
  intersect,
  intersectAny,
  narrowFactor,
  product,
  quotients,
  rangeOf,
  reachesZero,
  signOf,
} from "../interval.ts";
import { addMcCormick } from "../product.ts";
import { splitAtZero } from "../split.ts";
import type { Aim, Cut, Division, HalfPlane, Patch, Pole, RowSink, Side, Term } from "../term.ts";
import { planesFromBounds } from "./clipping.ts";
import { sagsAround, supportAt } from "./envelope.ts";
import { aimAtSag, dividingLine } from "./narrowing.ts";
import { centreOf, clip, leastOn, type Polygon, rectangle, type Spot, seenFrom } from "./polygon.ts";

/** Over a denominator that changes by less than this share, `a + b/D` may be all cancellation, and N/D is not. */
const LEAST_SPAN = 1e-3;

/** A polygon's formulas multiply three of its coordinates, which must not overflow or underflow. */
const POLYGON_SIZE = 1e100;

/**
 * `s = N/D`. Its (N, D) keeps to a polygon, over which cuts touch the envelope of N/D. Where N is `a·D + b`, as in any
 * ratio of one variable, it is the curve `a + b/D` instead. While it has neither, McCormick's rows for N = s·D stand in.
 */
export class Ratio implements Term {
  readonly label = "ratio";
  readonly isPiecewiseLinear = false;
  readonly isPartial = true;
  readonly name: string;
  readonly result: number;
  readonly numerator: number;
  readonly denominator: number;
  readonly args: readonly number[];
  readonly columns: readonly number[];
  readonly pole: Pole;
  readonly #sides: readonly Definition[];
  readonly #curve: Curve | undefined;

  constructor(result: number, sides: readonly Definition[], name: string, line?: [a: number, b: number]) {
    this.name = name;
    this.result = result;
    this.args = sides.map(({ column }) => column);
    [this.numerator, this.denominator] = this.args;
    this.columns = [result, ...this.args];
    this.pole = { column: this.denominator, role: "denominator", name };
    this.#sides = sides;
    this.#curve = line && new Curve(result, this.denominator, hyperbola(...line), name);
  }

  value(point: Float64Array): number {
    return point[this.numerator] / point[this.denominator];
  }

  slopes(point: Float64Array): number[] {
    return [1 / point[this.denominator], -this.value(point) / point[this.denominator]];
  }

  measure(scale: Float64Array): void {
    scale[this.result] = this.value(scale);
  }

  trend(box: Box): number[] {
    const sign = signOf(box, this.denominator);
    return [sign, sign && -signOf(box, this.numerator)];
  }

  easySide(box: Box): Side | 0 {
    return this.#curve?.easySide(box) ?? 0;
  }

  grow([numerator, denominator]: Growth[]): Growth | undefined {
    return quotientOfGrowths(numerator, denominator);
  }

  narrow(patch: Patch): void {
    patch.polygon = undefined;
    if (this.#curveIn(patch) || !this.#isEnclosed(patch)) this.#narrowByIntervals(patch);
    if (!this.#curveIn(patch) && this.#isEnclosed(patch)) this.#narrowByPolygon(patch);
  }

  enclose(patch: Patch, add: RowSink): void {
    const { result, numerator, denominator } = this;
    const sign = signOf(patch, denominator);
    if (patch.polygon || !sign) return;
    const curve = this.#curveIn(patch);
    curve?.enclose(patch, add);
    if (curve) return;
    addMcCormick(
      patch,
      numerator,
      [result, denominator],
      (slot, row) => add(3 + slot, row),
      () => false,
    );
    rangeOf(patch, result).forEach((limit, end) => {
      const way = end ? -sign : sign;
      add(7 + end, { terms: vectorOf([numerator, way], [denominator, -way * limit]), lower: 0, upper: Infinity });
    });
  }

  cut(patch: Patch, point: Float64Array | undefined, side: Side, threshold: number, add: (cut: Cut) => void): number {
    const { polygon } = patch;
    if (!polygon) return this.#curveIn(patch)?.cut(patch, point, side, threshold, add) ?? 0;
    const spot = point ? this.#spot(point) : centreOf(polygon);
    const level = point ? side * point[this.result] : -Infinity;
    const isOutside = point !== undefined && this.#cutAlongEdge(patch, polygon, spot, add);
    const { n, d, height } = supportAt(seenFrom(side, polygon), seenFrom(side, spot), Math.max(0, threshold) / 4);
    charge(patch.tally, 4000);
    if (height - level > threshold) add(this.#cutOf(side, -side * n, -d));
    return Math.max(0, (isOutside ? (side * spot[0]) / spot[1] : height) - level);
  }

  divide(patch: Patch, point: Float64Array | undefined, side: Side): Division | undefined {
    const { polygon, steps } = patch;
    if (!signOf(patch, this.denominator)) return splitAtZero(this.denominator, steps[this.denominator]);
    if (!polygon) return this.#curveIn(patch)?.divide(patch, point);
    const line = dividingLine(seenFrom(side, polygon), seenFrom(side, point ? this.#spot(point) : centreOf(polygon)));
    return line && [-1, 1].map((way) => ({ plane: [way * side * line[0], way * line[1], way * line[2]] }));
  }

  slack({ polygon }: Patch, point: Float64Array, side: Side): number {
    if (!polygon) return 0;
    const [low, high] = sagsAround(seenFrom(side, polygon), seenFrom(side, this.#spot(point)));
    return (low.depth + high.depth) / 4;
  }

  aim(patch: Patch, point: Float64Array, side: Side, turn: number, touch?: number[]): Aim | undefined {
    const { polygon, lower, upper } = patch;
    if (turn > 1) return undefined;
    if (!polygon) return { slopes: [0, turn ? -1 : 1], width: upper[this.denominator] - lower[this.denominator] };
    const seen = touch && seenFrom(side, touch as Spot);
    const slopes = aimAtSag(seenFrom(side, polygon), seenFrom(side, this.#spot(point)), turn, seen);
    if (!slopes) return undefined;
    const [n, d] = seenFrom(side, slopes);
    return { slopes: [n, d], width: -leastOn(polygon, 0, -n, -d) - leastOn(polygon, 0, n, d) };
  }

  clip(patch: Patch, point: Float64Array, side: Side): HalfPlane[] {
    return patch.polygon ? planesFromBounds(patch, this.#sides, this.#spot(point), side) : [];
  }

  #spot(point: Float64Array): Spot {
    return [point[this.numerator], point[this.denominator]];
  }

  #curveIn({ lower, upper }: Box): Curve | undefined {
    const [least, most] = [lower[this.denominator], upper[this.denominator]];
    return most - least > LEAST_SPAN * Math.min(Math.abs(least), Math.abs(most)) || most - least === Infinity
      ? this.#curve
      : undefined;
  }

  #isEnclosed(box: Box): boolean {
    const isPlain = (end: number): boolean => end === 0 || Math.max(Math.abs(end), 1 / Math.abs(end)) < POLYGON_SIZE;
    const sizes = [...rangeOf(box, this.denominator), Math.max(...rangeOf(box, this.numerator).map(Math.abs))];
    return !reachesZero(box, this.denominator) && sizes.every(isPlain);
  }

  #narrowByIntervals(patch: Patch): void {
    const { result, numerator, denominator } = this;
    const gap = patch.steps[denominator] * (1 - WHOLE);
    intersectAny(patch, result, quotients(rangeOf(patch, numerator), rangeOf(patch, denominator), gap));
    this.#curve?.narrow(patch);
    intersect(patch, numerator, product(rangeOf(patch, result), rangeOf(patch, denominator)));
    narrowFactor(patch, denominator, result, numerator);
  }

  #narrowByPolygon(patch: Patch): void {
    const { result, numerator, denominator } = this;
    const [[least, most], sign] = [rangeOf(patch, result), signOf(patch, denominator)];
    if (this.columns.some((column) => patch.lower[column] > patch.upper[column])) return;
    let polygon = rectangle(...rangeOf(patch, numerator), ...rangeOf(patch, denominator));
    const cutting = patch.planes.toReversed().filter((plane) => {
      const before = polygon;
      polygon = clip(polygon, plane);
      return polygon !== before;
    });
    if (cutting.length < patch.planes.length) patch.planes = cutting.reverse();
    if (least > -Infinity) polygon = clip(polygon, [sign, -sign * least, 0]);
    if (most < Infinity) polygon = clip(polygon, [-sign, sign * most, 0]);
    const narrow = (column: number, q: number, n: number, d: number): void =>
      intersect(patch, column, [leastOn(polygon, q, n, d), -leastOn(polygon, -q, -n, -d)]);
    narrow(result, 1, 0, 0);
    narrow(numerator, 0, 1, 0);
    narrow(denominator, 0, 0, 1);
    patch.polygon = polygon;
    charge(patch.tally, 1000);
  }

  /** The row `q·s + n·N + d·D ≥ its least on the polygon`. */
  #cutOf(q: number, n: number, d: number): Cut {
    return {
      terms: { index: this.columns, value: [q, n, d] },
      least: ({ polygon }) => (polygon ? leastOn(polygon, q, n, d) : -Infinity),
    };
  }

  /** Adds the side of the polygon that the point is furthest outside of, if any. */
  #cutAlongEdge(patch: Patch, polygon: Polygon, [atN, atD]: Spot, add: (cut: Cut) => void): boolean {
    const [[least, most], sign] = [rangeOf(patch, this.result), signOf(patch, this.denominator)];
    let worst: Cut | undefined;
    let worstDistance = 10 * LP_TOLERANCE;
    for (const [n, d] of [...patch.planes, [sign, -sign * least], [-sign, sign * most]]) {
      const size = Math.max(Math.abs(n) * patch.scale[this.numerator], Math.abs(d) * patch.scale[this.denominator]);
      const distance = (leastOn(polygon, 0, n, d) - n * atN - d * atD) / size;
      if (distance > worstDistance) [worst, worstDistance] = [this.#cutOf(0, n, d), distance];
    }
    if (worst) add(worst);
    return worst !== undefined;
  }
}

/** The `a` and `b` of N = a·D + b, if there are any and `b` is more than cancellation. */
function lineOf(numerator: Form, denominator: Form): [a: number, b: number] | undefined {
  const a = denominator.index.length ? multipleOf(numerator, denominator) : undefined;
  if (a === undefined) return undefined;
  const b = exactSum(numerator.constant, -exactProduct(a, denominator.constant));
  return Math.abs(b) > Math.sqrt(CANCELLATION) * Math.abs(numerator.constant) ? [a, b] : undefined;
}

function ratioOver(columns: Columns, above: Definition, below: Definition, name: string): Form {
  const make = (result: number): Ratio => new Ratio(result, [above, below], name, lineOf(above.form, below.form));
  return columns.term(`ratio ${above.column} ${below.column}`, make);
}

/** A column that is this very ratio, and no multiple of it. */
export function ratioOf(columns: Columns, numerator: Form, denominator: Form, name: string): Form {
  const [above, below] = sidesOf(columns, numerator, denominator);
  return ratioOver(columns, above, below, name);
}

export function sidesOf(columns: Columns, numerator: Form, denominator: Form): [Definition, Definition] {
  const above = columns.define(numerator);
  return [above, columns.define(denominator, above.column)];
}

export const divided: TermMaker = (columns, [numerator, denominator]) => {
  if (!denominator.index.length && denominator.constant)
    return scaled(numerator, exactQuotient(1, denominator.constant));
  const [over, below] = columns.share(denominator);
  const [times, above] = columns.share(numerator, below.column);
  return scaled(ratioOver(columns, above, below, `a ratio in ${columns.place}`), times / over);
};
