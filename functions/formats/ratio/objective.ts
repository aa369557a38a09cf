import { InputError } from "../../model/errors.ts";
import { TooLargeError } from "../../model/limits.ts";
import type { Objective, Problem } from "../../model/problem.ts";
import { didYouMean, quote } from "../../model/wording.ts";
import { addTerm, Builder } from "../builder.ts";
import { type Token, wordOf } from "../cursor.ts";
import type { Parsed, ReaderOptions } from "../source.ts";
import { ExpressionParser } from "./expression.ts";
import { add, constantForm, type Form, load } from "./form.ts";
import { readGoal } from "./read.ts";
import { isName } from "./tokens.ts";

/** Reads an objective over a problem that exists: a name is one of its variables or rows, and never a new variable. */
class ReplacementParser extends ExpressionParser {
  readonly rows = new Map<string, Objective>();

  protected override addName(form: Form, name: Token, coefficient: number, kind?: "row" | "variable"): void {
    const position = kind === "row" ? undefined : this.builder.index.get(name.text);
    const row = kind === "variable" ? undefined : this.rows.get(name.text);
    const quoted = quote(name.text);
    if (row && position !== undefined)
      this.fail(name, `${quoted} names both a row and a variable. Write row(${quoted}) or variable(${quoted}).`);
    if (position !== undefined) {
      addTerm(form, position, coefficient);
    } else if (row) {
      if ((row.combine ?? "sum") !== "sum") this.fail(name, `${quoted} is a ${row.combine}(…). Write its parts out.`);
      add(form, load(row, this.builder), coefficient);
    } else {
      const hint = didYouMean(name.text, [...this.rows.keys(), ...this.builder.index.keys()]);
      const advice = hint || " A name with signs, points or spaces in it goes in double quotes.";
      this.fail(name, `No ${kind ?? "variable or row"} is named ${quoted}.${advice}`);
    }
  }

  protected override call(name: Token): Form {
    const kind = wordOf(name);
    if (kind !== "row" && kind !== "variable") return super.call(name);
    return this.enclosed(")", () => {
      if (!isName(this.token)) this.expected(`a ${kind}'s name`);
      const form = constantForm();
      this.addName(form, this.take(), 1, kind);
      return form;
    });
  }
}

/** The same problem with another objective, given as text such as `maximize PROFIT / (HOURS + 1)`. */
export function replaceObjective({ problem, objectiveName }: Parsed, text: string, options: ReaderOptions): Problem {
  const builder = new Builder(options.maxNonzeros);
  for (const { name } of problem.variables) builder.variable(name);
  const parser = new ReplacementParser(text, builder);
  if (objectiveName !== undefined) parser.rows.set(objectiveName, problem.objective);
  for (const row of problem.constraints ?? []) if (row.name !== undefined) parser.rows.set(row.name, row);
  try {
    const { sense, objective } = readGoal(parser);
    if (parser.token.kind !== "end") parser.unexpected("an operator");
    parser.checkExponents((name) => builder.index.has(name) || parser.rows.has(name));
    builder.finish(undefined, sense, objective);
    return { ...problem, sense, objective };
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof TooLargeError) throw error;
    // A line number would be taken for one of the file's.
    const [{ message, line, column }] = error.errors;
    const place = `${line === 1 ? "" : `line ${line}, `}column ${column}`;
    throw new InputError({ path: "options.objective", message: `At ${place}: ${message}` });
  }
}
