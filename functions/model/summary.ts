import { type Affine, type Expression, isWhole, type Problem, type Ratio } from "./problem.ts";

export interface Summary {
  variables: number;
  wholeVariables: number;
  constraints: number;
  /** In the objective and in the rows. */
  ratios: number;
  nonzeros: number;
}

/** Visits every affine function of a problem, with its path. */
export function forEachAffine(problem: Problem, visit: (affine: Affine, path: string) => void): void {
  const walk = (expression: Expression & { ratios?: Ratio[] }, path: string): void => {
    visit(expression, path);
    for (const [position, term] of expression.abs?.entries() ?? []) visit(term, `${path}.abs[${position}]`);
    for (const [position, ratio] of expression.ratios?.entries() ?? []) {
      walk(ratio.numerator, `${path}.ratios[${position}].numerator`);
      walk(ratio.denominator, `${path}.ratios[${position}].denominator`);
    }
  };
  walk(problem.objective, "objective");
  for (const [position, row] of problem.constraints?.entries() ?? []) walk(row, `constraints[${position}]`);
}

export function summarize(problem: Problem): Summary {
  const { variables, objective, constraints = [] } = problem;
  let nonzeros = 0;
  forEachAffine(problem, ({ coefficients = [] }) => {
    const values = Array.isArray(coefficients) ? coefficients : Object.values(coefficients);
    for (let at = 0; at < values.length; at++) if (values[at] !== 0) nonzeros++;
  });
  return {
    variables: variables.length,
    wholeVariables: variables.filter(isWhole).length,
    constraints: constraints.length,
    ratios: constraints.reduce((sum, row) => sum + (row.ratios?.length ?? 0), objective.ratios?.length ?? 0),
    nonzeros,
  };
}
