import type { Steps } from "../steps.ts";
import { CANCELLATION, LP_TOLERANCE } from "../tolerances.ts";
import { addTo, dot, largestTerm, powerOfTwo, supportOf, type Vector, ZERO } from "../vector.ts";
import { charge } from "../work.ts";
import { certify } from "./certificate.ts";
import { Restriction } from "./restriction.ts";
import { Simplex } from "./simplex.ts";
import type { Answer, Certificate, Host, Polyhedron, Row } from "./types.ts";

/** One way of trying an LP. `boost` multiplies the costs, which tightens the dual tolerance by as much. */
interface Attempt {
  boost: number;
  cold?: boolean;
  lenient?: boolean;
}

const ATTEMPTS: Attempt[] = [
  { boost: 1 },
  { boost: 2 ** 12 },
  { boost: 1, cold: true },
  { boost: 2 ** 12, cold: true, lenient: true },
  { boost: 2 ** 24 },
];

const EMPTY: Answer = { status: "infeasible", bound: Infinity };
const FAILED: Answer = { status: "failed", bound: -Infinity };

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
  /** While this is set, no row or column counts as idle. */
  holdsOn = false;
  readonly #host: Host;
  readonly #simplex: Simplex;
  readonly #restriction: Restriction;
  readonly #costs: Float64Array;
  #warm = false;

  /** The rows are copied: `this.rows` holds the copies, in the same order. */
  constructor(host: Host, shape: Polyhedron) {
    this.#host = host;
    this.lower = shape.lower.slice();
    this.upper = shape.upper.slice();
    this.scale = shape.scale;
    this.lazyColumns = shape.lazyColumns;
    this.#costs = new Float64Array(shape.scale.length);
    this.#simplex = new Simplex(host);
    this.#restriction = new Restriction(this.#simplex.model, this, host.tally);
    for (const row of shape.rows) this.addRow(row);
  }

  addRow({ terms, lower, upper, unit, kind }: Row): Row {
    const row = { terms, lower, upper, unit: unit ?? powerOfTwo(largestTerm(terms, this.scale)), kind, deleted: false };
    this.rows.push(row);
    return row;
  }

  dispose(): void {
    this.#simplex.dispose();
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
    this.rows = this.rows.filter((row) => !row.deleted);

    let best = FAILED;
    for (const attempt of ATTEMPTS) {
      if (attempt.cold) this.#simplex.model.clearSolver();
      if (attempt.cold) this.#warm = false;
      this.#simplex.setLenient(attempt.lenient ?? false);
      const answer = yield* this.#sift(cost, costUnit / attempt.boost, wanted, attempt.lenient ?? false);
      if (answer.status === "infeasible" || (answer.status === "unbounded" && best.bound === -Infinity)) return answer;
      if (answer.status !== "solved") continue;
      if (best === FAILED || answer.bound > best.bound) best = answer;
      if (answer.value - answer.bound <= wanted + CANCELLATION * (costUnit + Math.abs(answer.value))) break;
    }
    return best;
  }

  /** Solves the restriction, and widens it until its answer holds for the whole polyhedron. */
  *#sift(cost: Vector, costUnit: number, accuracy: number, whole: boolean): Steps<Answer> {
    const restriction = this.#restriction;
    const { model } = this.#simplex;
    const { tally } = this.#host;
    this.#admit(whole);
    let strategy: "primal" | "dual" = restriction.update(this.#costs, costUnit) && this.#warm ? "primal" : "dual";
    for (;;) {
      const outcome = yield* this.#simplex.run(strategy, restriction.size);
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
        const certificate = certify(this, ZERO, restriction.dualsOf(ray.values, 1), undefined, tally);
        if (certificate.bound > 0) return { status: "infeasible", bound: Infinity, certificate };
        if (!this.#priceIn(certificate, 0)) return FAILED;
      } else {
        const { colValue, rowDual } = model.getSolution();
        const point = restriction.pointOf(colValue);
        strategy = "dual";
        if (this.#separate(point)) continue;
        const certificate = certify(this, cost, restriction.dualsOf(rowDual, costUnit), point, tally);
        const value = dot(cost, point);
        strategy = "primal";
        if (value - certificate.bound <= accuracy || !this.#priceIn(certificate, CANCELLATION * costUnit)) {
          if (!this.holdsOn) restriction.age(point, rowDual);
          return { status: "solved", bound: certificate.bound, value, point, certificate };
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
      const mayRest = !all && j < this.lazyColumns && this.lower[j] <= 0 && this.upper[j] >= 0;
      if (!mayRest && !restriction.holdsColumn(j)) columns.push(j);
    }
    restriction.addColumns(columns);
    restriction.addRows(this.rows.filter((row) => (all || row.kind !== "lazy") && !restriction.holdsRow(row)));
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

  /** Adds the resting columns whose reduced costs promise most. False if none promises more than `threshold`. */
  #priceIn({ reducedCosts }: Certificate, threshold: number): boolean {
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
