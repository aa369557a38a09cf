// The rows whose limits a model gives in percent. A problem and its result have only fractions.
import type { Reading } from "../../functions/formats/index.ts";
import { type Node, type Statement, type StatementOf, ungrouped } from "../../functions/formats/ratio/syntax/tree.ts";
import { rowName } from "../../functions/model/problem.ts";
import { rowStatementsByLine } from "./row-statements.ts";

const PERCENTAGE = /^[-+]? *[\d.]+(?:e[-+]?\d+)? *%$/i;

/** Those with a side such as `35%`, or a name that is defined so, by the names that a result gives them. */
export function percentRowsOf(text: string, statements: Statement[], { problem, rowLines }: Reading): Set<string> {
  const defined = new Set<string>();
  function isPercentage(side: Node): boolean {
    const node = ungrouped(side);
    return node.kind === "name" ? defined.has(node.name) : PERCENTAGE.test(text.slice(node.start, node.end));
  }
  for (const each of statements)
    if (each.kind === "definition" && isPercentage(each.value)) defined.add(each.label.name);

  const isInPercent = ({ chains }: StatementOf<"row">): boolean =>
    chains.every(({ sides }) => sides.some(({ node }) => isPercentage(node)));
  const lines = [...rowStatementsByLine(text, statements)].filter(([, rows]) => rows.every(isInPercent));
  const marked = new Set(lines.map(([line]) => line));
  return new Set(
    (problem.constraints ?? []).flatMap((row, position) =>
      marked.has(rowLines?.[position] ?? 0) ? rowName(row, position) : [],
    ),
  );
}
