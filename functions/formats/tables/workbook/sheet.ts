// One sheet's XML as rows of cells.
import { type CellValue, trimCell, UNSAVED } from "../cells.ts";
import { failTooLarge, failUnreadable } from "./archive.ts";
import { type Book, textVisitor, unescaped } from "./book.ts";
import { daysOf, timeCell, timeStyleOf } from "./times.ts";
import { type Attribute, visitXml } from "./xml.ts";

/** The most cells between A1 and the last cell in use, over all sheets: a table holds the empty ones too. */
const MAX_WORKBOOK_CELLS = 10_000_000;

/** From 0. */
export interface Place {
  row: number;
  column: number;
}

function placeOf(address: string): Place {
  const [, letters, digits] = /^\$?([A-Z]{1,3})\$?([1-9]\d{0,8})$/.exec(address.toUpperCase()) ?? failUnreadable();
  let column = 0;
  for (let at = 0; at < letters.length; at++) column = 26 * column + letters.charCodeAt(at) - 64;
  return { row: Number(digits) - 1, column: column - 1 };
}

function cornersOf(range: string): [first: Place, last: Place] {
  const [first, last = first] = range.split(":");
  return [placeOf(first), placeOf(last)];
}

/** A cell as the file has it. */
interface Stored extends Place {
  type: string;
  style: number;
  value?: string;
  hasFormula?: boolean;
  /** The cells that its formula fills, which have none of their own. */
  spill?: string;
}

export interface Sheet {
  /** Undefined where a row or a cell is empty. */
  rows: CellValue[][];
  width: number;
  /** The first formula whose saved value is taken, though the workbook says that it is not up to date. */
  outdated?: Place;
}

const ISO_STYLE = timeStyleOf("yyyy-mm-dd");

/** Reads the sheets of one workbook, which share the limit on cells. */
export class SheetReader {
  readonly #book: Book;
  #cellsLeft = MAX_WORKBOOK_CELLS;
  #spilledCells = 0;
  #sheet: Sheet = { rows: [], width: 0 };
  /** For each column, the last row that a formula above fills, and whether that formula has a saved value. */
  #spills: { lastRow: number; isSaved: boolean }[] = [];

  constructor(book: Book) {
    this.#book = book;
  }

  read(xml: string): Sheet {
    [this.#sheet, this.#spills] = [{ rows: [], width: 0 }, []];
    // A row or a cell without an address follows the one before it.
    let cell: Stored = { row: -1, column: -1, type: "n", style: 0 };
    let isInData = false;
    const inline = textVisitor((text) => (cell.value = text));
    const open = (element: string, attribute: Attribute): void => {
      if (element === "sheetData") isInData = true;
      else if (element === "mergeCell") this.#repeatMerged(attribute("ref") ?? "");
      else if (!isInData) return;
      else if (element === "row") {
        const number = attribute("r");
        cell = { ...cell, row: number === undefined ? cell.row + 1 : placeOf(`A${number}`).row, column: -1 };
      } else if (element === "c") {
        const address = attribute("r");
        const { row, column } = address === undefined ? { row: cell.row, column: cell.column + 1 } : placeOf(address);
        cell = { row, column, type: attribute("t") ?? "n", style: Number(attribute("s") ?? 0) };
      } else if (element === "f") {
        cell.hasFormula = true;
        if (attribute("t") !== "shared") cell.spill = attribute("ref");
      } else inline.open(element, attribute);
    };
    const close = (element: string, text: string): void => {
      if (!isInData) return;
      if (element === "sheetData") isInData = false;
      else if (element === "v") cell.value = unescaped(text);
      else if (element === "c") this.#take(cell);
      else inline.close(element, text);
    };
    visitXml(xml, { open, close });
    this.#cellsLeft -= this.#sheet.rows.length * this.#sheet.width;
    return this.#sheet;
  }

  #checkSpan(cells: number): void {
    if (cells > this.#cellsLeft) failTooLarge(`spans over ${MAX_WORKBOOK_CELLS / 1e6} million cells`);
  }

  #set({ row, column }: Place, content: CellValue): void {
    const sheet = this.#sheet;
    if (row < 0) failUnreadable();
    sheet.width = Math.max(sheet.width, column + 1);
    this.#checkSpan(Math.max(sheet.rows.length, row + 1) * sheet.width);
    sheet.rows[row] ??= [];
    sheet.rows[row][column] = content;
  }

  /**
   * A program that cannot work formulas out saves no value for them, or else 0 or an empty text, and says that the
   * workbook is uncalculated. An empty cell would be no bound, so such a cell is a text that is refused where it is used.
   */
  #take(cell: Stored): void {
    const { isUncalculated } = this.#book;
    const above = this.#spills[cell.column];
    const isSpilled = !cell.hasFormula && above?.lastRow >= cell.row;
    const isBlank = !trimCell(cell.value ?? "");
    const isPlaceholder = isUncalculated && (isBlank || (cell.type !== "s" && Number(cell.value) === 0));
    const isMissing = isBlank && !(cell.value !== undefined && /^(?:str|inlineStr)$/.test(cell.type));
    const isSaved = cell.hasFormula ? !isPlaceholder && !isMissing : !isSpilled || (above.isSaved && !isPlaceholder);
    if (cell.spill) this.#spill(cell.spill, isSaved);
    if (isSaved && isUncalculated && cell.hasFormula && cell.type !== "e") this.#sheet.outdated ??= cell;
    const content = isSaved ? this.#contentOf(cell) : UNSAVED;
    if (content !== "") this.#set(cell, content);
  }

  #spill(range: string, isSaved: boolean): void {
    const [first, last] = cornersOf(range);
    // Ranges do not overlap, so together they are no larger than the sheets.
    this.#spilledCells += Math.max(1, last.row - first.row + 1) * Math.max(1, last.column - first.column + 1);
    if (this.#spilledCells > MAX_WORKBOOK_CELLS) this.#checkSpan(Infinity);
    for (let column = first.column; column <= last.column; column++) {
      this.#spills[column] = { lastRow: last.row, isSaved };
      if (!isSaved || this.#book.isUncalculated)
        for (let row = first.row; row <= last.row; row++) this.#set({ row, column }, UNSAVED);
    }
  }

  #contentOf({ type, style, value }: Stored): string | number {
    const { texts, timeStyles, epoch } = this.#book;
    const text = trimCell(value ?? "");
    if (type === "e") return text || "#N/A";
    if (!text || type === "str" || type === "inlineStr") return text;
    if (type === "s") return trimCell(texts[Number(text)] ?? failUnreadable());
    if (type === "b")
      return /^(?:1|true)$/i.test(text) ? "TRUE" : /^(?:0|false)$/i.test(text) ? "FALSE" : failUnreadable();
    const number = type === "d" ? daysOf(text, epoch) : type === "n" ? Number(text) : Number.NaN;
    if (Number.isNaN(number)) failUnreadable();
    const timeStyle = timeStyles[style] ?? (type === "d" ? ISO_STYLE : undefined);
    return timeStyle ? timeCell(number, timeStyle, epoch) : number;
  }

  /** A merged cell shows its text beside each of its rows, but only the first holds it. A number is not repeated. */
  #repeatMerged(range: string): void {
    if (!/^[A-Z]{1,3}[1-9]\d{0,8}:[A-Z]{1,3}[1-9]\d{0,8}$/.test(range)) return;
    const [{ row: first, column }, last] = cornersOf(range);
    const { rows } = this.#sheet;
    const text = rows[first]?.[column];
    if (typeof text !== "string") return;
    for (let row = first + 1; row <= last.row && row < rows.length && rows[row]?.[column] === undefined; row++)
      this.#set({ row, column }, text);
  }
}
