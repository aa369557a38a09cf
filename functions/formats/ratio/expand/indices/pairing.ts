// A row of one table, as an index of what stands for the rows of another.
import { didYouMean, listOf, quote } from "../../../../model/wording.ts";
import type { Key, Table } from "../../../tables/index.ts";
import { type Link, linkOf } from "../../../tables/keys/link.ts";
import type { Span } from "../../syntax/tree.ts";
import type { Scope } from "../scope.ts";
import { CellRef, plainKey, RowRef, type Value } from "../values.ts";

const LINKED_BYTES = 80;

const both = (first: Table, second: Table): string => `${quote(first.name)} and ${quote(second.name)}`;
const columnsOf = ({ headings }: Link): string => listOf(headings.map(quote), "and");
const keyAt = (table: Table, row: number): Key => plainKey(table.keys[row]);

function linkBetween(scope: Scope, from: Table, to: Table, column?: number): Link {
  const byTable = scope.lasting(from, () => new Map<Table, Map<number | undefined, Link>>());
  const links = byTable.get(to) ?? new Map<number | undefined, Link>();
  let link = links.get(column);
  if (!link) {
    scope.budget.expand(10 * (from.length + to.length));
    scope.budget.keep(LINKED_BYTES * (from.length + to.length));
    link = linkOf(from, to, column);
    byTable.set(to, links.set(column, link));
  }
  return link;
}

/** How a row or a cell finds its row in a table. Undefined where it does so by its own key. */
export function linkFor(scope: Scope, index: RowRef | CellRef, table: Table, at: Span): Link | undefined {
  const isRow = index instanceof RowRef;
  if (isRow ? index.table === table || (index.table.named && table.named) : table.named) return undefined;
  const link = linkBetween(scope, index.table, table, isRow ? undefined : index.column);
  if (link.isDoubtful)
    scope.warn(at, () => {
      const rows = `The rows of ${both(index.table, table)} pair up`;
      return link.by === "position" || link.headings[0] !== table.headings[0]
        ? `${rows} by position, though both seem to have keys in ${columnsOf(link)}. To pair them by name, start each table with a column of names that all differ.`
        : `${rows} by the values of ${columnsOf(link)}. If those are no keys, start each table with a column that numbers its rows.`;
    });
  return link.by === "position" ? undefined : link;
}

function rowsFor({ by, codes, rows }: Link, row: number): readonly number[] {
  return by === "row" ? [row] : (rows.get(codes[row]) ?? []);
}

/** The keys of the rows of `table` that a cell, or a row of another, equals. Undefined where that is its own key. */
export function keysIn(scope: Scope, value: Value, table: Table, at: Span): Set<Key> | undefined {
  const link = (value instanceof RowRef || value instanceof CellRef) && linkFor(scope, value, table, at);
  if (!link) return undefined;
  const rows = value instanceof RowRef ? rowsFor(link, value.row) : (link.rows.get(link.codes[value.row]) ?? []);
  scope.budget.work(rows.length);
  return new Set(rows.map((each) => keyAt(table, each)));
}

/** Two tables that are each counted from 1, by numbers or by a list, may pair up by position through those. */
export function noteCounting(scope: Scope, table: Table, at: Span): void {
  const { counted } = scope;
  if (counted.has(table)) return;
  for (const other of counted) {
    scope.budget.work(1);
    if (other.length !== table.length || (other.named && table.named)) continue;
    if (linkBetween(scope, other, table).by === "code")
      scope.warn(
        at,
        () =>
          `${both(other, table)} are both taken by position, and their keys are in different orders. To pair their rows, loop over one table, and declare the variables over it.`,
      );
  }
  counted.add(table);
}

/** What an index stands for, among members that stand for the rows of `table`, if of any. */
export function keyAmong(scope: Scope, index: Value, table: Table | undefined, at: Span): Key {
  const link = table && (index instanceof RowRef || index instanceof CellRef) && linkFor(scope, index, table, at);
  if (!link) {
    const key = scope.key(index, at);
    const counted = index instanceof RowRef ? !table && index.table : !(index instanceof CellRef) && table;
    if (counted && typeof key === "number") {
      noteCounting(scope, counted, at);
      scope.notePlace(counted, key, at);
    }
    return key;
  }
  const rows = rowsFor(link, index.row);
  if (rows.length === 1) return keyAt(table, rows[0]);
  const code = link.codes[index.row];
  const fault = rows.length
    ? `${rows.length} rows of ${quote(table.name)} have ${quote(code)} there. Make them differ, or add them up with sum(… for r in ${table.name} if …).`
    : `no row of ${quote(table.name)} has ${quote(code)} there.${didYouMean(code, link.rows.keys()) || " Add one."}`;
  scope.fail(at, `The rows of ${both(index.table, table)} pair up by ${columnsOf(link)}, and ${fault}`);
}
