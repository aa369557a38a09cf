// The dual simplex method in integers, for the LPs that doubles cannot decide: those with a strict row that
// matters, with a column that has no bound, or with numbers many orders of magnitude apart.
import type { Steps } from "../../solver/base/steps.ts";
import type { Tally } from "../../solver/base/tally.ts";
import { charge } from "../../solver/base/work.ts";
import type { Facts } from "../checker/facts.ts";
import type { Form } from "../checker/forms.ts";
import { toDouble } from "../checker/numbers.ts";
import { floor, lowest, size } from "../checker/rational.ts";
import type { Multipliers } from "./ledger.ts";

/** Columns are counted in units of 1 / GRAIN. A strict row must hold by one unit, and a missing bound is put at GRAIN. */
const GRAIN = 10n ** 40n;

const MOST_PIVOTS = { fixed: 100, perColumn: 20 };

/** `terms · x ≥ limit`, which is `factor` times a fact. A bound has no `fact`: the checker applies bounds unasked. */
interface IntegerRow {
  terms: [column: number, value: bigint][];
  limit: bigint;
  factor: bigint;
  fact?: number;
}

/** With no point, the multipliers prove that there is none. Otherwise they prove that it costs least. */
export interface ExactSolution {
  point?: Float64Array;
  multipliers: Multipliers;
}

const integerRows = new WeakMap<Form, IntegerRow>();

function integerRow(form: Form & { strict?: boolean }): IntegerRow {
  const known = integerRows.get(form);
  if (known) return known;
  const factor = [...form.terms.values(), form.constant].reduce((all, { d }) => all * lowest(all, d).d, 1n);
  const terms = [...form.terms].map(([column, { n, d }]): [number, bigint] => [column, n * (factor / d)]);
  const limit = -form.constant.n * (factor / form.constant.d) * GRAIN + (form.strict ? factor : 0n);
  const row = { terms, limit, factor };
  integerRows.set(form, row);
  return row;
}

function dot({ terms }: IntegerRow, vector: bigint[]): bigint {
  let sum = 0n;
  for (const [column, value] of terms) if (vector[column]) sum += value * vector[column];
  return sum;
}

/** A fractional value never rounds to an integer, so that the search sees it. */
function doubleOf(n: bigint, d: bigint): number {
  const value = toDouble({ n, d });
  if (!Number.isSafeInteger(value)) return value;
  return value + Math.sign(Number(n - BigInt(value) * d)) * Math.abs(value) * Number.EPSILON;
}

/** A vertex of as many rows as there are columns. Every number is kept multiplied by the determinant. */
class Basis {
  readonly rows: IntegerRow[] = [];
  /** The direction in which each row alone is left. */
  readonly edges: bigint[][] = [];
  readonly duals: bigint[] = [];
  readonly point: bigint[] = [];
  determinant = 1n;
  readonly #ways: bigint[] = [];

  /** The corner of the bounds that costs least. */
  constructor(facts: Facts, cost: IntegerRow) {
    const costs = new Map(cost.terms);
    const { length } = facts.system.columns;
    for (let j = 0; j < length; j++) {
      const price = costs.get(j) ?? 0n;
      const way = price > 0n || (price === 0n && (facts.bound(j, "lower") || !facts.bound(j, "upper"))) ? 1n : -1n;
      const { n, d } = facts.bound(j, way > 0n ? "lower" : "upper")?.value ?? { n: -way * GRAIN, d: 1n };
      const limit = floor({ n: way * n * GRAIN, d });
      this.rows.push({ terms: [[j, way]], limit, factor: 1n });
      this.edges.push(Array.from({ length }, (_, k) => (k === j ? way : 0n)));
      this.#ways.push(way);
      this.duals.push(size(price));
      this.point.push(way * limit);
    }
  }

  shortfall(row: IntegerRow): bigint {
    return row.limit * this.determinant - dot(row, this.point);
  }

  /** The row whose dual reaches zero first. Ties go by the edges, as if the costs were perturbed. */
  leaving(rates: bigint[]): number {
    let best = -1;
    for (const [k, rate] of rates.entries()) {
      if (rate <= 0n) continue;
      const order = best < 0 ? -1n : this.duals[k] * rates[best] - this.duals[best] * rate;
      if (order < 0n || (order === 0n && this.#precedes(k, best, rates))) best = k;
    }
    return best;
  }

  #precedes(a: number, b: number, rates: bigint[]): boolean {
    for (let j = this.point.length - 1; j >= 0; j--) {
      const order = (this.edges[a][j] * rates[b] - this.edges[b][j] * rates[a]) * this.#ways[j];
      if (order) return order < 0n;
    }
    return false;
  }

  /** Bareiss's step: each division is exact. */
  pivot(leaving: number, row: IntegerRow, rates: bigint[]): void {
    const [rate, along, earlier] = [rates[leaving], this.edges[leaving], this.determinant];
    const move = (vector: bigint[], by: bigint): void => {
      for (let j = 0; j < vector.length; j++)
        if (vector[j] || (by && along[j])) vector[j] = (rate * vector[j] + by * along[j]) / earlier;
    };
    move(this.point, this.shortfall(row));
    for (const [k, edge] of this.edges.entries()) {
      if (k === leaving) continue;
      move(edge, -rates[k]);
      this.duals[k] = (rate * this.duals[k] - rates[k] * this.duals[leaving]) / earlier;
    }
    this.rows[leaving] = row;
    this.determinant = rate;
  }
}

function multipliersOf(rows: IntegerRow[], weights: bigint[], d: bigint): Multipliers {
  return rows.flatMap(
    ({ fact, factor }, k): Multipliers =>
      fact === undefined || weights[k] === 0n ? [] : [[{ n: weights[k] * factor, d }, fact]],
  );
}

/** Minimizes over the bounds and the listed facts. Undefined if it takes too many pivots. */
export function* minimizeExactly(
  facts: Facts,
  listed: number[],
  form: Form,
  tally: Tally,
): Steps<ExactSolution | undefined> {
  const { columns } = facts.system;
  const bounds = columns.flatMap((_, j) => [facts.bound(j, "lower") ?? [], facts.bound(j, "upper") ?? []].flat());
  const rows = [
    ...bounds.map(({ fact }) => integerRow(facts.get(fact))),
    ...listed.map((fact) => ({ ...integerRow(facts.get(fact)), fact })),
  ];
  const lengths = rows.map(({ terms }) => terms.reduce((sum, [, value]) => sum + size(value), 0n) || 1n);
  const entries = rows.reduce((sum, { terms }) => sum + terms.length, columns.length ** 2 / 4);
  const cost = integerRow(form);
  const basis = new Basis(facts, cost);
  for (let left = MOST_PIVOTS.fixed + MOST_PIVOTS.perColumn * columns.length; left > 0; left--) {
    yield "lp";
    charge(tally, entries * (20 + basis.determinant.toString(16).length / 4));
    let [entering, worst]: [IntegerRow | undefined, bigint] = [undefined, -1n];
    for (const [k, row] of rows.entries()) {
      const shortfall = basis.shortfall(row);
      if (shortfall > 0n && shortfall / lengths[k] > worst) [entering, worst] = [row, shortfall / lengths[k]];
    }
    const { determinant } = basis;
    if (!entering) {
      const point = Float64Array.from(basis.point, (value) => doubleOf(value, determinant * GRAIN));
      return { point, multipliers: multipliersOf(basis.rows, basis.duals, determinant * cost.factor) };
    }
    const rates = basis.edges.map((edge) => dot(entering, edge));
    const leaving = basis.leaving(rates);
    if (leaving < 0) {
      const weights = [determinant, ...rates.map((rate) => -rate)];
      return { multipliers: multipliersOf([entering, ...basis.rows], weights, determinant * entering.factor) };
    }
    basis.pivot(leaving, entering, rates);
  }
  return undefined;
}
