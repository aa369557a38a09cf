import { exactProduct, exactSum } from "../../../../expression/exact.ts";
import { type Form, multipleOf } from "../../../../expression/form.ts";
import { hyperbola } from "../../../../expression/functions/hyperbola.ts";
import { RATIO } from "../../../../expression/functions/ratio.ts";
import { Call, type CallParts } from "../../../../expression/graph.ts";
import {
  type Box,
  intersect,
  intersectAny,
  productOfRanges,
  propagateFactor,
  quotients,
  rangeOf,
  reachesZero,
  type Side,
  signOf,
} from "../../../../expression/interval.ts";
import { CANCELLATION } from "../../../../expression/rounding.ts";
import { Univariate } from "../../../../expression/univariate.ts";
import { INTEGRALITY, LP_TOLERANCE } from "../../../base/tolerances.ts";
import { vectorOf } from "../../../base/vector.ts";
import { charge } from "../../../base/work.ts";
import type {
  Aim,
  Branching,
  ColumnSource,
  Cut,
  CutSink,
  Definition,
  HalfPlane,
  LocalDomain,
  Pole,
  RowSink,
  TermHandler,
} from "../../handler.ts";
import { splitAtZero } from "../../split.ts";
import { Curve } from "../curve.ts";
import { addMcCormick } from "../product.ts";
import { planesFromBounds } from "./clipping.ts";
import { sagsAround, supportAt } from "./envelope.ts";
import { centreOf, clip, leastOn, type Polygon, rectangle, type Spot, seenFrom } from "./polygon.ts";
import { aimAtSag, branchingLine } from "./sags.ts";

/** Over a denominator that changes by less than this share, `a + b/D` may be all cancellation, and N/D is not. */
const LEAST_SPAN = 1e-3;

/** A polygon's formulas multiply three of its coordinates, which must not overflow or underflow. */
const POLYGON_SIZE = 1e100;

/**
 * `s = N/D`. Its (N, D) keeps to a polygon, over which cuts touch the envelope of N/D. Where N is `a·D + b`, as in any
 * ratio of one variable, it is the curve `a + b/D` instead. While it has neither, McCormick's rows for N = s·D stand in.
 */
export class RatioHandler extends Call implements TermHandler {
  readonly numerator: number;
  readonly denominator: number;
  readonly columns: readonly number[];
  readonly pole: Pole;
  readonly #sides: readonly Definition[];
  readonly #curve: Curve | undefined;

  static detect(call: CallParts, columns: ColumnSource): RatioHandler | undefined {
    return call.operator === RATIO ? new RatioHandler(call, columns) : undefined;
  }

  constructor(call: CallParts, { definitionOf }: ColumnSource) {
    super(call);
    [this.numerator, this.denominator] = call.args;
    this.columns = [call.result, ...call.args];
    this.pole = { column: this.denominator, role: "denominator", name: call.name };
    this.#sides = call.args.map((j) => definitionOf.get(j) as Definition);
    const line = lineOf(this.#sides[0].form, this.#sides[1].form);
    this.#curve = line && new Curve({ ...call, args: [this.denominator] }, new Univariate(hyperbola(...line)));
  }

  measure(scale: Float64Array): void {
    scale[this.result] = this.value(scale);
  }

  override curvature(box: Box): Side | 0 {
    return this.#curve?.curvature(box) ?? 0;
  }

  propagate(local: LocalDomain): void {
    local.polygon = undefined;
    if (this.#curveIn(local) || !this.#fitsPolygon(local)) this.#propagateIntervals(local);
    if (!this.#curveIn(local) && this.#fitsPolygon(local)) this.#propagatePolygon(local);
  }

  estimate(local: LocalDomain, add: RowSink): void {
    const { result, numerator, denominator } = this;
    const sign = signOf(local, denominator);
    if (local.polygon || !sign) return;
    const curve = this.#curveIn(local);
    curve?.estimate(local, add);
    if (curve) return;
    addMcCormick(local, numerator, [result, denominator], (slot, row) => add(3 + slot, row));
    rangeOf(local, result).forEach((limit, end) => {
      const way = end ? -sign : sign;
      add(7 + end, { terms: vectorOf([numerator, way], [denominator, -way * limit]), lower: 0, upper: Infinity });
    });
  }

  cut(local: LocalDomain, point: Float64Array | undefined, side: Side, threshold: number, add: CutSink): number {
    const { polygon } = local;
    if (!polygon) return this.#curveIn(local)?.cut(local, point, side, threshold, add) ?? 0;
    const spot = point ? this.#spot(point) : centreOf(polygon);
    const level = point ? side * point[this.result] : -Infinity;
    const isOutside = point !== undefined && this.#cutAlongEdge(local, polygon, spot, add);
    const { n, d, height } = supportAt(seenFrom(side, polygon), seenFrom(side, spot), Math.max(0, threshold) / 4);
    charge(local.tally, 4000);
    if (height - level > threshold) add(this.#cutOf(side, -side * n, -d));
    return Math.max(0, (isOutside ? (side * spot[0]) / spot[1] : height) - level);
  }

  branch(local: LocalDomain, point: Float64Array | undefined, side: Side): Branching | undefined {
    const { polygon, steps } = local;
    if (!signOf(local, this.denominator)) return splitAtZero(this.denominator, steps[this.denominator]);
    if (!polygon) return this.#curveIn(local)?.branch(local, point);
    const line = branchingLine(seenFrom(side, polygon), seenFrom(side, point ? this.#spot(point) : centreOf(polygon)));
    const { result } = this;
    return line && [-1, 1].map((way) => ({ result, plane: [way * side * line[0], way * line[1], way * line[2]] }));
  }

  slack({ polygon }: LocalDomain, point: Float64Array, side: Side): number {
    if (!polygon) return 0;
    const [low, high] = sagsAround(seenFrom(side, polygon), seenFrom(side, this.#spot(point)));
    return (low.depth + high.depth) / 4;
  }

  aim(local: LocalDomain, point: Float64Array, side: Side, turn: number, touch?: number[]): Aim | undefined {
    const { polygon, lower, upper } = local;
    if (turn > 1) return undefined;
    if (!polygon) return { slopes: [0, turn ? -1 : 1], width: upper[this.denominator] - lower[this.denominator] };
    const seen = touch && seenFrom(side, touch as Spot);
    const slopes = aimAtSag(seenFrom(side, polygon), seenFrom(side, this.#spot(point)), turn, seen);
    if (!slopes) return undefined;
    const [n, d] = seenFrom(side, slopes);
    return { slopes: [n, d], width: -leastOn(polygon, 0, -n, -d) - leastOn(polygon, 0, n, d) };
  }

  clip(local: LocalDomain, point: Float64Array, side: Side): HalfPlane[] {
    return local.polygon ? planesFromBounds(local, this.#sides, this.#spot(point), side) : [];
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

  #fitsPolygon(box: Box): boolean {
    const isPlain = (end: number): boolean => end === 0 || Math.max(Math.abs(end), 1 / Math.abs(end)) < POLYGON_SIZE;
    const sizes = [...rangeOf(box, this.denominator), Math.max(...rangeOf(box, this.numerator).map(Math.abs))];
    return !reachesZero(box, this.denominator) && sizes.every(isPlain);
  }

  #propagateIntervals(local: LocalDomain): void {
    const { result, numerator, denominator } = this;
    const gap = local.steps[denominator] * (1 - INTEGRALITY);
    intersectAny(local, result, quotients(rangeOf(local, numerator), rangeOf(local, denominator), gap));
    this.#curve?.propagate(local);
    intersect(local, numerator, productOfRanges(rangeOf(local, result), rangeOf(local, denominator)));
    propagateFactor(local, denominator, result, numerator);
  }

  #propagatePolygon(local: LocalDomain): void {
    const { result, numerator, denominator } = this;
    const [[least, most], sign] = [rangeOf(local, result), signOf(local, denominator)];
    if (this.columns.some((column) => local.lower[column] > local.upper[column])) return;
    let polygon = rectangle(...rangeOf(local, numerator), ...rangeOf(local, denominator));
    const cutting = local.planes.toReversed().filter((plane) => {
      const before = polygon;
      polygon = clip(polygon, plane);
      return polygon !== before;
    });
    if (cutting.length < local.planes.length) local.planes = cutting.reverse();
    if (least > -Infinity) polygon = clip(polygon, [sign, -sign * least, 0]);
    if (most < Infinity) polygon = clip(polygon, [-sign, sign * most, 0]);
    const propagate = (column: number, q: number, n: number, d: number): void =>
      intersect(local, column, [leastOn(polygon, q, n, d), -leastOn(polygon, -q, -n, -d)]);
    propagate(result, 1, 0, 0);
    propagate(numerator, 0, 1, 0);
    propagate(denominator, 0, 0, 1);
    local.polygon = polygon;
    charge(local.tally, 1000);
  }

  /** The row `q·s + n·N + d·D ≥ its least on the polygon`. */
  #cutOf(q: number, n: number, d: number): Cut {
    return {
      terms: { index: this.columns, value: [q, n, d] },
      least: ({ polygon }) => (polygon ? leastOn(polygon, q, n, d) : -Infinity),
    };
  }

  /** Adds the side of the polygon that the point is furthest outside of, if any. */
  #cutAlongEdge(local: LocalDomain, polygon: Polygon, [atN, atD]: Spot, add: CutSink): boolean {
    const [[least, most], sign] = [rangeOf(local, this.result), signOf(local, this.denominator)];
    let worst: Cut | undefined;
    let worstDistance = 10 * LP_TOLERANCE;
    for (const [n, d] of [...local.planes, [sign, -sign * least], [-sign, sign * most]]) {
      const size = Math.max(Math.abs(n) * local.scale[this.numerator], Math.abs(d) * local.scale[this.denominator]);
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
