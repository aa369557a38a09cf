import type { Objective, Problem } from "../../model/problem.ts";
import { didYouMean, quote } from "../../model/wording.ts";
import { Builder } from "../builder.ts";
import { isComparison, isSymbol, wordOf } from "../cursor.ts";
import type { Parsed, ReaderOptions } from "../source.ts";
import { ExpressionParser } from "./expression.ts";
import { store } from "./form.ts";
import { RowReader } from "./rows.ts";
import { DECLARATIONS, isName, SENSES, tokenize } from "./tokens.ts";

export interface Goal {
  sense: Problem["sense"];
  objective: Objective;
  label?: string;
}

/** `maximize label: expression`. */
export function readGoal(parser: ExpressionParser): Goal {
  const sense = SENSES.get(wordOf(parser.token));
  if (!sense) {
    const hint = didYouMean(wordOf(parser.token), ["maximize", "minimize"]);
    parser.fail(parser.token, `Start with "maximize" or "minimize", and then the objective.${hint}`);
  }
  parser.take();
  parser.takeSymbol(":");
  const labelled = isName(parser.token) && !parser.subjectTo() && isSymbol(parser.peek(), ":");
  const label = labelled ? parser.take().text : undefined;
  if (labelled) parser.take();

  const first = parser.token;
  const form = parser.expression();
  const names = new Set<string>();
  for (const { name } of form.ratios) {
    if (name === undefined) continue;
    if (names.has(name)) parser.fail(first, `Two ratios are named ${quote(name)}. Rename one.`);
    names.add(name);
  }
  while (parser.takeSymbol(";"));
  return { sense, objective: store<Objective>({}, form, parser.builder), label };
}

/** Reads a line such as `integer x, y`, if one starts here. A row may start with the same word. */
function readDeclaration(parser: ExpressionParser): boolean {
  const type = DECLARATIONS.get(wordOf(parser.token));
  if (!type) return false;
  const colon = isSymbol(parser.peek(), ":");
  if (!isName(parser.peek(colon ? 2 : 1))) return false;
  const after = parser.peek(colon ? 3 : 2);
  if (colon && !(after.startsLine || isName(after) || isSymbol(after, ",") || isSymbol(after, ";"))) return false;

  const keyword = parser.take();
  parser.takeSymbol(":");
  do {
    if (!isName(parser.token)) parser.expected(`a variable's name (${keyword.text} lists only names)`);
    const name = parser.take();
    const position = parser.builder.variable(name.text);
    if (type !== "plain") parser.builder.setType(position, type, name.line);
  } while (parser.takeSymbol(",") || !(parser.token.startsLine || parser.takeSymbol(";")));
  return true;
}

/** `problem "Name"`, or else the comment that opens the text. */
function readName(parser: ExpressionParser): string | undefined {
  if (wordOf(parser.token) === "problem" && isName(parser.peek())) {
    parser.take();
    return parser.take().text;
  }
  const [first] = tokenize(parser.text);
  return first?.kind === "comment" ? first.text.trim() : undefined;
}

function readRows(parser: ExpressionParser): void {
  const rows = new RowReader(parser);
  let opened = false;
  parser.lineByLine = true;
  while (parser.token.kind !== "end") {
    const word = wordOf(parser.token);
    const heading = parser.subjectTo();
    if (heading && (!opened || word !== "st" || parser.peek().startsLine)) {
      for (let taken = 0; taken < heading; taken++) parser.take();
      parser.takeSymbol(":");
      opened = true;
    } else if (word === "bounds" && parser.peek(isSymbol(parser.peek(), ":") ? 2 : 1).startsLine) {
      parser.take();
      parser.takeSymbol(":");
      opened = true;
    } else if (word === "end" && parser.peek().startsLine) {
      parser.fail(parser.token, '"End" closes a CPLEX LP file, whose variables are >= 0 by default. Remove it here.');
    } else if (SENSES.has(word) && parser.peek().kind !== "symbol" && !parser.peek().startsLine) {
      parser.fail(parser.token, "A problem has one objective. Remove this one, or add it to the first with a weight.");
    } else if (!parser.takeSymbol(";") && !readDeclaration(parser)) {
      if (opened) rows.read();
      else if (parser.token.startsLine || isComparison(parser.token))
        parser.expected('an operator to carry the objective on, or "subject to" before the rows,');
      else parser.unexpected('an operator or "subject to"');
    }
  }
  rows.finish();
}

export function readRatio(text: string, { maxNonzeros }: ReaderOptions): Parsed {
  const builder = new Builder(maxNonzeros);
  const parser = new ExpressionParser(text, builder);
  const name = readName(parser);
  while (readDeclaration(parser));
  const first = parser.token;
  const { sense, objective, label } = readGoal(parser);
  readRows(parser);
  parser.checkExponents((variable) => builder.index.has(variable));
  parser.warnOfSuffixes();
  if (!builder.variables.length) parser.fail(first, "The problem has no variables. Use one, as in: maximize x.");
  return { ...builder.finish(name, sense, objective), objectiveName: label };
}
