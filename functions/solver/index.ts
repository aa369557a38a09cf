import type { Options } from "../model/options.ts";
import type { Problem } from "../model/problem.ts";
import type { Result } from "../model/result.ts";
import { resultOf } from "./report.ts";
import { type Runtime, runSearch } from "./run.ts";
import { startSearch } from "./search/search.ts";

export type { Node, Search } from "./search/search.ts";
export { type Allowance, absorb, partOf, takeNodes, withHeldNodes } from "./search/sharing.ts";
export { fromSnapshot, openSnapshot, SNAPSHOT_VERSION, toSnapshot, toSnapshots } from "./search/snapshot.ts";
export { beginAgain } from "./search/upgrade.ts";
export { type Runtime, resultOf, runSearch, startSearch };

/** Solves a validated problem. Throws InputError if it lies outside the chosen method's class. */
export async function solve(problem: Problem, options: Options, runtime: Runtime): Promise<Result> {
  const search = startSearch(options);
  await runSearch(problem, search, runtime);
  return resultOf(problem, search);
}
