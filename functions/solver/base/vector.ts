import type { Entries } from "../../expression/form.ts";
import type { Box } from "../../expression/interval.ts";
import { roundingOf } from "../../expression/rounding.ts";

/** A sparse vector. In a dense one `index` is 0, 1, 2, … over every column, and `value` holds zeros too. */
export interface Vector extends Entries {
  readonly dense?: boolean;
}

export const ZERO: Vector = { index: [], value: [] };

export function vectorOf(...entries: [column: number, value: number][]): Vector {
  return vectorFrom(entries);
}

/** `vectorOf`, for more entries than a call can take as arguments. */
export function vectorFrom(entries: readonly [column: number, value: number][]): Vector {
  return { index: entries.map((entry) => entry[0]), value: entries.map((entry) => entry[1]) };
}

export function areEqual(first: ArrayLike<number>, second: ArrayLike<number>): boolean {
  if (first.length !== second.length) return false;
  for (let k = 0; k < first.length; k++) if (first[k] !== second[k]) return false;
  return true;
}

export function forEachEntry({ index, value }: Vector, visit: (column: number, value: number) => void): void {
  for (let k = 0; k < index.length; k++) if (value[k] !== 0) visit(index[k], value[k]);
}

export function entriesOf(vector: Vector): [column: number, value: number][] {
  const entries: [number, number][] = [];
  forEachEntry(vector, (column, value) => entries.push([column, value]));
  return entries;
}

/** The entries in the columns from `first` on, without the column `skipped`. */
export function entriesFrom({ index, value, dense }: Vector, first: number, skipped?: number): Vector {
  const kept: { index: number[]; value: number[] } = { index: [], value: [] };
  for (let k = dense ? first : 0; k < index.length; k++) {
    if (index[k] < first || index[k] === skipped || value[k] === 0) continue;
    kept.index.push(index[k]);
    kept.value.push(value[k]);
  }
  return kept;
}

/** `support`, where given, lists every column in which `point` is not zero. */
export function dot({ index, value, dense }: Vector, point: Float64Array, support?: readonly number[]): number {
  let sum = 0;
  if (dense && support) for (let k = 0; k < support.length; k++) sum += value[support[k]] * point[support[k]];
  else for (let k = 0; k < index.length; k++) sum += value[k] * point[index[k]];
  return sum;
}

/** The largest of the terms that `dot` adds up, in size. */
export function largestTerm({ index, value }: Vector, point: Float64Array): number {
  let largest = 0;
  for (let k = 0; k < index.length; k++) {
    const size = Math.abs(value[k] * point[index[k]]);
    if (size > largest) largest = size;
  }
  return largest;
}

/** The least of `sign · terms · x` over the box, without the column `skipped`, less its rounding. */
export function leastOver({ lower, upper }: Box, { index, value }: Vector, sign: number, skipped?: number): number {
  let sum = 0;
  let magnitude = 0;
  let count = 0;
  for (let k = 0; k < index.length; k++) {
    const a = sign * value[k];
    if (a === 0 || index[k] === skipped) continue;
    const term = a * (a > 0 ? lower[index[k]] : upper[index[k]]);
    sum += term;
    magnitude += Math.abs(term);
    if (term !== 0) count++;
  }
  return magnitude < Infinity ? sum - roundingOf(count, magnitude) : -Infinity;
}

/** `target += factor · vector`. */
export function addTo(target: Float64Array, factor: number, { index, value, dense }: Vector): void {
  if (dense) for (let k = 0; k < value.length; k++) target[k] += factor * value[k];
  else for (let k = 0; k < index.length; k++) target[index[k]] += factor * value[k];
}

export function supportOf(point: Float64Array): number[] {
  const support: number[] = [];
  for (let column = 0; column < point.length; column++) if (point[column] !== 0) support.push(column);
  return support;
}

export function copyBox({ lower, upper }: Box): Box {
  return { lower: lower.slice(), upper: upper.slice() };
}
