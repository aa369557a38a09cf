import { offer } from "../incumbent.ts";
import type { Answer } from "../lp/types.ts";
import { UNRESOLVED } from "../method.ts";
import { complete } from "../program/point.ts";
import { isOutOfReach } from "../program/ranges.ts";
import { allowedGap, cutoffOf, isPruned, type Obstacle } from "../search.ts";
import type { Steps } from "../steps.ts";
import { CANCELLATION } from "../tolerances.ts";
import { ZERO } from "../vector.ts";
import { fractionalAt, splitAbsolute, splitAtZero, splitPolygon, splitRatioRow, splitWhole } from "./branch.ts";
import { errorsAt } from "./errors.ts";
import { lacksBounds, pole, unbounded } from "./obstacles.ts";
import { leavePoles, probeRowAtPole, rowAtPole } from "./poles.ts";
import { centreOf, type Spot } from "./polygon.ts";
import { Pseudocosts } from "./pseudocosts.ts";
import { findDescendingRay, steepestRay } from "./rays.ts";
import type { Split } from "./region.ts";
import type { Relaxation } from "./relaxation.ts";
import { splitRunaway } from "./runaway.ts";

type Verdict = Split | Obstacle;

/** A fractional variable is divided once the ratios' error is below this share of the node's gap. */
const WHOLE_FIRST = 0.7;

/** A sign can be split only once and then errs no more, so its error counts this many times over a ratio's. */
const SIGN_FIRST = 30;

/** Errors below this share of the node's gap do not explain it. */
const UNEXPLAINED = 0.1;

/** A node whose LP fails is split blindly, in the hope that its parts fare better, this many times in a run. */
const MOST_FAILURES = 50;

/** Chooses where to divide the current node. */
export class Divider {
  readonly pseudocosts = new Pseudocosts();
  readonly #relaxation: Relaxation;
  #failures = 0;

  constructor(relaxation: Relaxation) {
    this.#relaxation = relaxation;
  }

  *choose(answer: Answer): Steps<Verdict> {
    if (answer.status === "solved") return (yield* this.#atPoint(answer.point)) ?? (yield* this.#lastResort(answer));
    return answer.status === "unbounded" ? yield* this.#withoutBound() : this.#blindly();
  }

  /** Divides along whatever flatters the point most. */
  *#atPoint(point: Float64Array): Steps<Verdict | undefined> {
    const { context, domain, node } = this.#relaxation;
    const { program, search } = context;
    const rowSplit = splitRatioRow(program, domain, point);
    if (rowSplit) return rowSplit;
    yield* probeRowAtPole(this.#relaxation, point);
    if (this.#relaxation.isEmpty) return UNRESOLVED;
    const { ratios, absolutes } = errorsAt(program, domain, point);
    const candidates = [
      ...ratios.map((error, ratio) => ({ error, ratio, inner: -1 })),
      ...absolutes.map(({ absolute: { inner }, excess, gain }) => ({
        error: SIGN_FIRST * excess * gain,
        ratio: -1,
        inner,
      })),
    ].sort((a, b) => b.error - a.error || 0);
    const total = candidates.reduce((sum, { error }) => sum + error, 0);
    const fractional = fractionalAt(program, domain, point);
    const gap = cutoffOf(search) - node.bound;
    const wholeSplit = fractional.length ? this.#splitOneOf(fractional, point) : undefined;
    // For a lone ratio, "objective ≤ cutoff" is a linear row, so its polygon need not be divided first.
    const isLone = ratios.length === 1 && !program.linear.index.length && !absolutes.length;
    if (wholeSplit && (isLone || total < WHOLE_FIRST * gap)) return wholeSplit;

    // What the slopes at the point do not explain is the doing of an absolute value that they make look harmless.
    const hidden = total < UNEXPLAINED * gap ? splitAbsolute(program, domain, point) : undefined;
    if (hidden) return hidden;

    const negligible = Math.max(allowedGap(search) / (16 * candidates.length), CANCELLATION * Math.abs(node.bound));
    for (const { error, ratio, inner } of candidates) {
      if (!(error > negligible) && node.bound > -Infinity) break;
      const verdict = ratio < 0 ? splitAtZero(inner) : yield* this.#splitRatio(ratio, point);
      if (verdict) return verdict;
    }
    return wholeSplit;
  }

  #splitOneOf(columns: number[], point: Float64Array): Split {
    const column = this.pseudocosts.choose(columns, point);
    return splitWhole(this.#relaxation.domain, column, point[column]);
  }

  *#splitRatio(i: number, point: Float64Array): Steps<Verdict | undefined> {
    const { context, domain } = this.#relaxation;
    const { numerator, denominator, step } = context.program.ratios[i];
    const polygon = domain.polygons[i];
    if (polygon) return splitPolygon(i, polygon, [point[numerator], point[denominator]] as Spot);
    return domain.reachesZero(denominator)
      ? splitAtZero(denominator, step)
      : yield* splitRunaway(this.#relaxation, [i]);
  }

  /** The point is all but exact, and yet the node is not pruned: the point is not quite feasible, or the LP is inexact. */
  *#lastResort({ point, value }: { point: Float64Array; value: number }): Steps<Verdict> {
    const relaxation = this.#relaxation;
    const { context, domain, node } = relaxation;
    const { program, search } = context;
    const row = rowAtPole(relaxation, point);
    if (row) {
      yield* leavePoles(relaxation, value);
      if (isPruned(search, node)) return UNRESOLVED;
      const free = program.whole.find((j) => domain.box.lower[j] < domain.box.upper[j]);
      if (free !== undefined && Number.isFinite(domain.box.upper[free] - domain.box.lower[free]))
        return splitWhole(domain, free, point[free]);
      return pole(program, row, complete(program, point), domain.signOf(row.denominator));
    }
    const nearlyWhole = fractionalAt(program, domain, point, 0);
    if (nearlyWhole.length) return this.#splitOneOf(nearlyWhole, point);
    offer(context, point, "vertex");
    // A row that the LP meets only within its tolerance may be out of the box's reach, or be so once a switch is off.
    if (program.rows.some((each) => isOutOfReach(domain.box, each))) node.bound = Infinity;
    if (isPruned(search, node)) return UNRESOLVED;
    const { lower, upper } = domain.box;
    const open = domain.switches.find(({ whole }) => lower[whole] === 0 && upper[whole] > 0);
    if (open) return splitWhole(domain, open.whole, 0);
    return splitAbsolute(program, domain, point) ?? this.#blindly();
  }

  *#withoutBound(): Steps<Verdict> {
    const relaxation = this.#relaxation;
    const { context, domain, lp, node } = relaxation;
    const { program, search } = context;
    const ray = yield* findDescendingRay(context, lp, (i) => domain.counts(i));
    if (ray) node.bound = -Infinity;
    if (ray) return unbounded(program, ray);
    const answer = yield* relaxation.minimize(ZERO);
    if (answer.status !== "solved") return UNRESOLVED;
    const fractional = search.incumbent ? [] : fractionalAt(program, domain, answer.point);
    const stepped = program.ratios.find(({ denominator }) => domain.reachesZero(denominator));
    const loose = program.ratios.flatMap((_, i) => (domain.polygons[i] || !domain.counts(i) ? [] : [i]));
    return (
      (fractional.length ? this.#splitOneOf(fractional, answer.point) : undefined) ??
      (stepped && splitAtZero(stepped.denominator, stepped.step)) ??
      splitRatioRow(program, domain) ??
      splitAbsolute(program, domain) ??
      (yield* splitRunaway(relaxation, loose)) ??
      lacksBounds(context, (yield* steepestRay(context, lp, program.linear)) ?? new Float64Array(lp.scale.length))
    );
  }

  /** Halves the ratio of widest range, or a whole variable. The parts keep the node's bound. */
  #blindly(): Verdict {
    const { context, domain } = this.#relaxation;
    const { lower, upper } = domain.box;
    if (++this.#failures > MOST_FAILURES) return UNRESOLVED;
    const widths = context.program.ratios.map(({ quotient }, i) => ({ i, width: upper[quotient] - lower[quotient] }));
    for (const { i } of widths.sort((a, b) => b.width - a.width || 0)) {
      const polygon = domain.polygons[i];
      const split = polygon && splitPolygon(i, polygon, centreOf(polygon));
      if (split) return split;
    }
    const free = context.program.whole.find((j) => lower[j] < upper[j] && Number.isFinite(upper[j] - lower[j]));
    return free === undefined ? UNRESOLVED : splitWhole(domain, free, (lower[free] + upper[free]) / 2);
  }
}
