import { CANCELLATION, ROUNDING, roundingOf } from "../../expression/rounding.ts";
import type { Tally } from "../base/tally.ts";
import { addTo, forEachEntry, largestTerm, type Vector } from "../base/vector.ts";
import { charge } from "../base/work.ts";
import type { DualProof, Polyhedron, Row } from "./types.ts";

/**
 * A reduced cost that is mere cancellation is multiplied by this many times the column's size, and not by a far or
 * infinite bound. A Farkas proof has no point to measure from, and so takes a larger multiple.
 */
const NOISE_REACH = { aroundPoint: 1e3, anywhere: 1e6 };

/** A multiplier this small beside the largest is left out. Any multipliers give a valid bound, and it would add noise. */
const NOISE_MULTIPLIER = 0.01 * CANCELLATION;

/**
 * The bound of Neumaier and Shcherbina. For any multipliers y, with d = cost − Aᵀy, every point of the polyhedron has
 * cost · x ≥ Σ min(yᵣ·lowerᵣ, yᵣ·upperᵣ) + Σ min(dⱼ·lowerⱼ, dⱼ·upperⱼ). It is worked out here from the caller's own
 * data, so it holds whatever HiGHS dropped, perturbed or got wrong. With no cost, a positive bound proves emptiness.
 */
export function safeBound(
  shape: Polyhedron,
  cost: Vector,
  duals: { rows: readonly Row[]; values: Float64Array },
  point: Float64Array | undefined,
  tally: Tally,
): DualProof {
  const { lower, upper, scale } = shape;
  const reducedCosts = new Float64Array(scale.length);
  const rows: Row[] = [];
  const multipliers: number[] = [];
  let bound = 0;
  const weights = duals.rows.map((row, position) => Math.abs(duals.values[position]) * (row.unit as number));
  const size = weights.reduce((most, weight) => Math.max(most, weight), largestTerm(cost, scale));
  let magnitude = 0;
  addTo(reducedCosts, 1, cost);
  duals.rows.forEach((row, position) => {
    const multiplier = duals.values[position];
    const term = multiplier * (multiplier > 0 ? row.lower : row.upper);
    if (weights[position] <= NOISE_MULTIPLIER * size || !Number.isFinite(term)) return;
    rows.push(row);
    multipliers.push(multiplier);
    addTo(reducedCosts, -multiplier, row.terms);
    charge(tally, row.terms.index.length / 2);
    bound += term;
    magnitude += Math.abs(term);
  });

  let noise: Float64Array | undefined;
  let extent = 1;
  let count = 0;
  for (let j = 0; j < scale.length; j++) {
    const reducedCost = reducedCosts[j];
    const at = point ? point[j] : 0;
    if (at !== 0) extent += Math.abs(at) / scale[j];
    if (reducedCost === 0) continue;
    let worst = reducedCost > 0 ? lower[j] : upper[j];
    const reach = NOISE_REACH[point ? "aroundPoint" : "anywhere"] * (scale[j] + Math.abs(at));
    if (Math.abs(worst - at) > reach) {
      noise ??= noiseLevels(scale.length, cost, rows, multipliers, tally);
      if (Math.abs(reducedCost) <= noise[j]) worst = at + Math.sign(worst - at) * reach;
    }
    if (worst !== 0) count++;
    bound += reducedCost * worst;
    magnitude += Math.abs(reducedCost * worst);
  }
  charge(tally, 3 * scale.length);
  bound -= roundingOf(rows.length + count, magnitude) + ROUNDING * size * extent;
  return { bound: Number.isNaN(bound) ? -Infinity : bound, reducedCosts, rows, multipliers };
}

/** The reduced cost below which each column's is what is left of terms that cancel, whatever the column's scale. */
function noiseLevels(width: number, cost: Vector, rows: Row[], multipliers: number[], tally: Tally): Float64Array {
  const noise = new Float64Array(width);
  forEachEntry(cost, (j, value) => {
    noise[j] = CANCELLATION * Math.abs(value);
  });
  rows.forEach(({ terms: { index, value } }, position) => {
    for (let k = 0; k < index.length; k++) noise[index[k]] += CANCELLATION * Math.abs(multipliers[position] * value[k]);
    charge(tally, index.length);
  });
  return noise;
}
