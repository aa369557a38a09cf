import { DECIMAL } from "../../../model/shape.ts";
import type { Column, Content } from "../column.ts";
import { readingsOf } from "./dates.ts";

/** A cell among names: a number only where that is spelled the same, so that `007` and `1.10` stay as they are. */
export function labelOf(cell: Content): Content {
  return Math.abs(Number(cell)) < 1e15 && String(Number(cell)) === cell ? Number(cell) : cell;
}

const KEY_HEADING =
  /(?:^|[\s_-])(?:id|code|key|sku|no|nr|number|ref|name|item|product|part|version|section|account|#)\.?$/i;

export function isKeyHeading(heading: string): boolean {
  return KEY_HEADING.test(heading.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " "));
}

/** Longer codes would fall together as numbers. */
const LONGEST_NUMBER = 15;

/** What a label has in common with its other spellings: `OPS` with `Ops`, and `01` and `TRUE` with 1. */
export function likenessOf(label: Content): Content {
  if (typeof label === "number") return label;
  const lower = label.toLowerCase();
  if (lower === "true" || lower === "false") return Number(lower === "true");
  return lower.length <= LONGEST_NUMBER && DECIMAL.test(lower) ? Number(lower) + 0 : lower;
}

/** Whether two labels have one likeness. Most that a loop compares are told apart by their last characters. */
export function areAlike(first: Content, second: Content): boolean {
  if (typeof first === "string" && typeof second === "string" && first[0] > "9" && second[0] > "9") {
    const last = first.charCodeAt(first.length - 1);
    const other = second.charCodeAt(second.length - 1);
    if ((last | other) < 128 && (last | 32) !== (other | 32)) return false;
  }
  return likenessOf(first) === likenessOf(second);
}

/** What the cells of one column are, as names and codes. Each lookup is made when it is first needed. */
export class Labels {
  readonly column: Column;
  private spelled?: Set<string>;
  private likenesses?: Set<Content>;
  private anyNumber?: boolean;
  private readings?: number[];
  private amounts?: Map<Content, number>;

  constructor(column: Column) {
    this.column = column;
  }

  /** Whether a cell is spelled just so. */
  has(label: Content): boolean {
    this.spelled ??= new Set(this.column.cells.map(String));
    return this.spelled.has(String(label));
  }

  /** Whether a cell is this number, as `2`, `2.0` and `02` are. */
  hasNumber(number: number): boolean {
    this.likenesses ??= new Set(this.column.cells.map(likenessOf));
    return this.likenesses.has(number);
  }

  hasAnyNumber(): boolean {
    this.anyNumber ??= this.column.cells.some((_, row) => "value" in this.column.read(row));
    return this.anyNumber;
  }

  /** The ways in which all of its dates can be read. */
  dateReadings(): number[] {
    this.readings ??= readingsOf(this.column.cells.map(String));
    return this.readings;
  }

  /** Each cell's number, where the column is one of numbers and spells none in two ways, as `1.1` and `1.10`. */
  numbers(): Content[] | undefined {
    const { column } = this;
    if (!column.isNumeric()) return undefined;
    const values = column.cells.map((cell, row) => {
      const reading = column.read(row);
      return "value" in reading ? reading.value : cell;
    });
    return new Set(values).size === new Set(column.cells).size ? values : undefined;
  }

  /** Each cell as it is spelled, but that a spreadsheet may save the code `1.10` as `1,10`. */
  texts(): string[] {
    return this.column.cells.map((cell) => String(cell).replace(/^(\d+),(\d+)$/, "$1.$2"));
  }

  private findAmounts(): Map<Content, number> {
    const { column } = this;
    const seen = new Set<Content>();
    const spellings = new Map<number, Content[]>();
    for (const [row, cell] of column.isNumeric() ? [] : column.cells.entries()) {
      if (seen.has(cell) || !/\d|^(?:true|false)$/i.test(String(cell))) continue;
      seen.add(cell);
      const reading = column.read(row);
      if (!("value" in reading) || reading.warning || column.findOtherUnit(row) || Math.abs(reading.value) >= 1e15)
        continue;
      const known = spellings.get(reading.value);
      if (known) known.push(cell);
      else spellings.set(reading.value, [cell]);
    }
    const isOneCode = (cells: Content[]): boolean =>
      new Set(cells.map((cell) => String(cell).toLowerCase())).size === 1;
    return new Map(
      [...spellings].flatMap(([value, cells]) => (isOneCode(cells) ? cells.map((cell) => [cell, value]) : [])),
    );
  }

  /** The number that a cell among texts spells, as `01` and `TRUE` do. None where `007` stands beside `7`. */
  amountAt(row: number): number | undefined {
    this.amounts ??= this.findAmounts();
    return this.amounts.get(this.column.cells[row]);
  }
}
