// The one loop that runs steps under limits: for a search, for the questions after it, and for the prover.

import type { Step, Steps } from "./steps.ts";
import type { Tally } from "./tally.ts";

/** What a computation is handed by the place where it runs. */
export interface Surroundings<Engine> {
  engine: Engine;
  /** Seconds. Where it is missing or stands still, counted work takes its place. */
  now?: () => number;
  /** Awaited several times a second, so that the event loop can run. */
  pause?: () => Promise<void>;
  signal?: { readonly aborted: boolean };
}

export interface Hooks {
  afterStep?(): void;
  beforePause?(): void;
  /** By default, whether a limit is reached. */
  shouldStop?(step: Step): boolean;
}

/** The work between two pauses, and the most that one run of the simplex method may take. */
const PAUSE_EVERY = 0.1;
const LONGEST_RUN = 0.5;

export class Driver<Engine extends { readonly broken: boolean }> {
  readonly tally: Tally;
  /** The engine, the tally and the native models, which all LPs of its steps share. */
  readonly host;
  readonly #place: Surroundings<Engine>;
  readonly #limits: { readonly timeLimit?: number; readonly workLimit?: number };
  readonly #began: number;
  #nextPause: number;

  /** `tally` and `seconds` hold what earlier runs have spent of the limits. */
  constructor(
    place: Surroundings<Engine>,
    limits: { timeLimit?: number; workLimit?: number },
    tally: Tally,
    seconds = 0,
  ) {
    this.tally = tally;
    const patience = (): number => Math.min(LONGEST_RUN, this.room);
    this.host = { engine: place.engine, tally, patience, models: new Set<{ dispose(): void }>() };
    this.#place = place;
    this.#limits = limits;
    this.#began = (place.now?.() ?? 0) - seconds;
    this.#nextPause = tally.work + PAUSE_EVERY;
  }

  /** 0 where there is no clock. */
  get seconds(): number {
    return this.#place.now ? this.#place.now() - this.#began : 0;
  }

  get timeLeft(): number {
    return (this.#limits.timeLimit ?? Infinity) - (this.seconds || this.tally.work);
  }

  get workLeft(): number {
    return (this.#limits.workLimit ?? Infinity) - this.tally.work;
  }

  /** The work that both limits leave. */
  get room(): number {
    return Math.min(this.timeLeft, this.workLeft);
  }

  get stoppedBy(): "cancelled" | "work" | "time" | null {
    if (this.#place.signal?.aborted) return "cancelled";
    return this.workLeft <= 0 ? "work" : this.timeLeft <= 0 ? "time" : null;
  }

  /** Brings the next pause forward, so that news is heard at once. */
  hurry(): void {
    this.#nextPause = 0;
  }

  /** Nothing to wait for unless a pause is due. */
  pauseIfDue(before?: () => void): Promise<void> | undefined {
    if (this.tally.work < this.#nextPause) return undefined;
    this.#nextPause = this.tally.work + PAUSE_EVERY;
    before?.();
    return this.#place.pause?.();
  }

  /** Undefined where the steps were stopped. It disposes of the native models that they leave behind. */
  async run<Outcome>(steps: Steps<Outcome>, hooks: Hooks = {}): Promise<Outcome | undefined> {
    const { afterStep, beforePause, shouldStop = () => this.stoppedBy !== null } = hooks;
    try {
      for (let step = steps.next(); ; step = steps.next()) {
        if (step.done) return step.value;
        afterStep?.();
        const pause = this.pauseIfDue(beforePause);
        if (pause) await pause;
        if (this.host.engine.broken) throw new WebAssembly.RuntimeError("Another search broke the engine.");
        if (shouldStop(step.value)) return undefined;
      }
    } finally {
      steps.return(undefined as Outcome);
      for (const model of this.host.models) model.dispose();
    }
  }
}
