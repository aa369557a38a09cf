import { quote } from "../../model/wording.ts";
import type { Content } from "./column.ts";
import { type DecimalMark, isNumeric, plainDecimal } from "./numbers.ts";
import { type Grid, type Origin, Table } from "./table.ts";

const TOTAL_WORD =
  "(?:(?:grand|sub)[ -]?)?totals?|sum|summe|gesamt(?:summe|ergebnis)?|totale|totaal|somme|suma|合計|合计";
const TOTAL = new RegExp(`^(?:${TOTAL_WORD})(?:$|[\\s:(])`, "i");
const ENDS_IN_TOTAL = new RegExp(`(?:^|\\s)(?:${TOTAL_WORD}):?$`, "i");
const SUBTOTAL = new RegExp(`${ENDS_IN_TOTAL.source}|^(?:average|mean):?$`, "i");
const ALL = /^(?:all|overall|everything)\b/i;
const LONGEST_LABEL = 80;
const MOST_TOTAL_COLUMNS = 20;
const COUNTS_AS_ITEM = "counts as an item like the others. If it sums them up, remove it.";

/** A number as it is shown, and how far the spreadsheet's own may lie from it. */
interface Shown {
  value: number;
  rounding: number;
}

function shownNumber(cell: Content, mark: DecimalMark): Shown | undefined {
  const spelling = typeof cell === "number" ? String(cell) : plainDecimal(cell, mark);
  if (spelling === undefined) return undefined;
  const [, fraction = "", exponent = "0"] = /(?:\.(\d*))?(?:e(.+))?$/i.exec(spelling) as RegExpExecArray;
  return { value: Number(spelling), rounding: 0.5 * 10 ** (Number(exponent) - fraction.length) };
}

/** Whether a cell is the sum of some others, as far as their shown digits tell. */
export function isSumOf(total: Content, parts: Content[]): boolean {
  return ([".", ","] as const).some((mark) => {
    const sum = shownNumber(total, mark);
    if (!sum) return false;
    let [rest, squares, size] = [sum.value, sum.rounding ** 2, 0];
    for (const part of parts) {
      const { value, rounding } = shownNumber(part, mark) ?? { value: 0, rounding: 0 };
      rest -= value;
      squares += Math.min(rounding, sum.rounding) ** 2;
      size += Math.abs(value);
    }
    // Roundings add up like a random walk. Between small numbers they would excuse anything, so a hundredth is the most.
    return Math.abs(rest) <= Math.min(2 * Math.sqrt(squares), 0.01 * size) + 1e-12 * size;
  });
}

/** Whether a cell could be an average or a rate of some others. */
function liesAmong(total: Content, parts: Content[]): boolean {
  return ([".", ","] as const).some((mark) => {
    const value = shownNumber(total, mark)?.value ?? Number.NaN;
    const values = parts.flatMap((part) => shownNumber(part, mark)?.value ?? []);
    return values.some((other) => other <= value) && values.some((other) => other >= value);
  });
}

function isNumber(cell: Content): boolean {
  return typeof cell === "number" || isNumeric(cell);
}

const isText = (cell: Content | undefined): boolean => Boolean(cell) && !isNumber(cell as Content);

/** Whether a row stays in the group that the first column names, so that its own name is in the second. */
function continuesGroup({ columns: [groups, names] }: Grid, row: number): boolean {
  return row > 0 && groups[row] === groups[row - 1] && isText(names?.[row - 1]);
}

/** A row's first cell that is not empty, where that is a short text. In the first and last rows, numbers may stand before it. */
function labelOf(grid: Grid, row: number): string {
  const { columns } = grid;
  if (SUBTOTAL.test(String(columns[1]?.[row]).slice(0, LONGEST_LABEL)) && continuesGroup(grid, row))
    return String(columns[1][row]);
  const isOuter = row === 0 || row === columns[0].length - 1;
  const label = columns.find((cells) => cells[row] !== "" && !(isOuter && isNumber(cells[row])))?.[row];
  return typeof label === "string" && label.length <= LONGEST_LABEL ? label : "";
}

function lacksName(grid: Grid, row: number): boolean {
  const [first, second] = grid.columns;
  if (first[row] === "") return !grid.columns.some((cells) => isText(cells[row]));
  return second?.[row] === "" && continuesGroup(grid, row);
}

/** How many of a row's cells are sums of those of the rows `from` up to `to`. None unless the rest are too, or averages. */
function sumsIn({ columns }: Grid, row: number, [from, to]: [number, number], mayAverage: boolean): number {
  let sums = 0;
  for (const cells of columns) {
    if (!isNumber(cells[row])) continue;
    const others = cells.slice(from, to);
    if (isSumOf(cells[row], others)) sums += /[1-9]/.test(String(cells[row])) ? 1 : 0;
    else if (!mayAverage || !liesAmong(cells[row], others)) return 0;
  }
  return sums;
}

/** Labelled as a total, the first or last row may hold averages beside its sums. With no label, it must hold sums alone. */
function holdsTotals(grid: Grid, row: number): boolean {
  const [names] = grid.columns;
  const label = labelOf(grid, row);
  const isLabelled = TOTAL.test(label) || (row > 0 && ENDS_IN_TOTAL.test(label));
  const isOnlyBlank = names[row] === "" && names.length > 2 && names.filter((cell) => cell === "").length === 1;
  return (isLabelled || isOnlyBlank) && sumsIn(grid, row, row ? [0, row] : [1, names.length], isLabelled) > 0;
}

/** The rows that are marked as totals, and sum up those since the last marked row. One over all rows is no subtotal. */
function subtotalsOf(grid: Grid, marked: number[], mayAverage: boolean): number[] {
  const found: number[] = [];
  let from = 0;
  for (const row of marked) {
    if (from === 0 && row === grid.columns[0].length - 1) break;
    // That one cell equals the one above it may be chance.
    const agreeing = (row - from) * sumsIn(grid, row, [from, row], mayAverage);
    if (agreeing > (found.length ? 0 : 1)) found.push(row);
    from = row + 1;
  }
  return found;
}

/** By its name; or, as the last row, by more sums than chance would give. */
function readsLikeTotal(grid: Grid, row: number): boolean {
  const label = labelOf(grid, row);
  if (SUBTOTAL.test(label)) return true;
  if (row < grid.columns[0].length - 1) return false;
  return TOTAL.test(label) || (row > 1 && sumsIn(grid, row, [0, row], false) > (ALL.test(label) ? 0 : row > 2 ? 1 : 2));
}

/** The columns after the first that are headed as totals, and whether each holds the sums of those since the last. */
export function totalColumnsOf(table: Table): { column: number; holdsSums: boolean }[] {
  const columns = [...table.headings.keys()].slice(1);
  const marked = columns
    .filter((column) => ENDS_IN_TOTAL.test(table.headings[column].slice(0, LONGEST_LABEL)))
    .slice(-MOST_TOTAL_COLUMNS);
  const sumsUp = (column: number, parts: number[]): boolean =>
    parts.length > 0 &&
    table.keys.every((_, row) =>
      isSumOf(
        table.text(row, column),
        parts.map((part) => table.text(row, part)),
      ),
    );
  const items = columns.filter((column) => !marked.includes(column));
  return marked.map((column, at) => {
    const since = items.filter((part) => part < column && part > (marked[at - 1] ?? 0));
    return { column, holdsSums: sumsUp(column, since) || sumsUp(column, items) };
  });
}

/** A table without the rows that sum up others. Any other row that reads like one is pointed out. */
export function tableWithoutTotals(origin: Origin, grid: Grid): Table {
  const warnings: string[] = [];
  const rows = (): number[] => [...(grid.columns[0]?.keys() ?? [])];
  const warn = ([row, ...more]: number[], what: string): void => {
    if (row === undefined) return;
    const line = grid.lines ? `, line ${grid.lines[row]}` : "";
    const nameOf = (at: number): string =>
      lacksName(grid, at) || !isText(labelOf(grid, at)) ? "with no name" : quote(labelOf(grid, at));
    const [name, last] = [row, more.at(-1) ?? row].map(nameOf);
    const rest = more.length
      ? ` The same goes for ${more.length} more${last === name ? "" : `, down to ${last}`}.`
      : "";
    warnings.push(`Table ${quote(origin.name)}${line}: The row ${name} ${what}${rest}`);
  };
  const leaveOut = (found: number[]): void => {
    warn(found, "holds the sums of the others, and is left out.");
    for (const row of found.toReversed()) for (const cells of [...grid.columns, grid.lines]) cells?.splice(row, 1);
  };
  const labelled = rows().filter((row) => SUBTOTAL.test(labelOf(grid, row)));
  leaveOut(subtotalsOf(grid, labelled, true));
  // Names are also left out where they repeat. So these are subtotals only if all are, but for a grand total below them.
  const unnamed = rows().filter((row) => lacksName(grid, row));
  const sums = subtotalsOf(grid, unnamed, false);
  const isGrand = (row: number): boolean => row === grid.columns[0].length - 1 && row - 1 === sums.at(-1);
  if (sums.length > 1 && sums.length === unnamed.filter((row) => !isGrand(row)).length) leaveOut(sums);
  else warn(sums, COUNTS_AS_ITEM);
  const { length } = rows();
  leaveOut(length > 1 ? [length - 1, 0].filter((row) => holdsTotals(grid, row)).slice(0, 1) : []);
  warn(
    rows().filter((row) => readsLikeTotal(grid, row)),
    COUNTS_AS_ITEM,
  );
  const table = new Table(origin, grid);
  table.warnings.push(...warnings);
  return table;
}
