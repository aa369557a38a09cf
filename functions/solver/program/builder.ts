import { type Affine, type Expression, forEachTerm, type VariableIndex } from "../../model/problem.ts";
import type { Vector } from "../vector.ts";
import type { Absolute, Definition } from "./program.ts";

/** Turns a problem's expressions into vectors, and gives out the columns that they need. */
export class Builder {
  readonly definitions: Definition[] = [];
  readonly absolutes = new Map<number, Absolute>();
  readonly #index: VariableIndex;
  /** Shared by all dense vectors, and a scratch space for one vector's entries. */
  readonly #everyColumn: Int32Array;
  readonly #columns: Int32Array;
  readonly #values: Float64Array;
  #next: number;

  constructor(index: VariableIndex, width: number) {
    this.#index = index;
    this.#next = index.size;
    this.#everyColumn = new Int32Array(width).map((_, column) => column);
    this.#columns = new Int32Array(width);
    this.#values = new Float64Array(width);
  }

  newColumn(): number {
    return this.#next++;
  }

  /** The terms of `factor · expression`. `loosens` says whether inflating a term of that weight helps to meet a row. */
  terms(expression: Expression, factor: number, loosens: (weight: number) => boolean): Vector {
    return this.#vector(expression, factor, this.#absoluteTerms(expression, factor, loosens));
  }

  /** A new column that equals `factor · expression`. */
  define(expression: Expression, factor: number, inRow: boolean): number {
    const absoluteTerms = this.#absoluteTerms(expression, factor, () => inRow);
    const column = this.newColumn();
    const terms = this.#vector(expression, factor, [...absoluteTerms, [column, -1]]);
    this.definitions.push({ column, terms, constant: factor * (expression.constant ?? 0) });
    return column;
  }

  #absoluteTerms(expression: Expression, factor: number, loosens: (weight: number) => boolean): [number, number][] {
    return (expression.abs ?? []).map(({ weight = 1, coefficients, constant }) => {
      const inner = this.define({ coefficients, constant }, 1, false);
      const outer = this.newColumn();
      this.absolutes.set(inner, { inner, outer, loosensRow: loosens(factor * weight) });
      return [outer, factor * weight];
    });
  }

  #vector(affine: Affine, factor: number, more: [number, number][]): Vector {
    const columns = this.#columns;
    const values = this.#values;
    let count = 0;
    const add = (column: number, value: number): void => {
      columns[count] = column;
      values[count] = value;
      if (value !== 0) count++;
    };
    forEachTerm(affine, this.#index, (column, value) => add(column, factor * value));
    for (const [column, value] of more) add(column, value);
    if (2 * count <= columns.length) return { index: columns.slice(0, count), value: values.slice(0, count) };
    const value = new Float64Array(columns.length);
    for (let k = 0; k < count; k++) value[columns[k]] = values[k];
    return { index: this.#everyColumn, value, dense: true };
  }
}
