import { InputError, type InputFault } from "../../model/errors.ts";
import { pathTo } from "../../model/shape.ts";
import { didYouMean, listOf, quote } from "../../model/wording.ts";
import { plainName } from "../characters.ts";
import { Column, type Content, type Conventions } from "./column.ts";
import { isKeyHeading, Labels, labelOf } from "./keys/labels.ts";
import { type DecimalMark, infinityOf } from "./numbers.ts";

/** What a row is called: its first cell, or its place from 1. */
export type Key = string | number;

/** The name of one of a family's variables or quantities: `x[1,Oak chair]`. */
export function memberName(family: string, keys: Key[]): string {
  return `${family}[${keys.join(",")}]`;
}

/** Where a table came from, for its messages. */
export interface Origin {
  name: string;
  /** For a table inside a model: its lines are the model's. */
  inline?: boolean;
}

export interface Grid {
  headings: string[];
  /** The cells, a column at a time. */
  columns: Content[][];
  /** For each column, the cells that look like numbers and were typed as text. */
  texts?: (Set<string> | undefined)[];
  /** Each row's line in its text. Row objects have none. */
  lines?: number[];
  /** Commas divide the cells, or a program wrote them. */
  plainPoints: boolean;
  remarks?: Remarks;
}

/** The rows from a line on, which may be remarks and not items. */
interface Remarks {
  line: number;
  /** The table without them. */
  leaveOut(): Table;
}

/** A model needs a cell that is empty in a row that may be a remark, which shows that it is one. */
export class RemarkError extends InputError {
  readonly table: Table;
  readonly leaveOut: () => Table;

  constructor(fault: InputFault, table: Table, { leaveOut }: Remarks) {
    super(fault);
    this.table = table;
    this.leaveOut = leaveOut;
  }
}

const LISTED_HEADINGS = 12;

function faultIn({ name, inline }: Origin, line: number | undefined, message: string, cell = ""): InputFault {
  const place = `Table ${quote(name)}${line === undefined || inline ? "" : `, line ${line}`}${cell}`;
  return { message: `${place}: ${message}`, ...(inline ? { line, column: 1 } : { path: pathTo("data", name) }) };
}

/** A fault of a table as a whole, or of one of its lines. */
export function failInTable(origin: Origin, line: number | undefined, message: string): never {
  throw new InputError(faultIn(origin, line, message));
}

function foldHeading(heading: string): string {
  return plainName(heading).replace(/\s+/g, " ").trim();
}

/** What `Unit cost`, `unit-cost` and `unit_cost` have in common. */
function headingKey(heading: string): string {
  return foldHeading(heading)
    .toLowerCase()
    .replace(/(?<=\p{L})-(?=\p{L})|_/gu, " ");
}

/** One item a row, under headings. Rows and columns count from 0. A cell is read only when it is asked for. */
export class Table {
  readonly origin: Origin;
  readonly name: string;
  readonly headings: string[];
  readonly length: number;
  /** Grows as cells are read, by at most one for a column. */
  readonly warnings: string[] = [];
  private readonly columns: Column[];
  private readonly labelled: Labels[] = [];
  private readonly lines?: number[];
  private readonly remarks?: Remarks;
  private readonly warned = new Set<number>();
  private readonly compared = new Set<number>();
  private readonly places = new Map<string, number[]>();
  private readonly marks: Set<DecimalMark>[] = [];
  private naming?: { named: boolean; keys: Key[]; rows: Map<string, number> };

  constructor(origin: Origin, { headings, columns, texts, lines, plainPoints, remarks }: Grid) {
    this.origin = origin;
    this.name = origin.name;
    this.headings = headings.map(foldHeading);
    this.length = columns[0]?.length ?? 0;
    this.lines = lines;
    this.remarks = remarks;
    const context: Conventions = {
      plainPoints,
      inline: origin.inline === true,
      marks: (firmly) => this.provenMarks(firmly),
    };
    this.columns = columns.map((cells, column) => new Column(cells, context, texts?.[column]));
    this.headings.forEach((heading, column) => {
      const places = this.places.get(headingKey(heading));
      if (places) places.push(column);
      else this.places.set(headingKey(heading), [column]);
    });
  }

  /** Only columns of numbers count: a version `1.2` among the notes proves nothing. */
  private provenMarks(firmly = false): Set<DecimalMark> {
    const counts = (column: Column, at: number): boolean =>
      column.isNumeric() && !(firmly && column.mayHoldCodes(at === 0 || isKeyHeading(this.headings[at])));
    this.marks[Number(firmly)] ??= new Set(this.columns.filter(counts).flatMap((column) => [...column.provenMarks()]));
    return this.marks[Number(firmly)];
  }

  private nameRows(): NonNullable<Table["naming"]> {
    const index = (keys: Key[]): Map<string, number> => new Map(keys.map((key, row) => [String(key), row]));
    const [first] = this.columns;
    const readings = first?.cells.map((_, row) => first.read(row)) ?? [];
    const names = readings.map((reading, row) =>
      "value" in reading && first.isNumeric() ? reading.value : this.label(row, 0),
    );
    const hasFraction = readings.some((reading) => "value" in reading && !Number.isInteger(reading.value));
    const rows = index(names);
    if (!hasFraction && rows.size === this.length && !rows.has("")) return { named: true, keys: names, rows };
    const keys = names.map((_, row) => row + 1);
    return { named: false, keys, rows: index(keys) };
  }

  private get names(): NonNullable<Table["naming"]> {
    this.naming ??= this.nameRows();
    return this.naming;
  }

  /** Whether the first column names the rows: its cells all differ, and none is empty or a fraction. */
  get named(): boolean {
    return this.names.named;
  }

  get keys(): Key[] {
    return this.names.keys;
  }

  rowOf(key: Key): number | undefined {
    return this.names.rows.get(String(key));
  }

  /** Whether the first column is likely to be meant as keys, though it cannot name the rows. Known once a model is read. */
  seemsKeyed(): boolean {
    return isKeyHeading(this.headings[0]) || !this.columns[0].isUsed;
  }

  line(row: number): number | undefined {
    return this.lines?.[row];
  }

  /** A heading matches in any letter case, and with `_` for a space, unless two differ only so. */
  column(heading: string): number | undefined {
    const folded = foldHeading(heading);
    let found = this.places.get(headingKey(heading)) ?? [];
    if (found.length > 1) {
      const spelledSo = found.filter((column) => this.headings[column].toLowerCase() === folded.toLowerCase());
      found = spelledSo.length > 1 ? spelledSo.filter((column) => this.headings[column] === folded) : spelledSo;
    }
    return found.length === 1 ? found[0] : undefined;
  }

  /** Why `column` found nothing. */
  noColumn(heading: string): string {
    const table = `The table ${quote(this.name)}`;
    const alike = this.places.get(headingKey(heading))?.map((column) => quote(this.headings[column]));
    if (alike) return `${table} has columns headed ${listOf(alike.slice(0, LISTED_HEADINGS), "and")}. Rename one.`;
    const shown = this.headings.filter(Boolean).slice(0, LISTED_HEADINGS).map(quote);
    if (this.headings.length > LISTED_HEADINGS) shown.push("more");
    const hint = didYouMean(heading, this.headings) || ` Its headings are ${listOf(shown, "and")}.`;
    return `${table} has no column ${quote(heading)}.${hint}`;
  }

  text(row: number, column: number): string {
    return String(this.columns[column].cells[row]);
  }

  /** Whether a cell that looks like a number was typed as text. */
  isTypedAsText(row: number, column: number): boolean {
    return this.columns[column].isTypedAsText(row);
  }

  isEmpty(row: number, column: number): boolean {
    return this.columns[column].cells[row] === "";
  }

  private label(row: number, column: number): Key {
    return labelOf(this.columns[column].cells[row]);
  }

  labels(column: number): Labels {
    this.labelled[column] ??= new Labels(this.columns[column]);
    return this.labelled[column];
  }

  /** For an index or a comparison: a number in a column of numbers, and otherwise the text. */
  value(row: number, column: number): Key {
    if (this.columns[column].isNumeric()) {
      if (this.columns[column].isRespelled(row)) {
        const cell = this.text(row, column);
        const fault = `${quote(cell)} and ${quote(cell.slice(0, -1))} count as one number, except against a quoted text`;
        this.warn(row, column, `${fault}. If they are two codes, write the cell as ="${cell}".`);
      }
      return this.isEmpty(row, column) ? "" : this.number(row, column);
    }
    if (!this.compared.has(column)) {
      this.compared.add(column);
      // A spreadsheet's SUMIF takes `Search` and `search` for one group.
      const twins = this.columns[column].findNearTwins();
      if (twins) {
        const pair = `${quote(this.text(twins.row, column))} and ${quote(twins.text)}`;
        this.warn(twins.row, column, `${pair} count as different. If they are one, spell them alike.`);
      }
    }
    return this.label(row, column);
  }

  private warn(row: number, column: number, message: string): void {
    if (this.warned.has(column)) return;
    this.warned.add(column);
    this.warnings.push(`Table ${quote(this.name)}${this.describeCell(row, column)}: ${message}`);
  }

  /** As `value`, but text where a number cannot be read, and with no warning. For showing or saving a cell. */
  shown(row: number, column: number): Key {
    if (this.columns[column].staysText(row)) return this.text(row, column);
    const reading = this.columns[column].read(row);
    const isNumber =
      "value" in reading && (this.columns[column].isNumeric() || this.label(row, column) === reading.value);
    return isNumber ? reading.value : this.columns[column].cells[row];
  }

  /** Throws an `InputError` that names the cell, where it is empty, no number, or either of two. */
  number(row: number, column: number): number {
    const reading = this.columns[column].use(row);
    if ("fault" in reading) this.fail(row, column, reading.fault);
    if (reading.warning) this.warn(row, column, reading.warning);
    return reading.value;
  }

  /** As `number`, for a bound: undefined for an empty cell, and infinite for `inf`. */
  limit(row: number, column: number): number | undefined {
    return this.isEmpty(row, column) ? undefined : (infinityOf(this.text(row, column)) ?? this.number(row, column));
  }

  private describeCell(row: number, column: number): string {
    const name = this.named ? quote(this.text(row, 0)) : row + 1;
    return `, row ${name}, column ${quote(this.headings[column])}`;
  }

  fail(row: number, column: number, message: string): never {
    const { remarks } = this;
    const fault = faultIn(this.origin, this.line(row), message, this.describeCell(row, column));
    const isRemark = remarks && (this.line(row) ?? 0) >= remarks.line && this.isEmpty(row, column);
    throw isRemark ? new RemarkError(fault, this, remarks) : new InputError(fault);
  }
}
