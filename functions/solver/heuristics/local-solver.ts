// Descents from several points, the first of them before any LP.

import { curvaturesIn } from "../../expression/curvature.ts";
import { entriesFrom } from "../base/vector.ts";
import type { LinearRow, Program } from "../relaxation/program.ts";
import type { Context } from "../search/method.ts";
import type { SubsolverMaker } from "../search/schedule.ts";
import { closenessOf } from "../search/schedule.ts";
import { dive } from "./local/dive.ts";
import { LocalSolver } from "./local/lagrangian.ts";
import { Random } from "./local/random.ts";
import { boxOf, discreteOf, heldAt, incumbentVariables, valueWithin } from "./local/starts.ts";

/**
 * After a turn the search does this many times its work: at first, and as a factor for each turn in a row that fails,
 * up to `open` while the gap is wide. It is longer where no variable is continuous.
 */
const REST = { first: 1, growth: 1.6, open: 5, discrete: 3, most: 50 };

/**
 * The share of starts at the last LP point, and of the rest at the incumbent with some values drawn anew. Some draws
 * keep to the usual ranges, and the others widen or narrow them by up to a factor.
 */
const STARTS = { relaxed: 0.35, shaken: 0.6, mostRedrawn: 0.6, usual: 0.5, widest: 300, firstSpread: 0.5 };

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

/** A point to set out from, and the binary variables that a dive leaves as they are there. */
interface Start {
  readonly x: Float64Array;
  readonly held?: number[];
}

/** Never the very middle: that makes like variables equal, and no descent could tell them apart. */
function drawnStart(program: Program, random: Random, spread: number, widening = 1): Start {
  const share = (): number => 0.5 + spread * (random.unit() - 0.5);
  return { x: Float64Array.from(program.problem.variables, (_, j) => valueWithin(program, j, share(), widening)) };
}

function laterStart(context: Context, random: Random): Start {
  const { program } = context;
  const widening = random.unit() < STARTS.usual ? 1 : STARTS.widest ** (2 * random.unit() - 1);
  const { x: drawn } = drawnStart(program, random, 1, widening);
  const known = random.unit() < STARTS.shaken ? incumbentVariables(context) : undefined;
  if (!known) return { x: drawn };
  const redrawn = STARTS.mostRedrawn * random.unit() ** 1.5 + 1 / known.length;
  const isKept = Array.from(known, () => random.unit() >= redrawn);
  return {
    x: known.map((value, j) => (isKept[j] ? value : drawn[j])),
    held: program.integers.filter((j) => isKept[j] && program.upper[j] - program.lower[j] <= 1),
  };
}

/** On a few linear ratios over a polyhedron, Frank–Wolfe does as well. */
export const localSolver: SubsolverMaker = ({ relaxation: { context } }) => {
  const { program, search, tally } = context;
  if (!program.innerCurves.length && program.terms.length < MANY_TERMS) return undefined;
  const discrete = discreteOf(program).length;
  let solver: LocalSolver | undefined;
  let tried: Float64Array | undefined;
  let [failures, work] = [0, DIVE.first];
  const nextStart = (relaxed: Float64Array, isFirst: boolean): Start => {
    const random = new Random(Math.round(1e6 * tally.work));
    const known = isFirst && !discrete ? incumbentVariables(context) : undefined;
    if (isFirst) return known ? { x: known } : drawnStart(program, random, STARTS.firstSpread);
    if (!relaxed.length || relaxed === tried || (tried && random.unit() > STARTS.relaxed))
      return laterStart(context, random);
    tried = relaxed;
    return { x: relaxed.slice(0, program.variableCount) };
  };
  return {
    name: "local solver",
    timing: "any",
    *run(relaxed) {
      solver ??= new LocalSolver(context);
      const { x, held = [] } = nextStart(relaxed, !(this.name in search.due));
      yield* dive(context, solver, x, heldAt(boxOf(program), held, x), work);
      if (!held.length) work = Math.min(DIVE.most, DIVE.growth * work);
    },
    rest(spent, hasImproved) {
      failures = hasImproved ? 0 : failures + 1;
      // Once there is a plan, Frank–Wolfe follows the LPs of linear ratios at less cost.
      if (search.incumbent && (!(program.innerCurves.length || discrete) || isConvex(program))) return Infinity;
      const patience = failures && discrete === program.variableCount ? REST.discrete : 1;
      const share = patience * Math.min(REST.open, REST.first * REST.growth ** failures);
      return spent * Math.min(REST.most, share * closenessOf(search));
    },
  };
};
