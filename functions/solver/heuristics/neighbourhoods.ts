// Large neighbourhood search: some whole variables keep the incumbent's values, and a short MILP chooses the others.

import { clamp } from "../../expression/interval.ts";
import type { Steps } from "../base/steps.ts";
import { type Milp, solveMilp } from "../lp/milp.ts";
import type { Room } from "../lp/types.ts";
import { linearFractional } from "../relaxation/structure.ts";
import { incumbentPoint } from "../search/incumbent.ts";
import type { SubsolverMaker, Toolkit } from "../search/schedule.ts";
import { allowedGap, boundOf, type Search } from "../search/search.ts";
import { Random } from "./local/random.ts";
import { fixAndSolve, fixedAt, loadWithin } from "./shared/fixing.ts";
import { type Fit, fitOf, headStartOf, masterOf, tangentMaster } from "./shared/master.ts";

/** A neighbourhood may take `most` work, and is sized to take about `aim`. A turn ends once `patience` has found nothing. */
const WORK = { most: 0.15, aim: 0.05, patience: 1, turn: 4 };

/** After a turn, the search does this many times its work. */
const REST = { fruitful: 0.5, fruitless: 1.6 };

/** The odds that a variable is free. They change by at most `step` at a time. */
const ODDS = { first: 1 / 3, step: 2.2, most: 100 };

/** An incumbent that is proved to be within this share of the optimum is left to the search. */
const NEAR_ENOUGH = 0.02;

interface Kind {
  /** Whether all that rest on their lower bounds are free, as suits covering and assigning. */
  readonly holdsOnlyChosen: boolean;
  odds: number;
}

/** Where the MILP is far from the problem it takes a tangent to guide it, and under one row 1-opt does as well. */
export const neighbourhoods: SubsolverMaker = (tools) => {
  const { program, room } = tools.relaxation.context;
  if (!room || !program.integers.length) return undefined;
  const fit = fitOf(program);
  if (fit === "loose" && !(linearFractional(program)?.combine === "sum" && program.rows.length > 1)) return undefined;
  const search = new Neighbourhoods(tools, fit);
  return {
    name: "neighbourhoods",
    timing: "node",
    headStart: headStartOf(program),
    run: () => search.search(WORK.turn, room),
    rest: (spent, hasImproved) => Math.max(WORK.most, spent * (hasImproved ? REST.fruitful : REST.fruitless)),
  };
};

class Neighbourhoods {
  readonly #tools: Toolkit;
  readonly #fit: Fit;
  readonly #kinds: Kind[] = [false, true].map((holdsOnlyChosen) => ({ holdsOnlyChosen, odds: ODDS.first }));
  readonly #random: Random;

  constructor(tools: Toolkit, fit: Fit) {
    this.#tools = tools;
    this.#fit = fit;
    this.#random = new Random(tools.relaxation.context.tally.lpSolves);
  }

  /** Improves the incumbent for as long as that pays, or until `work` is spent. */
  *search(work: number, room: () => Room): Steps {
    const { search, tally } = this.#tools.relaxation.context;
    const end = tally.work + work;
    for (let turn = 0, found = tally.work; tally.work < Math.min(end, found + WORK.patience); turn++) {
      if (!search.incumbent || isNearlyBest(search, search.incumbent.value)) return;
      yield "checkpoint";
      const [began, before] = [tally.work, search.incumbent];
      const kind = this.#kinds[turn % this.#kinds.length];
      const spent = (yield* this.#try(kind, room())) ? tally.work - began : Infinity;
      const change = clamp(Math.sqrt(WORK.aim / spent), 1 / ODDS.step, ODDS.step);
      kind.odds = clamp(kind.odds * change, 1 / ODDS.most, ODDS.most);
      if (search.incumbent !== before) found = tally.work;
    }
  }

  /** False if the neighbourhood is too large for a run. */
  *#try({ holdsOnlyChosen, odds }: Kind, room: Room): Steps<boolean> {
    const { relaxation } = this.#tools;
    const { context } = relaxation;
    const { integers, lower } = context.program;
    const point = incumbentPoint(context) as Float64Array;
    const held = integers.filter(
      (j) => (!holdsOnlyChosen || point[j] > lower[j]) && this.#random.unit() * (1 + odds) < 1,
    );
    loadWithin(relaxation, fixedAt(point, held));
    if (relaxation.isEmpty) return true;
    const answer = solveMilp(context, this.#milpAt(point), { ...room, work: Math.min(room.work, WORK.most) });
    if (answer?.point) yield* fixAndSolve(this.#tools, this.#fit, answer.point);
    return answer !== undefined;
  }

  #milpAt(point: Float64Array): Milp {
    const { relaxation } = this.#tools;
    if (this.#fit === "loose") return tangentMaster(relaxation, point);
    relaxation.touchIncumbent();
    return masterOf(relaxation, relaxation.context.search.incumbent?.value as number).milp;
  }
}

function isNearlyBest(search: Search, value: number): boolean {
  return value - boundOf(search) <= Math.max(allowedGap(search), NEAR_ENOUGH * Math.abs(value));
}
