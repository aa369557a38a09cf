// A table as the grid shows it, and back.
import { asText, writeSheet } from "../../functions/formats/tables/cells.ts";
import { readData, Table } from "../../functions/formats/tables/index.ts";
import { infinityOf, isNumeric, plainDecimal } from "../../functions/formats/tables/numbers.ts";
import { splitSheet } from "../../functions/formats/tables/split.ts";
import { InputError } from "../../functions/model/errors.ts";

export interface SheetColumn {
  isNumeric: boolean;
  /** Of a column of numbers, the rows whose cells hold something else. */
  strays: Set<number>;
  /** Whether its cells repeat, so that a limit can hold for each of its values. */
  hasGroups: boolean;
  /** The cells that look like numbers, and were typed as text. */
  typedAsText: Set<string>;
  /** The value of each cell such as `1.200`, which depends on the others. Undefined where nothing settles it. */
  readings: Map<string, number | undefined>;
}

export interface Sheet {
  headings: string[];
  /** The cells as they were written. */
  rows: string[][];
  columns: SheetColumn[];
  /** Between commas, 1.500 is always one and a half, so a table keeps its kind of separator. */
  delimiter: "," | "\t";
  warnings: string[];
}

export function hasTwoReadings(cell: string): boolean {
  if (!/\d[.,]\d{3}(?!\d)/.test(cell)) return false;
  return plainDecimal(cell, ".") !== undefined && plainDecimal(cell, ",") !== undefined;
}

function readingsOf(table: Table, column: number, rows: number[]): SheetColumn["readings"] {
  const readings: SheetColumn["readings"] = new Map();
  for (const row of rows) {
    const cell = table.text(row, column);
    if (readings.has(cell) || !hasTwoReadings(cell)) continue;
    try {
      readings.set(cell, table.number(row, column));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      readings.set(cell, undefined);
    }
  }
  return readings;
}

function columnOf(table: Table, column: number): SheetColumn {
  const filled = table.keys.map((_, row) => row).filter((row) => !table.isEmpty(row, column));
  const texts = filled.filter((row) => !isNumeric(table.text(row, column)));
  const holdsNumbers = 2 * texts.length < filled.length;
  const strays = holdsNumbers ? texts.filter((row) => infinityOf(table.text(row, column)) === undefined) : [];
  const hasGroups = new Set(filled.map((row) => table.text(row, column))).size < filled.length;
  const typed = filled.filter((row) => table.isTypedAsText(row, column)).map((row) => table.text(row, column));
  const readings = readingsOf(table, column, filled);
  return { isNumeric: holdsNumbers, strays: new Set(strays), hasGroups, typedAsText: new Set(typed), readings };
}

/** Undefined for a number, a text or a list. Throws an `InputError` where the entry cannot be read. */
export function sheetOf(name: string, value: unknown): Sheet | undefined {
  const [table] = readData({ [name]: value }).values();
  if (!(table instanceof Table)) return undefined;
  const { headings, keys } = table;
  // Reading a cell adds warnings, which matter only if the model uses it.
  const warnings = [...table.warnings];
  const { csv } = value as { csv?: string };
  const hasCommas =
    csv === undefined || splitSheet(csv.replace(/^\ufeff+/, "").replace(/\r\r?\n|\r/g, "\n")).delimiter === ",";
  return {
    headings,
    rows: keys.map((_, row) => headings.map((_, column) => table.text(row, column))),
    columns: headings.map((_, column) => columnOf(table, column)),
    delimiter: hasCommas ? "," : "\t",
    warnings,
  };
}

/** The headings are row -1, and the row past the last is a new one. */
export interface Place {
  row: number;
  column: number;
}

/** As an entry of the data. A title and a row of totals stay out: after a correction, the totals would pass for an item. */
export function valueOfSheet({ headings, rows, columns, delimiter }: Sheet): { csv: string } {
  const spelled = (cell: string, column: number): string | { plain: string } => {
    if (columns[column].typedAsText.has(cell)) return asText(cell);
    return cell.startsWith("'") ? cell : { plain: cell };
  };
  const cells = [headings, ...rows].map((row) => row.map(spelled));
  // With one column there is no separator to go by, and a comma in a cell could be taken for one.
  return { csv: (headings.length === 1 ? `sep=${delimiter}\n` : "") + writeSheet(cells, delimiter) };
}
