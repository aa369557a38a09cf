import { type Definition, scaled, type TermMaker } from "../../../expression/form.ts";
import type { Growth, Tail } from "../../../expression/growth.ts";
import { intersect, intersectAny, rangeOf, signOf, sizesOf } from "../../../expression/interval.ts";
import { ROUNDING } from "../../base/tolerances.ts";
import { type Box, vectorOf } from "../../base/vector.ts";
import type { Row } from "../../lp/types.ts";
import type { Branching, LocalDomain, RowSink, Side, Surroundings, Term } from "../handler.ts";
import { splitAtZero } from "../split.ts";
import { triangleRow } from "./triangle.ts";

/** `u = |t|`: the rows `u ≥ ±t` below, a secant above, and an equation once the sign of `t` is fixed. */
export class Absolute implements Term {
  readonly label = "abs";
  readonly isPiecewiseLinear = true;
  readonly inner: number;
  readonly result: number;
  readonly args: readonly number[];
  readonly columns: readonly number[];
  readonly #inside: Definition;

  constructor(result: number, inside: Definition) {
    this.#inside = inside;
    this.inner = inside.column;
    this.result = result;
    this.args = [this.inner];
    this.columns = [result, this.inner];
  }

  value(point: Float64Array): number {
    return Math.abs(point[this.inner]);
  }

  slopes(point: Float64Array): number[] {
    return [Math.sign(point[this.inner])];
  }

  measure(scale: Float64Array): void {
    scale[this.result] = scale[this.inner];
  }

  step(steps: Float64Array): number {
    return steps[this.inner];
  }

  monotonicity(box: Box): number[] {
    return [signOf(box, this.inner)];
  }

  curvature(): Side {
    return 1;
  }

  grow([inner]: Growth[], tail: Tail): Growth {
    const sign = inner.factor[0] >= 0 ? 1 : inner.factor[1] <= 0 ? -1 : 0;
    return sign ? tail.sum([[sign, inner]]) : { order: inner.order, factor: sizesOf(inner.factor) };
  }

  propagate(box: Box): void {
    intersect(box, this.result, sizesOf(rangeOf(box, this.inner)));
    const [least, most] = rangeOf(box, this.result);
    intersectAny(box, this.inner, [
      [-most, -least],
      [least, most],
    ]);
  }

  estimate(local: LocalDomain, add: RowSink): void {
    const { inner, result } = this;
    const [low, high] = rangeOf(local, inner);
    add(0, { terms: vectorOf([result, 1], [inner, -1]), lower: 0, upper: low >= 0 ? 0 : Infinity });
    add(1, { terms: vectorOf([result, 1], [inner, 1]), lower: 0, upper: high <= 0 ? 0 : Infinity });
    if (low >= 0 || high <= 0 || high - low === Infinity) return;
    // |t| lies under its secant: slope·t − u is at least its least at the two ends.
    const slope = (high + low) / (high - low);
    const least = Math.min(slope * low + low, slope * high - high) - ROUNDING * (high - low);
    add(2, { terms: vectorOf([result, -1], [inner, slope]), lower: least, upper: Infinity, kind: "lazy" });
  }

  hold(point: Float64Array, box: Box): void {
    intersect(box, this.inner, point[this.inner] >= 0 ? [0, Infinity] : [-Infinity, 0]);
  }

  branch(local: LocalDomain): Branching | undefined {
    return signOf(local, this.inner) ? undefined : splitAtZero(this.inner);
  }

  fixedRows(surroundings: Surroundings): Row[] {
    const row = triangleRow(this.result, this.#inside, surroundings);
    return row ? [row] : [];
  }
}

export const absolute: TermMaker = (columns, [form]) => {
  const [factor, inside] = columns.share(form);
  return scaled(
    columns.term(`abs ${inside.column}`, (result) => new Absolute(result, inside)),
    Math.abs(factor),
  );
};
