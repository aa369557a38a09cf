import type { GraphBuilder, ModelFunction } from "../builder.ts";
import { type Estimate, mayBeZero, UNDEFINED, withRounding } from "../estimate.ts";
import { exactQuotient, over } from "../exact.ts";
import { columnForm, type Form, scaled } from "../form.ts";
import type { Operator } from "../graph.ts";
import { isSigned, joined } from "../growth.ts";
import { quotients, rangeOf, type Side, signOf, unionOf } from "../interval.ts";
/** Both its arguments are always sums, and never the same one. */
export const RATIO: Operator = {
  label: "a ratio",
  isPartial: true,
  value: (point, args) => point[args[0]] / point[args[1]],
  slopes: (point, args) => [1 / point[args[1]], -RATIO.value(point, args) / point[args[1]]],
  secondSlopes: (point, args) => [
    [-2 / point[args[1]] ** 2, { index: args, value: [1, -RATIO.value(point, args)] }, columnForm(args[1])],
  ],
  range: (box, args) => unionOf(quotients(rangeOf(box, args[0]), rangeOf(box, args[1]))),
  monotonicity(box, args) {
    const sign = signOf(box, args[1]);
    return [sign, sign && -signOf(box, args[0])];
  },
  curvature: (box, [n, d]) => (box.lower[n] === box.upper[n] ? ((signOf(box, n) * signOf(box, d)) as Side | 0) : 0),
  grow([a, b]) {
    const [factor] = isSigned(b) ? quotients(a.factor, b.factor) : [];
    return factor && { order: joined(a.order, b.order, -1), factor };
  },
};

/** A column that is this very ratio, and no multiple of it. */
export function ratioOf(graph: GraphBuilder, numerator: Form, denominator: Form, name?: string): Form {
  const above = graph.sum(numerator);
  return graph.call(RATIO, [above, graph.sum(denominator, above)], name);
}

function quotientEstimate(a: Estimate, b: Estimate): Estimate {
  if (mayBeZero(b)) return UNDEFINED;
  const value = a.value / b.value;
  const doubt = (a.doubt + Math.abs(value) * b.doubt) / (Math.abs(b.value) - b.doubt);
  return withRounding(value, doubt, a.exponent - b.exponent);
}

export const ratio: ModelFunction = {
  least: 2,
  most: 2,
  value: ([a, b]) => a / b,
  estimate: ([a, b]) => quotientEstimate(a, b),
  exactly:
    () =>
    ([a, b]) =>
      b.n ? over(a, b) : undefined,
  edge: () => 1,
  build(graph, [numerator, denominator]) {
    if (!denominator.index.length && denominator.constant)
      return scaled(numerator, exactQuotient(1, denominator.constant));
    const [divisor, below] = graph.multiple(denominator);
    const [factor, above] = graph.multiple(numerator, below);
    return scaled(graph.call(RATIO, [above, below]), factor / divisor);
  },
};
