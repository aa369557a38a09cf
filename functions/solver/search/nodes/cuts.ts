import { isBounded, rangeOf, SIDES, type Side } from "../../../expression/interval.ts";
import { areEqual, dot, vectorOf } from "../../base/vector.ts";
import { charge } from "../../base/work.ts";
import type { Lp } from "../../lp/lp.ts";
import type { Row } from "../../lp/types.ts";
import { Estimator } from "../../relaxation/estimator.ts";
import { type Cut, isLocked, isSwitchedOn, type LocalDomain, type TermHandler } from "../../relaxation/handler.ts";
import type { Program } from "../../relaxation/program.ts";
import type { Domain } from "./domain.ts";
import type { Violation } from "./violations.ts";

/** A cut is added if it gains this share of a term's part of the gap. */
const WORTH_A_CUT = 0.1;

/** A first outer approximation touches each curve at this many points, and has no more than this many cuts in all. */
const OUTER_APPROXIMATION = { points: 16, cuts: 1000 };

interface CutPool {
  readonly term: TermHandler;
  readonly local: LocalDomain;
  readonly estimator: Estimator;
  cuts: { cut: Cut; row: Row }[];
  /** The cuts that a MILP has been handed. They outlive their rows. */
  readonly kept: Set<Cut>;
}

/** The rows that tie each curved term's result to its arguments. One HiGHS model keeps them, and its basis, throughout. */
export class Cuts {
  readonly #lp: Lp;
  /** By the term's position. */
  readonly #pools = new Map<number, CutPool>();

  constructor(program: Program, domain: Domain) {
    this.#lp = domain.box;
    program.terms.forEach((term, i) => {
      if (term.isPiecewiseLinear) return;
      const local = domain.locals[i];
      this.#pools.set(i, { term, local, estimator: new Estimator(this.#lp, term, local), cuts: [], kept: new Set() });
    });
  }

  /** Fits every row and cut to the domain. */
  refresh(): void {
    for (const pool of this.#pools.values()) {
      const { term, local, estimator } = pool;
      if (!estimator.follow()) continue;
      const isLive = isSwitchedOn(term.indicator, local);
      pool.cuts = pool.cuts.filter(({ row }) => !row.deleted);
      for (const { cut, row } of pool.cuts) row.lower = isLive ? cut.least(local) : -Infinity;
      charge(local.tally, 150 * pool.cuts.length);
      if (!isLive || pool.cuts.some(({ row }) => row.lower > -Infinity)) continue;
      for (const side of SIDES)
        if (isLocked(local, term.result, side))
          term.cut?.(local, undefined, side, -Infinity, (cut) => this.#add(pool, cut));
    }
  }

  /** The least that a cut must gain, at a node with this gap. */
  threshold(gap: number): number {
    return (WORTH_A_CUT * gap) / (this.#pools.size + 1);
  }

  /** Cuts the point off each term at which that gains more than `threshold`. Returns what could be gained in all. */
  separate(point: Float64Array, violations: readonly Violation[], threshold: number): number {
    let promise = 0;
    for (const { term, side, weight, score } of violations) {
      const pool = this.#pools.get(term);
      if (!pool || !(score > threshold)) continue;
      const add = (cut: Cut): void => this.#add(pool, cut);
      promise += weight * (pool.term.cut?.(pool.local, point, side, threshold / weight, add) ?? 0);
    }
    return promise;
  }

  /** Adds the tangents at a completed point. At the optimum of a convex problem, they are its whole proof. */
  touch(point: Float64Array): void {
    const beside = point.slice();
    for (const pool of this.#pools.values()) {
      const { term, local } = pool;
      const side = tangentSideOf(pool);
      if (!side) continue;
      const touch = (at: Float64Array): unknown =>
        term.cut?.(local, at, side, -Infinity, (cut) => this.#add(pool, cut));
      touch(point);
      // Toward an open end, a tangent that is a hair too flat leaves the LP unbounded. One from further out does not.
      const j = term.args[0];
      if (term.args.length > 1 || isBounded(local, j)) continue;
      for (const way of SIDES) {
        beside[j] = point[j] + way * Math.max(Math.abs(point[j]), local.scale[j]);
        if (way * (way > 0 ? local.upper : local.lower)[j] === Infinity) touch(beside);
      }
    }
  }

  /** Keeps the present cuts for every later outer approximation. */
  keep(): void {
    for (const { cuts, kept } of this.#pools.values()) for (const { cut, row } of cuts) if (!row.deleted) kept.add(cut);
  }

  /** Rows that stand for the curved terms within the domain, for a MILP, which cannot add its own as it goes. */
  outerApproximation(): Row[] {
    this.keep();
    return [...this.#pools.values()].flatMap((pool) => {
      const { term, local } = pool;
      if (!isSwitchedOn(term.indicator, local)) return [];
      const cuts = [...pool.kept, ...this.#tangentsAlong(pool)];
      charge(local.tally, 300 * cuts.length);
      return [
        ...pool.estimator.rows,
        ...cuts.map((cut) => ({ terms: cut.terms, lower: cut.least(local), upper: Infinity })),
      ];
    });
  }

  /** Tangents from one end of a term's ranges to the other, in equal steps, or in equal factors away from zero. */
  #tangentsAlong(pool: CutPool): Cut[] {
    const { term, local } = pool;
    const side = tangentSideOf(pool);
    const isCurve = term.args.length <= 2 && term.args.every((j) => isBounded(local, j));
    if (!side || !isCurve) return [];
    const count = Math.min(OUTER_APPROXIMATION.points, Math.floor(OUTER_APPROXIMATION.cuts / this.#pools.size));
    const point = new Float64Array(local.lower.length);
    const cuts: Cut[] = [];
    for (let k = 0.5; k < count; k++) {
      for (const j of term.args) {
        const [from, to] = rangeOf(local, j);
        point[j] = from * to > 0 ? from * (to / from) ** (k / count) : from + ((to - from) * k) / count;
      }
      term.cut?.(local, point, side, -Infinity, (cut) => cuts.push(cut));
    }
    return cuts;
  }

  #add(pool: CutPool, cut: Cut): void {
    const { terms } = cut;
    const lower = cut.least(pool.local);
    const isTwin = ({ row }: CutPool["cuts"][number]): boolean =>
      !row.deleted && areEqual(row.terms.value, terms.value) && areEqual(row.terms.index, terms.index);
    if (!Number.isFinite(lower + dot(terms, this.#lp.scale)) || pool.cuts.some(isTwin)) return;
    const measure = terms.value[0] ? vectorOf([terms.index[0], terms.value[0]]) : undefined;
    pool.cuts.push({ cut, row: this.#lp.addRow({ terms, lower, upper: Infinity, measure, kind: "cut" }) });
  }
}

/** The side on which a term's tangents hold, if it is switched on and locked on that side. */
function tangentSideOf({ term, local }: CutPool): Side | undefined {
  const side = isSwitchedOn(term.indicator, local) && term.curvature(local);
  return side && isLocked(local, term.result, side) ? side : undefined;
}
