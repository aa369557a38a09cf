// Limited-memory BFGS within a box: the steps are taken in the variables that are free, and projected (Bertsekas).

import type { Box } from "../../../expression/interval.ts";
import { clamp } from "../../../expression/interval.ts";
import type { Steps } from "../../base/steps.ts";
import type { Tally } from "../../base/tally.ts";
import { charge } from "../../base/work.ts";

export interface SmoothFunction {
  /** Infinite where it has no value. */
  value(x: Float64Array): number;
  /** At the point of the last `value`. */
  gradient(into: Float64Array): void;
}

export interface Stop {
  readonly iterations: number;
  /** The tally's work at which it ends. */
  readonly end?: number;
  /** It ends at a projected gradient this small, or once five steps have gained less than `gain` of the value. */
  readonly slope: number;
  readonly gain: number;
}

const MEMORY = 8;
const MOST_TRIALS = 30;

/** Armijo's share of the promised gain, and the share of it past which a step is made longer. */
const GAIN = { least: 1e-4, straight: 0.95 };

/** A pause is offered after this much work. */
const YIELD_EVERY = 0.005;

/** An entry of the diagonal stays within this factor of 1, and one update leaves this share of its inverse at least. */
const [WIDEST, LEAST_KEPT] = [1e8, 0.01];

interface Pair {
  readonly step: Float64Array;
  readonly change: Float64Array;
}

/** Moves `x` toward a local minimum. `sizes` are the variables' units. */
export function* minimizeInBox(
  f: SmoothFunction,
  x: Float64Array,
  { lower, upper, sizes }: Box & { readonly sizes: Float64Array },
  stop: Stop,
  tally: Tally,
): Steps<"converged" | "stalled" | "unfinished"> {
  const n = x.length;
  const [slopes, before, direction, trial] = [0, 1, 2, 3].map(() => new Float64Array(n));
  const [pairs, values]: [Pair[], number[]] = [[], [f.value(x)]];
  const diagonal = new Float64Array(n).fill(1);
  const takeSlopes = (): void => {
    f.gradient(slopes);
    for (let j = 0; j < n; j++) slopes[j] *= sizes[j];
  };
  /** Fills in `trial`, and gives the gain that the slopes promise there. */
  const stepBy = (length: number): number => {
    let promise = 0;
    for (let j = 0; j < n; j++) {
      trial[j] = Math.min(upper[j], Math.max(lower[j], x[j] + length * direction[j] * sizes[j]));
      promise += (slopes[j] * (x[j] - trial[j])) / sizes[j];
    }
    return promise;
  };
  if (!(values[0] < Infinity)) return "stalled";
  takeSlopes();
  for (let count = 0, nextYield = tally.work + YIELD_EVERY; count < stop.iterations; count++) {
    if (tally.work > (stop.end ?? Infinity)) break;
    if (tally.work >= nextYield) {
      yield "lp";
      nextYield = tally.work + YIELD_EVERY;
    }
    const value = values[count];
    const free: number[] = [];
    let steepest = 0;
    for (let j = 0; j < n; j++) {
      const room = (slopes[j] > 0 ? x[j] - lower[j] : upper[j] - x[j]) / sizes[j];
      if (room > 0) free.push(j);
      steepest = Math.max(steepest, Math.min(room, Math.abs(slopes[j])));
    }
    if (!(steepest > stop.slope)) return "converged";
    if (count >= 5 && values[count - 5] - value <= stop.gain * Math.abs(value)) return "stalled";
    directionOf(pairs, diagonal, slopes, free, direction);
    charge(tally, 150 + 8 * n + 1.5 * pairs.length * free.length);

    let [length, next, promise] = [1, Infinity, stepBy(1)];
    for (let trials = 0; ; trials++) {
      next = promise > 0 ? f.value(trial) : Infinity;
      if (value - next >= GAIN.least * promise && promise > 0) break;
      if (trials === MOST_TRIALS) break;
      // The least of the parabola through both ends, within bounds.
      length *= clamp(promise / (2 * (next - value + promise)) || 0, 0.1, 0.5);
      promise = stepBy(length);
    }
    if (!(next < value)) {
      if (!pairs.length) return "stalled";
      pairs.length = 0;
      values.push(value);
      continue;
    }
    for (let trials = 0; length >= 1 && value - next >= GAIN.straight * promise && trials < MOST_TRIALS; trials++) {
      const longer = stepBy(4 * length);
      const further = longer > promise ? f.value(trial) : Infinity;
      if (further < next) [length, next, promise] = [4 * length, further, longer];
      else if (stepBy(length) && Number.isFinite(f.value(trial))) break;
    }

    const pair =
      pairs.length < MEMORY ? { step: new Float64Array(n), change: new Float64Array(n) } : (pairs.shift() as Pair);
    before.set(slopes);
    takeSlopes();
    for (let j = 0; j < n; j++) {
      pair.step[j] = (trial[j] - x[j]) / sizes[j];
      pair.change[j] = slopes[j] - before[j];
    }
    pairs.push(pair);
    updateDiagonal(diagonal, pair, free);
    x.set(trial);
    values.push(next);
  }
  return "unfinished";
}

/** The diagonal that the inverse Hessian sets out from, so that each variable finds its own unit (Gilbert and Lemaréchal). */
function updateDiagonal(diagonal: Float64Array, { step, change }: Pair, free: number[]): void {
  let [bend, changes, steps] = [0, 0, 0];
  for (const j of free) {
    bend += step[j] * change[j];
    changes += diagonal[j] * change[j] ** 2;
    steps += step[j] ** 2 / diagonal[j];
  }
  if (!(bend > 0 && changes > 0)) return;
  for (const j of free) {
    const kept = Math.max(LEAST_KEPT, 1 - step[j] ** 2 / diagonal[j] / steps);
    diagonal[j] = clamp(diagonal[j] / (kept + (diagonal[j] * change[j] ** 2) / changes), 1 / WIDEST, WIDEST);
  }
}

/** Nocedal's two loops, on the free variables. A pair that shows no convexity there is passed over. */
function directionOf(
  pairs: Pair[],
  diagonal: Float64Array,
  slopes: Float64Array,
  free: number[],
  direction: Float64Array,
): void {
  const product = (a: Float64Array, b: Float64Array): number => {
    let sum = 0;
    for (let k = 0; k < free.length; k++) sum += a[free[k]] * b[free[k]];
    return sum;
  };
  const add = (factor: number, a: Float64Array): void => {
    for (let k = 0; k < free.length; k++) direction[free[k]] += factor * a[free[k]];
  };
  direction.fill(0);
  add(-1, slopes);
  const used: (Pair & { bend: number; share: number })[] = [];
  for (const { step, change } of pairs.toReversed()) {
    const bend = product(step, change);
    if (!(bend > 0)) continue;
    const share = product(step, direction) / bend;
    add(-share, change);
    used.push({ step, change, bend, share });
  }
  const steepest = free.reduce((most, j) => Math.max(most, Math.abs(slopes[j])), 0);
  const [last] = used;
  const length = last
    ? last.bend / free.reduce((sum, j) => sum + diagonal[j] * last.change[j] ** 2, 0)
    : 0.1 / steepest;
  for (const j of free) direction[j] *= last ? length * diagonal[j] : length;
  for (const { step, change, bend, share } of used.reverse()) add(share - product(change, direction) / bend, step);
}
