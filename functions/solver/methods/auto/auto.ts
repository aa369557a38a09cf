import type { Steps } from "../../base/steps.ts";
import { entered } from "../../base/tally.ts";
import { hasInexactPlans, polishOptimum } from "../../heuristics/polish.ts";
import { convexRatioOf } from "../../relaxation/convex-ratio.ts";
import type { Branching } from "../../relaxation/handler.ts";
import { raiseBound } from "../../search/bounds.ts";
import { type Child, type Context, type KnownSolution, type Method, UNRESOLVED } from "../../search/method.ts";
import { type Bounded, boundWithCuts } from "../../search/nodes/bounding.ts";
import type { Region } from "../../search/nodes/domain.ts";
import type { Relaxation, Solved } from "../../search/nodes/relaxation.ts";
import { tightenByReducedCosts, tightenCurves, tightenKinks } from "../../search/nodes/tightening.ts";
import { totalScore } from "../../search/nodes/violations.ts";
import { allowedGap, cutoffOf, isPruned, type Node, type Obstacle } from "../../search/search.ts";
import type { Decision } from "./branching.ts";
import type { Diagnosis } from "./diagnosis.ts";
import { tightenOpenEnds, tightenPoles } from "./open-ends.ts";
import { shortcut } from "./shortcuts.ts";
import { Statements } from "./statements.ts";
import { boundByTangents } from "./tangents.ts";

/** A round of tightening takes this many terms, and is followed by another if it left at most `pace` of the gap. */
const ROUND = { root: { terms: Infinity, pace: 0.95 }, node: { terms: 10, pace: 0.7 } };

/** The terms are tightened only if their error makes up this share of the gap. Otherwise integrality is its cause. */
const LEAST_VIOLATION = 0.3;

/**
 * The search dives through integer variables, which keeps the LP warm and finds points, and through anything until there is
 * an incumbent. It comes up after this many levels in case the dive has no end.
 */
const LONGEST_DIVE = 200;

/** What relaxing a node found: its LP's last answer, or else how to go on without one. */
type Relaxed = Bounded | { decision: Decision };

/** The default method. It knows of terms and rules only what `relaxation/handler.ts` says. */
export class Auto implements Method<Region, Relaxed> {
  readonly #context: Context;
  readonly #diagnosis: Diagnosis;
  readonly #statements: Statements;

  constructor(context: Context, diagnosis: Diagnosis) {
    this.#diagnosis = diagnosis;
    this.#context = context;
    this.#statements = new Statements(context, diagnosis);
  }

  // biome-ignore lint/correctness/useYield: the root takes no LP.
  *roots(): Steps<Child<Region>[]> {
    return [{ region: this.#statements.firstRoot() }];
  }

  relax(node: Node<Region>): Steps<Relaxed> {
    return this.#statements.workersFor(node.region).schedule.beside(this.#relax(node));
  }

  *#relax(node: Node<Region>): Steps<Relaxed> {
    if (this.#statements.isSuperseded(node.region)) raiseBound(this.#context, node, { by: "cover" });
    if (node.bound === Infinity) return { decision: UNRESOLVED };
    const { relaxation, schedule } = this.#statements.workersFor(node.region);
    const isSettled = (): boolean => isPruned(relaxation.context.search, node);

    const { context } = relaxation;
    const ratio = node.depth === 0 && !node.region.rounds && context.search.incumbent && convexRatioOf(context.program);
    if (ratio) yield* entered(context.tally, "tangents", boundByTangents(context, ratio, node));
    if (ratio && isSettled()) return { decision: UNRESOLVED };
    yield* schedule.betweenNodes();
    relaxation.load(node);
    if (!isSettled()) yield* tightenPoles(relaxation);
    const decision = isSettled() ? undefined : yield* shortcut(relaxation, this.#diagnosis);
    if (!decision && !isSettled()) yield* tightenOpenEnds(relaxation);
    if (decision || isSettled()) return { decision: decision ?? UNRESOLVED };
    if (node.depth === 0) {
      const { lp, domain } = relaxation;
      const open = domain.openTerms.flatMap((i) => context.program.terms[i].args);
      context.search.advice = open.length ? this.#diagnosis.missingBounds(context, lp, open) : undefined;
    }
    relaxation.touchIncumbent();
    const bounded = yield* boundWithCuts(relaxation);

    relaxation.pseudocosts.learn(node, relaxation.cutoff);
    // A linear objective that is pruned at its own solution leaves nothing to polish.
    const isPolishable = relaxation.context.program.terms.length > 0 || !isSettled();
    if (bounded.answer.status === "solved" && isPolishable) yield* schedule.atPoint(bounded.answer.point);
    return bounded;
  }

  tighten(node: Node<Region>, relaxed: Relaxed): Steps<boolean> {
    return this.#statements.workersFor(node.region).schedule.beside(this.#tighten(node, relaxed));
  }

  *#tighten(node: Node<Region>, relaxed: Relaxed): Steps<boolean> {
    if ("decision" in relaxed) return false;
    const { relaxation } = this.#statements.workersFor(node.region);
    if (this.#statements.restate(node, "round") || hasNewsFor(relaxation, node)) return true;
    if (relaxed.answer.status === "solved" && (yield* tightenOnce(relaxation, relaxed.answer, relaxed.isUnfinished)))
      return true;
    return !relaxation.isEmpty && this.#statements.restate(node, "stall");
  }

  *branch(node: Node<Region>, relaxed: Relaxed): Steps<Child<Region>[] | Obstacle> {
    const { relaxation, schedule, brancher } = this.#statements.workersFor(node.region);
    const decision = "decision" in relaxed ? relaxed.decision : yield* brancher.choose(relaxed.answer);
    if (decision === "retry")
      return [{ region: { ...relaxation.domain.copy(), retries: node.region.retries + 1 }, isNext: true }];
    if ("status" in decision) {
      const back = this.#statements.wayBack(node);
      const { search } = relaxation.context;
      if (back || decision.status === "unbounded" || isPruned(search, node)) return back ?? decision;
      const cutoff = cutoffOf(search) - (search.incumbent ? allowedGap(search) : 0);
      yield* schedule.lastEffort();
      // With a better incumbent the node may be settled after all, and what is said of it may no longer be true.
      return cutoffOf(search) < cutoff ? [{ region: relaxation.domain.copy(), isNext: true }] : decision;
    }
    const parts = relaxation.domain.branch(decision);
    if ("answer" in relaxed && relaxed.answer.status === "solved")
      noteOrigins(relaxation.context, node, decision, parts, relaxed.answer.point);
    return parts;
  }

  /** Frank–Wolfe has polished the optimum of a sum of linear ratios already. */
  *conclude(): Steps {
    const context = this.#context;
    yield* this.#diagnosis.examineOptimum(context);
    const isRough = this.#statements.presolved.innerCurves.length > 0 || hasInexactPlans(context.tally);
    if (isRough && !context.search.unreached) yield* entered(context.tally, "polishing", polishOptimum(context));
  }

  missOf(region: Region, witness: KnownSolution): number {
    const { context, domain } = this.#statements.workersFor(region).relaxation;
    return domain.missOf(region, witness.seenIn(context));
  }
}

/** Whether a new incumbent is worth relaxing the node again by itself: its cutoff may close open ends. */
function hasNewsFor(relaxation: Relaxation, { region }: Node<Region>): boolean {
  const isNews =
    region.rounds === 0 &&
    cutoffOf(relaxation.context.search) < relaxation.cutoff &&
    relaxation.domain.looseTerms.length > 0;
  if (isNews) region.rounds++;
  return isNews;
}

/** One round of tightening, if the last one paid. True if the node should be relaxed again. */
function* tightenOnce(relaxation: Relaxation, answer: Solved, isUnfinished = false): Steps<boolean> {
  const { context, domain, node, lp } = relaxation;
  const { search, program } = context;
  const { region } = node;
  // Without a cutoff, only rows that are curved can narrow anything, and they do so most at the root.
  const isFirstLook = node.depth === 0 && region.rounds === 0 && program.innerCurves.length > 0;
  if (!search.incumbent && !isFirstLook) return false;

  const violations = relaxation.violationsAt(answer);
  const choices = domain.openChoices;
  tightenByReducedCosts(relaxation, answer);
  if (relaxation.isEmpty) return false;
  const round = node.depth === 0 ? ROUND.root : ROUND.node;
  const isPaying = isFirstLook || relaxation.gap < round.pace * region.lastGap;
  const hasKinks = violations.some(({ term, score }) => score > 0 && program.terms[term].isPiecewiseLinear);
  const score =
    node.depth > 0 && program.integers.length ? relaxation.scoreBeyondCuts(violations) : totalScore(violations);
  const isViolated = isFirstLook || isUnfinished || hasKinks || score > LEAST_VIOLATION * relaxation.gap;
  // A point that tightening has left behind, or that breaks the rows of a choice just settled, is no guide to a division.
  const isLeft = (j: number): boolean => answer.point[j] < lp.lower[j] - 0.5 || answer.point[j] > lp.upper[j] + 0.5;
  if (!(isPaying && isViolated)) return domain.openChoices < choices || program.integers.some(isLeft);
  region.lastGap = relaxation.gap;
  region.rounds++;
  if (node.depth === 0) yield* tightenKinks(relaxation, violations);
  if (!relaxation.isEmpty) yield* tightenCurves(relaxation, answer.point, violations, round.terms);
  return true;
}

/** Notes how far each part of a divided column is from the point, for pseudocosts, and dives into the nearest. */
function noteOrigins(
  { program, search }: Context,
  node: Node,
  division: Branching,
  parts: Child<Region>[],
  point: Float64Array,
): void {
  const distances = division.map((part) =>
    "column" in part ? Math.max(0, part.lower - point[part.column], point[part.column] - part.upper) : Infinity,
  );
  const [first] = division;
  if (!("column" in first)) return;
  const isWhole = first.column < program.variableCount && program.steps[first.column] > 0;
  if (isWhole && division.length === 2)
    for (const side of [0, 1] as const)
      parts[side].region.origin = { column: first.column, side, distance: distances[side], bound: node.bound };
  parts[distances.indexOf(Math.min(...distances))].isNext =
    (isWhole || !search.incumbent) && (node.depth + 1) % LONGEST_DIVE > 0;
}
