import { analyse, hasAnalysis } from "../../analysis/analyse.ts";
import { Budget } from "../../analysis/budget.ts";
import { searchFrom, startOf } from "../../analysis/start.ts";
import { unsearched } from "../../analysis/unsearched.ts";
import { jobOf } from "../../jobs/bindings.ts";
import type { JobOrigin } from "../../jobs/state.ts";
import { InputError } from "../../model/errors.ts";
import { DEFAULT_TIME_LIMIT, MAX_TIME_LIMIT } from "../../model/limits.ts";
import type { Options } from "../../model/options.ts";
import type { Problem } from "../../model/problem.ts";
import type { Result } from "../../model/result.ts";
import { type Runtime, resultOf, runSearch, type Search, toSnapshot } from "../../solver/index.ts";
import { fingerprintOf } from "../../store/fingerprint.ts";
import { newId } from "../../store/keys.ts";
import { RECORD_VERSION, type SolveRecord, type Sources, type Subject } from "../../store/records.ts";
import { StorageError } from "../../store/retry.ts";
import { LARGEST_VALUE, recordLength, withPricesIn } from "../../store/room.ts";
import { OPEN_NODE_BYTES, solvingBytes } from "../admission/estimates.ts";
import type { Isolate } from "../admission/isolate.ts";
import type { Reservation } from "../admission/ledger.ts";
import { mayStore, requireStorage, SEARCH_WEIGHT, storedBytes, sweepBytes } from "../admission/storage.ts";
import { admitPoints, sweepMemory } from "../admission/sweep.ts";
import type { AppContext } from "../environment.ts";
import { NO_LIMIT_LOCALLY } from "../errors.ts";
import type { Submission } from "../reading/submission.ts";
import type { SolveOptions } from "../schemas.ts";
import { expiryOf } from "../settings.ts";

/** To the solver, an allocation that the isolate refused is a crash of the engine like any other. */
const OUT_OF_MEMORY: Partial<Result> = {
  status: "limit",
  stoppedBy: "memory",
  message: `Stopped because the linear programs outgrew the server's memory. ${NO_LIMIT_LOCALLY}`,
};

/** The options of a solve that must end within its request. */
export function withinRequest(options: SolveOptions): SolveOptions {
  const faults = (["timeLimit", "workLimit"] as const)
    .filter((name) => (options[name] ?? 0) > MAX_TIME_LIMIT)
    .map((name) => ({
      path: `options.${name}`,
      message: `${name} is over the limit of ${MAX_TIME_LIMIT} s for a request. Add background=true to the query. ${NO_LIMIT_LOCALLY}`,
    }));
  if ((options.parallelism ?? 1) > 1)
    faults.push({
      path: "options.parallelism",
      message: "A request has one thread. Add background=true to the query.",
    });
  if (faults.length) throw new InputError(faults);
  return { ...options, timeLimit: options.timeLimit ?? DEFAULT_TIME_LIMIT };
}

/** A solve that starts now. Its retention counts from the latest moment at which it may end. */
export function newSubject(c: AppContext, owner: string | null, submission: Submission, runsFor = 0): Subject {
  const { name, format, sizes, options, data, problem } = submission;
  const now = new Date();
  const expiresAt = expiryOf(c.env, new Date(now.getTime() + 1000 * runsFor));
  const heading = { id: newId(now), owner, name, createdAt: now.toISOString(), expiresAt, format, sizes, options };
  const reading = { hasData: data !== null, fingerprint: fingerprintOf(problem), release: c.env.RELEASE.id };
  return { ...heading, ...reading, solverVersion: RECORD_VERSION };
}

/** The solver gets no clock, because a deployed Worker's stands still: it keeps to `timeLimit` by counting work. */
export function withRuntime<T>(
  isolate: Isolate,
  memory: Reservation,
  use: (runtime: Runtime) => Promise<T>,
): Promise<T> {
  // A timer, and not a mere promise, lets the isolate's other requests run.
  const pause = (): Promise<void> => {
    memory.renew();
    return scheduler.wait(1);
  };
  return isolate.withEngine((engine) => use({ engine, memoryLimit: OPEN_NODE_BYTES, pause }), memory);
}

export function reserveForSolving(c: AppContext, submission: Submission): void {
  const { bytes, problem, sizes } = submission;
  c.var.memory.resize(
    bytes + solvingBytes(problem, sizes) + sweepMemory(sweepBytes(submission)),
    "Solving this problem",
  );
}

function solverOptions({ format: _f, objective: _o, parallelism: _p, sweep: _s, ...options }: SolveOptions): Options {
  return options;
}

/** Adds the prices or the nearest limits, and any sweep, within what the search has left of the request's limits. */
async function answerFurther(c: AppContext, submission: Submission, found: Result): Promise<Result> {
  const { problem, options, sweep } = submission;
  if (!hasAnalysis({ problem, sweep }, found)) return found;
  const admitted = sweep && admitPoints(c, submission, sweep);
  const result = await withRuntime(c.var.isolate, c.var.memory, (runtime) => {
    const budget = new Budget(solverOptions(options), { ...runtime, signal: c.req.raw.signal }, found.stats);
    return analyse({ problem, sweep: admitted }, found, budget);
  });
  c.var.log.work = result.stats.work;
  const [expected, stored] = [sweepBytes(submission), admitted?.stored() ?? 0];
  if (stored > expected) await requireStorage(c, stored - expected);
  return withPricesIn(LARGEST_VALUE - recordLength(problem, options) - stored, result);
}

/** The memory must be reserved. Reading the model was the first of the solve's work. It sets out from `earlier`. */
export async function solveNow(
  c: AppContext,
  submission: Submission,
  earlier?: Result["solution"],
): Promise<{ search: Search; result: Result }> {
  const { isolate, memory, log } = c.var;
  const { problem } = submission;
  const { refusedGrowths } = isolate;
  const search = searchFrom(problem, solverOptions(submission.options), earlier);
  search.tally.work = submission.work;
  await withRuntime(isolate, memory, (runtime) => runSearch(problem, search, { ...runtime, signal: c.req.raw.signal }));
  const result = { ...resultOf(problem, search), start: startOf(problem, submission.options) };
  if (result.status === "numerical_error" && isolate.refusedGrowths > refusedGrowths)
    Object.assign(result, OUT_OF_MEMORY);

  Object.assign(log, { outcome: result.status, stoppedBy: result.stoppedBy, work: result.stats.work });
  return { search, result: { ...result, warnings: [...submission.warnings, ...result.warnings] } };
}

/** A request's search, for a job to take over. */
export function originOf({ sense }: Problem, search: Search, result: Result): JobOrigin {
  return { sense, search, result, pages: [], isCarriedOn: false, notes: [] };
}

/** Solves within the request. An unfinished search is kept if there is a workspace that could carry it on. */
export async function solveAndKeep(c: AppContext, owner: string | null, submission: Submission): Promise<SolveRecord> {
  reserveForSolving(c, submission);
  await requireStorage(c, storedBytes(submission));
  if (submission.interruption) {
    const result = unsearched(submission, solverOptions(submission.options), submission.interruption, submission);
    Object.assign(c.var.log, { outcome: result.status, stoppedBy: result.stoppedBy, work: result.stats.work });
    return { ...newSubject(c, owner, submission), state: "done", result };
  }
  const { search, result: found } = await solveNow(c, submission);
  const result = await answerFurther(c, submission, found);
  const subject = newSubject(c, owner, submission);
  if (owner && result.status === "limit" && search.phase !== "finished") {
    try {
      const origin = toSnapshot(originOf(submission.problem, search, found));
      if (await mayStore(c, SEARCH_WEIGHT * origin.length)) await jobOf(c.env, subject.id).keep(subject, origin);
    } catch (error) {
      // The result matters more. Carrying this solve on will start its search over, and say so.
      c.var.log.error = (error as Error).name;
    }
  }
  // The open nodes are gone, and others should not be refused their room while KV is being waited for.
  c.var.memory.resize(c.var.memory.bytes - OPEN_NODE_BYTES, "Saving this result");
  return { ...subject, state: "done", result };
}

/** Whether the solve was stored. If not, the caller still has a result to give, and no half of it is left behind. */
export async function save(c: AppContext, record: SolveRecord, sources: Sources): Promise<boolean> {
  try {
    await c.var.store.create(record, sources);
    return true;
  } catch (error) {
    if (!(error instanceof StorageError)) throw error;
    c.var.log.error = error.name;
    // KV has only just failed, so this may fail too. What then stays is under an id that its caller knows as unsaved.
    c.executionCtx.waitUntil(c.var.store.delete(record).catch(() => {}));
    return false;
  }
}
