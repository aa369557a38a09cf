import { columnOf, inputsOf } from "../../expression/graph.ts";
import type { Box } from "../../expression/interval.ts";
import { listed, short, typed } from "../base/phrases.ts";
import { LP_TOLERANCE } from "../base/tolerances.ts";
import { largestTerm } from "../base/vector.ts";
import type { Pole, TermHandler } from "../relaxation/handler.ts";
import { formOf, type Program } from "../relaxation/program.ts";
import type { Context } from "../search/method.ts";
import type { Obstacle } from "../search/search.ts";
import type { Descent } from "./descent.ts";

/** A longer or a curved expression is not spelled out. */
const MOST_TERMS = 8;
const UNSPELLED = "(that expression)";

/** `side` is the sign that the pole's column keeps, or 0 if it takes both. `others` are in doubt as well. */
export function poleObstacle(
  program: Program,
  pole: Pole,
  point: Float64Array | undefined,
  side: number,
  others: Pole[] = [],
): Obstacle {
  const { text, columns } = spell(program, pole.column);
  const margin = Number((1e-3 * program.scale[pole.column]).toPrecision(1));
  const [above, below] = [1, -1].map((sign) => rowBeyond(program, pole.column, text, sign * margin));
  const row = side > 0 ? above : side < 0 ? below : `${above} (or ${below}, for the other side)`;
  const names = columns.map((column) => typed(program.problem.variables[column].name));
  const where = point && columns.length ? `, for example at ${placeOf(program, columns, point)}` : "";
  const verb = side ? "reaches" : "passes through";
  const free = side ? [] : names.filter((_, k) => program.declared.lower[columns[k]] === -Infinity);
  const hint = free.length ? ` Or is a lower bound missing? There is none on ${listed(free)}.` : "";
  const more = others.length ? ` The same may hold for ${listed(others.map(({ name }) => name))}.` : "";
  return {
    status: "ill_posed",
    voidsBound: true,
    message: `The ${pole.role} of ${pole.name} ${verb} zero${where}. Keep it away from zero with a row such as ${row}.${hint}${more}`,
  };
}

/** The row that keeps a defined column past `margin`; a bound, if the column holds one variable. */
function rowBeyond(program: Program, defined: number, text: string, margin: number): string {
  const { index, value, constant } = formOf(program, defined);
  const [[column = Infinity, ...rest], [factor]] = [index, value];
  if (rest.length || column >= program.variableCount) return `${text} ${margin > 0 ? ">=" : "<="} ${margin}`;
  const limit = Number(((margin - constant) / factor).toPrecision(10));
  return `${typed(program.problem.variables[column].name)} ${margin * factor > 0 ? ">=" : "<="} ${limit}`;
}

export function unbounded({ program, search }: Context, { ray, example }: Descent): Obstacle {
  const verb = program.sense > 0 ? "falls" : "grows";
  const where = placeOf(program, [...example.variables.keys()], example.variables, 15);
  const evidence = `For example, it is ${short(program.sense * example.value)} at ${where}.`;
  return {
    status: "unbounded",
    message: `The objective ${verb} without limit as ${movements(program, ray, search.incumbent?.variables)} ${evidence}`,
  };
}

/** Some variables' values at a point. Of many, those at zero are not named. */
function placeOf({ problem }: Program, columns: number[], point: ArrayLike<number>, digits?: number): string {
  const isShort = columns.length <= MOST_TERMS;
  const shown = columns
    .filter((j) => isShort || point[j] !== 0)
    .map((j) => `${typed(problem.variables[j].name)} = ${short(point[j], digits)}`);
  const rest = shown.length < columns.length ? [`${shown.length ? "its other" : "all its"} variables at 0`] : [];
  return listed([...shown, ...rest]);
}

/** `limit` is the value that is approached along the ray, in the program's terms, give or take `doubt`. */
export function neverReached(program: Program, ray: Float64Array, limit: number, doubt = 0): Obstacle {
  const isZero = Math.abs(limit) <= Math.max(doubt, LP_TOLERANCE * largestTerm(program.objective, program.scale));
  const value = short(isZero ? 0 : program.sense * limit, doubt ? 5 : 6);
  return {
    status: "ill_posed",
    voidsBound: true,
    message: `The objective approaches ${value}, and never reaches it, as ${movements(program, ray)}`,
  };
}

export function lacksBounds({ program, search }: Context, ray: Float64Array): Obstacle {
  return {
    status: "ill_posed",
    voidsBound: true,
    message: `The search needs bounds that the model lacks: it cannot rule out a better value as ${movements(program, ray, search.incumbent?.variables)}`,
  };
}

/** Which bounds would help, where variables under these columns have none within the box. */
export function missingBounds({ program, search }: Context, box: Box, columns: readonly number[]): string | undefined {
  const { problem, scale, derived } = program;
  const under = new Set(columns);
  for (const part of derived.toReversed()) if (under.has(columnOf(part))) for (const j of inputsOf(part)) under.add(j);
  const bounds = problem.variables.flatMap(({ name }, j) => {
    const limit = boundFor(scale[j], search.incumbent?.variables[j]);
    const [isLow, isHigh] = [box.lower[j] === -Infinity, box.upper[j] === Infinity];
    if (!under.has(j) || !(isLow || isHigh)) return [];
    return isHigh ? `${isLow ? `${-limit} <= ` : ""}${typed(name)} <= ${limit}` : `${typed(name)} >= ${-limit}`;
  });
  return bounds.length ? `The proof is held up by missing bounds, such as ${listed(bounds)}.` : undefined;
}

/** A round number well past a variable's natural size and its best value. */
function boundFor(size: number, best = 0): number {
  return 10 ** Math.ceil(Math.log10(Math.max(1e3 * size, 2 * Math.abs(best))));
}

/** The variables that move along a ray, and a bound that would stop it. */
function movements({ problem, scale }: Program, ray: Float64Array, best: readonly number[] = []): string {
  const speeds = problem.variables.map((_, column) => ray[column] / scale[column]);
  const fastest = speeds.reduce((most, speed) => Math.max(most, Math.abs(speed)), 0);
  const moving = problem.variables
    .map(({ name }, column) => ({ name: typed(name), column, rises: speeds[column] > 0 }))
    .filter(({ column }) => Math.abs(speeds[column]) > LP_TOLERANCE * fastest);
  if (!moving.length) return "its variables grow. Give each of them a lower and an upper bound.";
  const bounds = moving.map(({ name, column, rises }) => {
    const limit = boundFor(scale[column], best[column]);
    return rises ? `${name} <= ${limit}` : `${name} >= ${-limit}`;
  });
  const [what, them] = moving.length > 1 ? ["bounds", "them"] : ["a bound", "it"];
  return `${listed(moving.map((each) => `${each.name} ${each.rises ? "grows" : "falls"}`))}. Add ${what} such as ${listed(bounds)}, or a row that limits ${them}.`;
}

/** A column in the model's own words, and the variables in it. */
function spell(program: Program, defined: number): { text: string; columns: number[] } {
  const { index, value, constant } = formOf(program, defined);
  const columns = new Set<number>();
  let isLong = index.length + Number(constant !== 0) > MOST_TERMS;
  const nameOf = (column: number): string => {
    if (column < program.variableCount) return columns.add(column) && typed(program.problem.variables[column].name);
    const term = program.terms.find(({ result }) => result === column) as TermHandler;
    const inner = term.args.map((argument) => spell(program, argument));
    for (const each of inner.flatMap((part) => part.columns)) columns.add(each);
    isLong ||= !term.isPiecewiseLinear || inner.some(({ text }) => text === UNSPELLED);
    return `${term.operator.label}(${inner.map(({ text }) => text).join(", ")})`;
  };
  const parts = index.map(
    (column, k) =>
      `${value[k] < 0 ? "-" : "+"} ${Math.abs(value[k]) === 1 ? "" : `${Math.abs(value[k])} `}${nameOf(column)}`,
  );
  if (constant !== 0 || !parts.length) parts.push(`${constant < 0 ? "-" : "+"} ${Math.abs(constant)}`);
  const text = isLong ? UNSPELLED : parts.join(" ").replace(/^\+ /, "").replace(/^- /, "-");
  return { text, columns: [...columns] };
}
