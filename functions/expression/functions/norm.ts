// The root of a sum of squares, which is convex although a root is not. No model names it: the normal form finds it.

import type { GraphBuilder } from "../builder.ts";
import { columnForm, type Form } from "../form.ts";
import type { Dyad, Operator } from "../graph.ts";
import { type Interval, rangeOf, signOf, sizesOf, widened } from "../interval.ts";
import { powerOfTwo, roundingOf } from "../rounding.ts";
import { absoluteOf } from "./abs.ts";

function lengthOf(values: number[]): number {
  // In units of the largest, no square overflows or underflows.
  const unit = powerOfTwo(values.reduce((most, value) => Math.max(most, Math.abs(value)), 0));
  return unit * Math.sqrt(values.reduce((sum, value) => sum + (value / unit) ** 2, 0));
}

function lengthsOf(ranges: Interval[]): Interval {
  const [least, most] = [0, 1].map((end) => lengthOf(ranges.map((range) => sizesOf(range)[end])));
  return widened([least, most], roundingOf(ranges.length, 1));
}

export const NORM: Operator = {
  label: "norm",
  value: (point, args) => lengthOf(args.map((column) => point[column])),
  /** NaN at zero, where it has a kink. */
  slopes(point, args) {
    const length = NORM.value(point, args);
    return args.map((column) => point[column] / length);
  },
  secondSlopes(point, args) {
    const [length, slopes] = [NORM.value(point, args), { index: args, value: NORM.slopes(point, args) }];
    return [[-1 / length, slopes, slopes], ...args.map((j): Dyad => [1 / length, columnForm(j), columnForm(j)])];
  },
  range: (box, args) => lengthsOf(args.map((column) => rangeOf(box, column))),
  monotonicity: (box, args) => args.map((column) => signOf(box, column)),
  curvature: () => 1,
  grow(args, tail) {
    const { order, factors } = tail.alike(args);
    return { order, factor: lengthsOf(factors) };
  },
};

export function normOf(graph: GraphBuilder, forms: Form[]): Form {
  if (forms.length === 1) return absoluteOf(graph, forms[0]);
  const args = new Set<number>();
  for (const form of forms) {
    let column = graph.columnOf(form);
    // A form that occurs again needs a column of its own, which a sum of its last one is.
    while (args.has(column)) column = graph.sum(columnForm(column));
    args.add(column);
  }
  return graph.call(NORM, [...args]);
}
