// What differs between two tables, by row and column.
import type { Table } from "../../../functions/formats/tables/index.ts";
import { listOf } from "../../../functions/model/wording.ts";
import { counted } from "../numbers.ts";

export interface ChangedCell {
  /** Of its row. */
  name: string;
  /** Undefined where the whole row is added or removed. */
  column?: string;
  /** Undefined on the side that lacks the row or the column. */
  first?: string;
  second?: string;
}

export interface TableChanges {
  /** Empty where the tables hold the same. */
  summary: string;
  cells: ChangedCell[];
}

/** Something of the two tables, with its place in each that has it. */
type Pair = [name: string, first: number | undefined, second: number | undefined];

const MOST_KEY_COLUMNS = 3;
const MOST_NAMED_COLUMNS = 5;

function paired([first, second]: string[][]): Pair[] {
  const [before, after] = [first, second].map((names) => new Map(names.map((name, place) => [name, place])));
  return [...new Set([...first, ...second])].map((name) => [name, before.get(name), after.get(name)]);
}

function headingsOf({ headings }: Table): string[] {
  const isUnclear = (heading: string): boolean => !heading || headings.indexOf(heading) < headings.lastIndexOf(heading);
  return headings.map((heading, column) => (isUnclear(heading) ? `${heading} (column ${column + 1})`.trim() : heading));
}

/** Rows go by their names; else by the first few columns that tell them apart, as a route's two ends do; else by place. */
function rowNamesOf(tables: Table[]): string[][] {
  if (tables.every(({ named }) => named)) return tables.map(({ keys }) => keys.map(String));
  const widest = Math.min(MOST_KEY_COLUMNS, ...tables.map(({ headings }) => headings.length - 1));
  for (let width = 2; width <= widest; width++) {
    const names = tables.map((table) =>
      table.keys.map((_, row) => Array.from({ length: width }, (_, column) => table.shown(row, column)).join(", ")),
    );
    if (names.every((each) => new Set(each).size === each.length)) return names;
  }
  return tables.map(({ keys }) => keys.map((_, row) => `Row ${row + 1}`));
}

function rowText(table: Table, row?: number): string | undefined {
  return row === undefined ? undefined : table.headings.map((_, column) => table.text(row, column)).join(", ");
}

/** Cells are compared as they are read: `$5` is `5`, and the same `1.200` can be two numbers. */
function changedCell([a, b]: Table[], [name, ...rows]: Pair, [column, ...columns]: Pair): ChangedCell | undefined {
  const [first, second] = [a, b].map((table, side) => {
    const [row, at] = [rows[side], columns[side]];
    return row === undefined || at === undefined ? {} : { value: table.shown(row, at), text: table.text(row, at) };
  });
  if (first.value === second.value) return undefined;
  if (first.text === second.text) return { name, column, first: String(first.value), second: String(second.value) };
  return { name, column, first: first.text, second: second.text };
}

const isInBoth = ([, first, second]: Pair): boolean => first !== undefined && second !== undefined;

function someOf(names: string[]): string {
  const rest = names.length - MOST_NAMED_COLUMNS;
  return listOf(rest > 1 ? [...names.slice(0, MOST_NAMED_COLUMNS), `${counted(rest, "other")}`] : names, "and");
}

function summaryOf(rows: Pair[], columns: Pair[], cells: ChangedCell[]): string {
  const lacking = (pairs: Pair[], side: 1 | 2): string[] =>
    pairs.flatMap((pair) => (pair[side] === undefined ? pair[0] : []));
  const shared = new Set(columns.filter(isInBoth).map(([name]) => name));
  const changed = cells.flatMap(({ column }) => (column !== undefined && shared.has(column) ? column : []));
  const places = rows.filter(isInBoth).map(([, , second]) => second as number);
  const sentences = [
    changed.length > 0 && `${counted(changed.length, "cell")} changed, in ${someOf([...new Set(changed)])}.`,
    ...(["added", "removed"] as const).flatMap((verb) => {
      const [someRows, someColumns] = [rows, columns].map((pairs) => lacking(pairs, verb === "added" ? 1 : 2));
      return [
        someRows.length > 0 && `${counted(someRows.length, "row")} ${verb}.`,
        someColumns.length > 0 && `${counted(someColumns.length, "column")} ${verb}: ${someOf(someColumns)}.`,
      ];
    }),
    places.some((place, at) => place < places[at - 1]) && "The rows are in another order.",
  ];
  return sentences.filter(Boolean).join(" ");
}

export function changedCells(...tables: [Table, Table]): TableChanges {
  const rows = paired(rowNamesOf(tables));
  const columns = paired(tables.map(headingsOf));
  const cells = rows.flatMap((row): ChangedCell[] => {
    if (isInBoth(row)) return columns.flatMap((column) => changedCell(tables, row, column) ?? []);
    return [{ name: row[0], first: rowText(tables[0], row[1]), second: rowText(tables[1], row[2]) }];
  });
  return { summary: summaryOf(rows, columns, cells), cells };
}
