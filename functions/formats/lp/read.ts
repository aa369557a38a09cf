import { Tree } from "../../expression/tree/tree.ts";
import type { Objective } from "../../model/problem.ts";
import { quote } from "../../model/wording.ts";
import { Builder } from "../builder.ts";
import { wordOf } from "../cursor.ts";
import { SENSES } from "../ratio/tokens.ts";
import { failAt, type Parsed, type ReaderOptions } from "../source.ts";
import { store } from "../store.ts";
import { type RowNames, readBound, readRow } from "./entries.ts";
import { LpParser } from "./parser.ts";
import { readSum, sumOf } from "./sum.ts";
import { isLpSolve, LP_SOLVE } from "./writers.ts";

/** What another objective calls one that has no label. */
const UNLABELLED = "objective";

/** GLPK's own reader takes no constant in the objective, so it writes that as a comment. */
function remarkedConstant({ text, writer, previous, token }: LpParser): number {
  const remark = /^\\\* constant term = (\S+) \*\\/m.exec(text.slice(previous.end, token.start));
  const value = Number(remark?.[1]);
  return writer === "GLPK" && Number.isFinite(value) ? value : 0;
}

function readObjective(parser: LpParser): { objective: Objective; label?: string } {
  if (/^multi-objectives\s/i.test(parser.text.slice(parser.token.start, parser.token.start + 20)))
    parser.fail(parser.token, "Ratiopt solves for one objective. Keep one, or write their weighted sum.");
  const label = parser.label();
  const { constant, positions, values, parts } = readSum(parser);
  if (!parser.atSectionEnd()) parser.expected('+, - or "Subject To"');
  const tree = new Tree(sumOf(constant, remarkedConstant(parser)), positions, values, parts);
  return { objective: store<Objective>({}, tree, parser.builder), label };
}

function readEntry(parser: LpParser, names: RowNames): void {
  const { section, token: heading } = parser.within;
  const { line } = parser.token;
  if (section === "cuts") parser.builder.warn(heading.line, "User cuts only help a solver along, and are left out.");
  if (section === "rows" || section === "cuts" || section === "indicators") readRow(parser, names);
  else if (section === "bounds") readBound(parser);
  else if (section === "integer" || section === "binary") parser.builder.setType(parser.variable(), section, line);
  else if (section === "end") parser.fail(parser.token, "Nothing may follow End. Move End to the last line.");
  else
    parser.fail(
      heading,
      "Semi-continuous variables, ordered sets and piecewise objectives are outside what Ratiopt solves. Remove this section, or say the same with binary variables.",
    );
}

function warnOfNegativeBounds(builder: Builder): void {
  for (const { name, lower, upper } of builder.variables) {
    const lines = builder.boundLines.get(name);
    if (lower === 0 && lines?.lower === undefined && lines?.upper !== undefined && (upper ?? 0) < 0)
      builder.warn(lines.upper, `${quote(name)} has a negative upper bound and CPLEX LP's default lower bound of 0.`);
  }
}

/** Undefined where the text has to be read again with `joinsPlus` off. */
function readSections(text: string, { maxNonzeros }: ReaderOptions, joinsPlus: boolean): Parsed | undefined {
  const builder = new Builder(maxNonzeros);
  const parser: LpParser = new LpParser(text, builder, joinsPlus);
  const first = parser.token;
  const sense = SENSES.get(wordOf(first));
  if (!sense) parser.expected("Minimize or Maximize (a text that closes with End is CPLEX LP)");
  parser.take();
  parser.takeSymbol(":");
  const { objective, label } = readObjective(parser);

  const names: RowNames = new Map();
  while (parser.enterSection()) while (!parser.atSectionEnd()) readEntry(parser, names);
  if (joinsPlus && parser.doubts.hasTypedSum()) return undefined;
  if (parser.within.section !== "end")
    builder.warn(parser.previous.line, "The file does not close with End. It may have been cut short.");
  if (!builder.variables.length) parser.fail(first, "The problem has no variables. Use one in the objective or a row.");
  parser.doubts.judge();
  warnOfNegativeBounds(builder);

  const name = /^\\ *Problem name *: *(\S.*)/im.exec(text.slice(0, first.start))?.[1].trim();
  const objectiveName = label ?? (builder.index.has(UNLABELLED) ? undefined : UNLABELLED);
  return { ...builder.finish(name, sense, objective), objectiveName };
}

export function readLp(text: string, options: ReaderOptions): Parsed {
  if (isLpSolve(text)) failAt(text, text.search(/\S/), LP_SOLVE);
  return readSections(text, options, true) ?? (readSections(text, options, false) as Parsed);
}
