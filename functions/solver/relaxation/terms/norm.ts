import { NORM } from "../../../expression/functions/norm.ts";
import { Call, type CallParts } from "../../../expression/graph.ts";
import { type Box, type Interval, intersect, rangeOf, type Side, sizesOf } from "../../../expression/interval.ts";
import { CANCELLATION, powerOfTwo, ROUNDING, roundingOf } from "../../../expression/rounding.ts";
import { vectorOf } from "../../base/vector.ts";
import type { Branching, ColumnSource, CutSink, LocalDomain, RowSink, TermHandler } from "../handler.ts";
import { splitRange } from "../split.ts";

/**
 * `y = √Σ vₖ²`. Each vₖ has a column for its share wₖ = vₖ²/y, and those add up
 * to y. Cutting each share on its own takes far fewer rounds than cutting their sum (Vielma, Dunning, Huchette and Lubin).
 */
export class Norm extends Call implements TermHandler {
  readonly columns: readonly number[];
  readonly #shares: readonly number[];

  static detect(call: CallParts, columns: ColumnSource): Norm | undefined {
    return call.operator === NORM ? new Norm(call, columns) : undefined;
  }

  constructor(call: CallParts, columns: ColumnSource) {
    super(call);
    this.#shares = call.args.map(() => columns.newColumn());
    this.columns = [call.result, ...this.#shares, ...call.args];
  }

  derive(point: Float64Array): void {
    this.args.forEach((column, k) => {
      point[this.#shares[k]] = point[column] * (point[column] / point[this.result]) || 0;
    });
  }

  override slopes(point: Float64Array): number[] {
    return super.slopes(point).map((slope) => slope || 0);
  }

  measure(scale: Float64Array): void {
    scale[this.result] = this.args.reduce((most, column) => Math.max(most, scale[column]), 0);
    for (const share of this.#shares) scale[share] = powerOfTwo(scale[this.result] / this.args.length);
  }

  propagate(box: Box): void {
    const nearest = this.args.map((column) => sizesOf(rangeOf(box, column))[0]);
    const slop = roundingOf(this.args.length, 1);
    const [least, most] = NORM.range(box, this.args);
    intersect(box, this.result, [least, most]);
    const ceiling = box.upper[this.result];
    const room = 1 + 4 * slop - (least / ceiling) ** 2;
    this.args.forEach((column, k) => {
      const reach = ceiling && ceiling * Math.sqrt(room + (nearest[k] / ceiling) ** 2) * (1 + ROUNDING);
      intersect(box, column, [-reach, reach]);
      intersect(box, this.#shares[k], [0, ceiling]);
    });
  }

  estimate(local: LocalDomain, add: RowSink): void {
    const terms = { index: [this.result, ...this.#shares], value: [1, ...this.#shares.map(() => -1)] };
    add(0, { terms, lower: 0, upper: 0 });
    // y ≥ |vₖ| keeps the LP bounded wherever the norm is.
    this.args.forEach((column, k) => {
      if (local.upper[column] - local.lower[column] < Infinity) return;
      for (const [end, sign] of [1, -1].entries())
        add(1 + 2 * k + end, { terms: vectorOf([this.result, 1], [column, sign]), lower: 0, upper: Infinity });
    });
  }

  cut(local: LocalDomain, point: Float64Array | undefined, side: Side, threshold: number, add: CutSink): number {
    if (!point) return 0;
    if (side < 0) return this.#cutAbove(local, point, threshold, add);
    const gain = this.value(point) - point[this.result];
    if (!(gain > threshold)) return 0;
    // For any a, (v − a·y)² ≥ 0 gives w ≥ 2a·v − a²·y. At the slopes, these add up to the tangent.
    this.slopes(point).forEach((a, k) => {
      const [share, column] = [this.#shares[k], this.args[k]];
      const miss = 2 * a * point[column] - a * a * point[this.result] - point[share];
      const terms = vectorOf([share, 1], [column, -2 * a], [this.result, a * a * (1 + ROUNDING)]);
      if (miss > Math.min(gain, threshold * 10) / (4 * this.args.length) && a * a > CANCELLATION)
        add({ terms, least: () => 0 });
    });
    return gain;
  }

  branch(local: LocalDomain, point?: Float64Array): Branching | undefined {
    const sag = (column: number): number => {
      const [least, most] = rangeOf(local, column);
      return (point ? (most - point[column]) * (point[column] - least) : (most - least) ** 2) || 0;
    };
    const column = this.args.reduce((a, b) => (sag(b) > sag(a) ? b : a));
    return splitRange(local, column, point?.[column]);
  }

  /** For any c > 0, y ≤ (c + Σ vₖ²/c)/2, and each square lies under its secant. */
  #cutAbove(local: LocalDomain, point: Float64Array, threshold: number, add: CutSink): number {
    const secants = this.args.map((column) => local.lower[column] + local.upper[column]);
    const c = Math.sqrt(
      this.args.reduce((sum, j, k) => sum + secants[k] * point[j] - local.lower[j] * local.upper[j], 0),
    );
    const gain = point[this.result] - c;
    if (!(gain > threshold && c > 0)) return 0;
    const slopes = secants.map((secant) => secant / (2 * c));
    const least = (box: Box): number => {
      let [sum, magnitude] = [-c / 2, c / 2];
      this.args.forEach((column, k) => {
        const ends: Interval = rangeOf(box, column);
        sum += Math.min(...ends.map((v) => slopes[k] * v - (v * v) / (2 * c)));
        magnitude += Math.max(...ends.map((v) => Math.abs(slopes[k] * v) + (v * v) / c));
      });
      return Number.isFinite(sum) ? sum - roundingOf(slopes.length, magnitude) : -Infinity;
    };
    add({ terms: { index: [this.result, ...this.args], value: [-1, ...slopes] }, least });
    return gain;
  }
}
