import { ROUNDING } from "../../expression/rounding.ts";
import { judge } from "../../model/evaluation/judge.ts";
import { tidy } from "../../model/numbers.ts";
import { accountOf, OWN } from "../base/tally.ts";
import { ROW_ALLOWANCE, ROW_PROMISE } from "../base/tolerances.ts";
import { entriesFrom, entriesOf } from "../base/vector.ts";
import { charge } from "../base/work.ts";
import { brokenRow, complete, isFeasible, valueAt } from "../relaxation/point.ts";
import type { Program } from "../relaxation/program.ts";
import { ontoRows, withoutNoise } from "../relaxation/repair.ts";
import type { Context } from "./method.ts";
import { allowedGap } from "./search.ts";

/** A value is moved by this share at most to one of few digits, where that costs at most this share of the gap. */
const TIDYING = { move: 1e-11, digits: 8, gap: 1e-4 };

/** The share of the gap that a solution may gain by missing rows, where it need not miss them. */
const MOST_OWED = 0.1;

export interface Offered {
  /** The point with exact bounds, whole values and derived columns. */
  point: Float64Array;
  value: number;
  /** Whether its value beats the incumbent's, and whether it was also feasible and took its place. */
  verdict: "worse" | "infeasible" | "accepted";
}

/** Takes the values of the variables to the judge, if the program finds them feasible and better than the incumbent. */
export function offer(
  context: Context,
  values: ArrayLike<number>,
  allowance: keyof typeof ROW_ALLOWANCE = "strict",
): Offered {
  const { program, search, tally, view } = context;
  const point = complete(program, values);
  const value = valueAt(program, point);
  if (view) return { point, value, verdict: offer(view.original, view.toOriginal(point), allowance).verdict };
  const best = search.incumbent?.value ?? Infinity;
  charge(tally, 1000 + 6 * point.length + program.entries.definitions / 4);
  // The size only loosens the gap, so it counts feasible points alone; past 1 it no longer matters.
  const size = search.size < 1 ? sizeAt(program, point, value) : 1;
  const isBetter = value < best && value > -Infinity;
  if (!isBetter && !(size > 2 * search.size || (size === 1 && search.size < 1)))
    return { point, value, verdict: "worse" };

  charge(tally, program.entries.rows / 8);
  if (!isFeasible(program, point, ROW_ALLOWANCE[allowance]))
    return { point, value, verdict: isBetter ? "infeasible" : "worse" };
  search.size = Math.max(search.size, size);
  if (!isBetter) return { point, value, verdict: "worse" };
  const honest = allowance === "strict" ? undefined : withoutAllowance(context, point, value);
  if (honest) return offer(context, honest);

  const tidied = complete(
    program,
    point.map((each) => tidy(each, TIDYING.digits, TIDYING.move)),
  );
  const isAsGood = valueAt(program, tidied) <= value + TIDYING.gap * allowedGap(search) + ROUNDING * Math.abs(value);
  const candidates = [
    () => (isAsGood ? tidied : point),
    () => point,
    () => withoutNoise(program, point),
    () => ontoRows(program, withoutNoise(program, point)),
    () => ontoRows(program, point),
  ];
  for (const make of candidates) {
    const candidate = make();
    if (candidate !== point && !isFeasible(program, candidate, ROW_ALLOWANCE[allowance])) continue;
    const verdict = offerToJudge(context, candidate);
    if (verdict === "accepted") return { point: candidate, value: search.incumbent?.value as number, verdict };
    if (verdict === "worse") return { point, value, verdict };
  }
  return { point, value, verdict: "infeasible" };
}

/** A point in the original variables, and its value by the problem as it was given: NaN unless it is feasible. */
export interface Judged {
  value: number;
  variables: number[];
}

export function judgeIn({ program, tally, view }: Context, point: Float64Array): Judged {
  if (view) return judgeIn(view.original, view.toOriginal(point));
  const { problem, index, sense, variableCount, rows, derived, entries } = program;
  const variables = Array.from(point.subarray(0, variableCount));
  charge(tally, 40 * point.length + 4 * entries.definitions + 60 * (rows.length + derived.length));
  return { value: sense * judge(problem, { index, values: variables }, ROW_PROMISE), variables };
}

/** The only way to become the incumbent. */
export function offerToJudge(context: Context, point: Float64Array, finder = OWN): Offered["verdict"] {
  const { search } = context;
  const { value, variables } = judgeIn(context, point);
  if (Number.isNaN(value)) return "infeasible";
  if (!(value < (search.incumbent?.value ?? Infinity) && value > -Infinity)) return "worse";
  search.incumbent = { value, variables };
  accountOf(search.tally, finder).improvements++;
  return "accepted";
}

/** The feasible point next to one that owes a noticeable part of its value to the rows' allowance. */
function withoutAllowance(
  { program, search, tally }: Context,
  point: Float64Array,
  value: number,
): Float64Array | undefined {
  charge(tally, program.entries.rows / 8);
  if (brokenRow(program, point, ROW_ALLOWANCE.strict) === undefined) return undefined;
  const moved = ontoRows(program, point);
  const gap = allowedGap({ ...search, incumbent: { value, variables: [] } });
  const isOwing = valueAt(program, moved) - value > MOST_OWED * gap;
  return isOwing && isFeasible(program, moved, ROW_ALLOWANCE.strict) ? moved : undefined;
}

/** The size of the objective's terms together, up to 1. */
function sizeAt({ objective, variableCount }: Program, point: Float64Array, value: number): number {
  const terms = entriesOf(entriesFrom(objective, variableCount)).map(([column, factor]) => factor * point[column]);
  const linear = terms.reduce((rest, term) => rest - term, value);
  return Math.min(
    1,
    terms.reduce((sum, term) => sum + Math.abs(term), Math.abs(linear)),
  );
}

/** The incumbent as a completed point of the context's program. */
export function incumbentPoint(context: Context): Float64Array | undefined {
  const {
    program,
    search: { incumbent },
  } = context;
  return incumbent ? complete(program, inViewOf(context, incumbent.variables)) : undefined;
}

/** The original variables' values, as those of the context's program. */
export function inViewOf({ view }: Context, variables: readonly number[]): readonly number[] {
  return view ? view.fromOriginal(inViewOf(view.original, variables)) : variables;
}

/** A whole start goes to the judge as it is, so that the result is never worse than a feasible one. */
export function offerStart(context: Context): void {
  const { search } = context;
  if (!search.start || search.start.includes(null)) return;
  const values = Float64Array.from(search.start as number[]);
  if (offerToJudge(context, values, "start") !== "infeasible") search.start = undefined;
}
