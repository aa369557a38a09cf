import type { Constraint, Objective } from "../../model/problem.ts";
import { quote } from "../../model/wording.ts";
import { Builder } from "../builder.ts";
import { directionOf, isComparison, isSymbol, type Token, wordOf } from "../cursor.ts";
import { SENSES } from "../ratio/tokens.ts";
import type { Parsed, ReaderOptions } from "../source.ts";
import { LpParser, type Section } from "./parser.ts";

type Limits = { lower?: number; upper?: number };

function comparison(parser: LpParser): Token {
  if (isSymbol(parser.token, "*")) parser.fail(parser.token, "Multiply only a number by a variable, as in 3 x.");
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

function readRow(parser: LpParser, names: Set<string>): void {
  const first = parser.token;
  const label = parser.label();
  if (label && names.has(label.text)) parser.fail(label, `Two rows are named ${quote(label.text)}. Rename one.`);
  if (label) names.add(label.text);
  const leading = parser.atLeadingLimit();
  const [linear, { lower = -Infinity, upper = Infinity }] = limited(parser, () => parser.linear());
  // `3 <= x` ends in a variable, so a next row that starts with a sign would run into it.
  if (leading && !label && parser.previous.line > first.line)
    parser.fail(first, "It is not clear where this row ends. Give it a name, or write its limit on the right.");
  if (isSymbol(parser.token, "-") && isSymbol(parser.peek(), ">"))
    parser.fail(
      parser.token,
      "Indicator rows are outside what Ratiopt solves. Use a binary variable and a large limit.",
    );
  if (!parser.token.startsLine && !parser.atLabel())
    parser.expected("a new line (in CPLEX LP a row ends with one number)");
  const row = parser.builder.assign<Constraint>(label ? { name: label.text } : {}, linear);
  parser.builder.addRow(row, lower, upper, first.line);
}

function readBound(parser: LpParser): void {
  const { builder, token } = parser;
  if (token.kind === "name" && wordOf(parser.peek()) === "free" && !parser.peek().startsLine) {
    const position = parser.variable();
    parser.take();
    builder.setBound(position, "lower", -Infinity, token.line);
    builder.setBound(position, "upper", Infinity, token.line);
    return;
  }
  const [position, { lower, upper }] = limited(parser, () => parser.variable());
  if (!parser.token.startsLine) parser.expected("a new line (a bound is one variable and numbers)");
  if (lower !== undefined) builder.setBound(position, "lower", lower, token.line);
  if (upper !== undefined) builder.setBound(position, "upper", upper, token.line);
}

function readEntry(parser: LpParser, section: Section, heading: Token, rowNames: Set<string>): void {
  const { line } = parser.token;
  if (section === "rows") readRow(parser, rowNames);
  else if (section === "bounds") readBound(parser);
  else if (section === "integer" || section === "binary") parser.builder.setType(parser.variable(), section, line);
  else if (section === "end") parser.fail(parser.token, "Nothing may follow End. Move End to the last line.");
  else
    parser.fail(
      heading,
      "Semi-continuous variables, ordered sets, cuts and general constraints are outside what Ratiopt solves. Remove this section, or say the same with binary variables.",
    );
}

export function readLp(text: string, { maxNonzeros }: ReaderOptions): Parsed {
  const builder = new Builder(maxNonzeros);
  const parser: LpParser = new LpParser(text, builder);
  const first = parser.token;
  const sense = SENSES.get(wordOf(first));
  if (!sense) parser.expected("Minimize or Maximize (a text that closes with End is CPLEX LP)");
  parser.take();
  parser.takeSymbol(":");
  const objectiveName = parser.label()?.text;
  const objective = builder.assign<Objective>({}, parser.linear());
  if (!parser.atSectionEnd()) parser.expected('+, - or "Subject To"');

  const rowNames = new Set<string>();
  let last: Section | undefined;
  for (let heading = parser.heading(); heading; heading = parser.heading()) {
    const { token } = parser;
    for (let taken = 0; taken < heading.words; taken++) parser.take();
    parser.takeSymbol(":");
    while (!parser.atSectionEnd()) readEntry(parser, heading.section, token, rowNames);
    last = heading.section;
  }
  if (last !== "end")
    builder.warn(parser.previous.line, "The file does not close with End. It may have been cut short.");
  if (!builder.variables.length) parser.fail(first, "The problem has no variables. Use one in the objective or a row.");
  parser.checkSuspects();
  for (const { name, lower, upper } of builder.variables) {
    const lines = builder.boundLines.get(name);
    if (lower === 0 && lines?.lower === undefined && lines?.upper !== undefined && (upper ?? 0) < 0)
      builder.warn(lines.upper, `${quote(name)} has a negative upper bound and CPLEX LP's default lower bound of 0.`);
  }

  const name = /^\\ *Problem name *: *(\S.*)/im.exec(text.slice(0, first.start))?.[1].trim();
  return { ...builder.finish(name, sense, objective), objectiveName };
}
