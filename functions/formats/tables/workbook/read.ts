import { quote } from "../../../model/wording.ts";
import { asText, type CellValue, writeSheet } from "../cells.ts";
import { isNumeric, mayBeThousands, readNumber } from "../numbers.ts";
import { columnLetters } from "../rows.ts";
import { splitSheet } from "../split.ts";
import { openBook } from "./book.ts";
import { type Place, type Sheet, SheetReader } from "./sheet.ts";

/** A sheet as the `{csv}` of the option `data`. */
export interface WorkbookSheet {
  name: string;
  csv: string;
  warnings: string[];
}

/** Enough of a text to see which separator would be found in it. */
const OPENING_LENGTH = 50_000;

/** A number that was saved as text has the convention of whoever typed it, which the real numbers do not tell. */
function isDoubtful(cell: CellValue): boolean {
  return typeof cell === "string" && /\d[.,]\d{3}/.test(cell) && "fault" in (readNumber(cell, () => undefined) ?? {});
}

function doubtsOf(name: string, { rows, outdated }: Sheet): string[] {
  const doubts: string[] = [];
  const warn = ({ row, column }: Place, doubt: string): number =>
    doubts.push(`Sheet ${quote(name)}, cell ${columnLetters(column)}${row + 1}: ${doubt}`);
  const row = rows.findIndex((cells) => cells?.some(isDoubtful));
  if (row >= 0) {
    const column = rows[row].findIndex(isDoubtful);
    warn(
      { row, column },
      `${quote(String(rows[row][column]))} is saved as text, and has two readings. Make it a number.`,
    );
  }
  if (outdated)
    warn(
      outdated,
      "This formula counts by its saved value, which the workbook says may be out of date. Recalculate it in a spreadsheet program, and save it.",
    );
  return doubts;
}

function spelled(cell: CellValue): CellValue | { plain: string } {
  if (typeof cell === "string") return isNumeric(cell) ? asText(cell) : cell;
  // A fourth decimal keeps 1.234 from ever being taken for thousands.
  return mayBeThousands(String(cell)) ? { plain: `${cell}0` } : cell;
}

function csvOf({ rows, width }: Sheet): string {
  const csv = writeSheet(
    Array.from(rows, (cells = []) => Array.from({ length: width }, (_, at) => spelled(cells[at]))),
  );
  return splitSheet(csv.slice(0, OPENING_LENGTH)).delimiter === "," ? csv : `sep=,\n${csv}`;
}

/** The sheets that hold anything. A formula counts by its saved value. Throws an `InputError`. */
export function readWorkbook(bytes: Uint8Array): WorkbookSheet[] {
  const book = openBook(bytes);
  const reader = new SheetReader(book);
  return book.sheets.flatMap(({ name, xml }) => {
    const sheet = reader.read(xml());
    return sheet.rows.length ? { name, csv: csvOf(sheet), warnings: doubtsOf(name, sheet) } : [];
  });
}
