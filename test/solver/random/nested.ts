// Random nested models of two or three variables, with poles and edges of domains, and a grid to hold them against.
import { randomSource, times } from "../../support/random.ts";
import { violationAt } from "../../support/validator.ts";

const EXPONENTS = [2, 2, 3, 4, 0.5, 1.5, -1, -2, -0.5];

export function nestedProblem(seed) {
  const { whole, pick, chance } = randomSource(seed);
  const variables = times(whole(2, 3), (j) => {
    const lower = pick([0, 0, 0, 1, -1, -2, 0.5]);
    const isWhole = Number.isInteger(lower) && chance(0.2);
    return { name: `x${j + 1}`, lower, upper: lower + whole(1, 4), ...(isWhole && { type: "integer" }) };
  });
  const affine = () => {
    const sole = chance(0.5) ? whole(0, variables.length - 1) : -1;
    const coefficient = (j) => (j === sole ? pick([1, 1, 2, -1]) : sole < 0 ? whole(-3, 4) / pick([1, 2]) : 0);
    return { coefficients: variables.map((_, j) => coefficient(j)), constant: chance(0.5) ? 0 : whole(-2, 4) };
  };
  const term = (depth) => {
    const name = pick(["ratio", "ratio", "product", "power", "power", "sqrt", "log", "exp", "abs", "min", "max"]);
    const count = ["ratio", "product", "min", "max"].includes(name) ? 2 : 1;
    return {
      function: name,
      weight: pick([1, 1, -1, 2, -0.5]),
      arguments: times(count, () => (depth > 1 && chance(0.45) ? expression(depth - 1, 1) : affine())),
      ...(name === "power" && { exponent: pick(EXPONENTS) }),
    };
  };
  const expression = (depth, count) => ({ ...(chance(0.5) && affine()), terms: times(count, () => term(depth)) });
  const row = () => ({
    ...(chance(0.6) ? expression(2, whole(1, 2)) : affine()),
    [pick(["lower", "upper"])]: whole(-1, 3),
  });
  const objective = expression(pick([2, 2, 3]), whole(1, 3));
  return { sense: pick(["min", "max"]), variables, objective, constraints: times(whole(0, 2), row) };
}

/** The feasible points of a grid that takes in the bounds, zero, and points a hair away from those. */
export function gridPoints(problem) {
  const steps = problem.variables.length > 2 ? 8 : 24;
  const axis = ({ lower, upper, type }) => {
    if (type) return times(upper - lower + 1, (k) => lower + k);
    const near = [lower + 1e-4, upper - 1e-4, 0, 1e-4, -1e-4].filter((value) => value > lower && value < upper);
    return [...times(steps + 1, (k) => lower + ((upper - lower) * k) / steps), ...near];
  };
  return problem.variables
    .reduce((points, variable) => points.flatMap((x) => axis(variable).map((value) => [...x, value])), [[]])
    .filter((x) => !violationAt(problem, x));
}
