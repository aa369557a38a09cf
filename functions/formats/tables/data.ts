import { InputError } from "../../model/errors.ts";
import { MAX_NESTING } from "../../model/limits.ts";
import { spend } from "../../model/meter.ts";
import { describeValue, isRecord, pathTo } from "../../model/shape.ts";
import { plainName } from "../characters.ts";
import { dateText, plainCell, trimCell } from "./cells.ts";
import type { Content } from "./column.ts";
import { readTable } from "./read.ts";
import { checkSize } from "./size.ts";
import type { Table } from "./table.ts";
import { tableWithoutTotals } from "./totals.ts";

export type List = (number | string | List)[];

/** One entry of the data, checked. */
export type Datum = number | string | List | Table;

type GivenList = readonly (number | string | GivenList)[];

/** What a model is given from outside, by name: a number, a text, a list, or a table as row objects or as CSV. */
export type Data = Record<string, number | string | GivenList | readonly object[] | { csv: string }>;

const ENTRY = 'a number, a text, a list, an array of row objects, or {"csv": TEXT}';

function fail(path: string, message: string): never {
  throw new InputError({ path, message });
}

/** A column that the model does not use may hold anything, so no cell is refused here. */
function contentOf(value: unknown): Content {
  spend(1);
  if (value === null || value === undefined) return "";
  if (typeof value === "number") return Number.isFinite(value) ? value + 0 : String(value);
  if (typeof value === "string") return plainCell(trimCell(value));
  if (value instanceof Date) return dateText(value);
  return typeof value === "object" ? describeValue(value) : String(value);
}

/** The keys of the rows head the columns, in the order in which they first come. */
export function tableOfRows(name: string, rows: readonly unknown[]): Table {
  const keys = new Set<string>();
  let given = 0;
  for (const [at, row] of rows.entries()) {
    if (!isRecord(row))
      fail(pathTo(pathTo("data", name), at), `Write a row object like the first, not ${describeValue(row)}.`);
    for (const key of Object.keys(row)) {
      keys.add(key);
      given++;
    }
  }
  checkSize({ name }, rows.length, keys.size, given);
  // JavaScript moves keys such as "2024" to the front of an object, ahead of the one that names the row.
  const headings = [...keys];
  const first = headings.findIndex((key) => !/^(?:0|[1-9]\d*)$/.test(key));
  if (first > 0) headings.unshift(...headings.splice(first, 1));
  const cellOf = (row: Record<string, unknown>, key: string): Content =>
    Object.hasOwn(row, key) ? contentOf(row[key]) : "";
  const items = (rows as Record<string, unknown>[]).filter((row) => headings.some((key) => cellOf(row, key) !== ""));
  const columns = headings.map((key) => items.map((row) => cellOf(row, key)));
  return tableWithoutTotals({ name }, { headings, columns, plainPoints: true });
}

function checkList(list: unknown[], path: string, depth: number): List {
  if (depth > MAX_NESTING) fail(path.replace(/(?:\[\d+\])+$/, ""), `Lists nest at most ${MAX_NESTING} deep.`);
  for (const [at, item] of list.entries()) {
    if (Array.isArray(item)) checkList(item, pathTo(path, at), depth + 1);
    else if (typeof item !== "string" && !Number.isFinite(item))
      fail(pathTo(path, at), `Write a finite number, a text or a list, not ${describeValue(item)}.`);
  }
  return list as List;
}

function readDatum(name: string, value: unknown): Datum {
  const path = pathTo("data", name);
  if (typeof value === "string" || Number.isFinite(value)) return value as string | number;
  if (Array.isArray(value)) return isRecord(value[0]) ? tableOfRows(name, value) : checkList(value, path, 1);
  if (!isRecord(value) || Object.keys(value).join() !== "csv")
    fail(path, `Write ${ENTRY}, not ${describeValue(value)}.`);
  if (typeof value.csv !== "string") fail(`${path}.csv`, `Write the table as text, not ${describeValue(value.csv)}.`);
  return readTable(name, value.csv);
}

/** Checks the option `data`, and reads its tables. Throws an `InputError` with the path of the fault. */
export function readData(data: unknown): Map<string, Datum> {
  if (data === undefined) return new Map();
  if (!isRecord(data)) fail("data", `Write an object from each name to ${ENTRY}, not ${describeValue(data)}.`);
  const entries = Object.entries(data).filter(([, value]) => value !== undefined);
  return new Map(entries.map(([name, value]) => [plainName(name), readDatum(name, value)]));
}
