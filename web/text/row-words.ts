// What to call the rows that a model leaves without a name. A result only numbers them.
import type { Reading } from "../../functions/formats/index.ts";
import type { Statement, StatementOf } from "../../functions/formats/ratio/syntax/tree.ts";
import { rowName } from "../../functions/model/problem.ts";
import { rowStatementsByLine } from "./row-statements.ts";

const LONGEST_ROW = 80;
/** The end has the limit. */
const KEPT_END = 25;

/** A row's comparison, without its loops and comments. */
function comparisonOf(text: string, { start, end, chains, clauses }: StatementOf<"row">): string {
  const last = clauses.length > 0 ? chains.at(-1)?.sides.at(-1)?.node.end : undefined;
  return text
    .slice(start, last ?? end)
    .replace(/("[^"\n]*")|#.*/g, "$1")
    .replace(/\s+/g, " ")
    .trim();
}

function comparisonsByLine(text: string, statements: Statement[]): Map<number, string> {
  const lines = [...rowStatementsByLine(text, statements)];
  return new Map(lines.map(([line, rows]) => [line, rows.map((row) => comparisonOf(text, row)).join("; ")]));
}

function shortened(words: string): string {
  return words.length > LONGEST_ROW ? `${words.slice(0, LONGEST_ROW - KEPT_END)}…${words.slice(-KEPT_END)}` : words;
}

/** Each unnamed row as it is written, after the indices that it stands for, by the name that a result gives it. */
export function rowWordsOf(text: string, statements: Statement[], reading: Reading): Record<string, string> {
  const { problem, rowLines, rowIndices } = reading;
  const comparisons = comparisonsByLine(text, statements);
  const namesByWords = new Map<string, string[]>();
  for (const [position, row] of (problem.constraints ?? []).entries()) {
    const comparison = row.name === undefined && comparisons.get(rowLines?.[position] ?? 0);
    if (!comparison) continue;
    const words = [rowIndices?.get(position), shortened(comparison)].filter(Boolean).join(": ");
    if (!namesByWords.has(words)) namesByWords.set(words, []);
    namesByWords.get(words)?.push(rowName(row, position));
  }
  return Object.fromEntries(
    [...namesByWords].flatMap(([words, names]) =>
      names.map((name, place) => [name, names.length > 1 ? `${words} (${place + 1} of ${names.length})` : words]),
    ),
  );
}
