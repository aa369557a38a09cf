// Starting the solves that outlive a request, from a problem or from an earlier solve.
import { searchFrom } from "../../analysis/start.ts";
import { governorOf, jobOf } from "../../jobs/bindings.ts";
import type { CapRefusal } from "../../jobs/governor.ts";
import { KEPT_DAYS } from "../../jobs/job.ts";
import { totalOf } from "../../jobs/pool.ts";
import type { JobOrigin } from "../../jobs/state.ts";
import { InputError } from "../../model/errors.ts";
import { TooLargeError } from "../../model/limits.ts";
import type { Problem } from "../../model/problem.ts";
import type { Result } from "../../model/result.ts";
import { checkStart } from "../../model/start.ts";
import { beginAgain, fromSnapshot, resultOf, type Search, toSnapshot } from "../../solver/index.ts";
import { isUnread, type SolveRecord, type Subject } from "../../store/records.ts";
import { readsAsBefore } from "../../store/rereading.ts";
import { failJob } from "../../store/retry.ts";
import { LARGEST_LIVE_RESULT } from "../../store/room.ts";
import { addressOf } from "../access.ts";
import { mayStore, requireStorage, SEARCH_WEIGHT, storedBytes } from "../admission/storage.ts";
import type { AppContext } from "../environment.ts";
import { ApiError, NO_LIMIT_LOCALLY } from "../errors.ts";
import { isFromFaultyRelease } from "../reading/doubts.ts";
import { rereadModel } from "../reading/model.ts";
import type { Submission } from "../reading/submission.ts";
import type { SolveOptions } from "../schemas.ts";
import { capsOf, carriedOn, inBackground } from "./background-options.ts";
import { newSubject, originOf, reserveForSolving, solveNow } from "./in-request.ts";

/** The request starts the search itself. That gives it a result to show, and refuses a method that does not apply. */
const OPENING_WORK = 0.1;

const STARTED_OVER = {
  forgotten: `The earlier search is no longer kept (${KEPT_DAYS} days at most), so this one started over from its best solution.`,
  tooLarge:
    "A copy of the earlier search is more than this address may still store today, so this one started over from its best solution.",
  reread: "Ratiopt now reads this problem's text differently than for the earlier solve, so this one started over.",
};

function describeRefusal({ cap, of }: CapRefusal): string {
  const isShare = of !== "deployment";
  if (cap === "dailyWork")
    return `This ${of}'s ${isShare ? "share of the " : ""}background work for the day is used up. It starts afresh at 00:00 UTC.`;
  const advice = isShare ? " Wait for one to end, or cancel it." : "";
  return `This ${of} is running as many background solves as it ${isShare ? "may" : "allows"}.${advice}`;
}

/** Runs a job under the deployment's caps, and gives its record. Nothing of it is left behind unless it has started. */
async function launch(
  c: AppContext,
  owner: string,
  submission: Submission,
  begin: () => Promise<JobOrigin>,
  earlier?: Subject,
): Promise<SolveRecord> {
  const { store } = c.var;
  const bytes = storedBytes(submission, LARGEST_LIVE_RESULT);
  reserveForSolving(c, submission);
  const subject: Subject = newSubject(c, owner, submission, submission.options.timeLimit);
  const holders = { workspace: owner, address: await addressOf(c) };
  const refusal = await governorOf(c.env).admit(subject.id, capsOf(c.env), holders).catch(failJob);
  if (refusal)
    throw new ApiError(429, `${describeRefusal(refusal)} ${NO_LIMIT_LOCALLY}`, { retryAfter: refusal.retryAfter });

  let record: SolveRecord | undefined;
  try {
    await requireStorage(c, bytes);
    const origin = await begin();
    // A solution that is taken over is the earlier solver's, until the job has judged it.
    if (earlier && origin.isCarriedOn) subject.solverVersion = earlier.solverVersion;
    record = { ...subject, state: "running", result: origin.result };
    await store.create(record, submission);
    return fromSnapshot(await jobOf(c.env, subject.id).start(subject, toSnapshot(origin)).catch(failJob));
  } catch (error) {
    const undo = async (): Promise<void> => {
      await Promise.allSettled([governorOf(c.env).charge(subject.id, 0, "done"), jobOf(c.env, subject.id).erase()]);
      if (record) await store.delete(record);
    };
    await undo().catch(() => {});
    throw error;
  }
}

async function openSearch(c: AppContext, submission: Submission, earlier?: Result["solution"]): Promise<JobOrigin> {
  const { problem, options, work } = submission;
  const workLimit = Math.min(work + OPENING_WORK, options.workLimit ?? Infinity);
  const { search, result } = await solveNow(c, { ...submission, options: { ...options, workLimit } }, earlier);
  // If the engine was refused memory, the job tries again from the start, and has several attempts.
  if (search.phase !== "finished" || result.status !== "limit") return originOf(problem, search, result);
  const fresh = searchFrom(problem, { ...search.options, start: options.start }, earlier);
  return originOf(problem, fresh, { ...resultOf(problem, fresh), start: result.start, warnings: result.warnings });
}

export function solveInBackground(c: AppContext, owner: string, submission: Submission): Promise<SolveRecord> {
  return launch(c, owner, submission, () => openSearch(c, submission));
}

const signOf = ({ sense }: Problem): number => (sense === "min" ? 1 : -1);

/** Null too where the problem, as it is read today, has a variable that the solution lacks. */
function incumbentOf(problem: Problem, { objective, solution }: Result): Search["incumbent"] {
  if (objective === null || !solution || !problem.variables.every(({ name }) => Object.hasOwn(solution, name)))
    return null;
  return { value: signOf(problem) * objective, variables: problem.variables.map(({ name }) => solution[name]) };
}

/** A search that has nothing of an earlier one but its result, which it shows until it has judged it again. */
function fromResult({ problem, options, warnings }: Submission, earlier: SolveRecord, note: string): JobOrigin {
  const { bound, progress, method, stats, solution, start } = earlier.result;
  const search = beginAgain(
    { options: { method }, incumbent: incumbentOf(problem, earlier.result), tally: stats, progress },
    bound === null || isFromFaultyRelease(earlier) ? undefined : signOf(problem) * bound,
  );
  search.start = searchFrom(problem, options, solution).start;
  const result = { ...resultOf(problem, search), start };
  result.warnings.unshift(...warnings);
  return { ...originOf(problem, search, result), isCarriedOn: true, notes: [note] };
}

async function inherit(c: AppContext, earlier: SolveRecord, submission: Submission): Promise<JobOrigin> {
  const { problem } = submission;
  if (isUnread(earlier)) {
    checkStart(problem, submission.options.start);
    return openSearch(c, submission);
  }
  if (!readsAsBefore(problem, earlier))
    return { ...(await openSearch(c, submission, earlier.result.solution)), notes: [STARTED_OVER.reread] };
  const saved = await jobOf(c.env, earlier.id).bequeath().catch(failJob);
  if (!saved) return fromResult(submission, earlier, STARTED_OVER.forgotten);
  const origin = fromSnapshot<JobOrigin>(saved);
  const fits = await mayStore(c, SEARCH_WEIGHT * totalOf(origin.pages, "length"));
  return fits ? origin : fromResult(submission, earlier, STARTED_OVER.tooLarge);
}

/** Carries a workspace's solve on as a new one. */
export async function carryOn(c: AppContext, earlier: SolveRecord, given: SolveOptions): Promise<SolveRecord> {
  const options = inBackground(c.env, carriedOn(earlier.options, given));
  const model = await rereadModel(c, earlier).catch((error: unknown) => {
    if (!(error instanceof InputError) || error instanceof TooLargeError) throw error;
    const detail = `Ratiopt now refuses this problem's text. Correct it, and send it as a new solve. ${error.message}`;
    throw new ApiError(409, detail, { errors: error.errors });
  });
  const submission = { ...model, name: earlier.name, options };
  return launch(c, earlier.owner as string, submission, () => inherit(c, earlier, submission), earlier);
}
