// Simulated annealing over chains of moves. A soft row's weight rises while the point misses it and falls while no row
// is missed, which brings the weight near to the row's multiplier, and keeps the point near to its limit.

import type { Box } from "../../../expression/interval.ts";
import type { Steps } from "../../base/steps.ts";
import { largestTerm } from "../../base/vector.ts";
import { charge } from "../../base/work.ts";
import type { Context } from "../../search/method.ts";
import { Incremental } from "./incremental.ts";
import { Moves } from "./moves.ts";
import { offerOffPoles } from "./offer.ts";
import type { Random } from "./random.ts";

/** The share of worse chains that are taken at the end of a run. The temperature is set anew for each epoch. */
const LAST_UPHILL = 2e-4;
const EPOCHS = { most: 60, leastChains: 100 };

/** Wide kinks are rounded off over this share of their arguments' spread, at the start of a run and at its end. */
const SOFTNESS = { first: 0.3, last: 0.04 };

const CHAIN = { longest: 8, goesOn: 0.7, mends: 0.3, price: 40 };

/** Weights change by these factors, once in `every` chains. A hard row starts out this many times as heavy. */
const WEIGHTS = { rise: 1.15, fall: 0.9, every: 40, hard: 1e3, span: 1e6 };

/** How many worse chains the temperature is set by. */
const SAMPLES = 200;

export class Annealer {
  readonly #context: Context;
  readonly #state: Incremental;
  readonly #moves: Moves;
  readonly #random: Random;
  /** Each row's weight where missing it by its largest term costs what a usual move does. */
  readonly #usualWeights: Float64Array;
  readonly #rises: number[] = [];
  #missedRows: number[] = [];
  /** The best feasible point of the epoch, and the variables that have moved since it was taken. */
  readonly #best: Float64Array;
  #bestValue = Infinity;
  readonly #changed = new Set<number>();

  constructor(context: Context, start: Float64Array, box: Box, random: Random) {
    const { program, tally } = context;
    this.#context = context;
    this.#state = new Incremental(program, start, tally);
    this.#random = random;
    this.#best = start.slice(0, program.variableCount);
    this.#state.reset(this.#best, SOFTNESS.first);
    this.#moves = new Moves(program, this.#state, box, random, tally);
    const usual = this.#usualChange();
    this.#usualWeights = this.#state.weights.map((weight) => usual * weight);
    this.#usualWeights.forEach((weight, row) => {
      this.#state.setWeight(row, weight * (this.#moves.isHard[row] ? WEIGHTS.hard : 1));
    });
  }

  /** Cools from taking the share `uphill` of worse chains. It offers each epoch's best, and returns the run's or its last. */
  *run(start: Float64Array, work: number, uphill: number): Steps<Float64Array> {
    const { program, search, tally } = this.#context;
    const [state, began] = [this.#state, tally.work];
    const variables = (): Float64Array => state.values.slice(0, program.variableCount);
    let [best, bestValue]: [Float64Array | undefined, number] = [undefined, Infinity];
    let [point, temperature]: [Float64Array, number] = [start.slice(0, program.variableCount), 0];
    for (let progress = 0; progress < 1 && this.#moves.movable.length; progress = (tally.work - began) / work) {
      const before = tally.work;
      state.reset(point, SOFTNESS.first * (SOFTNESS.last / SOFTNESS.first) ** progress);
      // An epoch is long beside the work of starting it, and the first one only takes samples.
      const end = tally.work + Math.max(Math.min(0.02, work / EPOCHS.most), 8 * (tally.work - before));
      this.#bestValue = Infinity;
      this.#best.set(point);
      for (let count = 0; count < EPOCHS.leastChains || tally.work < end; count++) {
        if (count % WEIGHTS.every === 0) this.#adaptWeights();
        this.#tryChain(temperature);
        if (!search.incumbent && this.#bestValue < Infinity) break;
      }
      temperature = temperatureFor(this.#rises, uphill * (LAST_UPHILL / uphill) ** progress);
      point = variables();
      const value = this.#bestValue < Infinity ? offerOffPoles(this.#context, this.#best).value : Infinity;
      if (value < bestValue) [best, bestValue] = [this.#best.slice(), value];
      yield "lp";
    }
    return best ?? point;
  }

  #tryChain(temperature: number): void {
    const state = this.#state;
    const moves = this.#moves;
    const random = this.#random;
    const { faults } = state;
    const before = state.objective + state.penalty;
    const allowed = temperature && -temperature * Math.log(random.unit() || 1);
    const row =
      state.missed && random.unit() < CHAIN.mends ? this.#missedRows[random.below(this.#missedRows.length)] : -1;
    let least = Infinity;
    charge(this.#context.tally, CHAIN.price);
    for (let goesOn = moves.begin(row >= 0 && state.missOf(row) ? row : undefined); goesOn; ) {
      const change = state.objective + state.penalty - before;
      const hard = this.#lastBroken(1);
      const soft = this.#lastBroken(0);
      if (state.faults < faults || (state.faults === faults && change <= allowed)) {
        if (change > 0) this.#noteRise(change);
        this.#take();
        return;
      }
      if (hard < 0 && state.faults === faults) least = Math.min(least, change);
      if (moves.moved.length === CHAIN.longest || (hard < 0 && random.unit() > CHAIN.goesOn)) break;
      goesOn = hard >= 0 ? moves.mend(hard) : soft >= 0 && random.unit() < 0.7 ? moves.mend(soft) : moves.compensate();
    }
    if (least < Infinity) this.#noteRise(least);
    state.undo();
  }

  /** The row of this kind that the chain broke last, and that is still missed; or −1. */
  #lastBroken(isHard: number): number {
    const { broken } = this.#state;
    for (let k = broken.length - 1; k >= 0; k--)
      if (this.#moves.isHard[broken[k]] === isHard && this.#state.missOf(broken[k])) return broken[k];
    return -1;
  }

  #take(): void {
    const state = this.#state;
    state.commit();
    for (const j of this.#moves.moved) this.#changed.add(j);
    if (state.missed || state.faults || !(state.objective < this.#bestValue)) return;
    this.#bestValue = state.objective;
    for (const j of this.#changed) this.#best[j] = state.values[j];
    this.#changed.clear();
  }

  #noteRise(change: number): void {
    if (this.#rises.length < SAMPLES) this.#rises.push(change);
    else this.#rises[this.#random.below(SAMPLES)] = change;
  }

  #adaptWeights(): void {
    const state = this.#state;
    const { weights, missed } = state;
    this.#missedRows = [];
    for (let row = 0; row < weights.length; row++) {
      const usual = this.#usualWeights[row];
      if (missed && state.missOf(row)) {
        this.#missedRows.push(row);
        state.setWeight(row, Math.min(weights[row] * WEIGHTS.rise, usual * WEIGHTS.span * WEIGHTS.hard));
      } else if (!missed && !this.#moves.isHard[row])
        weights[row] = Math.max(weights[row] * WEIGHTS.fall, usual / WEIGHTS.span);
    }
    charge(this.#context.tally, weights.length / 2);
  }

  /** By how much one step changes the objective, as a mean. */
  #usualChange(): number {
    const { objective, scale } = this.#context.program;
    const state = this.#state;
    const before = state.objective;
    let total = 0;
    for (let count = 0; count < EPOCHS.leastChains && this.#moves.movable.length; count++) {
      if (this.#moves.begin()) total += Math.abs(state.objective - before);
      state.undo();
    }
    return total / EPOCHS.leastChains || largestTerm(objective, scale) || 1;
  }
}

/** The temperature at which this share of the rises would be taken, by bisection. */
function temperatureFor(rises: readonly number[], share: number): number {
  let [low, high] = [Math.min(...rises) / 30, 30 * Math.max(...rises)];
  for (let step = 0; step < 12 && low < high; step++) {
    const middle = Math.sqrt(low * high);
    if (rises.reduce((sum, rise) => sum + Math.exp(-rise / middle), 0) > share * rises.length) high = middle;
    else low = middle;
  }
  return rises.length ? low : 0;
}
