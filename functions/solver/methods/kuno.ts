import type { Interval } from "../../expression/interval.ts";
import type { Steps } from "../base/steps.ts";
import { dot } from "../base/vector.ts";
import { cutoffOf, type Node, type Search } from "../search/search.ts";
import { bisect, type Cell, type Cells, largestAt, split } from "./shared/cell.ts";
import { Estimators, type Inequality } from "./shared/estimators.ts";
import { combination, liftedCost, type Quotient, type StandardForm } from "./shared/form.ts";
import { type Algorithm, boundByLp, type Paper, type RelaxedPoint } from "./shared/paper.ts";
import { confine, leastLinear, quotientCell } from "./shared/ranges.ts";
import { leastOf, remembered } from "./shared/survey.ts";

// The paper maximizes η/ξ with η > 0. Here ξ = d and η = shift·d − n, so that η/ξ = shift − q, the paper's cone [s, t]
// is q ∈ [a, b] with s = shift − b and t = shift − a, and ξ + η = apex·d − n with apex = shift + 1.

/** The problems (2.7), (2.13) and (3.4). */
type TrapezoidRelaxation = "linear" | "exact" | "simplified";

/** The strip u ≤ ξ + η ≤ v, which a cone cuts down to a trapezoid. (3.4) does without u. */
interface Strip {
  term: Quotient;
  apex: number;
  u: number;
  v: number;
}

/** Priorities in depth-first order, where the queue takes the deepest of equals. */
const IN_TURN = 0;
export const PUT_OFF = 1;

/** A value this near an end of its interval, as a share of its length, would split next to nothing off. */
const LEAST_SHARE = 1e-6;

/** Kuno's algorithm TRAPEZOID. */
export const kuno: Paper = {
  setUp: (form) => searchTrapezoids(form, form.context.search.options.relaxation ?? "linear"),
};

/** Kuno's (3.4): of each ratio's two planes only g is kept, which saves a row and the LP for u. */
export const kunoSimplified: Paper = {
  setUp: (form) => searchTrapezoids(form, "simplified"),
};

function* searchTrapezoids(form: StandardForm, relaxation: TrapezoidRelaxation): Steps<Algorithm> {
  const { context, region, terms, constant } = form;
  const { search } = context;
  yield* leastLinear(form);
  const root = yield* quotientCell(form, terms);
  const strips: Strip[] = [];
  for (const [i, term] of terms.entries())
    strips.push(yield* stripOf(form, term, [root.lower[i], root.upper[i]], relaxation));
  const columns = terms.map(({ quotient }) => quotient);
  const cost = liftedCost(form.linear, terms);
  const estimators = new Estimators(region, root, (i, a, b) => rowsOf(strips[i], a, b, relaxation));
  return {
    columns,
    root,
    relax(node: Node<Cell>): Steps<RelaxedPoint> {
      confine(region, columns, node.region);
      estimators.follow(node.region);
      return boundByLp(context, node, region, cost, constant);
    },
    branch(node: Node<Cell>, point: RelaxedPoint): Cells {
      const parts = subdivide(search, node.region, terms, point);
      if (!Array.isArray(parts)) return parts;
      const usesPsi = point && (search.options.psi ?? true);
      const promise = usesPsi ? constant + dot(cost, point) + psiGain(strips, node.region, point) : node.bound;
      const turn = promise >= cutoffOf(search) ? PUT_OFF : IN_TURN;
      const priority = search.options.order === "depth-first" ? turn : promise;
      return parts.map((part) => ({ ...part, priority }));
    },
  };
}

/** A ratio that is positive already is not shifted. Any other is lifted to between its largest size and twice that. */
function* stripOf(form: StandardForm, term: Quotient, [a, b]: Interval, relaxation: TrapezoidRelaxation): Steps<Strip> {
  const { context, region } = form;
  const apex = 1 + (b < 0 ? 0 : b + Math.max(b, -a));
  const extreme = (sign: 1 | -1): Steps<number> =>
    remembered(context, `strip ${sign} of ${term.quotient}`, () =>
      leastOf(context, region, combination(term, 0, -1, apex), sign, term.name),
    );
  const v = -(yield* extreme(-1));
  const u = relaxation === "simplified" ? 0 : Math.max(0, yield* extreme(1));
  return { term, apex, u, v };
}

/**
 * The planes of (2.4), as g: v·(q − a) ≥ (apex − b)(n − a·d) and f: u·(b − q) ≤ (apex − a)(b·d − n),
 * and for (2.13) the cone itself, a·d ≤ n ≤ b·d.
 */
function rowsOf({ term, apex, u, v }: Strip, a: number, b: number, relaxation: TrapezoidRelaxation): Inequality[] {
  const g: Inequality = [combination(term, v, b - apex, (apex - b) * a), v * a];
  if (relaxation === "simplified") return [g];
  const f: Inequality = [combination(term, u, a - apex, (apex - a) * b), u * b];
  if (relaxation === "linear") return [f, g];
  return [f, g, [combination(term, 0, 1, -a), 0], [combination(term, 0, -1, b), 0]];
}

/**
 * What §3 adds to the LP's value by putting ψ = r − (r − a)(b − r)/(apex − r) in place of each estimate whose ratio r
 * lies inside its cone. It speaks of the LP's point alone, so it is no bound, and only orders the nodes.
 */
function psiGain(strips: Strip[], { lower, upper }: Cell, point: Float64Array): number {
  return strips.reduce((gain, { term, apex }, i) => {
    const r = point[term.numerator] / point[term.denominator];
    const inside = (r - lower[i]) * (upper[i] - r);
    return inside > 0 ? gain + r - inside / (apex - r) - point[term.quotient] : gain;
  }, 0);
}

/**
 * ω-division cuts the worst-estimated ratio at its value. Where that lies outside its cone the paper drops the node, by
 * Proposition 2.4, which fails for (3.4): here it is bisected. Bisection cuts at s + λ(t − s), that is b − λ(b − a).
 */
function subdivide({ options }: Search, cell: Cell, terms: readonly Quotient[], point: RelaxedPoint): Cells {
  if (options.division === "omega" && point) {
    const values = terms.map(({ numerator, denominator }) => point[numerator] / point[denominator]);
    const k = largestAt(terms.map(({ quotient }, i) => values[i] - point[quotient]));
    const share = k < 0 ? 0 : (values[k] - cell.lower[k]) / (cell.upper[k] - cell.lower[k]);
    if (share > LEAST_SHARE && share < 1 - LEAST_SHARE) return split(cell, k, values[k]);
  }
  return bisect(cell, 1 - (options.bisectionRatio ?? 0.5));
}
