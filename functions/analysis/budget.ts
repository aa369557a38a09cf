// One set of limits over a solve and all that follows it.
import { Meter, type ReadingLimits } from "../model/meter.ts";
import type { Options } from "../model/options.ts";
import type { Problem } from "../model/problem.ts";
import type { Result, StopReason } from "../model/result.ts";
import type { Steps } from "../solver/base/steps.ts";
import type { Tally } from "../solver/base/work.ts";
import { type Runtime, resultOf, runSearch, type Search, startSearch } from "../solver/index.ts";
import { faultOf } from "../solver/lp/engine.ts";
import type { Host } from "../solver/lp/types.ts";

export interface SearchRuntime extends Runtime, Pick<ReadingLimits, "breakably"> {
  /** Takes the place of the solver's own, to spread a search over threads. */
  runSearch?: (problem: Problem, search: Search, runtime: Runtime) => Promise<void>;
}

/** The work after which the event loop gets a turn. A search sees to that itself, but many short ones do not. */
const PAUSE_EVERY = 0.05;
const LONGEST_BURST = 0.5;

/** The work of reading, compiling and reporting a problem, which its search does not count. */
const SETUP_WORK = { fixed: 1e-3, line: 1e-5 };

/** A search that has a solution of a similar problem to start from. The solver checks it before it is used. */
export function searchFrom(problem: Problem, options: Options, start?: Result["solution"]): Search {
  const search = startSearch(options);
  const variables = start && problem.variables.map(({ name }) => (Object.hasOwn(start, name) ? start[name] : 0));
  if (variables) search.incumbent = { value: Infinity, variables };
  return search;
}

export class Budget {
  readonly options: Options;
  readonly runtime: SearchRuntime;
  readonly tally: Tally;
  readonly #began: number;
  #nextPause: number;

  /** `spent` is what has been counted against the limits already. */
  constructor({ sweep: _sweep, ...options }: Options, runtime: SearchRuntime, spent?: Partial<Result["stats"]>) {
    this.options = options;
    this.runtime = runtime;
    this.tally = { nodes: spent?.nodes ?? 0, lpSolves: spent?.lpSolves ?? 0, work: spent?.work ?? 0 };
    this.#began = (runtime.now?.() ?? 0) - (spent?.seconds ?? 0);
    this.#nextPause = this.tally.work + PAUSE_EVERY;
  }

  get stats(): Result["stats"] {
    const seconds = this.runtime.now ? this.runtime.now() - this.#began : 0;
    return { ...this.tally, seconds: seconds > 0 ? seconds : null };
  }

  /** What is left of each limit. Where the clock stands still, counted work takes its place. */
  get left(): { time: number; work: number; nodes: number } {
    const { timeLimit = Infinity, workLimit = Infinity, nodeLimit = Infinity } = this.options;
    const { seconds, work, nodes } = this.stats;
    return { time: timeLimit - (seconds ?? work), work: workLimit - work, nodes: nodeLimit - nodes };
  }

  /** Why no further LP may be run. */
  get stoppedBy(): StopReason | null {
    const { time, work } = this.left;
    if (this.runtime.signal?.aborted) return "cancelled";
    if (work <= 0) return "work";
    return time <= 0 ? "time" : null;
  }

  /** Why no further search may be started. */
  get searchStoppedBy(): StopReason | null {
    return this.stoppedBy ?? (this.left.nodes <= 0 ? "nodes" : null);
  }

  async pauseIfDue(): Promise<void> {
    if (this.tally.work < this.#nextPause) return;
    this.#nextPause = this.tally.work + PAUSE_EVERY;
    await this.runtime.pause?.();
  }

  /** Reads a model again within what is left. Throws an `Interruption` where it was stopped. */
  async read<Outcome>(read: () => Outcome): Promise<Outcome> {
    // A signal of the system's that still waits for its turn would be lost.
    if (this.runtime.breakably) await this.runtime.pause?.();
    const meter = new Meter({ ...this.runtime, timeLimit: this.left.time });
    try {
      return meter.run(read);
    } finally {
      this.tally.work += meter.work;
    }
  }

  /** Runs LPs within what is left. Undefined where they were stopped, or the engine failed. */
  async run<Outcome>(begin: (host: Host) => Steps<Outcome>): Promise<Outcome | undefined> {
    const { engine } = this.runtime;
    const patience = (): number => Math.min(LONGEST_BURST, this.left.time, this.left.work);
    const host: Host = { engine, tally: this.tally, patience, models: new Set() };
    try {
      for (const steps = begin(host); !this.stoppedBy && !engine.broken; await this.pauseIfDue()) {
        const step = steps.next();
        if (step.done) return step.value;
      }
    } catch (error) {
      if (faultOf(engine, error) === undefined) throw error;
    } finally {
      for (const model of host.models) model.dispose();
    }
    return undefined;
  }

  /** Solves a further problem as the model was solved, within what is left. */
  solve(problem: Problem, start: Result["solution"]): Promise<Result> {
    return this.#search(problem, start, this.options, this.runtime);
  }

  /** Seeks only the best point, with the default method and gaps. Where there is none, it does not ask why. */
  seek(problem: Problem, workLimit: number): Promise<Result> {
    return this.#search(
      problem,
      null,
      { workLimit, proof: this.options.proof },
      { ...this.runtime, runSearch, isPart: true },
    );
  }

  async #search(
    problem: Problem,
    start: Result["solution"],
    options: Options,
    runtime: SearchRuntime,
  ): Promise<Result> {
    const { time, work, nodes } = this.left;
    const limits = { timeLimit: time, workLimit: Math.min(work, options.workLimit ?? Infinity), nodeLimit: nodes };
    const finite = Object.entries(limits).filter(([, limit]) => limit < Infinity);
    const search = searchFrom(problem, { ...options, ...Object.fromEntries(finite) }, start);
    this.tally.work +=
      SETUP_WORK.fixed + SETUP_WORK.line * (problem.variables.length + (problem.constraints?.length ?? 0));
    try {
      await (runtime.runSearch ?? runSearch)(problem, search, { ...runtime, onProgress: undefined });
    } finally {
      for (const count of ["nodes", "lpSolves", "work"] as const) this.tally[count] += search.tally[count];
    }
    await this.pauseIfDue();
    return resultOf(problem, search);
  }
}
