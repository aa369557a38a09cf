// A sweep's value may change the size of its model, so each point is admitted as it is read.
import type { SweepPlan } from "../../analysis/sweep-plan.ts";
import { TooLargeError } from "../../model/limits.ts";
import { summarize } from "../../model/summary.ts";
import { LARGEST_SWEEP, LARGEST_VALUE, recordLength, sweepPointLength } from "../../store/room.ts";
import type { AppContext } from "../environment.ts";
import { ApiError, NO_LIMIT_LOCALLY } from "../errors.ts";
import type { Submission } from "../reading/submission.ts";
import { problemBytes, solvingBytes } from "./estimates.ts";

/** Points that take this many bytes in storage, as objects and as their text. */
export function sweepMemory(stored: number): number {
  return 4 * stored;
}

/** A point that does not fit is refused alone. `stored` tells the bytes of those that were admitted. */
export function admitPoints(c: AppContext, submission: Submission, plan: SweepPlan): SweepPlan & { stored(): number } {
  const { memory } = c.var;
  const room = Math.min(LARGEST_SWEEP, LARGEST_VALUE - recordLength(submission.problem, submission.options));
  let stored = 0;
  const problemAt: SweepPlan["problemAt"] = (value) => {
    try {
      const problem = plan.problemAt(value);
      const length = stored + sweepPointLength(problem);
      if (length > room)
        throw new TooLargeError({ message: `No more of the sweep can be stored. ${NO_LIMIT_LOCALLY}` });
      const solving = problemBytes(problem, true) + solvingBytes(problem, summarize(problem));
      memory.resize(Math.max(memory.bytes, submission.bytes + solving + sweepMemory(length)), "Solving this point");
      stored = length;
      return problem;
    } catch (error) {
      throw error instanceof ApiError ? new TooLargeError({ message: error.message }) : error;
    }
  };
  return { ...plan, problemAt, stored: () => stored };
}
