import { isBounded, reachesZero, signOf } from "../../../expression/interval.ts";
import type { Tally } from "../../base/tally.ts";
import { INTEGRALITY } from "../../base/tolerances.ts";
import type { Row } from "../../lp/types.ts";
import {
  type Branching,
  type Definition,
  type HalfPlane,
  isLocked,
  isSwitchedOn,
  type LocalDomain,
  localDomainOf,
  type TermHandler,
} from "../../relaxation/handler.ts";
import { hasZeroFactor, zeroWithin } from "../../relaxation/poles.ts";
import type { Program, ProgramPole } from "../../relaxation/program.ts";
import { LEAST_GAIN, Propagator, propagateHandler } from "../../relaxation/ranges/propagation.ts";
import { Tails } from "../../relaxation/ranges/tails.ts";
import type { RegionLp } from "../../relaxation/region-lp.ts";
import type { Child, Sighting } from "../method.ts";
import type { BranchOrigin } from "./pseudocosts.ts";

/** A node of the default method. The other variables' bounds follow from these, and are not stored. */
export interface Region {
  /** Bounds on the variables that can be branched on, and then on every column past the variables. */
  lower: number[];
  upper: number[];
  /** By a term's position, half-planes that its arguments lie in. */
  planes: Record<number, HalfPlane[]>;
  /** How many rounds of tightening the node has had, and its gap before the last of them. */
  rounds: number;
  lastGap: number;
  /** How many other scalings its LP has been given, because the arithmetic failed. */
  retries: number;
  /** The branching on an integer variable that made the node, until its effect has been noted. */
  origin: BranchOrigin | null;
  /** How many reformulations have been applied to the program whose columns these are. */
  statement: number;
}

/** A term keeps its newest half-planes only. The others' effect lives on in its bounds. */
const MOST_PLANES = 10;

const MOST_PASSES = 5;

/**
 * A node is empty if a pole's column stays within this share of what counts as zero. A solution must stay outside all
 * of that range, so where the best value is approached at the pole, the points in between keep the node open and its
 * bound true.
 */
const ONLY_ZERO = 0.01;

const NO_PLANES: HalfPlane[] = [];

/** The region of one node, spread out over an LP's box, and each term's view of it. */
export class Domain {
  readonly box: RegionLp;
  /** One for each term, and one that the constraint handlers share. */
  readonly locals: readonly LocalDomain[];
  readonly local: LocalDomain;
  /** The columns whose bounds a region stores. */
  readonly columns: readonly number[];
  region!: Region;
  readonly #program: Program;
  readonly #slots: number[] = [];
  readonly #localOf: Map<TermHandler, LocalDomain>;
  readonly #byRows: Propagator;
  readonly #byCutoff: Propagator;
  readonly #tails: Tails;

  constructor(program: Program, box: RegionLp, tally: Tally) {
    const { integers, listed, terms, variableCount, scale } = program;
    this.#program = program;
    this.box = box;
    this.local = localDomainOf(program, box, tally);
    this.locals = terms.map(() => localDomainOf(program, box, tally));
    this.#localOf = new Map(terms.map((term, i) => [term, this.locals[i]]));
    const branchable = [...integers, ...listed.map(({ column }) => column), ...terms.flatMap(({ args }) => args)];
    const derived = Array.from({ length: scale.length - variableCount }, (_, k) => variableCount + k);
    this.columns = [...new Set(branchable.filter((column) => column < variableCount)), ...derived];
    for (const [slot, column] of this.columns.entries()) this.#slots[column] = slot;
    this.#byRows = new Propagator(program, box, tally, LEAST_GAIN.node);
    this.#byCutoff = new Propagator(program, box, tally, 0);
    this.#tails = new Tails(program);
  }

  root(statement = 0): Region {
    const [lower, upper] = [this.#program.lower, this.#program.upper].map((bounds) =>
      this.columns.map((j) => bounds[j]),
    );
    return { lower, upper, planes: {}, rounds: 0, lastGap: Infinity, retries: 0, origin: null, statement };
  }

  load(region: Region): void {
    this.region = region;
    this.box.lower.set(this.#program.lower);
    this.box.upper.set(this.#program.upper);
    this.columns.forEach((column, slot) => {
      this.box.lower[column] = region.lower[slot];
      this.box.upper[column] = region.upper[slot];
    });
    this.locals.forEach((local, i) => {
      local.planes = region.planes[i] ?? NO_PLANES;
    });
  }

  /**
   * Propagates the box, the half-planes and the row "objective ≤ cutoff", and stores them in the region. A `deep` pass
   * goes through the rows and the definitions too. False if nothing is left.
   */
  propagate(cutoffRow: Row, deep: boolean): boolean {
    const changes = (): number => this.#byRows.changes + this.#byCutoff.changes;
    this.#roundIntegerBounds();
    if (deep) this.#sweepBack();
    if (deep) this.#tails.propagate(this.box, this.local.tally);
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
    return isSwitchedOn(this.#program.terms[i].indicator, this.box);
  }

  /** Whether an argument of a curved term has no bound, or can reach its pole. */
  hasOpenEnd(i: number): boolean {
    const { isPiecewiseLinear, pole, args } = this.#program.terms[i];
    if (isPiecewiseLinear || !this.isLive(i)) return false;
    return (pole && reachesZero(this.box, pole.column)) || !args.every((column) => isBounded(this.box, column));
  }

  get openTerms(): number[] {
    return [...this.#program.terms.keys()].filter((i) => this.hasOpenEnd(i));
  }

  /** The terms that have an open end, and need finite ranges for the estimators on a locked side. */
  get looseTerms(): number[] {
    const { terms } = this.#program;
    const isLoose = (i: number): boolean => {
      const curvature = terms[i].curvature(this.box);
      return !curvature || isLocked(this.local, terms[i].result, -curvature);
    };
    return this.openTerms.filter(isLoose);
  }

  /** How many kinks, indicators and signs of poles are still undecided. */
  get openChoices(): number {
    const { terms, handlers, poles } = this.#program;
    const open = [
      ...terms.filter((term, i) => term.isPiecewiseLinear && term.branch(this.locals[i], undefined, -1)),
      ...handlers.filter((handler) => handler.branch(this.local)),
      ...poles.filter(({ column }) => !signOf(this.box, column)),
    ];
    return open.length;
  }

  addPlane(i: number, plane: HalfPlane): void {
    this.locals[i].planes = withPlane(this.locals[i].planes, plane);
  }

  branch(branching: Branching): Child<Region>[] {
    return branching.map((change) => {
      const region = this.copy();
      if ("plane" in change) {
        const i = this.#program.terms.findIndex(({ result }) => result === change.result);
        region.planes[i] = withPlane(region.planes[i] ?? NO_PLANES, change.plane);
      } else this.restrict(region, change);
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
    const { lower, upper, planes, statement } = this.region;
    const fresh = { rounds: 0, lastGap: Infinity, retries: 0, origin: null };
    return { lower: [...lower], upper: [...upper], planes: { ...planes }, ...fresh, statement };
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
    this.locals.forEach(({ planes }, i) => {
      if (planes !== NO_PLANES) region.planes[i] = planes;
    });
  }

  #roundIntegerBounds(): void {
    const { lower, upper } = this.box;
    const slop = (bound: number): number => Math.min(0.25, INTEGRALITY * (1 + Math.abs(bound)));
    for (const j of this.#program.integers) {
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
      else if (this.#program.innerCurves.length || part.isPiecewiseLinear) this.#propagate(part);
    }
  }

  #sweepForward(deep: boolean): boolean {
    const { handlers, derived, terms, poles } = this.#program;
    const { lower, upper } = this.box;
    for (const handler of handlers) propagateHandler(handler, this.local);
    if (!poles.every((pole) => this.#avoidZero(pole))) return false;
    for (const part of (deep ? derived : terms) as readonly (Definition | TermHandler)[])
      if ("terms" in part) this.#byRows.forward(part);
      else this.#propagate(part);
    if (deep && !poles.every((pole) => this.#avoidZero(pole))) return false;
    for (let j = 0; j < lower.length; j++)
      if (!(lower[j] <= upper[j] && lower[j] < Infinity && upper[j] > -Infinity)) return false;
    return true;
  }

  #propagate(term: TermHandler): void {
    propagateHandler(term, this.#localOf.get(term) as LocalDomain);
    // A term may give an integer variable fractional bounds.
    for (const j of term.args) {
      if (j >= this.#program.variableCount || !this.#program.steps[j]) continue;
      this.box.lower[j] = Math.ceil(this.box.lower[j]) + 0;
      this.box.upper[j] = Math.floor(this.box.upper[j]) + 0;
    }
  }

  /** Keeps a pole's column a step away from zero, if it has steps. False if it can only be zero. */
  #avoidZero(pole: ProgramPole): boolean {
    const { column, indicator } = pole;
    const { lower, upper } = this.box;
    if (!isSwitchedOn(indicator, this.box)) return true;
    const step = this.#program.steps[column];
    const least = column < this.#program.variableCount ? step : step * (1 - INTEGRALITY);
    if (step && lower[column] > -least) lower[column] = Math.max(lower[column], least);
    if (step && upper[column] < least) upper[column] = Math.min(upper[column], -least);
    if (!reachesZero(this.box, column)) return lower[column] <= upper[column];
    if (hasZeroFactor(this.#program, column, this.box)) return false;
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
