import type { Row } from "../lp/types.ts";
import { zeroWithin } from "../program/poles.ts";
import type { Program, ProgramPole } from "../program/program.ts";
import { LEAST_GAIN, narrowPiece, Propagator } from "../program/propagation.ts";
import type { RegionLp } from "../program/region-lp.ts";
import { Tails } from "../program/tails.ts";
import type { Part, Sighting } from "../search/method.ts";
import type { Tally } from "../search/work.ts";
import type { Definition } from "../terms/form.ts";
import { isBounded, reachesZero, signOf } from "../terms/interval.ts";
import { type Division, type HalfPlane, isPressed, isSwitchedOn, type Patch, type Term } from "../terms/term.ts";
import { WHOLE } from "../tolerances.ts";
import type { Origin } from "../whole/pseudocosts.ts";

/** A node of the default method. The other variables' bounds follow from these, and are not stored. */
export interface Region {
  /** Bounds on the variables that can be divided, and then on every column past the variables. */
  lower: number[];
  upper: number[];
  /** By a term's position, half-planes that its arguments lie in. */
  planes: Record<number, HalfPlane[]>;
  /** How many rounds of tightening the node has had, and its gap before the last of them. */
  rounds: number;
  lastGap: number;
  /** How many other scalings its LP has been given, because the arithmetic failed. */
  retries: number;
  /** The division on a whole variable that made the node, until its effect has been noted. */
  origin: Origin | null;
  /** Whether its columns are those of the projected problem. */
  isProjected: boolean;
}

/** A division, and the position of the term whose half-planes it has, if any. */
export interface Split {
  parts: Division;
  term?: number;
}

/** A term keeps its newest half-planes only. The others' effect lives on in its bounds. */
const MOST_PLANES = 10;

const MOST_PASSES = 5;

/**
 * A node is empty if a pole's column stays within this share of mere cancellation. Solutions keep all of that away, so
 * where the best value is approached at the pole, the points in between keep the node open and its bound true.
 */
const ONLY_ZERO = 0.01;

const NO_PLANES: HalfPlane[] = [];

/** The region of one node, spread out over an LP's box, and each term's view of it. */
export class Domain {
  readonly box: RegionLp;
  /** One for each term, and one for the rules. */
  readonly patches: readonly Patch[];
  readonly patch: Patch;
  /** The columns whose bounds a region stores. */
  readonly columns: readonly number[];
  region!: Region;
  readonly #program: Program;
  readonly #slots: number[] = [];
  readonly #patchOf: Map<Term, Patch>;
  readonly #byRows: Propagator;
  readonly #byCutoff: Propagator;
  readonly #tails: Tails;

  constructor(program: Program, box: RegionLp, tally: Tally) {
    const { whole, listed, terms, variableCount, steps, pressure } = program;
    const { lower, upper, scale } = box;
    this.#program = program;
    this.box = box;
    const newPatch = (): Patch => ({
      lower,
      upper,
      scale,
      steps,
      pressure,
      tally,
      planes: NO_PLANES,
      polygon: undefined,
    });
    this.patch = newPatch();
    this.patches = terms.map(newPatch);
    this.#patchOf = new Map(terms.map((term, i) => [term, this.patches[i]]));
    const divisible = [...whole, ...listed.map(({ column }) => column), ...terms.flatMap(({ args }) => args)];
    const derived = Array.from({ length: scale.length - variableCount }, (_, k) => variableCount + k);
    this.columns = [...new Set(divisible.filter((column) => column < variableCount)), ...derived];
    for (const [slot, column] of this.columns.entries()) this.#slots[column] = slot;
    this.#byRows = new Propagator(program, box, tally, LEAST_GAIN.node);
    this.#byCutoff = new Propagator(program, box, tally, 0);
    this.#tails = new Tails(program);
  }

  root(isProjected: boolean): Region {
    const [lower, upper] = [this.#program.lower, this.#program.upper].map((bounds) =>
      this.columns.map((j) => bounds[j]),
    );
    return { lower, upper, planes: {}, rounds: 0, lastGap: Infinity, retries: 0, origin: null, isProjected };
  }

  load(region: Region): void {
    this.region = region;
    this.box.lower.set(this.#program.lower);
    this.box.upper.set(this.#program.upper);
    this.columns.forEach((column, slot) => {
      this.box.lower[column] = region.lower[slot];
      this.box.upper[column] = region.upper[slot];
    });
    this.patches.forEach((patch, i) => {
      patch.planes = region.planes[i] ?? NO_PLANES;
    });
  }

  /**
   * Draws the consequences of the box, the half-planes and the row "objective ≤ cutoff", and stores them in the region.
   * A `deep` pass goes through the rows and the definitions too. False if nothing is left.
   */
  settle(cutoffRow: Row, deep: boolean): boolean {
    const changes = (): number => this.#byRows.changes + this.#byCutoff.changes;
    this.#roundWholeBounds();
    if (deep) this.#sweepBack();
    if (deep) this.#tails.narrow(this.box, this.patch.tally);
    for (let pass = 0; ; pass++) {
      if (!this.#sweepForward(deep)) return false;
      if (pass === (deep ? MOST_PASSES : 1)) break;
      const before = changes();
      (pass ? this.#byRows : this.#byCutoff).row(cutoffRow);
      if (deep) this.#throughRows();
      if (changes() === before) break;
      if (deep) this.#sweepBack();
    }
    this.#store();
    return true;
  }

  isLive(i: number): boolean {
    return isSwitchedOn(this.#program.terms[i].guard, this.box);
  }

  /** Whether an argument of a curved term has no bound, or can reach its pole. */
  hasOpenEnd(i: number): boolean {
    const { isPiecewiseLinear, pole, args } = this.#program.terms[i];
    if (isPiecewiseLinear || !this.isLive(i)) return false;
    return (pole && reachesZero(this.box, pole.column)) || !args.every((column) => isBounded(this.box, column));
  }

  /** The terms that have an open end, and need finite ranges on a side on which they are pressed. */
  get looseTerms(): number[] {
    const { terms } = this.#program;
    const isLoose = (i: number): boolean => {
      const easy = terms[i].easySide(this.box);
      return !easy || isPressed(this.patch, terms[i].result, -easy);
    };
    return [...terms.keys()].filter((i) => this.hasOpenEnd(i) && isLoose(i));
  }

  /** How many kinks, switches and signs of poles are still undecided. */
  get openChoices(): number {
    const { terms, rules, poles } = this.#program;
    const open = [
      ...terms.filter((term, i) => term.isPiecewiseLinear && term.divide(this.patches[i], undefined, -1)),
      ...rules.filter((rule) => rule.divide(this.patch)),
      ...poles.filter(({ column }) => !signOf(this.box, column)),
    ];
    return open.length;
  }

  addPlane(i: number, plane: HalfPlane): void {
    this.patches[i].planes = withPlane(this.patches[i].planes, plane);
  }

  divide({ parts, term = -1 }: Split): Part<Region>[] {
    return parts.map((restriction) => {
      const region = this.copy();
      if ("plane" in restriction) region.planes[term] = withPlane(region.planes[term] ?? NO_PLANES, restriction.plane);
      else this.restrict(region, restriction);
      return { region };
    });
  }

  restrict(region: Region, { column, lower, upper }: { column: number; lower: number; upper: number }): void {
    const slot = this.#slots[column];
    region.lower[slot] = Math.max(region.lower[slot], lower);
    region.upper[slot] = Math.min(region.upper[slot], upper);
  }

  /** The region, as a new node. */
  copy(): Region {
    const { lower, upper, planes, isProjected } = this.region;
    const fresh = { rounds: 0, lastGap: Infinity, retries: 0, origin: null };
    return { lower: [...lower], upper: [...upper], planes: { ...planes }, ...fresh, isProjected };
  }

  /** By how much a region misses a known solution. */
  missOf({ lower, upper, planes }: Region, seen: Sighting): number {
    const ofPlanes = Object.entries(planes).flatMap(([i, own]) => {
      const index = this.#program.terms[Number(i)].args;
      return own.map(([a, b, least]) =>
        seen.missOfRow({ terms: { index, value: [a, b] }, lower: least, upper: Infinity }),
      );
    });
    const ofRanges = this.columns.map((j, slot) => seen.missOfRange(j, lower[slot], upper[slot]));
    return [...ofRanges, ...ofPlanes].reduce((most, miss) => Math.max(most, miss), 0);
  }

  #store(): void {
    const { region, box } = this;
    this.columns.forEach((column, slot) => {
      region.lower[slot] = box.lower[column];
      region.upper[slot] = box.upper[column];
    });
    this.patches.forEach(({ planes }, i) => {
      if (planes !== NO_PLANES) region.planes[i] = planes;
    });
  }

  #roundWholeBounds(): void {
    const { lower, upper } = this.box;
    const slop = (bound: number): number => Math.min(0.25, WHOLE * (1 + Math.abs(bound)));
    for (const j of this.#program.whole) {
      lower[j] = Math.ceil(lower[j] - slop(lower[j])) + 0;
      upper[j] = Math.floor(upper[j] + slop(upper[j])) + 0;
    }
  }

  #throughRows(): void {
    this.box.followLimits();
    for (const row of this.box.limitRows) this.#byRows.row(row);
  }

  #sweepBack(): void {
    const { derived } = this.#program;
    for (let k = derived.length - 1; k >= 0; k--) {
      const part = derived[k];
      if ("terms" in part) this.#byRows.back(part);
      else if (!this.#program.ratioSum || part.isPiecewiseLinear) this.#narrow(part);
    }
  }

  #sweepForward(deep: boolean): boolean {
    const { rules, derived, terms, poles } = this.#program;
    const { lower, upper } = this.box;
    for (const rule of rules) narrowPiece(rule, this.patch);
    if (!poles.every((pole) => this.#avoidZero(pole))) return false;
    for (const part of (deep ? derived : terms) as readonly (Definition | Term)[])
      if ("terms" in part) this.#byRows.forward(part);
      else this.#narrow(part);
    if (deep && !poles.every((pole) => this.#avoidZero(pole))) return false;
    for (let j = 0; j < lower.length; j++)
      if (!(lower[j] <= upper[j] && lower[j] < Infinity && upper[j] > -Infinity)) return false;
    return true;
  }

  #narrow(term: Term): void {
    narrowPiece(term, this.#patchOf.get(term) as Patch);
    // A term may narrow a whole variable to anywhere.
    for (const j of term.args) {
      if (j >= this.#program.variableCount || !this.#program.steps[j]) continue;
      this.box.lower[j] = Math.ceil(this.box.lower[j]) + 0;
      this.box.upper[j] = Math.floor(this.box.upper[j]) + 0;
    }
  }

  /** Keeps a pole's column a step away from zero, if it has steps. False if it can only be zero. */
  #avoidZero(pole: ProgramPole): boolean {
    const { column, guard } = pole;
    const { lower, upper } = this.box;
    if (!isSwitchedOn(guard, this.box)) return true;
    const step = this.#program.steps[column];
    const least = column < this.#program.variableCount ? step : step * (1 - WHOLE);
    if (step && lower[column] > -least) lower[column] = Math.max(lower[column], least);
    if (step && upper[column] < least) upper[column] = Math.min(upper[column], -least);
    if (!reachesZero(this.box, column)) return lower[column] <= upper[column];
    if (Math.min(-lower[column], upper[column]) > pole.zero) return true;
    const zero = zeroWithin(this.#program, pole, this.box);
    if (Math.max(-lower[column], upper[column]) <= ONLY_ZERO * zero) return false;
    if (upper[column] >= -lower[column]) lower[column] = lower[column] >= -zero ? 0 : lower[column];
    else if (upper[column] <= zero) upper[column] = 0;
    return true;
  }
}

function withPlane(planes: HalfPlane[], plane: HalfPlane): HalfPlane[] {
  return [...planes.slice(1 - MOST_PLANES), plane];
}
