// When two values of the data are the same, for `=`, `!=` and `in`.

import { isScalar } from "../../../../expression/tree/scalar.ts";
import { didYouMean, quote } from "../../../../model/wording.ts";
import { isCode } from "../../../tables/column.ts";
import type { Key, Table } from "../../../tables/index.ts";
import { momentsOf } from "../../../tables/keys/dates.ts";
import { areAlike, likenessOf } from "../../../tables/keys/labels.ts";
import { isNumeric } from "../../../tables/numbers.ts";
import type { NodeOf, Syntax } from "../../syntax/tree.ts";
import type { Scope } from "../scope.ts";
import { CellRef, cellOf, describe, plainKey, RowRef, showKey, type Value, type Vector } from "../values.ts";
import { keysIn } from "./pairing.ts";

/** A value, and where it came from. */
export type Operand = readonly [value: Value, node: Syntax];

/** The number that a cell among texts spells, as `01` does. */
function amountOf(value: Value): number | undefined {
  return value instanceof CellRef ? value.labels.amountAt(value.row) : undefined;
}

/** How a text, a cell or the first cell of a row is spelled. */
function spellingOf(value: Value): string | undefined {
  return typeof value === "string" ? value : cellOf(value)?.text;
}

/** The cell `1.10` is the number 1.1, but beside a cell `1.1` it is not the text "1.1". */
const isRespelled = (value: Value): boolean => value instanceof CellRef && value.labels.column.isRespelled(value.row);

/** A number never equals a cell in a column of texts. Most often it is a text without its quotes, as `2026-09-01` is. */
function checkMayBeNumber(scope: Scope, [value]: Operand, number: Value, at: Syntax): void {
  const cell = value instanceof RowRef && !value.table.named ? undefined : cellOf(value);
  if (!cell || cell.text === "" || cell.labels.hasAnyNumber()) return;
  const message = (): string =>
    `${scope.spelling(at)} gives ${describe(number)}, which no cell such as ${quote(cell.text)} equals. Write a date or a text in double quotes.`;
  scope.note(cell.labels, () => momentsOf(cell.text).every(Number.isNaN) || scope.fail(at, message()));
  scope.warn(at, message);
}

/** A text that no cell of a column holds is most likely misspelt, and would leave a sum empty without a word. */
function checkOccurs(scope: Scope, { table, column }: CellRef, text: NodeOf<"text">): void {
  scope.note(text, () => {
    scope.budget.expand(table.length);
    const cells = new Set(Array.from({ length: table.length }, (_, row) => table.text(row, column)));
    if (cells.has(text.text) || text.text === "" || typeof plainKey(text.text) === "number") return;
    const place = `the column ${quote(table.headings[column])} of ${quote(table.name)}`;
    scope.warn(text, () => `No cell in ${place} is ${quote(text.text)}.${didYouMean(text.text, cells)}`);
  });
}

function warnOfSpellings(scope: Scope, at: Syntax, first: Key, second: Key): void {
  const pair = `${showKey(first)} does not match ${showKey(second)}`;
  scope.warn(at, () => `${pair}, since they are spelled differently. If they are one, spell them alike.`);
}

/** Against a number that is written out, a cell must be a number. */
function labelAgainst(scope: Scope, [value, node]: Operand, other: Syntax): Key {
  if (value instanceof CellRef && other.kind === "number") return value.table.number(value.row, value.column);
  if (value instanceof CellRef && other.kind === "text") checkOccurs(scope, value, other);
  return scope.label(value, node);
}

/** Whether a label that missed a cell is told of elsewhere: it is a text of the model, or another cell holds it. */
function isAccountedFor([value]: Operand, [, other]: Operand, label: Key): boolean {
  if (!(value instanceof CellRef)) return false;
  return (other.kind === "text" && typeof label === "string") || value.labels.has(label);
}

/** Whether a row equals a value by its table's first column. Undefined where its key decides. */
function equalsRow(scope: Scope, row: Value, [value, node]: Operand): boolean | undefined {
  if (!(row instanceof RowRef)) return undefined;
  scope.notePlace(row.table, value, node);
  return keysIn(scope, value, row.table, node)?.has(row.key);
}

export function areEqual(scope: Scope, left: Operand, right: Operand): boolean {
  const a = left[0];
  const b = right[0];
  const paired = b instanceof RowRef ? equalsRow(scope, b, left) : equalsRow(scope, a, right);
  if (paired !== undefined) return paired;
  const first = labelAgainst(scope, left, right[1]);
  const second = labelAgainst(scope, right, left[1]);
  if (first === second) return !(typeof a === "string" ? isRespelled(b) : typeof b === "string" && isRespelled(a));
  if (typeof first !== typeof second) {
    if (isScalar(a)) checkMayBeNumber(scope, right, a, left[1]);
    else if (isScalar(b)) checkMayBeNumber(scope, left, b, right[1]);
    else if (spellingOf(a) === spellingOf(b)) return true;
  }
  if (typeof first === "number" && typeof second === "number") return false;
  if (typeof second === "number" && isScalar(b) && amountOf(a) === second) return true;
  if (typeof first === "number" && isScalar(a) && amountOf(b) === first) return true;
  if (areAlike(first, second) && !isAccountedFor(left, right, second) && !isAccountedFor(right, left, first))
    warnOfSpellings(scope, left[1], second, first);
  return false;
}

/**
 * What one side of an equation shares with any value of the `other` that it equals, or nearly equals. Undefined where
 * there is no one such thing.
 */
export function likenessAgainst(scope: Scope, operand: Operand, other: Syntax): Key | undefined {
  const [value] = operand;
  const label = labelAgainst(scope, operand, other);
  const likeness = likenessOf(label);
  if (typeof label === "number") return likeness;
  const mayBeAmount = typeof likeness === "string" && /\d|-$/.test(label) && !isCode(label) && isNumeric(label);
  return !mayBeAmount && (amountOf(value) ?? likeness) === likeness ? likeness : undefined;
}

/** The members of a set, as `areEqual` takes them. */
interface Contents {
  /** For each label, whether a member with it is a plain number. */
  labels: Map<Key, boolean>;
  /** The labels that only texts have, and how the members whose labels are numbers are spelled. */
  quoted: Set<Key>;
  numerals: Set<string | undefined>;
  amounts: Set<number | undefined>;
  /** The labels that are not their own likeness, by that. */
  spellings: Map<Key, Key>;
  /** Where the members are rows, or cells. */
  table?: Table;
  cells: CellRef[];
  /** For each table that is counted from 1, the keys of the rows that those cells equal. */
  rows: Map<Table, Set<Key>>;
}

const MEMBER_BYTES = 40;

function contentsOf(scope: Scope, set: Vector, at: Syntax): Contents {
  scope.budget.expand(4 * set.length);
  scope.budget.hold(MEMBER_BYTES * set.length);
  const contents: Contents = {
    labels: new Map(),
    quoted: new Set(),
    numerals: new Set(),
    amounts: new Set(),
    spellings: new Map(),
    cells: [],
    rows: new Map(),
  };
  for (let place = 0; place < set.length; place++) {
    const member = set.at(place);
    const label = scope.label(member, at);
    if (member instanceof RowRef) contents.table = member.table;
    if (member instanceof CellRef) contents.cells.push(member);
    if (typeof member !== "string") contents.quoted.delete(label);
    else if (!contents.labels.has(label)) contents.quoted.add(label);
    if (!contents.labels.get(label)) contents.labels.set(label, isScalar(member));
    if (typeof label === "number") {
      contents.numerals.add(spellingOf(member));
      continue;
    }
    contents.amounts.add(amountOf(member));
    if (likenessOf(label) !== label) contents.spellings.set(likenessOf(label), label);
  }
  return contents;
}

/** The keys of the rows of a table that is counted from 1, which the cells of a set equal. */
function rowsAmong(scope: Scope, { cells, rows }: Contents, table: Table, at: Syntax): Set<Key> {
  const keysOf = (cell: CellRef): Key[] => [...(keysIn(scope, cell, table, at) ?? [scope.label(cell, at)])];
  // Cells that are spelled alike equal the same rows.
  const keys =
    rows.get(table) ?? new Set([...new Map(cells.map((cell) => [cell.text, cell])).values()].flatMap(keysOf));
  rows.set(table, keys);
  return keys;
}

export function isMember(scope: Scope, operand: Operand, [collection, place]: Operand): boolean {
  const [value, node] = operand;
  const label = scope.label(value, node);
  if (value instanceof CellRef && place.kind === "list")
    scope.note(place.items, () => {
      for (const item of place.items) if (item.kind === "text") checkOccurs(scope, value, item);
    });
  const set = scope.set(collection, place);
  const number = typeof label === "number" ? label : amountOf(value);
  if (set.length && isScalar(set.at(0)) && isScalar(set.at(set.length - 1))) {
    if (typeof label === "string") checkMayBeNumber(scope, operand, set.at(0), place);
    if (value instanceof RowRef) for (const each of [label, set.at(0)]) scope.notePlace(value.table, each, place);
  }
  if (place.kind === "range")
    return number !== undefined && set.length > 0 && set.placeOf(number - Number(set.at(0)) + 1) !== undefined;

  const contents = scope.lasting(set, () => contentsOf(scope, set, place));
  const { labels, quoted, numerals, amounts, spellings, table, cells } = contents;
  if (value instanceof RowRef && !value.table.named && cells.length === set.length)
    return rowsAmong(scope, contents, value.table, place).has(label);
  const paired = table && keysIn(scope, value, table, node);
  if (paired) {
    scope.budget.work(paired.size);
    return [...paired].some((key) => labels.has(key));
  }
  if (labels.has(label) && !(quoted.has(label) && isRespelled(value))) return true;
  if (typeof label === "string" ? numerals.has(label) : labels.has(spellingOf(value) ?? Number.NaN)) return true;
  if (number !== undefined && (isScalar(value) ? amounts.has(number) : labels.get(number))) return true;
  const likeness = likenessOf(label);
  const near = labels.has(likeness) ? likeness : spellings.get(likeness);
  if (near === undefined || near === label) return false;
  const source = place.kind === "list" && place.items[0].kind === "text" ? place.items[0] : place;
  if (!isAccountedFor(operand, [near, source], near)) warnOfSpellings(scope, node, label, near);
  return false;
}
