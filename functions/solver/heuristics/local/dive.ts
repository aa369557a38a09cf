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
import { discreteOf } from "./starts.ts";

/** The share of the open variables that a round fixes, at least. */
const BATCH = 0.4;

/** Moves `x` to a local optimum at which every integer or listed variable has one of its values, and offers it. */
export function* dive(context: Context, solver: LocalSolver, x: Float64Array, given: Box): Steps {
  const { program, tally } = context;
  const box = copyBox(given);
  let open = discreteOf(program).filter((j) => box.lower[j] < box.upper[j]);
  const state = open.length ? new Incremental(program, complete(program, x), tally) : undefined;
  while (state && open.length) {
    yield* solver.descend(x, box, "rough");
    state.reset(x, 0.1);
    const ranked = open.map((j) => ({ j, ...bestRounding(program, state, j) })).sort((a, b) => a.harm - b.harm);
    const count = Math.ceil(BATCH * open.length);
    open = [];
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
  yield* solver.descend(x, box, "fine");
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
