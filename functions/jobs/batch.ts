// Working on one lease: the same for the job itself and for a consumer of the queue.
import { InputError } from "../model/errors.ts";
import type { Problem } from "../model/problem.ts";
import type { Result } from "../model/result.ts";
import { type Runtime, resultOf, runSearch, type Search } from "../solver/index.ts";
import type { Obstacle } from "../solver/search.ts";
import type { Tally } from "../solver/work.ts";
import type { Subject } from "./state.ts";

export interface Assignment {
  subject: Subject;
  part: Search;
  slice: number;
}

/** "lost" is whatever gave no answer of its own: a dropped message, an isolate that died, a fault in Ratiopt. */
export type Failure = Obstacle | "memory" | "lost";

export type Answer =
  | { kind: "done"; part: Search; spent: Tally; result: Result | null }
  | { kind: "failed"; failure: Failure }
  | { kind: "busy" };

export type Controls = Pick<Runtime, "signal" | "pause">;

/** Reads a job's problem and lends `use` an engine and memory. It answers for itself if it has none to lend. */
export type Workshop = (
  subject: Subject,
  use: (problem: Problem, runtime: Runtime) => Promise<Answer>,
) => Promise<Answer>;

/** Figures and fixed words only: an id is all that it takes to read a solve, and a message may quote a model. */
export function logEvent(event: string, fields: Record<string, string | number | null>): void {
  console.log(JSON.stringify({ event, ...fields }));
}

async function explorePart(problem: Problem, { part, slice }: Assignment, runtime: Runtime): Promise<Answer> {
  const { incumbent, phase } = part;
  const before = { ...part.tally };
  await runSearch(problem, part, { ...runtime, isPart: true }, slice);
  // A part finishes only by explaining an infeasibility, or by a failure of the engine.
  if (phase !== "explaining" && part.phase === "finished" && part.stuck)
    return { kind: "failed", failure: { status: part.stuck.status, message: part.stuck.message } };

  const { nodes, lpSolves, work } = part.tally;
  const spent = { nodes: nodes - before.nodes, lpSolves: lpSolves - before.lpSolves, work: work - before.work };
  const hasNews = part.incumbent !== incumbent || phase === "explaining";
  return { kind: "done", part, spent, result: hasNews ? resultOf(problem, part) : null };
}

export async function workOn(assignment: Assignment, workshop: Workshop, controls: Controls = {}): Promise<Answer> {
  try {
    return await workshop(assignment.subject, (problem, runtime) => {
      const pause = async (): Promise<void> => {
        await runtime.pause?.();
        await controls.pause?.();
      };
      return explorePart(problem, assignment, { ...runtime, signal: controls.signal, pause });
    });
  } catch (error) {
    // A published method may find only after many LPs that the problem lies outside its class.
    if (error instanceof InputError)
      return { kind: "failed", failure: { status: "ill_posed", message: error.errors[0].message } };
    logEvent("batch failed", { error: (error as Error).name });
    return { kind: "failed", failure: "lost" };
  }
}
