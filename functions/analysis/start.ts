// How a plan reaches a search, and its result. The option `start` replaces the problem's own.
import type { Options } from "../model/options.ts";
import type { Problem } from "../model/problem.ts";
import type { Result } from "../model/result.ts";
import { judgeStart, valuesOf } from "../model/start.ts";
import { ROW_PROMISE } from "../solver/base/tolerances.ts";
import { type Search, startSearch } from "../solver/index.ts";

/** A search that sets out from `earlier`, a solution of a similar problem, or else from the user's start. */
export function searchFrom(
  problem: Problem,
  { start = problem.start, ...options }: Options,
  earlier?: Result["solution"],
): Search {
  const plan = earlier ?? start;
  const values = plan && valuesOf(problem, plan);
  return { ...startSearch(options), ...(values?.some((value) => value !== null) && { start: values }) };
}

/** The result's `start`. */
export function startOf(problem: Problem, { start = problem.start }: Options): Result["start"] {
  return start ? judgeStart(problem, start, ROW_PROMISE) : null;
}
