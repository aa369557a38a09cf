import { quote } from "../../model/wording.ts";
import { plainCell, withinText } from "./cells.ts";
import { isNumeric } from "./numbers.ts";
import { findFootnotes, findLabelledNumbers } from "./remarks.ts";
import { columnLetters, maySplitNumber, OPEN_QUOTE, type SheetRow } from "./rows.ts";
import { checkSize } from "./size.ts";
import { filledCount, splitSheet } from "./split.ts";
import { failInTable, type Origin, type Table } from "./table.ts";
import { tableWithoutTotals } from "./totals.ts";

/** A title, a date and a few remarks take fewer rows than this. */
const OPENING_ROWS = 40;

const hasNumber = ({ cells }: SheetRow): boolean => cells.some(isNumeric);

/** Puts `1.10` in the place of `="1.10"`. Gives such cells of each column. */
function takeTexts(rows: SheetRow[]): Set<string>[] {
  const texts: Set<string>[] = [];
  for (const { cells } of rows)
    for (let column = 0; column < cells.length; column++) {
      const digits = withinText(cells[column]);
      if (digits === undefined || !isNumeric(digits)) continue;
      cells[column] = digits;
      texts[column] ??= new Set();
      texts[column].add(plainCell(digits));
    }
  return texts;
}

/** Whether a row is a title or a remark, going by the rows below it. */
function standsAbove(row: SheetRow, below: SheetRow[]): boolean {
  const filled = filledCount(row);
  const wider = below.findIndex((other) => filledCount(other) > filled);
  if (wider < 0) {
    // A title with a comma in it is as wide as two headings; an empty line sets it apart.
    const [next, first] = below;
    return (
      Boolean(first) &&
      next.number > row.number + 1 &&
      filledCount(next) === filled &&
      !hasNumber(next) &&
      hasNumber(first)
    );
  }
  const [next, ...body] = below.slice(wider);
  const start = next.cells.findIndex(Boolean);
  const uncovered = next.cells.flatMap((cell, column) => (cell && column > start && !row.cells[column] ? column : []));
  if (filled === 1) return uncovered.length > 0 || !hasNumber(next);
  const isUsed = (column: number): boolean => 2 * body.filter(({ cells }) => cells[column]).length > body.length;
  return uncovered.slice(0, OPENING_ROWS).some(isUsed) && (!hasNumber(next) || 2 * filled < filledCount(next));
}

function findHeader(rows: SheetRow[]): number {
  const opening = rows.slice(0, 2 * OPENING_ROWS);
  return opening.findIndex((row, at) => at === OPENING_ROWS || !standsAbove(row, opening.slice(at + 1)));
}

/** A row that is longer than the headings has its cells under the wrong ones. */
function checkWidths(origin: Origin, header: SheetRow, body: SheetRow[], delimiter: string): void {
  const width = header.cells.length;
  const narrowest = body.reduce((least, { cells }) => Math.min(least, cells.length), Infinity);
  for (const row of body) {
    if (row.cells.length <= width) continue;
    const stray = row.cells.findIndex((cell, column) => cell && column >= width);
    const isShifted = delimiter === "," && row.cells.length > narrowest && maySplitNumber(row);
    if (stray < 0 && !isShifted) continue;
    const advice =
      delimiter === ","
        ? 'Put a cell that holds a comma in quotes, as "1,5" or "Smith, J", or add a heading.'
        : `Give column ${columnLetters(stray)} a heading.`;
    failInTable(origin, row.line, `This row has ${row.cells.length} cells, under ${width} headings. ${advice}`);
  }
}

/**
 * The first row that may hold headings: it repeats the first heading, or it has no name and stands right under a heading
 * that spans columns. A first row that does both is refused.
 */
function findHeadingsBelow(origin: Origin, header: SheetRow, body: SheetRow[]): SheetRow | undefined {
  const start = header.cells.findIndex(Boolean);
  const [first] = body;
  const isSpanned = first?.cells.some((cell, column) => cell && column > start && !header.cells[column]);
  const repeating = body.find(
    ({ cells }) =>
      cells[start] === header.cells[start] && !isNumeric(cells[start]) && !cells.slice(0, start).some(Boolean),
  );
  if (isSpanned && repeating === first)
    failInTable(origin, first.line, "This is a second line of headings. Give each column one heading, in one line.");
  return repeating ?? (isSpanned && !first.cells.slice(0, start + 1).some(Boolean) ? first : undefined);
}

/**
 * A table as people save or paste it. For one inside a model, `firstLine` is the line on which `text` starts.
 * Throws an `InputError` where its rows cannot be told apart or lined up.
 */
export function readTable(name: string, text: string, firstLine?: number): Table {
  return tableIn(name, text, firstLine, false);
}

function tableIn(name: string, text: string, firstLine: number | undefined, leavesOutNumbers: boolean): Table {
  const origin: Origin = { name, inline: firstLine !== undefined };
  const plain = text.replace(/^\ufeff+/, "").replace(/\r\r?\n|\r/g, "\n");
  const { rows, delimiter, broken } = splitSheet(plain.endsWith("\u001a") ? plain.slice(0, -1) : plain);
  for (const row of rows) row.line += (firstLine ?? 1) - 1;
  if (broken) failInTable(origin, broken.line, OPEN_QUOTE);
  if (!rows.some(({ cells }) => /[^,;|]/.test(cells.join())))
    failInTable(origin, firstLine, "It is empty. Write a line of headings, and a row for each item.");

  const texts = takeTexts(rows);
  const [header, ...body] = rows.slice(findHeader(rows));
  checkWidths(origin, header, body, delimiter);
  const headings = findHeadingsBelow(origin, header, body);
  const [single] = body.splice(findFootnotes(header, body));
  const doubtful = findLabelledNumbers(header, body);
  const [footnote = single] = leavesOutNumbers ? body.splice(doubtful) : [];
  const kept = body.at(doubtful);
  const isUsed = header.cells.map(Boolean);
  let filled = 0;
  for (const { cells } of body) {
    filled += cells.length;
    for (let column = 0; column < cells.length; column++) if (cells[column]) isUsed[column] = true;
  }
  const used = isUsed.flatMap((is, column) => (is ? column : []));
  checkSize(origin, body.length, used.length, filled);

  const table = tableWithoutTotals(origin, {
    headings: used.map((column) => plainCell(header.cells[column])),
    columns: used.map((column) => body.map(({ cells }) => plainCell(cells[column] ?? ""))),
    texts: used.map((column) => texts[column]),
    lines: body.map(({ line }) => line),
    plainPoints: delimiter === ",",
    remarks: kept && { line: kept.line, leaveOut: () => tableIn(name, text, firstLine, true) },
  });
  const warn = ({ line, cells }: SheetRow, what: string): number =>
    table.warnings.push(`Table ${quote(name)}, line ${line}: ${quote(cells.find(Boolean) ?? "")} ${what}`);
  // A row of totals is gone by now.
  if (kept && (table.line(table.length - 1) ?? 0) >= kept.line)
    warn(kept, "stands apart and lacks cells, but counts as an item. If it is a remark, remove it.");
  if (headings) warn(headings, "starts a row that counts as an item. If it holds headings, keep one line of them.");
  if (footnote) warn(footnote, "is taken for a remark, and left out.");
  return table;
}
