// An expression graph. The variables are its first columns, and each node is one more: a sum of earlier columns, or a
// function of them. Equal parts are one node. A point holds a value for each column, and a box a range.

import type { Entries, Form } from "./form.ts";
import type { Growth, Tail } from "./growth.ts";
import type { Box, Interval, Side } from "./interval.ts";

export interface Graph {
  readonly variableCount: number;
  /** In the order of their columns, which is one in which they can be evaluated. */
  readonly nodes: readonly GraphNode[];
}

export type GraphNode = SumNode | Call;

export interface SumNode {
  readonly column: number;
  readonly form: Form;
}

/** A binary column, and the value at which something is switched on. */
export interface Indicator {
  readonly column: number;
  readonly value: number;
}

/** The symmetric matrix `weight · (first·secondᵀ + second·firstᵀ) / 2`. */
export type Dyad = [weight: number, first: Entries, second: Entries];

/** All that is known of one function. `args` are the columns of its arguments. */
export interface Operator {
  /** `label` names it in messages. `key` tells apart operators that share a label. */
  readonly label: string;
  readonly key?: string;
  /** Whether it is undefined anywhere. */
  readonly isPartial?: boolean;
  /** Only for a piecewise linear function, which is `signs[0] · max(s · a)` over all signs s and arguments a. */
  readonly signs?: readonly Side[];
  /** Not finite where it is undefined. */
  value(point: Float64Array, args: readonly number[]): number;
  /** The partial derivatives. At a kink, a subgradient. */
  slopes(point: Float64Array, args: readonly number[]): number[];
  /** Dyads that add up to its second derivatives. */
  secondSlopes?(point: Float64Array, args: readonly number[]): Dyad[];
  range(box: Box, args: readonly number[]): Interval;
  /** For each argument: 1 if it rises with it all over the box, −1 if it falls, and otherwise 0. */
  monotonicity(box: Box, args: readonly number[]): number[];
  /** 1 if it is convex all over the box, −1 if it is concave, and otherwise 0. */
  curvature(box: Box, args: readonly number[]): Side | 0;
  /** How it grows along a tail, given how its arguments do. Nothing unless it is surely defined all along that. */
  grow?(args: Growth[], tail: Tail): Growth | undefined;
  /** A number of which it only takes integer multiples, given such a number for each column; or 0. */
  step?(steps: Float64Array, args: readonly number[]): number;
}

export type CallParts = Pick<Call, "operator" | "result" | "args" | "name" | "indicator">;

/** `result = operator(args)`. */
export class Call {
  readonly operator: Operator;
  readonly result: number;
  readonly args: readonly number[];
  /** As a message names it, with its place in the model. */
  readonly name: string;
  /** Where this is off, the call has the value 0 and may be undefined. */
  readonly indicator?: Indicator;
  readonly isPiecewiseLinear: boolean;

  constructor({ operator, result, args, name, indicator }: CallParts) {
    this.operator = operator;
    this.result = result;
    this.args = args;
    this.name = name;
    this.indicator = indicator;
    this.isPiecewiseLinear = operator.signs !== undefined;
  }

  value(point: Float64Array): number {
    return this.operator.value(point, this.args);
  }

  slopes(point: Float64Array): number[] {
    return this.operator.slopes(point, this.args);
  }

  monotonicity(box: Box): number[] {
    return this.operator.monotonicity(box, this.args);
  }

  curvature(box: Box): Side | 0 {
    return this.operator.curvature(box, this.args);
  }
}

export const columnOf = (node: GraphNode): number => ("form" in node ? node.column : node.result);

export const inputsOf = (node: GraphNode): readonly number[] => ("form" in node ? node.form.index : node.args);

/** Nothing for a variable. */
export const nodeAt = ({ nodes, variableCount }: Graph, column: number): GraphNode | undefined =>
  column < variableCount ? undefined : nodes[column - variableCount];

export function isPiecewiseLinear(graph: Graph, columns: readonly number[]): boolean {
  return columns.every((column) => {
    const node = nodeAt(graph, column);
    return !node || (("form" in node || node.isPiecewiseLinear) && isPiecewiseLinear(graph, inputsOf(node)));
  });
}

export function isOnAt(indicator: Indicator | undefined, point: Float64Array): boolean {
  return !indicator || Math.round(point[indicator.column]) === indicator.value;
}
