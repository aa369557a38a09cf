// Completes a start that is partial, or repairs one that is infeasible: first with all that was given held where it is,
// then with the continuous variables free, and last with every one free.

import { clamp } from "../../expression/interval.ts";
import { complete } from "../relaxation/point.ts";
import { inViewOf, offer } from "../search/incumbent.ts";
import type { SubsolverMaker } from "../search/schedule.ts";
import { LocalSolver } from "./local/lagrangian.ts";
import { repair } from "./local/repair.ts";
import { boxOf, discreteOf, heldAt, middleOf } from "./local/starts.ts";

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
      for (const within of boxes) if (search.incumbent === before) yield* repair(context, solver, point, within);
      offer(context, point, "vertex");
      search.start = undefined;
    },
    rest: () => Infinity,
  };
};
