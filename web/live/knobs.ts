// The numbers of a model that a slider can move, and how one is written back.
import { detectFormat } from "../../functions/formats/detect.ts";
import { outlineText, type Reading } from "../../functions/formats/index.ts";
import { freeNames, type Statement, type Syntax } from "../../functions/formats/ratio/syntax/tree.ts";
import type { Model } from "../data/model.ts";
import { inPercent } from "../text/numbers.ts";
import { LONGEST_SHOWN_TEXT } from "../text/sizes.ts";
import type { Knob, SweepTarget } from "./scale.ts";

const MOST_SWEPT_ROWS = 100;
/** Those of a number that was worked out, such as `1/3`. */
const MOST_DECIMALS = 6;

const LITERAL = /^([-+]?) *(\d*\.?(\d*)(?:e[-+]?\d+)?) *(%?)$/i;

function literalOf(name: string, spelling: string): Knob | undefined {
  const [, sign, digits, fraction, percent] = LITERAL.exec(spelling) ?? [];
  if (!digits || Number.isNaN(Number(digits))) return undefined;
  const value = Number(sign + digits);
  const decimals = Math.max(0, fraction.length - Number(digits.split(/e/i)[1] ?? 0));
  return { name, value, decimals, isPercent: percent !== "" };
}

function workedOut(name: string, value: number): Knob {
  const decimals = String(value).includes("e-") ? Infinity : (String(value).split(".")[1]?.length ?? 0);
  return { name, value, decimals: decimals > MOST_DECIMALS ? Infinity : decimals, isPercent: false };
}

/** The value of `name = …`, or the side of `name: … <= 6` that names nothing. */
function numberIn(statement: Statement): [name: string, node: Syntax] | undefined {
  const isNumber = (node: Syntax): boolean => freeNames(node).size === 0;
  if (statement.kind !== "definition" && statement.kind !== "row") return undefined;
  const { label, clauses } = statement;
  if (!label || label.indices || clauses.length > 0) return undefined;
  if (statement.kind === "definition") return isNumber(statement.value) ? [label.name, statement.value] : undefined;
  const sides = statement.chains.flatMap((chain) => chain.sides.map(({ node }) => node));
  const limit = sides.length === 2 ? sides.find(isNumber) : undefined;
  return limit && [label.name, limit];
}

/** A definition comes before a row of the same name, as in a sweep. */
function numbersIn(text: string): Map<string, Syntax> {
  const { statements } = outlineText(text.length <= LONGEST_SHOWN_TEXT ? text : "");
  const defined = new Set(statements.flatMap((each) => (each.kind === "definition" ? each.label.name : [])));
  const own = statements.filter((each) => !(each.kind === "row" && defined.has(each.label?.name ?? "")));
  return new Map(own.map(numberIn).filter((found) => found !== undefined));
}

const plainLines = (text: string): string => text.replace(/\r\n?/g, "\n");

/** Without a `reading`, as when a slider has gone to a value that the model refuses, plain numbers are still found. */
export function knobsOf({ text: given, data = {} }: Model, reading?: Reading): Knob[] {
  if ((reading?.format ?? detectFormat(given)) !== "ratio") return [];
  const text = plainLines(given);
  const values = new Map(reading?.model?.definitions.map(({ name, value }) => [name, value]));
  const written = [...numbersIn(text)].flatMap(([name, { start, end }]) => {
    if (Object.hasOwn(data, name)) return [];
    const value = values.get(name);
    const formula = text.slice(start, end);
    return literalOf(name, formula) ?? (typeof value === "number" ? { ...workedOut(name, value), formula } : []);
  });
  const beside = Object.entries(data).flatMap(([name, value]) =>
    typeof value === "number" ? workedOut(name, value) : [],
  );
  return [...written, ...beside];
}

/** The model with one number changed: in the data if that has it, and otherwise in the text. */
export function withNumber(model: Model, name: string, spelling: string): Model {
  if (model.data && Object.hasOwn(model.data, name))
    return { ...model, data: { ...model.data, [name]: Number(spelling) } };
  const text = plainLines(model.text);
  const node = numbersIn(text).get(name);
  return node ? { ...model, text: text.slice(0, node.start) + spelling + text.slice(node.end) } : model;
}

export function sweepTargetsOf(
  { problem, model }: Reading,
  knobs: Knob[],
  percentRows?: ReadonlySet<string>,
): SweepTarget[] {
  const definitions = model?.definitions ?? [];
  const defined = definitions.flatMap(({ name, value }): SweepTarget[] => {
    const knob = knobs.find((each) => each.name === name);
    if (typeof value === "number") return knob ? [knob] : [];
    const table = model?.tables.find(({ keys }) => keys.includes(value));
    return table ? [{ name, table: table.name }] : [];
  });
  const taken = new Set(definitions.map(({ name }) => name));
  const rows = (problem.constraints ?? []).flatMap(({ name, lower, upper }): SweepTarget[] => {
    const limits = [...new Set([lower, upper])].filter((limit) => typeof limit === "number");
    if (name === undefined || taken.has(name) || limits.length !== 1) return [];
    const isPercent = percentRows?.has(name) ?? false;
    const target = { ...workedOut(name, isPercent ? inPercent(limits[0]) : limits[0]), isPercent };
    // The slider's number is another where the row has a constant on its other side.
    return [knobs.find((knob) => knob.name === name && knob.value === target.value) ?? target];
  });
  return [...defined, ...rows.slice(0, MOST_SWEPT_ROWS)];
}
