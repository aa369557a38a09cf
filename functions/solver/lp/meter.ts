// Counts the work of a MILP run while it goes on, and ends it. HiGHS calls back too seldom for that, so its clock
// leaps past the time limit once the run is to end.
import { MILP_READING, type MilpSize, milpIterationPrice } from "../base/work.ts";
import { TICK } from "./engine.ts";
import type { Host, Room } from "./types.ts";

/** In HiGHS's seconds. No run lasts that many readings. */
export const TIME_LIMIT = 1e4;

/** The real clock and the memory are looked at once in this much work. */
const LOOK_EVERY = 1e-3;

/**
 * Two steps read no clock and call no callback: presolve compares each whole column with the others of its shortest row,
 * and rounding propagates that row once for each. This is the most work that each takes for one such pair.
 */
const PAIR = { presolve: 1.5e-7, rounding: 2.5e-8 };

/** The work that may go by before a run can be stopped: what the limits leave, within these two. */
const BLIND = { least: 0.03, most: 0.3 };

/** Whether a run may presolve, and the work that it then does blindly. Nothing if that is too much without, too. */
export function blindStepsOf(
  pairs: number,
  wantsPresolve: boolean,
  room: Room,
): { presolves: boolean; work: number } | undefined {
  const most = Math.min(BLIND.most, Math.max(room.work, BLIND.least));
  const presolves = wantsPresolve && pairs * PAIR.presolve <= most;
  const work = pairs * (presolves ? PAIR.presolve : PAIR.rounding);
  return work <= most ? { presolves, work } : undefined;
}

/** Charges a run for its readings of the clock and for the iterations that its callback reports. */
export class Meter {
  readonly #host: Host;
  readonly #room: Room;
  readonly #iterationPrice: number;
  readonly #end: number;
  readonly #fullBytes: number;
  #iterations = 0;
  /** Since the last report, and before the first. */
  #readings = 0;
  #presolveReadings: number | undefined;
  #nextLook = 0;
  #isOver = false;

  constructor(host: Host, size: MilpSize, room: Room) {
    this.#host = host;
    this.#room = room;
    this.#iterationPrice = milpIterationPrice(size);
    this.#end = host.tally.work + room.work;
    this.#fullBytes = host.engine.highs.memoryBytes + room.bytes;
  }

  /** `iterations` counts from the run's start. */
  report(iterations: number): void {
    this.#host.tally.work += Math.max(0, iterations - this.#iterations) * this.#iterationPrice;
    this.#iterations = Math.max(iterations, this.#iterations);
    this.#presolveReadings ??= this.#readings;
    this.#readings = 0;
  }

  /** The seconds that have passed since the last reading. */
  tick(): number {
    const { tally, engine } = this.#host;
    tally.work += MILP_READING;
    this.#readings++;
    const work = tally.work + this.#unreported() * this.#iterationPrice;
    if (this.#isOver || work < this.#nextLook) return TICK;
    this.#nextLook = tally.work + LOOK_EVERY;
    this.#isOver = work >= this.#end || this.#room.isOver() || engine.highs.memoryBytes > this.#fullBytes;
    return this.#isOver ? TIME_LIMIT : TICK;
  }

  /**
   * No callback comes in the midst of an LP, but each iteration reads the clock once. Presolve reads it too, far more
   * cheaply: before the first report, and as often again if the solver restarts, which it does only after the root's LP.
   */
  #unreported(): number {
    if (this.#presolveReadings === undefined) return 0;
    return Math.max(0, this.#readings - (this.#iterations ? this.#presolveReadings : 0));
  }
}
