// HiGHS's MILP solver beside the own search. Neither always wins, so they take turns, in bursts that grow.

import { clamp } from "../../expression/interval.ts";
import type { Steps } from "../base/steps.ts";
import { leastOver } from "../base/vector.ts";
import { type MilpAnswer, solveMilp } from "../lp/milp.ts";
import type { Room } from "../lp/types.ts";
import { fractionalAt, splitInteger } from "../relaxation/integers/branching.ts";
import { leastSubproblem, type MilpState, type MilpSubproblem } from "../search/milp-state.ts";
import type { Relaxation } from "../search/nodes/relaxation.ts";
import type { Subsolver, SubsolverMaker, Toolkit } from "../search/schedule.ts";
import { allowedGap, boundOf, cutoffOf, provedBoundOf, type Search } from "../search/search.ts";
import { fixAndSolve, loadWithin, shrinkToCore } from "./shared/fixing.ts";
import { type Fit, firstLevel, fitOf, headStartOf, masterOf } from "./shared/master.ts";

/** The work of a burst. The most is also the longest that a search cannot be cancelled. */
const RUN = { first: 0.6, perRow: 1e-4, growth: 3, most: 4 };

/** After a burst the own search gets a multiple of its work: as many times as the burst's gap is wider than its own. */
const OWN_SHARE = { least: 0.5, stalled: 1.6, most: 30 };

export const milpRuns: SubsolverMaker = (tools) => {
  const { program, room } = tools.relaxation.context;
  return room && program.integers.length ? new MilpRuns(tools, room) : undefined;
};

class MilpRuns implements Subsolver {
  readonly name = "MILP";
  readonly timing = "node";
  readonly headStart: number;
  readonly #tools: Toolkit;
  readonly #room: () => Room;
  readonly #fit: Fit;
  #share = 0;
  #leastRest = 0;

  constructor(tools: Toolkit, room: () => Room) {
    const { program } = tools.relaxation.context;
    this.headStart = headStartOf(program);
    this.#tools = tools;
    this.#room = room;
    this.#fit = fitOf(program);
  }

  *run(): Steps {
    const { program, search } = this.#tools.relaxation.context;
    this.#leastRest = Infinity;
    if (!this.#wantsRun()) return;
    const first = clamp(RUN.perRow * program.rows.length, RUN.first, RUN.most);
    search.milp ??= {
      pieces: [{ limits: [], bound: -Infinity }],
      work: first,
      isTrusted: search.options.proof !== "duals",
    };
    const piece = leastSubproblem(search.milp);
    const { bound } = piece;
    const outcome = yield* this.#run(search.milp, piece, this.#room);
    this.#share = ownShareAfter(search, piece, bound);
    // A piece that is too large for a run now may not be under a better incumbent.
    this.#leastRest = { over: Infinity, refused: OWN_SHARE.stalled * first, open: 0 }[outcome];
  }

  rest(spent: number): number {
    return Math.max(this.#leastRest, this.#share * spent);
  }

  /** Where the MILP is not the whole problem, a burst serves only to find a first point. */
  #wantsRun(): boolean {
    return this.#fit !== "loose" || !this.#tools.relaxation.context.search.incumbent;
  }

  /** Runs the MILP over one piece, again for each new level or cut. It is "over" if further bursts could do nothing. */
  *#run(state: MilpState, piece: MilpSubproblem, room: () => Room): Steps<"over" | "refused" | "open"> {
    const { relaxation } = this.#tools;
    const { context } = relaxation;
    const { search, tally } = context;
    const end = tally.work + state.work;
    for (;;) {
      yield "lp";
      loadWithin(relaxation, piece.limits);
      const limits = { ...room(), work: Math.min(room().work, state.work) };
      if (!relaxation.isEmpty) yield* shrinkToCore(this.#tools, limits);
      const mayRunAway = !relaxation.isEmpty && (yield* hasNoFloor(relaxation));
      if (relaxation.isEmpty) piece.bound = Math.max(piece.bound, cutoffOf(search));
      if (relaxation.isEmpty) return "open";

      relaxation.touchIncumbent();
      const before = search.incumbent;
      const level = [before?.value ?? Infinity, boundOf(search)].find(Number.isFinite) ?? firstLevel(context.program);
      const master = masterOf(relaxation, level);
      const wantsAnyPoint = !before && (this.#fit === "loose" || state.work > RUN.first);
      const answer = solveMilp(context, { ...master.milp, wantsAnyPoint, isConfirming: piece.isClaimed }, limits);
      if (!answer) return "refused";

      state.isTrusted &&= answer.isWellScaled;
      const { node, cutoff } = relaxation;
      // The points above the cutoff were tightened away before the MILP solver saw the piece.
      const bound =
        mayRunAway && answer.bound < Infinity ? -Infinity : Math.min(master.boundFrom(answer.bound), cutoff);
      const isCutOff = answer.point && (yield* fixAndSolve(this.#tools, this.#fit, answer.point));
      const isUnconfirmed = state.isTrusted && answer.isPresolved;
      piece.isClaimed ||= isUnconfirmed && bound >= cutoffOf(search);
      if (isUnconfirmed && piece.isClaimed) continue;
      piece.bound = Math.max(piece.bound, isUnconfirmed ? shortOfClosing(search, bound) : bound);
      if (state.isTrusted) context.witness?.checkBound(context, node, piece.bound, "the MILP solver");
      if (piece.bound >= cutoffOf(search)) return leastSubproblem(state).bound >= cutoffOf(search) ? "over" : "open";
      if (answer.isFinished && search.incumbent === before && !isCutOff) return "over";
      const isSpent = tally.work >= end && (search.incumbent === before || tally.work >= end + 2 * state.work);
      if (!answer.isFinished || isSpent || !this.#wantsRun()) {
        yield* this.#prepareNext(state, piece, answer);
        return "open";
      }
    }
  }

  /** The next burst gets more work, or else half of the piece. */
  *#prepareNext(state: MilpState, piece: MilpSubproblem, { isFinished }: MilpAnswer): Steps {
    const isLongest = state.work === RUN.most;
    state.work = Math.min(RUN.most, RUN.growth * state.work);
    if (!isLongest || isFinished) return;
    const { relaxation } = this.#tools;
    const { context, lp } = relaxation;
    loadWithin(relaxation, piece.limits);
    const answer = relaxation.isEmpty ? undefined : yield* relaxation.bound();
    const fractional = answer?.status === "solved" ? fractionalAt(context.program, lp, answer.point) : [];
    if (answer?.status !== "solved" || !fractional.length) return;
    const column = relaxation.pseudocosts.choose(fractional, answer.point);
    const halves = splitInteger(lp, column, answer.point[column]).flatMap((part): MilpSubproblem[] =>
      "column" in part ? [{ ...piece, limits: [...piece.limits, [column, part.lower, part.upper]] }] : [],
    );
    state.pieces = [...state.pieces.filter((each) => each !== piece), ...halves];
  }
}

/** Whether duals fail to bound the objective. It may then fall along a ray too gently for HiGHS to notice. */
function* hasNoFloor(relaxation: Relaxation): Steps<boolean> {
  const { context, lp, node } = relaxation;
  if (Math.max(provedBoundOf(context.search), leastOver(lp, context.program.objective, 1)) > -Infinity) return false;
  yield* relaxation.bound();
  return node.bound === -Infinity;
}

/** A bound that one run alone has given is shown, less enough that no solution can close the gap with it. */
function shortOfClosing(search: Search, bound: number): number {
  if (bound === -Infinity) return bound;
  return bound - 2 * allowedGap({ ...search, size: 1, incumbent: { value: bound, variables: [] } });
}

/** A burst has stalled if it did not halve the gap that its piece had under the bound `before`. */
function ownShareAfter(search: Search, { bound }: MilpSubproblem, before: number): number {
  const cutoff = cutoffOf(search);
  const lag = (cutoff - bound) / (cutoff - provedBoundOf(search)) || 0;
  const isStalled = 2 * (cutoff - bound) > cutoff - before;
  return clamp(lag, isStalled ? OWN_SHARE.stalled : OWN_SHARE.least, OWN_SHARE.most);
}
