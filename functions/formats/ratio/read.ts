// The text format: tokens → a syntax tree for each statement → expansion over the data → a Problem.
import { Builder } from "../builder.ts";
import { plainName } from "../characters.ts";
import type { Parsed, ReaderOptions } from "../source.ts";
import { type Datum, RemarkError, readData } from "../tables/index.ts";
import { valueOfDatum } from "./expand/definitions.ts";
import { Evaluator } from "./expand/evaluator.ts";
import { checkDataIsUsed, checkExponents, warnOfSuffixes } from "./expand/mistakes.ts";
import { ModelExpander } from "./expand/model.ts";
import type { ModelData } from "./expand/report.ts";
import { isFlat, survey } from "./expand/survey.ts";
import { replaceObjective } from "./objective.ts";
import { Parser } from "./syntax/statements.ts";
import type { Span } from "./syntax/tree.ts";

type TextReading = Parsed & { model: ModelData };

/** Each table with a remark takes one more pass over the text. Past this many, its empty cell is an error like any other. */
const MOST_PASSES = 5;

function expandText(scope: Evaluator, given: ReadonlyMap<string, Datum>, options: ReaderOptions): TextReading {
  const { text, names } = scope;
  for (const [name, datum] of given) names.defined.set(name, valueOfDatum(datum));

  const open = (): Parser => Parser.open(text, options.expansion?.bytes);
  const parser = open();
  const expander = new ModelExpander(scope, given);
  let mentions = new Map<string, Span>();
  if (!given.size && isFlat(text) && !open().hasDefinitions()) parser.folder = scope.folder;
  else mentions = survey(open(), names);
  if (options.objective === undefined) checkDataIsUsed(given, [...mentions.keys(), ...names.lines.keys()]);

  for (let statement = parser.next(); statement; statement = parser.next()) expander.expand(statement);
  checkExponents(parser, (name) => scope.isKnown(name));
  warnOfSuffixes(parser, scope);
  const parsed = expander.finish(parser.title, mentions);
  if (options.objective !== undefined) {
    Object.assign(parsed, replaceObjective(parsed, options.objective, options, { names, mentions }));
    checkDataIsUsed(given, [...mentions.keys(), ...names.lines.keys()]);
  }
  for (const table of parsed.model.tables) parsed.warnings.push(...table.warnings);
  return parsed;
}

export function readRatio(text: string, options: ReaderOptions): TextReading {
  const given = readData(options.data);
  for (let pass = 1, steps = 0; ; pass++) {
    const scope = new Evaluator(text, new Builder(options.maxNonzeros), options);
    scope.budget.used.steps = steps;
    try {
      return expandText(scope, given, options);
    } catch (error) {
      if (!(error instanceof RemarkError) || pass === MOST_PASSES) throw error;
      given.set(plainName(error.table.name), error.leaveOut());
      ({ steps } = scope.budget.used);
    }
  }
}
