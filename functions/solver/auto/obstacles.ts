import type { Context } from "../method.ts";
import { listed, short, typed } from "../phrases.ts";
import { definitionOf, type Fraction, type Program } from "../program/program.ts";
import type { Obstacle } from "../search.ts";
import { LP_TOLERANCE } from "../tolerances.ts";
import { entriesOf } from "../vector.ts";

/** A longer denominator is not spelled out. */
const MOST_TERMS = 8;

/** `side` is the sign that the denominator keeps, or 0 if it takes both. `others` are in doubt as well. */
export function pole(
  program: Program,
  fraction: Fraction,
  point: Float64Array | undefined,
  side: number,
  others: Fraction[] = [],
): Obstacle {
  const { text, columns } = spell(program, fraction.denominator);
  const margin = Number((1e-3 * program.scale[fraction.denominator]).toPrecision(1));
  const [above, below] = [1, -1].map((sign) => rowBeyond(program, fraction.denominator, text, sign * margin));
  const row = side > 0 ? above : side < 0 ? below : `${above} (or ${below}, for the other side)`;
  const names = columns.map((column) => typed(program.problem.variables[column].name));
  const shown = point
    ? columns.map((column, k) => ({ text: `${names[k]} = ${short(point[column])}`, value: point[column] }))
    : [];
  const nonzero = shown.filter(({ value }) => value !== 0).map((each) => each.text);
  const values =
    shown.length <= MOST_TERMS
      ? shown.map((each) => each.text)
      : [...nonzero, `${nonzero.length ? "its other" : "all its"} variables at 0`];
  const where = shown.length ? `, for example at ${listed(values)}` : "";
  const verb = side ? "reaches" : "passes through";
  const free = side ? [] : names.filter((_, k) => program.declared.lower[columns[k]] === -Infinity);
  const hint = free.length ? ` Or is a lower bound missing? There is none on ${listed(free)}.` : "";
  const more = others.length ? ` The same may hold for ${listed(others.map(({ name }) => name))}.` : "";
  return {
    status: "ill_posed",
    message: `The denominator of ${fraction.name} ${verb} zero${where}. Keep it away from zero with a row such as ${row}.${hint}${more}`,
  };
}

/** The row that keeps a defined column past `margin`; a bound, if the column holds one variable. */
function rowBeyond(program: Program, defined: number, text: string, margin: number): string {
  const { terms, constant } = definitionOf(program, defined);
  const [[column, factor] = [Infinity, 1], ...rest] = entriesOf(terms).filter(([each]) => each !== defined);
  if (rest.length || column >= program.variableCount) return `${text} ${margin > 0 ? ">=" : "<="} ${margin}`;
  const limit = Number(((margin - constant) / factor).toPrecision(10));
  return `${typed(program.problem.variables[column].name)} ${margin * factor > 0 ? ">=" : "<="} ${limit}`;
}

export function unbounded(program: Program, ray: Float64Array): Obstacle {
  const verb = program.sense > 0 ? "falls" : "grows";
  return { status: "unbounded", message: `The objective ${verb} without limit as ${movements(program, ray)}` };
}

/** `limit` is the value that is approached along the ray, in the program's terms. */
export function neverReached(program: Program, ray: Float64Array, limit: number): Obstacle {
  const value = short(Math.abs(limit) < LP_TOLERANCE * program.scale[program.extreme] ? 0 : program.sense * limit);
  return {
    status: "ill_posed",
    message: `The objective approaches ${value}, and never reaches it, as ${movements(program, ray)}`,
  };
}

export function lacksBounds({ program, search }: Context, ray: Float64Array): Obstacle {
  return {
    status: "ill_posed",
    message: `The search needs bounds that the model lacks: it cannot rule out a better value as ${movements(program, ray, search.incumbent?.variables)}`,
  };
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
    const limit = 10 ** Math.ceil(Math.log10(Math.max(1e3 * scale[column], Math.abs(best[column] ?? 0))));
    return rises ? `${name} <= ${limit}` : `${name} >= ${-limit}`;
  });
  const [what, them] = moving.length > 1 ? ["bounds", "them"] : ["a bound", "it"];
  return `${listed(moving.map((each) => `${each.name} ${each.rises ? "grows" : "falls"}`))}. Add ${what} such as ${listed(bounds)}, or a row that limits ${them}.`;
}

/** A defined column in the model's own words, and the variables in it. */
function spell(program: Program, defined: number): { text: string; columns: number[] } {
  const { terms, constant } = definitionOf(program, defined);
  const columns = new Set<number>();
  const parts = entriesOf(terms)
    .filter(([column]) => column !== defined)
    .map(([column, value]) => {
      const absolute = column >= program.variableCount ? spell(program, column - 1) : undefined;
      for (const each of absolute?.columns ?? [column]) columns.add(each);
      const name = absolute ? `abs(${absolute.text})` : typed(program.problem.variables[column].name);
      return `${value < 0 ? "-" : "+"} ${Math.abs(value) === 1 ? "" : `${Math.abs(value)} `}${name}`;
    });
  if (constant !== 0) parts.push(`${constant < 0 ? "-" : "+"} ${Math.abs(constant)}`);
  const text =
    parts.length > MOST_TERMS ? "(the denominator)" : parts.join(" ").replace(/^\+ /, "").replace(/^- /, "-");
  return { text, columns: [...columns] };
}
