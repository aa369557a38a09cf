import type { Row } from "../lp/types.ts";
import { ROUNDING } from "../tolerances.ts";
import { addTo, type Box, type Vector } from "../vector.ts";
import { charge, type Tally } from "../work.ts";
import type { Absolute, Program } from "./program.ts";

/** The row `weights · x ≤ limit`. */
interface Surrogate {
  weights: Float64Array;
  limit: number;
}

const MOST_STEPS = 12;

/** Bounds every defined column without an LP, over the box and the sum of the rows: a continuous knapsack. */
export function boundDefinitions(program: Program, tally: Tally): void {
  const { lower, upper } = program;
  const surrogate = surrogateOf(program);
  const costs = new Float64Array(lower.length);
  for (const { column, terms, constant } of program.definitions) {
    const [least, most] = [1, -1].map((sign) => {
      const plain = leastOver(program, terms, sign, column);
      if (!terms.dense || !surrogate) return plain;
      addTo(costs.fill(0), sign, terms);
      costs[column] = 0;
      charge(tally, 2 * MOST_STEPS * costs.length);
      return Math.max(plain, knapsack(program, costs, surrogate));
    });
    const slop = (sum: number): number => (sum === 0 ? 0 : ROUNDING * Math.abs(constant));
    lower[column] = Math.max(lower[column], constant + least - slop(least));
    upper[column] = Math.min(upper[column], constant - most + slop(most));
    const absolute = program.absolutes.get(column);
    if (absolute) boundAbsolute(program, absolute);
  }
}

/** The least of `sign · terms · x` over the box, without the column `skipped`. */
export function leastOver({ lower, upper }: Box, { index, value }: Vector, sign: number, skipped?: number): number {
  let sum = 0;
  let magnitude = 0;
  for (let k = 0; k < index.length; k++) {
    const a = sign * value[k];
    if (a === 0 || index[k] === skipped) continue;
    const term = a * (a > 0 ? lower[index[k]] : upper[index[k]]);
    sum += term;
    magnitude += Math.abs(term);
  }
  return sum - ROUNDING * magnitude;
}

export function isOutOfReach(box: Box, { terms, lower, upper }: Row): boolean {
  return leastOver(box, terms, 1) > upper || leastOver(box, terms, -1) > -lower;
}

export function boundAbsolute({ lower, upper }: Box, { inner, outer }: Absolute): void {
  lower[inner] = Math.max(lower[inner], -upper[outer]);
  upper[inner] = Math.min(upper[inner], upper[outer]);
  lower[outer] = Math.max(lower[outer], lower[inner], -upper[inner]);
  upper[outer] = Math.min(upper[outer], Math.max(-lower[inner], upper[inner]));
}

function surrogateOf({ rows, lower }: Program): Surrogate | undefined {
  const surrogate = { weights: new Float64Array(lower.length), limit: 0 };
  for (const row of rows) {
    const factor = (row.upper < Infinity ? 1 : -1) / row.unit;
    addTo(surrogate.weights, factor, row.terms);
    surrogate.limit += factor * (factor > 0 ? row.upper : row.lower);
  }
  return rows.length ? surrogate : undefined;
}

/**
 * The least of `costs · x` over the box and the surrogate. Every μ ≥ 0 gives the bound
 * φ(μ) = min (costs + μ·weights) · x − μ·limit, which is concave: its top is found by intersecting tangents.
 */
function knapsack({ lower, upper }: Box, costs: Float64Array, { weights, limit }: Surrogate): number {
  const at = (price: number): { price: number; value: number; slope: number } => {
    let value = -price * limit;
    let slope = -limit;
    let magnitude = Math.abs(value);
    for (let j = 0; j < costs.length; j++) {
      if (costs[j] === 0 && weights[j] === 0) continue;
      const x = costs[j] + price * weights[j] < 0 ? upper[j] : lower[j];
      value += (costs[j] + price * weights[j]) * x;
      slope += weights[j] * x;
      magnitude += (Math.abs(costs[j]) + Math.abs(price * weights[j])) * (upper[j] - lower[j] + Math.abs(x));
    }
    return { price, value: value - 100 * ROUNDING * magnitude, slope };
  };
  const steepest = costs.reduce((most, cost, j) => (weights[j] ? Math.max(most, -cost / weights[j]) : most), 0);
  let [left, right] = [at(0), at(2 * steepest)];
  for (let step = 0; step < MOST_STEPS && left.slope > 0 && right.slope < 0; step++) {
    const rise = right.value - left.value - right.slope * (right.price - left.price);
    const price = left.price + rise / (left.slope - right.slope);
    if (!(price > left.price && price < right.price)) break;
    const middle = at(price);
    if (middle.slope > 0) left = middle;
    else right = middle;
  }
  const best = Math.max(left.value, right.value);
  return Number.isNaN(best) ? -Infinity : best;
}
