import type { Result } from "../model/result.ts";
import { resultOf, type Search, withHeldNodes } from "../solver/index.ts";
import type { SolveRecord } from "../store/records.ts";
import { NOTES } from "./notes.ts";
import { type JobState, loadResult, pagesOf } from "./state.ts";
import type { TextStore } from "./text-store.ts";

/** The search with every stored and every leased node counted, so that its bound is valid at any moment. */
export function wholeOf(state: JobState): Search {
  return withHeldNodes(state.search, pagesOf(state));
}

function notesOf({ notes, waiting, isUpgraded, endedAt }: JobState): string[] {
  const isWaiting = waiting !== null && endedAt === null;
  return [...(isUpgraded ? [NOTES.upgraded] : []), ...notes, ...(isWaiting ? [NOTES.waiting(waiting.shortage)] : [])];
}

/**
 * The solve as it stands. A job does not hold its problem, which may take most of an isolate's memory. So all that
 * names a variable or a row comes from the result of the slice that found the incumbent or the conflict, or that
 * analysed it.
 */
export function recordOf(texts: TextStore, state: JobState): SolveRecord {
  const named = loadResult(texts);
  const figures = resultOf({ sense: state.sense, variables: [], objective: {} }, { ...wholeOf(state), conflict: null });
  const { solution, ratios, constraints, quantities, boundPrices, kinks, priceSide, conflict, message } = named;
  const result: Result = {
    ...figures,
    ...(named.status === "infeasible" && figures.status === "infeasible" && { conflict, message }),
    solution,
    ratios,
    constraints,
    quantities,
    boundPrices,
    kinks,
    priceSide,
    start: named.start,
    warnings: [...named.warnings, ...notesOf(state)],
  };
  return { ...state.subject, state: state.endedAt === null ? "running" : "done", result };
}
