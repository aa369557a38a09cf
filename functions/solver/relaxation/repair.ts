// An LP's vertex may miss a row by the LP's tolerance. Where the objective is steep, that can be worth more than the
// gap; and where the row's own terms are small, it is more than the feasibility check allows.

import { gradientsAt } from "../../expression/derivatives.ts";
import { clamp } from "../../expression/interval.ts";
import { ROUNDING } from "../../expression/rounding.ts";
import { LP_TOLERANCE } from "../base/tolerances.ts";
import { dot, entriesFrom, forEachEntry, largestTerm } from "../base/vector.ts";
import type { Row } from "../lp/types.ts";
import { complete, rowsAround } from "./point.ts";
import type { Program } from "./program.ts";

const SWEEPS = 20;
const NEWTON_STEPS = 3;

/** The point with each variable that is within the LP's tolerance of zero, or of a bound, put there. */
export function withoutNoise(program: Program, point: Float64Array): Float64Array {
  const { declared, scale } = program;
  const snapped = (value: number, j: number): number =>
    [0, declared.lower[j], declared.upper[j]].find((end) => Math.abs(value - end) <= LP_TOLERANCE * scale[j]) ?? value;
  return complete(program, point.map(snapped));
}

/** A completed point moved onto the rows that it misses, by the continuous variables that are off their bounds. */
export function ontoRows(program: Program, start: Float64Array): Float64Array {
  const rows = rowsAround(program, start);
  const isCurved = rows.some(({ terms }) => entriesFrom(terms, program.variableCount).index.length);
  let point = start;
  for (let step = 0; step < (isCurved ? NEWTON_STEPS : 1); step++) point = projected(program, rows, point);
  return point;
}

/** Kaczmarz's method, on the rows' tangents at the point. */
function projected(program: Program, rows: readonly Row[], start: Float64Array): Float64Array {
  const { declared, scale, steps, listed, variableCount } = program;
  const held = new Set(listed.map(({ column }) => column));
  const move = new Float64Array(start.length);
  const isFree = (j: number): boolean =>
    !steps[j] && !held.has(j) && start[j] + move[j] > declared.lower[j] && start[j] + move[j] < declared.upper[j];
  const slopesOf = gradientsAt(program.derived, start);
  const tangents = rows.map(({ terms, lower, upper }) => {
    const activity = dot(terms, start);
    const slopes = entriesFrom(terms, variableCount).index.length ? slopesOf(terms) : terms;
    return { slopes, down: lower - activity, up: upper - activity, noise: ROUNDING * largestTerm(terms, start) };
  });
  for (let sweep = 0, hasMoved = true; sweep < SWEEPS && hasMoved; sweep++) {
    hasMoved = false;
    for (const { slopes, down, up, noise } of tangents) {
      const change = dot(slopes, move);
      const miss = Math.max(0, down - change) + Math.min(0, up - change);
      if (!(Math.abs(miss) > noise)) continue;
      const free: [number, number][] = [];
      forEachEntry(slopes, (j, slope) => isFree(j) && Number.isFinite(slope) && free.push([j, slope * scale[j]]));
      const squares = free.reduce((sum, [, slope]) => sum + slope ** 2, 0);
      if (!(squares > 0)) continue;
      for (const [j, slope] of free) {
        const wanted = move[j] + (miss * slope * scale[j]) / squares;
        move[j] = clamp(wanted, declared.lower[j] - start[j], declared.upper[j] - start[j]);
      }
      hasMoved = true;
    }
  }
  return complete(
    program,
    start.map((value, j) => value + move[j]),
  );
}
