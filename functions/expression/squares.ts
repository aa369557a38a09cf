// A symmetric matrix as a sum of squares, by Cholesky's method with pivoting.

import type { GraphSetting } from "./builder.ts";
import { type Exact, isExact, magnitude, meaningOf, nearest, plus } from "./exact.ts";
import { roundingOf } from "./rounding.ts";

/** The coefficients of linear forms, by position in the matrix. */
type Factors = Float64Array[];

/** A pivot this small beside its diagonal has lost ten digits, and a matrix of up to this size is then done exactly. */
const EXACT = { pivot: 1e-6, size: 32 };

/** Nothing unless the matrix is positive semidefinite, up to the rounding of its entries. */
export function factorsOf(matrix: Float64Array[], meter: Pick<GraphSetting, "charge">): Factors | undefined {
  const n = matrix.length;
  const units = matrix.map((row, i) => Math.sqrt(row[i]));
  if (!units.every((unit) => unit > 0)) return undefined;
  const rest = matrix.map((row, i) => row.map((value, j) => value / (units[i] * units[j])));
  const mayBeExact = n <= EXACT.size && matrix.every((row) => row.every((value) => isExact(2 * value)));
  const noise = 16 * roundingOf(n, 1);
  const factors: Factors = [];
  let left = [...matrix.keys()];
  while (left.length) {
    const pivot = left.reduce((a, b) => (rest[b][b] > rest[a][a] ? b : a));
    if (left.some((j) => rest[j][j] < -noise)) return undefined;
    if (mayBeExact && rest[pivot][pivot] < EXACT.pivot) return exactFactorsOf(matrix, noise);
    if (!(rest[pivot][pivot] > noise)) break;
    const used = left.filter((j) => rest[pivot][j] !== 0);
    const row = new Float64Array(n);
    for (const j of used) row[j] = rest[pivot][j] / Math.sqrt(rest[pivot][pivot]);
    for (const i of used) for (let k = 0; k < used.length; k++) rest[i][used[k]] -= row[i] * row[used[k]];
    meter.charge(used.length ** 2 / 3 + 4 * n);
    factors.push(row.map((value, j) => value * units[j]));
    left = left.filter((j) => j !== pivot);
  }
  return left.every((i) => left.every((j) => Math.abs(rest[i][j]) <= noise)) ? factors : undefined;
}

/** In integers (Bareiss), so that the 0.25 of `x² − 2e6·x + 1e12 + 0.25` is kept, and with all its digits. */
function exactFactorsOf(matrix: Float64Array[], noise: number): Factors | undefined {
  const doubled = matrix.map((row) => Array.from(row, (value) => meaningOf(2 * value)));
  const { d: common } = doubled.flat().reduce(plus);
  const rest = doubled.map((row) => row.map(({ n, d }) => n * (common / d)));
  let last = 1n;
  const entryOf = (i: number, j: number): Exact => ({ n: rest[i][j], d: 2n * common * last });
  const shareOf = (i: number, j: number): number => nearest(entryOf(i, j)) / Math.sqrt(matrix[i][i] * matrix[j][j]);
  const factors: Factors = [];
  let left = [...matrix.keys()];
  while (left.length) {
    const pivot = left.reduce((a, b) => (shareOf(b, b) > shareOf(a, a) ? b : a));
    const top = rest[pivot][pivot];
    const others = left.filter((j) => j !== pivot);
    if (top <= 0n || others.some((j) => magnitude(rest[pivot][j]) ** 2n > top * rest[j][j])) break;
    const size = Math.sqrt(nearest(entryOf(pivot, pivot)));
    const row = new Float64Array(matrix.length);
    for (const j of left) row[j] = size * nearest({ n: rest[pivot][j], d: top });
    factors.push(row);
    for (const i of others)
      for (const j of others) rest[i][j] = (top * rest[i][j] - rest[i][pivot] * rest[pivot][j]) / last;
    [last, left] = [top, others];
  }
  return left.every((i) => left.every((j) => Math.abs(shareOf(i, j)) <= noise)) ? factors : undefined;
}
