// A first pass over a text with data, for what a statement must know of the ones after it.
import type { Parser } from "../syntax/statements.ts";
import { forEachFreeName, nodesOf, type Span, type Statement } from "../syntax/tree.ts";
import { declaresMembers } from "./indices/families.ts";
import type { Names } from "./names.ts";

/** Comments and quoted names, which hide what is in them, and the signs without which there is no index and no set. */
const SIGNS_OF_DATA = /#.*|"[^"\\\n]*(?:\\.[^"\\\n]*){0,1000}"|[“”„][^”“"\n]*[”“"]|([[{]|[.．]{2})/g;

/** Whether a text with no definitions can be expanded as it is read, with every name a variable. */
export function isFlat(text: string): boolean {
  if (!/[[{．]|\.\./.test(text)) return true;
  SIGNS_OF_DATA.lastIndex = 0;
  for (let found = SIGNS_OF_DATA.exec(text); found; found = SIGNS_OF_DATA.exec(text)) if (found[1]) return false;
  return true;
}

/** Notes where each name is first used. */
export function noteMentions(statement: Statement, mentions: Map<string, Span>, indexed?: Set<string>): void {
  const note = (name: string, { start, end }: Span, isIndexed: boolean): void => {
    if (!mentions.has(name)) mentions.set(name, { start, end });
    if (isIndexed) indexed?.add(name);
  };
  forEachFreeName(nodesOf(statement), "clauses" in statement ? statement.clauses : [], note);
  if (statement.kind === "declaration")
    for (const label of statement.labels) note(label.name, label, label.indices !== undefined);
}

/** Fills in the lines of the definitions, and the families. Gives the first use of each name. */
export function survey(parser: Parser, names: Names): Map<string, Span> {
  const mentions = new Map<string, Span>();
  const indexed = new Set<string>();
  for (let statement = parser.next(); statement; statement = parser.next()) {
    noteMentions(statement, mentions, indexed);
    if (statement.kind === "declaration") {
      for (const label of statement.labels)
        if (declaresMembers(statement, label)) names.family(label.name).declarations.push([statement, label]);
    } else if (statement.kind === "definition" || statement.kind === "table") {
      const { name, line } = statement.label;
      if (!names.lines.has(name)) names.lines.set(name, line);
    }
  }
  for (const name of indexed) {
    if (names.lines.has(name) || names.defined.has(name)) names.families.delete(name);
    else names.family(name);
  }
  return mentions;
}
