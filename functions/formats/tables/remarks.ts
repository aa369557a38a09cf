// What stands below a table, after an empty row, and may be no item of it.
import { isNumeric } from "./numbers.ts";
import type { SheetRow } from "./rows.ts";
import { filledCount } from "./split.ts";

/** A label that names a number of the whole plan, as a total's label names a sum. */
const SETTING =
  /[:=]$|(?:^|\s)(?:budget|capacity|limit|target|goal|available|allowed|required|max(?:imum)?|min(?:imum)?|rate)\b/i;

/** Whether an empty row sets this one apart, in a table whose rows are not all spaced out. */
function standsApart(header: SheetRow, body: SheetRow[], row: number): boolean {
  const isSpread = body[0]?.number > header.number + 1 && body[1]?.number > body[0].number + 1;
  return row > 0 && body[row]?.number > body[row - 1].number + 1 && !isSpread && filledCount(header) > 1;
}

/** Where the rows start that may be either: each a label, with at most one number, in too few columns. */
export function findLabelledNumbers(header: SheetRow, body: SheetRow[]): number {
  const mayBeRemark = (row: SheetRow): boolean =>
    filledCount(row) < filledCount(header) &&
    !isNumeric(row.cells.find(Boolean) ?? "") &&
    row.cells.filter(isNumeric).length <= 1;
  let first = body.findLastIndex((row) => !mayBeRemark(row)) + 1;
  while (first < body.length && !standsApart(header, body, first)) first++;
  return first;
}

/** Where the remarks start that are surely none of the items: single texts, and numbers with a setting among them. */
export function findFootnotes(header: SheetRow, body: SheetRow[]): number {
  const doubtful = findLabelledNumbers(header, body);
  let first = body.findIndex(({ cells }, row) => row >= doubtful && SETTING.test(cells.find(Boolean) ?? ""));
  while (first > doubtful && !standsApart(header, body, first)) first--;
  if (first >= 0) return first;
  first = body.findLastIndex((row) => filledCount(row) > 1 || row.cells.some(isNumeric)) + 1;
  return standsApart(header, body, first) ? first : body.length;
}
