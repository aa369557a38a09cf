// Which of two values of the data comes first, for `<` and its like.

import { compare } from "../../../../expression/tree/scalar.ts";
import { quote } from "../../../../model/wording.ts";
import { hoursOf, momentsOf, seemsDate } from "../../../tables/keys/dates.ts";
import type { Scope } from "../scope.ts";
import { CellRef, cellOf, RowRef } from "../values.ts";
import type { Operand } from "./equality.ts";
import { keyAmong, linkFor } from "./pairing.ts";

/** Prices that a workbook holds as text keep their spelling, and by their letters `10.50` would come before `9.50`. */
const fractionValue = (text: string): number | undefined => (/^[+-]?\d+\.\d+$/.test(text) ? Number(text) : undefined);

const byLetters = (first: string, second: string): number => (first === second ? 0 : first < second ? -1 : 1);
const padded = (text: string): string => text.replace(/\d+/g, (digits) => digits.padStart(16, "0"));

/** Whether `9/1/2026` has its month first is told by the other dates of its column. Undefined unless both are dates. */
function orderOfDates(scope: Scope, operands: Operand[], texts: string[]): number | undefined {
  const [first, second] = texts.map(momentsOf);
  const ways = [0, 1].map((reading) => Math.sign(first[reading] - second[reading]));
  const open = [0, 1].filter((reading) => !Number.isNaN(ways[reading]));
  if (open.length < 2 || ways[0] === ways[1]) return ways[open[0]];
  const proven = open.filter((reading) =>
    operands.every(([value]) => cellOf(value)?.labels.dateReadings().includes(reading) ?? true),
  );
  if (proven.length === 1) return ways[proven[0]];
  const both = texts.map(quote).join(" and ");
  // Between two dates of one spelling, the month first is also the order of their letters.
  if (texts.some((text) => !/^\d\d?[-/]\d\d?[-/]/.test(text)))
    scope.fail(
      operands[0][1],
      `The order of ${both} depends on whether the month comes first. Write dates as 2027-01-31.`,
    );
  scope.warn(operands[0][1], () => `${both} are compared with the month first. To be sure, write dates as 2027-01-31.`);
  return ways[0];
}

function orderOfTexts(scope: Scope, operands: Operand[], texts: string[]): number {
  const [first, second] = texts;
  const dated = orderOfDates(scope, operands, texts);
  if (dated !== undefined) return dated;
  const way = byLetters(first, second);
  const isMixed =
    texts.some((text) => momentsOf(text).some(Number.isFinite)) && !texts.every((text) => /^\d{4}/.test(text));
  const seemsMisled = isMixed || texts.every(seemsDate) || byLetters(padded(first), padded(second)) !== way;
  // Against the name of another row, the order of the rows is a second reading.
  const [[row, at]] = operands;
  const byRows = row instanceof RowRef ? Math.sign(row.row - (row.table.rowOf(second) ?? Number.NaN)) : Number.NaN;
  if (row instanceof RowRef && !Number.isNaN(byRows)) {
    if (seemsMisled || byRows === way) return byRows;
    const advice = `For the order of the rows, write ${row.table.name}[${quote(second)}].`;
    scope.warn(at, () => `A row is compared with the text ${quote(second)} letter by letter. ${advice}`);
  } else if (way && seemsMisled)
    scope.warn(at, () => {
      const [earlier, later] = texts.toSorted().map(quote);
      return `Texts are compared letter by letter, so ${earlier} comes before ${later}. Write dates as 2027-01-31, and numbers in texts with as many digits each.`;
    });
  return way;
}

/** Numbers, times and dates by size, other texts by their letters, and the rows of one table by their order in it. */
export function order(scope: Scope, [a, left]: Operand, [b, right]: Operand): number {
  if (a instanceof RowRef && b instanceof RowRef) {
    if (linkFor(scope, a, b.table, left)) {
      const row = b.table.rowOf(keyAmong(scope, a, b.table, left)) as number;
      return order(scope, [new RowRef(b.table, row), left], [b, right]);
    }
    if (a.table === b.table && (!a.table.named || [a.key, b.key].some((key) => typeof key === "string")))
      return a.row - b.row;
  } else if (a instanceof RowRef) {
    // Against a column of the same keys, a row that is counted from 1 stands for its own key.
    if (b instanceof CellRef && linkFor(scope, b, a.table, right))
      return order(scope, [cellOf(a) as CellRef, left], [b, right]);
    scope.notePlace(a.table, b, right);
  } else if (b instanceof RowRef) return -order(scope, [b, right], [a, left]);
  if (typeof a === "string" || typeof b === "string") {
    const keys = [scope.key(a, left), scope.key(b, right)];
    const texts = keys.map(String);
    for (const sizeOf of [hoursOf, fractionValue]) {
      const [one, other] = texts.map(sizeOf);
      if (one !== undefined && other !== undefined) return Math.sign(one - other);
    }
    if (keys.every((key) => typeof key === "string"))
      return orderOfTexts(
        scope,
        [
          [a, left],
          [b, right],
        ],
        texts,
      );
    if (keys.every((key) => typeof key === "number")) return Math.sign(keys[0] - keys[1]);
  }
  return compare(scope.number(a, left), scope.number(b, right));
}
