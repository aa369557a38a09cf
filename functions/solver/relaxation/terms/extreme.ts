import { LARGEST, SMALLEST } from "../../../expression/functions/extreme.ts";
import { Call, type CallParts } from "../../../expression/graph.ts";
import { type Box, type Interval, intersect, type Side } from "../../../expression/interval.ts";
import { roundingOf } from "../../../expression/rounding.ts";
import { vectorOf } from "../../base/vector.ts";
import {
  type Branching,
  type ColumnSource,
  isLocked,
  type LocalDomain,
  type RowSink,
  type TermHandler,
} from "../handler.ts";

/**
 * The largest of its arguments (`sign` 1) or the smallest (−1). The formulas are those of the largest, on columns times
 * `sign`. A column of its own holds the position of the argument that wins, and branching fixes that.
 */
export class Extreme extends Call implements TermHandler {
  readonly winner: number;
  readonly columns: readonly number[];
  readonly #sign: Side;

  static detect(call: CallParts, columns: ColumnSource): Extreme | undefined {
    return [LARGEST, SMALLEST].includes(call.operator) ? new Extreme(call, columns.newColumn()) : undefined;
  }

  constructor(call: CallParts, winner: number) {
    super(call);
    this.winner = winner;
    this.columns = [call.result, winner, ...call.args];
    this.#sign = call.operator === LARGEST ? 1 : -1;
  }

  derive(point: Float64Array): void {
    point[this.winner] = Math.max(
      0,
      this.args.findIndex((column) => point[column] === point[this.result]),
    );
  }

  /** 1 for each argument that explains why `point[result]` is not its value. */
  override slopes(point: Float64Array): number[] {
    const excess = this.args.map((column) => this.#sign * (point[column] - point[this.result]));
    const winner = Math.round(point[this.winner]);
    const isHard = this.#sign * (point[this.result] - point[this.args[winner]]) > 0;
    return excess.map((each, k) => Number(each >= 0 || (isHard && k === winner)));
  }

  measure(scale: Float64Array): void {
    scale[this.result] = this.args.reduce((most, column) => Math.max(most, scale[column]), 0);
    scale[this.winner] = 1;
  }

  propagate(box: Box): void {
    const ranges = this.args.map((column) => this.#range(box, column));
    const least = ranges.reduce((most, [low]) => Math.max(most, low), -Infinity);
    this.#intersect(box, this.result, [least, Infinity]);
    const open = this.#candidates(box);
    intersect(box, this.winner, [open[0] ?? Infinity, open.at(-1) ?? -Infinity]);
    this.#intersect(box, this.result, [least, open.reduce((most, k) => Math.max(most, ranges[k][1]), -Infinity)]);
    const [low, high] = this.#range(box, this.result);
    for (const column of this.args) this.#intersect(box, column, [-Infinity, high]);
    if (open.length === 1) this.#intersect(box, this.args[open[0]], [low, high]);
  }

  estimate(local: LocalDomain, add: RowSink): void {
    const sign = this.#sign;
    const open = this.#candidates(local);
    this.args.forEach((column, k) => {
      const upper = open.length === 1 && open[0] === k ? 0 : Infinity;
      add(k, { terms: vectorOf([this.result, sign], [column, -sign]), lower: 0, upper });
    });
    if (open.length > 1 && isLocked(local, this.result, -sign)) this.#addSecant(local, open, add);
  }

  hold(point: Float64Array, box: Box): void {
    box.lower[this.winner] = box.upper[this.winner] = point[this.winner];
  }

  branch(local: LocalDomain): Branching | undefined {
    const open = this.#candidates(local);
    return open.length > 1 ? open.map((k) => ({ column: this.winner, lower: k, upper: k })) : undefined;
  }

  /** With L the largest of the lower ends, max aₖ ≤ L + Σ max(aₖ − L, 0), and each of those lies under its secant. */
  #addSecant(box: Box, open: number[], add: RowSink): void {
    const level = open.reduce((most, k) => Math.max(most, this.#range(box, this.args[k])[0]), -Infinity);
    const terms = { index: [this.result], value: [-this.#sign] };
    let [least, magnitude] = [-level, Math.abs(level)];
    for (const k of open) {
      const [low, high] = this.#range(box, this.args[k]);
      if (high <= level) continue;
      const slope = high < Infinity ? (high - level) / (high - low) : 1;
      terms.index.push(this.args[k]);
      terms.value.push(this.#sign * slope);
      least += slope * low;
      magnitude += slope * (Math.abs(low) + (high < Infinity ? Math.abs(high) : 0));
    }
    const lower = least - roundingOf(open.length, magnitude);
    if (Number.isFinite(lower)) add(this.args.length, { terms, lower, upper: Infinity, kind: "lazy" });
  }

  /** The positions of the arguments that can still win. */
  #candidates(box: Box): number[] {
    const [least] = this.#range(box, this.result);
    const isOpen = (k: number): boolean => k >= box.lower[this.winner] && k <= box.upper[this.winner];
    return [...this.args.keys()].filter((k) => isOpen(k) && this.#range(box, this.args[k])[1] >= least);
  }

  #range({ lower, upper }: Box, column: number): Interval {
    return this.#sign > 0 ? [lower[column], upper[column]] : [-upper[column], -lower[column]];
  }

  #intersect(box: Box, column: number, [least, most]: Interval): void {
    intersect(box, column, this.#sign > 0 ? [least, most] : [-most, -least]);
  }
}
