import type { SubsolverMaker } from "../search/schedule.ts";
import { frankWolfe } from "./frank-wolfe.ts";
import { localSearch } from "./local-search.ts";
import { localSolver } from "./local-solver.ts";
import { milpRuns } from "./milp.ts";
import { neighbourhoods } from "./neighbourhoods.ts";
import { oneOpt } from "./one-opt.ts";
import { start } from "./start.ts";
import { successiveLps } from "./successive-lps.ts";

/** In the order in which they take their turns. */
export const SUBSOLVERS: readonly SubsolverMaker[] = [
  start,
  localSearch,
  localSolver,
  milpRuns,
  neighbourhoods,
  oneOpt,
  frankWolfe,
  successiveLps,
];
