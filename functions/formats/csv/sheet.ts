import Papa from "papaparse";
import { DECIMAL } from "../../model/validate.ts";
import { quote } from "../../model/wording.ts";
import { plainSigns, shortDecimal } from "../characters.ts";
import { failAt, rangeFault } from "../source.ts";
import { trimCell } from "./layout.ts";
import { type DecimalMark, plainNumber, provenMark } from "./numbers.ts";

export interface SheetRow {
  cells: string[];
  /** Where the row starts in the text. */
  offset: number;
  line: number;
  /** The row's number in a spreadsheet, which differs from `line` after a cell of several lines. */
  number: number;
}

/** `A`, `B`, … `AA`. */
function columnLetters(column: number): string {
  return (column < 26 ? "" : columnLetters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}

/** A delimited text as rows of cells, with the numbers in them and errors that name a cell. */
export class Sheet {
  readonly text: string;
  readonly delimiter: string;
  private marks?: Set<DecimalMark>;
  /** The first cell whose separator was taken for thousands because of the other cells. */
  guessedThousands?: { line: number; cell: string; value: number };

  constructor(text: string, delimiter: string) {
    this.text = text;
    this.delimiter = delimiter;
  }

  /** Visits the rows that are not empty, one at a time. */
  forEachRow(visit: (row: SheetRow) => void): void {
    const { text, delimiter } = this;
    let [offset, line, number] = [0, 1, 1];
    Papa.parse<string[]>(text, {
      delimiter,
      newline: "\n",
      // The fast mode splits the whole text before it hands over a row.
      fastMode: false,
      step: ({ data: cells, errors, meta }) => {
        if (errors.length)
          failAt(
            text,
            offset,
            'A cell in this row opens with " and does not close with one. Write "" for a quote inside a cell.',
          );
        if (cells.some(trimCell)) visit({ cells, offset, line, number });
        for (; offset < meta.cursor; offset++) if (text.charCodeAt(offset) === 10) line++;
        number++;
      },
    });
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

  /** The one decimal mark that the table's other numbers prove, if they agree. */
  private decimalMark(): DecimalMark | undefined {
    if (!this.marks) {
      const marks = new Set<DecimalMark>();
      this.forEachRow(({ cells }) => {
        for (const cell of cells) {
          const mark = provenMark(trimCell(cell));
          if (mark) marks.add(mark);
        }
      });
      this.marks = marks;
    }
    return this.marks.size === 1 ? [...this.marks][0] : undefined;
  }

  private spelling(row: SheetRow, column: number, cell: string): string {
    // A file that commas divide cannot use a bare comma for decimals, so its points are decimal points.
    if (DECIMAL.test(cell) && (this.delimiter === "," || !/^[+-]?[1-9]\d{0,2}\.\d{3}$/.test(cell))) return cell;
    const [byPoint, byComma] = [plainNumber(cell, "."), plainNumber(cell, ",")];
    if (byPoint === undefined || byComma === undefined || byPoint === byComma)
      return byPoint ?? byComma ?? this.fail(row, column, `Write a number or nothing, not ${quote(cell)}.`);
    const mark = this.decimalMark();
    if (!mark)
      this.fail(
        row,
        column,
        `${quote(cell)} may be ${Number(byPoint)} or ${Number(byComma)}, and no other number settles the decimal mark. Write it with no thousands separator, or with a fourth decimal.`,
      );
    const spelling = mark === "." ? byPoint : byComma;
    if (!cell.includes(mark)) this.guessedThousands ??= { line: row.line, cell, value: Number(spelling) };
    return spelling;
  }

  /** Undefined for an empty cell, and for a column that the table lacks. */
  number(row: SheetRow, column: number | undefined): number | undefined {
    const cell = column === undefined ? "" : trimCell(row.cells[column] ?? "");
    if (column === undefined || !cell) return undefined;
    const short = shortDecimal(cell);
    if (short >= 0 && (this.delimiter === "," || cell.at(-4) !== ".")) return short;
    const spelling = this.spelling(row, column, cell);
    const value = Number(spelling);
    const fault = rangeFault(spelling, value);
    return fault ? this.fail(row, column, fault) : value;
  }

  /** As `number`, where the infinity on the limit's own side may stand for no limit. */
  limit(row: SheetRow, column: number | undefined, side: "lower" | "upper"): number | undefined {
    const cell = column === undefined ? "" : plainSigns(trimCell(row.cells[column] ?? ""));
    const sign = /^'?([+-]?)(?:inf|infinity|∞)$/i.exec(cell)?.[1];
    if (sign === undefined || (sign === "-") !== (side === "lower")) return this.number(row, column);
    return side === "lower" ? -Infinity : Infinity;
  }
}
