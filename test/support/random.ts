// Seeded small problems, and feasible points of them that are found without the solver.
import { objectiveAt, violationAt } from "./validator.ts";

export function randomSource(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) >>> 0;
  const unit = () => {
    state = (state + 0x6d2b79f5) >>> 0;
    const mixed = Math.imul(state ^ (state >>> 15), state | 1);
    const more = mixed ^ (mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61));
    return ((more ^ (more >>> 14)) >>> 0) / 2 ** 32;
  };
  const whole = (low, high) => low + Math.floor(unit() * (high - low + 1));
  return { unit, whole, chance: (share) => unit() < share, pick: (items) => items[whole(0, items.length - 1)] };
}

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/**
 * Ratios of mixed signs over a box and a few rows, feasible by construction, with no denominator near zero.
 * The features: `abs` (absolute values), `whole` (the share of whole variables), `poles` (denominators may reach zero),
 * `combine` (largest or smallest ratio), `ratioRows`, `equations`, and `mostVariables` and `mostRatios`.
 */
export function randomProblem(seed, features = {}) {
  const { whole, chance, pick } = randomSource(seed);
  const { mostVariables = 4, mostRatios = 4 } = features;
  const variables = times(whole(1, mostVariables), (j) => {
    const lower = pick([0, 0, -2, 1, -5]);
    return {
      name: `x${j + 1}`,
      lower,
      upper: lower + whole(1, 5),
      ...(chance(features.whole ?? 0) && { type: "integer" }),
    };
  });
  const inside = variables.map(({ lower, upper, type }) =>
    type ? whole(lower, upper) : whole(4 * lower + 1, 4 * upper - 1) / 4,
  );
  const affine = () => ({
    coefficients: variables.map(() => (chance(0.2) ? 0 : whole(-12, 12) / pick([1, 2, 4]))),
    constant: whole(-6, 6),
  });
  const expression = (share = 0.6) => ({
    ...affine(),
    ...(features.abs &&
      chance(share) && { abs: times(whole(1, 2), () => ({ weight: pick([1, 2, -1, -0.5]), ...affine() })) }),
  });
  const range = (terms) => {
    const reach = (join) =>
      terms.coefficients.reduce(
        (sum, c, j) => sum + join(c * variables[j].lower, c * variables[j].upper),
        terms.constant,
      );
    const swing = (terms.abs ?? []).reduce(
      (sum, term) => sum + Math.abs(term.weight) * Math.max(...range(term).map(Math.abs)),
      0,
    );
    return [reach(Math.min) - swing, reach(Math.max) + swing];
  };
  const denominator = () => {
    const terms = expression();
    if (features.poles && chance(0.7))
      return { ...terms, constant: terms.coefficients.some(Boolean) ? terms.constant : 1 };
    const [least, most] = range(terms);
    const margin = pick([0.25, 1, 5]);
    return { ...terms, constant: terms.constant + (chance(0.7) ? margin - least : -margin - most) };
  };
  const ratio = () => ({ weight: pick([1, 1, -1, 2.5, -0.5]), numerator: expression(), denominator: denominator() });
  const around = (row) => {
    const value = objectiveAt({ variables, objective: row }, inside);
    if (Number.isNaN(value)) return [];
    if (features.equations && !row.ratios && chance(0.25)) return [{ ...row, lower: value, upper: value }];
    const [lower, upper] = [Math.floor(value - 0.1) - whole(0, 2), Math.ceil(value + 0.1) + whole(0, 2)];
    return [{ ...row, ...pick([{ lower }, { upper }, { lower, upper }]) }];
  };
  const ratios = times(whole(1, mostRatios), ratio);
  return {
    sense: pick(["min", "max"]),
    variables,
    objective: {
      ...(chance(0.4) && expression(0.3)),
      ratios,
      ...(features.combine && { combine: pick(["max", "min"]) }),
    },
    constraints: [
      ...times(whole(0, 3), () => around(expression(0.3))),
      ...times(features.ratioRows ? whole(1, 2) : 0, () => around({ ratios: [ratio()] })),
    ].flat(),
  };
}

/** Exactly feasible points of a problem with finite bounds: corners, random points, and climbs from the best of them. */
export function samplePoints(problem, seed, count = 300) {
  const { unit, whole, chance, pick } = randomSource(seed ^ 0x5bd1e995);
  const sign = problem.sense === "min" ? 1 : -1;
  const draw = ({ lower, upper, type }) =>
    chance(0.4)
      ? pick([lower, upper])
      : type
        ? whole(lower, upper)
        : lower + (chance(0.3) ? whole(0, 20) / 20 : unit()) * (upper - lower);
  const points = times(count, () => problem.variables.map(draw)).filter((x) => !violationAt(problem, x));
  const worth = (x) => sign * objectiveAt(problem, x);
  const climb = (start) => {
    let best = start;
    for (let step = 0; step < count; step++) {
      const radius = 0.3 * 1e-4 ** (step / count);
      const next = problem.variables.map(({ lower, upper, type }, j) =>
        type || chance(0.3)
          ? best[j]
          : Math.min(upper, Math.max(lower, best[j] + (2 * unit() - 1) * radius * (upper - lower))),
      );
      if (worth(next) < worth(best) && !violationAt(problem, next)) best = next;
    }
    return best;
  };
  const ranked = points.map((x) => [worth(x), x]).sort((a, b) => a[0] - b[0]);
  return [...points, ...ranked.slice(0, 3).map(([, x]) => climb(x))];
}

/** Every feasible point of a problem whose variables are all whole and bounded. */
export function enumeratePoints(problem) {
  const grid = problem.variables.reduce(
    (points, { lower, upper }) => points.flatMap((x) => times(upper - lower + 1, (k) => [...x, lower + k])),
    [[]],
  );
  return grid.filter((x) => !violationAt(problem, x));
}
