import type { Meter } from "../model/meter.ts";
import type { Options } from "../model/options.ts";
import type { Result, StopReason } from "../model/result.ts";
import { newTally } from "../solver/base/tally.ts";
import { resultOf, startSearch } from "../solver/index.ts";
import type { Model } from "./model.ts";

/** The result of a solve that ended before its search could begin. */
export function unsearched(
  { problem, warnings }: Pick<Model, "problem" | "warnings">,
  options: Options,
  { stoppedBy, message }: { stoppedBy: StopReason; message: string },
  { seconds = 0, work }: Pick<Meter, "work"> & { seconds?: number },
): Result {
  const tally = newTally({ work });
  return { ...resultOf(problem, { ...startSearch(options), stoppedBy, seconds, tally }), message, warnings };
}
