// A sweep that someone is watching: every point gets an answer soon, and its proof afterwards.
import { Budget, type SearchRuntime } from "../../functions/analysis/budget.ts";
import type { Model } from "../../functions/analysis/index.ts";
import { solvePoint } from "../../functions/analysis/sweep.ts";
import { planSweep } from "../../functions/analysis/sweep-plan.ts";
import type { Options, Sweep } from "../../functions/model/options.ts";
import type { Result, SweepPoint } from "../../functions/model/result.ts";

/** Told when the work on one of `count` points begins, and again with the `point` when it ends. */
export interface Swept {
  place: number;
  count: number;
  value: SweepPoint["value"];
  point?: SweepPoint;
}

/** What each point gets before any gets more: about a second. */
const FIRST_WORK = 1;

/** Goes over the points with a little work for each, and then without a limit over those that are still open. */
export async function sweepInRounds(
  model: Model,
  { sweep, ...options }: Options & { sweep: Sweep },
  runtime: SearchRuntime,
  tell: (update: Swept) => void,
): Promise<void> {
  const plan = planSweep(model, sweep);
  const points: SweepPoint[] = [];
  let neighbour: Result["solution"] = null;
  for (const workLimit of [FIRST_WORK, undefined])
    for (const [place, value] of plan.values.entries()) {
      const earlier = points.at(place);
      if (earlier && earlier.status !== "limit") continue;
      // Many short searches would otherwise never hear of Stop.
      await runtime.pause?.();
      if (runtime.signal?.aborted) return;
      if (runtime.engine.broken) throw new Error("The solver failed in this browser, so the sweep ends here.");
      const about = { place, count: plan.values.length, value };
      tell(about);
      const budget = new Budget({ ...options, workLimit }, runtime);
      const point = await solvePoint(plan, value, earlier?.solution ?? neighbour, budget);
      // A search that is stopped at once knows less than the first round did.
      if (point.status === "limit" && !point.solution && (earlier || runtime.signal?.aborted)) continue;
      points[place] = point;
      neighbour = point.solution ?? neighbour;
      tell({ ...about, point });
    }
}
