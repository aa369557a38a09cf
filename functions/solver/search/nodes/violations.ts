import { columnOf } from "../../../expression/graph.ts";
import type { Side } from "../../../expression/interval.ts";
import { CANCELLATION } from "../../../expression/rounding.ts";
import { LP_TOLERANCE } from "../../base/tolerances.ts";
import { addTo, dot, entriesFrom, type Vector } from "../../base/vector.ts";
import { charge } from "../../base/work.ts";
import type { DualProof, Row } from "../../lp/types.ts";
import type { TermHandler } from "../../relaxation/handler.ts";
import type { Program } from "../../relaxation/program.ts";
import type { Domain } from "./domain.ts";

/** What a point of the relaxation gains in the objective by violating one term. */
export interface Violation {
  /** The term's position. */
  readonly term: number;
  /** The side on which its column would gain by straying, and what each unit of that gains. */
  readonly side: Side;
  readonly weight: number;
  /** The weight times the violation. Infinity where the term is undefined. */
  readonly score: number;
}

/**
 * Violated rows are scored at this share of the gap, or at less if they are violated by less than `FULL_MISS` of their
 * size.
 */
const MISSED_ROWS = 0.5;
const FULL_MISS = 0.01;

/** An infinite slope counts as this many times the usual. */
const STEEP = 1e3;

/**
 * Scores the terms by their violations at a point of the relaxation. The point's derived columns are evaluated exactly.
 * The gradients of the objective, and of the rows that are then violated, are propagated back to weight each term.
 */
export class ViolationScorer {
  readonly #program: Program;
  readonly #domain: Domain;
  /** For each definition, its terms in the results of terms. */
  readonly #links = new Map<number, Vector>();
  readonly #positions: Map<TermHandler, number>;
  readonly #objective: Vector;
  readonly #hasCurvedRows: boolean;

  constructor(program: Program, domain: Domain) {
    this.#program = program;
    this.#domain = domain;
    const { definitions, terms, rows, handlers, variableCount, objective } = program;
    for (const { column, terms: own } of definitions) {
      const links = entriesFrom(own, variableCount, column);
      if (links.index.length) this.#links.set(column, links);
    }
    this.#positions = new Map(terms.map((term, i) => [term, i]));
    this.#objective = entriesFrom(objective, variableCount);
    this.#hasCurvedRows =
      terms.length > 0 &&
      (handlers.length > 0 || rows.some((row) => entriesFrom(row.terms, variableCount).index.length > 0));
  }

  /**
   * `gap` is the node's, and must be finite. The duals give each row's weight. Where feasibility itself `isInDoubt`,
   * the least miss of a row counts in full.
   */
  violationsAt(point: Float64Array, gap: number, duals?: DualProof, isInDoubt = false): Violation[] {
    const { terms, derived } = this.#program;
    if (!terms.length) return [];
    const slopes = new Float64Array(point.length);
    const exact = this.#exactAt(point, gap, slopes);
    addTo(slopes, 1, this.#objective);
    const fullMiss = isInDoubt ? LP_TOLERANCE : FULL_MISS;
    if (this.#hasCurvedRows) this.#addMissedRows(point, exact, gap, fullMiss, slopes, duals);
    charge(this.#domain.local.tally, point.length + 100 * derived.length);

    const isDerived = (column: number): boolean => column >= this.#program.variableCount;
    const violations: Violation[] = [];
    for (let k = derived.length - 1; k >= 0; k--) {
      const part = derived[k];
      const slope = slopes[columnOf(part)];
      if (!slope) continue;
      if ("terms" in part) {
        const links = this.#links.get(part.column);
        if (links) addTo(slopes, slope, links);
      } else if (this.#domain.isLive(this.#positions.get(part) as number)) {
        violations.push(this.#violation(part, point, slope));
        if (part.args.some(isDerived)) this.#carryBack(part, point, exact, slope, slopes);
      }
    }
    return violations.reverse();
  }

  #violation(term: TermHandler, point: Float64Array, slope: number): Violation {
    const { steps, scale } = this.#domain.local;
    const side = slope > 0 ? 1 : -1;
    const isBetweenSteps = term.pole && Math.abs(point[term.pole.column]) < steps[term.pole.column] / 2;
    const value = term.value(point);
    const miss = isBetweenSteps || !Number.isFinite(value) ? Infinity : side * (value - point[term.result]);
    const least = term.isPiecewiseLinear ? LP_TOLERANCE * scale[term.result] : 0;
    return {
      term: this.#positions.get(term) as number,
      side,
      weight: side * slope,
      score: miss > least ? side * slope * miss : 0,
    };
  }

  #carryBack(term: TermHandler, point: Float64Array, exact: Float64Array, slope: number, slopes: Float64Array): void {
    const { scale } = this.#domain.local;
    for (const column of term.columns) if (!term.args.includes(column)) exact[column] = point[column];
    term.slopes(exact).forEach((own, k) => {
      const steep = (STEEP * scale[term.result]) / scale[term.args[k]];
      slopes[term.args[k]] += slope * (Number.isFinite(own) ? own : Math.sign(own) * steep || 0);
    });
  }

  /**
   * The point with every term at its value. One that is then undefined keeps its column, and passes weight to its
   * arguments.
   */
  #exactAt(point: Float64Array, gap: number, slopes: Float64Array): Float64Array {
    const exact = point.slice();
    const { scale } = this.#domain.local;
    for (const part of this.#program.derived) {
      if ("terms" in part) {
        const links = this.#links.get(part.column);
        if (links) exact[part.column] += dot(links, exact) - dot(links, point);
      } else if (this.#domain.isLive(this.#positions.get(part) as number)) {
        const value = part.value(exact);
        if (Number.isFinite(value)) exact[part.result] = value;
        else for (const j of part.args) slopes[j] += (Math.sign(exact[j] - point[j]) * gap) / (FULL_MISS * scale[j]);
      }
    }
    return exact;
  }

  #addMissedRows(
    point: Float64Array,
    exact: Float64Array,
    gap: number,
    fullMiss: number,
    slopes: Float64Array,
    duals?: DualProof,
  ): void {
    const missed: { row: Row; terms: Vector; way: number; share: number }[] = [];
    for (const row of this.#domain.box.limitRows) {
      const terms = entriesFrom(row.terms, this.#program.variableCount);
      const shift = dot(terms, exact) - dot(terms, point);
      charge(this.#domain.local.tally, 50 + row.terms.index.length);
      if (!shift) continue;
      const activity = dot(row.terms, exact);
      const share = (shift > 0 ? activity - row.upper : row.lower - activity) / (row.unit as number);
      if (share > CANCELLATION) missed.push({ row, terms, way: Math.sign(shift), share });
    }
    const total = missed.reduce((sum, { share }) => sum + share, 0);
    const prices = new Map(missed.length ? duals?.rows.map((row, k) => [row, duals.multipliers[k]]) : []);
    for (const { row, terms, way } of missed) {
      const penalty = (MISSED_ROWS * gap) / Math.max(total, fullMiss) / (row.unit as number);
      addTo(slopes, way * (Math.abs(prices.get(row) ?? 0) + penalty), terms);
    }
  }
}

export function totalScore(violations: readonly Violation[]): number {
  return violations.reduce((sum, { score }) => sum + score, 0);
}
