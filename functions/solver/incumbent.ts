import { objectiveValue } from "../model/evaluate.ts";
import type { Context } from "./method.ts";
import { complete, isFeasible, valueAt } from "./program/point.ts";
import { allowedGap } from "./search.ts";
import { ROUNDING, ROW_ALLOWANCE } from "./tolerances.ts";
import { dot } from "./vector.ts";
import { charge } from "./work.ts";

/** A value is moved by this share at most to one of few digits, where that costs at most this share of the gap. */
const TIDYING = { move: 1e-11, digits: 8, gap: 1e-4 };

export interface Offered {
  /** The point with exact bounds, whole values and derived columns. */
  point: Float64Array;
  value: number;
  /** Whether its value beats the incumbent's, and whether it was also feasible and took its place. */
  verdict: "worse" | "infeasible" | "accepted";
}

/** Makes the values of the variables the incumbent, if they are feasible and better by the problem's own data. */
export function offer(
  { program, search, view }: Context,
  values: ArrayLike<number>,
  allowance: keyof typeof ROW_ALLOWANCE = "strict",
): Offered {
  const point = complete(program, values);
  const value = valueAt(program, point);
  if (view) return { point, value, verdict: offer(view.original, view.toOriginal(point), allowance).verdict };
  const best = search.incumbent?.value ?? Infinity;
  charge(search.tally, 1000 + point.length * (6 + program.definitions.length / 4));
  // The size only loosens the gap, so it counts feasible points alone; past 1 it no longer matters.
  const ratioSize = program.ratios.reduce((sum, { quotient }) => sum + Math.abs(point[quotient]), 0);
  const size = Math.min(1, ratioSize + Math.abs(program.constant + dot(program.linear, point)));
  const isBetter = value < best && value > -Infinity;
  if (!isBetter && !(size > 2 * search.size || (size === 1 && search.size < 1)))
    return { point, value, verdict: "worse" };

  charge(search.tally, (point.length * program.rows.length) / 8);
  if (!isFeasible(program, point, ROW_ALLOWANCE[allowance]))
    return { point, value, verdict: isBetter ? "infeasible" : "worse" };
  search.size = Math.max(search.size, size);
  if (!isBetter) return { point, value, verdict: "worse" };

  const tidied = complete(program, point.map(tidy));
  const isAsGood = valueAt(program, tidied) <= value + TIDYING.gap * allowedGap(search) + ROUNDING * Math.abs(value);
  const chosen = isAsGood && isFeasible(program, tidied, ROW_ALLOWANCE[allowance]) ? tidied : point;
  const variables = Array.from(chosen.subarray(0, program.variableCount));
  const exact = program.sense * objectiveValue(program.problem.objective, { index: program.index, values: variables });
  charge(search.tally, point.length * (40 + 4 * program.definitions.length));
  if (!(exact < best && exact > -Infinity)) return { point, value, verdict: "worse" };
  search.incumbent = { value: exact, variables };
  return { point: chosen, value: exact, verdict: "accepted" };
}

/** The incumbent as a completed point of the context's program. */
export function incumbentPoint({ program, search: { incumbent }, view }: Context): Float64Array | undefined {
  return incumbent ? complete(program, view ? view.fromOriginal(incumbent.variables) : incumbent.variables) : undefined;
}

/** 2 rather than 1.9999999999999996. */
function tidy(value: number): number {
  if (Number.isInteger(value) || !Number.isFinite(value)) return value;
  const short = Number(value.toPrecision(TIDYING.digits));
  return Math.abs(short - value) <= TIDYING.move * Math.abs(value) ? short : value;
}
