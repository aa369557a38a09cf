// Runs of annealing over a program with integer or listed variables, each followed by a descent on the continuous ones.

import { clamp } from "../../expression/interval.ts";
import { complete } from "../relaxation/point.ts";
import type { SubsolverMaker } from "../search/schedule.ts";
import { closenessOf } from "../search/schedule.ts";
import { Annealer } from "./local/annealing.ts";
import { LocalSolver } from "./local/lagrangian.ts";
import { Random } from "./local/random.ts";
import { boxOf, discreteOf, heldAt, incumbentVariables, middleOf } from "./local/starts.ts";
import { fitOf } from "./shared/master.ts";

/** The first run tries this many chains' worth for each variable. Each run is longer than the last, up to `most` work. */
const RUN = { perVariable: 1e-4, least: 0.004, growth: 1.5, most: 1.5 };

/** The shares of worse chains that runs begin by taking, in turn: from a fresh start to a slight shake. */
const UPHILL = [0.1, 0.01, 0.3, 0.03];

/**
 * After a run the search does this many times its work: at first, by whether there are continuous variables, and as a
 * factor for each run that fails. The factor is larger where another part has found the incumbent. All rests are longer
 * where a MILP fits the program.
 */
const REST = { discrete: 0.25, mixed: 0.8, growth: 1.35, beaten: 6, fitting: 30, most: 50 };

/** The search goes first for this much work. Where it has no heuristics that suit, less for each column and row. */
const HEAD_START = { suited: 0.6, curved: 0.1, line: 2e-4 };

export const localSearch: SubsolverMaker = ({ relaxation: { context } }) => {
  const { program, search, tally } = context;
  const discrete = discreteOf(program);
  if (!discrete.length) return undefined;
  const fit = fitOf(program);
  const isSuited = !program.innerCurves.length || fit === "convex";
  const lines = program.scale.length + program.rows.length;
  const random = new Random(Math.round(1e6 * tally.work));
  let [annealer, solver]: [Annealer?, LocalSolver?] = [];
  const leastRest = discrete.length < program.variableCount ? REST.mixed : REST.discrete;
  let [work, turns, rest] = [clamp(RUN.perVariable * program.variableCount, RUN.least, RUN.most), 0, leastRest];
  let found: unknown;
  let last: Float64Array | undefined;
  return {
    name: "local search",
    timing: "any",
    headStart: isSuited ? HEAD_START.suited : HEAD_START.curved - HEAD_START.line * lines,
    *run(relaxed) {
      const box = boxOf(program);
      const guess = relaxed.length && turns % 2 ? relaxed : (last ?? middleOf(program));
      const start = complete(program, incumbentVariables(context) ?? guess);
      annealer ??= new Annealer(context, start, box, random);
      last = yield* annealer.run(start, work, UPHILL[turns++ % UPHILL.length]);
      work = Math.min(RUN.most, RUN.growth * work);
      if (discrete.length === program.variableCount) return;
      solver ??= new LocalSolver(context);
      yield* solver.descend(last, heldAt(box, discrete, last), "fine");
    },
    rest(spent, hasImproved) {
      if (hasImproved) [rest, found] = [Math.max(leastRest, rest / 3), search.incumbent];
      else rest *= !search.incumbent || search.incumbent === found ? REST.growth : REST.beaten;
      return spent * Math.min(REST.most, rest * closenessOf(search) * (isSuited && fit !== "loose" ? REST.fitting : 1));
    },
  };
};
