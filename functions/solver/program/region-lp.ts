import { Lp } from "../lp/lp.ts";
import type { Host, Row } from "../lp/types.ts";
import { ROUNDING } from "../tolerances.ts";
import { type Box, type Vector, vectorOf } from "../vector.ts";
import type { Absolute, Program, RatioRow } from "./program.ts";

/** Columns are generated where there are this many, and this many times as many as rows. */
const WIDE = { columns: 150, perRow: 2 };

/** Dense inequalities are generated where there are this many: few of them bind at any one vertex. */
const MANY_DENSE_ROWS = 40;

/** The LP over a program's rows and definitions, which knows nothing of the quotients. */
export class RegionLp extends Lp {
  /** Its rows without those that were added later. */
  readonly ownRows: readonly Row[];
  readonly #absoluteRows: { absolute: Absolute; ifPositive: Row; ifNegative: Row; secant: Row }[];
  readonly #ratioRows: { ratioRow: RatioRow; row: Row }[];

  constructor(host: Host, program: Program, box: Box = program) {
    const { variableCount, definitions, scale } = program;
    const isWide = variableCount >= Math.max(WIDE.columns, WIDE.perRow * (program.rows.length + definitions.length));
    const mayWait = ({ terms, lower, upper }: Row): boolean => terms.dense === true && lower < upper;
    const isTall = program.rows.filter(mayWait).length >= MANY_DENSE_ROWS;
    const rows: Row[] = [
      ...program.rows.map((row): Row => (isTall && mayWait(row) ? { ...row, kind: "lazy" } : row)),
      ...definitions.map(({ column, terms, constant }) => ({
        terms,
        lower: -constant,
        upper: -constant,
        unit: scale[column],
      })),
    ];
    super(host, { lower: box.lower, upper: box.upper, scale, rows, lazyColumns: isWide ? variableCount : 0 });

    const atLeastZero = (terms: Vector): Row => this.addRow({ terms, lower: 0, upper: Infinity });
    this.#absoluteRows = [...program.absolutes.values()].map((absolute) => ({
      absolute,
      ifPositive: atLeastZero(vectorOf([absolute.outer, 1], [absolute.inner, -1])),
      ifNegative: atLeastZero(vectorOf([absolute.outer, 1], [absolute.inner, 1])),
      secant: this.addRow({ terms: vectorOf([absolute.outer, -1]), lower: -Infinity, upper: Infinity, kind: "lazy" }),
    }));
    this.#ratioRows = program.ratioRows.flatMap((ratioRow) =>
      [1, -1].flatMap((side) => {
        const limit = side > 0 ? ratioRow.lower : ratioRow.upper;
        const terms = vectorOf([ratioRow.numerator, side], [ratioRow.denominator, -side * limit]);
        return Number.isFinite(limit) ? [{ ratioRow, row: atLeastZero(terms) }] : [];
      }),
    );
    this.ownRows = [...this.rows];
    this.followSigns();
  }

  setBox(box: Box): void {
    this.lower.set(box.lower);
    this.upper.set(box.upper);
    this.followSigns();
  }

  /** Where the box fixes a sign, `u = ±t` is an equation, and `N/D ≥ limit` is the row `±(N − limit·D) ≥ 0`. */
  followSigns(): void {
    const { lower, upper } = this;
    for (const { absolute, ifPositive, ifNegative, secant } of this.#absoluteRows) {
      ifPositive.upper = lower[absolute.inner] >= 0 ? 0 : Infinity;
      ifNegative.upper = upper[absolute.inner] <= 0 ? 0 : Infinity;
      fitSecant(secant, absolute, lower[absolute.inner], upper[absolute.inner]);
    }
    for (const { ratioRow, row } of this.#ratioRows) {
      row.lower = lower[ratioRow.denominator] >= 0 ? 0 : -Infinity;
      row.upper = upper[ratioRow.denominator] <= 0 ? 0 : Infinity;
    }
  }
}

/** For t in [low, high] on both sides of zero, |t| lies under its secant: `slope·t − u ≥ its least at the two ends`. */
function fitSecant(row: Row, { inner, outer }: Absolute, low: number, high: number): void {
  row.lower = -Infinity;
  if (low >= 0 || high <= 0 || high - low === Infinity) return;
  const slope = (high + low) / (high - low);
  if (row.terms.value[1] !== slope) row.terms = vectorOf([outer, -1], [inner, slope]);
  row.lower = Math.min(slope * low + low, slope * high - high) - ROUNDING * (high - low);
}
