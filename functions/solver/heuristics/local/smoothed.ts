// A program as a function that is smooth and defined everywhere, so that a descent can start at any point. A kink is
// rounded off over a width, and a function is continued by its tangent from near the edge of its domain.

import type { Side } from "../../../expression/interval.ts";
import { signOf } from "../../../expression/interval.ts";
import { ROUNDING } from "../../../expression/rounding.ts";
import { Univariate } from "../../../expression/univariate.ts";
import type { Tally } from "../../base/tally.ts";
import { addTo, dot } from "../../base/vector.ts";
import { charge } from "../../base/work.ts";
import type { TermHandler } from "../../relaxation/handler.ts";
import type { Program } from "../../relaxation/program.ts";

/** Past this many widths from the largest, an argument adds nothing to a rounded kink. */
const FAR = 30;

/** What one evaluation with its slopes costs, in entries: for each coefficient, and for each term. */
const PRICE = { entry: 0.6, term: 22, column: 2 };

export class Smoothed {
  /** A share of each term's scale. At 0 the function is the program itself. */
  width = 0;
  /** Of all columns, where it was last evaluated. */
  readonly point: Float64Array;
  /** The side of its pole or edge that each column keeps to, or 0. */
  readonly sides: Int8Array;
  readonly #program: Program;
  readonly #tally: Tally;
  /** Each term's slopes at the point, one after the other. */
  readonly #slopes: Float64Array;
  readonly #price: number;

  constructor(program: Program, tally: Tally) {
    const { scale, terms, definitions } = program;
    this.point = new Float64Array(scale.length);
    this.sides = new Int8Array(scale.length);
    this.#program = program;
    this.#tally = tally;
    this.#slopes = new Float64Array(terms.reduce((count, { args }) => count + args.length, 0));
    const entries = definitions.reduce((count, { terms: own }) => count + own.index.length + 4, 0);
    this.#price = PRICE.entry * entries + PRICE.term * terms.length + PRICE.column * scale.length;
  }

  /** Takes the side of each pole from the box, or else from this point, and evaluates there. */
  setOut(variables: Float64Array): void {
    this.sides.fill(0);
    this.evaluate(variables, true);
  }

  /** False where something overflows. */
  evaluate(variables: Float64Array, choosesSides = false): boolean {
    const { point } = this;
    const { derived, variableCount } = this.#program;
    charge(this.#tally, this.#price);
    point.set(variables);
    point.fill(0, variableCount);
    let at = 0;
    for (const part of derived) {
      if ("terms" in part) {
        point[part.column] = dot(part.terms, point) + part.constant;
        continue;
      }
      if (choosesSides) this.#chooseSide(part);
      const value = this.#isOn(part) ? this.#valueOf(part, at) : 0;
      if (!Number.isFinite(value)) return false;
      point[part.result] = value;
      at += part.args.length;
    }
    return true;
  }

  /** Carries slopes along all columns back to the variables, in place, at the last point. */
  sweepBack(slopes: Float64Array): void {
    const { derived } = this.#program;
    let at = this.#slopes.length;
    for (let k = derived.length - 1; k >= 0; k--) {
      const part = derived[k];
      if ("terms" in part) {
        if (slopes[part.column]) addTo(slopes, slopes[part.column], part.terms);
        continue;
      }
      const { args } = part;
      const slope = slopes[part.result];
      at -= args.length;
      if (slope && this.#isOn(part))
        for (let i = 0; i < args.length; i++) slopes[args[i]] += slope * this.#slopes[at + i];
    }
  }

  /** An indicator that is relaxed is on only at its very value. */
  #isOn({ indicator }: TermHandler): boolean {
    return !indicator || this.point[indicator.column] === indicator.value;
  }

  #chooseSide({ operator, args, pole }: TermHandler): void {
    if (!operator.isPartial) return;
    const column = args[args.length - 1];
    const isTwoSided = pole && !(operator instanceof Univariate && operator.shape.arcs[0].from === 0);
    const isBelow = isTwoSided && (signOf(this.#program, column) || this.point[column]) < 0;
    this.sides[column] ||= isBelow ? -1 : 1;
  }

  #valueOf(term: TermHandler, at: number): number {
    const { operator, args } = term;
    if (operator.signs) return this.#rounded(term, operator.signs, at);
    const { point } = this;
    const edge = args[args.length - 1];
    const given = point[edge];
    const side = operator.isPartial ? this.sides[edge] : 0;
    const margin = Math.max(this.width ** 2, ROUNDING) * this.#program.scale[edge];
    if (side && side * given < margin) point[edge] = side * margin;
    const slopes = term.slopes(point);
    for (let k = 0; k < args.length; k++) this.#slopes[at + k] = slopes[k];
    const value = term.value(point) + (given === point[edge] ? 0 : slopes[args.length - 1] * (given - point[edge]));
    point[edge] = given;
    return value;
  }

  /** μ·log Σ exp(aₖ/μ) for the largest of the aₖ. */
  #rounded({ args, result }: TermHandler, signs: readonly Side[], at: number): number {
    const { point } = this;
    const width = Math.max(this.width, ROUNDING) * this.#program.scale[result];
    let top = -Infinity;
    for (const sign of signs) for (const j of args) top = Math.max(top, sign * point[j]);
    let total = 0;
    for (let k = 0; k < args.length; k++) {
      let slope = 0;
      for (const sign of signs) {
        const lag = (top - sign * point[args[k]]) / width;
        const weight = lag === 0 ? 1 : lag < FAR ? Math.exp(-lag) : 0;
        total += weight;
        slope += sign * weight;
      }
      this.#slopes[at + k] = signs[0] * slope;
    }
    if (total === 1) return signs[0] * top;
    for (let k = 0; k < args.length; k++) this.#slopes[at + k] /= total;
    return signs[0] * (top + width * Math.log(total));
  }
}
