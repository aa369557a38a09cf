// Random boxes for a term's arguments, and points of its graph within them.
import { compile } from "../../../functions/solver/relaxation/compile.ts";
import { randomSource, times } from "../../support/random.ts";
import { problemOf } from "../support.ts";

export const programOf = (text) => compile(problemOf(text), { work: 0 });

export const dot = ({ index, value }, point) =>
  Array.from(index).reduce((sum, j, k) => sum + (value[k] && value[k] * point[j]), 0);

export const isWithin = (value, lower, upper, size = 0) =>
  value >= lower - 1e-13 * size && value <= upper + 1e-13 * size;

export const meets = ({ terms, lower, upper }, point) =>
  isWithin(dot(terms, point), lower, upper, dot({ ...terms, value: terms.value.map(Math.abs) }, point.map(Math.abs)));

export const meetsPlane = ([a, b, lower], { args }, point) =>
  meets({ terms: { index: args, value: [a, b] }, lower, upper: Infinity }, point);

export const isCovered = (parts, handler, point) =>
  !parts ||
  parts.some((part) =>
    part.plane ? meetsPlane(part.plane, handler, point) : isWithin(point[part.column], part.lower, part.upper),
  );

export function localOf({ scale, steps }, lower, upper) {
  return {
    lower,
    upper,
    scale,
    steps,
    locks: new Uint8Array(scale.length).fill(255),
    planes: [],
    tally: { work: 0 },
  };
}

/** In a ratio of one variable the numerator follows from the denominator. */
export function lineOf({ variableCount, definitionOf }, term) {
  if (term.operator.label !== "a ratio" || variableCount > 1) return undefined;
  const [above, below] = term.args.map((j) => definitionOf.get(j).form);
  return (value) => above.constant + ((above.value[0] ?? 0) * (value - below.constant)) / below.value[0];
}

/** `size` multiplies the box. `probes` need not be whole, as the points of an LP are not. */
export function sceneOf(program, term, seed, size = 1) {
  const { unit, pick, chance } = randomSource(seed);
  const { scale, steps } = program;
  const [lower, upper] = [-Infinity, Infinity].map((end) => scale.map(() => end));
  const spans = term.args.map((j) => {
    const from = steps[j] ? pick([0, 0, 1]) : size * pick([0, 1e-3, 1e-40, 6 * unit() - 3, 3 * unit()]);
    const to = steps[j] ? pick([from, 1, 1]) : from + size * pick([1e-6, unit(), 5 * unit()]);
    [lower[j], upper[j]] = [!steps[j] && chance(0.1) ? -Infinity : from, !steps[j] && chance(0.1) ? Infinity : to];
    return [j, from, to];
  });
  const line = lineOf(program, term);
  if (line) [lower[term.args[0]], upper[term.args[0]]] = [-Infinity, Infinity];
  const share = () => (chance(0.7) ? unit() : 10 ** (-40 * unit()));
  const draw = (isWhole) => {
    const point = new Float64Array(scale.length);
    for (const [j, from, to] of spans)
      point[j] = (isWhole && steps[j]) || chance(0.3) ? pick([from, to]) : from + share() * (to - from);
    if (line) point[term.args[0]] = line(point[term.args[1]]);
    point[term.result] = term.value(point);
    term.derive?.(point);
    return point;
  };
  // A result that has overflowed or underflowed is not on the graph.
  const isHeld = ({ [term.result]: y }) => Math.abs(Math.log10(Math.abs(y))) < 250 || (y === 0 && size > 1e-100);
  const [points, probes] = [times(40, () => draw(true)), times(4, () => draw(false))].map((all) =>
    all.filter((point) => point.every(Number.isFinite) && isHeld(point)),
  );
  if (line && points.length) {
    const numerators = points.map((point) => point[term.args[0]]);
    [lower[term.args[0]], upper[term.args[0]]] = [Math.min(...numerators) - 1e3, Math.max(...numerators) + 1e3];
  }
  if (points.length && chance(0.4)) pick([lower, upper])[term.result] = points[0][term.result];
  const inside = points.filter(({ [term.result]: y }) => y >= lower[term.result] && y <= upper[term.result]);
  return { local: localOf(program, lower, upper), points: inside, probes };
}
