// A result as sheets: the user's own tables with the decisions beside them, and the rest of the answer.

import type { Kink, Result } from "../../model/result.ts";
import { statusText } from "../../model/wording.ts";
import { type CellValue, writeSheet } from "./cells.ts";
import type { DecimalMark } from "./numbers.ts";
import { type Key, memberName, type Table } from "./table.ts";

/** The first row holds the headings. */
export interface AnswerSheet {
  name: string;
  rows: CellValue[][];
}

export interface AnswerTable extends AnswerSheet {
  /** How many of the columns are the table's own; the answer's follow. */
  ownColumns: number;
}

export interface Family {
  name: string;
  kind: "variables" | "quantities";
  sets: { table?: string; keys: Key[] }[];
}

/** What a reading tells of a model's tables, and of the families over them. */
export interface TableModel {
  tables: Table[];
  families: Family[];
}

/** A family with a second index takes a column for each of its values, up to this many. */
const MOST_COLUMNS = 1000;

/** One column of the answer: a family, with all indices but the table's held. */
interface NewColumn {
  heading: string;
  kind: Family["kind"];
  memberAt(key: Key): string;
}

/** A family stands beside the first table among its indices. */
function columnsOf({ name, kind, sets }: Family, table: Table): NewColumn[] {
  const place = sets.findIndex((set) => set.table !== undefined);
  const others = sets.filter((_, at) => at !== place);
  if (sets[place]?.table !== table.name || others.reduce((count, { keys }) => count * keys.length, 1) > MOST_COLUMNS)
    return [];
  const held = others.reduce<Key[][]>(
    (starts, { keys }) => starts.flatMap((start) => keys.map((key) => [...start, key])),
    [[]],
  );
  return held.map((keys) => ({
    heading: keys.length ? memberName(name, keys) : name,
    kind,
    memberAt: (key) => memberName(name, keys.toSpliced(place, 0, key)),
  }));
}

function valueIn(values: Record<string, number | null> | null, name: string): CellValue {
  return values && Object.hasOwn(values, name) ? values[name] : undefined;
}

function besideTable(table: Table, columns: NewColumn[], { solution, quantities }: Result): AnswerTable {
  const own = new Set(table.headings.map((heading) => heading.toLowerCase()));
  const headings = columns.map(({ heading }) => (own.has(heading.toLowerCase()) ? `${heading} (answer)` : heading));
  const rows = table.keys.map((key, row) => [
    ...table.headings.map((_, column) => table.shown(row, column)),
    ...columns.map(({ kind, memberAt }) => valueIn(kind === "variables" ? solution : quantities, memberAt(key))),
  ]);
  return { name: table.name, rows: [[...table.headings, ...headings], ...rows], ownColumns: table.headings.length };
}

function newColumns(model?: TableModel): [Table, NewColumn[]][] {
  // Decisions come before what follows from them.
  const families =
    model?.families.toSorted((a, b) => Number(a.kind !== "variables") - Number(b.kind !== "variables")) ?? [];
  return (model?.tables ?? [])
    .map((table): [Table, NewColumn[]] => [table, families.flatMap((family) => columnsOf(family, table))])
    .filter(([, columns]) => columns.length);
}

/** Each table that a family is declared over, with that family as a new column. It is empty where there is no solution. */
export function answerTables(result: Result, model?: TableModel): AnswerTable[] {
  return newColumns(model).map(([table, columns]) => besideTable(table, columns, result));
}

/** The variables and quantities that stand beside no table. */
export function otherValues(result: Result, model?: TableModel): Record<Family["kind"], [string, number | null][]> {
  const shown = { variables: new Set<string>(), quantities: new Set<string>() };
  for (const [table, columns] of newColumns(model))
    for (const { kind, memberAt } of columns) for (const key of table.keys) shown[kind].add(memberAt(key));
  return {
    variables: Object.entries(result.solution ?? {}).filter(([name]) => !shown.variables.has(name)),
    quantities: Object.entries(result.quantities).filter(([name]) => !shown.quantities.has(name)),
  };
}

function verdictSheet(result: Result): AnswerSheet {
  const { objective, bound, gap, message, warnings } = result;
  const rows = [
    ["status", statusText(result)],
    ...Object.entries({ objective, bound, gap, message }),
    ...warnings.map((warning) => ["warning", warning]),
  ];
  return { name: "Verdict", rows };
}

/** A spreadsheet has 16,384 columns. */
const MOST_SWEPT_NAMES = 16_000;

/** A row for each point, and a column for each variable and quantity. */
export function sweepRows({ name, points }: NonNullable<Result["sweep"]>): CellValue[][] {
  const namesIn = (kind: "solution" | "quantities"): [typeof kind, string][] =>
    [...new Set(points.flatMap((point) => Object.keys(point[kind] ?? {})))].map((each) => [kind, each]);
  const names = [...namesIn("solution"), ...namesIn("quantities")].slice(0, MOST_SWEPT_NAMES);
  const rows = points.map((point) => [
    ...[point.value, point.status, point.objective, point.bound],
    ...names.map(([kind, each]) => valueIn(point[kind], each)),
  ]);
  return [[name, "status", "objective", "bound", ...names.map(([, each]) => each)], ...rows];
}

/** The rows and the bounds, with their prices. A limit at a kink has both of its rates beside that. */
function limitSheets({ constraints, boundPrices, kinks, solution }: Result): AnswerSheet[] {
  const sheet = (title: string, of: Kink["of"], headings: string[], rows: [string, ...CellValue[]][]): AnswerSheet => {
    const sides = new Map(kinks.filter((kink) => kink.of === of).map((kink) => [kink.name, kink]));
    const beside = (kink?: Kink): CellValue[] =>
      kink ? [kink.rising ?? "cannot rise", kink.falling ?? "cannot fall"] : [];
    const more = sides.size ? ["as it rises", "as it falls"] : [];
    return {
      name: title,
      rows: [[...headings, ...more], ...rows.map((row) => [...row, ...beside(sides.get(row[0]))])],
    };
  };
  return [
    sheet(
      "Rows",
      "row",
      ["row", "value", "slack", "lower", "upper", "price"],
      constraints.map(({ name, value, slack, lower, upper, price }) => [name, value, slack, lower, upper, price]),
    ),
    sheet(
      "Bounds",
      "bound",
      ["variable", "bound", "price"],
      Object.entries(boundPrices).map(([name, price]) => [name, valueIn(solution, name), price]),
    ),
  ];
}

/** The sheets of a workbook: the tables, the verdict, and those of the others that hold anything. */
export function answerSheets(result: Result, model?: TableModel): AnswerSheet[] {
  const { variables, quantities } = otherValues(result, model);
  const nearest = (result.conflict?.nearest ?? []).map(({ name, limit }) => [name, limit]);
  return [
    ...answerTables(result, model),
    verdictSheet(result),
    ...[
      { name: "Variables", rows: [["variable", "value"], ...variables] },
      { name: "Quantities", rows: [["quantity", "value"], ...quantities] },
      ...limitSheets(result),
      { name: "Nearest limits", rows: [["row", "limit"], ...nearest] },
      { name: "Sweep", rows: result.sweep ? sweepRows(result.sweep) : [] },
    ].filter((sheet) => sheet.rows.length > 1),
  ];
}

/** One table as it is, several each under its name, and the variables where there is none; then any sweep. */
function stackedRows(result: Result, model?: TableModel): CellValue[][] {
  if (result.sweep)
    return [...stackedRows({ ...result, sweep: null }, model), [], ["Sweep"], ...sweepRows(result.sweep)];
  const tables = answerTables(result, model);
  if (!tables.length) return [["variable", "value"], ...Object.entries(result.solution ?? {})];
  return tables.length === 1 ? tables[0].rows : tables.flatMap(({ name, rows }) => [[], [name], ...rows]).slice(1);
}

/** The text of a `.csv` file. Excel needs a byte-order mark to read anything but ASCII as UTF-8. */
export function answerCsv(result: Result, model?: TableModel): string {
  const text = writeSheet(stackedRows(result, model));
  return /[^\n -~]/.test(text) ? `\ufeff${text}` : text;
}

/** Rows to paste into a spreadsheet, with the decimal mark that it expects. */
export function pasteText(rows: CellValue[][], mark: DecimalMark = "."): string {
  const local = (cell: CellValue): CellValue | { plain: string } =>
    typeof cell === "number" ? { plain: String(cell).replace(".", mark) } : cell;
  return writeSheet(
    rows.map((cells) => cells.map(local)),
    "\t",
  );
}
