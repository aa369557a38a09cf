// Changing some of a table's cells, and never what the others mean.
import { plainDecimal } from "../../functions/formats/tables/numbers.ts";
import { InputError } from "../../functions/model/errors.ts";
import { quote } from "../../functions/model/wording.ts";
import { arePercentages, asPercentage } from "./percent.ts";
import { hasTwoReadings, type Place, type Sheet, sheetOf, valueOfSheet } from "./sheet.ts";

export interface Correction {
  /** The same sheet where nothing changed. */
  sheet: Sheet;
  notes: string[];
}

/** The sheet with a block of cells written from a corner on. It grows to hold them, and a row that is left empty goes. */
function written(sheet: Sheet, corner: Place, block: string[][]): Sheet {
  const width = block.reduce((most, cells) => Math.max(most, corner.column + cells.length), sheet.headings.length);
  const widened = (cells: string[] = []): string[] =>
    cells.length === width ? cells : Array.from({ length: width }, (_, column) => cells[column] ?? "");
  const lines = [sheet.headings, ...sheet.rows].map(widened);
  const top = Math.min(corner.row + 1, lines.length);
  let isChanged = false;
  block.forEach((cells, down) => {
    lines[top + down] = widened(lines[top + down]).map((old, column) => {
      const cell = cells[column - corner.column] ?? old;
      if (cell === old || (cell === "" && top + down === 0)) return old;
      isChanged = true;
      return cell;
    });
  });
  if (!isChanged) return sheet;
  const [headings, ...rows] = lines;
  const columns = headings.map(
    (_, column) =>
      sheet.columns[column] ?? {
        isNumeric: false,
        strays: new Set<number>(),
        hasGroups: false,
        typedAsText: new Set<string>(),
        readings: new Map(),
      },
  );
  return { ...sheet, headings, rows: rows.filter((cells) => cells.some(Boolean)), columns };
}

/** `799.5` as `799,5`, and the reverse. Any other cell stays. */
function withOtherMark(cell: string): string {
  const isOneWay = (plainDecimal(cell, ".") === undefined) !== (plainDecimal(cell, ",") === undefined);
  const swapped = cell.replace(/[.,](?=\d)/g, (mark) => (mark === "." ? "," : "."));
  const numberIn = (text: string): string | undefined => plainDecimal(text, ".") ?? plainDecimal(text, ",");
  return isOneWay && numberIn(swapped) === numberIn(cell) ? swapped : cell;
}

/** `1.200 €` with one reading: as `1200 €`, or as `1.2000 €`. */
function pinned(cell: string, value: number): string {
  const bare = cell.replace(/(\d)[.,](?=\d{3})/, "$1");
  return Number(plainDecimal(bare, ".")) === value ? bare : cell.replace(/[.,]\d{3}/, "$&0");
}

/** The sheet as the solver would read it. Undefined where that is refused, which the page then says. */
function reread(sheet: Sheet): Sheet | undefined {
  try {
    const read = sheetOf("table", valueOfSheet(sheet));
    return read?.columns.length === sheet.columns.length ? read : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** For each column, the cells that had a value `before` and have another, or none, `after`. */
function movedBetween(before: Sheet, after?: Sheet): Map<string, number>[] {
  return before.columns.map(({ readings }, column) => {
    const now = after?.columns[column].readings;
    const moved = new Map<string, number>();
    for (const [cell, value] of readings)
      if (value !== undefined && now?.has(cell) && now.get(cell) !== value) moved.set(cell, value);
    return moved;
  });
}

const hasAny = (moved: Map<string, number>[]): boolean => moved.some(({ size }) => size > 0);

/** Gives each of those cells one reading. */
function withPins(sheet: Sheet, pins: Map<string, number>[]): Sheet {
  const pin = (cell: string, column: number): string => {
    const value = pins[column]?.get(cell);
    return value === undefined ? cell : pinned(cell, value);
  };
  return { ...sheet, rows: sheet.rows.map((cells) => cells.map(pin)) };
}

const andMore = (count: number): string => (count > 1 ? ` The same goes for ${count - 1} more.` : "");

/** Says how a cell with two readings is read, where it is new or had no reading before. */
function newReadings(before: Sheet, after: Sheet): string[] {
  const fresh = after.columns.flatMap(({ readings }, column) =>
    [...readings].filter(
      ([cell, value]) => value !== undefined && before.columns[column]?.readings.get(cell) !== value,
    ),
  );
  return fresh.slice(0, 1).map(([cell, value]) => `${quote(cell)} is read as ${value}.${andMore(fresh.length)}`);
}

/**
 * Whether `1.200` has thousands depends on the cells around it. Where a correction would change that, it takes the
 * table's decimal mark; failing that, the cells at stake are written so that they have one reading.
 */
function withValuesKept(before: Sheet, corner: Place, block: string[][]): Correction {
  const typed = block.flat();
  const isDoubtful = typed.some(hasTwoReadings);
  const plain = written(before, corner, block);
  if (plain === before || !(isDoubtful || before.columns.some(({ readings }) => readings.size > 0)))
    return { sheet: plain, notes: [] };

  let [sheet, read] = [plain, reread(plain)];
  const notes: string[] = [];
  const marked = typed.find((cell) => withOtherMark(cell) !== cell);
  if (marked && !isDoubtful && corner.row >= 0 && hasAny(movedBetween(before, read))) {
    const conforming = written(
      before,
      corner,
      block.map((cells) => cells.map(withOtherMark)),
    );
    const readSo = reread(conforming);
    if (readSo && !hasAny(movedBetween(before, readSo))) {
      [sheet, read] = [conforming, readSo];
      notes.push(
        `${quote(marked)} is written ${quote(withOtherMark(marked))}, so that the other numbers keep their values.`,
      );
    }
  }
  const pins: [string, number][] = [];
  // A fourth decimal proves a mark, which may move the cells of a further column.
  for (let round = 0; round <= sheet.columns.length; round++) {
    const moved = movedBetween(before, read);
    if (!hasAny(moved)) break;
    for (const cells of moved) for (const pin of cells) pins.push(pin);
    sheet = withPins(sheet, moved);
    read = reread(sheet);
  }
  for (const [cell, value] of pins.slice(0, 1))
    notes.push(
      `${quote(cell)} is now written ${quote(pinned(cell, value))}, to keep its value.${andMore(pins.length)}`,
    );
  if (!read) return { sheet, notes };
  const columns = sheet.columns.map((column, position) => ({ ...column, readings: read.columns[position].readings }));
  return { sheet: { ...sheet, columns }, notes: [...notes, ...newReadings(before, read)] };
}

/** A single cell that is typed among percentages is one too. A block is taken as its own sheet showed it. */
export function corrected(before: Sheet, corner: Place, given: string[][]): Correction {
  const block = given.map((cells) => cells.map((cell) => cell.replace(/[\t\r\n]+/g, " ").trim()));
  const [typed, ...others] = block.flat();
  const isAmongPercentages =
    others.length === 0 && corner.row >= 0 && arePercentages(before.rows.map((cells) => cells[corner.column]));
  return withValuesKept(before, corner, isAmongPercentages ? [[asPercentage(typed)]] : block);
}
