// What a line under a heading says: a row, or a variable's bounds.
import type { Constraint } from "../../model/problem.ts";
import { quote } from "../../model/wording.ts";
import { directionOf, isComparison, isSymbol, type Token, wordOf } from "../cursor.ts";
import { store } from "../store.ts";
import type { LpParser } from "./parser.ts";
import { readSum } from "./sum.ts";

type Limits = { lower?: number; upper?: number };

function comparison(parser: LpParser): Token {
  if (!isComparison(parser.token)) parser.expected("+, -, <=, >= or =");
  return parser.take();
}

/** Reads `[limit sign] subject [sign limit]`, where at least one limit is given. `<` means `<=` in this format. */
function limited<Subject>(parser: LpParser, readSubject: () => Subject): [Subject, Limits] {
  const limits: Limits = {};
  const apply = (sign: Token, way: number, value: number): void => {
    if (!Number.isFinite(value) && Math.sign(value) !== way)
      parser.fail(sign, "Infinity (1e20 or more) can only stand for no limit, as in x <= inf or x >= -inf.");
    if ((way <= 0 && limits.lower !== undefined) || (way >= 0 && limits.upper !== undefined))
      parser.fail(sign, "The two comparisons must point the same way, as in 0 <= x <= 4.");
    if (way <= 0) limits.lower = value;
    if (way >= 0) limits.upper = value;
  };
  const leading = parser.atLeadingLimit();
  if (leading) {
    const value = parser.limit();
    const sign = parser.take();
    apply(sign, -directionOf(sign), value);
  }
  const subject = readSubject();
  if (!leading || isComparison(parser.token)) {
    const sign = comparison(parser);
    apply(sign, directionOf(sign), parser.limit());
  }
  return [subject, limits];
}

/** How often each name has been given to a row. */
export type RowNames = Map<string, number>;

/** A program writes whatever names it was given. In a typed file, a name that comes again is more likely a slip. */
function uniqueName(parser: LpParser, label: string, token: Token, names: RowNames): string {
  let name = label;
  while (names.has(name)) {
    if (!parser.writer) parser.fail(token, `Two rows are named ${quote(label)}. Rename one.`);
    const times = (names.get(label) as number) + 1;
    names.set(label, times);
    name = `${label}#${times}`;
    if (times === 2)
      parser.builder.warn(
        token.line,
        `Several rows are named ${quote(label)}. They are numbered from ${quote(name)} on.`,
      );
  }
  names.set(name, 1);
  return name;
}

/** Whether `b = 1 ->` is at the cursor. */
function atCondition(parser: LpParser): boolean {
  return parser.token.kind === "name" && isSymbol(parser.peek(), "=") && isSymbol(parser.peek(3), "->");
}

function readCondition(parser: LpParser): Constraint["when"] {
  const { token } = parser;
  const refuse = (): never => parser.fail(token, `${quote(token.text)} switches a row, so list it under Binaries.`);
  parser.builder.addSwitch(parser.variable(), refuse);
  parser.take();
  const { kind, value } = parser.token;
  if (kind !== "number" || (value !== 0 && value !== 1)) parser.expected("0 or 1");
  parser.take();
  parser.take();
  return { variable: token.text, value };
}

export function readRow(parser: LpParser, names: RowNames): void {
  const { token: first, within } = parser;
  const label = parser.label();
  if (/^s[12]$/.test(wordOf(parser.token)) && parser.atLabel())
    parser.fail(first, "Ordered sets are outside what Ratiopt solves. Say the same with binary variables.");
  const when = atCondition(parser) ? readCondition(parser) : undefined;
  if (within.section === "indicators" && !when)
    parser.fail(
      first,
      "Of the general constraints, only indicators such as b = 1 -> x <= 4 are read. Use the text format.",
    );
  const leading = parser.atLeadingLimit();
  const [sum, { lower = -Infinity, upper = Infinity }] = limited(parser, () => readSum(parser));
  // `3 <= x` ends in a variable, so a next row that starts with a sign would run into it.
  if (leading && !label && parser.previous.line > first.line)
    parser.fail(first, "It is not clear where this row ends. Give it a name, or write its limit on the right.");
  if (isSymbol(parser.token, "->"))
    parser.fail(parser.token, "Before ->, write one binary variable and its value, as in b = 1 -> x <= 4.");
  if (!parser.token.startsLine && !parser.atLabel())
    parser.expected("a new line (in CPLEX LP a row ends with one number)");
  if (within.section === "cuts") return;
  const row: Constraint = label ? { name: uniqueName(parser, label, first, names) } : {};
  parser.builder.addRow(store(row, sum, parser.builder), lower, upper, first.line);
  if (when) row.when = when;
}

/** CBC spells "at most 5, with no lower bound" as `x <= 5` and then `x Free`. */
function readFree(parser: LpParser): void {
  const { builder, token } = parser;
  const position = parser.variable();
  parser.take();
  builder.setBound(position, "lower", -Infinity, token.line);
  const { upper } = builder.variables[position];
  if (upper !== undefined)
    builder.warn(token.line, `${quote(token.text)} has no lower bound, and keeps its upper bound of ${upper}.`);
}

export function readBound(parser: LpParser): void {
  const { builder, token } = parser;
  if (token.kind === "name" && wordOf(parser.peek()) === "free" && !parser.peek().startsLine) {
    readFree(parser);
    return;
  }
  const [position, { lower, upper }] = limited(parser, () => parser.variable());
  if (!parser.token.startsLine) parser.expected("a new line (a bound is one variable and numbers)");
  if (lower !== undefined) builder.setBound(position, "lower", lower, token.line);
  if (upper !== undefined) builder.setBound(position, "upper", upper, token.line);
}
