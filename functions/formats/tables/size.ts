import { failInTable, type Origin } from "./table.ts";

/** A table has a place for every empty cell too, so short rows under many headings could swell without limit. */
const CELLS_ALWAYS_ALLOWED = 1_000_000;
const CELLS_FOR_A_GIVEN_ONE = 4;

/** Six times what a spreadsheet can hold. A column costs far more memory than its heading takes in a text. */
const MOST_COLUMNS = 100_000;

export function swells(cells: number, given: number): boolean {
  return cells > CELLS_ALWAYS_ALLOWED + CELLS_FOR_A_GIVEN_ONE * given;
}

export function checkSize(origin: Origin, rows: number, columns: number, given: number): void {
  if (columns > MOST_COLUMNS)
    failInTable(
      origin,
      undefined,
      `It has over ${MOST_COLUMNS.toLocaleString("en-US")} columns. Give it one item a row.`,
    );
  const cells = rows * columns;
  if (!swells(cells, given)) return;
  const count = cells.toLocaleString("en-US");
  failInTable(origin, undefined, `It has ${count} cells, most of them missing. Give every row the same columns.`);
}
