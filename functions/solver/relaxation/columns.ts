import type { Form } from "../../expression/form.ts";
import { Call, columnOf, nodeAt, type SumNode } from "../../expression/graph.ts";
import type { ProblemGraph } from "../../model/graph/index.ts";
import { type Affine, forEachTerm, isBinary, type Problem, type VariableIndex } from "../../model/problem.ts";
import type { Tally } from "../base/tally.ts";
import { type Vector, ZERO } from "../base/vector.ts";
import { charge } from "../base/work.ts";
import type { ColumnSource, Definition, TermHandler } from "./handler.ts";
import { TERM_HANDLERS } from "./terms/index.ts";

/** Gives the nodes of a graph their columns in a program, and then turns forms into vectors over those. */
export class Columns implements ColumnSource {
  readonly graph: ProblemGraph;
  readonly index: VariableIndex;
  readonly isBinary: (column: number) => boolean;
  readonly derived: (Definition | TermHandler)[] = [];
  readonly definitionOf = new Map<number, Definition>();
  /** The calls that some handler stands for. They get a column only if something else needs one. */
  readonly claimed = new Set<number>();
  readonly #tally: Tally;
  readonly #known = new Map<number, number>();
  #width: number;
  /** Shared by all dense vectors, and a scratch space for one vector's entries. */
  #everyColumn = new Int32Array(0);
  #columns = new Int32Array(0);
  #values = new Float64Array(0);

  constructor({ variables }: Problem, graph: ProblemGraph, index: VariableIndex, tally: Tally) {
    this.graph = graph;
    this.index = index;
    this.isBinary = (j) => j < variables.length && isBinary(variables[j]);
    this.#tally = tally;
    this.#width = index.size;
  }

  newColumn(): number {
    return this.#width++;
  }

  /** Gives a column to every call that no handler has claimed. One whose value nothing uses must still be defined. */
  addCalls(): void {
    for (const node of this.graph.nodes)
      if (node instanceof Call && !this.claimed.has(node.result)) this.of(node.result);
  }

  /** The program's column for one of the graph. */
  of(column: number): number {
    const node = nodeAt(this.graph, column);
    if (node && !this.#known.has(column)) {
      const part = "form" in node ? this.#definitionFor(node) : this.#termFor(node);
      this.#known.set(column, columnOf(part));
      this.derived.push(part);
    }
    return this.#known.get(column) ?? column;
  }

  formOf(form: Form): Form {
    return form.index.every((j) => j < this.index.size) ? form : { ...form, index: form.index.map((j) => this.of(j)) };
  }

  /** Fixes the number of columns, which it returns, and builds the definitions' vectors. */
  close(): number {
    const width = this.#width;
    this.#everyColumn = new Int32Array(width).map((_, column) => column);
    this.#columns = new Int32Array(width);
    this.#values = new Float64Array(width);
    for (const part of this.definitionOf.values()) part.terms = this.vectorOf({}, part.form, part.column);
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
    charge(this.#tally, 400 + 12 * count);
    if (2 * count <= columns.length) return { index: columns.slice(0, count), value: values.slice(0, count) };
    const value = new Float64Array(columns.length);
    for (let k = 0; k < count; k++) value[columns[k]] = values[k];
    return { index: this.#everyColumn, value, dense: true };
  }

  #definitionFor(node: SumNode): Definition {
    const form = this.formOf(node.form);
    const definition = { column: this.newColumn(), form, terms: ZERO, constant: form.constant };
    this.definitionOf.set(definition.column, definition);
    return definition;
  }

  #termFor(node: Call): TermHandler {
    const call = { ...node, args: node.args.map((j) => this.of(j)), result: this.newColumn() };
    for (const handler of TERM_HANDLERS) {
      const term = handler.detect(call, this);
      if (term) return term;
    }
    throw new Error(`No handler relaxes ${node.name}.`);
  }
}
