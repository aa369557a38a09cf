import type { Problem } from "../model/problem.ts";
import type { StopReason } from "../model/result.ts";
import type { Steps } from "./base/steps.ts";
import { explainInfeasibility } from "./diagnosis/conflict.ts";
import { examineOptimum } from "./diagnosis/unreached.ts";
import { polishOptimum } from "./heuristics/polish.ts";
import { type Engine, faultOf } from "./lp/engine.ts";
import { methodFor } from "./methods/index.ts";
import { compile } from "./relaxation/compile.ts";
import { leastSizeOf } from "./relaxation/point.ts";
import { explore } from "./search/explore.ts";
import type { Context, KnownSolution } from "./search/method.ts";
import { type Progress, ProgressLog } from "./search/progress.ts";
import { isGapClosed, type Obstacle, type Search } from "./search/search.ts";
import { recheckIncumbent } from "./search/upgrade.ts";

/** What the solver is handed by the place where it runs. */
export interface Runtime {
  engine: Engine;
  /** Seconds. Where it is missing or stands still, counted work takes its place. */
  now?: () => number;
  /** Awaited several times a second, so that the event loop can run. */
  pause?: () => Promise<void>;
  signal?: { readonly aborted: boolean };
  onProgress?: (progress: Progress) => void;
  /** The bytes that open nodes may take. */
  memoryLimit?: number;
  /** The search holds only some of the nodes. Running out of them then proves nothing, and leaves it "exploring". */
  isPart?: boolean;
  /** For tests: a feasible point that the search must not exclude. */
  witness?: KnownSolution;
}

const DEFAULT_MEMORY_LIMIT = 2 ** 30;

/** The work between two pauses, and the most that one run of HiGHS may take. */
const PAUSE_EVERY = 0.1;
const LONGEST_BURST = 0.5;

/**
 * Takes a search on until it ends or reaches a limit of its options, which count from the search's start. With a
 * `slice`, it also returns, with `stoppedBy` null, at the first checkpoint after that much work.
 */
export async function runSearch(problem: Problem, search: Search, runtime: Runtime, slice = Infinity): Promise<void> {
  const { tally } = search;
  const { engine, now } = runtime;
  const began = (now?.() ?? 0) - search.seconds;
  const sliceEnd = tally.work + slice;
  const context: Context = {
    engine,
    tally,
    search,
    program: compile(problem, tally, { isLiteral: (search.options.method ?? "auto") !== "auto" }),
    models: new Set(),
    witness: runtime.witness,
    patience: () => Math.min(LONGEST_BURST, remaining(search).work, remaining(search).time),
    room: () => ({
      work: Math.min(remaining(search).work, remaining(search).time),
      bytes: runtime.memoryLimit ?? DEFAULT_MEMORY_LIMIT,
      isOver: () =>
        Boolean(runtime.signal?.aborted) || (now?.() ?? 0) - began >= (search.options.timeLimit ?? Infinity),
    }),
  };
  const log = new ProgressLog(search, context.program.sense);
  let nextPause = tally.work + PAUSE_EVERY;
  search.stoppedBy = null;
  search.size ||= leastSizeOf(context.program);
  recheckIncumbent(context);
  try {
    for (const step of advance(context, runtime)) {
      if (now) search.seconds = now() - began;
      log.note();
      if (tally.work >= nextPause) {
        nextPause = tally.work + PAUSE_EVERY;
        runtime.onProgress?.(log.latest());
        await runtime.pause?.();
        if (engine.broken) throw new WebAssembly.RuntimeError("Another search broke the engine during the pause.");
      }
      search.stoppedBy = stopReason(search, runtime, step);
      if (search.stoppedBy || (step === "checkpoint" && tally.work >= sliceEnd)) break;
    }
  } catch (error) {
    const message = faultOf(engine, error);
    if (message === undefined) throw error;
    abandon(search, { status: "numerical_error", message });
  } finally {
    for (const model of context.models) model.dispose();
  }
  if (now) search.seconds = now() - began;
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
  const { search } = context;
  if (search.phase === "fresh" || search.phase === "exploring") {
    yield* explore(context, methodFor(context));
    if (isPart) return;
    endExploring(search);
  }
  if (search.phase === "explaining" && !search.incumbent) yield* explainInfeasibility(context);
  else if (search.phase === "explaining" && (search.options.method ?? "auto") === "auto") {
    yield* examineOptimum(context);
    if (!search.unreached) yield* polishOptimum(context);
  }
  search.phase = "finished";
}

function remaining({ options, tally, seconds }: Search): { time: number; work: number } {
  return {
    time: (options.timeLimit ?? Infinity) - (seconds > 0 ? seconds : tally.work),
    work: (options.workLimit ?? Infinity) - tally.work,
  };
}

function stopReason(search: Search, runtime: Runtime, step: "lp" | "checkpoint"): StopReason | null {
  const { time, work } = remaining(search);
  const { open, tally, options } = search;
  // With no node left, the next step ends the search without another LP.
  if (step === "checkpoint" && !search.current && !open.length) return null;
  if (runtime.signal?.aborted) return "cancelled";
  if (work <= 0) return "work";
  if (time <= 0) return "time";
  if (search.phase !== "exploring") return null;
  if (tally.nodes >= (options.nodeLimit ?? Infinity)) return "nodes";
  const isFull =
    step === "checkpoint" && open.length * bytesOf(open.at(-1)) > (runtime.memoryLimit ?? DEFAULT_MEMORY_LIMIT);
  return isFull ? "memory" : null;
}

/** About what plain data takes on the heap. */
export function bytesOf(data: unknown): number {
  if (typeof data !== "object" || data === null) return 16;
  if (Array.isArray(data) && typeof data[0] === "number") return 48 + 8 * data.length;
  return Object.values(data).reduce((sum: number, part) => sum + bytesOf(part), 48);
}
