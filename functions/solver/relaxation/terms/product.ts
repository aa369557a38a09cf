import { PRODUCT } from "../../../expression/functions/product.ts";
import { Call, type CallParts } from "../../../expression/graph.ts";
import { type Box, intersect, propagateFactor, rangeOf, SIDES } from "../../../expression/interval.ts";
import { ROUNDING } from "../../../expression/rounding.ts";
import { vectorOf } from "../../base/vector.ts";
import { type Branching, isLocked, type LocalDomain, type RowSink, type TermHandler } from "../handler.ts";
import { splitRange } from "../split.ts";

/** Branching on a discrete factor ends after a few levels, so its range counts this many times over. */
const STEPS_FIRST = 4;

/** `y = a·b`, within McCormick's four rows. They are exact where either factor is at one of its bounds. */
export class Product extends Call implements TermHandler {
  readonly columns: readonly number[] = [this.result, ...this.args];

  static detect(call: CallParts): Product | undefined {
    return call.operator === PRODUCT ? new Product(call) : undefined;
  }

  measure(scale: Float64Array): void {
    scale[this.result] = this.value(scale);
  }

  isExactWith(isBinary: (column: number) => boolean): boolean {
    return this.args.some(isBinary);
  }

  propagate(box: Box): void {
    const [a, b] = this.args;
    intersect(box, this.result, PRODUCT.range(box, this.args));
    propagateFactor(box, a, b, this.result);
    propagateFactor(box, b, a, this.result);
  }

  estimate(local: LocalDomain, add: RowSink): void {
    addMcCormick(local, this.result, this.args, add, (side) => !isLocked(local, this.result, side));
  }

  branch(local: LocalDomain, point?: Float64Array): Branching | undefined {
    const share = (column: number): number => {
      const [least, most] = rangeOf(local, column);
      const size = Math.max(local.scale[column], Math.abs(point?.[column] ?? 0));
      return ((most - least) / size) * (local.steps[column] ? STEPS_FIRST : 1);
    };
    const [first, second] = share(this.args[0]) >= share(this.args[1]) ? this.args : this.args.toReversed();
    return splitRange(local, first, point?.[first]) ?? splitRange(local, second, point?.[second]);
  }
}

/** For `result = a·b` and a corner (p, q) of their box, (a − p)(b − q) keeps one sign: `result − q·a − p·b` against −p·q. */
export function addMcCormick(
  box: Box,
  result: number,
  [a, b]: readonly number[],
  add: RowSink,
  isIdle?: (side: number) => boolean,
): void {
  let slot = 0;
  for (const aEnd of SIDES)
    for (const bEnd of SIDES) {
      const [p, q] = [rangeOf(box, a)[aEnd > 0 ? 0 : 1], rangeOf(box, b)[bEnd > 0 ? 0 : 1]];
      const side = aEnd * bEnd;
      const terms = vectorOf([result, side], [a, -side * q], [b, -side * p]);
      const lower = -side * p * q - ROUNDING * Math.abs(p * q);
      if (Number.isFinite(lower))
        add(slot, { terms, lower, upper: Infinity, kind: isIdle?.(side) ? "lazy" : undefined });
      slot++;
    }
}
