import type { Result } from "../../functions/model/result.ts";
import { formatBound, formatCount, formatGap, formatNumber, formatObjective } from "./numbers.ts";
import { objectiveOf } from "./verdict.ts";

/** The figures of a search, worded alike wherever runs are shown or compared. */
export const RUN_FACTS = {
  Objective: (result) => formatObjective(objectiveOf(result)),
  Bound: (result) => formatBound(result.bound, result.objective),
  Gap: (result) => formatGap(result.gap),
  Nodes: (result) => formatCount(result.stats.nodes),
  "LP solves": (result) => formatCount(result.stats.lpSolves),
  "Work units": (result) => formatNumber(result.stats.work, 3),
} satisfies Record<string, (result: Result) => string>;
