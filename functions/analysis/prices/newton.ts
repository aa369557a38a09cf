// Inside a face, a solution within 1e-6 of the optimum's value may be 1e-3 from its place, and its slopes as far off.
// A step of Newton's method on the first-order conditions squares that error.

import { hessianOf } from "../../expression/derivatives.ts";
import { constantForm, scaled, sumOf } from "../../expression/form.ts";
import { addTo } from "../../solver/base/vector.ts";
import type { Neighbourhood } from "./near-limits.ts";
import type { Tangent } from "./tangent.ts";

/** Along a smaller pivot, in the cone's scales, the optimum is flat. */
const FLAT = 1e-8;

/** Solves a square system, given as rows that end in their right-hand side. An unknown without a pivot is 0. */
function eliminate(rows: Float64Array[]): Float64Array {
  const size = rows.length;
  const waiting = new Set(rows);
  const pivots: (Float64Array | undefined)[] = [];
  for (let k = 0; k < size; k++) {
    const pivot = [...waiting].reduce((best, row) => (Math.abs(row[k]) > Math.abs(best[k]) ? row : best));
    if (!(Math.abs(pivot[k]) > FLAT)) continue;
    pivots[k] = pivot;
    waiting.delete(pivot);
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[k] / pivot[k];
      if (factor) for (let at = k; at <= size; at++) row[at] -= factor * pivot[at];
    }
  }
  return Float64Array.from(rows, (_, k) => (pivots[k] ? (pivots[k]?.[size] ?? 0) / (pivots[k]?.[k] ?? 1) : 0));
}

/** The columns that are off their bounds. */
export function freeColumns({ cone: { scale, lower, upper } }: Neighbourhood): number[] {
  return [...scale.keys()].filter((j) => scale[j] > 0 && lower[j] < 0 && upper[j] > 0);
}

/** The variables' values after one step within the face of the closed cone. Undefined for a step past `farthest`. */
export function newtonStep(
  { graph, point }: Tangent,
  around: Neighbourhood,
  duals: Float64Array,
  farthest: number,
): number[] | undefined {
  const { scale, rows } = around.cone;
  const width = scale.length;
  const free = freeColumns(around);
  const binding = [...rows.keys()].filter((i) => duals[width + i] !== 0);
  const values = Array.from(point.subarray(0, graph.variableCount));

  const residual = new Float64Array(width);
  addTo(residual, 1 / Math.abs(around.costUnit), around.objective);
  const lagrangian = [scaled(graph.objective, 1 / Math.abs(around.costUnit))];
  for (const i of binding) {
    addTo(residual, -duals[width + i] / rows[i].unit, rows[i].terms);
    lagrangian.push(scaled(around.forms[i] ?? constantForm(0), -duals[width + i] / rows[i].unit));
  }
  const places = new Map(free.map((j, k) => [j, k]));
  const hessian = hessianOf(graph, point, sumOf(lagrangian), (j) => places.has(j));
  const size = free.length + binding.length;
  const system = Array.from({ length: size }, () => new Float64Array(size + 1));
  for (const [k, i] of free.entries()) {
    for (const [j, value] of hessian.get(i) ?? []) system[k][places.get(j) as number] = value * scale[i] * scale[j];
    system[k][size] = -residual[i] * scale[i];
  }
  for (const [at, i] of binding.entries()) {
    const row = system[free.length + at];
    const slopes = new Float64Array(width);
    addTo(slopes, 1 / rows[i].unit, rows[i].terms);
    for (const [k, j] of free.entries()) row[k] = system[k][free.length + at] = slopes[j] * scale[j];
    row[size] = around.distances[i] / rows[i].unit;
  }

  const step = eliminate(system);
  if (!free.every((_, k) => Math.abs(step[k]) <= farthest)) return undefined;
  for (const [k, j] of free.entries()) if (j < values.length) values[j] += step[k] * scale[j];
  return values;
}
