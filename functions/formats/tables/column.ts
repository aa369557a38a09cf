import { spend } from "../../model/meter.ts";
import { DECIMAL } from "../../model/shape.ts";
import { quote } from "../../model/wording.ts";
import { shortDecimal } from "../characters.ts";
import { UNSAVED } from "./cells.ts";
import {
  clockValue,
  type DecimalMark,
  isNumeric,
  type NumberReading,
  provenMarks,
  readNumber,
  type Settlement,
  settleByCurrency,
  unitOf,
} from "./numbers.ts";

/** A number where the source had types, as JSON does; otherwise trimmed text, which is empty for an empty cell. */
export type Content = string | number;

/** Digits that are a label: `007`, `12E3`, or more of them than a number can hold. */
export function isCode(cell: string): boolean {
  return /^(?:0\d+|\d+e\d+|\d{16,})$/i.test(cell);
}

const PHONE_NUMBER = /^\+\d[\d ]{6,}$/;

const hasThreeParts = (time: string): boolean => time.indexOf(":") < time.lastIndexOf(":");

/** What the rest of a table says about a column's numbers. */
export interface Conventions {
  /** Commas divide the cells, or a program wrote them. */
  plainPoints: boolean;
  /** The table is part of a model, whose own numbers have a decimal point. */
  inline: boolean;
  /** The decimal marks that the table's columns of numbers prove; if `firmly`, without those that may hold codes. */
  marks(firmly?: boolean): Set<DecimalMark>;
}

/** The cells of one column, and the convention by which its numbers are written. */
export class Column {
  readonly cells: Content[];
  /** Whether a model has taken a cell for a number. */
  isUsed = false;
  private readonly context: Conventions;
  /** The cells that look like numbers, and were typed as text. */
  private readonly typed?: Set<string>;
  private respelled?: Set<Content>;
  private longTimes?: string[];
  private marks?: Set<DecimalMark>;
  private numeric?: boolean;
  private readonly grouping: Partial<Record<DecimalMark, boolean>> = {};
  private units?: Map<string, string>;

  constructor(cells: Content[], context: Conventions, typed?: Set<string>) {
    this.cells = cells;
    this.typed = typed;
    this.context = context;
  }

  private texts(): string[] {
    return this.cells.filter((cell): cell is string => typeof cell === "string" && cell !== "");
  }

  provenMarks(): Set<DecimalMark> {
    this.marks ??= provenMarks(this.texts());
    return this.marks;
  }

  /** Whether every cell that is not empty is a number, and none is a code. */
  isNumeric(): boolean {
    const isTypedCode = (cell: string): boolean =>
      this.typed?.has(cell) === true && DECIMAL.test(cell) && String(Number(cell)) !== cell;
    this.numeric ??= this.texts().every((cell) => !isCode(cell) && !isTypedCode(cell) && isNumeric(cell));
    return this.numeric;
  }

  isTypedAsText(row: number): boolean {
    return this.typed?.has(this.cells[row] as string) === true;
  }

  /** The cells such as `1.10` beside which a `1.1` occurs, as among the numbers of sections and versions. */
  private respelledCells(): Set<Content> {
    if (!this.respelled) {
      const cells = new Set(this.texts());
      this.respelled = new Set(
        [...cells].filter((cell) => /^\d+\.\d*[1-9]0$/.test(cell) && cells.has(cell.slice(0, -1))),
      );
    }
    return this.respelled;
  }

  isRespelled(row: number): boolean {
    const cell = this.cells[row];
    return typeof cell === "string" && cell.endsWith("0") && cell.includes(".") && this.respelledCells().has(cell);
  }

  /** Whether its points may be those of items `1.2` or of days `15.10`. In a column of keys, more digits may follow. */
  mayHoldCodes(isKey: boolean): boolean {
    const code = isKey ? /^(?!0\.)\d+(?:\.\d+)?$/ : /^(?!0\.)\d\d?(?:\.(?:0?[1-9]|1[0-2]))?$/;
    return this.respelledCells().size > 0 || this.texts().every((cell) => code.test(cell));
  }

  /** Whether a cell is given back as it was typed. Where the source has no types, a column in use is one of numbers. */
  staysText(row: number): boolean {
    if (this.isTypedAsText(row)) return true;
    if (this.isUsed) return false;
    return this.respelledCells().size > 0 || PHONE_NUMBER.test(String(this.cells[row]));
  }

  /** Two cells that differ only in letter case, spacing or a closing point: the earlier text, and the later row. */
  findNearTwins(): { text: string; row: number } | undefined {
    const spellings = new Map<string, string>();
    for (const [row, cell] of this.cells.entries()) {
      if (typeof cell !== "string") continue;
      const folded = cell.toLowerCase().replace(/\s+|\.$/g, "");
      const text = spellings.get(folded) ?? cell;
      if (text !== cell) return { text, row };
      spellings.set(folded, text);
    }
    return undefined;
  }

  /** A spreadsheet that shows `950` with no decimals would not show 1.2 as `1,200` in the same column. */
  private groupsBy(separator: DecimalMark): boolean {
    const texts = separator in this.grouping ? [] : this.texts();
    this.grouping[separator] ??=
      texts.some((cell) => /^-?[1-9]\d{0,2}$/.test(cell)) &&
      texts.some((cell) => cell.at(-4) === separator && /\d\d0$/.test(cell)) &&
      !texts.some((cell) => /\d{4}/.test(cell));
    return this.grouping[separator];
  }

  /** Plain digits with a point, between commas. Spreadsheets on the web save `1.500` for 1500 there too. */
  private settlePlainPoint(cell: string): Settlement {
    const others = this.context.marks(true);
    if (others.has(".")) return { mark: "." };
    if (others.has(",")) return { mark: ",", because: "going by the decimal commas of the other columns" };
    const isDoubtful = cell.endsWith("0") && !this.context.inline;
    return isDoubtful
      ? { mark: ".", because: "with a decimal point. For thousands, leave the point out" }
      : { mark: "." };
  }

  private readonly settle = (cell: string): Settlement | undefined => {
    const { plainPoints, marks } = this.context;
    const own = this.provenMarks();
    if (own.size === 1) return { mark: [...own][0] };
    if (own.size) return undefined;
    if (plainPoints && DECIMAL.test(cell)) return this.settlePlainPoint(cell);
    const byCurrency = settleByCurrency(cell);
    if (marks().size !== 1) {
      if (byCurrency || !plainPoints || !cell.includes(",") || !this.groupsBy(",")) return byCurrency;
      return { mark: ".", because: "going by the whole numbers in its column" };
    }
    const [mark] = marks();
    if (byCurrency && byCurrency.mark !== mark) return undefined;
    if (mark === "." && cell.includes(".")) {
      if (marks(true).size) return { mark };
      if (this.groupsBy(".")) return undefined;
    }
    return byCurrency ?? { mark, because: "going by the decimal mark of the other columns" };
  };

  /** For a cell with a unit, another of the column that seems to be in a different one. */
  findOtherUnit(row: number): string | undefined {
    const unit = unitOf(String(this.cells[row]));
    if (!unit) return undefined;
    if (!this.units) {
      this.units = new Map();
      for (const each of this.cells.map(String)) {
        const own = unitOf(each);
        if (!this.units.has(own) && (own || Math.abs(Number(each)) > 1)) this.units.set(own, each);
      }
    }
    // Money often has its sign in the first row alone. Among percentages, a bare 7 is more likely 7% than 700%.
    return [...this.units].find(([other]) => other !== unit && (other || unit === "%"))?.[1];
  }

  read(row: number): NumberReading {
    spend(1);
    const cell = this.cells[row];
    if (typeof cell === "number") return { value: cell };
    const short = shortDecimal(cell);
    if (short >= 0 && cell.at(-4) !== ".") return { value: short };
    return readNumber(cell, this.settle) ?? notNumber(cell);
  }

  /** As `read`, for a cell that a model uses as a number. Only then does a time count as one, or its unit matter. */
  use(row: number): NumberReading {
    this.isUsed = true;
    const reading = this.read(row);
    const cell = this.cells[row];
    if (typeof cell === "number") return reading;
    if ("value" in reading) {
      const other = this.findOtherUnit(row);
      if (!other) return reading;
      const mixed = `${quote(other)} in the same column is in another unit. Units are not converted.`;
      return { ...reading, warning: `${quote(cell)} is read as ${reading.value}, and ${mixed}` };
    }
    const value = clockValue(cell);
    if (value === undefined) return reading;
    // A stopwatch writes 59:30 before 1:02:00, and a timetable 8:00 before 8:00:30.
    this.longTimes ??= this.texts().filter((other) => hasThreeParts(other) && clockValue(other) !== undefined);
    if (this.longTimes.length && !hasThreeParts(cell))
      return {
        fault: `Beside ${quote(this.longTimes[0])}, ${quote(cell)} may be in hours or in minutes. Write each time as h:mm:ss.`,
      };
    const unit = "in the unit of its first part. A spreadsheet's own formulas count it in days";
    return { value, warning: `${quote(cell)} is read as ${value}, ${unit}.` };
  }
}

function notNumber(cell: string): NumberReading {
  if (/^(?:true|false)$/i.test(cell)) return { value: /^t/i.test(cell) ? 1 : 0 };
  if (cell === UNSAVED)
    return {
      fault:
        "This formula has no saved value. Open the workbook in a spreadsheet program, recalculate it, and save it.",
    };
  if (!cell) return { fault: "This cell is empty. Write a number, 0 if that is what it means." };
  return { fault: `Write a number, not ${quote(cell)}.` };
}
