import { signOf } from "../../../expression/interval.ts";
import { CANCELLATION } from "../../../expression/rounding.ts";
import { variablesOf } from "../../../model/evaluation/fractions.ts";
import { holdsAt } from "../../../model/evaluation/judge.ts";
import type { Steps } from "../../base/steps.ts";
import { LP_TOLERANCE, ROW_ALLOWANCE, ROW_PROMISE } from "../../base/tolerances.ts";
import { ZERO } from "../../base/vector.ts";
import type { Answer } from "../../lp/types.ts";
import type { Branching } from "../../relaxation/handler.ts";
import {
  fractionalAt,
  isFiniteSet,
  splitAround,
  splitChoice,
  splitInteger,
} from "../../relaxation/integers/branching.ts";
import { brokenRow, complete } from "../../relaxation/point.ts";
import { WIDEST_SPAN } from "../../relaxation/split.ts";
import { raiseBound } from "../../search/bounds.ts";
import { offer } from "../../search/incumbent.ts";
import { UNRESOLVED } from "../../search/method.ts";
import { type Relaxation, SCALINGS, type Solved } from "../../search/nodes/relaxation.ts";
import { totalScore, type Violation } from "../../search/nodes/violations.ts";
import { allowedGap, isPruned, type Obstacle, widenGap } from "../../search/search.ts";
import { excludeZero } from "./charnes-cooper.ts";
import type { Diagnosis } from "./diagnosis.ts";
import { splitConstraint, splitInexact, splitKink, splitSign } from "./inexact.ts";
import { endAtPole, openEndsOf, splitEnd, splitLooseResult, splitOpenEnd } from "./open-ends.ts";
import { leavePoles, poleAt, splitUnderPoles } from "./poles.ts";

/** A branching, or why none would help, or a request to solve the node's LP again at other scales. */
export type Decision = Branching | Obstacle | "retry";

/** A fractional variable is branched on once the terms' violation score is below this share of the node's gap. */
const INTEGER_FIRST = 0.7;

/** One branching makes a kink exact, so its score counts this many times over a curve's. */
const KINK_FIRST = 30;

/** Scores below this share of the node's gap do not explain it. */
const UNEXPLAINED = 0.1;

/** A term that misses its value by this share of its size is branched on before an open end is followed. */
const ROUGH = 1e-3;

/** A node whose LP fails is split blindly, in the hope that its children fare better, this many times in a run. */
const MOST_FAILURES = 50;

const OUT_OF_RANGE: Obstacle = {
  status: "numerical_error",
  message: "At a feasible point, the objective is past the largest number that can be held, about 1e308.",
};

const isObstacle = (decision: Decision): decision is Obstacle => decision !== "retry" && "status" in decision;

/** The branching rule of the default method. */
export class Brancher {
  readonly #diagnosis: Diagnosis;
  readonly #relaxation: Relaxation;
  #failures = 0;

  constructor(relaxation: Relaxation, diagnosis: Diagnosis) {
    this.#diagnosis = diagnosis;
    this.#relaxation = relaxation;
  }

  /** A finite set of points has no obstacle: branching goes on down to single points, which are evaluated. */
  *choose(answer: Answer): Steps<Decision> {
    const { context, lp, node } = this.#relaxation;
    const { program } = context;
    if (!isFiniteSet(program, lp)) {
      const decision = yield* this.#byRelaxation(answer);
      const isIllPosed = isObstacle(decision) && decision.status === "ill_posed";
      return (isIllPosed && splitUnderPoles(this.#relaxation)) || decision;
    }
    const choice = splitChoice(program, lp);
    if (!choice) {
      offer(context, lp.lower, "vertex");
      raiseBound(context, node, { by: "judge", box: lp });
      return Math.abs(node.bound) < Number.MAX_VALUE ? UNRESOLVED : OUT_OF_RANGE;
    }
    const decision = yield* this.#byRelaxation(answer);
    return isObstacle(decision) ? choice : decision;
  }

  *#byRelaxation(answer: Answer): Steps<Decision> {
    let decision: Decision | undefined;
    if (answer.status === "unbounded") decision = yield* this.#withoutBound();
    // HiGHS may report an optimum although the objective falls very gently along a ray. The safe bound is then −∞.
    else if (this.#relaxation.node.bound === -Infinity) decision = yield* this.#diagnosis.examineRays(this.#relaxation);
    if (answer.status === "solved") decision ??= (yield* this.#atPoint(answer)) ?? (yield* this.#atExactPoint(answer));
    return decision ?? this.#afterFailure() ?? (yield* this.#atFarthestEnd()) ?? this.#blindly();
  }

  /** Branches on a violated constraint handler, a fractional variable, or the term with the highest violation score. */
  *#atPoint(answer: Solved): Steps<Decision | undefined> {
    const relaxation = this.#relaxation;
    const { context, lp, gap } = relaxation;
    const { program, search } = context;
    const { point } = answer;
    const constraintSplit = splitConstraint(relaxation, point);
    if (constraintSplit) return constraintSplit;
    const pole = poleAt(program, lp, point);
    if (pole) yield* this.#tightenAwayFromZero(pole.column);
    if (pole && !relaxation.isEmpty) yield* leavePoles(relaxation, point);
    if (isPruned(search, relaxation.node)) return UNRESOLVED;

    const violations = this.#ranked(relaxation.violationsAt(answer));
    const total = totalScore(violations);
    const integerSplit = this.#splitOneOf(fractionalAt(program, lp, point), point);
    // Where the objective is one term's result, "objective ≤ cutoff" bounds that exactly, without branching.
    const isLone = program.terms.length === 1 && program.objective.index.length === 1;

    if (integerSplit && (isLone || relaxation.scoreBeyondCuts(violations) < INTEGER_FIRST * gap)) return integerSplit;

    // A gap that the scores do not explain comes from a kink whose weight at this point is zero.
    const hidden = total < UNEXPLAINED * gap ? splitKink(relaxation, point) : undefined;
    if (hidden) return hidden;

    const { bound } = relaxation.node;
    const negligible =
      bound > -Infinity ? Math.max(allowedGap(search) / (16 * violations.length), CANCELLATION * Math.abs(bound)) : 0;
    for (const violation of violations.filter(({ score }) => score > negligible)) {
      const decision = this.#splitTerm(violation, violations, point);
      if (decision) return decision;
    }
    return integerSplit;
  }

  /**
   * Where a pole's column is zero all over the node, its handler's rows hold as 0 ≥ 0, and yet no point is feasible.
   */
  *#tightenAwayFromZero(column: number): Steps {
    const relaxation = this.#relaxation;
    const { context, lp } = relaxation;
    if (!signOf(lp, column)) return;
    yield* relaxation.tightenByLp(column, -signOf(lp, column));
    const isTiny = lp.upper[column] - lp.lower[column] <= LP_TOLERANCE * context.program.scale[column];
    if (isTiny && !relaxation.isEmpty) yield* excludeZero(relaxation, column);
  }

  /** Worst first. A term that is undefined at an open end scores the part of the gap that the others leave. */
  #ranked(violations: Violation[]): Violation[] {
    const { context, gap } = this.#relaxation;
    const { terms, steps } = context.program;
    const explained = totalScore(violations.filter(({ score }) => score < Infinity));
    const counted = ({ term, score }: Violation): number => {
      const { isPiecewiseLinear, pole } = terms[term];
      if (score === Infinity && !(pole && steps[pole.column])) return Math.max(gap - explained, UNEXPLAINED * gap);
      return isPiecewiseLinear ? KINK_FIRST * score : score;
    };
    return violations
      .map((violation) => ({ ...violation, score: counted(violation) }))
      .sort((a, b) => b.score - a.score || 0);
  }

  #splitTerm({ term, side }: Violation, violations: Violation[], point: Float64Array): Branching | undefined {
    const relaxation = this.#relaxation;
    const { context, domain, node } = relaxation;
    const loose = new Set(domain.hasOpenEnd(term) ? domain.looseTerms : []);
    if (!loose.has(term)) return context.program.terms[term].branch(domain.locals[term], point, side);
    const together = violations.filter((violation) => loose.has(violation.term));
    const byResult =
      together.length > 1 ? splitLooseResult(relaxation, together, allowedGap(context.search) / 8) : undefined;
    const byEnd = splitOpenEnd(relaxation, [term]);
    return node.depth % 3 === 2 ? (byResult ?? byEnd) : (byEnd ?? byResult);
  }

  #splitOneOf(columns: number[], point: Float64Array): Branching | undefined {
    if (!columns.length) return undefined;
    const column = this.#relaxation.pseudocosts.choose(columns, point);
    return splitInteger(this.#relaxation.lp, column, point[column]);
  }

  /** The point is all but exact, and yet the node is not pruned: the point is not quite feasible, or the LP is inexact. */
  *#atExactPoint({ point }: Solved): Steps<Decision | undefined> {
    const relaxation = this.#relaxation;
    const { context, lp, node } = relaxation;
    const { program, search } = context;
    const pole = poleAt(program, lp, point);
    if (!pole) offer(context, point, "vertex");
    if (isPruned(search, node)) return UNRESOLVED;
    const nearlyIntegral = pole ? [] : fractionalAt(program, lp, point, 0);
    const inexact = this.#splitOneOf(nearlyIntegral, point) ?? splitInexact(relaxation, point, 0);
    if (inexact) return inexact;
    if (!pole) return this.#splitBrokenRow(point) ?? splitOpenEnd(relaxation, relaxation.domain.looseTerms);
    // Behind a curved term, the LP cannot find the regular points that tie with this one. A child without the pole can.
    const apart = program.innerCurves.length ? splitEnd(relaxation, [endAtPole(relaxation, pole.column)]) : undefined;
    return splitChoice(program, lp, point) ?? apart ?? (yield* this.#diagnosis.reachablePole(relaxation, pole, point));
  }

  /** The LP meets a row only to its tolerance, which may be more than a cent, or than all that a big M leaves. */
  #splitBrokenRow(point: Float64Array): Decision | undefined {
    const { context, lp, node } = this.#relaxation;
    const { program, search } = context;
    const { problem, index, steps, listed } = program;
    const rows = problem.constraints ?? [];
    const values = complete(program, point);
    const source =
      brokenRow(program, values, ROW_ALLOWANCE.vertex) ??
      rows.findIndex((row) => !holdsAt(problem, row, { index, values }, ROW_PROMISE));
    if (source < 0) return undefined;
    const open = variablesOf(rows[source], index).filter((j) => lp.lower[j] < lp.upper[j]);
    const integers = open.find((j) => steps[j]);
    if (integers !== undefined) return splitAround(lp, integers, point[integers]);
    raiseBound(context, node, { by: "judge", box: lp, row: source });
    return isPruned(search, node) ? UNRESOLVED : listed.find(({ column }) => open.includes(column))?.halve(lp);
  }

  /** The LP is unbounded, so there is no optimal point to branch at. Any feasible point of the LP takes its place. */
  *#withoutBound(): Steps<Decision | undefined> {
    const relaxation = this.#relaxation;
    const { context, domain, lp } = relaxation;
    const { program, search } = context;
    const found = (yield* this.#diagnosis.examineRays(relaxation)) ?? (yield* this.#diagnosis.examinePoles(relaxation));
    if (found) return found;
    const answer = yield* relaxation.minimize(ZERO);
    if (answer.status !== "solved") return relaxation.isEmpty ? UNRESOLVED : undefined;
    const fractional = search.incumbent ? [] : fractionalAt(program, lp, answer.point);
    return (
      // A ray proves nothing without a feasible point, so integrality comes first until there is one.
      this.#splitOneOf(fractional, answer.point) ??
      // The finite choices: each one that is made adds rows, which may bound the LP.
      splitConstraint(relaxation) ??
      splitSign(relaxation) ??
      splitKink(relaxation) ??
      // Violated terms and open ends take turns by depth, since either may be the cause and neither soon runs out.
      (relaxation.node.depth % 2 ? splitInexact(relaxation, answer.point, ROUGH) : undefined) ??
      splitOpenEnd(relaxation, domain.looseTerms) ??
      splitOpenEnd(relaxation, domain.openTerms) ??
      splitInexact(relaxation, answer.point, ROUGH) ??
      // Nothing is left to branch on: the model lacks a bound, or reaches a pole.
      (yield* this.#atFarthestEnd(true))
    );
  }

  /** Once no open end can be followed further, reports one that the region really reaches as an obstacle. */
  *#atFarthestEnd(isUnbounded = false): Steps<Decision | undefined> {
    const relaxation = this.#relaxation;
    const { context, domain } = relaxation;
    const further = isUnbounded ? undefined : splitOpenEnd(relaxation, domain.looseTerms);
    if (further) return further;
    const ends = openEndsOf(relaxation, isUnbounded ? domain.openTerms : domain.looseTerms);
    for (const { column, way, isPole } of ends) {
      const pole = context.program.poles.find((each) => each.column === column);
      const obstacle =
        isPole && pole
          ? yield* this.#diagnosis.reachablePole(relaxation, pole)
          : yield* this.#diagnosis.reachableRay(relaxation, { index: [column], value: [-way] });
      if (obstacle) return obstacle;
    }
    return isUnbounded ? yield* this.#diagnosis.reachableRay(relaxation, context.program.objective) : undefined;
  }

  /** Splits a range that no LP could resolve, or else tries other scales, or else widens the gap to what is proved. */
  #afterFailure(): Decision | undefined {
    const { context, lp, node } = this.#relaxation;
    const { program, search } = context;
    const isTooWide = (i: number): boolean => {
      const column = program.terms[i].pole?.column;
      return (
        column !== undefined &&
        Math.max(lp.upper[column] / lp.lower[column], lp.lower[column] / lp.upper[column]) > WIDEST_SPAN
      );
    };
    const ofWidest = this.#splitFirst(this.#closedTerms().filter(isTooWide));
    if (ofWidest) return ofWidest;
    if (node.region.retries + 1 < SCALINGS.length) return "retry";
    widenGap(search, node.bound);
    return isPruned(search, node) ? UNRESOLVED : undefined;
  }

  /** Halves the term of widest range, or an integer variable. The children keep the node's bound. */
  #blindly(): Decision {
    const { context, lp } = this.#relaxation;
    const { terms } = context.program;
    if (++this.#failures > MOST_FAILURES) return UNRESOLVED;
    const widths = terms.map(({ result }) => (lp.upper[result] - lp.lower[result]) / lp.scale[result]);
    const byTerm = this.#splitFirst(this.#closedTerms().sort((a, b) => widths[b] - widths[a] || 0));
    return byTerm ?? splitChoice(context.program, lp) ?? UNRESOLVED;
  }

  #closedTerms(): number[] {
    const { context, domain } = this.#relaxation;
    return [...context.program.terms.keys()].filter((i) => domain.isLive(i) && !domain.hasOpenEnd(i));
  }

  #splitFirst(terms: number[]): Branching | undefined {
    const { context, domain } = this.#relaxation;
    for (const i of terms) {
      const parts = context.program.terms[i].branch(domain.locals[i], undefined, 1);
      if (parts) return parts;
    }
    return undefined;
  }
}
