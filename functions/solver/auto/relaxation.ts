import type { Answer, Row } from "../lp/types.ts";
import type { Context } from "../method.ts";
import type { Program } from "../program/program.ts";
import { RegionLp } from "../program/region-lp.ts";
import { triangleRows } from "../program/triangles.ts";
import { allowedGap, type Node, spendCutoff } from "../search.ts";
import type { Steps } from "../steps.ts";
import { ROUNDING } from "../tolerances.ts";
import { entriesOf, type Vector, vectorOf } from "../vector.ts";
import { charge } from "../work.ts";
import { Cuts } from "./cuts.ts";
import type { Spot } from "./polygon.ts";
import { Domain, type Region } from "./region.ts";

/** The lifted objective, without its constant. */
export function objectiveOf({ linear, ratios, combine, extreme }: Program): Vector {
  const columns = combine === "sum" ? ratios.map(({ quotient }) => quotient) : [extreme];
  const entries = entriesOf(linear);
  return {
    index: [...entries.map(([column]) => column), ...columns],
    value: [...entries.map(([, value]) => value), ...columns.map(() => 1)],
  };
}

/** The rows `extreme ≥ sᵢ`, for a largest or smallest ratio. */
function addExtremeRows(lp: RegionLp, { combine, ratios, extreme }: Program): Row[] {
  if (combine === "sum") return [];
  return ratios.map(({ quotient }) =>
    lp.addRow({ terms: vectorOf([extreme, 1], [quotient, -1]), lower: 0, upper: Infinity }),
  );
}

/** The one LP of the search: the region, the cuts and "objective ≤ cutoff", over the domain of the current node. */
export class Relaxation {
  readonly context: Context;
  readonly lp: RegionLp;
  readonly domain: Domain;
  readonly cuts: Cuts;
  readonly objective: Vector;
  /** The cutoff that the domain was last settled under. */
  cutoff = Infinity;
  /** Where the latest probe of each end of each ratio touched the feasible set. */
  readonly touches: Spot[] = [];
  readonly #cutoffRow: Row;
  readonly #extremeRows: Row[];
  #node!: Node<Region>;

  constructor(context: Context) {
    const { program, tally } = context;
    this.context = context;
    this.lp = new RegionLp(context, program);
    for (const row of triangleRows(program)) this.lp.addRow(row);
    this.domain = new Domain(program, this.lp);
    this.cuts = new Cuts(this.lp, program, this.domain, tally);
    this.objective = objectiveOf(program);
    this.#cutoffRow = this.lp.addRow({ terms: this.objective, lower: -Infinity, upper: Infinity });
    this.#extremeRows = addExtremeRows(this.lp, program);
  }

  get node(): Node<Region> {
    return this.#node;
  }

  /** Whether the node has been shown to hold no point below the cutoff. */
  get isEmpty(): boolean {
    return this.#node.bound === Infinity;
  }

  load(node: Node<Region>): void {
    this.#node = node;
    this.domain.load(node.region);
    this.#extremeRows.forEach((row, i) => {
      row.lower = this.domain.counts(i) ? 0 : -Infinity;
    });
    this.settle();
  }

  /** Brings the node and the LP in line with a changed box, half-plane or incumbent. */
  settle(): void {
    const { search, program, tally } = this.context;
    this.cutoff = spendCutoff(search);
    charge(tally, 1000 + 1500 * program.ratios.length + 20 * this.#node.region.lower.length);
    if (!this.domain.settle(this.cutoff)) this.#node.bound = Infinity;
    if (this.isEmpty) return;
    this.#cutoffRow.upper = this.cutoff - program.constant + ROUNDING * Math.abs(program.constant);
    this.lp.followSigns();
    this.cuts.refresh();
  }

  *minimize(cost: Vector, accuracy?: number): Steps<Answer> {
    const answer = yield* this.lp.minimize(cost, accuracy);
    if (answer.status === "infeasible") this.#node.bound = Infinity;
    return answer;
  }

  /** Minimizes the objective, and raises the node's bound. */
  *bound(): Steps<Answer> {
    const { search, program } = this.context;
    const answer = yield* this.minimize(this.objective, allowedGap(search) / 16);
    this.#node.bound = Math.max(
      this.#node.bound,
      answer.bound + program.constant - ROUNDING * Math.abs(program.constant),
    );
    return answer;
  }

  /** Tightens a column's lower bound (`sign` 1) or upper bound (−1) to what the LP allows. */
  *probe(column: number, sign: number, accuracy?: number): Steps<Answer> {
    const answer = yield* this.minimize(vectorOf([column, sign]), accuracy);
    if (this.isEmpty) return answer;
    if (sign > 0) this.lp.lower[column] = Math.max(this.lp.lower[column], answer.bound);
    else this.lp.upper[column] = Math.min(this.lp.upper[column], -answer.bound);
    this.settle();
    return answer;
  }
}
