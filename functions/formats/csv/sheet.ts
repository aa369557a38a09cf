import { DECIMAL } from "../../model/shape.ts";
import { quote } from "../../model/wording.ts";
import { shortDecimal } from "../characters.ts";
import { failAt } from "../source.ts";
import { trimCell } from "../tables/cells.ts";
import {
  type DecimalMark,
  infinityOf,
  provenMarks,
  readNumber,
  type Settlement,
  settleByCurrency,
} from "../tables/numbers.ts";
import { columnLetters, forEachRow, OPEN_QUOTE, type SheetRow } from "../tables/rows.ts";

/** A delimited text as rows of cells, with the numbers in them and errors that name a cell. */
export class Sheet {
  readonly text: string;
  readonly delimiter: string;
  private marks?: Set<DecimalMark>;
  /** About the first cell whose separator was taken for thousands without proof of its own. */
  guess?: { line: number; warning: string };

  constructor(text: string, delimiter: string) {
    this.text = text;
    this.delimiter = delimiter;
  }

  /** Visits the rows that are not empty, one at a time. */
  forEachRow(visit: (row: SheetRow) => void): void {
    forEachRow(this.text, this.delimiter, (row, broken) =>
      broken ? failAt(this.text, row.offset, OPEN_QUOTE) : visit(row),
    );
  }

  fail(row: SheetRow, column: number, message: string): never {
    const { text } = this;
    let [offset, passed, quoted] = [row.offset, 0, false];
    for (; passed < column && offset < text.length && (quoted || text[offset] !== "\n"); offset++) {
      if (text[offset] === '"') quoted = !quoted;
      else if (text[offset] === this.delimiter && !quoted) passed++;
    }
    failAt(text, offset, `Cell ${columnLetters(column)}${row.number}: ${message}`);
  }

  /** A column here holds numbers of every kind, so the whole table has one convention. */
  private readonly settle = (cell: string): Settlement | undefined => {
    // A file that commas divide cannot use a bare comma for decimals, so its points are decimal points.
    if (this.delimiter === "," && DECIMAL.test(cell)) return { mark: "." };
    if (!this.marks) {
      const marks = new Set<DecimalMark>();
      this.forEachRow(({ cells }) => provenMarks(cells.map(trimCell), marks));
      this.marks = marks;
    }
    if (this.marks.size !== 1) return this.marks.size ? undefined : settleByCurrency(cell);
    const [mark] = this.marks;
    return cell.includes(mark) ? { mark } : { mark, because: "going by the decimal mark of the other numbers" };
  };

  /** Undefined for an empty cell, and for a column that the table lacks. */
  number(row: SheetRow, column: number | undefined): number | undefined {
    const cell = column === undefined ? "" : trimCell(row.cells[column] ?? "");
    if (column === undefined || !cell) return undefined;
    const short = shortDecimal(cell);
    if (short >= 0 && (this.delimiter === "," || cell.at(-4) !== ".")) return short;
    const read = readNumber(cell, this.settle) ?? { fault: `Write a number or nothing, not ${quote(cell)}.` };
    if ("fault" in read) this.fail(row, column, read.fault);
    if (read.warning) this.guess ??= { line: row.line, warning: read.warning };
    return read.value;
  }

  /** As `number`, where the infinity on the limit's own side may stand for no limit. */
  limit(row: SheetRow, column: number | undefined, side: "lower" | "upper"): number | undefined {
    const none = side === "lower" ? -Infinity : Infinity;
    return infinityOf(trimCell(row.cells[column ?? -1] ?? "")) === none ? none : this.number(row, column);
  }
}
