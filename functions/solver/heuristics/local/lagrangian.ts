// A local solver for any program, in its own variables: the augmented Lagrangian method of Powell, Hestenes and
// Rockafellar over the smoothed program. It needs no matrix, so each step costs one pass over the model.

import type { Box } from "../../../expression/interval.ts";
import { clamp } from "../../../expression/interval.ts";
import { ROUNDING } from "../../../expression/rounding.ts";
import type { Steps } from "../../base/steps.ts";
import { addTo, copyBox, dot, forEachEntry, largestTerm, vectorOf } from "../../base/vector.ts";
import { charge } from "../../base/work.ts";
import type { Row } from "../../lp/types.ts";
import { isSwitchedOn } from "../../relaxation/handler.ts";
import { switchedRowsAt } from "../../relaxation/point.ts";
import { withoutNoise } from "../../relaxation/repair.ts";
import type { Offered } from "../../search/incumbent.ts";
import type { Context } from "../../search/method.ts";
import { SuccessiveLps } from "../successive-lps.ts";
import { offerOffPoles } from "./offer.ts";
import type { SmoothFunction } from "./quasi-newton.ts";
import { minimizeInBox } from "./quasi-newton.ts";
import { Smoothed } from "./smoothed.ts";

/** The rounds of a descent. In each, the kinks' width shrinks and the rows' weight may grow by these factors. */
const ROUNDS = { least: 5, most: 16, firstWidth: 0.02, leastWidth: 1e-7, narrowing: 0.2, firstWeight: 10, growth: 6 };

/** The iterations of one round: so many, and so many for each variable, up to `most`. */
const ITERATIONS = { fixed: 30, each: 2, most: 150 };

/** A descent has arrived once no row is missed by this share of its length, and a round gains no more of the value. */
const ACCURACY = { exact: 1e-12, fine: 1e-7, rough: 1e-4 };

/** On the way, a feasible point is made of its own after this much work. */
const OFFER_EVERY = 0.25;

/**
 * With a variable this many times its natural size, a descent has run off; or it may be doing so, unless it has arrived.
 * Such a point is no plan, and as the incumbent it would hide from the search that the model is unbounded.
 */
const RUNAWAY = { sure: 1e14, likely: 1e5 };

/** The share of their sizes by which successive LPs may first move the arguments. */
const LAST_RADIUS = 0.02;

interface Limit extends Row {
  /** The length of its slopes, at the columns' scales. */
  unit: number;
  multiplier: number;
}

export class LocalSolver implements SmoothFunction {
  readonly #context: Context;
  readonly #smoothed: Smoothed;
  readonly #sizes: Float64Array;
  readonly #slopes: Float64Array;
  #limits: Limit[] = [];
  #pulls = new Float64Array(0);
  /** The weights of the objective, and of the rows' squared misses. */
  #worth = 0;
  #weight = 1;
  #successiveLps: SuccessiveLps | undefined;

  constructor(context: Context) {
    const { program, tally } = context;
    const { scale, lower, upper, variableCount } = program;
    this.#context = context;
    this.#smoothed = new Smoothed(program, tally);
    this.#sizes = scale.slice(0, variableCount).map((size, j) => Math.min(size, upper[j] - lower[j] || size));
    this.#slopes = new Float64Array(scale.length);
  }

  value(x: Float64Array): number {
    const { program, tally } = this.#context;
    const { point } = this.#smoothed;
    if (!this.#smoothed.evaluate(x)) return Infinity;
    let total = this.#worth && this.#worth * dot(program.objective, point);
    let entries = program.objective.index.length;
    for (let i = 0; i < this.#limits.length; i++) {
      const { terms, lower, upper, unit, multiplier } = this.#limits[i];
      const shifted = dot(terms, point) + (multiplier * unit) / this.#weight;
      const miss = (shifted - Math.min(upper, Math.max(lower, shifted))) / unit;
      this.#pulls[i] = this.#weight * miss;
      total += (this.#weight * miss * miss) / 2;
      entries += terms.index.length + 6;
    }
    charge(tally, entries / 2);
    return Number.isNaN(total) ? Infinity : total;
  }

  gradient(into: Float64Array): void {
    const slopes = this.#slopes.fill(0);
    if (this.#worth) addTo(slopes, this.#worth, this.#context.program.objective);
    for (let i = 0; i < this.#limits.length; i++)
      if (this.#pulls[i]) addTo(slopes, this.#pulls[i] / this.#limits[i].unit, this.#limits[i].terms);
    this.#smoothed.sweepBack(slopes);
    into.set(slopes.subarray(0, into.length));
  }

  /**
   * Moves the variables `x` toward a local optimum within the box, where integers count as continuous. Unless it is
   * "rough", it offers feasible points on its way. It takes about `work` at most, and is false if it ran off.
   */
  *descend(x: Float64Array, given: Box, accuracy: keyof typeof ACCURACY, work = Infinity): Steps<boolean> {
    const { program, search, tally } = this.#context;
    const smoothed = this.#smoothed;
    const box = this.#setOut(x, given);
    const isFine = accuracy !== "rough";
    if (isFine && !search.incumbent) yield* this.#restore(x.slice(), box);
    const iterations = Math.min(ITERATIONS.most, ITERATIONS.fixed + ITERATIONS.each * x.length);
    smoothed.width = ROUNDS.firstWidth;
    const end = tally.work + work;
    const isPast = (factor: number): boolean =>
      x.some((each, j) => Math.abs(each) > factor * program.scale[j] && box.upper[j] - box.lower[j] === Infinity);
    let hasArrived = false;
    let [worth, weight] = [this.#worthAt(x), ROUNDS.firstWeight];
    let [miss, value, lastOffer] = [Infinity, Infinity, tally.work];
    for (let round = 0; round < ROUNDS.most && tally.work < end; round++) {
      const tolerance = Math.max(ACCURACY[accuracy], 0.01 * 0.2 ** round);
      [this.#worth, this.#weight] = [worth, weight];
      smoothed.width = Math.max(ROUNDS.leastWidth, ROUNDS.firstWidth * ROUNDS.narrowing ** round);
      const start = x.slice();
      const stop = { iterations, end: tally.work + work / ROUNDS.least, slope: tolerance / 10, gain: tolerance / 100 };
      yield* minimizeInBox(this, x, box, stop, tally);
      if (isPast(RUNAWAY.sure) || this.value(x) === Infinity) {
        if (!this.#limits.length || round > 2) return false;
        x.set(start);
        weight *= ROUNDS.growth ** 3;
        continue;
      }
      const [lastMiss, lastValue] = [miss, value];
      [miss, value] = [this.#updateMultipliers(), dot(program.objective, smoothed.point)];
      if (miss > lastMiss / 4 && miss > ACCURACY[accuracy]) weight *= ROUNDS.growth;
      const change = Math.abs(value - lastValue) / Math.max(Math.abs(value + program.constant), 1e-3 / worth);
      hasArrived = Math.max(miss, change) <= ACCURACY[accuracy];
      if (hasArrived) break;
      if (!isFine || isPast(RUNAWAY.likely) || tally.work < lastOffer + OFFER_EVERY) continue;
      yield* this.#restore(x.slice(), box);
      lastOffer = tally.work;
    }
    if (!hasArrived && isPast(RUNAWAY.likely)) return false;
    if (isFine) yield* this.#finish(x, box, miss < Math.sqrt(ACCURACY.rough));
    return true;
  }

  /** Where the rows are too ill-conditioned for steps without a matrix, successive LPs take the last ones. */
  *#finish(x: Float64Array, box: Box & { sizes: Float64Array }, isPromising: boolean): Steps {
    const { point, verdict } = yield* this.#restore(x, box);
    if (verdict !== "infeasible" || !isPromising) return;
    this.#successiveLps ??= new SuccessiveLps(this.#context);
    yield* this.#successiveLps.descend(point, { firstRadius: LAST_RADIUS });
  }

  /** Least squares on the misses alone. Their sum goes to zero, so rounding sets no floor under it. */
  *#restore(x: Float64Array, box: Box & { sizes: Float64Array }): Steps<Offered> {
    const context = this.#context;
    const multipliers = this.#limits.map(({ multiplier }) => multiplier);
    for (const limit of this.#limits) limit.multiplier = 0;
    [this.#worth, this.#weight, this.#smoothed.width] = [0, 1, 0];
    yield* minimizeInBox(this, x, box, { iterations: 2 * ITERATIONS.most, slope: ROUNDING, gain: 0.02 }, context.tally);
    for (const [i, limit] of this.#limits.entries()) limit.multiplier = multipliers[i];
    let offered = offerOffPoles(context, x);
    if (offered.verdict === "infeasible")
      offered = offerOffPoles(context, withoutNoise(context.program, offered.point));
    yield "lp";
    return offered;
  }

  /** Chooses the rows, and gives the box. A row with one variable that is not fixed becomes a bound of that one. */
  #setOut(x: Float64Array, given: Box): Box & { sizes: Float64Array } {
    const { program, tally } = this.#context;
    const { scale, variableCount } = program;
    const smoothed = this.#smoothed;
    const box = { ...copyBox(given), sizes: this.#sizes };
    const enter = (): void => x.set(x.map((value, j) => clamp(value, box.lower[j], box.upper[j])));
    enter();
    smoothed.width = ROUNDS.firstWidth;
    smoothed.setOut(x);
    const rows = switchedRowsAt(program, smoothed.point).filter(({ when }) => isSwitchedOn(when, box));
    smoothed.sides.forEach((side, j) => {
      const isClear = side > 0 ? program.lower[j] >= 0 : program.upper[j] <= 0;
      if (side && !isClear) rows.push({ terms: vectorOf([j, side]), lower: 0, upper: Infinity });
    });
    this.#limits = rows.flatMap((row) => {
      const open: [number, number][] = [];
      let [fixed, squares] = [0, 0];
      forEachEntry(row.terms, (j, value) => {
        if (j < variableCount && box.lower[j] === box.upper[j]) fixed += value * box.lower[j];
        else if (open.length < 2) open.push([j, value]);
        squares += (value * (this.#sizes[j] ?? scale[j])) ** 2;
      });
      charge(tally, 100 + 3 * row.terms.index.length);
      const [[j, value] = [variableCount, 1]] = open;
      if (open.length > 1 || j >= variableCount)
        return [{ terms: row.terms, lower: row.lower, upper: row.upper, unit: Math.sqrt(squares) || 1, multiplier: 0 }];
      const [least, most] = [row.lower, row.upper].map((limit) => (limit - fixed) / value).sort((a, b) => a - b);
      [box.lower[j], box.upper[j]] = [least, most].map((end) => clamp(end, box.lower[j], box.upper[j]));
      return [];
    });
    this.#pulls = new Float64Array(this.#limits.length);
    enter();
    return box;
  }

  /** The weight that gives the objective's steepest slope the size 1. */
  #worthAt(x: Float64Array): number {
    const { objective, scale } = this.#context.program;
    const slopes = this.#slopes.fill(0);
    this.#smoothed.evaluate(x);
    addTo(slopes, 1, objective);
    this.#smoothed.sweepBack(slopes);
    const steepest = this.#sizes.reduce((most, size, j) => Math.max(most, Math.abs(slopes[j]) * size || 0), 0);
    return 1 / (steepest > 0 && steepest < Infinity ? steepest : largestTerm(objective, scale) || 1);
  }

  /** Gives the largest miss, which for a slack row is what its multiplier still holds it off its limit by. */
  #updateMultipliers(): number {
    return this.#limits.reduce((most, limit, i) => {
      const miss = Math.abs(this.#pulls[i] - limit.multiplier) / this.#weight;
      limit.multiplier = this.#pulls[i];
      return Math.max(most, miss);
    }, 0);
  }
}
