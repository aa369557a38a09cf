import { ROUNDING } from "../../expression/rounding.ts";
import type { Steps } from "../base/steps.ts";
import type { Vector } from "../base/vector.ts";
import type { Lp } from "../lp/lp.ts";
import { cutoffFor, spendCutoff } from "../search/bounds.ts";
import type { Context } from "../search/method.ts";
import type { Node } from "../search/search.ts";
import { bisect, type Cell } from "./shared/cell.ts";
import { Estimators, type Inequality } from "./shared/estimators.ts";
import { combination, liftedCost, type Quotient, type StandardForm } from "./shared/form.ts";
import { type Algorithm, offerPoint, type Paper, type RelaxedPoint, raiseToSum, solveLp } from "./shared/paper.ts";
import { confine, leastLinear, project, quotientCell, quotientRange } from "./shared/ranges.ts";
import { provedRange } from "./shared/survey.ts";

/** Problem (2.4) or (8.2): minimize `linear` plus the values of `terms`, whose denominators' ranges are those in `lp`. */
interface ImageProblem {
  readonly lp: Lp;
  readonly terms: readonly Quotient[];
  readonly linear: Vector;
  readonly leastLinear: number;
  /** The values of the variables that a point of `lp` stands for. */
  pointOf(point: Float64Array): Float64Array;
}

/** Jiao and Shang, Algorithm 5.1: boxes of the ratios' values, each bounded by the LP (3.1). */
export const jiaoShang: Paper = {
  *setUp(form: StandardForm): Steps<Algorithm> {
    const { region: lp, terms, linear } = form;
    const least = yield* leastLinear(form);
    return yield* searchImage(form, { lp, terms, linear, leastLinear: least, pointOf: (point) => point });
  },
};

/**
 * Jiao and Shang, §8: dividing the variables by the last denominator makes the last ratio linear and leaves the others'
 * values as they were, so the boxes have one dimension fewer. A linear term is a last ratio that is linear already.
 */
export const jiaoShangReduced: Paper = {
  *setUp(form: StandardForm): Steps<Algorithm> {
    const last = form.terms.at(-1);
    if (!last || form.linear.index.length) return yield* jiaoShang.setUp(form);
    const [leastLinear] = yield* quotientRange(form, last);
    const { lp, cost, pointOf } = project(form, last);
    const terms: Quotient[] = [];
    for (const term of form.terms.slice(0, -1)) {
      const key = `projected column ${term.denominator}`;
      const denominatorRange = yield* provedRange(form.context, key, lp, combination(term, 0, 0, 1), term.name);
      terms.push({ ...term, denominatorRange });
    }
    return yield* searchImage(form, { lp, terms, linear: cost, leastLinear, pointOf });
  },
};

function* searchImage(form: StandardForm, image: ImageProblem): Steps<Algorithm> {
  const { context, constant } = form;
  const { search } = context;
  const { lp, terms } = image;
  const root = yield* quotientCell(form, terms);
  const columns = terms.map(({ quotient }) => quotient);
  const cost = liftedCost(image.linear, terms);
  const estimators = new Estimators(lp, root, (i, low, high) => mcCormick(terms[i], low, high));
  return {
    columns,
    root,
    reduce(node: Node<Cell>): void {
      if (search.options.regionReduction ?? true) reduceRegion(context, node, [constant, image.leastLinear]);
    },
    *relax(node: Node<Cell>): Steps<RelaxedPoint> {
      confine(lp, columns, node.region);
      estimators.follow(node.region);
      const answer = yield* solveLp(context, lp, cost);
      raiseToSum(context, node, "duals", [constant, answer.bound]);
      if (answer.status === "solved") offerPoint(context, image.pointOf(answer.point));
      return undefined;
    },
    branch: (node) => bisect(node.region),
  };
}

/** The rows of (3.1): with n = q·d, the products of (q − low) or (high − q) and (d − α) or (β − d) are not negative. */
function mcCormick(term: Quotient, low: number, high: number): Inequality[] {
  const [alpha, beta] = term.denominatorRange;
  return [
    [combination(term, -alpha, 1, -low), -alpha * low],
    [combination(term, -beta, 1, -high), -beta * high],
    [combination(term, alpha, -1, high), alpha * high],
    [combination(term, beta, -1, low), beta * low],
  ];
}

/** Theorem 5.1: no ratio may exceed τ = cutoff − Σ lower + its own lower. `rest` is the least of all but the ratios. */
function reduceRegion(context: Context, node: Node<Cell>, rest: number[]): void {
  const { lower, upper } = node.region;
  const parts = [...rest, ...lower];
  raiseToSum(context, node, "ranges", parts);
  const cutoff = cutoffFor(context, node);
  if (node.bound >= cutoff) return;
  const room = parts.reduce((left, part) => left - part + 2 * ROUNDING * Math.abs(part), cutoff);
  lower.forEach((low, i) => {
    const most = low + room + 2 * ROUNDING * Math.abs(cutoff);
    if (!(most < upper[i])) return;
    spendCutoff(context, node);
    upper[i] = most;
  });
}
