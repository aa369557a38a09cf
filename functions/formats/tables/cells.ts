import Papa from "papaparse";
import { spend } from "../../model/meter.ts";
import { escapeUnsafe, isBlankAt, plainName } from "../characters.ts";

export type CellValue = string | number | null | undefined;

/** What stands for a formula that no spreadsheet has worked out, as in a file that a program wrote. */
export const UNSAVED = "#formula with no saved value";

/** Exports of fixed width fill a cell up with NULs, as others do with blanks. */
const isPaddingAt = (cell: string, at: number): boolean => isBlankAt(cell, at) || cell.charCodeAt(at) === 0;

export function trimCell(cell: string): string {
  spend(1);
  let start = 0;
  let end = cell.length;
  while (start < end && isPaddingAt(cell, start)) start++;
  while (end > start && isPaddingAt(cell, end - 1)) end--;
  return cell.slice(start, end);
}

/** A spreadsheet runs a cell that starts with one of `=+-@`, also after blanks, as a formula. */
const NEEDS_GUARD = /^[\s'=+\-@＝＋－＠]/;

/** An apostrophe in front keeps a cell text. */
function guard(text: string): string {
  return NEEDS_GUARD.test(text) ? `'${text}` : text;
}

/** The reverse of the guard that `writeCells` puts on text. */
export function unguard(text: string): string {
  return text.startsWith("'") && NEEDS_GUARD.test(text.slice(1)) ? text.slice(1) : text;
}

/** `plain` is digits, written as they are. */
export function writeCells(rows: (CellValue | { plain: string })[][], delimiter = ","): string {
  const textOf = (cell: CellValue | { plain: string }): CellValue => {
    if (typeof cell === "string") return guard(escapeUnsafe(cell));
    return typeof cell === "object" ? cell?.plain : cell;
  };
  // Where the list separator is a semicolon, an unquoted one would start a new cell, and so a formula.
  const quotes = (cell: unknown): boolean => typeof cell === "string" && cell.includes(";");
  const cells = rows.map((row) => row.map(textOf));
  return `${Papa.unparse(cells, { newline: "\n", delimiter, quotes })}\n`;
}

const onOneLine = (text: string): string => text.replace(/[\t\r\n]+/g, " ");

/** As `writeCells`, for the user's own rows: a line end in a cell becomes a space. */
export function writeSheet(rows: (CellValue | { plain: string })[][], delimiter?: string): string {
  const flat = rows.map((row) => row.map((cell) => (typeof cell === "string" ? onOneLine(cell) : cell)));
  return writeCells(flat, delimiter);
}

/** `="1.10"`, by which CSV tells a spreadsheet that digits are a text. For a cell of `writeSheet`. */
export function asText(digits: string): { plain: string } {
  return { plain: `="${onOneLine(digits)}"` };
}

/** What stands inside a cell that `asText` wrote. */
export function withinText(cell: string): string | undefined {
  return cell.startsWith('="') && cell.endsWith('"') ? cell.slice(2, -1) : undefined;
}

/** `2027-01-31`, with the time of day where there is one. */
export function dateText(date: Date): string {
  if (Number.isNaN(date.getTime())) return "#NUM!";
  return date
    .toISOString()
    .replace(/T00:00:00\.000Z$|\.000Z$|Z$/, "")
    .replace("T", " ");
}

/** A trimmed cell as a model would type it: no guard, and ordinary letters and spaces. */
export function plainCell(cell: string): string {
  spend(1);
  if (/^[ -&(-~]*$/.test(cell)) return cell;
  return plainName(unguard(cell)).replace(/[\u00a0\u202f]/g, " ");
}
