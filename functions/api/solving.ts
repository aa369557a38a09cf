import { InputError } from "../model/errors.ts";
import { DEFAULT_TIME_LIMIT, MAX_TIME_LIMIT } from "../model/limits.ts";
import type { Options } from "../model/options.ts";
import type { Result } from "../model/result.ts";
import { solve } from "../solver/index.ts";
import type { SolveRecord } from "../store/records.ts";
import { StorageError } from "../store/retry.ts";
import type { AppContext } from "./environment.ts";
import { NO_LIMIT_LOCALLY } from "./errors.ts";
import { OPEN_NODE_BYTES, solvingBytes } from "./estimates.ts";
import type { Submission } from "./submission.ts";

/** To the solver, an allocation that the isolate refused is a crash of the engine like any other. */
const OUT_OF_MEMORY: Partial<Result> = {
  status: "limit",
  stoppedBy: "memory",
  message: `Stopped because the linear programs outgrew the server's memory. ${NO_LIMIT_LOCALLY}`,
};

/** The options of a solve that must end within its request. */
export function withinRequest<Given extends Options>(options: Given): Given {
  const faults = (["timeLimit", "workLimit"] as const)
    .filter((name) => (options[name] ?? 0) > MAX_TIME_LIMIT)
    .map((name) => ({
      path: `options.${name}`,
      message: `${name} is over the limit of ${MAX_TIME_LIMIT} s for a request. ${NO_LIMIT_LOCALLY}`,
    }));
  if (faults.length) throw new InputError(faults);
  return { ...options, timeLimit: options.timeLimit ?? DEFAULT_TIME_LIMIT };
}

/** The solver gets no clock, because a deployed Worker's stands still: it keeps to `timeLimit` by counting work. */
export async function solveNow(c: AppContext, submission: Submission): Promise<Result> {
  const { isolate, memory, log } = c.var;
  const { format: _format, objective: _objective, ...options } = submission.options;
  memory.resize(submission.bytes + solvingBytes(submission.sizes), "Solving this problem");

  const { refusedGrowths } = isolate;
  const result = await isolate.withEngine((engine) =>
    solve(submission.problem, options, {
      engine,
      memoryLimit: OPEN_NODE_BYTES,
      signal: c.req.raw.signal,
      // A timer, and not a mere promise, lets the isolate's other requests run.
      pause: () => {
        memory.renew();
        return scheduler.wait(1);
      },
    }),
  );

  if (result.status === "numerical_error" && isolate.refusedGrowths > refusedGrowths)
    Object.assign(result, OUT_OF_MEMORY);

  // The open nodes are gone, and others should not be refused their room while KV is being waited for.
  memory.resize(memory.bytes - OPEN_NODE_BYTES, "Saving this result");
  Object.assign(log, { outcome: result.status, stoppedBy: result.stoppedBy, work: result.stats.work });
  return { ...result, warnings: [...submission.warnings, ...result.warnings] };
}

/** Whether the solve was stored. If not, the caller still has a result to give, and no half of it is left behind. */
export async function save(c: AppContext, record: SolveRecord, problemText: string): Promise<boolean> {
  try {
    await c.var.store.create(record, problemText);
    return true;
  } catch (error) {
    if (!(error instanceof StorageError)) throw error;
    c.var.log.error = error.name;
    // KV has only just failed, so this may fail too. What then stays is under an id that its caller knows as unsaved.
    c.executionCtx.waitUntil(c.var.store.delete(record).catch(() => {}));
    return false;
  }
}
