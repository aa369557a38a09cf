// Descent over integer variables from an LP's point: moves one by a unit, or trades one for another, while that helps.

import { CANCELLATION, ROUNDING } from "../../expression/rounding.ts";
import { complete } from "../relaxation/point.ts";
import type { Program } from "../relaxation/program.ts";
import { linearFractional } from "../relaxation/structure.ts";
import { offer } from "../search/incumbent.ts";
import type { SubsolverMaker } from "../search/schedule.ts";
import { Incremental } from "./local/incremental.ts";

/** Pairs of moves are tried only where there are at most this many. */
const MOST_PAIRS = 4000;
const MOST_PASSES = 20;

/** The rows' misses count first, and then the objective. */
function descend({ integers, lower, upper }: Program, state: Incremental): void {
  const { values } = state;
  const attempt = (rising?: number, falling?: number): boolean => {
    const [misses, value] = [state.penalty + state.faults, state.objective];
    if (rising !== undefined) state.move(rising, values[rising] + 1);
    if (falling !== undefined) state.move(falling, values[falling] - 1);
    const mended = misses - state.penalty - state.faults;
    const isBetter =
      mended > CANCELLATION || (mended >= -CANCELLATION && value - state.objective > CANCELLATION * Math.abs(value));
    if (isBetter) state.commit();
    else state.undo();
    return isBetter;
  };
  const canRise = (j: number): boolean => values[j] + 1 <= upper[j];
  const canFall = (j: number): boolean => values[j] - 1 >= lower[j];
  for (let pass = 0, improved = true; improved && pass < MOST_PASSES; pass++) {
    improved = false;
    for (const j of integers)
      improved = (canRise(j) && attempt(j)) || (canFall(j) && attempt(undefined, j)) || improved;
    if (improved) continue;
    const [rising, falling] = [integers.filter(canRise), integers.filter(canFall)];
    if (rising.length * falling.length > MOST_PAIRS) break;
    for (const j of rising)
      for (const k of falling) improved = (j !== k && canRise(j) && canFall(k) && attempt(j, k)) || improved;
  }
}

/** On linear ratios an LP's point is near to a good plan. Elsewhere the annealing of `local-search.ts` does better. */
export const oneOpt: SubsolverMaker = ({ relaxation: { context } }) => {
  const { program, tally } = context;
  const objective = linearFractional(program);
  const hasKinks = program.terms.some((term) => term.isPiecewiseLinear && term !== objective?.extreme);
  if (!objective || hasKinks || !program.integers.length) return undefined;
  let state: Incremental | undefined;
  return {
    name: "1-opt",
    timing: "point",
    *run(start) {
      const point = complete(program, start);
      state ??= new Incremental(program, point, tally);
      state.reset(point.subarray(0, program.variableCount), ROUNDING);
      descend(program, state);
      offer(context, state.values);
      yield "lp";
    },
  };
};
