// The boxes that local searches work in, and the points that they set out from.

import type { Box } from "../../../expression/interval.ts";
import { clamp } from "../../../expression/interval.ts";
import { copyBox } from "../../base/vector.ts";
import type { Program } from "../../relaxation/program.ts";
import { inViewOf } from "../../search/incumbent.ts";
import type { Context } from "../../search/method.ts";

/** A start lies within this many natural sizes of a variable's bound, or of zero. */
const REACH = 16;

/** The variables' own bounds, narrowed by those that the rows imply. */
export function boxOf({ lower, upper, variableCount }: Program): Box {
  return { lower: lower.slice(0, variableCount), upper: upper.slice(0, variableCount) };
}

export function discreteOf({ integers, listed }: Program): number[] {
  return [...new Set([...integers, ...listed.map(({ column }) => column)])];
}

/** The box with these variables held at their values. */
export function heldAt(box: Box, variables: readonly number[], point: ArrayLike<number>): Box {
  const held = copyBox(box);
  for (const j of variables) held.lower[j] = held.upper[j] = point[j];
  return held;
}

/** The value that lies this share of the way through a variable's usual range, widened by a factor. */
export function valueWithin({ lower, upper, scale }: Program, j: number, share: number, widening = 1): number {
  const centre = clamp(0, lower[j], upper[j]);
  const reach = (upper[j] - lower[j] < Infinity ? REACH : 2) * widening * scale[j];
  const [least, most] = [Math.max(lower[j], centre - reach / 2), Math.min(upper[j], centre + reach)];
  return least + share * (most - least);
}

export function middleOf(program: Program): Float64Array {
  return Float64Array.from(program.problem.variables, (_, j) => valueWithin(program, j, 0.5));
}

export function incumbentVariables(context: Context): Float64Array | undefined {
  const { incumbent } = context.search;
  return incumbent ? Float64Array.from(inViewOf(context, incumbent.variables)) : undefined;
}
