// From a point that misses rows to a plan nearby: cold annealing, and then the continuous variables alone.

import type { Box } from "../../../expression/interval.ts";
import type { Steps } from "../../base/steps.ts";
import type { Context } from "../../search/method.ts";
import { Annealer } from "./annealing.ts";
import type { LocalSolver } from "./lagrangian.ts";
import { Random } from "./random.ts";
import { discreteOf, heldAt } from "./starts.ts";

/** The work of the annealing: so much, and so much for each variable. */
const WORK = { fixed: 0.001, perVariable: 7e-5 };

/** It is kept cold, so that the plan stays near to the point. */
const UPHILL = 1e-3;

/** `point` is completed. What the annealing finds is offered, and then a local optimum of the continuous variables. */
export function* repair(context: Context, solver: LocalSolver, point: Float64Array, box: Box): Steps {
  const { program } = context;
  const discrete = discreteOf(program);
  let x: Float64Array = point.slice(0, program.variableCount);
  if (discrete.some((j) => box.lower[j] < box.upper[j])) {
    const annealer = new Annealer(context, point, box, new Random(1));
    x = yield* annealer.run(x, WORK.fixed + WORK.perVariable * x.length, UPHILL);
  }
  if (discrete.length < x.length) yield* solver.descend(x, heldAt(box, discrete, x), "fine");
}
