import type { Problem } from "../model/problem.ts";
import type { StopReason } from "../model/result.ts";
import { Driver, type Surroundings } from "./base/driver.ts";
import type { Step, Steps } from "./base/steps.ts";
import { entered } from "./base/tally.ts";
import { explainInfeasibility } from "./diagnosis/conflict.ts";
import { DIAGNOSIS } from "./diagnosis/index.ts";
import { type Engine, faultOf } from "./lp/engine.ts";
import type { Room } from "./lp/types.ts";
import { methodFor } from "./methods/index.ts";
import { compile } from "./relaxation/compile.ts";
import { leastSizeOf } from "./relaxation/point.ts";
import { explore } from "./search/explore.ts";
import { offerStart } from "./search/incumbent.ts";
import type { Context, KnownSolution } from "./search/method.ts";
import { ProgressLog, type SearchProgress } from "./search/progress.ts";
import { isGapClosed, type Obstacle, type Search } from "./search/search.ts";
import { recheckIncumbent } from "./search/upgrade.ts";

/** What the solver is handed by the place where it runs. */
export interface Runtime extends Surroundings<Engine> {
  onProgress?: (progress: SearchProgress) => void;
  /** The bytes that open nodes may take. */
  memoryLimit?: number;
  /** The search holds only some of the nodes. Running out of them then proves nothing, and leaves it "exploring". */
  isPart?: boolean;
  /** For tests: a feasible point that the search must not exclude. */
  witness?: KnownSolution;
}

const DEFAULT_MEMORY_LIMIT = 2 ** 30;

/**
 * Takes a search on until it ends or reaches a limit of its options, which count from the search's start. With a
 * `slice`, it also returns, with `stoppedBy` null, at the first checkpoint after that much work.
 */
export async function runSearch(problem: Problem, search: Search, runtime: Runtime, slice = Infinity): Promise<void> {
  const { tally } = search;
  const driver = new Driver(runtime, search.options, tally, search.seconds);
  const sliceEnd = tally.work + slice;
  const { memoryLimit: bytes = DEFAULT_MEMORY_LIMIT, witness } = runtime;
  const program = compile(problem, tally, { isLiteral: (search.options.method ?? "auto") !== "auto" });
  const room = (): Room => ({ work: driver.room, bytes, isOver: () => driver.stoppedBy !== null });
  const context: Context = { ...driver.host, search, program, witness, room };
  const log = new ProgressLog(search, program.sense);
  const noteTime = (): void => {
    if (runtime.now) search.seconds = driver.seconds;
  };
  let hasPlan = search.incumbent !== null && search.phase !== "fresh";
  search.stoppedBy = null;
  search.size ||= leastSizeOf(program);
  recheckIncumbent(context);
  offerStart(context);
  try {
    await driver.run(advance(context, runtime), {
      afterStep() {
        noteTime();
        log.note();
        if (search.incumbent && !hasPlan) driver.hurry();
        hasPlan = search.incumbent !== null;
      },
      beforePause: () => runtime.onProgress?.(log.latest()),
      shouldStop(step) {
        // With no node left, the next step ends the search without another LP.
        const isEnding = step === "checkpoint" && !search.current && !search.open.length;
        search.stoppedBy = isEnding ? null : (driver.stoppedBy ?? treeLimitOf(search, bytes, step));
        return search.stoppedBy !== null || (step === "checkpoint" && tally.work >= sliceEnd);
      },
    });
  } catch (error) {
    const message = faultOf(runtime.engine, error);
    if (message === undefined) throw error;
    abandon(search, { status: "numerical_error", message });
  }
  noteTime();
  log.close();
}

/** Ends a search that cannot go on. Its nodes still count toward the bound, and so does one that was stuck before. */
export function abandon(search: Search, obstacle: Obstacle): void {
  search.stuck = { ...obstacle, bound: search.phase === "fresh" ? -Infinity : (search.stuck?.bound ?? Infinity) };
  search.phase = "finished";
}

/** For a search that has no node left anywhere. */
export function endExploring(search: Search): void {
  search.phase = search.stuck && !isGapClosed(search) ? "finished" : "explaining";
}

function* advance(context: Context, { isPart }: Runtime): Steps {
  const { search, tally } = context;
  if (search.phase === "finished") return;
  const method = methodFor(context, DIAGNOSIS);
  if (search.phase !== "explaining") {
    yield* explore(context, method);
    if (isPart) return;
    endExploring(search);
  }
  if (search.phase === "explaining" && !search.incumbent)
    yield* entered(tally, "conflict", explainInfeasibility(context));
  else if (search.phase === "explaining") yield* method.conclude?.() ?? [];
  search.phase = "finished";
}

function treeLimitOf({ phase, open, tally, options }: Search, bytes: number, step: Step): StopReason | null {
  if (phase !== "exploring") return null;
  if (tally.nodes >= (options.nodeLimit ?? Infinity)) return "nodes";
  return step === "checkpoint" && open.length * bytesOf(open.at(-1)) > bytes ? "memory" : null;
}

/** About what plain data takes on the heap. */
export function bytesOf(data: unknown): number {
  if (typeof data !== "object" || data === null) return 16;
  if (Array.isArray(data) && typeof data[0] === "number") return 48 + 8 * data.length;
  return Object.values(data).reduce((sum: number, part) => sum + bytesOf(part), 48);
}
