// Where a denominator, or another argument that must not vanish, counts as zero.

import { PRODUCT } from "../../expression/functions/product.ts";
import { columnOf } from "../../expression/graph.ts";
import type { Box } from "../../expression/interval.ts";
import { CANCELLATION, FUNCTION_ROUNDING, roundingOf } from "../../expression/rounding.ts";
import { entriesOf, largestTerm } from "../base/vector.ts";
import type { Handler } from "./handler.ts";
import { formOf, type Program, type ProgramPole } from "./program.ts";

/** However large its other terms are, a sum is not zero while one term has this share of its own natural size. */
const SLIGHT = 1e-7;

export function polesOf(program: Program): ProgramPole[] {
  const { terms, handlers, definitionOf } = program;
  const sizes = modestSizes(program);
  return ([...terms, ...handlers] as Handler[]).flatMap(({ pole, indicator }) => {
    if (!pole) return [];
    const definition = definitionOf.get(pole.column);
    const parts = definition ? entriesOf(definition.terms).map(([j, value]) => Math.abs(value) * sizes[j]) : [];
    const magnitude = parts.reduce((sum, part) => sum + part, 0);
    const crumb = Math.max(CANCELLATION * sizes[pole.column], 16 * roundingOf(parts.length, magnitude));
    // A constant that was put there to keep a denominator from zero is not rounding, however small it is.
    const constant = Math.abs(definition?.constant ?? 0) || Infinity;
    return [{ ...pole, indicator, zero: belowEach(parts, Math.min(crumb, constant / 2)) }];
  });
}

/** What cancellation may leave of the column within a box. Where its terms are small, so is this: small is not zero. */
export function zeroWithin(program: Program, { column, zero }: ProgramPole, { lower, upper }: Box): number {
  const { index, value, constant } = formOf(program, column);
  const parts = index.map((j, k) => Math.abs(value[k]) * Math.max(-lower[j], upper[j]));
  const magnitude = parts.reduce((sum, part) => sum + part, Math.abs(constant));
  return belowEach(parts, Math.min(zero, CANCELLATION * magnitude));
}

function belowEach(parts: number[], most: number): number {
  return parts.reduce((least, part) => Math.min(least, SLIGHT * part || Infinity), most);
}

/** The natural sizes, but 1 at most for a curved term: that of `x^6` or `exp(x)` dwarfs values that are quite ordinary. */
function modestSizes({ scale, derived }: Program): Float64Array {
  const sizes = scale.slice();
  for (const part of derived) {
    const column = columnOf(part);
    sizes[column] = 0;
    if ("terms" in part) sizes[column] = Math.max(largestTerm(part.terms, sizes), Math.abs(part.constant));
    else sizes[column] = part.isPiecewiseLinear ? part.args.reduce((most, j) => Math.max(most, sizes[j]), 0) : 1;
    sizes[column] = Math.min(sizes[column], scale[column]);
  }
  return sizes;
}

/** Whether the column is a product of which some factor is no more than cancellation, all over the box. */
export function hasZeroFactor(program: Program, column: number, box: Box): boolean {
  const form = formOf(program, column);
  const product =
    form.index.length === 1 &&
    !form.constant &&
    form.index[0] >= program.variableCount &&
    program.terms.find(({ result }) => result === form.index[0]);
  if (!product || product.operator !== PRODUCT) return false;
  const sizeOf = (j: number): number => Math.max(-box.lower[j], box.upper[j]);
  return product.args.some((j) => {
    const constant = Math.abs(program.definitionOf.get(j)?.constant ?? 0);
    return sizeOf(j) <= 4 * FUNCTION_ROUNDING * constant || hasZeroFactor(program, j, box);
  });
}
