import { type Affine, type Constraint, coefficientValues, isWhole, type Objective, type Problem } from "./problem.ts";

export interface Summary {
  variables: number;
  wholeVariables: number;
  constraints: number;
  /** In the objective and in the rows. */
  ratios: number;
  nonzeros: number;
}

type PartVisitor = (expression: Objective, path: string) => void;

/** Visits an expression and every one inside it, outer ones first, with its path. */
export function forEachPart(expression: Objective, visit: PartVisitor, path = ""): void {
  visit(expression, path);
  for (const [position, term] of expression.terms?.entries() ?? [])
    for (const [k, argument] of term.arguments.entries())
      forEachPart(argument, visit, `${path}.terms[${position}].arguments[${k}]`);
  for (const [position, ratio] of expression.ratios?.entries() ?? [])
    for (const side of ["numerator", "denominator"] as const)
      forEachPart(ratio[side], visit, `${path}.ratios[${position}].${side}`);
}

export function forEachExpression(problem: Problem, visit: PartVisitor): void {
  forEachPart(problem.objective, visit, "objective");
  for (const [position, row] of problem.constraints?.entries() ?? [])
    forEachPart(row, visit, `constraints[${position}]`);
  for (const [name, quantity] of Object.entries(problem.quantities ?? {}))
    forEachPart(quantity, visit, `quantities.${name}`);
}

/** Visits every affine function of a problem, with its path. */
export function forEachAffine(problem: Problem, visit: (affine: Affine, path: string) => void): void {
  forEachExpression(problem, (expression, path) => {
    visit(expression, path);
    for (const [position, term] of expression.abs?.entries() ?? []) visit(term, `${path}.abs[${position}]`);
  });
}

/** Adds up a count over every expression of a problem. */
export function countOver(problem: Problem, count: (expression: Objective) => number): number {
  let total = 0;
  forEachExpression(problem, (expression) => (total += count(expression)));
  return total;
}

/** Whether an expression has no variable, function or ratio in it. */
export function isConstant(expression: Objective): boolean {
  const { abs, quadratic, terms, ratios } = expression;
  const hasFunctions = [abs, quadratic, terms, ratios].some((list) => list?.length);
  return !hasFunctions && coefficientValues(expression).every((value) => value === 0);
}

/** Whether a row holds one ratio, with nothing but a constant beside it. */
export function isRatioRow(row: Constraint): boolean {
  return row.ratios?.length === 1 && isConstant({ ...row, ratios: undefined });
}

/** The path of the first part that is more than linear ratios and absolute values, over rows that are those too. */
export function firstGeneralPart(problem: Problem): string | undefined {
  const paths = [
    ...problem.variables.flatMap(({ values }, position) => (values ? [`variables[${position}].values`] : [])),
    ...(problem.constraints ?? []).flatMap((row, position) =>
      row.when || (row.ratios?.length && !isRatioRow(row)) ? [`constraints[${position}]`] : [],
    ),
  ];
  forEachExpression({ ...problem, quantities: undefined }, ({ quadratic, terms }, path) => {
    if (quadratic?.length || terms?.length) paths.push(path);
  });
  return paths[0];
}

export function summarize(problem: Problem): Summary {
  const { variables, objective, constraints = [] } = problem;
  let nonzeros = countOver(problem, ({ quadratic = [] }) => quadratic.length);
  forEachAffine(problem, (affine) => {
    const values = coefficientValues(affine);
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
