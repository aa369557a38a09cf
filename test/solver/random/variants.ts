// Random problems bent into the shapes that the solver treats specially, or that mislead its scaling.
import { randomProblem, randomSource, times } from "../../support/random.ts";

function sharedDenominators(seed) {
  const problem = randomProblem(seed, { abs: seed % 2, whole: seed % 3 ? 0 : 0.5 });
  const { ratios } = problem.objective;
  for (const ratio of ratios.slice(1, 3)) ratio.denominator = ratios[0].denominator;
  return problem;
}

function proportionalTerms(seed) {
  const { pick } = randomSource(seed);
  const problem = randomProblem(seed, { mostRatios: 6, combine: seed % 7 === 0, whole: seed % 3 ? 0 : 0.3 });
  for (const { numerator, denominator } of problem.objective.ratios.slice(seed % 2)) {
    const factor = pick([0.1, -3, 1 / 3, 1e3]);
    numerator.coefficients = denominator.coefficients.map((value) => factor * value);
  }
  return problem;
}

function bigM(seed) {
  const { pick, whole } = randomSource(seed);
  const problem = randomProblem(seed);
  const { variables, objective, constraints } = problem;
  const count = variables.length;
  variables.push(...times(2, (j) => ({ name: `b${j}`, lower: 0, upper: 1, type: "integer" })));
  for (const { numerator } of objective.ratios) numerator.coefficients.push(whole(-9, 9), whole(-9, 9));
  for (const part of [objective, ...constraints, ...objective.ratios.map(({ denominator }) => denominator)])
    part.coefficients?.push(0, 0);
  for (let row = 0; row < 3; row++) {
    const size = pick([3, 20, 1e4, 1e9]);
    const switches = [pick([size, -size]), pick([0, 0, size, -size])];
    const coefficients = [
      ...times(count, () => pick([0, 1, 1, -1, 2.5])),
      ...(row % 2 ? switches.reverse() : switches),
    ];
    const upper = switches.reduce((sum, value) => sum + Math.max(0, value), pick([0, 0, 1, -1]));
    const mirrored = { coefficients: coefficients.map((value) => -value), lower: -upper };
    constraints.push(pick([{ coefficients, upper }, mirrored]));
  }
  return problem;
}

function tinyLimit(seed) {
  const { pick } = randomSource(seed);
  const problem = randomProblem(seed, { whole: seed % 3 ? 0 : 0.3, abs: seed % 4 === 0, combine: seed % 5 === 0 });
  const coefficients = problem.variables.map((_, j) => pick(j ? [0, 1, -1, 2] : [1, -1]));
  const limit = pick([1, -1]) * pick([5.5e-17, 1e-15, 1e-13, 1e-11, 1e-9, 1e-7]);
  return { ...problem, constraints: [{ coefficients, [pick(["lower", "upper"])]: limit }] };
}

export const VARIANTS = {
  "ratios over one denominator": sharedDenominators,
  "numerators in proportion to their denominators": proportionalTerms,
  "rows with a big M": bigM,
  "a row whose limit is nearly zero": tinyLimit,
};
