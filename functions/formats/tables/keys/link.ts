// How the rows of two tables stand to each other, where the first column of one cannot name them.

import type { Table } from "../table.ts";
import { likenessOf } from "./labels.ts";

/**
 * A table that is counted from 1 may still have keys: codes such as `1.10`, or names of which one stands twice. Its
 * places then mean nothing to another table with the same keys in another order.
 */
export interface Link {
  /** `row` where the two columns agree row by row, and `position` where they do not seem to hold the same keys. */
  readonly by: "code" | "row" | "position";
  /** Whether the other reading is likely enough to be pointed out. */
  readonly isDoubtful: boolean;
  /** For each row of the one table, its code; and for each code, its rows in the other. */
  readonly codes: readonly string[];
  readonly rows: ReadonlyMap<string, readonly number[]>;
}

const KEY_HEADING =
  /(?:^|[\s_-])(?:id|code|key|sku|no|nr|number|ref|name|item|product|part|version|section|account|#)\.?$/i;

/** Whether a column holds keys, going by itself alone. */
function holdsKeys(table: Table, column: number): boolean {
  const heading = table.headings[column].replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ");
  return !table.labels(column).isNumeric() || KEY_HEADING.test(heading) || (column === 0 && table.named);
}

function rowsByCode(codes: readonly string[]): Map<string, number[]> {
  const rows = new Map<string, number[]>();
  for (const [row, code] of codes.entries()) {
    const known = rows.get(code);
    if (known) known.push(row);
    else if (code !== "") rows.set(code, [row]);
  }
  return rows;
}

const agreeRowByRow = (first: readonly string[], second: readonly string[]): boolean =>
  first.length === second.length && first.every((code, row) => code.toLowerCase() === second[row].toLowerCase());

/** From the rows of one table to those of another; or, with a `column`, from its cells where they are used as indices. */
export function linkOf(from: Table, to: Table, column?: number): Link {
  const sides = [from.labels(column ?? 0), to.labels(0)];
  const numbers = sides.map((side) => side.numbers());
  const [codes, others] = sides.map((side, at) => (numbers.every(Boolean) && numbers[at]?.map(String)) || side.texts());
  const rows = rowsByCode(others);
  const link = (by: Link["by"], isDoubtful = false): Link => ({ by, isDoubtful, codes, rows });

  const likenesses = new Set([...rows.keys()].map(likenessOf));
  if (!codes.some((code) => likenesses.has(likenessOf(code)))) return link("position");
  const agrees = agreeRowByRow(codes, others);
  if (agrees && column === undefined) return link("row");
  // That a cell is used as an index shows it to be a key.
  if (holdsKeys(to, 0) && (column !== undefined || holdsKeys(from, 0))) return link(agrees ? "row" : "code");
  const isHeadedAlike = from.column(to.headings[0]) === (column ?? 0);
  const seemsKeyed = from !== to && (isHeadedAlike || agreeRowByRow(codes.toSorted(), others.toSorted()));
  return link(!seemsKeyed ? "position" : agrees ? "row" : "code", true);
}
