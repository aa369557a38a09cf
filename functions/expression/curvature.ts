// Ranges and curvature of a graph's columns over a box of the variables, at the points where they are defined.
import type { Entries, Form } from "./form.ts";
import { type Call, columnOf, type Graph } from "./graph.ts";
import { type Box, type Interval, productOfRanges, rangeOf, sumOfRanges } from "./interval.ts";

/** What is surely true of a function. A linear one is both. */
export interface Curvature {
  readonly isConvex: boolean;
  readonly isConcave: boolean;
}

const LINEAR: Curvature = { isConvex: true, isConcave: true };

export function rangesOf({ variableCount, nodes }: Graph, variables: Box): Box {
  const [lower, upper] = [0, 1].map(() => new Float64Array(variableCount + nodes.length));
  lower.set(variables.lower.subarray(0, variableCount));
  upper.set(variables.upper.subarray(0, variableCount));
  const box = { lower, upper };
  for (const node of nodes)
    [lower[columnOf(node)], upper[columnOf(node)]] =
      "form" in node ? rangeOfForm(box, node.form) : node.operator.range(box, node.args);
  return box;
}

export function rangeOfForm(box: Box, { index, value, constant }: Form): Interval {
  const terms = index.map((j, k) => productOfRanges([value[k], value[k]], rangeOf(box, j)));
  return terms.reduce(sumOfRanges, [constant, constant]);
}

/**
 * Gives the curvature of any form, by the rules of disciplined convex programming: a convex function keeps that of each
 * convex argument with which it rises, and of each concave one with which it falls. `box` is from `rangesOf`.
 */
export function curvaturesIn({ nodes }: Graph, box: Box): (entries: Entries) => Curvature {
  const known = new Map<number, Curvature>();
  const composed = (own: Curvature, inputs: ArrayLike<number>, ways: ArrayLike<number>): Curvature => {
    let { isConvex, isConcave } = own;
    for (let k = 0; k < inputs.length; k++) {
      const { isConvex: up, isConcave: down } = known.get(inputs[k]) ?? LINEAR;
      isConvex &&= (up || ways[k] < 0) && (down || ways[k] > 0);
      isConcave &&= (down || ways[k] < 0) && (up || ways[k] > 0);
      if (!(up || down)) isConvex = isConcave = false;
    }
    return { isConvex, isConcave };
  };
  const ofForm = ({ index, value }: Entries): Curvature => composed(LINEAR, index, value);
  const ofCall = (call: Call): Curvature => {
    const side = call.curvature(box);
    return composed({ isConvex: side > 0, isConcave: side < 0 }, call.args, call.monotonicity(box));
  };
  for (const node of nodes) known.set(columnOf(node), "form" in node ? ofForm(node.form) : ofCall(node));
  return ofForm;
}
