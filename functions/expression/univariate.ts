// Any smooth function of one argument. Its file in `functions/` gives only its shape.

import type { ModelFunction } from "./builder.ts";
import type { Estimate } from "./estimate.ts";
import { columnForm } from "./form.ts";
import type { Dyad, Operator } from "./graph.ts";
import type { Growth, Tail } from "./growth.ts";
import { type Box, type Interval, rangeOf, type Side, unionOf, widened } from "./interval.ts";
import { FUNCTION_ROUNDING } from "./rounding.ts";

/** An interval on which a curve is monotone, and convex (`curvature` 1) or concave. Below zero it ends at −0. */
export interface Arc {
  readonly from: number;
  readonly to: number;
  readonly monotonicity: Side;
  readonly curvature: Side;
}

export interface Shape {
  /** `label` names it in messages. `key` tells apart functions that share a label. */
  readonly label: string;
  readonly key?: string;
  /** In order. The curve is undefined outside them. At an end that is a pole or infinite, `value` gives the limit. */
  readonly arcs: readonly Arc[];
  /** Whether it is undefined at zero. */
  readonly hasPole?: boolean;
  /** The size of a constant in it, which may cancel. */
  readonly offset?: number;
  /** `saturated` wherever it overflows or underflows. */
  value(t: number): number;
  slope(t: number): number;
  secondSlope(t: number): number;
  /** The argument on that arc, for a value that the arc takes. */
  inverse(y: number, arc: Arc): number;
  /** How it grows along a tail. `image` gives its range over an interval within its arcs. */
  grow?(argument: Growth, tail: Tail, image: (range: Interval) => Interval): Growth;
}

export class Univariate implements Operator {
  readonly shape: Shape;
  readonly label: string;
  readonly key?: string;
  readonly isPartial: boolean;

  constructor(shape: Shape) {
    this.shape = shape;
    this.label = shape.label;
    this.key = shape.key;
    this.isPartial = shape.hasPole || shape.arcs[0].from > -Infinity || shape.arcs[shape.arcs.length - 1].to < Infinity;
  }

  value(point: Float64Array, args: readonly number[]): number {
    return this.shape.value(point[args[0]]);
  }

  slopes(point: Float64Array, args: readonly number[]): number[] {
    return [this.shape.slope(point[args[0]])];
  }

  secondSlopes(point: Float64Array, args: readonly number[]): Dyad[] {
    return [[this.shape.secondSlope(point[args[0]]), columnForm(args[0]), columnForm(args[0])]];
  }

  range(box: Box, args: readonly number[]): Interval {
    return this.#image(rangeOf(box, args[0]));
  }

  monotonicity(box: Box, args: readonly number[]): number[] {
    return [this.#throughout(rangeOf(box, args[0]), "monotonicity")];
  }

  curvature(box: Box, args: readonly number[]): Side | 0 {
    return this.#throughout(rangeOf(box, args[0]), "curvature");
  }

  grow([argument]: Growth[], tail: Tail): Growth | undefined {
    const { arcs, grow, hasPole } = this.shape;
    const [least, most] = argument.factor;
    if (least < arcs[0].from || (hasPole && least <= 0 && most >= 0)) return undefined;
    return grow?.(argument, tail, (range) => this.#image(range));
  }

  /** The parts of the arcs within a range. One that only touches it counts if there is no other. */
  arcsOver([least, most]: Interval): Arc[] {
    const parts = this.shape.arcs
      .map((arc) => ({ ...arc, from: Math.max(least, arc.from), to: Math.min(most, arc.to) }))
      .filter(({ from, to }) => from <= to);
    const wide = parts.filter(({ from, to }) => from < to);
    return wide.length ? wide : parts.filter(({ from }) => !(this.shape.hasPole && from === 0)).slice(0, 1);
  }

  imageOf({ from, to, monotonicity }: Arc): Interval {
    return this.padded(ascending(monotonicity, this.shape.value(from), this.shape.value(to)));
  }

  /** A range of its values, widened by their rounding. */
  padded(range: Interval): Interval {
    const [least, most] = widened(range, FUNCTION_ROUNDING);
    const slop = FUNCTION_ROUNDING * (this.shape.offset ?? 0);
    return [least - slop, most + slop];
  }

  #image(range: Interval): Interval {
    return unionOf(this.arcsOver(range).map((arc) => this.imageOf(arc)));
  }

  /** What all arcs within the range agree on, if no pole lies between them. */
  #throughout(range: Interval, trait: "monotonicity" | "curvature"): Side | 0 {
    const arcs = this.arcsOver(range);
    const isUnbroken = arcs.length === 1 || (arcs.length > 1 && !this.shape.hasPole);
    return isUnbroken && arcs.every((arc) => arc[trait] === arcs[0][trait]) ? arcs[0][trait] : 0;
  }
}

export function ascending(monotonicity: Side, first: number, second: number): Interval {
  return monotonicity > 0 ? [first, second] : [second, first];
}

/** The function of a model that has this shape. `value` is in plain doubles, and `estimate` with their rounding. */
export function functionOf(
  shape: Shape,
  value: (t: number) => number,
  estimate: (t: Estimate) => Estimate,
): ModelFunction {
  const operator = new Univariate(shape);
  return {
    least: 1,
    most: 1,
    value: ([t]) => value(t),
    estimate: ([t]) => estimate(t),
    edge: () => (operator.isPartial ? 0 : undefined),
    build: (graph, [form]) => graph.call(operator, [graph.columnOf(form)]),
  };
}
