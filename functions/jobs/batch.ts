// Working on one lease: the same for the job itself and for a consumer.

import { analyse } from "../analysis/analyse.ts";
import { Budget } from "../analysis/budget.ts";
import { InputError } from "../model/errors.ts";
import type { Problem } from "../model/problem.ts";
import type { Result } from "../model/result.ts";
import type { Tally } from "../solver/base/tally.ts";
import { newTally, spentSince } from "../solver/base/tally.ts";
import { type Runtime, resultOf, runSearch, type Search } from "../solver/index.ts";
import type { Obstacle } from "../solver/search/search.ts";
import { fingerprintOf } from "../store/fingerprint.ts";
import type { Subject } from "../store/records.ts";
import { readsAsBefore } from "../store/rereading.ts";
import { LARGEST_LIVE_RESULT, recordLength, withPricesIn } from "../store/room.ts";
import type { Shortage } from "./state.ts";

export interface Assignment {
  subject: Subject;
  part: Search;
  slice: number;
  /** For a solve without a fingerprint: what tells whether its text still reads the same. */
  result?: Result;
  /** `part` is then the whole search, which has its verdict. */
  isAnalysis?: boolean;
}

/**
 * "lost" is whatever gave no answer of its own: a dropped message, an isolate that died, a fault in Ratiopt.
 * "reading" is a stored text that this release refuses, or reads as another problem than the search's.
 */
export type Failure = Obstacle | "memory" | "lost" | "reading";

export type LeaseAnswer =
  | { kind: "done"; part: Search; spent: Tally; result: Result | null; fingerprint: string }
  | { kind: "analysed"; spent: Tally; result: Result }
  | { kind: "failed"; failure: Failure }
  | { kind: "busy"; shortage: Shortage };

export interface LeaseControls extends Pick<Runtime, "signal" | "pause"> {
  /** Awaited once there is nothing more to wait for. */
  begin?(): Promise<void> | void;
}

/** A slice is at least this many times as long as expanding the model again for it. */
const SLICE_PER_READING = 4;

/** Reads a job's problem and lends `use` an engine and memory. It answers for itself if it has none to lend. */
export type BatchLoader = (
  subject: Subject,
  use: (problem: Problem, runtime: Runtime, readingWork?: number) => Promise<LeaseAnswer>,
) => Promise<LeaseAnswer>;

/** Figures and fixed words only: an id is all that it takes to read a solve, and a message may quote a model. */
export function logEvent(event: string, fields: Record<string, string | number | null>): void {
  console.log(JSON.stringify({ event, ...fields }));
}

/** The result's warnings are those of the analysis alone. */
async function analysePart(
  problem: Problem,
  { subject, part }: Assignment,
  runtime: Runtime,
  before: Tally,
): Promise<LeaseAnswer> {
  const found = { ...resultOf(problem, part), warnings: [] };
  const result = await analyse({ problem }, found, new Budget(part.options, runtime, found.stats));
  const room = LARGEST_LIVE_RESULT - recordLength(problem, subject.options);
  return { kind: "analysed", spent: spentSince(before, result.stats), result: withPricesIn(room, result) };
}

async function explorePart(
  problem: Problem,
  assignment: Assignment,
  runtime: Runtime,
  readingWork: number,
): Promise<LeaseAnswer> {
  const { subject, part, slice, result } = assignment;
  if (!readsAsBefore(problem, { ...subject, result })) return { kind: "failed", failure: "reading" };
  const { incumbent, phase } = part;
  const before = newTally(part.tally);
  part.tally.work += readingWork;
  if (assignment.isAnalysis) return analysePart(problem, assignment, runtime, before);
  await runSearch(problem, part, { ...runtime, isPart: true }, Math.max(slice, SLICE_PER_READING * readingWork));
  // A part finishes only by explaining an infeasibility, or by a failure of the engine.
  if (phase !== "explaining" && part.phase === "finished" && part.stuck)
    return { kind: "failed", failure: { status: part.stuck.status, message: part.stuck.message } };

  const spent = spentSince(before, part.tally);
  const hasNews = part.incumbent !== incumbent || phase === "explaining";
  const fingerprint = subject.fingerprint ?? fingerprintOf(problem);
  return { kind: "done", part, spent, result: hasNews ? resultOf(problem, part) : null, fingerprint };
}

export async function workOn(
  assignment: Assignment,
  loader: BatchLoader,
  controls: LeaseControls = {},
): Promise<LeaseAnswer> {
  try {
    return await loader(assignment.subject, async (problem, runtime, readingWork = 0) => {
      await controls.begin?.();
      const pause = async (): Promise<void> => {
        await runtime.pause?.();
        await controls.pause?.();
      };
      return explorePart(problem, assignment, { ...runtime, signal: controls.signal, pause }, readingWork);
    });
  } catch (error) {
    // A published method may find only after many LPs that the problem lies outside its class.
    if (error instanceof InputError)
      return { kind: "failed", failure: { status: "ill_posed", message: error.errors[0].message } };
    logEvent("batch failed", { error: (error as Error).name });
    return { kind: "failed", failure: "lost" };
  }
}
