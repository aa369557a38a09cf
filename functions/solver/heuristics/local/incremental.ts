// A point of a program that is changed one variable at a time. Only what a change touches is worked out again, and it
// can be undone. Its slots are the columns, then the rows' activities, the objective, the rows' misses, and a sum for
// each wide kink.

import { columnOf, inputsOf, isOnAt } from "../../../expression/graph.ts";
import { CANCELLATION, HUGE } from "../../../expression/rounding.ts";
import type { Tally } from "../../base/tally.ts";
import { LP_TOLERANCE } from "../../base/tolerances.ts";
import { dot, forEachEntry, largestTerm } from "../../base/vector.ts";
import { charge } from "../../base/work.ts";
import type { TermHandler } from "../../relaxation/handler.ts";
import type { SwitchedRow } from "../../relaxation/point.ts";
import { switchedRowsAt } from "../../relaxation/point.ts";
import type { Program } from "../../relaxation/program.ts";

/** A largest of this many is rounded off, since most moves would leave it as it is. */
const WIDE = 4;

/** The work of updating one slot, and of evaluating one term, in entries. */
const PRICE = { slot: 3.2, term: 20 };

/** Ends a list of waiting columns. One that does not wait links to 0, which is a variable. */
const END = -1;

/** For each column, the slots that it is a summand of. */
interface Users {
  readonly starts: Int32Array;
  readonly slots: Int32Array;
  readonly factors: Float64Array;
}

function usersOf(
  width: number,
  forEachUse: (use: (column: number, slot: number, factor: number) => void) => void,
): Users {
  const starts = new Int32Array(width + 1);
  forEachUse((column) => starts[column + 1]++);
  for (let j = 0; j < width; j++) starts[j + 1] += starts[j];
  const [next, slots, factors] = [starts.slice(), new Int32Array(starts[width]), new Float64Array(starts[width])];
  forEachUse((column, slot, factor) => {
    slots[next[column]] = slot;
    factors[next[column]++] = factor;
  });
  return { starts, slots, factors };
}

/** μ·log Σ exp((aₖ − level)/μ) + level, on arguments times `sign`. The sum is in `slot`. */
interface Kink {
  readonly sign: number;
  readonly slot: number;
  level: number;
  width: number;
}

export class Incremental {
  readonly values: Float64Array;
  readonly rows: readonly SwitchedRow[];
  /** What a miss of each row costs, for each of its own units. At first, missing it by its largest term costs 1. */
  readonly weights: Float64Array;
  readonly users: Users;
  /** By column. */
  readonly termOf: (TermHandler | undefined)[];
  /** The weighted misses, how many rows are missed, and how many terms are undefined. */
  penalty = 0;
  missed = 0;
  faults = 0;
  /** The rows whose misses have grown since the last `commit`. */
  readonly broken: number[] = [];
  readonly #program: Program;
  readonly #tally: Tally;
  readonly #width: number;
  readonly #objective: number;
  readonly #allowances: Float64Array;
  readonly #kinks: (Kink | undefined)[];
  readonly #hasFault: number;
  /** The columns that wait to be worked out, as a linked list for each depth, with what has been added to each. */
  readonly #depths: Int32Array;
  readonly #firstWaiting: Int32Array;
  readonly #nextWaiting: Int32Array;
  readonly #pending: Float64Array;
  #deepest = 0;
  #entries = 0;
  #trailSlots = new Int32Array(1024);
  #trailValues = new Float64Array(1024);
  #trailLength = 0;
  #committed = { penalty: 0, missed: 0, faults: 0 };

  /** `start` is a completed point, which says on which side of its pole each ratio of a row is. */
  constructor(program: Program, start: Float64Array, tally: Tally) {
    const { derived, terms, scale, definitions } = program;
    const [width, rows] = [scale.length, switchedRowsAt(program, start)];
    this.#program = program;
    this.#tally = tally;
    this.#width = width;
    this.#objective = width + rows.length;
    this.rows = rows;
    this.termOf = Array.from(scale, () => undefined);
    this.#kinks = Array.from(scale, () => undefined);
    this.weights = Float64Array.from(rows, (row) => 1 / (largestTerm(row.terms, scale) || 1));
    this.#allowances = Float64Array.from(rows, (row) => CANCELLATION * largestTerm(row.terms, scale));
    let count = this.#objective + 1 + rows.length;
    for (const term of terms) {
      this.termOf[term.result] = term;
      const [sign] = term.operator.signs ?? [];
      if (sign && term.args.length >= WIDE) this.#kinks[term.result] = { sign, slot: count++, level: 0, width: 1 };
    }
    this.#hasFault = count;
    this.values = new Float64Array(count + width);
    this.users = usersOf(width, (use) => {
      for (const { column, terms: own } of definitions)
        forEachEntry(own, (j, factor) => j === column || use(j, column, factor));
      for (const { args, indicator, result } of terms)
        for (const j of indicator ? [...args, indicator.column] : args) use(j, result, 0);
      rows.forEach(({ terms: own, when }, i) => {
        forEachEntry(own, (j, factor) => use(j, width + i, factor));
        if (when) use(when.column, width + i, 0);
      });
      forEachEntry(program.objective, (j, factor) => use(j, this.#objective, factor));
    });
    this.#depths = new Int32Array(width);
    for (const part of derived)
      this.#depths[columnOf(part)] = 1 + inputsOf(part).reduce((most, j) => Math.max(most, this.#depths[j]), 0);
    this.#firstWaiting = new Int32Array(1 + this.#depths.reduce((a, b) => Math.max(a, b))).fill(END);
    this.#nextWaiting = new Int32Array(width);
    this.#pending = new Float64Array(width);
    charge(tally, 8 * this.users.slots.length + 100 * width);
  }

  get objective(): number {
    return this.values[this.#objective];
  }

  /** By how much a row's activity is above its upper limit, or below its lower one as a negative number. */
  missOf(row: number): number {
    return this.values[this.#objective + 1 + row];
  }

  /** Works everything out afresh. Wide kinks are rounded off over `softness` times the spread of their arguments. */
  reset(variables: ArrayLike<number>, softness: number): void {
    const { values } = this;
    const { derived, variableCount, objective, scale } = this.#program;
    values.set(variables);
    values.fill(0, variableCount);
    this.penalty = this.missed = this.faults = 0;
    for (const part of derived) {
      const kink = "terms" in part ? undefined : this.#kinks[part.result];
      if (kink && !("terms" in part)) {
        const mean = part.args.reduce((sum, j) => sum + values[j], 0) / part.args.length;
        const spread = Math.sqrt(part.args.reduce((sum, j) => sum + (values[j] - mean) ** 2, 0) / part.args.length);
        kink.width = softness * Math.max(spread, LP_TOLERANCE * scale[part.result]);
        kink.level = kink.sign * part.value(values);
        values[kink.slot] = Number.NaN;
      }
      values[columnOf(part)] = "terms" in part ? dot(part.terms, values) + part.constant : this.#evaluate(part);
    }
    values[this.#objective] = dot(objective, values);
    this.rows.forEach(({ terms }, i) => {
      values[this.#width + i] = dot(terms, values);
      this.#judge(i);
    });
    this.#entries += this.users.slots.length / 2;
    this.commit();
  }

  /** Call it with nothing to undo. */
  setWeight(row: number, weight: number): void {
    this.penalty += (weight - this.weights[row]) * Math.abs(this.missOf(row));
    this.#committed.penalty = this.penalty;
    this.weights[row] = weight;
  }

  move(variable: number, value: number): void {
    this.#deepest = 0;
    this.#set(variable, value);
    for (let depth = 1; depth <= this.#deepest; depth++) {
      for (let column = this.#firstWaiting[depth]; column !== END; column = this.#firstWaiting[depth]) {
        this.#firstWaiting[depth] = this.#nextWaiting[column];
        const term = this.termOf[column];
        const next = term ? this.#evaluate(term) : this.values[column] + this.#pending[column];
        this.#nextWaiting[column] = this.#pending[column] = 0;
        if (next !== this.values[column]) this.#set(column, next);
      }
    }
  }

  commit(): void {
    this.#committed.penalty = this.penalty;
    this.#committed.missed = this.missed;
    this.#committed.faults = this.faults;
    charge(this.#tally, this.#entries + PRICE.slot * this.#trailLength);
    this.#trailLength = this.#entries = 0;
    if (this.broken.length) this.broken.length = 0;
  }

  undo(): void {
    for (let k = this.#trailLength - 1; k >= 0; k--) this.values[this.#trailSlots[k]] = this.#trailValues[k];
    this.penalty = this.#committed.penalty;
    this.missed = this.#committed.missed;
    this.faults = this.#committed.faults;
    this.commit();
  }

  #write(slot: number, value: number): void {
    if (this.#trailLength === this.#trailSlots.length) this.#lengthenTrail();
    this.#trailSlots[this.#trailLength] = slot;
    this.#trailValues[this.#trailLength++] = this.values[slot];
    this.values[slot] = value;
  }

  #lengthenTrail(): void {
    const [slots, values] = [new Int32Array(2 * this.#trailLength), new Float64Array(2 * this.#trailLength)];
    slots.set(this.#trailSlots);
    values.set(this.#trailValues);
    [this.#trailSlots, this.#trailValues] = [slots, values];
  }

  #set(column: number, value: number): void {
    const { values } = this;
    const { starts, slots, factors } = this.users;
    const old = values[column];
    this.#write(column, value);
    for (let k = starts[column]; k < starts[column + 1]; k++) {
      const slot = slots[k];
      if (slot >= this.#width) {
        this.#write(slot, values[slot] + factors[k] * (value - old));
        if (slot < this.#objective) this.#judge(slot - this.#width);
        continue;
      }
      this.#pending[slot] += factors[k] * (value - old);
      const kink = factors[k] === 0 ? this.#kinks[slot] : undefined;
      if (kink) this.#replaceIn(kink, old, value);
      if (this.#nextWaiting[slot]) continue;
      const depth = this.#depths[slot];
      this.#nextWaiting[slot] = this.#firstWaiting[depth];
      this.#firstWaiting[depth] = slot;
      if (depth > this.#deepest) this.#deepest = depth;
    }
  }

  /** A sum that cancellation has spoilt is marked NaN, and worked out afresh. */
  #replaceIn({ sign, slot, level, width }: Kink, old: number, value: number): void {
    const before = this.values[slot];
    const after = before + Math.exp((sign * value - level) / width) - Math.exp((sign * old - level) / width);
    this.#write(slot, after > 1e-6 * before && after < Infinity ? after : Number.NaN);
  }

  #evaluate(term: TermHandler): number {
    const { values } = this;
    const kink = this.#kinks[term.result];
    this.#entries += PRICE.term + (kink ? 0 : term.args.length);
    const value = !isOnAt(term.indicator, values) ? 0 : kink ? this.#rounded(term, kink) : term.value(values);
    const fault = Number(!(Math.abs(value) < HUGE));
    const slot = this.#hasFault + term.result;
    this.faults += fault - values[slot];
    if (fault !== values[slot]) this.#write(slot, fault);
    return fault ? 0 : value;
  }

  #rounded(term: TermHandler, { sign, slot, level, width }: Kink): number {
    const { values } = this;
    if (values[slot] > 0) return sign * (level + width * Math.log(values[slot]));
    const top = sign * term.value(values);
    const sum = term.args.reduce((total, j) => total + Math.exp((sign * values[j] - top) / width), 0);
    const shifted = sum * Math.exp((top - level) / width);
    this.#entries += 4 * term.args.length;
    this.#write(slot, shifted < Infinity ? shifted : Number.NaN);
    return sign * (top + width * Math.log(sum));
  }

  #judge(row: number): void {
    const { lower, upper, when } = this.rows[row];
    const activity = this.values[this.#width + row];
    const excess = activity > upper ? activity - upper : activity < lower ? activity - lower : 0;
    const miss = Math.abs(excess) > this.#allowances[row] && isOnAt(when, this.values) ? excess : 0;
    const old = this.missOf(row);
    if (miss === old) return;
    this.#write(this.#objective + 1 + row, miss);
    this.penalty += this.weights[row] * (Math.abs(miss) - Math.abs(old));
    this.missed += Number(miss !== 0) - Number(old !== 0);
    if (Math.abs(miss) > Math.abs(old)) this.broken.push(row);
  }
}
