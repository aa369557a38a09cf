// Where a key takes the cursor of a grid, as in a spreadsheet.
import type { Place } from "../../data/sheet.ts";

export interface Cursor extends Place {
  /** The column in which a run of Tabs began, to which Enter comes back. */
  home?: number;
}

export interface Move {
  rows: number;
  columns: number;
  key: string;
}

const PAGE_ROWS = 10;

const STEPS: Record<string, [rows: number, columns: number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-PAGE_ROWS, 0],
  PageDown: [PAGE_ROWS, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
  Enter: [1, 0],
  Tab: [0, 1],
};

/** While a cell is `isEditing`, the keys that go sideways move within its text. */
export function moveOf(
  { key, shiftKey, ctrlKey, metaKey, altKey }: KeyboardEvent,
  isEditing: boolean,
): Move | undefined {
  if (!Object.hasOwn(STEPS, key) || altKey) return undefined;
  const [rows, columns] = STEPS[key];
  const isFar = ctrlKey || metaKey;
  if (key === "Enter" || key === "Tab")
    return isFar ? undefined : { key, rows: shiftKey ? -rows : rows, columns: shiftKey ? -columns : columns };
  if (columns !== 0 && (isEditing || shiftKey)) return undefined;
  if (!isFar) return { key, rows, columns };
  if (key === "Home" || key === "End") return { key, rows: columns, columns: 0 };
  return key.startsWith("Arrow")
    ? { key, rows: rows && rows * Infinity, columns: columns && columns * Infinity }
    : undefined;
}

/** The headings are row -1, and row `rowCount` is the empty one at the end. */
export function moved(from: Cursor, { key, rows, columns }: Move, rowCount: number, columnCount: number): Cursor {
  const within = (row: number, column: number): Place => ({
    row: Math.max(-1, Math.min(row, rowCount)),
    column: Math.max(0, Math.min(column, columnCount - 1)),
  });
  if (key === "Enter") return within(from.row + rows, rows > 0 ? (from.home ?? from.column) : from.column);
  const column = from.column + columns;
  if (key !== "Tab") return within(from.row + rows, column);
  if (column >= 0 && column < columnCount) return { row: from.row, column, home: from.home ?? from.column };
  const row = from.row + columns;
  return row < -1 || row > rowCount ? from : { row, column: column < 0 ? columnCount - 1 : 0 };
}
