import { ABS } from "../../../expression/functions/abs.ts";
import { Call, type CallParts } from "../../../expression/graph.ts";
import { type Box, intersect, intersectAny, rangeOf, signOf } from "../../../expression/interval.ts";
import { ROUNDING } from "../../../expression/rounding.ts";
import { vectorOf } from "../../base/vector.ts";
import type { Row } from "../../lp/types.ts";
import type { Branching, ColumnSource, Definition, LocalDomain, RowSetting, RowSink, TermHandler } from "../handler.ts";
import { splitAtZero } from "../split.ts";
import { triangleRow } from "./triangle.ts";

/** `u = |t|`: the rows `u ≥ ±t` below, a secant above, and an equation once the sign of `t` is fixed. */
export class Absolute extends Call implements TermHandler {
  readonly inner: number;
  readonly columns: readonly number[];
  readonly #inside: Definition;

  static detect(call: CallParts, { definitionOf }: ColumnSource): Absolute | undefined {
    return call.operator === ABS ? new Absolute(call, definitionOf.get(call.args[0]) as Definition) : undefined;
  }

  constructor(call: CallParts, inside: Definition) {
    super(call);
    this.#inside = inside;
    this.inner = inside.column;
    this.columns = [call.result, this.inner];
  }

  measure(scale: Float64Array): void {
    scale[this.result] = scale[this.inner];
  }

  propagate(box: Box): void {
    intersect(box, this.result, ABS.range(box, this.args));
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

  fixedRows(setting: RowSetting): Row[] {
    const row = triangleRow(this.result, this.#inside, setting);
    return row ? [row] : [];
  }
}
