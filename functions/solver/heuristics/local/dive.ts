// From a solution of the relaxed program to integer values: those that are easiest to round are fixed, and the rest is
// solved again, until all are fixed.

import type { Box } from "../../../expression/interval.ts";
import type { Steps } from "../../base/steps.ts";
import { copyBox } from "../../base/vector.ts";
import { complete } from "../../relaxation/point.ts";
import type { Program } from "../../relaxation/program.ts";
import type { Context } from "../../search/method.ts";
import { Incremental } from "./incremental.ts";
import type { LocalSolver } from "./lagrangian.ts";
import { repair } from "./repair.ts";
import { discreteOf } from "./starts.ts";

/** The share of the open variables that a round fixes, at least. */
const BATCH = 0.4;

/** Of a dive's work, the shares of its first descent and of each later one. */
const SHARES = { first: 0.35, later: 0.08 };

/** Moves `x` to a local optimum at which every integer or listed variable has one of its values, and offers it. */
export function* dive(context: Context, solver: LocalSolver, x: Float64Array, given: Box, work: number): Steps {
  const { program, tally } = context;
  const box = copyBox(given);
  let open = discreteOf(program).filter((j) => box.lower[j] < box.upper[j]);
  const state = open.length ? new Incremental(program, complete(program, x), tally) : undefined;
  for (let round = 0; state && open.length; round++) {
    if (!(yield* solver.descend(x, box, "rough", work * (round ? SHARES.later : SHARES.first)))) return;
    state.reset(x, 0.1);
    // Binary variables decide what the others may be, so they go first.
    const isFirst = (j: number): boolean => given.upper[j] - given.lower[j] <= 1;
    const due = open.some(isFirst) ? open.filter(isFirst) : open;
    const ranked = due.map((j) => ({ j, ...bestRounding(program, state, j) })).sort((a, b) => a.harm - b.harm);
    const count = Math.ceil(BATCH * due.length);
    open = due === open ? [] : open.filter((j) => !isFirst(j));
    for (const [rank, { j }] of ranked.entries()) {
      const { value, harm } = bestRounding(program, state, j);
      if (rank >= count && harm > 0) open.push(j);
      else {
        state.move(j, value);
        state.commit();
        x[j] = box.lower[j] = box.upper[j] = value;
      }
    }
  }
  if (!(yield* solver.descend(x, box, "fine", state && SHARES.first * work))) return;
  // Rounding may have broken a row, and seldom leaves nothing for a few exchanges to gain.
  if (state) yield* repair(context, solver, complete(program, x), given);
}

/** The neighbouring value that adds least to the rows' misses, or else is nearer; and what it adds. */
function bestRounding({ listed }: Program, state: Incremental, j: number): { value: number; harm: number } {
  const [from, before] = [state.values[j], state.penalty];
  const handler = listed.find(({ column }) => column === j);
  const values = handler ? [handler.nearest(from)] : [Math.floor(from), Math.ceil(from)];
  const choices = values.map((value) => {
    state.move(j, value);
    const harm = state.penalty - before + state.faults + 0.01 * Math.abs(value - from) - 1e-4;
    state.undo();
    return { value, harm };
  });
  return choices.reduce((a, b) => (b.harm < a.harm ? b : a));
}
