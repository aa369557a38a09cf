// One set of limits over a solve and all that follows it.

import { Meter, type ReadingLimits } from "../model/meter.ts";
import type { Options } from "../model/options.ts";
import type { Problem } from "../model/problem.ts";
import type { Result, StopReason } from "../model/result.ts";
import { Driver } from "../solver/base/driver.ts";
import type { Steps } from "../solver/base/steps.ts";
import { addTally, newTally } from "../solver/base/tally.ts";
import { type Runtime, resultOf, runSearch, type Search } from "../solver/index.ts";
import type { Engine } from "../solver/lp/engine.ts";
import { faultOf } from "../solver/lp/engine.ts";
import { searchFrom } from "./start.ts";

export interface SearchRuntime extends Runtime, Pick<ReadingLimits, "breakably"> {
  /** Takes the place of the solver's own, to spread a search over threads. */
  runSearch?: (problem: Problem, search: Search, runtime: Runtime) => Promise<void>;
}

/** The work of reading, compiling and reporting a problem, which its search does not count. */
const SETUP_WORK = { fixed: 1e-3, line: 1e-5 };

export class Budget extends Driver<Engine> {
  readonly options: Options;
  readonly runtime: SearchRuntime;

  /** `spent` is what has been counted against the limits already. */
  constructor({ sweep: _sweep, ...options }: Options, runtime: SearchRuntime, spent?: Partial<Result["stats"]>) {
    super(runtime, options, newTally(spent), spent?.seconds ?? 0);
    this.options = options;
    this.runtime = runtime;
  }

  get #nodesLeft(): number {
    return (this.options.nodeLimit ?? Infinity) - this.tally.nodes;
  }

  /** Why no further search may be started. */
  get searchStoppedBy(): StopReason | null {
    return this.stoppedBy ?? (this.#nodesLeft <= 0 ? "nodes" : null);
  }

  /** Reads a model again within what is left. Throws an `Interruption` where it was stopped. */
  async read<Outcome>(read: () => Outcome): Promise<Outcome> {
    // A Ctrl-C that is still queued in the event loop would be lost during the reading.
    if (this.runtime.breakably) await this.runtime.pause?.();
    const meter = new Meter({ ...this.runtime, timeLimit: this.timeLeft });
    try {
      return meter.run(read);
    } finally {
      this.tally.work += meter.work;
    }
  }

  /** Runs LPs within what is left. Undefined where they were stopped, or the engine failed. */
  async attempt<Outcome>(steps: Steps<Outcome>): Promise<Outcome | undefined> {
    try {
      return this.stoppedBy || this.host.engine.broken ? undefined : await this.run(steps);
    } catch (error) {
      if (faultOf(this.host.engine, error) === undefined) throw error;
      return undefined;
    }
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
    const workLimit = Math.min(this.workLeft, options.workLimit ?? Infinity);
    const limits = { timeLimit: this.timeLeft, workLimit, nodeLimit: this.#nodesLeft };
    const finite = Object.entries(limits).filter(([, limit]) => limit < Infinity);
    const search = searchFrom(problem, { ...options, ...Object.fromEntries(finite) }, start);
    this.tally.work +=
      SETUP_WORK.fixed + SETUP_WORK.line * (problem.variables.length + (problem.constraints?.length ?? 0));
    try {
      await (runtime.runSearch ?? runSearch)(problem, search, { ...runtime, onProgress: undefined });
    } finally {
      addTally(this.tally, { ...search.tally, parts: [] });
    }
    await this.pauseIfDue();
    return resultOf(problem, search);
  }
}
