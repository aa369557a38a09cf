// Cells that are pasted into a grid.
import Papa from "papaparse";
import { splitSheet } from "../../functions/formats/tables/split.ts";
import { counted } from "../text/numbers.ts";
import type { Place, Sheet } from "./sheet.ts";

/** A spreadsheet ends even one copied cell with a line break. */
const linesOf = (text: string): string => text.replace(/\r\n?/g, "\n").replace(/\n$/, "");

/** Whether a text is cells of a spreadsheet. In a field, `110` and `220` would run together as one number. */
export function isBlock(text: string): boolean {
  return /[\t\r\n]/.test(text);
}

/** Empty cells and rows stay, so that each cell lands where it stood. */
export function blockOf(text: string): string[][] {
  const lines = linesOf(text);
  const { data, errors } = Papa.parse<string[]>(lines, { delimiter: "\t", newline: "\n" });
  // Some spreadsheets copy a quote as it was typed.
  return errors.length > 0 || data.length === 0 ? lines.split("\n").map((line) => line.split("\t")) : data;
}

const OPENING_LENGTH = 20_000;

/** Whether a text is the whole table over again: its headings, with rows below them. */
export function repeatsHeadings({ headings }: Sheet, text: string): boolean {
  const wanted = headings.filter(Boolean).map((heading) => heading.toLowerCase());
  const { rows } = splitSheet(linesOf(text.slice(0, OPENING_LENGTH)));
  const hasAll = (cells: string[]): boolean =>
    wanted.every((each) => cells.some((cell) => cell.toLowerCase() === each));
  return wanted.length > 1 && rows.slice(0, -1).some(({ cells }) => hasAll(cells));
}

/** Why a block does not fit, or nothing. It can add columns only together with their headings. */
export function overflowOf({ headings }: Sheet, corner: Place, block: string[][]): string {
  const width = block.reduce((most, cells) => Math.max(most, cells.findLastIndex((cell) => cell.trim()) + 1), 0);
  const room = headings.length - corner.column;
  if (width <= room || corner.row < 0) return "";
  return (
    `Nothing was pasted: it has ${counted(width, "column")}, and from this cell there is room for ${room}. ` +
    "Paste further left, or onto a heading to add columns. For a new table, click outside the grid first."
  );
}
