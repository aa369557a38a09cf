import {
  type Columns,
  columnForm,
  type Definition,
  type Form,
  fingerprintOf,
  fullMultipleOf,
} from "../../expression/form.ts";
import { clamp } from "../../expression/interval.ts";
import { type Affine, boundsOf, forEachTerm, isBinary, type Problem, type VariableIndex } from "../../model/problem.ts";
import { type Vector, ZERO } from "../base/vector.ts";
import { charge, type Tally } from "../base/work.ts";
import type { Indicator, Term } from "./handler.ts";

/** Gives out a program's columns, and then turns forms into vectors over them. */
export class Builder implements Columns {
  readonly index: VariableIndex;
  readonly derived: (Definition | Term)[] = [];
  /** The results of the terms that were asked for more than once. */
  readonly reused = new Set<number>();
  place = "the objective";
  /** The condition of the row at hand. */
  indicator: Indicator | undefined;
  /** Whether each form and term gets a column of its own, as the published methods assume. */
  readonly isLiteral: boolean;
  readonly #problem: Problem;
  readonly #tally: Tally;
  readonly #definitions = new Map<string, Definition[]>();
  readonly #terms = new Map<string, number>();
  #width: number;
  /** Shared by all dense vectors, and a scratch space for one vector's entries. */
  #everyColumn = new Int32Array(0);
  #columns = new Int32Array(0);
  #values = new Float64Array(0);

  constructor(problem: Problem, index: VariableIndex, tally: Tally, isLiteral: boolean) {
    this.index = index;
    this.isLiteral = isLiteral;
    this.#problem = problem;
    this.#tally = tally;
    this.#width = index.size;
  }

  newColumn(): number {
    return this.#width++;
  }

  columnOf(form: Form): number {
    const isColumn = form.index.length === 1 && form.value[0] === 1 && !form.constant;
    return isColumn ? form.index[0] : this.define(form).column;
  }

  define(form: Form, besides?: number): Definition {
    return this.#find(form, (factor, { column }) => factor === 1 && column !== besides)[1];
  }

  share(form: Form, besides?: number): [number, Definition] {
    return this.#find(form, (_, { column }) => column !== besides);
  }

  term(key: string, make: (result: number) => Term): Form {
    const conditional = `${key} if ${this.indicator?.column} = ${this.indicator?.value}`;
    const known = this.#terms.get(key) ?? this.#terms.get(conditional);
    if (known !== undefined) this.reused.add(known);
    if (known !== undefined) return columnForm(known);
    const term = make(this.newColumn());
    if (term.isPartial) term.indicator = this.indicator;
    this.#terms.set(term.indicator ? conditional : key, term.result);
    this.derived.push(term);
    return columnForm(term.result);
  }

  isBinary(column: number): boolean {
    return column < this.index.size && isBinary(this.#problem.variables[column]);
  }

  usualValueOf({ index, value, constant }: Form): number {
    const { variables } = this.#problem;
    const usual = (j: number): number => (j < variables.length ? clamp(0, ...boundsOf(variables[j])) : 0);
    return index.reduce((sum, j, k) => sum + value[k] * usual(j), constant);
  }

  charge(entries: number): void {
    charge(this.#tally, entries);
  }

  /** Ends the giving out of columns, and gives the definitions their vectors. Returns how many there are. */
  close(): number {
    const width = this.#width;
    this.#everyColumn = new Int32Array(width).map((_, column) => column);
    this.#columns = new Int32Array(width);
    this.#values = new Float64Array(width);
    for (const part of this.derived) if ("terms" in part) part.terms = this.vectorOf({}, part.form, part.column);
    return width;
  }

  /** The terms of `affine + form − own`, where the form holds no variable that the affine function does. */
  vectorOf(affine: Affine, form: Form, own?: number): Vector {
    const columns = this.#columns;
    const values = this.#values;
    let count = 0;
    const add = (column: number, value: number): void => {
      columns[count] = column;
      values[count++] = value;
    };
    forEachTerm(affine, this.index, add);
    for (let k = 0; k < form.index.length; k++) add(form.index[k], form.value[k]);
    if (own !== undefined) add(own, -1);
    this.charge(400 + 12 * count);
    if (2 * count <= columns.length) return { index: columns.slice(0, count), value: values.slice(0, count) };
    const value = new Float64Array(columns.length);
    for (let k = 0; k < count; k++) value[columns[k]] = values[k];
    return { index: this.#everyColumn, value, dense: true };
  }

  #find(form: Form, serves: (factor: number, known: Definition) => boolean): [number, Definition] {
    const key = fingerprintOf(form);
    const alike = this.#definitions.get(key) ?? [];
    for (const known of this.isLiteral ? [] : alike) {
      const factor = fullMultipleOf(form, known.form);
      if (factor !== undefined && serves(factor, known)) return [factor, known];
    }
    const definition = { column: this.newColumn(), form, terms: ZERO, constant: form.constant };
    alike.push(definition);
    this.#definitions.set(key, alike);
    this.derived.push(definition);
    return [1, definition];
  }
}
