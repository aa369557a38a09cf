// The statements of a model's text that each row of its problem came from.
import type { Statement, StatementOf } from "../../functions/formats/ratio/syntax/tree.ts";

/** A reading tells only a row's line, on which several statements may stand. */
export function rowStatementsByLine(text: string, statements: Statement[]): Map<number, StatementOf<"row">[]> {
  const byLine = new Map<number, StatementOf<"row">[]>();
  const breaksIn = (from: number, to: number): number => text.slice(from, to).split("\n").length - 1;
  let [line, offset] = [1, 0];
  for (const statement of statements) {
    if (statement.kind !== "row") continue;
    line += breaksIn(offset, statement.start);
    offset = statement.start;
    for (let at = line + breaksIn(offset, statement.end); at >= line; at--)
      byLine.set(at, [...(byLine.get(at) ?? []), statement]);
  }
  return byLine;
}
