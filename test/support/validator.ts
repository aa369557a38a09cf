// Checks results against a problem in its JSON form. It imports nothing from the product.

const positions = new WeakMap();

function positionsOf({ variables }) {
  if (!positions.has(variables)) positions.set(variables, new Map(variables.map(({ name }, j) => [name, j])));
  return positions.get(variables);
}

function termsOf(problem, { coefficients = [] }, x) {
  if (Array.isArray(coefficients)) return coefficients.map((value, j) => value * x[j]);
  const names = positionsOf(problem);
  return Object.entries(coefficients).map(([name, value]) => value * x[names.get(name)]);
}

const sum = (values) => values.reduce((total, value) => total + value, 0);

const FUNCTIONS = {
  product: (...values) => values.reduce((a, b) => a * b),
  sqrt: Math.sqrt,
  log: Math.log,
  exp: Math.exp,
  abs: Math.abs,
  min: Math.min,
  max: Math.max,
};

/** NaN where the function, or anything inside it, is undefined. An overflow is a value, and is infinite. */
function termAt(problem, { function: name, arguments: args, weight = 1, exponent }, x) {
  if (name === "ratio")
    return quotientsOf(problem, { ratios: [{ weight, numerator: args[0], denominator: args[1] }] }, x)[0];
  const values = args.map((argument) => sum(partsOf(problem, argument, x)));
  const value = name === "power" ? values[0] ** exponent : FUNCTIONS[name](...values);
  const isAtPole = values[0] === 0 && !Number.isFinite(value);
  return isAtPole || values.some(Number.isNaN) ? Number.NaN : weight * value;
}

function partsOf(problem, expression, x) {
  const { abs = [], quadratic = [], terms = [], constant = 0 } = expression;
  const at = (name) => x[positionsOf(problem).get(name)];
  return [
    ...termsOf(problem, expression, x),
    constant,
    ...abs.map((term) => (term.weight ?? 1) * Math.abs(sum(partsOf(problem, term, x)))),
    ...quadratic.map(([first, second, factor]) => factor * at(first) * at(second)),
    ...terms.map((term) => termAt(problem, term, x)),
  ];
}

/** NaN where a denominator is zero, up to the rounding of its terms. */
function quotientsOf(problem, { ratios = [] }, x) {
  return ratios.map(({ weight = 1, numerator, denominator }) => {
    const below = partsOf(problem, denominator, x);
    const isZero = Math.abs(sum(below)) <= 1e-14 * sum(below.map(Math.abs)) && Number.isFinite(sum(below));
    return isZero ? Number.NaN : (weight * sum(partsOf(problem, numerator, x))) / sum(below);
  });
}

/** The objective at `x`, an array in the variables' order. NaN where it is undefined. */
export function objectiveAt(problem, x) {
  const { objective } = problem;
  const quotients = quotientsOf(problem, objective, x);
  const join = { sum: (...values) => sum(values), max: Math.max, min: Math.min }[objective.combine ?? "sum"];
  return sum(partsOf(problem, objective, x)) + (quotients.length ? join(...quotients) : 0);
}

const rowPartsOf = (problem, row, x) => [...partsOf(problem, row, x), ...quotientsOf(problem, row, x)];

/** How far a row moves when each variable in turn changes in its last few digits. */
function roundingOf(problem, row, x) {
  const valueAt = (point) => sum(rowPartsOf(problem, row, point));
  const moveBy = (j, factor) => Math.abs(valueAt(x.with(j, factor * x[j])) - valueAt(x)) || 0;
  return sum(x.map((value, j) => value && Math.max(moveBy(j, 1 + 1e-14), moveBy(j, 1 - 1e-14))));
}

/** Why `x` is not feasible, or undefined. With an `allowance`, rows hold to that share of their largest term, or to rounding. */
export function violationAt(problem, x, allowance = 0) {
  for (const [j, { name, lower, upper, type, values }] of problem.variables.entries()) {
    if (!(x[j] >= (lower ?? -Infinity) && x[j] <= (upper ?? Infinity))) return `${name} = ${x[j]} is out of bounds`;
    if (values && !values.includes(x[j])) return `${name} = ${x[j]} is not listed`;
    if (type === "integer" && !Number.isInteger(x[j])) return `${name} = ${x[j]} is not whole`;
    if (type === "binary" && x[j] !== 0 && x[j] !== 1) return `${name} = ${x[j]} is not binary`;
  }
  for (const [position, row] of (problem.constraints ?? []).entries()) {
    if (row.when && x[positionsOf(problem).get(row.when.variable)] !== row.when.value) continue;
    const parts = rowPartsOf(problem, row, x);
    const value = sum(parts);
    const [lower, upper] = [row.lower ?? -Infinity, row.upper ?? Infinity];
    if (value >= lower && value <= upper) continue;
    const limit = value < lower ? lower : upper;
    const slack = allowance * parts.reduce((most, part) => Math.max(most, Math.abs(part)), Math.abs(limit));
    const miss = Math.abs(value - limit);
    const isAllowed = miss < Infinity && (miss <= slack || (allowance > 0 && miss <= roundingOf(problem, row, x)));
    if (!isAllowed) return `row ${position + 1} is ${value}`;
  }
  return Number.isNaN(objectiveAt(problem, x)) ? "the objective is undefined" : undefined;
}

/** Which promise of its status the result breaks, or undefined. `rivals` are feasible points to hold the bound against. */
export function faultOf(problem, result, { rivals = [], absoluteGap = 1e-6, relativeGap = 1e-6 } = {}) {
  const sign = problem.sense === "min" ? 1 : -1;
  const { status, solution, objective, bound, gap } = result;
  if (!result.message) return "there is no message";
  if (status === "infeasible" && rivals.length) return `infeasible, but ${rivals[0]} is feasible`;
  if (solution) {
    const x = problem.variables.map(({ name }) => Object.getOwnPropertyDescriptor(solution, name)?.value);
    const violation = violationAt(problem, x, 1e-7);
    if (violation) return `the solution is not feasible: ${violation}`;
    const value = objectiveAt(problem, x);
    if (!(Math.abs(value - objective) <= 1e-9 * Math.max(1, Math.abs(value))))
      return `the solution's value is ${value}, not ${objective}`;
  }
  if (bound !== null)
    for (const value of [...rivals.map((x) => objectiveAt(problem, x)), objective ?? sign * Infinity])
      if (sign * (bound - value) > 1e-11 * Math.max(Math.abs(bound), absoluteGap * 1e4))
        return `${value} beats the bound ${bound}`;
  if (status !== "optimal") return undefined;
  if (!solution || bound === null || gap !== Math.abs(objective - bound))
    return "optimal without a solution, a bound and their gap";
  return gap <= Math.max(absoluteGap, relativeGap * Math.abs(objective)) ? undefined : `the gap ${gap} is open`;
}
