import { CANCELLATION, powerOfTwo } from "../../expression/rounding.ts";
import type { Steps } from "../base/steps.ts";
import { LP_TOLERANCE } from "../base/tolerances.ts";
import { addTo, areEqual, dot, largestTerm, leastOver, supportOf, type Vector, ZERO } from "../base/vector.ts";
import { charge } from "../base/work.ts";
import { isTight, Restriction } from "./restriction.ts";
import { safeBound } from "./safe-bound.ts";
import { Simplex } from "./simplex.ts";
import type { Answer, DualProof, Host, Polyhedron, Row } from "./types.ts";

/** One way of trying an LP. `boost` multiplies the costs, which tightens the dual tolerance by as much. */
interface Attempt {
  boost: number;
  cold?: boolean;
  lenient?: boolean;
  primal?: boolean;
}

const ATTEMPTS: Attempt[] = [
  { boost: 1 },
  { boost: 2 ** 12 },
  { boost: 1, cold: true },
  { boost: 1, cold: true, lenient: true, primal: true },
  { boost: 2 ** 12, cold: true, lenient: true },
  { boost: 2 ** 24 },
];

const EMPTY: Answer = { status: "infeasible", bound: Infinity };
const FAILED: Answer = { status: "failed", bound: -Infinity };

/** A row's tolerance is relative to its measure, unless its terms are more than this many times larger. */
const STEEPEST = 1e4;

/** HiGHS refuses entries far larger than this. */
const LARGEST_ENTRY = 1e12;

/**
 * From a cold start, one ratio test of the dual simplex method may take the square of a row's length in steps, and cannot
 * be stopped. At this length that is a third of a second.
 */
const LONG_ROW = 20_000;

/** How many lazy rows or columns join HiGHS at a time, at least. */
const BATCH = { rows: 10, columns: 20 };

/**
 * A polyhedron over which to minimize, warm from one solve to the next. Between solves the caller changes `lower`,
 * `upper` and `rows` in place. HiGHS is handed only the lazy rows and columns that turn out to matter.
 */
export class Lp implements Polyhedron {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly scale: Float64Array;
  readonly lazyColumns: number;
  rows: Row[] = [];
  /** While this is set, rows and columns do not age, and so none is removed from HiGHS. */
  holdsOn = false;
  readonly #host: Host;
  #simplex!: Simplex;
  #restriction!: Restriction;
  readonly #costs: Float64Array;
  #warm = false;
  #start: Float64Array | undefined;

  /** The rows are copied: `this.rows` holds the copies, in the same order. */
  constructor(host: Host, shape: Polyhedron) {
    this.#host = host;
    this.lower = shape.lower.slice();
    this.upper = shape.upper.slice();
    this.scale = shape.scale.slice();
    this.lazyColumns = shape.lazyColumns;
    this.#costs = new Float64Array(shape.scale.length);
    this.#open();
    for (const row of shape.rows) this.addRow(row);
  }

  addRow({ terms, lower, upper, unit, measure, kind }: Row): Row {
    const row: Row = { terms, lower, upper, unit, measure, kind, deleted: false };
    row.unit = unit ? Math.max(unit, powerOfTwo(largestTerm(terms, this.scale) / LARGEST_ENTRY)) : this.#unitOf(row);
    this.rows.push(row);
    return row;
  }

  /** The rows without the cuts that have been deleted since the last solve began. */
  get liveRows(): Row[] {
    return this.rows.filter((row) => !row.deleted);
  }

  /** Gives a row other terms, and the unit that goes with them. */
  rewrite(row: Row, terms: Vector, measure?: Vector): void {
    if (areEqual(row.terms.value, terms.value) && areEqual(row.terms.index, terms.index)) return;
    row.terms = terms;
    row.measure = measure;
    row.unit = this.#unitOf(row);
  }

  /** A first solve then sets out from the bounds and rows that this point is on, and not from nothing. */
  startNear(point: Float64Array): void {
    if (!this.#warm) this.#start = point;
  }

  /** Hands HiGHS the same polyhedron at other scales. Its basis is lost. */
  rescale(scale: Float64Array): void {
    this.scale.set(scale);
    for (const row of this.rows) row.unit = this.#unitOf(row);
    this.#open();
  }

  dispose(): void {
    this.#simplex.dispose();
  }

  /** Takes a new native model, in place of any that it had. */
  #open(): void {
    this.#simplex?.dispose();
    this.#simplex = new Simplex(this.#host);
    this.#restriction = new Restriction(this.#simplex.model, this, this.#host.tally);
    this.#warm = false;
  }

  #unitOf({ terms, measure }: Row): number {
    const largest = largestTerm(terms, this.scale);
    return powerOfTwo(measure ? Math.max(largestTerm(measure, this.scale), largest / STEEPEST) : largest);
  }

  /** `accuracy` is how far the proved bound may fall short of the point's cost before the LP is tried harder. */
  *minimize(cost: Vector, accuracy = 0): Steps<Answer> {
    this.#host.tally.lpSolves++;
    if (this.#isPlainlyEmpty()) return EMPTY;
    if (!Number.isFinite(dot(cost, this.scale))) return FAILED;
    const costUnit = powerOfTwo(largestTerm(cost, this.scale));
    const wanted = accuracy || 10 * LP_TOLERANCE * costUnit;
    addTo(this.#costs.fill(0), 1, cost);
    if (this.#warm) this.#restriction.shed();
    this.rows = this.liveRows;

    // The box alone gives a bound with no error from multipliers, which is what proves an optimum of exactly zero.
    const plain = leastOver(this, cost, 1);
    let best: Answer = { status: "failed", bound: plain };
    for (const attempt of ATTEMPTS) {
      const answer = yield* this.#attempt(attempt, cost, costUnit, wanted);
      const isUnbounded = answer.status === "unbounded" && best.bound === -Infinity && this.#hasOpenEnd();
      if (answer.status === "infeasible" || isUnbounded) return answer;
      if (answer.status !== "solved") continue;
      answer.bound = Math.max(answer.bound, plain);
      if (best.status === "failed" || answer.bound > best.bound) best = answer;
      if (answer.value - answer.bound <= wanted + CANCELLATION * (costUnit + Math.abs(answer.value))) break;
    }
    return best;
  }

  *#attempt(attempt: Attempt, cost: Vector, costUnit: number, wanted: number): Steps<Answer> {
    const { boost, cold, lenient, primal } = attempt;
    if (cold) this.#simplex.model.clearSolver();
    if (cold) this.#warm = false;
    if (lenient) this.#simplex.makeLenient(!primal);
    let answer: Answer | undefined;
    try {
      answer = yield* this.#sift(cost, costUnit / boost, wanted, attempt);
    } catch (error) {
      // Numbers that HiGHS refuses fail this LP alone. A model that holds some of them is of no further use.
      if (!(error instanceof this.#host.engine.highs.errors.HighsError)) throw error;
    }
    // HiGHS keeps its own scaling even once it is turned off, and then returns points at the wrong scale.
    if (lenient || !answer) this.#open();
    return answer ?? FAILED;
  }

  #hasLongRow(): boolean {
    return this.#simplex.size.columns > LONG_ROW && this.rows.some(({ terms }) => terms.index.length > LONG_ROW);
  }

  #hasOpenEnd(): boolean {
    return this.lower.includes(-Infinity) || this.upper.includes(Infinity);
  }

  /** Sifting: solves the restricted LP, and adds rows and columns until its answer holds for the whole polyhedron. */
  *#sift(cost: Vector, costUnit: number, accuracy: number, { lenient = false, primal }: Attempt): Steps<Answer> {
    const restriction = this.#restriction;
    const { model } = this.#simplex;
    const { tally } = this.#host;
    this.#admit(lenient);
    const hasNewCosts = restriction.update(this.#costs, costUnit);
    if (this.#start) this.#warm = restriction.startAt(this.#start);
    this.#start = undefined;
    let strategy: "primal" | "dual" = (this.#warm ? hasNewCosts : this.#hasLongRow()) || primal ? "primal" : "dual";
    for (;;) {
      const outcome = yield* this.#simplex.run(strategy);
      this.#warm = outcome !== "failed";
      if (outcome === "failed") return FAILED;
      if (outcome === "unbounded") {
        const waiting = this.rows.filter((row) => !restriction.holdsRow(row));
        if (!waiting.length) return { status: "unbounded", bound: -Infinity };
        restriction.addRows(waiting);
      } else if (outcome === "infeasible" && strategy === "primal") {
        // Only the dual simplex method ends with a ray that proves it.
        strategy = "dual";
      } else if (outcome === "infeasible") {
        const ray = model.raw.getDualRay().value;
        if (!ray) return FAILED;
        const duals = safeBound(this, ZERO, restriction.dualsOf(ray.values, 1), undefined, tally);
        if (duals.bound > 0) return { status: "infeasible", bound: Infinity, duals };
        if (!this.#priceIn(duals, 0)) return FAILED;
      } else {
        const { colValue, rowDual } = model.getSolution();
        const point = restriction.pointOf(colValue);
        strategy = "dual";
        if (this.#separate(point)) continue;
        const duals = safeBound(this, cost, restriction.dualsOf(rowDual, costUnit), point, tally);
        const value = dot(cost, point);
        strategy = "primal";
        if (value - duals.bound <= accuracy || !this.#priceIn(duals, CANCELLATION * costUnit)) {
          if (!this.holdsOn) restriction.age(point, rowDual);
          return { status: "solved", bound: duals.bound, value, point, duals };
        }
      }
      restriction.update(this.#costs, costUnit);
    }
  }

  #isPlainlyEmpty(): boolean {
    const isEmptyRow = ({ terms, lower, upper }: Row): boolean =>
      lower > upper || (terms.index.length === 0 && (lower > 0 || upper < 0));
    for (let j = 0; j < this.lower.length; j++) if (this.lower[j] > this.upper[j]) return true;
    return this.rows.some(isEmptyRow);
  }

  /** Hands HiGHS the rows and columns that cannot be left out, or all of them. */
  #admit(all: boolean): void {
    const restriction = this.#restriction;
    const columns: number[] = [];
    for (let j = 0; j < this.lower.length; j++) {
      const mayRest = !all && j < this.lazyColumns && this.lower[j] <= 0 && this.upper[j] >= 0 && !this.#start?.[j];
      if (!mayRest && !restriction.holdsColumn(j)) columns.push(j);
    }
    restriction.addColumns(columns);
    const support = this.#start && supportOf(this.#start);
    const mayWait = (row: Row): boolean =>
      !all && row.kind === "lazy" && !(this.#start && isTight(row, this.#start, support));
    restriction.addRows(this.rows.filter((row) => !restriction.holdsRow(row) && !mayWait(row)));
    charge(this.#host.tally, 4 * this.lower.length + 40 * this.rows.length);
  }

  /** Adds the lazy rows that the point violates most. False if it violates none. */
  #separate(point: Float64Array): boolean {
    const waiting = this.rows.filter((row) => row.kind === "lazy" && !this.#restriction.holdsRow(row));
    if (!waiting.length) return false;
    const support = supportOf(point);
    const violated: [Row, number][] = [];
    for (const row of waiting) {
      const activity = dot(row.terms, point, support);
      const violation = Math.max(row.lower - activity, activity - row.upper) / (row.unit as number);
      if (violation > CANCELLATION) violated.push([row, violation]);
      charge(this.#host.tally, row.terms.dense ? 2 * support.length : row.terms.index.length);
    }
    this.#restriction.addRows(largest(violated, Math.max(BATCH.rows, (this.rows.length - waiting.length) / 4)));
    return violated.length > 0;
  }

  /** Pricing: adds the lazy columns with the best scaled reduced costs. False if none is above `threshold`. */
  #priceIn({ reducedCosts }: DualProof, threshold: number): boolean {
    const promising: [number, number][] = [];
    let held = 0;
    for (let j = 0; j < this.lazyColumns; j++) {
      const room = reducedCosts[j] < 0 ? this.upper[j] : -this.lower[j];
      const promise = Math.abs(reducedCosts[j]) * this.scale[j];
      if (this.#restriction.holdsColumn(j)) held++;
      else if (room > 0 && promise > threshold) promising.push([j, promise]);
    }
    this.#restriction.addColumns(largest(promising, Math.max(BATCH.columns, held / 4)));
    charge(this.#host.tally, 2 * this.lazyColumns + 40 * promising.length);
    return promising.length > 0;
  }
}

function largest<T>(scored: [T, number][], count: number): T[] {
  if (scored.length <= count) return scored.map(([item]) => item);
  const least = Float64Array.from(scored, ([, score]) => score).sort()[scored.length - Math.ceil(count)];
  const above = scored.filter(([, score]) => score > least);
  const tied = scored.filter(([, score]) => score === least);
  return [...above, ...tied].slice(0, Math.ceil(count)).map(([item]) => item);
}
