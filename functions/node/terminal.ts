import { escapeUnsafe } from "../formats/characters.ts";
import type { Controls, Progress } from "./controls.ts";

/** Lines in which nothing from a user's file can move the cursor or recolour the terminal. */
export function safeLines(lines: string[]): string {
  return lines.map((line) => `${escapeUnsafe(line)}\n`).join("");
}

/** Ten digits show every gain that the default gap allows, and hide rounding. */
export function formatNumber(value: number | null, digits = 10): string {
  return value === null ? "-" : String(Number(value.toPrecision(digits)));
}

/** One long name should not push every other row's numbers off the screen. */
const WIDEST_COLUMN = 40;

/** Aligned columns: the first `textColumns` to the left, and the rest, which hold numbers, to the right. */
export function columns(rows: string[][], textColumns = 1): string[] {
  const cells = rows.map((row) => row.map(escapeUnsafe));
  const widths = cells[0].map((_, column) =>
    cells.reduce((widest, row) => Math.max(widest, Math.min(row[column].length, WIDEST_COLUMN)), 0),
  );
  const pad = (cell: string, column: number): string =>
    column < textColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return cells.map((row) => row.map(pad).join("  ").trimEnd());
}

const CLEAR_LINE = "\r\u001b[K";
const REDRAW_MILLISECONDS = 100;
const INTERRUPTED = 130;

function showsProgress(): boolean {
  return process.stderr.isTTY && process.env.TERM !== "dumb";
}

export function printAboveProgress(line: string): void {
  process.stderr.write((showsProgress() ? CLEAR_LINE : "") + safeLines([line]));
}

/** Runs a search with a progress line on a terminal. Ctrl-C ends it with what it has; a second one quits. */
export async function watched<Outcome>(
  label: string,
  search: (controls: Controls) => Promise<Outcome>,
): Promise<Outcome> {
  const { stderr } = process;
  const controller = new AbortController();
  const interrupt = (): void => (controller.signal.aborted ? process.exit(INTERRUPTED) : controller.abort());
  const started = performance.now();
  let drawn = started;

  const draw = ({ nodes, objective, bound }: Progress): void => {
    const now = performance.now();
    if (now - drawn < REDRAW_MILLISECONDS) return;
    drawn = now;
    const gap = objective === null || bound === null ? null : Math.abs(objective - bound);
    const figures = `best ${formatNumber(objective, 7)}  bound ${formatNumber(bound, 7)}  gap ${formatNumber(gap, 2)}`;
    const line = `${label}${((now - started) / 1000).toFixed(1)} s  ${figures}  ${nodes} nodes`;
    stderr.write(CLEAR_LINE + line.slice(0, (stderr.columns || 80) - 1));
  };

  process.on("SIGINT", interrupt);
  try {
    return await search({ signal: controller.signal, onProgress: showsProgress() ? draw : undefined });
  } finally {
    process.off("SIGINT", interrupt);
    if (drawn !== started) stderr.write(CLEAR_LINE);
  }
}
