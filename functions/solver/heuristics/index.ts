import type { SubsolverMaker } from "../search/schedule.ts";
import { frankWolfe } from "./frank-wolfe.ts";
import { milpRuns } from "./milp.ts";
import { neighbourhoods } from "./neighbourhoods.ts";
import { oneOpt } from "./one-opt.ts";
import { successiveLps } from "./successive-lps.ts";

/** In the order in which they take their turns. */
export const SUBSOLVERS: readonly SubsolverMaker[] = [milpRuns, neighbourhoods, oneOpt, frankWolfe, successiveLps];
