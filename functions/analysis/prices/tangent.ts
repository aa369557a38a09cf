// A problem to first order at a point. Each abs, min and max becomes a column, and its arguments become rows.

import { pointOf } from "../../expression/derivatives.ts";
import type { Entries, Form } from "../../expression/form.ts";
import { columnForm, sumOf } from "../../expression/form.ts";
import type { Call } from "../../expression/graph.ts";
import { nodeAt } from "../../expression/graph.ts";
import type { ProblemGraph } from "../../model/graph/index.ts";
import type { Affine, Point, VariableIndex } from "../../model/problem.ts";
import { forEachTerm } from "../../model/problem.ts";
import type { Vector } from "../../solver/base/vector.ts";
import { largestTerm, vectorFrom } from "../../solver/base/vector.ts";

/** Which way the objective or a row locks a part: against rising (1), falling (−1), or both (0), as in an equation. */
export type Lock = number;

export interface TangentRow {
  terms: Vector;
  /** What it is a tangent of, over the graph's columns. An affine row has none. */
  form?: Form;
  /** How far the row can fall, as a number up to 0, and how far it can rise. */
  down: number;
  up: number;
  /** The size of its limit. */
  size: number;
}

/** Arguments this near, beside the largest of their own terms, are tied. */
const TIE = 1e-8;

/** Looking a variable up by its name is as much work as this many entries of a typed array. */
const BY_NAME = 20;

/** By column. */
type Slopes = Map<number, number>;

/** An argument of a largest, under one sign: its value, and the size of its largest term. */
interface KinkArgument {
  form: Form;
  value: number;
  size: number;
}

function addSlope(slopes: Slopes, column: number, slope: number): void {
  slopes.set(column, (slopes.get(column) ?? 0) + slope);
}

export class Tangent {
  /** Of the variables, and then of the added columns. */
  readonly values: number[];
  /** The rows that say what the added columns stand for. */
  readonly rows: TangentRow[] = [];
  /** For each tie that is no convex kink, how many arguments share it. Each choice among them is a smooth piece. */
  readonly ties: number[] = [];
  /** Whether a tie in an equation had no choice made, and was let float above its arguments. */
  isRelaxed = false;
  /** The work done so far, in entries of a typed array. */
  entries = 0;
  readonly graph: ProblemGraph;
  /** Of the graph's columns. */
  readonly point: Float64Array;
  readonly #index: VariableIndex;
  readonly #choices?: number[];
  #everyColumn?: Int32Array;

  /** `choices` picks a piece. Without them the tangent still has multipliers, but may not tell a kink's two sides. */
  constructor(graph: ProblemGraph, { index, values }: Point, choices?: number[]) {
    this.graph = graph;
    this.point = pointOf(graph, values);
    this.#index = index;
    this.#choices = choices;
    this.values = Array.from(values);
  }

  gradient(form: Form, lock: Lock): Vector {
    const slopes: Slopes = new Map();
    this.#add(form, slopes, 1, lock);
    return vectorFrom([...slopes]);
  }

  affineGradient(expression: Affine): Vector {
    const { coefficients } = expression;
    if (Array.isArray(coefficients)) {
      this.#everyColumn ??= new Int32Array(coefficients.length).map((_, j) => j);
      this.entries += coefficients.length;
      return { index: this.#everyColumn, value: coefficients, dense: true };
    }
    const terms: { index: number[]; value: number[] } = { index: [], value: [] };
    forEachTerm(expression, this.#index, (column, slope) => {
      terms.index.push(column);
      terms.value.push(slope);
    });
    this.entries += BY_NAME * terms.index.length;
    return terms;
  }

  /** Adds `weight` times the slopes of the entries. `lock` is that on the sum which they are added to. */
  #add({ index, value }: Entries, slopes: Slopes, weight: number, lock: Lock): void {
    this.entries += BY_NAME * (4 + index.length);
    for (let k = 0; k < index.length; k++) {
      const [node, factor] = [nodeAt(this.graph, index[k]), weight * value[k]];
      if (factor === 0) continue;
      if (!node) addSlope(slopes, index[k], factor);
      else if ("form" in node) this.#add(node.form, slopes, factor, lock);
      else if (node.isPiecewiseLinear) this.#addKink(node, slopes, factor, lock);
      else this.#add({ index: node.args, value: node.slopes(this.point) }, slopes, factor, lock);
    }
  }

  #candidate(column: number, sign: number): KinkArgument {
    const node = nodeAt(this.graph, column);
    const form = node && "form" in node ? node.form : columnForm(column);
    const size = Math.max(Math.abs(form.constant), largestTerm(form, this.point));
    return { form: columnForm(column, sign), value: sign * this.point[column], size };
  }

  #addKink({ operator: { signs = [] }, args, result }: Call, slopes: Slopes, outer: number, lock: Lock): void {
    const candidates = signs.flatMap((sign) => args.map((column) => this.#candidate(column, sign)));
    const [top, weight] = [signs[0] * this.point[result], signs[0] * outer];
    const size = candidates.reduce((most, each) => (each.value === top ? Math.max(most, each.size) : most), 0);
    const tied = candidates.filter((each) => !(top - each.value > TIE * Math.max(size, each.size)));
    const isConvex = lock * weight > 0;
    const isOpen = !isConvex && tied.length > 1;
    const choice = isOpen ? this.#choices && (this.#choices[this.ties.length] ?? 0) : 0;
    if (isOpen) this.ties.push(tied.length);
    // Where a larger value helps, any one argument is a safe stand-in for the largest.
    if (!isConvex && (!isOpen || (choice === undefined && lock !== 0))) {
      this.#add(tied[0].form, slopes, weight, lock);
      return;
    }
    this.isRelaxed ||= choice === undefined;
    const column = this.values.push(top) - 1;
    addSlope(slopes, column, weight);
    for (const [k, { value, form: own }] of (isConvex ? candidates : tied).entries()) {
      const isChosen = isOpen && k === choice;
      const row: Slopes = new Map([[column, -1]]);
      this.#add(own, row, 1, isChosen ? 0 : 1);
      const up = isConvex ? top - value : 0;
      const form = sumOf([own, columnForm(result, -signs[0])]);
      this.rows.push({ terms: vectorFrom([...row]), form, down: isChosen ? 0 : -Infinity, up, size: Math.abs(top) });
    }
  }
}
