// Names for tables and their columns, as a model writes them.
import { plainName } from "../../functions/formats/characters.ts";
import { CALLS } from "../../functions/formats/ratio/syntax/clauses.ts";
import { outlineText } from "../../functions/formats/ratio/syntax/outline.ts";
import { type Clause, childrenOf, nodesOf, type Syntax } from "../../functions/formats/ratio/syntax/tree.ts";
import { isBareName } from "../../functions/formats/ratio/tokens.ts";

/** A name or a heading as it is typed: in quotes, if it needs them. */
export function spelled(name: string): string {
  return name !== "" && isBareName(name) ? name : JSON.stringify(name);
}

/** `Price list` as `price_list`, with a number behind it if that is `taken`. */
export function freshName(words: string, taken: string[], fallback = "data"): string {
  const joined = (
    plainName(words)
      .toLowerCase()
      .match(/[\p{L}\p{Nd}]+/gu) ?? []
  )
    .join("_")
    .slice(0, 40);
  const isUsable = joined !== "" && isBareName(joined) && !CALLS.includes(joined);
  const stem = isUsable ? joined : fallback;
  let name = stem;
  for (let count = 2; taken.includes(name); count++) name = `${stem}${count}`;
  return name;
}

/** A table is called after what its rows are: `ads`, under the heading `Ad name`. */
export function pluralOf(heading: string): string {
  const noun = heading.toLowerCase().replace(/[\s_-]*\b(?:name|id|no|number|code)\.?$|_(?:name|id)$/, "");
  if (!/[a-z]{2}$/.test(noun) || noun.endsWith("s")) return noun;
  return /(?:ch|sh|x)$/.test(noun) ? `${noun}es` : `${noun.replace(/(?<![aeiou])y$/, "ie")}s`;
}

/** The names that a text goes through or takes columns of, and does not define. */
export function wantedTables(text: string): string[] {
  const { statements, names } = outlineText(text);
  const wanted = new Set<string>();
  const note = (node: Syntax): unknown => node.kind === "name" && wanted.add(node.name);
  function walk(nodes: Syntax[], clauses: Clause[]): void {
    for (const clause of clauses) if (clause.kind === "for") note(clause.set);
    for (const node of [
      ...nodes,
      ...clauses.map((clause) => (clause.kind === "for" ? clause.set : clause.condition)),
    ]) {
      if (node.kind === "field") note(node.target);
      walk(childrenOf(node), node.kind === "each" ? node.clauses : []);
    }
  }
  for (const statement of statements) walk(nodesOf(statement), "clauses" in statement ? statement.clauses : []);
  return names
    .filter(({ name, kind }) => wanted.has(name) && kind !== "table" && kind !== "definition")
    .map(({ name }) => name);
}
