// The questions after a verdict, in one list that every host runs.

import type { Problem } from "../model/problem.ts";
import type { Result } from "../model/result.ts";
import { accountOf, statsOf } from "../solver/base/tally.ts";
import type { Budget } from "./budget.ts";
import { withNearestLimits } from "./nearest.ts";
import { withPrices } from "./prices/prices.ts";
import type { OnPoint } from "./sweep.ts";
import { withSweep } from "./sweep.ts";
import type { SweepPlan } from "./sweep-plan.ts";

export interface Questions {
  problem: Problem;
  sweep?: SweepPlan;
  onPoint?: OnPoint;
}

interface Analysis {
  /** In `stats.parts`. */
  name: string;
  applies(questions: Questions, result: Result): boolean;
  run(questions: Questions, result: Result, budget: Budget): Promise<Result>;
}

const ANALYSES: Analysis[] = [
  { name: "prices", applies: (_, { status }) => status === "optimal", run: withPrices },
  { name: "nearest limits", applies: (_, { conflict }) => conflict !== null, run: withNearestLimits },
  { name: "sweep", applies: ({ sweep }) => Boolean(sweep), run: withSweep },
];

export function hasAnalysis(questions: Questions, result: Result): boolean {
  return ANALYSES.some(({ applies }) => applies(questions, result));
}

export async function analyse(questions: Questions, found: Result, budget: Budget): Promise<Result> {
  const { tally } = budget;
  let result = found;
  for (const { name, applies, run } of ANALYSES) {
    if (!applies(questions, result)) continue;
    const before = tally.work;
    result = await run(questions, result, budget);
    accountOf(tally, name).work += tally.work - before;
    result = { ...result, stats: statsOf(tally, budget.seconds) };
  }
  return result;
}
