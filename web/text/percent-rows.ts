// The rows whose limits a model gives in percent. A problem and its result have only fractions.
import type { Reading } from "../../functions/formats/index.ts";
import { type Statement, type StatementOf, type Syntax, ungrouped } from "../../functions/formats/ratio/syntax/tree.ts";
import type { Table } from "../../functions/formats/tables/index.ts";
import { rowName } from "../../functions/model/problem.ts";
import { arePercentages } from "../data/percent.ts";
import { rowStatementsByLine } from "./row-statements.ts";

const PERCENTAGE = /^[-+]? *[\d.]+(?:e[-+]?\d+)? *%$/i;

/** The syntax does not say whose column it is, so every table that has the heading must agree. */
function isPercentColumn(tables: Table[], heading: string): boolean {
  return arePercentages(
    tables.flatMap((table) => {
      const column = table.column(heading);
      return column === undefined ? [] : table.keys.map((_, row) => table.text(row, column));
    }),
  );
}

/** Those with a side such as `35%`, or a name or a column that is written so, by the names that a result gives them. */
export function percentRowsOf(
  text: string,
  statements: Statement[],
  { problem, rowLines, model }: Reading,
): Set<string> {
  const defined = new Set<string>();
  function isPercentage(side: Syntax): boolean {
    const node = ungrouped(side);
    if (node.kind === "field") return isPercentColumn(model?.tables ?? [], node.heading);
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
