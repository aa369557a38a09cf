// A problem to first order at a point. Each abs, min and max becomes a column, and its arguments become rows.

import { numberOf } from "../../expression/estimate.ts";
import { FUNCTIONS } from "../../expression/functions/index.ts";
import { totalOf } from "../../model/evaluation/terms.ts";
import type { Point } from "../../model/problem.ts";
import {
  absoluteAsTerm,
  type Expression,
  forEachTerm,
  type Objective,
  ratioAsTerm,
  type Term,
} from "../../model/problem.ts";
import type { Vector } from "../../solver/base/vector.ts";

/** Whether a smaller value of a part is what helps (1), a larger one (−1), or either (0), as in an equation. */
export type Pressure = number;

export interface TangentRow {
  terms: Vector;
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

/** An argument of a largest: its value, the size of its largest term, and how to add its slopes. */
interface Candidate {
  value: number;
  size: number;
  add(slopes: Slopes, weight: number, pressure: Pressure): void;
}

function addSlope(slopes: Slopes, column: number, slope: number): void {
  slopes.set(column, (slopes.get(column) ?? 0) + slope);
}

function vectorOfSlopes(slopes: Slopes): Vector {
  return { index: [...slopes.keys()], value: [...slopes.values()] };
}

function isAffine({ abs, quadratic, terms, ratios }: Objective): boolean {
  return !(abs?.length || quadratic?.length || terms?.length || ratios?.length);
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
  readonly #point: Point;
  readonly #choices?: number[];
  #everyColumn?: Int32Array;

  /** `choices` picks a piece. Without them the tangent still has multipliers, but may not tell a kink's two sides. */
  constructor(point: Point, choices?: number[]) {
    this.#point = point;
    this.#choices = choices;
    this.values = Array.from(point.values);
  }

  gradient(expression: Objective, pressure: Pressure): Vector {
    const { coefficients } = expression;
    if (!isAffine(expression)) {
      const slopes: Slopes = new Map();
      this.#add(expression, slopes, 1, pressure);
      return vectorOfSlopes(slopes);
    }
    if (Array.isArray(coefficients)) {
      this.#everyColumn ??= new Int32Array(coefficients.length).map((_, j) => j);
      this.entries += coefficients.length;
      return { index: this.#everyColumn, value: coefficients, dense: true };
    }
    const terms: { index: number[]; value: number[] } = { index: [], value: [] };
    forEachTerm(expression, this.#point.index, (column, slope) => {
      terms.index.push(column);
      terms.value.push(slope);
    });
    this.entries += BY_NAME * terms.index.length;
    return terms;
  }

  /** Adds `weight` times the expression's slopes. `pressure` is that on the sum which they are added to. */
  #add(expression: Objective, slopes: Slopes, weight: number, pressure: Pressure): void {
    if (weight === 0) return;
    const { index, values } = this.#point;
    const { coefficients = [], abs = [], quadratic = [], terms = [], ratios = [], combine = "sum" } = expression;
    forEachTerm(expression, index, (column, slope) => addSlope(slopes, column, weight * slope));
    const count = Array.isArray(coefficients) ? coefficients.length : Object.keys(coefficients).length;
    this.entries += BY_NAME * (4 + 2 * count + 3 * quadratic.length);
    for (const [first, second, factor] of quadratic) {
      const [j, k] = [index.get(first) as number, index.get(second) as number];
      addSlope(slopes, j, weight * factor * values[k]);
      addSlope(slopes, k, weight * factor * values[j]);
    }
    for (const term of abs) this.#addTerm(absoluteAsTerm(term), slopes, weight, pressure);
    for (const term of terms) this.#addTerm(term, slopes, weight, pressure);

    const quotients = ratios.map(ratioAsTerm);
    if (combine === "sum") for (const term of quotients) this.#addTerm(term, slopes, weight, pressure);
    else {
      const each = quotients.map((term): Expression => ({ terms: [term] }));
      this.#addTerm({ function: combine, arguments: each }, slopes, weight, pressure);
    }
  }

  #addTerm(term: Term, slopes: Slopes, outer: number, pressure: Pressure): void {
    const weight = outer * (term.weight ?? 1);
    if (weight === 0) return;
    const totals = term.arguments.map((argument) => totalOf(argument, this.#point));
    const values = totals.map(({ estimate }) => numberOf(estimate));
    const meaning = FUNCTIONS[term.function];
    if ("slope" in meaning) {
      for (const [k, argument] of term.arguments.entries())
        this.#add(argument, slopes, weight * meaning.slope(values, k, term.exponent ?? 1), pressure);
      return;
    }
    const candidates = meaning.signs.flatMap((sign) =>
      term.arguments.map(
        (argument, k): Candidate => ({
          value: sign * values[k],
          size: totals[k].largest,
          add: (into, factor, onIt) => this.#add(argument, into, sign * factor, onIt),
        }),
      ),
    );
    this.#addLargest(candidates, slopes, meaning.signs[0] * weight, pressure);
  }

  #addLargest(candidates: Candidate[], slopes: Slopes, weight: number, pressure: Pressure): void {
    const top = candidates.reduce((most, { value }) => Math.max(most, value), -Infinity);
    const size = candidates.reduce((most, each) => (each.value === top ? Math.max(most, each.size) : most), 0);
    const tied = candidates.filter((each) => top - each.value <= TIE * Math.max(size, each.size));
    const isConvex = pressure * weight > 0;
    const isOpen = !isConvex && tied.length > 1;
    const choice = isOpen ? this.#choices && (this.#choices[this.ties.length] ?? 0) : 0;
    if (isOpen) this.ties.push(tied.length);
    // Where a larger value helps, any one argument is a safe stand-in for the largest.
    if (!isConvex && (!isOpen || (choice === undefined && pressure !== 0))) {
      tied[0].add(slopes, weight, pressure);
      return;
    }
    this.isRelaxed ||= choice === undefined;
    const column = this.values.push(top) - 1;
    addSlope(slopes, column, weight);
    for (const [k, { value, add }] of (isConvex ? candidates : tied).entries()) {
      const isChosen = isOpen && k === choice;
      const row: Slopes = new Map([[column, -1]]);
      add(row, 1, isChosen ? 0 : 1);
      const up = isConvex ? top - value : 0;
      this.rows.push({ terms: vectorOfSlopes(row), down: isChosen ? 0 : -Infinity, up, size: Math.abs(top) });
    }
  }
}
