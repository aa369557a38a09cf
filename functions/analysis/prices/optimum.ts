import { expressionValue } from "../../model/evaluate.ts";
import type { Point } from "../../model/problem.ts";
import { boundsOf, indexVariables, isWhole, type Objective, type Problem, type Variable } from "../../model/problem.ts";
import type { Result } from "../../model/result.ts";
import { DEFAULT_GAP } from "../../solver/base/tolerances.ts";

/** A solution, as prices need it. */
export interface Optimum {
  problem: Problem;
  point: Point;
  objective: number;
  /** Each row's value. Null for one that has no limit, is switched off, or has no continuous variable. */
  rowValues: (number | null)[];
  hasContinuous: boolean[];
  /** How far off the true optimum may be, as a share of each variable's scale. */
  radius: number;
}

const LARGEST_RADIUS = 0.1;

/** A variable whose value stays where it is as a limit moves. */
export function isHeld(variable: Variable): boolean {
  return isWhole(variable) || variable.values !== undefined;
}

function mentions(expression: Objective, isWanted: (name: string) => boolean, names: string[]): boolean {
  const { coefficients = {}, abs, quadratic, terms, ratios } = expression;
  if (Array.isArray(coefficients)) {
    if (coefficients.some((value, j) => value !== 0 && isWanted(names[j]))) return true;
  } else for (const name in coefficients) if (coefficients[name] !== 0 && isWanted(name)) return true;
  const within = (part: Objective): boolean => mentions(part, isWanted, names);
  return Boolean(
    abs?.some(within) ||
      quadratic?.some(([first, second]) => isWanted(first) || isWanted(second)) ||
      terms?.some((term) => term.arguments.some(within)) ||
      ratios?.some(({ numerator, denominator }) => within(numerator) || within(denominator)),
  );
}

export function optimumOf(problem: Problem, result: Result): Optimum {
  const { variables, constraints = [] } = problem;
  const index = indexVariables(problem);
  const names = variables.map(({ name }) => name);
  const solution = result.solution as Record<string, number>;
  const objective = result.objective as number;
  const isContinuous = (name: string): boolean => !isHeld(variables[index.get(name) as number]);
  const hasHeld = variables.some(isHeld);
  const hasContinuous = constraints.map((row) => !hasHeld || mentions(row, isContinuous, names));
  // Near a smooth optimum, the loss grows with the square of the distance.
  const gap = (result.gap ?? 0) / Math.max(1, Math.abs(objective));
  return {
    problem,
    point: { index, values: names.map((name) => solution[name]) },
    objective,
    rowValues: result.constraints.map(({ value, slack }, at) => (hasContinuous[at] && slack !== null ? value : null)),
    hasContinuous,
    radius: Math.min(LARGEST_RADIUS, Math.sqrt(Math.max(gap, DEFAULT_GAP))),
  };
}

/** The same optimum, taken to lie at other values. */
export function movedTo(optimum: Optimum, values: number[]): Optimum {
  const { variables, constraints = [] } = optimum.problem;
  const within = values.map((value, j) => {
    const [lower, upper] = boundsOf(variables[j]);
    return Math.max(lower, Math.min(upper, value));
  });
  const point = { ...optimum.point, values: within };
  const rowValues = optimum.rowValues.map((value, at) =>
    value === null ? null : expressionValue(constraints[at], point),
  );
  return { ...optimum, point, rowValues };
}
