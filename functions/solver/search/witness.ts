// A known solution, as in SCIP's debug.c. Tests hand the search a feasible point, which it follows down the tree. A
// reformulation, a tightening, a row, a branching or a bound that excludes the point throws where it does so.
import { numberOf } from "../../expression/estimate.ts";
import { isOnAt } from "../../expression/graph.ts";
import type { Box } from "../../expression/interval.ts";
import { HUGE, TINY } from "../../expression/rounding.ts";
import { totalOf } from "../../model/evaluation/terms.ts";
import { dot, forEachEntry, type Vector } from "../base/vector.ts";
import type { Row } from "../lp/types.ts";
import { derive } from "../relaxation/point.ts";
import type { Program } from "../relaxation/program.ts";
import { inViewOf } from "./incumbent.ts";
import type { Context, KnownSolution, Sighting } from "./method.ts";
import type { Node } from "./search.ts";

/** The rounding that each step in working out the point's columns is allowed, with room to spare. */
const STEP_DOUBT = 1e-13;

export class Witness implements KnownSolution {
  /** How many checks have been made. */
  checks = 0;
  readonly #values: readonly number[];
  readonly #doubt: number;
  readonly #holders = new WeakSet<Node>();
  readonly #sightings = new WeakMap<Program, Sighting>();

  /** `doubt` is the share of its size by which each continuous value may be off a point that is truly feasible. */
  constructor(values: readonly number[], doubt = 0) {
    this.#values = values;
    this.#doubt = doubt;
  }

  holds(node: Node): boolean {
    return this.#holders.has(node);
  }

  adopt(node: Node): void {
    this.#holders.add(node);
  }

  seenIn(context: Context): Sighting {
    const { program } = context;
    const known = this.#sightings.get(program);
    if (known) return known;
    const seen = sightingOf(program, inViewOf(context, this.#values), this.#doubt, this.#valueIn(context));
    this.#sightings.set(program, seen);
    this.check(seen.excess, "the objective as it was restated");
    this.checkPolyhedron(context, program, program.rows, "the compiled program");
    return seen;
  }

  check(miss: number, what: string): void {
    this.checks++;
    if (miss > 1) throw new Error(`The known solution is excluded by ${what}, at ${miss} times its doubt.`);
  }

  checkBound(context: Context, node: Node, bound: number, by: string): void {
    if (!this.holds(node)) return;
    const { ceiling } = this.seenIn(context);
    this.check(bound > ceiling ? Infinity : 0, `the bound ${bound} by ${by}, which is above its value ${ceiling}`);
  }

  checkPolyhedron(context: Context, { lower, upper }: Box, rows: readonly Row[], what: string): void {
    const seen = this.seenIn(context);
    lower.forEach((least, j) => {
      const miss = seen.missOfRange(j, least, upper[j]);
      if (miss > 1) this.check(miss, `${what}: column ${j} is ${seen.point[j]}, outside [${least}, ${upper[j]}]`);
    });
    for (const row of rows) {
      const miss = row.deleted ? 0 : seen.missOfRow(row);
      if (miss > 1) this.check(miss, `${what}: a ${row.kind ?? "plain"} row on the columns ${row.terms.index}`);
    }
    this.checks++;
  }

  /** The most that its value can be, by the problem as it was given. */
  #valueIn({ view, program }: Context): number {
    if (view) return this.#valueIn(view.original);
    const { estimate } = totalOf(program.problem.objective, { index: program.index, values: this.#values });
    return numberOf({ ...estimate, value: program.sense * estimate.value + estimate.doubt });
  }
}

/** The point in a program's columns, each with how far off it may be, to first order. */
function sightingOf(program: Program, values: readonly number[], share: number, value: number): Sighting {
  const { scale, steps, variableCount, objective, constant } = program;
  const point = new Float64Array(scale.length);
  point.set(values);
  derive(program, point);
  const isStepped = (j: number): boolean => steps[j] > 0 || program.listed.some(({ column }) => column === j);
  const doubts = point.map((x, j) =>
    j >= variableCount || isStepped(j) ? 0 : STEP_DOUBT * Math.abs(x) + share * (Math.abs(x) + scale[j]),
  );
  const doubtOf = (terms: Vector, offset: number): number => {
    let sum = STEP_DOUBT * Math.abs(offset);
    forEachEntry(terms, (j, factor) => (sum += Math.abs(factor) * (doubts[j] + STEP_DOUBT * Math.abs(point[j]))));
    return sum;
  };
  for (const part of program.derived) {
    if ("terms" in part) doubts[part.column] = doubtOf(part.terms, part.constant);
    if ("terms" in part || !isOnAt(part.indicator, point)) continue;
    const size = Math.abs(point[part.result]);
    const slopes = part.isPiecewiseLinear ? part.args.map(() => 1) : part.slopes(point);
    const moved = part.args.reduce((sum, j, k) => sum + (doubts[j] && Math.abs(slopes[k]) * doubts[j]), 0);
    // A flat or an upright tangent tells nothing, so the arguments are moved as well.
    const beside = point.slice();
    for (const j of part.args) beside[j] += Math.sign(point[j] || 1) * doubts[j];
    const change = Math.abs(part.value(beside) - point[part.result]);
    const isKnown = size < HUGE && (size > TINY || size === 0);
    const doubt = isKnown ? 2 * Math.max(moved < Infinity ? moved : 0, change) + STEP_DOUBT * size : Infinity;
    for (const j of part.columns) if (!part.args.includes(j)) doubts[j] = doubt;
  }
  const missOf = (at: number, doubt: number, lower: number, upper: number): number =>
    Math.max(lower - at, at - upper) / (doubt + TINY) || 0;
  const doubt = doubtOf(objective, constant);
  return {
    point,
    ceiling: value + (doubt < Infinity ? 2 * doubt : 0) + STEP_DOUBT * Math.abs(value),
    excess: missOf(constant + dot(objective, point), doubt, -Infinity, value),
    missOfRange: (j, lower, upper) => missOf(point[j], doubts[j], lower, upper),
    missOfRow: ({ terms, lower, upper }) => missOf(dot(terms, point), doubtOf(terms, 0), lower, upper),
  };
}
