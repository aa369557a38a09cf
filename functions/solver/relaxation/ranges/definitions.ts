// Ranges of the defined columns that take more than one row at a time, and still no LP.

import { type Box, intersect } from "../../../expression/interval.ts";
import { CANCELLATION, ROUNDING } from "../../../expression/rounding.ts";
import type { Tally } from "../../base/tally.ts";
import { addTo, forEachEntry, leastOver } from "../../base/vector.ts";
import { charge } from "../../base/work.ts";
import type { Row } from "../../lp/types.ts";
import type { Definition } from "../handler.ts";
import type { Program } from "../program.ts";

/** The row `weights · x ≤ limit`. */
interface Surrogate {
  weights: Float64Array;
  limit: number;
}

const MOST_STEPS = 12;

/** `findFloors` compares at most this many entries. */
const MOST_COMPARED = 2e6;

/** Bounds every dense definition over the box and the sum of the rows: a continuous knapsack. */
export function boundDefinitions(program: Program, tally: Tally): void {
  const surrogate = surrogateOf(program);
  const costs = new Float64Array(program.scale.length);
  for (const { column, terms, constant } of program.definitions) {
    if (!terms.dense || !surrogate) continue;
    const [least, most] = [1, -1].map((sign) => {
      addTo(costs.fill(0), sign, terms);
      costs[column] = 0;
      charge(tally, 2 * MOST_STEPS * costs.length);
      return knapsack(program, costs, surrogate) - ROUNDING * Math.abs(constant);
    });
    intersect(program, column, [constant + least, constant - most]);
  }
}

/** Keeps each pole's column from zero where one row does, however small that row's limit is beside its terms. */
export function findFloors(program: Program, tally: Tally): void {
  const { lower, upper, rows } = program;
  let room = MOST_COMPARED;
  for (const { column } of program.poles) {
    const definition = program.definitionOf.get(column);
    const sign = lower[column] === 0 ? 1 : upper[column] === 0 ? -1 : 0;
    if (!definition || !sign) continue;
    const floors = rows.filter((row) => row.lower > 0 || row.upper < 0);
    room -=
      rows.length + floors.reduce((sum, { terms }) => sum + terms.index.length + definition.terms.index.length, 0);
    if (room < 0) break;
    const floor = floors.reduce((most, row) => Math.max(most, floorFrom(program, definition, sign, row)), 0);
    intersect(program, column, sign > 0 ? [floor, Infinity] : [-Infinity, -floor]);
  }
  charge(tally, 10 * (MOST_COMPARED - Math.max(0, room)));
}

/** The least of `sign` times the definition, as the largest multiple of the row that it holds, plus a rest. */
function floorFrom(box: Box, { column, terms, constant }: Definition, sign: number, row: Row): number {
  const [way, limit] = row.lower > 0 ? [1, row.lower] : [-1, -row.upper];
  const rest = new Map<number, number>();
  forEachEntry(terms, (j, value) => j === column || rest.set(j, sign * value));
  let multiple = Infinity;
  forEachEntry(row.terms, (j, value) => {
    const helps = way * value > 0 ? box.upper[j] > 0 : box.lower[j] < 0;
    if (helps) multiple = Math.min(multiple, ((1 - CANCELLATION) * (rest.get(j) ?? 0)) / (way * value));
  });
  if (!(multiple > 0 && multiple < Infinity)) return 0;
  let magnitude = Math.abs(constant) + multiple * limit;
  forEachEntry(row.terms, (j, value) => {
    rest.set(j, (rest.get(j) ?? 0) - multiple * way * value);
    magnitude += Math.abs(multiple * value * ((rest.get(j) as number) > 0 ? box.lower[j] : box.upper[j]));
  });
  const least = leastOver(box, { index: [...rest.keys()], value: [...rest.values()] }, 1);
  return sign * constant + multiple * limit + least - ROUNDING * magnitude || 0;
}

function surrogateOf({ rows, lower }: Program): Surrogate | undefined {
  const surrogate = { weights: new Float64Array(lower.length), limit: 0 };
  for (const row of rows) {
    const factor = (row.upper < Infinity ? 1 : -1) / (row.unit as number);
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
