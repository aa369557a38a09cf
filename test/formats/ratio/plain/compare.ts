// Holds the Problem that a text is read as against what the plain interpreter makes of that text.
import { isDeepStrictEqual } from "node:util";
import { decimal, FUNCTIONS, minus, over, overlap, power, rounded, sign, times, total, Unsure } from "./balls.ts";
import { interpret } from "./interpreter.ts";

function valueAt(problem, expression, at, stored) {
  const {
    coefficients = [],
    constant = 0,
    abs = [],
    quadratic = [],
    terms = [],
    ratios = [],
    combine = "sum",
  } = expression;
  const inner = (each) => valueAt(problem, each, at, stored);
  const named = Array.isArray(coefficients)
    ? coefficients.map((value, position) => [problem.variables[position].name, value])
    : Object.entries(coefficients);
  const applied = ({ function: name, arguments: given, exponent }) => {
    const values = given.map(inner);
    if (name === "power") return power(values[0], decimal(exponent));
    return name === "product" ? values.reduce((a, b) => times(a, b)) : (FUNCTIONS[name] ?? over)(...values);
  };
  const weighted = ({ weight = 1 }, value) => times(stored(weight), value);
  const quotients = ratios.map((ratio) => weighted(ratio, over(inner(ratio.numerator), inner(ratio.denominator))));
  return total([
    stored(constant),
    ...named.map(([name, value]) => times(stored(value), decimal(at(name)))),
    ...abs.map((term) => weighted(term, FUNCTIONS.abs(inner(term)))),
    ...quadratic.map(([first, second, value]) => times(stored(value), times(decimal(at(first)), decimal(at(second))))),
    ...terms.map((term) => weighted(term, applied(term))),
    ...(combine === "sum" ? quotients : [FUNCTIONS[combine](...quotients)]),
  ]);
}

function slacksOf(problem, at, stored) {
  return problem.constraints.flatMap((row) => {
    if (row.when && at(row.when.variable) !== row.when.value) return [];
    const [name, value] = [row.name?.replace(/ \d+$/, ""), valueAt(problem, row, at, stored)];
    const slack = (side, room) => ({ name, slack: room, isStrict: row.strict === side || row.strict === "both" });
    return [
      ...(row.lower === undefined ? [] : [slack("lower", minus(value, stored(row.lower)))]),
      ...(row.upper === undefined ? [] : [slack("upper", minus(stored(row.upper), value))]),
    ];
  });
}

const holds = ({ slack, isStrict }) => slack !== null && sign(slack) >= (isStrict ? 1 : 0);
const show = (value) => (value ? `${value.near} ± ${value.radius}` : "undefined");

function difference({ problem, warnings }, plain, at, stored) {
  const objective = valueAt(problem, problem.objective, at, stored);
  if (!overlap(objective, plain.objective)) return `The objective is ${show(objective)}, not ${show(plain.objective)}.`;
  for (const [name, quantity] of Object.entries(problem.quantities ?? {})) {
    const [value, wanted] = [valueAt(problem, quantity, at, stored), plain.definitions.get(name)];
    if (wanted === undefined || !overlap(value, wanted)) return `${name} is ${show(value)}, not ${show(wanted)}.`;
  }
  const rows = slacksOf(problem, at, stored);
  const isLoose = warnings.some((warning) => warning.includes("is read as"));
  for (const wanted of plain.rows) {
    // A strict limit may have been moved to the nearest whole value inside it.
    const isSame = (row) =>
      wanted.isStrict
        ? holds(row) === holds(wanted) || (isLoose && overlap(row.slack, wanted.slack))
        : !row.isStrict && overlap(row.slack, wanted.slack);
    const place = rows.findIndex((row) => row.name === wanted.name && isSame(row));
    if (place < 0) return `No row ${wanted.name} has the slack ${show(wanted.slack)}.`;
    rows.splice(place, 1);
  }
  if (rows.length) return `The row ${rows[0].name} is not in the text.`;
  const read = new Map(problem.variables.map((variable) => [variable.name, variable]));
  for (const [name, wanted] of plain.variables)
    if (!isDeepStrictEqual(JSON.parse(JSON.stringify(wanted)), read.get(name)))
      return `${JSON.stringify(wanted)} is read as ${JSON.stringify(read.get(name))}.`;
  return undefined;
}

/** A short number is first taken to be exact, so that poles are met. It may yet be the rounding of a long one. */
function differenceAt(reading, plain, at) {
  const found = difference(reading, plain, at, (value) =>
    (Number(value.toPrecision(12)) === value ? decimal : rounded)(value),
  );
  try {
    return found && difference(reading, plain, at, rounded) && found;
  } catch (error) {
    if (!(error instanceof Unsure) || !found.includes("undefined")) throw error;
    return found;
  }
}

/** `agrees`; `unsure` where rounding hides the answer; `refused` where that is right; or else what is wrong. */
export function verdictAt(text, reading, at) {
  try {
    const plain = interpret(text, at);
    if (!(reading instanceof Error)) return differenceAt(reading, plain, at) ?? "agrees";
    return plain.hasUndefined && /always zero|no value|no members/.test(reading.message) ? "refused" : reading.message;
  } catch (error) {
    if (error instanceof Unsure) return "unsure";
    throw error;
  }
}
