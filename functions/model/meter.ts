// Reading never pauses, so the readers count their steps here, and are stopped from here.

/** The steps of reading and expanding that make a unit of work. */
const STEPS_PER_WORK = 10_000_000;

/** The limits are looked at after this many steps, so a small model is always read to its end. */
const STEPS_PER_LOOK = 20_000;

export interface ReadingLimits {
  timeLimit?: number;
  /** Seconds. Where it is missing or stands still, counted work takes its place. */
  now?: () => number;
  signal?: { readonly aborted: boolean };
  /** Runs a reading so that it can be interrupted from outside, while no event can reach `signal`. */
  breakably?: <Outcome>(read: () => Outcome) => Outcome;
}

/** Ends a reading. It is no `InputError`: the model may be sound. */
export class Interruption extends Error {
  override readonly name: string = "Interruption";
  readonly stoppedBy: "time" | "cancelled";

  constructor(stoppedBy: Interruption["stoppedBy"]) {
    super(`${stoppedBy === "time" ? "Stopped at the time limit" : "Cancelled"} while the model was being read.`);
    this.stoppedBy = stoppedBy;
  }
}

/** Readings cannot overlap, so one count serves them all, and no reader has to hand a meter on. */
const count = { steps: 0, due: STEPS_PER_LOOK, look: (): number => Infinity };

export function spend(steps: number): void {
  count.steps += steps;
  if (count.steps >= count.due) count.due = count.steps + Math.min(STEPS_PER_LOOK, count.look());
}

export function workOf(steps: number): number {
  return steps / STEPS_PER_WORK;
}

/** The time and the work since a caller began to wait. */
export class Meter {
  /** By `now`. */
  readonly began: number;
  /** Of the readings that have ended. */
  work = 0;
  readonly #limits: ReadingLimits;

  constructor(limits: ReadingLimits = {}) {
    this.#limits = limits;
    this.began = limits.now?.() ?? 0;
  }

  /** 0 where the clock stands still. */
  get seconds(): number {
    return (this.#limits.now?.() ?? 0) - this.began;
  }

  /** Throws an `Interruption` at a limit. */
  run<Outcome>(read: () => Outcome): Outcome {
    const { timeLimit = Infinity, signal, breakably } = this.#limits;
    const look = (): number => {
      const left = timeLimit - (this.seconds || this.work + workOf(count.steps));
      if (signal?.aborted || left <= 0) throw new Interruption(signal?.aborted ? "cancelled" : "time");
      return left * STEPS_PER_WORK;
    };
    const outer = { ...count };
    Object.assign(count, { steps: 0, due: STEPS_PER_LOOK, look });
    try {
      return breakably ? breakably(read) : read();
    } finally {
      this.work += workOf(count.steps);
      Object.assign(count, outer);
    }
  }
}
