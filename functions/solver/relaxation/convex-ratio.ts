// An objective `constant + N/D` over a polyhedron, with N convex, D positive, and D convex or concave. A convex
// objective is one with D = 1.

import { type Curvature, curvaturesIn, rangeOfForm, rangesOf } from "../../expression/curvature.ts";
import { columnForm, constantForm, type Form, fullMultipleOf, scaled, sumOf } from "../../expression/form.ts";
import { RATIO } from "../../expression/functions/ratio.ts";
import { type Graph, nodeAt } from "../../expression/graph.ts";
import type { Box } from "../../expression/interval.ts";
import { entriesFrom } from "../base/vector.ts";
import type { Program } from "./program.ts";

/** Its forms and ranges are over the columns of the program's graph, and not over the program's own. */
export interface ConvexRatio {
  readonly constant: number;
  readonly numerator: Form;
  readonly denominator: Form;
  readonly curvature: Curvature;
  readonly ranges: Box;
}

export function convexRatioOf(program: Program): ConvexRatio | undefined {
  const { graph, rows, handlers, integers, variableCount } = program;
  // Linear ratios have better ways of their own.
  if (program.terms.length === program.fractional.ratios.length) return undefined;
  const isCurved = rows.some(({ terms }) => entriesFrom(terms, variableCount).index.length);
  if (isCurved || handlers.length || integers.length) return undefined;
  const ranges = rangesOf(graph, program);
  const curvatureOf = curvaturesIn(graph, ranges);
  const { objective } = graph;
  const { constant } = objective;
  const whole = [{ ...objective, constant: 0 }, constantForm(1)];
  const sides = curvatureOf(objective).isConvex ? whole : sidesOf(graph, objective);
  if (!sides) return undefined;
  const [least, most] = rangeOfForm(ranges, sides[1]);
  const [numerator, denominator] = sides.map((side) => scaled(side, least >= 0 ? 1 : -1));
  if (!(least >= 0 || most <= 0) || !curvatureOf(numerator).isConvex) return undefined;
  return { constant, numerator, denominator, curvature: curvatureOf(denominator), ranges };
}

/** N and D, where all that the form adds up is ratios over one denominator. */
function sidesOf(graph: Graph, { index, value }: Form): Form[] | undefined {
  const ratios = index.flatMap((column) => {
    const node = nodeAt(graph, column);
    return node && !("form" in node) && node.operator === RATIO ? [node.args] : [];
  });
  if (!ratios.length || ratios.length < index.length) return undefined;
  const formAt = (column: number): Form => {
    const node = nodeAt(graph, column);
    return node && "form" in node ? node.form : columnForm(column);
  };
  const denominator = formAt(ratios[0][1]);
  const factors = ratios.map(([, column]) => fullMultipleOf(formAt(column), denominator) ?? 0);
  if (factors.includes(0)) return undefined;
  return [sumOf(ratios.map(([column], k) => scaled(formAt(column), value[k] / factors[k]))), denominator];
}
