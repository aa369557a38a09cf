import type { Box } from "../../expression/interval.ts";
import { vectorOf } from "../base/vector.ts";
import { Lp } from "../lp/lp.ts";
import type { Host, Row } from "../lp/types.ts";
import { Estimator } from "./estimator.ts";
import { type Handler, localDomainOf } from "./handler.ts";
import { hasBigM } from "./integers/big-m.ts";
import { type IntegerPart, limitsOfRest } from "./integers/exact-rows.ts";
import type { LinearRow, Program } from "./program.ts";

/** Columns are generated where there are this many, and this many times as many as rows. */
const WIDE = { columns: 150, perRow: 2 };

/** Dense inequalities are generated where there are this many: few of them bind at any one vertex. */
const MANY_DENSE_ROWS = 40;

/** The LP over a program's rows, definitions and piecewise linear parts. It knows nothing of the curved terms. */
export class RegionLp extends Lp {
  readonly #linearRows: readonly Row[];
  readonly #definitionRows: readonly Row[];
  readonly #bigMs: { source: LinearRow; integerPart: IntegerPart; row: Row; rest: Row }[];
  readonly #termRows: Estimator[];
  readonly #handlerRows: Estimator[];

  constructor(host: Host, program: Program, box: Box & { scale?: Float64Array } = program) {
    const { variableCount, definitions } = program;
    // Integer variables end on either bound, and the dual simplex method flips any number of them in one iteration.
    const isWide =
      variableCount - program.integers.length >=
      Math.max(WIDE.columns, WIDE.perRow * (program.rows.length + definitions.length));
    const mayWait = ({ terms, lower, upper }: Row): boolean => terms.dense === true && lower < upper;
    const isTall = program.rows.filter(mayWait).length >= MANY_DENSE_ROWS;
    const { scale = program.scale } = box;
    const isNatural = scale === program.scale || scale.every((size, j) => size === program.scale[j]);
    super(host, { lower: box.lower, upper: box.upper, scale, rows: [], lazyColumns: isWide ? variableCount : 0 });

    this.#linearRows = program.rows.map((row) =>
      this.addRow({
        ...row,
        unit: isNatural ? row.unit : undefined,
        kind: isTall && mayWait(row) ? "lazy" : undefined,
      }),
    );
    this.#definitionRows = definitions.map(({ column, terms, constant }) =>
      this.addRow({ terms, lower: -constant, upper: -constant, measure: vectorOf([column, 1]) }),
    );
    this.#bigMs = program.rows.flatMap((source, position) => {
      if (!source.integerPart || !hasBigM(source, scale)) return [];
      const rest = this.addRow({ terms: source.integerPart.rest, lower: -Infinity, upper: Infinity });
      return [{ source, integerPart: source.integerPart, row: this.#linearRows[position], rest }];
    });
    const local = localDomainOf(program, this, host.tally);
    const estimators = (handlers: readonly Handler[]): Estimator[] =>
      handlers.filter((handler) => handler.isPiecewiseLinear).map((handler) => new Estimator(this, handler, local));
    this.#termRows = estimators(program.terms);
    this.#handlerRows = estimators(program.handlers);
    this.follow();
  }

  /** The rows that limit the region, as opposed to those that say what a column stands for. */
  get limitRows(): Row[] {
    return [
      ...this.#linearRows,
      ...this.#bigMs.map(({ rest }) => rest),
      ...this.#handlerRows.flatMap(({ rows }) => rows),
    ];
  }

  /** Its rows without those that were added from outside. */
  get ownRows(): Row[] {
    return [...this.limitRows, ...this.#definitionRows, ...this.#termRows.flatMap(({ rows }) => rows)];
  }

  /**
   * Brings the rows in line with the box. Once it fixes a sign, the winner of a `max` or an indicator, they are exact.
   */
  follow(): void {
    for (const estimator of this.#termRows) estimator.follow();
    this.followLimits();
  }

  followLimits(): void {
    for (const estimator of this.#handlerRows) estimator.follow();
    for (const { source, integerPart, row, rest } of this.#bigMs) {
      [rest.lower, rest.upper] = limitsOfRest(integerPart, this);
      const isFixed = Array.from(integerPart.integers.index).every((j) => this.lower[j] === this.upper[j]);
      [row.lower, row.upper] = isFixed ? [-Infinity, Infinity] : [source.lower, source.upper];
    }
  }
}
