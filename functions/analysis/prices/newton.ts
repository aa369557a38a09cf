// Inside a face, a solution within 1e-6 of the optimum's value may be 1e-3 from its place, and its slopes as far off.
// A step of Newton's method on the first-order conditions squares that error.
import type { Point } from "../../model/problem.ts";
import { addTo } from "../../solver/base/vector.ts";
import type { Neighbourhood } from "./near-limits.ts";
import { Tangent } from "./tangent.ts";

/** Curvature is read off the slopes this far away, as a share of a column's scale. */
const NUDGE = 1e-6;

/** A smaller pivot is the error of that reading: the optimum is flat that way. */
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
  point: Point,
  around: Neighbourhood,
  duals: Float64Array,
  farthest: number,
): number[] | undefined {
  const { scale, rows } = around.cone;
  const width = scale.length;
  const free = freeColumns(around);
  const binding = [...rows.keys()].filter((i) => duals[width + i] !== 0);
  const values = Array.from(point.values);

  const unexplainedAt = (at: number[]): number[] | undefined => {
    const tangent = new Tangent({ ...point, values: at }, []);
    const slopes = around.slopesOf(tangent);
    if (tangent.values.length !== width) return undefined;
    const sum = new Float64Array(width);
    addTo(sum, 1 / around.costUnit, slopes.objective);
    for (const i of binding) addTo(sum, -duals[width + i] / rows[i].unit, slopes.rows[i]);
    return free.map((j) => sum[j] * scale[j]);
  };
  const here = unexplainedAt(values) as number[];
  const size = free.length + binding.length;
  const system = Array.from({ length: size }, () => new Float64Array(size + 1));
  for (const [k, j] of free.entries()) {
    const there = j < values.length ? unexplainedAt(values.with(j, values[j] + NUDGE * scale[j])) : here;
    if (!there) return undefined;
    for (let at = 0; at < free.length; at++) system[at][k] = (there[at] - here[at]) / NUDGE;
    system[k][size] = -here[k];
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
