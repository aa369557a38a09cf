import writeXlsxFile, { type Cell as SheetCell } from "write-excel-file/universal";
import type { AnswerSheet } from "../answer.ts";
import type { CellValue } from "../cells.ts";

/** Excel's limits. */
const LONGEST_NAME = 31;
const LONGEST_TEXT = 32_767;

const WIDTH = { least: 10, most: 50, sampledRows: 200 };

/** A name that Excel takes, and that no earlier sheet has in any letter case. */
function sheetName(wanted: string, taken: Set<string>): string {
  const plain = wanted.replace(/[[\]/\\:*?\p{C}]|^'|'$/gu, " ").trim() || "Sheet";
  for (let count = 1; ; count++) {
    const suffix = count > 1 ? ` (${count})` : "";
    const name = plain.slice(0, LONGEST_NAME - suffix.length) + suffix;
    if (taken.has(name.toLowerCase())) continue;
    taken.add(name.toLowerCase());
    return name;
  }
}

/**
 * The library keeps its texts as the keys of a plain object, where it would find `constructor` already. It drops the
 * leading NUL on writing. A spreadsheet reads `_x0041_` as `A`, unless the underscore is spelled so too.
 */
function literally(text: string): string {
  const escaped = text.replace(/_(?=x[\da-fA-F]{4}_)/g, "_x005F_");
  return escaped in Object.prototype ? `\0${escaped}` : escaped;
}

/** A text is typed as one, so none becomes a formula, a date or a number. */
function sheetCell(cell: CellValue, isHeading: boolean): SheetCell {
  if (typeof cell === "number") return { type: Number, value: cell };
  if (!cell) return null;
  return { type: String, value: literally(cell.slice(0, LONGEST_TEXT)), ...(isHeading && { fontWeight: "bold" }) };
}

function widthsOf(rows: CellValue[][]): { width: number }[] {
  const sample = rows.slice(0, WIDTH.sampledRows);
  return rows[0].map((_, column) => {
    const lengths = sample.map((cells) => (typeof cells[column] === "string" ? cells[column].length + 2 : 0));
    return { width: Math.min(WIDTH.most, Math.max(WIDTH.least, ...lengths)) };
  });
}

export async function writeWorkbook(sheets: AnswerSheet[]): Promise<Uint8Array> {
  // Excel keeps this name for itself.
  const taken = new Set(["history"]);
  const blob = await writeXlsxFile(
    sheets.map(({ name, rows }) => ({
      sheet: sheetName(name, taken),
      data: rows.map((cells, row) => cells.map((cell) => sheetCell(cell, row === 0))),
      columns: widthsOf(rows),
      stickyRowsCount: 1,
    })),
  ).toBlob();
  return new Uint8Array(await blob.arrayBuffer());
}
