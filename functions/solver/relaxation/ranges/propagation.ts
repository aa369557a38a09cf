// What each row and each term implies of the ranges by itself.

import { columnOf, inputsOf } from "../../../expression/graph.ts";
import { type Box, type Interval, intersect } from "../../../expression/interval.ts";
import { roundingOf } from "../../../expression/rounding.ts";
import type { Tally } from "../../base/tally.ts";
import { LP_TOLERANCE } from "../../base/tolerances.ts";
import { leastOver, type Vector } from "../../base/vector.ts";
import { charge } from "../../base/work.ts";
import type { Row } from "../../lp/types.ts";
import {
  type Definition,
  type Handler,
  isSwitchedOn,
  type LocalDomain,
  localDomainOf,
  type TermHandler,
} from "../handler.ts";
import type { Program } from "../program.ts";

const MOST_ROOT_PASSES = 12;

/** A plain variable's implied bound is loosened by this share, so that an LP's vertex rests on the row and never on it. */
const LOOSENING = 1e-3;

/** A bound is taken only if it gains this share of the range, or of its own size. Smaller gains never end. */
export const LEAST_GAIN = { root: 1e-3, node: 0.05 };

const [PLAIN, INTEGER, NONLINEAR] = [0, 1, 2];

/** Activity-based bound propagation through linear rows. */
export class Propagator {
  /** How many bounds have been tightened. */
  changes = 0;
  readonly #box: Box;
  readonly #tally: Tally;
  readonly #leastGain: number;
  readonly #kinds: Uint8Array;
  /** Marks the columns whose signs decide that of some pole's column. */
  readonly #underPoles: Uint8Array;

  constructor(program: Program, box: Box, tally: Tally, leastGain: number) {
    this.#box = box;
    this.#tally = tally;
    this.#leastGain = leastGain;
    this.#kinds = new Uint8Array(box.lower.length).fill(NONLINEAR, program.variableCount);
    for (const { args } of program.terms) for (const column of args) this.#kinds[column] = NONLINEAR;
    for (const column of program.integers) this.#kinds[column] = INTEGER;
    this.#underPoles = new Uint8Array(box.lower.length);
    for (const { pole } of [...program.terms, ...program.handlers]) if (pole) this.#underPoles[pole.column] = 1;
    for (const part of program.derived.toReversed())
      if (this.#underPoles[columnOf(part)]) for (const j of inputsOf(part)) this.#underPoles[j] = 1;
  }

  row({ terms, lower, upper }: Row): void {
    if (upper < Infinity) this.#imply(terms, 1, upper);
    if (lower > -Infinity) this.#imply(terms, -1, -lower);
  }

  /** Bounds a defined column by what it stands for. */
  forward({ column, terms, constant }: Definition): void {
    const [least, most] = [1, -1].map((sign) => leastOver(this.#box, terms, sign, column));
    const slop = (sum: number): number => (sum === 0 ? 0 : roundingOf(0, Math.abs(constant)));
    const range: Interval = [constant + least - slop(least), constant - most + slop(most)];
    // With m ≥ 2, m − 2 is not negative. The allowance for rounding alone would let its range straddle zero, and so a
    // pole that depends on it.
    const padding = this.#underPoles[column] ? 4 * roundingOf(terms.index.length, Math.abs(constant)) : 0;
    if (range[0] < 0 && range[0] >= -padding && range[1] > padding) range[0] = 0;
    if (range[1] > 0 && range[1] <= padding && range[0] < -padding) range[1] = 0;
    intersect(this.#box, column, range);
    charge(this.#tally, 100 + 2 * terms.index.length);
  }

  back({ column, terms, constant }: Definition): void {
    const { lower, upper } = this.#box;
    this.row({
      terms,
      lower: lower[column] > -Infinity ? -constant : -Infinity,
      upper: upper[column] < Infinity ? -constant : Infinity,
    });
  }

  /** From `sign · terms · x ≤ limit`: each term is at most the limit less the least of the others. */
  #imply({ index, value }: Vector, sign: number, limit: number): void {
    const { lower, upper } = this.#box;
    charge(this.#tally, 30 + 3 * index.length);
    // The largest term is summed separately, so that its rounding does not reach its own bound.
    let [largest, largestAt, others, magnitude, count] = [0, -1, 0, Math.abs(limit), 0];
    for (let k = 0; k < index.length; k++) {
      const a = sign * value[k];
      if (a === 0) continue;
      let term = a * (a > 0 ? lower[index[k]] : upper[index[k]]);
      if (term === 0) continue;
      if (Math.abs(term) > Math.abs(largest)) {
        const before = largest;
        largest = term;
        largestAt = k;
        term = before;
      }
      if (term === -Infinity) return;
      others += term;
      magnitude += Math.abs(term);
      count++;
    }
    const room = limit - others - largest;
    const total = magnitude + Math.abs(largest);
    // Where the row leaves no room, a bound made of rounding alone would pass for a continuous column's size.
    const isForcing = Math.abs(room) <= LP_TOLERANCE * total && total > 0 && total < Infinity;
    const padded = room + roundingOf(count, total);
    for (let k = 0; k < index.length; k++) {
      const a = sign * value[k];
      const j = index[k];
      if (a === 0 || (largest === -Infinity && k !== largestAt)) continue;
      if (Math.abs(a) * (upper[j] - lower[j]) < room && k !== largestAt) continue;
      const own = a * (a > 0 ? lower[j] : upper[j]);
      let most = k === largestAt ? limit - others + roundingOf(count, magnitude) : padded + own;
      if (isForcing && this.#kinds[j] !== INTEGER) most += total;
      this.#tighten(j, Math.sign(a), most / Math.abs(a));
    }
  }

  /** Takes `way · x ≤ implied`. */
  #tighten(j: number, way: number, implied: number): void {
    const { lower, upper } = this.#box;
    const kind = this.#kinds[j];
    const old = way > 0 ? upper[j] : -lower[j];
    const bound =
      kind === INTEGER ? Math.floor(implied) : kind === PLAIN ? implied + LOOSENING * Math.abs(implied) : implied;
    const size = Math.min(upper[j] - lower[j], Math.max(Math.abs(old), Math.abs(bound)));
    if (!(bound < old) || old - bound < this.#leastGain * size) return;
    (way > 0 ? upper : lower)[j] = way * bound + 0;
    this.changes++;
  }
}

export function propagateHandler(handler: Handler, local: LocalDomain): void {
  if (isSwitchedOn(handler.indicator, local)) handler.propagate(local);
  else local.polygon = undefined;
  charge(local.tally, 300 + 40 * handler.args.length);
}

/**
 * Tightens the program's own box. Finite bounds are what lets a bound from inexact duals be proved, so passes go on for
 * as long as they make an infinite bound finite. The objective's own ratios are left to the methods.
 */
export function propagateRoot(program: Program, tally: Tally, { forwardOnly = false } = {}): void {
  const { lower, upper, fractional } = program;
  const propagator = new Propagator(program, program, tally, LEAST_GAIN.root);
  const skipped = new Set<Definition | TermHandler>(fractional.ratios);
  const parts = program.derived.filter((part) => !skipped.has(part));
  const propagate = (handler: Handler): void => propagateHandler(handler, localDomainOf(program, program, tally));
  const forward = (): void => {
    for (const part of parts) "terms" in part ? propagator.forward(part) : propagate(part);
  };
  if (forwardOnly) {
    forward();
    return;
  }
  const hasInnerTerms = program.terms.length > skipped.size;
  const openEnds = (): number =>
    lower.reduce((count, bound, j) => count + Number(bound === -Infinity) + Number(upper[j] === Infinity), 0);
  for (let pass = 0, open = Infinity; pass < MOST_ROOT_PASSES; pass++) {
    program.handlers.forEach(propagate);
    for (const row of program.rows) propagator.row(row);
    if (hasInnerTerms) for (const part of parts.toReversed()) "terms" in part ? propagator.back(part) : propagate(part);
    forward();
    const before = open;
    open = openEnds();
    if (open === before || (!hasInnerTerms && open === 2 * skipped.size)) break;
  }
}
