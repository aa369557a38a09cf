// What an editor needs of a text that may be half typed: its statements as trees, and the names that it knows.
import { InputError, type InputFault } from "../../../model/errors.ts";
import { readTable } from "../../tables/index.ts";
import { Parser } from "./statements.ts";
import { forEachFreeName, nodesOf, type Span, type Statement, type StatementOf } from "./tree.ts";

interface OutlineName extends Span {
  name: string;
  /** A name that is only used is a "variable" or a "family", unless data supplies it. */
  kind: "table" | "definition" | "family" | "variable";
  /** Of a table that can be read. */
  headings?: string[];
}

export interface TextOutline {
  title?: string;
  statements: Statement[];
  /** Each name once, where it is defined or else first stands. */
  names: OutlineName[];
  /** Of the syntax alone. A statement with a fault is left out. */
  faults: InputFault[];
}

const MOST_FAULTS = 20;

function faultsOf(act: () => void): InputFault[] {
  try {
    act();
    return [];
  } catch (error) {
    if (error instanceof InputError) return error.errors;
    throw error;
  }
}

function headingsOf({ label, text }: StatementOf<"table">): string[] | undefined {
  let headings: string[] | undefined;
  faultsOf(() => {
    headings = readTable(label.name, text).headings;
  });
  return headings;
}

function namesOf(statements: Statement[]): OutlineName[] {
  const names = new Map<string, OutlineName>();
  const add = (name: string, { start, end }: Span, kind: OutlineName["kind"], headings?: string[]): void => {
    const known = names.get(name)?.kind;
    if (!known || (known === "variable" && kind === "family")) names.set(name, { name, kind, headings, start, end });
  };
  for (const statement of statements) {
    if (statement.kind === "table") add(statement.label.name, statement.label, "table", headingsOf(statement));
    if (statement.kind === "definition") add(statement.label.name, statement.label, "definition");
  }
  for (const statement of statements) {
    if (statement.kind === "declaration")
      for (const label of statement.labels) add(label.name, label, label.indices ? "family" : "variable");
    forEachFreeName(nodesOf(statement), "clauses" in statement ? statement.clauses : [], (name, at, isIndexed) =>
      add(name, at, isIndexed ? "family" : "variable"),
    );
  }
  return [...names.values()];
}

/** Never throws on a text. It holds the whole tree, so it is for texts that people write: with `\n` ending their lines. */
export function outlineText(text: string): TextOutline {
  const parser = Parser.open(text);
  const statements: Statement[] = [];
  const faults: InputFault[] = [];
  for (let more = true; more && faults.length < MOST_FAULTS; ) {
    const { line } = parser.token;
    const found = faultsOf(() => {
      const statement = parser.next();
      if (statement) statements.push(statement);
      else more = false;
    });
    faults.push(...found);
    if (found.length) more = parser.recover(Math.max(line, found[0].line ?? line));
  }
  return { title: parser.title, statements, names: namesOf(statements), faults };
}
