// A file that holds a plan to set out from: a result or a solution as JSON, or a sheet of names and values.
import { InputError } from "../model/errors.ts";
import { indexVariables, type Problem, type Start } from "../model/problem.ts";
import { isRecord } from "../model/shape.ts";
import { checkStart, unknownInStart } from "../model/start.ts";
import { quote } from "../model/wording.ts";
import { escapeUnsafe } from "./characters.ts";
import { decodeWithWarnings } from "./decode.ts";
import { unpack } from "./gzip.ts";
import { plainText } from "./index.ts";
import { parseJson, placeFaults } from "./json/read.ts";
import { plainCell, unguard, withinText } from "./tables/cells.ts";
import { Column } from "./tables/column.ts";
import { isNumeric } from "./tables/numbers.ts";
import { OPEN_QUOTE, type SheetRow } from "./tables/rows.ts";
import { splitSheet } from "./tables/split.ts";

const LAYOUT = "Write a variable and its value on each line, as --csv does, or give the JSON of a result.";

function fail(line: number, message: string): never {
  throw new InputError({ message, line, column: 1 });
}

/** A solve of the HTTP API holds a result, and a result a solution. A variable of either name holds a number. */
function fromJson(text: string, problem: Problem): Start {
  let [value, path] = [parseJson(text), ""];
  for (const field of ["result", "solution"])
    if (isRecord(value) && typeof value[field] === "object")
      [value, path] = [value[field], path ? `${path}.${field}` : field];
  try {
    if (value === null) throw new InputError({ path, message: "This result has no solution. Give one that has." });
    checkStart(problem, value, path);
    return value as Start;
  } catch (error) {
    throw error instanceof InputError ? new InputError(placeFaults(text, error.errors)) : error;
  }
}

/** Finds the variable that a cell names, also as `--csv` spells it, and with spaces around its indices. */
function finder({ variables }: Problem): (cell: string) => string | undefined {
  const folded = (name: string): string => plainCell(name).replace(/\s*([[,\]])\s*/g, "$1");
  const exact = new Map(variables.map(({ name }) => [escapeUnsafe(name).trim(), name]));
  const near = new Map<string, string | undefined>();
  for (const { name } of variables) near.set(folded(name), near.has(folded(name)) ? undefined : name);
  return (cell) => exact.get(unguard(withinText(cell) ?? cell).trim()) ?? near.get(folded(cell));
}

/** Puts together a name such as `x[a,b]` that was typed between commas, without quotes. */
function withWholeNames(row: SheetRow): SheetRow {
  const from = row.cells.findIndex((cell) => /\[[^\]]*$/.test(cell));
  const to = row.cells.findIndex((cell, column) => column > from && cell.endsWith("]"));
  if (from < 0 || to < 0) return row;
  return { ...row, cells: row.cells.toSpliced(from, to - from + 1, row.cells.slice(from, to + 1).join()) };
}

const headingIn = ({ cells }: SheetRow, heading: RegExp): number => cells.findIndex((cell) => heading.test(cell));
const nameHeading = (row: SheetRow): number => headingIn(row, /^(?:variable|name)s?$/i);
const valueHeading = (row: SheetRow): number => headingIn(row, /^values?$/i);
const isHeader = (row: SheetRow): boolean => nameHeading(row) >= 0 && valueHeading(row) >= 0;

/** The rows of values, and their two columns. Without the headings of `--csv`, a value follows its name. */
function layOut(rows: SheetRow[], isName: (cell: string) => boolean): [body: SheetRow[], name: number, value: number] {
  const header = rows.find(isHeader);
  if (header) {
    const body = rows.filter((row) => row.line > header.line && !isHeader(row));
    return [body, nameHeading(header), valueHeading(header)];
  }
  const name = rows.find(({ cells }) => cells.some(isName))?.cells.findIndex(isName) ?? 0;
  const first = rows.findIndex(({ cells }) => isName(cells[name] ?? "") || isNumeric(cells[name + 1] ?? ""));
  return [first < 0 ? [] : rows.slice(first), name, name + 1];
}

function fromSheet(text: string, problem: Problem, warnings: string[]): Start {
  const { rows: split, delimiter, broken } = splitSheet(text);
  if (broken) fail(broken.line, OPEN_QUOTE);
  const rows = delimiter === "," ? split.map(withWholeNames) : split;
  const find = finder(problem);
  const [body, nameAt, valueAt] = layOut(rows, (cell) => find(cell) !== undefined);
  const headings = rows[rows.indexOf(body[0]) - 1]?.cells ?? [];
  const cells = body.map((row) => withinText(row.cells[valueAt] ?? "") ?? row.cells[valueAt] ?? "");
  const column = new Column(cells, { plainPoints: delimiter === ",", inline: false, marks: () => new Set() });
  const start = new Map<string, number>();
  let doubt: string | undefined;
  body.forEach(({ line, cells: { [nameAt]: cell = "", [valueAt + 1]: next = "" } }, row) => {
    const name = find(cell);
    if (!cells[row]) {
      if (cell && name === undefined)
        warnings.push(`Line ${line}: ${quote(cell)} is taken for a remark, and left out.`);
      return;
    }
    if (name === undefined)
      fail(line, cell ? unknownInStart(cell, indexVariables(problem)) : `This value has no name. ${LAYOUT}`);
    if (!headings[valueAt + 1] && isNumeric(next))
      fail(line, `${quote(name)} has two numbers. Write one, and put one that holds a comma in quotes, as "1,5".`);
    const reading = column.read(row);
    if ("fault" in reading) fail(line, `${quote(name)}: ${reading.fault}`);
    if ((start.get(name) ?? reading.value) !== reading.value) fail(line, `${quote(name)} has two values. Keep one.`);
    doubt ??= reading.warning && `Line ${line}: ${reading.warning}`;
    start.set(name, reading.value);
  });
  if (!start.size) fail(rows[0]?.line ?? 1, `No variable has a value here. ${LAYOUT}`);
  if (doubt) warnings.push(doubt);
  return Object.fromEntries(start);
}

/** An empty cell leaves its variable open. Throws an `InputError` that says where the fault is. */
export function readStart(bytes: Uint8Array, problem: Problem): { start: Start; warnings: string[] } {
  const { text: decoded, warnings } = decodeWithWarnings(unpack(bytes));
  const text = plainText(decoded);
  const isJson = /^\s*[{[]/.test(text) || /^\{\s*"/m.test(text);
  return { start: isJson ? fromJson(text, problem) : fromSheet(text, problem, warnings), warnings };
}
