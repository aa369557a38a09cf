import { boundsOf, forEachTerm, indexVariables, type Problem } from "./problem.ts";
import { forEachAffine, forEachExpression } from "./summary.ts";
import { didYouMean, quote, someNames } from "./wording.ts";

/** A double holds 16 digits and the LP engine's tolerances take 7, which leaves 9 for the data. */
const WIDEST_SPAN = 1e9;

interface Coefficient {
  size: number;
  position: number;
}

/** One warning for all the variables of a kind, so that a large model does not bury its result. */
function aboutVariables(names: string[], one: string, several: string, problem: Problem): string[] {
  if (!names.length) return [];
  if (names.length === 1) {
    const others = problem.variables.map(({ name }) => name);
    return [`The variable ${quote(names[0])} ${one}.${didYouMean(names[0], others) || " Check its spelling."}`];
  }
  return [`The variables ${someNames(names)} ${several}. Check their spelling.`];
}

/** What is legal in a problem, but probably not meant. */
export function warningsOf(problem: Problem): string[] {
  const { variables } = problem;
  const index = indexVariables(problem);
  const uses = new Uint32Array(variables.length);
  let smallest: Coefficient = { size: Infinity, position: 0 };
  let largest: Coefficient = { size: 0, position: 0 };
  const constrained = { ...problem, quantities: undefined };
  forEachExpression(constrained, ({ quadratic = [] }) => {
    for (const [first, second] of quadratic) for (const name of [first, second]) uses[index.get(name) as number]++;
  });
  for (const { when } of problem.constraints ?? []) if (when) uses[index.get(when.variable) as number]++;
  forEachAffine(constrained, (affine) =>
    forEachTerm(affine, index, (position, value) => {
      uses[position]++;
      const size = Math.abs(value);
      if (size < smallest.size) smallest = { size, position };
      if (size > largest.size) largest = { size, position };
    }),
  );

  const lonely: string[] = [];
  const unused: string[] = [];
  variables.forEach((variable, position) => {
    if (uses[position] === 0) unused.push(variable.name);
    else if (uses[position] === 1 && !boundsOf(variable).some(Number.isFinite) && !variable.values)
      lonely.push(variable.name);
  });
  const warnings = [
    ...aboutVariables(lonely, "appears only once and has no bound", "each appear only once and have no bound", problem),
    ...aboutVariables(
      unused,
      "is in neither the objective nor a row",
      "are in neither the objective nor a row",
      problem,
    ),
  ];

  if (largest.size > WIDEST_SPAN * smallest.size) {
    const orders = Math.round(Math.log10(largest.size) - Math.log10(smallest.size));
    const show = ({ size, position }: Coefficient): string =>
      `${Number(size.toPrecision(3))} (on ${quote(variables[position].name)})`;
    warnings.push(
      `The coefficients span ${orders} orders of magnitude, from ${show(smallest)} to ${show(largest)}, which can cost accuracy. Choose units that bring them closer.`,
    );
  }
  return warnings;
}
