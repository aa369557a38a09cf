// How the rows of two tables stand to each other, where the first column of one cannot name them.

import type { Table } from "../table.ts";
import { isKeyHeading, likenessOf } from "./labels.ts";

/**
 * A table that is counted from 1 may still have keys: codes such as `1.10`, or names of which one stands twice. Its
 * places then mean nothing to another table with the same keys in another order.
 */
export interface Link {
  /** `row` where the keys agree row by row, and `position` where the tables do not seem to hold the same keys. */
  readonly by: "code" | "row" | "position";
  /** The headings, in the other table, of the columns that were compared. */
  readonly headings: readonly string[];
  /** Whether the other reading is likely enough to be pointed out. */
  readonly isDoubtful: boolean;
  /** For each row of the one table, its code; and for each code, its rows in the other. */
  readonly codes: readonly string[];
  readonly rows: ReadonlyMap<string, readonly number[]>;
}

/** Whether a column holds keys, going by itself alone. */
function holdsKeys(table: Table, column: number): boolean {
  return (
    !table.labels(column).column.isNumeric() || isKeyHeading(table.headings[column]) || (column === 0 && table.named)
  );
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

const areReordered = (first: readonly string[], second: readonly string[]): boolean =>
  agreeRowByRow(first.toSorted(), second.toSorted());

function sharesValue(first: readonly string[], second: readonly string[]): boolean {
  const likenesses = new Set(second.map(likenessOf));
  return first.some((code) => code !== "" && likenesses.has(likenessOf(code)));
}

/** The cells of two columns, spelled so that they can be compared. */
function codesOf(from: Table, own: number, to: Table, other: number): string[][] {
  const sides = [from.labels(own), to.labels(other)];
  const numbers = sides.map((side) => side.numbers());
  return sides.map((side, at) => (numbers.every(Boolean) && numbers[at]?.map(String)) || side.texts());
}

function linkByColumn(from: Table, to: Table, column?: number): Link {
  const [codes, others] = codesOf(from, column ?? 0, to, 0);
  const [rows, headings] = [rowsByCode(others), [to.headings[0]]];
  const link = (by: Link["by"], isDoubtful = false): Link => ({ by, headings, isDoubtful, codes, rows });
  const isHeadedAlike = from !== to && from.column(to.headings[0]) === (column ?? 0);

  if (!sharesValue(codes, others)) return link("position", isHeadedAlike && column !== undefined);
  const agrees = agreeRowByRow(codes, others);
  if (agrees && column === undefined) return link("row");
  // That a cell is used as an index shows it to be a key.
  const areKeys = column === undefined ? holdsKeys(to, 0) && holdsKeys(from, 0) : holdsKeys(to, 0) || isHeadedAlike;
  if (areKeys) return link(agrees ? "row" : "code");
  const seemsKeyed = isHeadedAlike || (from !== to && areReordered(codes, others));
  return link(!seemsKeyed ? "position" : agrees ? "row" : "code", true);
}

/** A key of several columns stands among the first of its table. */
const MOST_KEY_COLUMNS = 6;

/**
 * Where the first column does not tell the rows apart, further ones may: `region, product`. They complete the key if
 * both tables then hold the same keys. If they only speak against pairing by position, that is pointed out.
 */
function withFurtherColumns(from: Table, to: Table, link: Link): Link {
  let keys = codesOf(from, 0, to, 0);
  let [{ headings, isDoubtful }, fallback] = [link, link];
  for (let other = 1; other < Math.min(to.headings.length, MOST_KEY_COLUMNS); other++) {
    const named = from.column(to.headings[other]);
    const own = named ?? other;
    if (own >= from.headings.length) continue;
    const areKeys = holdsKeys(from, own) && holdsKeys(to, other);
    if (named === undefined && !areKeys) continue;
    const cells = codesOf(from, own, to, other);
    const longer = keys.map((side, at) => side.map((key, row) => `${key}, ${cells[at][row]}`));
    if (link.by !== "position" && areReordered(longer[0], longer[1])) {
      [keys, headings, isDoubtful] = [longer, [...headings, to.headings[other]], isDoubtful || !areKeys];
      const rows = rowsByCode(keys[1]);
      if (rows.size < to.length) continue;
      return agreeRowByRow(keys[0], keys[1]) ? link : { by: "code", headings, isDoubtful, codes: keys[0], rows };
    }
    const disagrees = areKeys && named !== undefined && sharesValue(cells[0], cells[1]);
    if (link.by !== "code" && disagrees && !agreeRowByRow(cells[0], cells[1]))
      fallback = { ...link, headings: [to.headings[other]], isDoubtful: true };
  }
  if (link.by !== "row" || agreeRowByRow(keys[0], keys[1])) return fallback;
  return { ...link, headings: headings.slice(1), isDoubtful: true };
}

/** From the rows of one table to those of another; or, with a `column`, from its cells where they are used as indices. */
export function linkOf(from: Table, to: Table, column?: number): Link {
  const link = linkByColumn(from, to, column);
  const mayBeLonger = from !== to && !column && from.length === to.length;
  return mayBeLonger && (link.by === "position" || link.rows.size < to.length)
    ? withFurtherColumns(from, to, link)
    : link;
}
