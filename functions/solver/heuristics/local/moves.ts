// Random chains of moves. A chain starts with one step of one variable. Each further link mends a row that the chain has
// broken, or else evens out a sum that it has changed; so flips, swaps and exchanges between groups are all chains.

import type { Box } from "../../../expression/interval.ts";
import type { Tally } from "../../base/tally.ts";
import type { Vector } from "../../base/vector.ts";
import { entriesFrom } from "../../base/vector.ts";
import { charge } from "../../base/work.ts";
import type { Listed } from "../../relaxation/constraints/listed.ts";
import type { Program } from "../../relaxation/program.ts";
import type { Incremental } from "./incremental.ts";
import type { Random } from "./random.ts";

/** How often a partner is drawn before it is given up. */
const MOST_DRAWS = 24;

/** An inequality of up to this many variables is structure, as a big M is, and is kept as equations are. */
const SHORT = 12;

/** A variable without a bound stays within this many natural sizes, or else an unbounded model would draw it on for ever. */
const OPEN_REACH = 1e3;

/** The work of one draw, in entries. */
const DRAW = 6;

/** Without zeros, and in one kind of array, which inner loops need. */
const packed = (terms: Vector): Vector => entriesFrom(terms, 0);

export class Moves {
  /** The rows that a chain must leave no worse. The others only cost their penalty. */
  readonly isHard: Uint8Array;
  /** The variables that the chain has moved. */
  readonly moved: number[] = [];
  readonly movable: readonly number[];
  readonly #program: Program;
  readonly #state: Incremental;
  readonly #box: Box;
  readonly #random: Random;
  readonly #tally: Tally;
  /** By slot, the summands of each definition and row, and the listed values of each variable that has them. */
  readonly #sums: (Vector | undefined)[];
  readonly #listed: (Listed | undefined)[];
  #lastStep = 0;

  constructor(program: Program, state: Incremental, box: Box, random: Random, tally: Tally) {
    const { variableCount, scale } = program;
    this.#program = program;
    this.#state = state;
    const farthest = (j: number): number => Math.max(OPEN_REACH * scale[j], Math.abs(state.values[j]));
    this.#box = {
      lower: box.lower.map((end, j) => (end > -Infinity ? end : Math.min(box.upper[j], 0) - Math.ceil(farthest(j)))),
      upper: box.upper.map((end, j) => (end < Infinity ? end : Math.max(box.lower[j], 0) + Math.ceil(farthest(j)))),
    };
    this.#random = random;
    this.#tally = tally;
    this.movable = [...box.lower.keys()].filter((j) => box.lower[j] < box.upper[j]);
    this.#sums = Array.from(scale, () => undefined);
    this.#listed = Array.from(box.lower, () => undefined);
    for (const { column, form } of program.definitions) this.#sums[column] = packed(form);
    for (const handler of program.listed) this.#listed[handler.column] = handler;
    const sums = [...state.rows.map(({ terms }) => terms), program.objective].map(packed);
    for (const [i, terms] of sums.entries()) this.#sums[scale.length + i] = terms;
    this.isHard = Uint8Array.from(state.rows, ({ lower, upper }, i) => {
      const inputs = Array.from(sums[i].index).flatMap((j) =>
        Array.from(this.#sums[j]?.index ?? [j]).slice(0, SHORT + 1),
      );
      return Number(inputs.every((j) => j < variableCount) && (lower === upper || inputs.length <= SHORT));
    });
  }

  /** Starts a chain: with a row to mend, if one is given. False if nothing could move. */
  begin(row?: number): boolean {
    this.moved.length = 0;
    if (row !== undefined) return this.mend(row);
    const random = this.#random;
    const j = this.movable[random.below(this.movable.length)];
    const way = random.unit() < 0.5 ? 1 : -1;
    const { lower, upper } = this.#box;
    const range = Math.min(upper[j] - lower[j], 4 * Math.max(this.#program.scale[j], Math.abs(this.#state.values[j])));
    const isStepped = this.#program.steps[j] > 0 || this.#listed[j] !== undefined;
    const length = isStepped && random.unit() < 0.8 ? 0 : range * 20 ** -random.unit();
    return this.#step(j, way, length) || this.#step(j, -way, length);
  }

  mend(row: number): boolean {
    const { when } = this.#state.rows[row];
    if (when && this.#random.unit() < 0.5 && this.#step(when.column, when.value ? -1 : 1, 1)) return true;
    return this.#shift(this.#program.scale.length + row, -this.#state.missOf(row));
  }

  /** Takes back what the last move did to one of the sums that it is in. */
  compensate(): boolean {
    const { starts, slots, factors } = this.#state.users;
    const j = this.moved[this.moved.length - 1];
    for (let draws = 0; draws < 3 && starts[j] < starts[j + 1]; draws++) {
      const k = starts[j] + this.#random.below(starts[j + 1] - starts[j]);
      const isShared = factors[k] !== 0 && (this.#sums[slots[k]] as Vector).index.length > 2;
      if (isShared && this.#shift(slots[k], -factors[k] * this.#lastStep)) return true;
    }
    return false;
  }

  /** Changes a sum by about this much, through a variable that is drawn from under it. */
  #shift(slot: number, change: number): boolean {
    const { termOf, values } = this.#state;
    const random = this.#random;
    const top = this.#sums[slot] as Vector;
    const count = top.index.length;
    // A short sum is gone through from a random place, since only one of its variables may be free to move.
    const first = random.below(count);
    for (let draws = 0; draws < Math.max(Math.min(count, MOST_DRAWS), count > 2 ? 0 : 6); draws++) {
      const k = count <= MOST_DRAWS ? (first + draws) % count : random.below(count);
      let column = top.index[k];
      let slope = top.value[k];
      while (column >= this.#program.variableCount && slope) {
        const term = termOf[column];
        const sum = this.#sums[column];
        const inputs = term ? term.args : (sum as Vector).index;
        const at = random.below(inputs.length);
        slope *= !inputs.length ? 0 : term ? term.slopes(values)[at] : (sum as Vector).value[at];
        column = inputs[at];
        charge(this.#tally, term ? 3 * inputs.length + DRAW : DRAW);
      }
      charge(this.#tally, DRAW);
      if (slope && this.#step(column, Math.sign(change / slope), Math.abs(change / slope))) return true;
    }
    return false;
  }

  /** Moves a variable about this far, and by one of its steps at least. */
  #step(j: number, way: number, length: number): boolean {
    const from = this.#state.values[j];
    const end = way > 0 ? this.#box.upper[j] : this.#box.lower[j];
    if (from === end || !(length < Infinity) || this.moved.includes(j)) return false;
    const wanted = from + way * (this.#program.steps[j] ? Math.max(1, Math.round(length)) : length);
    const within = way * wanted < way * end ? wanted : end;
    const to = this.#listed[j]?.beyond(from, way, within) ?? within;
    if (to === from) return false;
    this.#lastStep = to - from;
    this.moved.push(j);
    this.#state.move(j, to);
    return true;
  }
}
