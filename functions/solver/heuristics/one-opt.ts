import { CANCELLATION } from "../../expression/rounding.ts";
import { dot, forEachEntry, type Vector } from "../base/vector.ts";
import { charge } from "../base/work.ts";
import { complete } from "../relaxation/point.ts";
import type { FractionalObjective } from "../relaxation/program.ts";
import { linearFractional } from "../relaxation/structure.ts";
import { offer } from "../search/incumbent.ts";
import type { Context } from "../search/method.ts";
import type { SubsolverMaker } from "../search/schedule.ts";

/** How a point fares: its rows' violations come first, and then its value. */
type Standing = [violation: number, value: number];

/** Pairs of moves are tried only where there are at most this many. */
const MOST_PAIRS = 4000;
const MOST_PASSES = 20;

/** Local search over whole variables: moves one by a unit, or trades one for another, for as long as that helps. */
class OneOpt {
  readonly #context: Context;
  readonly #fractional: FractionalObjective;
  /** The sums that are watched: the linear part, then N and D of each ratio, then the rows. */
  readonly #watched: Vector[];
  readonly #entries = new Map<number, { sums: number[]; values: number[] }>();
  readonly #sums: Float64Array;
  readonly #quotients: Float64Array;
  #violation = 0;

  constructor(context: Context, fractional: FractionalObjective) {
    const { rows, definitions, integers } = context.program;
    const { linear, ratios } = fractional;
    this.#fractional = fractional;
    const terms = new Map(definitions.map((definition) => [definition.column, definition.terms]));
    const sides = ratios.flatMap(
      ({ numerator, denominator }) => [terms.get(numerator), terms.get(denominator)] as Vector[],
    );
    this.#context = context;
    this.#watched = [linear, ...sides, ...rows.map((row) => row.terms)];
    this.#sums = new Float64Array(this.#watched.length);
    this.#quotients = new Float64Array(ratios.length);
    for (const column of integers) this.#entries.set(column, { sums: [], values: [] });
    this.#watched.forEach((vector, sum) => {
      forEachEntry(vector, (column, value) => {
        this.#entries.get(column)?.sums.push(sum);
        this.#entries.get(column)?.values.push(value);
      });
      charge(context.tally, 20 * vector.index.length);
    });
  }

  /** Improves the variables of a completed point. Absolute values and rows with ratios are left to the caller's check. */
  improve(start: Float64Array): Float64Array {
    const { program } = this.#context;
    const { integers, lower, upper, rows } = program;
    const { linear, ratios } = this.#fractional;
    const point = start.slice();
    const sides = ratios.flatMap(({ numerator, denominator }) => [point[numerator], point[denominator]]);
    this.#sums.set([dot(linear, point), ...sides, ...rows.map(({ terms }) => dot(terms, point))]);
    this.#violation = rows.reduce((total, _, row) => total + this.#miss(1 + sides.length + row), 0);
    let best = this.#standing();
    const attempt = (...moves: [column: number, step: number][]): boolean => {
      if (moves.some(([j, step]) => point[j] + step < lower[j] || point[j] + step > upper[j])) return false;
      for (const [j, step] of moves) this.#move(j, step);
      const standing = this.#standing();
      const isBetter =
        standing[0] < best[0] - CANCELLATION ||
        (standing[0] <= best[0] + CANCELLATION && standing[1] < best[1] - CANCELLATION * Math.abs(standing[1]));
      for (const [j, step] of moves) {
        if (isBetter) point[j] += step;
        else this.#move(j, -step);
      }
      if (isBetter) best = standing;
      return isBetter;
    };
    for (let pass = 0, improved = true; improved && pass < MOST_PASSES; pass++) {
      improved = false;
      for (const j of integers) improved = attempt([j, 1]) || attempt([j, -1]) || improved;
      if (improved) continue;
      const [rising, falling] = [
        integers.filter((j) => point[j] < upper[j]),
        integers.filter((j) => point[j] > lower[j]),
      ];
      if (rising.length * falling.length > MOST_PAIRS) break;
      for (const j of rising) for (const k of falling) improved = (j !== k && attempt([j, 1], [k, -1])) || improved;
    }
    return point;
  }

  #move(column: number, step: number): void {
    const { sums, values } = this.#entries.get(column) as { sums: number[]; values: number[] };
    const firstRow = 1 + 2 * this.#quotients.length;
    for (let k = 0; k < sums.length; k++) {
      if (sums[k] >= firstRow) this.#violation -= this.#miss(sums[k]);
      this.#sums[sums[k]] += step * values[k];
      if (sums[k] >= firstRow) this.#violation += this.#miss(sums[k]);
    }
    charge(this.#context.tally, 40 + 2 * sums.length);
  }

  #miss(sum: number): number {
    const { lower, upper, unit } = this.#context.program.rows[sum - 1 - 2 * this.#quotients.length];
    return Math.max(0, lower - this.#sums[sum], this.#sums[sum] - upper) / (unit as number);
  }

  #standing(): Standing {
    const { ratios, combine } = this.#fractional;
    const { steps } = this.#context.program;
    for (let i = 0; i < ratios.length; i++) {
      const denominator = this.#sums[2 * i + 2];
      if (Math.abs(denominator) <= steps[ratios[i].denominator] / 2) return [this.#violation + 1, Infinity];
      this.#quotients[i] = this.#sums[2 * i + 1] / denominator;
    }
    return [this.#violation, this.#sums[0] + combined(combine, this.#quotients)];
  }
}

function combined(combine: FractionalObjective["combine"], values: Float64Array): number {
  let total = combine === "sum" ? 0 : values[0];
  for (let i = 0; i < values.length; i++)
    total = combine === "sum" ? total + values[i] : (combine === "max" ? Math.max : Math.min)(total, values[i]);
  return total;
}

export const oneOpt: SubsolverMaker = ({ relaxation: { context } }) => {
  const { program } = context;
  const objective = linearFractional(program);
  const hasKinks = program.terms.some((term) => term.isPiecewiseLinear && term !== objective?.extreme);
  if (!objective || hasKinks || !program.integers.length) return undefined;
  let search: OneOpt | undefined;
  return {
    name: "1-opt",
    timing: "point",
    *run(start) {
      search ??= new OneOpt(context, objective);
      offer(context, search.improve(complete(program, start)));
      yield "lp";
    },
  };
};
