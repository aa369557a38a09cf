import type { GraphBuilder, ModelFunction } from "../builder.ts";
import { magnitude } from "../exact.ts";
import { type Form, scaled } from "../form.ts";
import type { Operator } from "../graph.ts";
import { rangeOf, signOf, sizesOf } from "../interval.ts";
export const ABS: Operator = {
  label: "abs",
  signs: [1, -1],
  value: (point, args) => Math.abs(point[args[0]]),
  slopes: (point, args) => [Math.sign(point[args[0]])],
  range: (box, args) => sizesOf(rangeOf(box, args[0])),
  monotonicity: (box, args) => [signOf(box, args[0])],
  curvature: () => 1,
  step: (steps, args) => steps[args[0]],
  grow([inner], tail) {
    const sign = inner.factor[0] >= 0 ? 1 : inner.factor[1] <= 0 ? -1 : 0;
    return sign ? tail.sum([[sign, inner]]) : { order: inner.order, factor: sizesOf(inner.factor) };
  },
};

/** Its argument is always a sum, which its multiples share. */
export function absoluteOf(graph: GraphBuilder, form: Form): Form {
  const [factor, inside] = graph.multiple(form);
  return scaled(graph.call(ABS, [inside]), Math.abs(factor));
}

export const abs: ModelFunction = {
  least: 1,
  most: 1,
  value: ([t]) => Math.abs(t),
  estimate: ([t]) => ({ ...t, value: Math.abs(t.value) }),
  exactly:
    () =>
    ([{ n, d }]) => ({ n: magnitude(n), d }),
  build: (graph, [form]) => absoluteOf(graph, form),
};
