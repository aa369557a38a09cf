import {
  type Columns,
  constantForm,
  type Form,
  factored,
  multipleOf,
  scaled,
  sumOf,
  type TermMaker,
} from "../../../expression/form.ts";
import { powerOf } from "../../../expression/functions/power.ts";
import { type Growth, productOfGrowths, type Tail } from "../../../expression/growth.ts";
import { intersect, product, propagateFactor, rangeOf, signOf } from "../../../expression/interval.ts";
import { ROUNDING } from "../../base/tolerances.ts";
import { type Box, vectorOf } from "../../base/vector.ts";
import { type Branching, isLocked, type LocalDomain, type RowSink, SIDES, type Term } from "../handler.ts";
import { splitRange } from "../split.ts";

/** Dividing a factor that has steps ends after a few turns, so its range counts this many times over. */
const STEPS_FIRST = 4;

/** `y = a·b`, within McCormick's four rows. They are exact where either factor is at one of its bounds. */
export class Product implements Term {
  readonly label = "product";
  readonly isPiecewiseLinear = false;
  readonly result: number;
  readonly args: readonly [number, number];
  readonly columns: readonly number[];

  constructor(result: number, first: number, second: number) {
    this.result = result;
    this.args = [first, second];
    this.columns = [result, first, second];
  }

  value(point: Float64Array): number {
    return point[this.args[0]] * point[this.args[1]];
  }

  slopes(point: Float64Array): number[] {
    return [point[this.args[1]], point[this.args[0]]];
  }

  measure(scale: Float64Array): void {
    scale[this.result] = this.value(scale);
  }

  step(steps: Float64Array): number {
    return this.value(steps);
  }

  monotonicity(box: Box): number[] {
    return [signOf(box, this.args[1]), signOf(box, this.args[0])];
  }

  curvature(): 0 {
    return 0;
  }

  isExactWith(isBinary: (column: number) => boolean): boolean {
    return this.args.some(isBinary);
  }

  grow([a, b]: Growth[], tail: Tail): Growth {
    const [still, other] = a.line?.slope === 0 ? [a, b] : [b, a];
    const isNumber = still.line?.slope === 0 && still.factor[0] === still.factor[1];
    return isNumber ? tail.sum([[still.factor[0], other]]) : productOfGrowths(a, b);
  }

  propagate(box: Box): void {
    const [a, b] = this.args;
    intersect(box, this.result, product(rangeOf(box, a), rangeOf(box, b)));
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
  isIdle: (side: number) => boolean,
): void {
  let slot = 0;
  for (const aEnd of SIDES)
    for (const bEnd of SIDES) {
      const [p, q] = [rangeOf(box, a)[aEnd > 0 ? 0 : 1], rangeOf(box, b)[bEnd > 0 ? 0 : 1]];
      const side = aEnd * bEnd;
      const terms = vectorOf([result, side], [a, -side * q], [b, -side * p]);
      const lower = -side * p * q - ROUNDING * Math.abs(p * q);
      if (Number.isFinite(lower)) add(slot, { terms, lower, upper: Infinity, kind: isIdle(side) ? "lazy" : undefined });
      slot++;
    }
}

export function productOf(columns: Columns, first: Form, second: Form): Form {
  if (!second.index.length) return scaled(first, second.constant);
  if (!first.index.length) return scaled(second, first.constant);
  const factor = multipleOf(first, second);
  if (factor !== undefined) {
    // (k·t + c)·t is a parabola, as price times demand is. As t it takes the factor whose zero lies nearer to the
    // variables' values: about a far one, the square and the line are both huge and all but cancel.
    const isFirstNearer = Math.abs(columns.usualValueOf(first)) < Math.abs(factor * columns.usualValueOf(second));
    const [t, other, k] = isFirstNearer
      ? [first, second, multipleOf(second, first) ?? 1 / factor]
      : [second, first, factor];
    const rest = sumOf([constantForm(other.constant), scaled(constantForm(t.constant), -k)]).constant;
    return sumOf([scaled(powerOf(columns, t, 2), k), scaled(t, rest)]);
  }
  const [[p, a], [q, b]] = [factored(columns, first), factored(columns, second)].sort((x, y) => x[1] - y[1]);
  return scaled(
    scaled(
      columns.term(`product ${a} ${b}`, (result) => new Product(result, a, b)),
      p,
    ),
    q,
  );
}

export const multiplied: TermMaker = (columns, forms) => forms.reduce((a, b) => productOf(columns, a, b));
