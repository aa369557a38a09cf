import type { GraphBuilder, ModelFunction } from "../builder.ts";
import { productEstimate } from "../estimate.ts";
import { times } from "../exact.ts";
import { columnForm, constantForm, type Form, isModest, multipleOf, scaled, sumOf } from "../form.ts";
import type { Operator } from "../graph.ts";
import { joined } from "../growth.ts";
import { productOfRanges, rangeOf, signOf } from "../interval.ts";
import { powerOf } from "./power.ts";
export const PRODUCT: Operator = {
  label: "product",
  value: (point, args) => point[args[0]] * point[args[1]],
  slopes: (point, args) => [point[args[1]], point[args[0]]],
  secondSlopes: (_, [a, b]) => [[2, columnForm(a), columnForm(b)]],
  range: (box, args) => productOfRanges(rangeOf(box, args[0]), rangeOf(box, args[1])),
  monotonicity: (box, args) => [signOf(box, args[1]), signOf(box, args[0])],
  curvature: () => 0,
  step: (steps, args) => PRODUCT.value(steps, args),
  grow([a, b], tail) {
    const [still, other] = a.line?.slope === 0 ? [a, b] : [b, a];
    if (still.line?.slope === 0 && still.factor[0] === still.factor[1]) return tail.sum([[still.factor[0], other]]);
    return { order: joined(a.order, b.order, 1), factor: productOfRanges(a.factor, b.factor) };
  },
};

/** A form as a factor times a column. */
function factored(graph: GraphBuilder, form: Form): [factor: number, column: number] {
  const isMultiple = form.index.length === 1 && !form.constant && isModest(form.value[0]);
  return isMultiple ? [form.value[0], form.index[0]] : [1, graph.columnOf(form)];
}

export function productOf(graph: GraphBuilder, first: Form, second: Form): Form {
  if (!second.index.length) return scaled(first, second.constant);
  if (!first.index.length) return scaled(second, first.constant);
  const factor = multipleOf(first, second);
  if (factor !== undefined) {
    // (k·t + c)·t is a parabola, as price times demand is. As t it takes the factor whose zero lies nearer to the
    // variables' values: about a far one, the square and the line are both huge and all but cancel.
    const isFirstNearer = Math.abs(graph.usualValueOf(first)) < Math.abs(factor * graph.usualValueOf(second));
    const [t, other, k] = isFirstNearer
      ? [first, second, multipleOf(second, first) ?? 1 / factor]
      : [second, first, factor];
    const rest = sumOf([constantForm(other.constant), scaled(constantForm(t.constant), -k)]).constant;
    return sumOf([scaled(powerOf(graph, t, 2), k), scaled(t, rest)]);
  }
  const [[p, a], [q, b]] = [factored(graph, first), factored(graph, second)].sort((x, y) => x[1] - y[1]);
  return scaled(scaled(graph.call(PRODUCT, [a, b]), p), q);
}

export const product: ModelFunction = {
  least: 2,
  most: Infinity,
  value: (values) => values.reduce((a, b) => a * b),
  estimate: (values) => values.reduce(productEstimate),
  exactly: () => (values) => values.reduce(times),
  build: (graph, forms) => forms.reduce((a, b) => productOf(graph, a, b)),
};
