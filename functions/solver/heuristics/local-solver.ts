// Descents from several points, the first of them before any LP.

import { curvaturesIn } from "../../expression/curvature.ts";
import { entriesFrom } from "../base/vector.ts";
import type { LinearRow, Program } from "../relaxation/program.ts";
import type { SubsolverMaker } from "../search/schedule.ts";
import { closenessOf } from "../search/schedule.ts";
import { dive } from "./local/dive.ts";
import { LocalSolver } from "./local/lagrangian.ts";
import { Random } from "./local/random.ts";
import { boxOf, discreteOf, incumbentVariables, middleOf, valueWithin } from "./local/starts.ts";

/**
 * After a turn the search does this many times its work: at first, and as a factor for each turn in a row that fails,
 * up to `open` while the gap is wide. It is longer where no variable is continuous.
 */
const REST = { first: 1, growth: 1.6, open: 5, discrete: 6, most: 50 };

/**
 * The share of starts at the last LP point, and of the rest at the incumbent with some values drawn anew. Some draws
 * keep to the usual ranges, and the others widen or narrow them by up to a factor.
 */
const STARTS = { relaxed: 0.35, shaken: 0.6, usual: 0.5, widest: 300, firstSpread: 0.5 };

/** The work of a dive, which grows from turn to turn. */
const DIVE = { first: 0.3, growth: 1.5, most: 3 };

/** From this many ratios and kinks on, Frank–Wolfe is slow to a good plan. */
const MANY_TERMS = 150;

/** Whether every local optimum is a global one. */
function isConvex(program: Program): boolean {
  const curvatureOf = curvaturesIn({ variableCount: program.variableCount, nodes: program.derived }, program);
  const isKept = ({ terms, lower, upper }: Pick<LinearRow, "terms" | "lower" | "upper">): boolean => {
    const curvature = curvatureOf(entriesFrom(terms, program.variableCount));
    return (upper === Infinity || curvature.isConvex) && (lower === -Infinity || curvature.isConcave);
  };
  const objective = { terms: program.objective, lower: -Infinity, upper: 0 };
  return !program.handlers.length && !program.integers.length && [objective, ...program.rows].every(isKept);
}

/** On a few linear ratios over a polyhedron, Frank–Wolfe does as well. */
export const localSolver: SubsolverMaker = ({ relaxation: { context } }) => {
  const { program, search, tally } = context;
  if (!program.innerCurves.length && program.terms.length < MANY_TERMS) return undefined;
  const patience = discreteOf(program).length === program.variableCount ? REST.discrete : 1;
  let solver: LocalSolver | undefined;
  let tried: Float64Array | undefined;
  let [failures, work] = [0, DIVE.first];
  return {
    name: "local solver",
    timing: "any",
    *run(relaxed) {
      solver ??= new LocalSolver(context);
      const isFirst = !(this.name in search.due);
      const random = new Random(Math.round(1e6 * tally.work));
      const isNew = relaxed.length > 0 && relaxed !== tried && (!tried || random.unit() < STARTS.relaxed);
      const known = isFirst || random.unit() < STARTS.shaken ? incumbentVariables(context) : undefined;
      const x = isNew ? relaxed.slice(0, program.variableCount) : (known ?? middleOf(program));
      const redrawn = isNew || (isFirst && known) ? 0 : known ? 0.5 * random.unit() ** 2 + 1 / x.length : 1;
      if (isNew) tried = relaxed;
      const widening = isFirst || random.unit() < STARTS.usual ? 1 : STARTS.widest ** (2 * random.unit() - 1);
      // The very middle would make like variables equal, and no descent could tell them apart.
      const share = (): number => 0.5 + (isFirst ? STARTS.firstSpread : 1) * (random.unit() - 0.5);
      for (let j = 0; j < x.length; j++) if (random.unit() < redrawn) x[j] = valueWithin(program, j, share(), widening);
      yield* dive(context, solver, x, boxOf(program), work);
      work = Math.min(DIVE.most, DIVE.growth * work);
    },
    rest(spent, hasImproved) {
      failures = hasImproved ? 0 : failures + 1;
      if (search.incumbent && isConvex(program)) return Infinity;
      return (
        spent *
        Math.min(REST.most, patience * Math.min(REST.open, REST.first * REST.growth ** failures) * closenessOf(search))
      );
    },
  };
};
