import { CANCELLATION } from "../../expression/rounding.ts";
import type { Steps } from "../base/steps.ts";
import { addTo, vectorOf } from "../base/vector.ts";
import type { Answer } from "../lp/types.ts";
import type { Node } from "../search/search.ts";
import { bisect, type Cell, type Cells, largestAt, split } from "./shared/cell.ts";
import { Estimators, type Inequality } from "./shared/estimators.ts";
import type { Quotient, StandardForm } from "./shared/form.ts";
import { type Algorithm, offerPoint, type Paper, type RelaxedPoint, raiseToSum, solveLp } from "./shared/paper.ts";
import { confine, project, variableCell } from "./shared/ranges.ts";

/** Minimizes one term of the objective by itself over a box, as one of `count`. The point is in the variables. */
type Minimizer = (cell: Cell, count: number) => Steps<Answer>;

/** From this many variables on, a box's rows are handed to HiGHS only as they are violated. */
const MANY_VARIABLES = 20;

/** Shen and Li: boxes of the variables, each bounded by the sum of every ratio's own minimum, the problem Q(X). */
export const shenLi: Paper = {
  *setUp(form: StandardForm): Steps<Algorithm> {
    const { context, terms, linear, constant } = form;
    const { columns, cell: root } = yield* variableCell(form);
    const minimizers = terms.map((term) => ratioMinimizer(form, term, columns, root));
    if (linear.index.length || !terms.length) minimizers.push(linearMinimizer(form, columns));
    return {
      columns,
      root,
      *relax(node: Node<Cell>): Steps<RelaxedPoint> {
        const answers: Answer[] = [];
        for (const minimize of minimizers)
          if (answers.at(-1)?.status !== "infeasible") answers.push(yield* minimize(node.region, minimizers.length));
        raiseToSum(context, node, "duals", [constant, ...answers.map(({ bound }) => bound)]);
        const points = answers.flatMap((answer) => (answer.status === "solved" ? [answer.point] : []));
        if (points.length < minimizers.length) return undefined;
        const omega = new Float64Array(points[0].length);
        for (const value of points) addTo(omega, 1 / points.length, { index: [], value, dense: true });
        for (const point of [...points, omega]) offerPoint(context, point);
        return omega;
      },
      branch: (node, omega) => subdivide(node.region, columns, omega),
    };
  },
};

/** Charnes and Cooper's LP, in which l ≤ x ≤ u is l·t ≤ y ≤ u·t. With t as a column, neither γ ≠ 0 nor l ≥ 0 is needed. */
function ratioMinimizer(form: StandardForm, term: Quotient, columns: number[], root: Cell): Minimizer {
  const { lp, cost, scaleColumn: t, pointOf } = project(form, term);
  const rowsOf = (axis: number, l: number, u: number): Inequality[] => [
    [vectorOf([columns[axis], 1], [t, -l]), 0],
    [vectorOf([columns[axis], -1], [t, u]), 0],
  ];
  const box = new Estimators(lp, root, rowsOf, columns.length >= MANY_VARIABLES ? "lazy" : undefined);
  return function* (cell: Cell, count: number): Steps<Answer> {
    box.follow(cell);
    const answer = yield* solveLp(form.context, lp, cost, count);
    return answer.status === "solved" ? { ...answer, point: pointOf(answer.point) } : answer;
  };
}

function linearMinimizer({ context, region, linear }: StandardForm, columns: number[]): Minimizer {
  return (cell, count) => {
    confine(region, columns, cell);
    return solveLp(context, region, linear, count);
  };
}

/** Cuts at ω, the mean of the terms' minimizers, across the axis on which it lies furthest from the box's faces. */
function subdivide(cell: Cell, columns: number[], omega: RelaxedPoint): Cells {
  if (!omega) return bisect(cell);
  const depths = columns.map((column, axis) => {
    const depth = Math.min(cell.upper[axis] - omega[column], omega[column] - cell.lower[axis]);
    return depth > CANCELLATION * (Math.abs(cell.lower[axis]) + Math.abs(cell.upper[axis])) ? depth : 0;
  });
  const axis = largestAt(depths);
  return axis < 0 ? bisect(cell) : split(cell, axis, omega[columns[axis]]);
}
