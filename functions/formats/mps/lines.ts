import { InputError } from "../../model/errors.ts";
import { spend } from "../../model/meter.ts";
import { DECIMAL } from "../../model/shape.ts";
import { quote } from "../../model/wording.ts";
import { isBlankAt, plainSigns, shortDecimal } from "../characters.ts";
import { lineEnd } from "../cursor.ts";
import { rangeFault } from "../source.ts";

/** Where the six fields of fixed MPS start and end, counted from 0. */
const FIXED_FIELDS = [
  [1, 3],
  [4, 12],
  [14, 22],
  [24, 36],
  [39, 47],
  [49, 61],
];

const COMMENT_FIELDS = [FIXED_FIELDS[2], FIXED_FIELDS[4]];

const opensComment = (text: string): boolean => text[0] === "$" || text[0] === "*";

/** No line has more fields than this, so a longer one need not be split to its end. */
const MOST_FIELDS = 7;

/** One line of an MPS file, split at blanks until `useFixedColumns` is called. */
export class Line {
  readonly text: string;
  readonly number: number;
  fields: string[] = [];
  /** Whether the column's name is left blank, as fixed MPS allows where it is that of the line above. */
  continues = false;

  constructor(text: string, number: number) {
    spend(text.length);
    this.text = text;
    this.number = number;
    for (let at = 0; at < text.length && this.fields.length < MOST_FIELDS; at++) {
      const start = at;
      while (at < text.length && !isBlankAt(text, at)) at++;
      if (at > start) this.fields.push(text.slice(start, at));
    }
  }

  /** In fixed MPS a field is known by its columns, and a name may hold spaces. */
  useFixedColumns(isName: (field: string) => boolean): void {
    const comment = COMMENT_FIELDS.find(
      ([start, end]) => opensComment(this.text.slice(start)) && !isName(this.text.slice(start, end).trim()),
    );
    const text = this.text.slice(0, comment?.[0]);
    const gaps = FIXED_FIELDS.map(([start], at) => text.slice(FIXED_FIELDS[at - 1]?.[1] ?? 0, start));
    // Punched cards kept a serial number from column 73 on.
    if (/\S/.test(gaps.join("") + text.slice(61, 72)))
      this.fail(0, "This line does not keep to the columns of fixed MPS, which a file with spaces in names needs.");
    const fields = FIXED_FIELDS.map(([start, end]) => text.slice(start, end).trim());
    this.continues = !fields[0] && !fields[1];
    this.fields = fields.filter(Boolean);
    if (!this.fields.length) this.fail(0, "This line holds nothing in the columns of fixed MPS. Remove it.");
  }

  /** After the first two fields, `$` or `*` starts a comment, unless it starts a name. */
  dropComment(isName: (field: string) => boolean): void {
    const { fields } = this;
    for (let at = 2; at < fields.length; at++) if (opensComment(fields[at]) && !isName(fields[at])) fields.length = at;
  }

  /** Visits the first field of the one or two pairs of a name and a number that start at a field. */
  forEachPair(first: number, visit: (field: number) => void): void {
    for (let field = first; field === first || field < this.fields.length; field += 2) {
      if (field + 1 >= this.fields.length || field > first + 2)
        this.fail(field, "Write one or two pairs of a name and a number on each line.");
      visit(field);
    }
  }

  /** What follows a heading's word. */
  argument(): string {
    return this.text.trim().slice(this.fields[0].length).trim();
  }

  fail(field: number, message: string): never {
    let offset = 0;
    for (const earlier of this.fields.slice(0, field)) offset = this.text.indexOf(earlier, offset) + earlier.length;
    const column = this.text.indexOf(this.fields[field] ?? "", offset) + 1;
    throw new InputError({ message, line: this.number, column });
  }

  /** Fortran's `1.5D3` and the infinities count as numbers. */
  value(field: number): number {
    const written = this.fields[field];
    const short = written.startsWith("-") ? -shortDecimal(written.slice(1)) : shortDecimal(written);
    if (!Number.isNaN(short)) return short;
    const spelling = plainSigns(written).replace(/d/i, "e");
    if (/^[+-]?(?:inf|infinity|∞)$/i.test(spelling)) return spelling.startsWith("-") ? -Infinity : Infinity;
    if (!DECIMAL.test(spelling)) {
      const hint = written.includes(",") ? " Write decimals with a point, and thousands with no separator." : "";
      this.fail(field, `Write a number here, not ${quote(written)}.${hint}`);
    }
    const value = Number(spelling);
    const fault = rangeFault(spelling, value);
    if (fault) this.fail(field, fault);
    return value;
  }
}

/** The lines that are not blank. */
export function* linesOf(text: string): Generator<Line> {
  for (let start = 0, number = 1; start < text.length; number++) {
    const end = lineEnd(text, start);
    const line = new Line(text.slice(start, end), number);
    if (line.fields.length) yield line;
    start = end + 1;
  }
}
