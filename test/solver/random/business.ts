// Well-posed curved models at the magnitudes of real money. Each gives its text, and points that its optimum must match.
import { enumeratePoints, randomSource, times } from "../../support/random.ts";
import { violationAt } from "../../support/validator.ts";

function dice(seed) {
  const source = randomSource(seed);
  const short = (value) => Number(value.toPrecision(3));
  return { ...source, short, size: (least, most) => short(least * (most / least) ** source.unit()) };
}

const sumOf = (count, term) => `(${times(count, term).join(" + ")})`;
const names = (count) => times(count, (j) => `x${j}`).join(", ");
const textOf = (count, objective, ...lines) =>
  [`variables ${names(count)}`, objective, "subject to", ...lines].join("\n").replaceAll("+ -", "- ");

/** The feasible points of a grid from each variable's lower bound up to `far`. */
const gridUpTo = (far, steps) => (problem) =>
  problem.variables
    .reduce(
      (points, { lower }) =>
        points.flatMap((x) => times(steps + 1, (k) => [...x, lower + ((far - lower) * k) / steps])),
      [[]],
    )
    .filter((x) => !violationAt(problem, x));

function curvedKnapsack(seed) {
  const { whole, pick } = dice(seed);
  const count = whole(3, 4);
  const form = () => sumOf(count, (j) => `${whole(1, 9)} x${j}`);
  const [a, b] = [form(), form()];
  const objective = pick([
    `${a} * ${b}`,
    `${a} * ${b}`,
    `${a}^2 - 9${b}`,
    `sqrt${a} + sqrt${b}`,
    `${a} * log(1 + ${b})`,
  ]);
  const rows = times(2, () => `${form()} <= ${whole(15, 40)}`);
  const text = textOf(count, `maximize ${objective}`, ...rows, `0 <= ${names(count)} <= 5`, `integer ${names(count)}`);
  return { text, pointsOf: enumeratePoints };
}

function wholePoles(seed) {
  const { whole, pick } = dice(seed);
  const circle = () => `((x0 - ${whole(0, 4)})^2 + (x1 - ${whole(0, 2)})^${pick([2, 3])} - ${whole(0, 5)})`;
  const term = () => pick([`${whole(-3, 3) || 1}/${circle()}`, `log(abs${circle()})`, `x0/(x0*x1 - ${whole(1, 6)})`]);
  const row = `${term()} ${pick(["<=", ">="])} ${pick([0.107, -0.213])}`;
  const objective = `${pick(["min", "max"])}imize ${sumOf(2, term)}`;
  return { text: textOf(2, objective, row, "0 <= x0, x1 <= 5", "integer x0, x1"), pointsOf: enumeratePoints };
}

function priceWithoutCeiling(seed) {
  const { size, pick, whole, short } = dice(seed);
  const cost = size(1, 500);
  const segment = () => {
    const [most, slope] = [size(10, 1e6), short(size(0.2, 2) / cost)];
    const curves = [`exp(-${slope} x0)`, `(x0/${cost})^-2.5`, `1/(1 + exp(${slope} x0 - 3))`, `exp(-(${slope} x0)^2)`];
    return `${most} * ${pick(curves)}`;
  };
  const text = textOf(1, `maximize (x0 - ${cost}) * ${sumOf(whole(1, 3), segment)}`, `x0 >= ${cost}`);
  return { text, pointsOf: gridUpTo(20 * cost, 400) };
}

/** Only the domain of a root or a logarithm keeps the variables from running away together. */
function domainAsLimit(seed) {
  const { size, pick, short } = dice(seed);
  const side = size(2, 1e4);
  const room = `(${short(side * side)} - x0 * x1)`;
  const row = pick([`sqrt${room} >= 1`, `${room}^1.5 >= 1`, `${room}^0.25 >= 1`]);
  const text = textOf(2, `maximize min(x0, ${size(0.5, 2)} x1)`, row, "x0, x1 >= 0");
  return { text, pointsOf: gridUpTo(2 * side, 30) };
}

function priceImpact(seed) {
  const { size, pick, short } = dice(seed);
  const [amount, price, move] = [size(5, 1e6), size(1, 500), pick([1e-3, 1e-5, 1e-7, 1e-9])];
  const cost = (j) => {
    const unit = `(${short(price * (1 + j / 3))} + ${short((pick([1, -1]) * price * move) / amount)} x${j})`;
    return pick([`x${j} * ${unit}`, `${unit} * x${j}`]);
  };
  const row = `${sumOf(2, cost)} <= ${short(price * amount * size(0.2, 1.5))}`;
  const text = textOf(2, `maximize x0 + ${size(1, 1.6)} x1`, row, `0 <= x0, x1 <= ${amount}`);
  return { text, pointsOf: gridUpTo(amount, 30) };
}

function steepThreshold(seed) {
  const { size, pick, short } = dice(seed);
  const most = size(1e2, 1e7);
  const at = short(most * size(0.3, 0.9));
  const step = `${short(most * size(0.1, 3))}/(1 + exp(-${short(pick([100, 400, 600, 2000]) / at)} * (x0 - ${at})))`;
  const cost = pick(["x0", `(x0 - ${short(at * size(0.05, 0.7))})^2/${short(most / 10)}`]);
  return { text: textOf(1, `maximize ${step} - ${cost}`, `0 <= x0 <= ${most}`), pointsOf: gridUpTo(most, 2000) };
}

function queueWithoutCeiling(seed) {
  const { size, pick, short } = dice(seed);
  const load = size(1, 1e5);
  const wait = pick([`x0 * (x0 - ${load})`, `(x0 - ${load}) * x0`, `(x0 - ${load}) * (x0 + ${size(1, 1e3)})`]);
  const objective = `minimize ${size(5, 500)} x0 + ${short(size(1, 1e3) * load ** 3)}/(${wait})`;
  return { text: textOf(1, objective, `x0 >= ${load}`), pointsOf: gridUpTo(20 * load, 400) };
}

/** With how many seeds each is tried. */
export const BUSINESS = [
  ["a knapsack with a curved objective", curvedKnapsack, 300],
  ["whole points, some of them at poles", wholePoles, 60],
  ["a price without a ceiling", priceWithoutCeiling, 30],
  ["a domain as the only limit", domainAsLimit, 15],
  ["a unit price that barely moves", priceImpact, 40],
  ["a steep threshold", steepThreshold, 40],
  ["a queue without a ceiling", queueWithoutCeiling, 20],
];
