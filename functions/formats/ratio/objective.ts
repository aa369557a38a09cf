import { VariableRef } from "../../expression/tree/tree.ts";
import { InputError } from "../../model/errors.ts";
import { TooLargeError } from "../../model/limits.ts";
import type { Objective, Problem } from "../../model/problem.ts";
import { didYouMean, listOf, quote } from "../../model/wording.ts";
import { Builder } from "../builder.ts";
import type { Parsed, ReaderOptions } from "../source.ts";
import { load } from "../store.ts";
import { memberName } from "../tables/index.ts";
import { Evaluator } from "./expand/evaluator.ts";
import { checkExponents } from "./expand/mistakes.ts";
import { expandObjective } from "./expand/model.ts";
import type { Names } from "./expand/names.ts";
import { noteMentions } from "./expand/survey.ts";
import type { Value } from "./expand/values.ts";
import { CALLS } from "./syntax/clauses.ts";
import { Parser } from "./syntax/statements.ts";
import type { NodeOf, Span } from "./syntax/tree.ts";
import { writeObjective } from "./write.ts";

const LISTED_ROWS = 4;

/** Each stretch between brackets is shown up to about this length, and the whole objective up to five times that. */
const SHOWN_LENGTH = 120;

/** Works over a problem that exists: a name is one of its variables, rows or quantities, and never a new variable. */
class ReplacementEvaluator extends Evaluator {
  readonly rows = new Map<string, Objective>();
  /** As a definition does in a text, a quantity goes before a row of its name. */
  readonly quantities = new Map<string, Objective>();

  /** The rows that the objective has used. */
  readonly usedRows = new Map<string, Objective>();

  override variable(name: string, at: Span, kind?: string): Value {
    const position = kind === "row" ? undefined : this.builder.index.get(name);
    const [row, quantity] = [this.rows, this.quantities].map((map) =>
      kind === "variable" ? undefined : map.get(name),
    );
    const named = kind === "row" ? (row ?? quantity) : (quantity ?? row);
    const quoted = quote(name);
    if (named && position !== undefined)
      this.fail(
        at,
        `${quoted} names both a ${row ? "row" : "quantity"} and a variable. Write row(${quoted}) or variable(${quoted}).`,
      );
    if (position !== undefined) return new VariableRef(position);
    if (named && named === row) this.usedRows.set(name, named);
    if (named) return load(named, this.builder);
    const known = [this.names.defined, this.quantities, this.rows, this.builder.index];
    const hint = didYouMean(
      name,
      known.flatMap((map) => [...map.keys()]),
    );
    const advice = hint || " A name with signs, points or spaces in it goes in double quotes.";
    this.fail(at, `No ${kind ?? "variable or row"} is named ${quoted}.${advice}`);
  }

  protected override call(node: NodeOf<"call">): Value {
    if (CALLS.includes(node.name)) return super.call(node);
    const [argument, ...others] = node.arguments;
    const target = argument.kind === "index" ? argument.target : argument;
    if (target.kind !== "name" || others.length) this.fail(argument, `Write a ${node.name}'s name here.`);
    const keys = argument.kind === "index" ? argument.indices.map((index) => this.key(this.data(index), index)) : [];
    return this.variable(keys.length ? memberName(target.name, keys) : target.name, argument, node.name);
  }
}

/** A long sum keeps its first terms, and its last, where any constant stands. */
function abridged(text: string): string {
  const kept = SHOWN_LENGTH / 3;
  const short = text.replace(/[^()]+/g, (sum) => {
    const [from, to] = [sum.indexOf(" ", kept), sum.lastIndexOf(" ", sum.length - kept)];
    return sum.length > SHOWN_LENGTH && from > 0 && from < to ? `${sum.slice(0, from)} … ${sum.slice(to + 1)}` : sum;
  });
  return short.length > 5 * SHOWN_LENGTH ? `${short.slice(0, 5 * SHOWN_LENGTH)} …` : short;
}

/** A row's constant is moved into its limit, by Ratiopt or by the file's writer, and PuLP drops the objective's. */
function constantsWarning(names: string[], problem: Problem): string {
  const listed = listOf(
    [...names.slice(0, LISTED_ROWS).map(quote), ...(names.length > LISTED_ROWS ? ["more"] : [])],
    "and",
  );
  return (
    `In the objective, a row stands for its left side without any constant. If ${listed} had one, which may have been ` +
    `moved into a limit or dropped from the file, add it to the objective. It is read as: ${abridged(writeObjective(problem))}`
  );
}

/**
 * The same problem with another objective, given as text such as `maximize PROFIT / (HOURS + 1)`.
 * It may use the `names` of the text that the problem came from, and adds those that it uses to `mentions`.
 */
export function replaceObjective(
  { problem, objectiveName, warnings }: Parsed,
  text: string,
  options: ReaderOptions,
  source?: { names: Names; mentions: Map<string, Span> },
): Pick<Parsed, "problem" | "warnings"> {
  const builder = new Builder(options.maxNonzeros);
  for (const { name } of problem.variables) builder.variable(name);
  const scope = new ReplacementEvaluator(text, builder, options, source?.names);
  for (const [name, quantity] of Object.entries(problem.quantities ?? {})) scope.quantities.set(name, quantity);
  if (objectiveName !== undefined) scope.rows.set(objectiveName, problem.objective);
  for (const row of problem.constraints ?? []) if (row.name !== undefined) scope.rows.set(row.name, row);
  try {
    const parser = new Parser(text, options.expansion?.bytes);
    parser.calls = [...CALLS, "row", "variable"];
    const statement = parser.objective();
    parser.expectEnd();
    if (source) noteMentions(statement, source.mentions);
    scope.begin(statement);
    const objective = expandObjective(scope, statement);
    checkExponents(parser, (name) => scope.isKnown(name) || scope.rows.has(name) || scope.quantities.has(name));
    builder.finish(undefined, statement.sense, objective);
    const replaced = { ...problem, sense: statement.sense, objective };
    // A text's own objective keeps its constant.
    const isBare = (row: Objective): boolean => !row.constant && !(source && row === problem.objective);
    const bare = [...scope.usedRows].flatMap(([name, row]) => (isBare(row) ? name : []));
    const doubts = bare.length ? [constantsWarning(bare, replaced)] : [];
    return { problem: replaced, warnings: [...warnings, ...doubts] };
  } catch (error) {
    if (!(error instanceof InputError) || error.errors[0].line === undefined) throw error;
    // A line number would be taken for one of the file's.
    const [{ message, line, column }] = error.errors;
    const place = `${line === 1 ? "" : `line ${line}, `}column ${column}`;
    const fault = { path: "options.objective", message: `At ${place}: ${message}` };
    throw error instanceof TooLargeError ? new TooLargeError(fault) : new InputError(fault);
  }
}
