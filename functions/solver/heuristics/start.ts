// Completes a start that is partial, or repairs one that is infeasible: first with all that was given held where it is,
// then with the continuous variables free, and last with every one free.

import { clamp } from "../../expression/interval.ts";
import { complete } from "../relaxation/point.ts";
import { inViewOf, offer } from "../search/incumbent.ts";
import type { SubsolverMaker } from "../search/schedule.ts";
import { Annealer } from "./local/annealing.ts";
import { LocalSolver } from "./local/lagrangian.ts";
import { Random } from "./local/random.ts";
import { boxOf, discreteOf, heldAt, middleOf } from "./local/starts.ts";

/** The work of each of the two runs of annealing: so much, and so much for each variable. */
const WORK = { fixed: 0.01, perVariable: 5e-5 };

/** It is kept cold, so that the plan stays near to the one that was given. */
const UPHILL = 1e-3;

export const start: SubsolverMaker = ({ relaxation: { context } }) => {
  const { program, search } = context;
  const given = search.start;
  if (!given) return undefined;
  return {
    name: "start",
    timing: "any",
    *run() {
      const [box, middle, discrete] = [boxOf(program), middleOf(program), discreteOf(program)];
      const wanted = inViewOf(
        context,
        given.map((value, j) => value ?? middle[j]),
      );
      const point = complete(
        program,
        wanted.map((value, j) => clamp(value, box.lower[j], box.upper[j])),
      );
      const known = [...given.keys()].filter((j) => given[j] !== null);
      const before = search.incumbent;
      const solver = new LocalSolver(context);
      const boxes = [known, known.filter((j) => discrete.includes(j)), []].map((held) => heldAt(box, held, point));
      offer(context, point, "vertex");
      for (const within of boxes) {
        if (search.incumbent !== before) break;
        let x: Float64Array = point.slice(0, program.variableCount);
        if (discrete.some((j) => within.lower[j] < within.upper[j])) {
          const annealer = new Annealer(context, point, within, new Random(1));
          x = yield* annealer.run(x, WORK.fixed + WORK.perVariable * x.length, UPHILL);
        }
        if (discrete.length < x.length) yield* solver.repair(x, heldAt(within, discrete, x));
      }
      search.start = undefined;
    },
    rest: () => Infinity,
  };
};
