import type { Result } from "../model/result.ts";
import { resultOf, type Search, withHeldNodes } from "../solver/index.ts";
import type { SolveRecord } from "../store/records.ts";
import type { Shelf } from "./shelf.ts";
import { type JobState, load, RESULT_KEY } from "./state.ts";

/** The search with every stored and every leased node counted, so that its bound is valid at any moment. */
export function wholeOf({ search, pages, leases }: JobState): Search {
  return withHeldNodes(search, [...pages, ...leases.map(({ page }) => page)]);
}

/**
 * The solve as it stands. A job does not hold its problem, which may take most of an isolate's memory. So all that
 * names a variable or a row comes from the result of the slice that found the incumbent, or the conflict.
 */
export function recordOf(shelf: Shelf, state: JobState): SolveRecord {
  const named = load<Result>(shelf, RESULT_KEY);
  const figures = resultOf({ sense: state.sense, variables: [], objective: {} }, { ...wholeOf(state), conflict: null });
  const { solution, ratios, constraints, conflict, message } = named;
  const result: Result = {
    ...figures,
    ...(named.status === "infeasible" && { conflict, message }),
    solution,
    ratios,
    constraints,
    warnings: [...named.warnings, ...state.notes],
  };
  return { ...state.subject, state: state.endedAt === null ? "running" : "done", result };
}
