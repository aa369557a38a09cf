import type { Interval } from "../../../expression/interval.ts";
import { typed } from "../../base/phrases.ts";
import type { Steps } from "../../base/steps.ts";
import { type Vector, vectorOf } from "../../base/vector.ts";
import type { Lp } from "../../lp/lp.ts";
import { formOf } from "../../relaxation/program.ts";
import { homogenize } from "../auto/charnes-cooper.ts";
import { type Cell, cellOf } from "./cell.ts";
import type { Quotient, StandardForm } from "./form.ts";
import { leastOf, provedRange, remembered } from "./survey.ts";

/** The region after Charnes and Cooper's change of variables, under which one ratio is the linear `cost`. */
export interface Projection {
  readonly lp: Lp;
  readonly cost: Vector;
  /** The column of the scale t: a point y stands for x = y/t. */
  readonly scaleColumn: number;
  pointOf(projected: Float64Array): Float64Array;
}

export function project({ context, region }: StandardForm, term: Quotient): Projection {
  const { spare, scale } = context.program;
  const rows = [...region.ownRows, ...region.planes];
  return {
    lp: homogenize(context, region, term.denominator, term.side, rows),
    cost: vectorOf([term.numerator, term.side / scale[term.denominator]]),
    scaleColumn: spare,
    pointOf: (projected) => projected.map((value) => value / projected[spare]),
  };
}

/** The least and the largest value of a ratio over the region. */
export function quotientRange(form: StandardForm, term: Quotient): Steps<Interval> {
  const { context } = form;
  return remembered(context, `column ${term.quotient}`, function* (): Steps<Interval> {
    const { lp, cost } = project(form, term);
    const least = yield* leastOf(context, lp, cost, 1, term.name);
    const most = yield* leastOf(context, lp, cost, -1, term.name);
    lp.dispose();
    return [least, 0 - most];
  });
}

/** The smallest box around the ratios' values. */
export function* quotientCell(form: StandardForm, terms: readonly Quotient[]): Steps<Cell> {
  const ranges: Interval[] = [];
  for (const term of terms) ranges.push(yield* quotientRange(form, term));
  return cellOf(ranges);
}

/** The least of the linear term, without its constant. Even without one, this finds out an empty region. */
export function leastLinear({ context, region, linear }: StandardForm): Steps<number> {
  return remembered(context, "least linear", () => leastOf(context, region, linear, 1, "the linear term"));
}

/** The variables that the objective depends on, and the smallest box around them, to which the region is then held. */
export function* variableCell({
  context,
  region,
  terms,
  linear,
}: StandardForm): Steps<{ columns: number[]; cell: Cell }> {
  const { program } = context;
  const used = new Set(Array.from(linear.index));
  for (const column of terms.flatMap(({ numerator, denominator }) => [numerator, denominator]))
    for (const j of formOf(program, column).index) used.add(j);
  const columns = [...used].filter((j) => j < program.variableCount).sort((a, b) => a - b);
  const ranges: Interval[] = [];
  for (const j of columns) {
    const name = typed(program.problem.variables[j].name);
    const [least, most] = yield* provedRange(context, `column ${j}`, region, vectorOf([j, 1]), name);
    ranges.push([Math.max(least, region.lower[j]), Math.min(most, region.upper[j])]);
  }
  const cell = cellOf(ranges);
  confine(region, columns, cell);
  return { columns, cell };
}

/** Makes a cell the bounds of these columns. */
export function confine(lp: Lp, columns: readonly number[], { lower, upper }: Cell): void {
  columns.forEach((column, axis) => {
    lp.lower[column] = lower[axis];
    lp.upper[column] = upper[axis];
  });
}
