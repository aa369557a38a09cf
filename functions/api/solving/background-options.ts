// The options of a background solve, and the operator's caps on them.
import type { Caps } from "../../jobs/governor.ts";
import { InputError, type InputFault } from "../../model/errors.ts";
import { DEFAULT_GAP } from "../../solver/base/tolerances.ts";
import type { Bindings } from "../environment.ts";
import { NO_LIMIT_LOCALLY } from "../errors.ts";
import type { SolveOptions } from "../schemas.ts";
import { isLimited, setting } from "../settings.ts";

export const BACKGROUND_DEFAULTS = { timeLimit: 600, parallelism: 4 };

/** A job calls each of its consumers, and lists each lease in its state. */
const MOST_CONSUMERS = 250;

export function capsOf(env: Bindings): Caps {
  if (!isLimited(env)) return { runningJobs: null, dailyWork: null, share: 1 };
  return {
    runningJobs: setting(env, "MAX_RUNNING_JOBS"),
    dailyWork: setting(env, "DAILY_BACKGROUND_SECONDS"),
    share: setting(env, "BACKGROUND_SHARE"),
  };
}

function mostParallelism(env: Bindings): number {
  return Math.max(1, Math.min(MOST_CONSUMERS, Math.floor(setting(env, "MAX_PARALLELISM"))));
}

/** Checks the options of a background solve, and fills them in. `parallelism` is a most, so the cap just lowers it. */
export function inBackground(env: Bindings, options: SolveOptions): SolveOptions {
  if (options.sweep)
    throw new InputError({
      path: "options.sweep",
      message: `A sweep does not run in the background. Leave out background=true, or the sweep. ${NO_LIMIT_LOCALLY}`,
    });
  const longest = setting(env, "MAX_BACKGROUND_SECONDS");
  const { timeLimit = Math.min(longest, BACKGROUND_DEFAULTS.timeLimit) } = options;
  if (timeLimit > longest || !longest)
    throw new InputError({
      path: "options.timeLimit",
      message: `timeLimit is over this deployment's limit of ${longest} s for a background solve. ${NO_LIMIT_LOCALLY}`,
    });
  const parallelism = Math.min(options.parallelism ?? BACKGROUND_DEFAULTS.parallelism, mostParallelism(env));
  return { ...options, timeLimit, parallelism };
}

const LIMITS = ["timeLimit", "workLimit", "nodeLimit", "parallelism"];
const GAPS = ["absoluteGap", "relativeGap"];

/** The options that carry a search on. Its limits were reached, so they are not inherited. */
export function carriedOn(earlier: SolveOptions, given: SolveOptions): SolveOptions {
  const before: Record<string, unknown> = {
    method: "auto",
    proof: "any",
    absoluteGap: DEFAULT_GAP,
    relativeGap: DEFAULT_GAP,
  };
  Object.assign(before, earlier);
  const advice = "Leave it out, or send the problem as a new solve.";
  const faults = Object.entries(given).flatMap(([name, value]): InputFault[] => {
    const path = `options.${name}`;
    if (LIMITS.includes(name) || value === before[name]) return [];
    if (!GAPS.includes(name)) return [{ path, message: `A saved search cannot change its ${name}. ${advice}` }];
    if ((value as number) > (before[name] as number)) return [];
    return [{ path, message: `The search has discarded what a gap below ${before[name]} would need. ${advice}` }];
  });
  if (faults.length) throw new InputError(faults);
  const { timeLimit: _time, workLimit: _work, nodeLimit: _nodes, sweep: _sweep, ...inherited } = earlier;
  return { ...inherited, ...given };
}
