import { pointOf } from "../../expression/derivatives.ts";
import { expressionValue } from "../../model/evaluate.ts";
import { variablesOf } from "../../model/evaluation/fractions.ts";
import type { ProblemGraph } from "../../model/graph/index.ts";
import { graphOf } from "../../model/graph/index.ts";
import type { Point } from "../../model/problem.ts";
import { boundsOf, indexVariables, isDiscrete, type Problem } from "../../model/problem.ts";
import type { Result } from "../../model/result.ts";
import type { Tally } from "../../solver/base/tally.ts";
import { DEFAULT_GAP } from "../../solver/base/tolerances.ts";
import { charge } from "../../solver/base/work.ts";

/** A solution, as prices need it. */
export interface Optimum {
  problem: Problem;
  graph: ProblemGraph;
  point: Point;
  objective: number;
  /** Each row's value. Null for one that has no limit, is switched off, or has no continuous variable. */
  rowValues: (number | null)[];
  hasContinuous: boolean[];
  /** How far off the true optimum may be, as a share of each variable's scale. */
  radius: number;
}

const LARGEST_RADIUS = 0.1;

export function optimumOf(problem: Problem, result: Result, tally: Tally): Optimum {
  const { variables, constraints = [] } = problem;
  const index = indexVariables(problem);
  const solution = result.solution as Record<string, number>;
  const objective = result.objective as number;
  const hasDiscrete = variables.some(isDiscrete);
  const hasContinuous = constraints.map(
    (row) => !hasDiscrete || variablesOf(row, index).some((j) => !isDiscrete(variables[j])),
  );
  // Near a smooth optimum, the loss grows with the square of the distance.
  const gap = (result.gap ?? 0) / Math.max(1, Math.abs(objective));
  return {
    problem,
    graph: graphOf(problem, index, { charge: (entries) => charge(tally, entries) }),
    point: { index, values: variables.map(({ name }) => solution[name]) },
    objective,
    rowValues: result.constraints.map(({ value, slack }, at) => (hasContinuous[at] && slack !== null ? value : null)),
    hasContinuous,
    radius: Math.min(LARGEST_RADIUS, Math.sqrt(Math.max(gap, DEFAULT_GAP))),
  };
}

/** The same optimum, taken to lie at other values. Nothing if the problem is undefined there. */
export function movedTo(optimum: Optimum, values: number[]): Optimum | undefined {
  const { variables, constraints = [] } = optimum.problem;
  const within = values.map((value, j) => {
    const [lower, upper] = boundsOf(variables[j]);
    return Math.max(lower, Math.min(upper, value));
  });
  if (!pointOf(optimum.graph, within).every(Number.isFinite)) return undefined;
  const point = { ...optimum.point, values: within };
  const rowValues = optimum.rowValues.map((value, at) =>
    value === null ? null : expressionValue(constraints[at], point),
  );
  return { ...optimum, point, rowValues };
}
