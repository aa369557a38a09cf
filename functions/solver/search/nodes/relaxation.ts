import { intersect } from "../../../expression/interval.ts";
import { ROUNDING } from "../../../expression/rounding.ts";
import type { Steps } from "../../base/steps.ts";
import { MISFIT, ZOOM } from "../../base/tolerances.ts";
import { entriesFrom, largestTerm, type Vector, vectorOf } from "../../base/vector.ts";
import { charge } from "../../base/work.ts";
import type { Answer, Row } from "../../lp/types.ts";
import { lastStepBelow, stepOf } from "../../relaxation/integers/lattice.ts";
import { RegionLp } from "../../relaxation/region-lp.ts";
import { scalesWithin } from "../../relaxation/scale.ts";
import { raiseBound, spendCutoff } from "../bounds.ts";
import { incumbentPoint } from "../incumbent.ts";
import type { Context } from "../method.ts";
import { allowedGap, cutoffOf, type Node } from "../search.ts";
import { Cuts } from "./cuts.ts";
import { Domain, type Region } from "./domain.ts";
import { Pseudocosts } from "./pseudocosts.ts";
import { totalScore, type Violation, ViolationScorer } from "./violations.ts";

/** Until there is an incumbent, a bound on curved terms need only be right to this share of their size. */
const ROUGH = 1e-5;

/** The LP is only scaled anew, and loses its basis, for a change of this factor. */
const WORTH_RESCALING = 2 ** 5;

/**
 * The scalings that a node's LP is given in turn, while the arithmetic fails. One takes each column's size from its
 * range. A `zoom` divides all sizes, which tightens HiGHS's tolerance by as much.
 */
export const SCALINGS = [
  { byRange: false, zoom: 1 },
  { byRange: false, zoom: ZOOM },
  { byRange: true, zoom: 1 },
  { byRange: true, zoom: ZOOM },
];

/** The one LP of the search: the region, the cuts and "objective ≤ cutoff", over the domain of the current node. */
export class Relaxation {
  readonly context: Context;
  readonly lp: RegionLp;
  readonly domain: Domain;
  readonly cuts: Cuts;
  /** The cutoff that the domain was last propagated under. */
  cutoff = Infinity;
  /** By term and turn, the term's arguments at the solution of its latest OBBT LP. */
  readonly touches = new Map<number, number[][]>();
  readonly pseudocosts = new Pseudocosts();
  readonly #scorer: ViolationScorer;
  readonly #cutoffRow: Row;
  readonly #objectiveStep: number;
  /** The incumbent whose tangents the LP has. */
  #touched: unknown;
  #isNaturallyScaled = true;
  #node!: Node<Region>;

  constructor(context: Context) {
    const { program, tally } = context;
    const { variableCount, declared, scale, rows, terms } = program;
    this.context = context;
    this.lp = new RegionLp(context, program);
    const equation = rows.find((row) => row.lower === row.upper && !entriesFrom(row.terms, variableCount).index.length);
    for (const term of terms)
      for (const row of term.fixedRows?.({ variableCount, declared, scale, equation }) ?? []) this.lp.addRow(row);
    this.domain = new Domain(program, this.lp, tally);
    this.cuts = new Cuts(program, this.domain);
    this.#objectiveStep = program.integers.length && stepOf(program.objective, 0, program.steps);
    this.#scorer = new ViolationScorer(program, this.domain);
    this.#cutoffRow = this.lp.addRow({ terms: program.objective, lower: -Infinity, upper: Infinity });
  }

  get node(): Node<Region> {
    return this.#node;
  }

  /** Whether the node has been shown to hold no point below the cutoff. */
  get isEmpty(): boolean {
    return this.#node.bound === Infinity;
  }

  /** How far the node's bound is from pruning it. Infinite without a bound or an incumbent. */
  get gap(): number {
    return cutoffOf(this.context.search) - this.#node.bound;
  }

  load(node: Node<Region>): void {
    const { integers, handlers } = this.context.program;
    this.#node = node;
    this.domain.load(node.region);
    const isOdd = node.region.retries > 0 || this.#isMisfit();
    this.#propagate(isOdd || integers.length > 0 || handlers.length > 0);
    if (this.isEmpty) return;
    if (isOdd || !this.#isNaturallyScaled) this.#fitScales(isOdd);
    this.#fitRows();
  }

  /** Brings the node and the LP in line with a changed box, half-plane or incumbent. */
  propagate(): void {
    this.#propagate(false);
    if (!this.isEmpty) this.#fitRows();
  }

  *minimize(cost: Vector, accuracy?: number): Steps<Answer> {
    this.#checkWitness(this.lp.rows, "the node's LP");
    const answer = yield* this.lp.minimize(cost, accuracy);
    if (answer.status === "infeasible") this.raiseBound(Infinity);
    return answer;
  }

  /** Minimizes the objective, and raises the node's bound. */
  *bound(): Steps<Answer> {
    const { search, program } = this.context;
    const isRough = !search.incumbent && program.terms.some((term) => !term.isPiecewiseLinear);
    const rough = isRough ? ROUGH * largestTerm(program.objective, this.lp.scale) : 0;
    const answer = yield* this.minimize(program.objective, Math.max(allowedGap(search) / 16, rough));
    this.raiseBound(answer.bound);
    return answer;
  }

  /** Takes a bound by duals on the objective without its constant. */
  raiseBound(bound: number): void {
    const { constant } = this.context.program;
    const rounding = bound ? ROUNDING * Math.abs(constant) : 0;
    raiseBound(this.context, this.#node, { by: "duals", bound: bound + constant - rounding });
  }

  /** Tightens a column's lower bound (`sign` 1) or upper bound (−1) to what the LP allows. */
  *tightenByLp(column: number, sign: number, accuracy?: number): Steps<Answer> {
    const answer = yield* this.minimize(vectorOf([column, sign]), accuracy);
    if (this.isEmpty) return answer;
    intersect(this.lp, column, sign > 0 ? [answer.bound, Infinity] : [-Infinity, -answer.bound]);
    this.propagate();
    return answer;
  }

  /** Adds the tangents at an incumbent that the LP has not seen yet. */
  touchIncumbent(): void {
    const { incumbent } = this.context.search;
    const point = this.#touched === incumbent ? undefined : incumbentPoint(this.context);
    this.#touched = incumbent;
    if (point) this.cuts.touch(point);
  }

  /** Each term's violation score at a solution of the LP. */
  violationsAt({ point, duals }: Pick<Solved, "point"> & Partial<Solved>): Violation[] {
    const { program, search } = this.context;
    const size = Math.max(largestTerm(program.objective, point), largestTerm(program.objective, this.lp.scale));
    const gap = this.gap < Infinity ? Math.max(this.gap, allowedGap(search)) : 0.01 * (size || 1);
    return this.#scorer.violationsAt(point, gap, duals, !search.incumbent && this.#node.depth > 0);
  }

  /** The violation score of the terms that cuts alone cannot make exact. */
  scoreBeyondCuts(violations: readonly Violation[]): number {
    const { terms } = this.context.program;
    return totalScore(violations.filter(({ term, side }) => terms[term].curvature(this.lp) !== side));
  }

  /** Where only the objective's own ratios are curved, the rows say nothing new unless the variables' bounds do. */
  #propagate(throughRows: boolean): void {
    const { program, tally } = this.context;
    this.#checkWitness([], "a tightening");
    this.cutoff = spendCutoff(this.context, this.#node);
    const most = this.cutoff - program.constant + ROUNDING * Math.abs(program.constant);
    this.#cutoffRow.upper = lastStepBelow(most, this.#objectiveStep);
    charge(tally, 1000 + 20 * this.#node.region.lower.length);
    const isOpen = this.domain.propagate(this.#cutoffRow, throughRows || program.innerCurves.length > 0);
    this.#checkWitness([], "propagation");
    if (!isOpen) raiseBound(this.context, this.#node, { by: "ranges", bound: Infinity });
  }

  #checkWitness(rows: readonly Row[], what: string): void {
    const { witness } = this.context;
    if (witness?.holds(this.#node)) witness.checkPolyhedron(this.context, this.lp, rows, what);
  }

  #fitRows(): void {
    this.lp.follow();
    this.cuts.refresh();
  }

  #isMisfit(): boolean {
    const { terms, poles, scale } = this.context.program;
    const { lower, upper } = this.lp;
    const isFarAbove = (j: number): boolean => Math.max(lower[j], -upper[j]) > MISFIT * scale[j];
    const isFarBelow = (j: number): boolean => MISFIT * Math.max(-lower[j], upper[j]) < scale[j];
    return poles.some(({ column }) => isFarBelow(column)) || terms.some(({ columns }) => columns.some(isFarAbove));
  }

  #fitScales(isOdd: boolean): void {
    const { program, tally } = this.context;
    const { byRange, zoom } = SCALINGS[this.#node.region.retries];
    const scale = isOdd ? scalesWithin(program, this.lp, byRange).map((size) => size / zoom) : program.scale;
    const isFarOff = (size: number, j: number): boolean =>
      Math.max(size / this.lp.scale[j], this.lp.scale[j] / size) >= WORTH_RESCALING;
    charge(tally, 100 * scale.length);
    if (!scale.some(isFarOff)) return;
    this.lp.rescale(scale);
    this.#isNaturallyScaled = !isOdd;
  }
}

export type Solved = Extract<Answer, { status: "solved" }>;
