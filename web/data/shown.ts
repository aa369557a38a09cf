// The draft's data as the page shows it. Each entry is read once, off the main thread.
import { inThread } from "../reading/thread.ts";
import { contentOf, type Entry, entryNamed, setEntry } from "../storage/draft.ts";
import { noteTyping, takeLeftTyping } from "../storage/timeline.ts";
import { messageOf } from "../text/names.ts";
import { corrected } from "./correction.ts";
import { type Place, type Sheet, valueOfSheet } from "./sheet.ts";

/** It has only its name until it is read. */
export interface ShownEntry {
  name: string;
  sheet?: Sheet;
  /** A number, a text or a list. */
  json?: string;
  error?: string;
  /** What the correction that made this entry did beyond the plain. */
  notes?: string[];
}

const shown = new WeakMap<Entry, ShownEntry>();
const readings = new WeakMap<Entry, Promise<ShownEntry>>();

export function shownEntry(entry: Entry): ShownEntry {
  return shown.get(entry) ?? { name: entry.name };
}

async function read(entry: Entry): Promise<ShownEntry> {
  const { name } = entry;
  try {
    const value = await contentOf(entry);
    const sheet = await inThread("sheetOf", name, value);
    shown.set(entry, sheet ? { ...shownEntry(entry), sheet } : { name, json: JSON.stringify(value) });
  } catch (error) {
    // A correction that broke the table can then be taken back in the same grid.
    shown.set(entry, { ...shownEntry(entry), error: messageOf(error) });
  }
  const left = entryNamed(name) === entry && takeLeftTyping(name);
  if (left) correctCells(name, left, [[left.text]]);
  return shownEntry(entry);
}

export function readEntry(entry: Entry): Promise<ShownEntry> {
  const reading = readings.get(entry) ?? read(entry);
  readings.set(entry, reading);
  return reading;
}

/** Writes a block of cells into the draft. The grid shows it at once, and then the table as it is read again. */
export function correctCells(name: string, corner: Place, block: string[][]): Sheet | undefined {
  const entry = entryNamed(name);
  const before = entry && shown.get(entry)?.sheet;
  if (!before) return undefined;
  const { sheet, notes } = corrected(before, corner, block);
  if (sheet === before) noteTyping(null);
  else {
    setEntry(name, valueOfSheet(sheet));
    shown.set(entryNamed(name) as Entry, { name, sheet, notes });
  }
  return sheet;
}
