// Counts the work of a MILP run while it goes on, and ends it. HiGHS calls back too seldom for that, so its clock
// leaps past the time limit once the run is to end.
import type { Model } from "highs";
import { MILP_READING, type MilpSize, milpIterationPrice } from "../base/work.ts";
import { TICK } from "./engine.ts";
import type { Host, Room } from "./types.ts";

/** In HiGHS's seconds. No run lasts that many readings. */
export const TIME_LIMIT = 1e4;

/** The real clock and the memory are looked at once in this much work. */
const LOOK_EVERY = 1e-3;

/**
 * Two steps read no clock and call no callback: presolve compares each integer column with the others of its shortest
 * row, and rounding propagates that row once for each. This is the most work that each takes for one such pair.
 */
const PAIR = { presolve: 1.5e-7, rounding: 2.5e-8 };

/** Nor does setting up the cliques of a large model, which takes one unit of work at this many rows, and grows as their square. */
const ROWS_FOR_ONE = 40_000;

/** The most work that those steps may take: what the limits leave, clamped to this range. */
const BLIND = { least: 0.03, most: 0.3 };

/**
 * Whether a run may presolve, and the work that it then does before it can be stopped. Undefined if that is too much
 * even without presolve.
 */
export function blindStepsOf(
  { pairs, rows }: { pairs: number; rows: number },
  wantsPresolve: boolean,
  room: Room,
): { presolves: boolean; work: number } | undefined {
  const most = Math.min(BLIND.most, Math.max(room.work, BLIND.least));
  const presolves = wantsPresolve && pairs * PAIR.presolve <= most;
  const work = pairs * (presolves ? PAIR.presolve : PAIR.rounding) + (rows / ROWS_FOR_ONE) ** 2;
  return work <= most ? { presolves, work } : undefined;
}

/**
 * Each simplex iteration reads the clock once, and costs up to a hundred times what presolve does between two readings.
 * The callbacks tell the two apart: presolve lasts from the start, or from a restart, until the solver next asks whether
 * to stop. Their own count of iterations comes only at the end of a dive, which may be thousands of them too late.
 */
export function attachMeter({ engine, tally }: Host, { raw }: Model, size: MilpSize, room: Room): void {
  const { logging, mipInterrupt } = engine.highs.constants.callbackType;
  const iteration = milpIterationPrice(size);
  const end = tally.work + room.work;
  const fullBytes = engine.highs.memoryBytes + room.bytes;
  let [isPresolving, nextLook, hasLeapt] = [true, 0, false];
  // The root's LP is presolved too, with no callback, in about as many readings as the MILP was.
  let rootReadings = 0;
  raw.setCallback(({ type, message, data }) => {
    if (data.mip_total_lp_iterations) rootReadings = -Infinity;
    isPresolving = type === logging && (isPresolving || /restarting/i.test(message));
  });
  for (const type of [logging, mipInterrupt]) raw.startCallback(type);
  engine.onClock = () => {
    rootReadings += isPresolving ? 1 : -1;
    tally.work += isPresolving || rootReadings > 0 ? MILP_READING : iteration;
    if (hasLeapt || tally.work < nextLook) return TICK;
    nextLook = tally.work + LOOK_EVERY;
    hasLeapt = tally.work >= end || room.isOver() || engine.highs.memoryBytes > fullBytes;
    return hasLeapt ? TIME_LIMIT : TICK;
  };
}
