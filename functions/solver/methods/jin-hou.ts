import type { Interval } from "../../expression/interval.ts";
import type { Steps } from "../base/steps.ts";
import { entriesOf, type Vector } from "../base/vector.ts";
import { charge } from "../base/work.ts";
import { complete } from "../relaxation/point.ts";
import { formOf } from "../relaxation/program.ts";
import type { Absolute } from "../relaxation/terms/absolute.ts";
import { allowedGap, type Node } from "../search/search.ts";
import { absolutesOf, loosensRow } from "./shared/absolutes.ts";
import { bisect, type Cell, type Cells, cellOf, largestAt, split } from "./shared/cell.ts";
import { Estimators, type Inequality } from "./shared/estimators.ts";
import { combination, liftedCost, type Quotient, type StandardForm } from "./shared/form.ts";
import { type Algorithm, boundByLp, type Paper, type RelaxedPoint } from "./shared/paper.ts";
import { confine, leastLinear, quotientRange } from "./shared/ranges.ts";
import { excessOf } from "./shared/signs.ts";
import { provedRange } from "./shared/survey.ts";

/** The paper maximizes t/s with t ∈ [l, u] and l ≥ 0. Here s = d and t = shift·d − n, so that t/s = shift − q. */
interface Rectangle {
  term: Quotient;
  shift: number;
  l: number;
  u: number;
}

/** An absolute value, and its weights in the linear term and in the numerator and denominator that it is part of. */
interface Sign {
  absolute: Absolute;
  linear: number;
  owner?: { term: Quotient; numerator: number; denominator: number };
}

/**
 * The 0-1 variables count as integral once all of them together lower the objective by less than this share of the gap.
 */
const SIGN_SHARE = 0.25;

/**
 * Jin and Hou, reconstructed from their prose. A cell holds an interval for each denominator, and then one for the
 * inside of each absolute value, which is cut at zero to fix its 0-1 variable. So the branching that solves a
 * rectangle's mixed 0-1 program and the bisection of rectangles share one tree.
 */
export const jinHou: Paper = {
  takesAbsolutes: true,
  takesConvexRows: true,
  *setUp(form: StandardForm): Steps<Algorithm> {
    const { context, region, terms, constant } = form;
    yield* leastLinear(form);
    const rectangles: Rectangle[] = [];
    for (const term of terms) rectangles.push(yield* rectangleOf(form, term));
    const signs = signsOf(form);
    const columns = [...terms.map((term) => term.denominator), ...signs.map((sign) => sign.absolute.inner)];
    const root = cellOf(columns.map((column): Interval => [region.lower[column], region.upper[column]]));
    // Dividing a ratio above and below changes nothing, so each denominator is measured by its least value.
    const units = terms.map(({ denominatorRange }) => denominatorRange[0]);
    const cost = liftedCost(form.linear, terms);
    const estimators = new Estimators(region, root, (i, low, high) =>
      i < terms.length ? envelope(rectangles[i], low, high) : [],
    );
    return {
      columns,
      root,
      relax(node: Node<Cell>): Steps<RelaxedPoint> {
        confine(region, columns, node.region);
        region.follow();
        estimators.follow(node.region);
        return boundByLp(context, node, region, cost, constant);
      },
      branch(node: Node<Cell>, point: RelaxedPoint): Cells {
        const k = point ? fractionalSign(form, signs, point) : -1;
        return k < 0 ? bisect(node.region, 0.5, units) : split(node.region, terms.length + k, 0);
      },
    };
  },
};

/** Also bounds the ratio's column, so that the LP's bound can be proved. */
function* rectangleOf(form: StandardForm, term: Quotient): Steps<Rectangle> {
  const { context, region } = form;
  const shift = Math.max(0, (yield* quotientRange(form, term))[1]);
  const t = combination(term, 0, -1, shift);
  const [l, u] = yield* provedRange(context, `top of ${term.quotient}`, region, t, `the numerator of ${term.name}`);
  region.lower[term.quotient] = shift - (2 * Math.abs(u)) / term.denominatorRange[0];
  region.upper[term.quotient] = shift;
  return { term, shift, l: Math.max(0, l), u };
}

/**
 * Theorem 3: on [l, u] × [L, U] the concave envelope of t/s is the smaller of t/L − l·s/(LU) + l/U and
 * t/U − u·s/(LU) + u/L. `low` and `high` bound the denominator's column, whatever its sign.
 */
function envelope({ term, shift, l, u }: Rectangle, low: number, high: number): Inequality[] {
  const [L, U] = term.side > 0 ? [low, high] : [-high, -low];
  return [
    [combination(term, 1, -1 / L, shift / L - l / (L * U)), shift - l / U],
    [combination(term, 1, -1 / U, shift / U - u / (L * U)), shift - u / L],
  ];
}

function signsOf({ context: { program }, terms, linear }: StandardForm): Sign[] {
  const weightsOf = (vector: Vector): Map<number, number> =>
    new Map(entriesOf(vector).filter(([column]) => column >= program.variableCount));
  const inLinear = weightsOf(linear);
  const inTerms = terms.map((term) => ({
    term,
    above: weightsOf(formOf(program, term.numerator)),
    below: weightsOf(formOf(program, term.denominator)),
  }));
  return absolutesOf(program).map((absolute) => {
    const { result: outer } = absolute;
    const found = inTerms.find(({ above, below }) => above.has(outer) || below.has(outer));
    const owner = found && {
      term: found.term,
      numerator: found.above.get(outer) ?? 0,
      denominator: found.below.get(outer) ?? 0,
    };
    return { absolute, linear: inLinear.get(outer) ?? 0, owner };
  });
}

/**
 * The 0-1 variable to branch on, or −1. An excess of u over |t| that moves N by ΔN and D by ΔD lowers the ratio by
 * (ΔD·N/D − ΔN) over the true denominator. One that raises the objective does no harm, and one that loosens a row comes first.
 */
function fractionalSign({ context, region }: StandardForm, signs: Sign[], point: Float64Array): number {
  if (!signs.length) return -1;
  const { program, search, tally } = context;
  const exact = complete(program, point);
  charge(tally, (point.length * program.definitions.length) / 4);
  const scores = signs.map(({ absolute, linear, owner }) => {
    const excess = excessOf(program, region, absolute, point);
    if (excess && loosensRow(program, absolute)) return Infinity;
    if (!owner) return -linear * excess;
    const { numerator, denominator } = owner.term;
    const ratio = point[numerator] / point[denominator];
    return (excess * (owner.denominator * ratio - owner.numerator)) / exact[denominator];
  });
  const k = largestAt(scores);
  return scores[k] * signs.length > SIGN_SHARE * allowedGap(search) ? k : -1;
}
