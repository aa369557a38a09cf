// Values and exact derivatives of a form over a graph's columns, in the variables.

import { constantForm, type Entries, type Form } from "./form.ts";
import { columnOf, type Graph, type GraphNode, isOnAt } from "./graph.ts";
import type { Box } from "./interval.ts";
import { FUNCTION_ROUNDING, roundingOf } from "./rounding.ts";

/** The point of these variables. */
export function pointOf({ variableCount, nodes }: Graph, variables: ArrayLike<number>): Float64Array {
  const point = new Float64Array(variableCount + nodes.length);
  point.set(variables);
  for (const node of nodes)
    if ("form" in node) point[node.column] = formValue(node.form, point);
    else if (isOnAt(node.indicator, point)) point[node.result] = node.value(point);
  return point;
}

export function formValue({ index, value, constant }: Form, point: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < index.length; k++) sum += value[k] * point[index[k]];
  return sum + constant;
}

/** The slope of the entries along every column, by one sweep back. The variables' slopes are its gradient. */
export function gradientOf({ nodes }: Graph, point: Float64Array, entries: Entries): Float64Array {
  const slopes = new Float64Array(point.length);
  const add = ({ index, value }: Entries, factor: number): void => {
    for (let k = 0; k < index.length; k++) slopes[index[k]] += factor * value[k];
  };
  add(entries, 1);
  for (let at = nodes.length - 1; at >= 0; at--) {
    const slope = slopes[columnOf(nodes[at])];
    if (slope) add(linearized(nodes[at], point), slope);
  }
  return slopes;
}

/** `slopes · x + constant`, which is within `error` of the true tangent throughout a box. */
export interface TangentPlane {
  readonly slopes: Float64Array;
  readonly constant: number;
  readonly error: number;
}

/** The tangent of a form at a point. `ranges` is from `rangesOf`. The error is not finite where a range is not. */
export function tangentOf(graph: Graph, point: Float64Array, form: Form, ranges: Box): TangentPlane {
  const { nodes, variableCount } = graph;
  // Beside each slope, what it would be if nothing cancelled.
  const [slopes, sizes] = [new Float64Array(point.length), new Float64Array(point.length)];
  const add = ({ index, value }: Entries, factor: number, size: number): void => {
    for (let k = 0; k < index.length; k++) {
      slopes[index[k]] += factor * value[k];
      sizes[index[k]] += size * Math.abs(value[k]);
    }
  };
  add(form, 1, 1);
  for (let at = nodes.length - 1; at >= 0; at--) {
    const column = columnOf(nodes[at]);
    if (sizes[column]) add(linearized(nodes[at], point), slopes[column], sizes[column]);
  }
  let [constant, magnitude] = [formValue(form, point), Math.abs(form.constant)];
  for (let j = 0; j < variableCount; j++) constant -= slopes[j] * point[j];
  for (let j = 0; j < point.length; j++)
    if (sizes[j] !== 0) magnitude += sizes[j] * Math.max(-ranges.lower[j], ranges.upper[j]);
  const error = 4 * (roundingOf(point.length, magnitude) + FUNCTION_ROUNDING * magnitude);
  return { slopes: slopes.slice(0, variableCount), constant, error };
}

/** Gives the sparse gradient of any sum of columns, by one sweep forward, in the variables that are wanted. */
export function gradientsAt(
  nodes: readonly GraphNode[],
  point: Float64Array,
  isWanted: (variable: number) => boolean = () => true,
): (entries: Entries) => Entries {
  const known = new Map<number, Entries>();
  const gradient = ({ index, value }: Entries): Entries => {
    const sums = new Map<number, number>();
    const add = (j: number, slope: number): unknown => sums.set(j, (sums.get(j) ?? 0) + slope);
    for (let k = 0; k < index.length; k++) {
      if (value[k] === 0) continue;
      const inner = known.get(index[k]);
      if (inner) for (let at = 0; at < inner.index.length; at++) add(inner.index[at], value[k] * inner.value[at]);
      else if (isWanted(index[k])) add(index[k], value[k]);
    }
    return { index: [...sums.keys()], value: [...sums.values()] };
  };
  for (const node of nodes) known.set(columnOf(node), gradient(linearized(node, point)));
  return gradient;
}

/** The second derivatives that are not plainly zero, among the wanted variables: by row, and in each row by column. */
export function hessianOf(
  graph: Graph,
  point: Float64Array,
  entries: Entries,
  isWanted?: (variable: number) => boolean,
): Map<number, Map<number, number>> {
  const rows = new Map<number, Map<number, number>>();
  const slopes = gradientOf(graph, point, entries);
  const gradient = gradientsAt(graph.nodes, point, isWanted);
  const addProduct = (weight: number, left: Entries, right: Entries): void => {
    for (let i = 0; i < left.index.length; i++) {
      const row = rows.get(left.index[i]) ?? new Map<number, number>();
      rows.set(left.index[i], row);
      for (let k = 0; k < right.index.length; k++)
        row.set(right.index[k], (row.get(right.index[k]) ?? 0) + weight * left.value[i] * right.value[k]);
    }
  };
  for (const node of graph.nodes) {
    if ("form" in node || !slopes[node.result] || !isOnAt(node.indicator, point)) continue;
    for (const [weight, ...sides] of node.operator.secondSlopes?.(point, node.args) ?? []) {
      const [first, second] = sides.map(gradient);
      addProduct((slopes[node.result] * weight) / 2, first, second);
      addProduct((slopes[node.result] * weight) / 2, second, first);
    }
  }
  return rows;
}

/** A node's slopes along its own inputs. */
function linearized(node: GraphNode, point: Float64Array): Entries {
  if ("form" in node) return node.form;
  return isOnAt(node.indicator, point) ? { index: node.args, value: node.slopes(point) } : constantForm(0);
}
