import Papa from "papaparse";
import { spend } from "../../model/meter.ts";
import { trimCell } from "./cells.ts";

export interface SheetRow {
  cells: string[];
  /** Where the row starts in the text. */
  offset: number;
  line: number;
  /** The row's number in a spreadsheet, which differs from `line` after a cell of several lines. */
  number: number;
}

export const OPEN_QUOTE =
  'A cell in this row opens with " and does not close with one. Write "" for a quote inside a cell.';

/** Visits the rows that are not empty, one at a time. A `broken` row has a quote that does not close its cell. */
export function forEachRow(text: string, delimiter: string, visit: (row: SheetRow, broken: boolean) => void): void {
  let [offset, line, number] = [0, 1, 1];
  Papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    // The fast mode splits the whole text before it hands over a row.
    fastMode: false,
    step: ({ data: cells, errors, meta }) => {
      spend(5 + cells.length);
      if (errors.length || cells.some(trimCell)) visit({ cells, offset, line, number }, errors.length > 0);
      for (; offset < meta.cursor; offset++) if (text.charCodeAt(offset) === 10) line++;
      number++;
    },
  });
}

/** Where commas divide the cells, a typed `1,5` makes its row one cell too long and shifts the cells after it. */
export function maySplitNumber({ cells }: SheetRow): boolean {
  return cells.some((cell, column) => /^\d+$/.test(cell) && /^\s*[+-]?\d+$/.test(cells[column - 1] ?? ""));
}

/** `A`, `B`, … `AA`. */
export function columnLetters(column: number): string {
  return (column < 26 ? "" : columnLetters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}
