// A solve, and the questions after it. This runs in Node, in a Worker and in a page.

import type { Meter } from "../model/meter.ts";
import type { Options } from "../model/options.ts";
import type { Result } from "../model/result.ts";
import { checkStart } from "../model/start.ts";
import { resultOf, runSearch, type Search } from "../solver/index.ts";
import { solutionOf } from "../solver/report.ts";
import type { SearchProgress } from "../solver/search/progress.ts";
import { analyse } from "./analyse.ts";
import { Budget, type SearchRuntime } from "./budget.ts";
import type { Model } from "./model.ts";
import { searchFrom, startOf } from "./start.ts";
import type { OnPoint } from "./sweep.ts";
import { planSweep } from "./sweep-plan.ts";

export { type Engine, loadEngine } from "../solver/lp/engine.ts";
export { type Model, openModel } from "./model.ts";
export { unsearched } from "./unsearched.ts";

export interface ModelRuntime extends Omit<SearchRuntime, "onProgress"> {
  onProgress?: (progress: SearchProgress & Pick<Result, "solution">) => void;
  /** Has run since the caller began to wait, which is when `timeLimit` counts from. */
  meter?: Meter;
  /** The solution of a similar model, to set out from in place of the option `start`. The result does not report it. */
  start?: Result["solution"];
  /** Hears of the best result so far, at the pauses of a search that has found a better solution. */
  onBest?: (result: Result) => void;
  onPoint?: OnPoint;
}

/** Solves a model, prices its limits and sweeps it. Throws an `InputError` for a start, sweep or method that does not fit. */
export async function solveModel(model: Model, options: Options, runtime: ModelRuntime): Promise<Result> {
  const { problem } = model;
  const { sweep, ...solverOptions } = options;
  const plan = sweep && planSweep(model, sweep);
  checkStart(problem, options.start);
  const start = startOf(problem, options);
  const search = searchFrom(problem, solverOptions, runtime.start);
  search.seconds = runtime.meter?.seconds ?? 0;
  if (!runtime.now) search.tally.work = runtime.meter?.work ?? 0;
  const resultSoFar = (): Result => {
    const result = resultOf(problem, search);
    return { ...result, start, warnings: [...model.warnings, ...result.warnings] };
  };
  let told: Search["incumbent"] = null;
  let solution: Result["solution"] = null;
  const onProgress = (progress: SearchProgress): void => {
    const isNew = search.incumbent !== told;
    told = search.incumbent;
    if (isNew && runtime.onProgress) solution = told && solutionOf(problem, told.variables);
    runtime.onProgress?.({ ...progress, solution });
    if (isNew) runtime.onBest?.(resultSoFar());
  };
  await (runtime.runSearch ?? runSearch)(problem, search, { ...runtime, onProgress });

  const found = resultSoFar();
  const budget = new Budget(options, { ...runtime, onProgress: undefined }, found.stats);
  return analyse({ problem, sweep: plan, onPoint: runtime.onPoint }, found, budget);
}
