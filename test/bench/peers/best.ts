import { cip } from "./cip.ts";
import { linearization } from "./linearization.ts";
import { highsMilp, scip } from "./programs.ts";
import { withRanges } from "./region.ts";

export const TIME_OUT = 60;

/** SCIP reports hundredths of a second. */
const LEAST_SECONDS = 0.01;

/** The fastest of the peer's runs. A later run is stopped once it has lost to an earlier one. */
export function bestPeer(problem, group) {
  const runs = group === "assortment" ? milpRuns(problem) : scipRuns(problem);
  let best = { solved: false, seconds: TIME_OUT, run: "none" };
  for (const [name, run] of Object.entries(runs)) {
    const outcome = run(best.seconds + LEAST_SECONDS);
    if (outcome.solved && outcome.seconds < best.seconds) best = { ...outcome, run: name };
  }
  return { ...best, seconds: Math.max(LEAST_SECONDS, best.seconds) };
}

function scipRuns(problem) {
  const [quotient, bilinear] = withRanges(problem, (ranges) =>
    ["quotient", "bilinear"].map((form) => cip(problem, form, ranges)),
  );
  return {
    "quotient, ranges": (seconds) => scip("model.cip", quotient, seconds),
    "bilinear, ranges": (seconds) => scip("model.cip", bilinear, seconds),
    quotient: (seconds) => scip("model.cip", cip(problem, "quotient"), seconds),
  };
}

function milpRuns(problem) {
  const text = linearization(problem);
  return {
    ...(process.env.HIGHS && { "HiGHS MILP": (seconds) => highsMilp(text, seconds) }),
    "SCIP MILP": (seconds) => scip("model.lp", text, seconds),
  };
}
