import type { Solve, SolveSummary } from "../../functions/api/schemas.ts";
import { stored } from "./stored.ts";

/** What this browser did lately, which the server's list may not show yet. */
export interface Recent {
  saved: { at: number; solve: SolveSummary }[];
  deleted: { at: number; id: string }[];
}

/** KV's list catches up in about a minute. After this long, the server is trusted over the browser. */
const LAG_MILLISECONDS = 5 * 60_000;

export const recent = stored<Recent>(
  "recent",
  { saved: [], deleted: [] },
  ({ saved, deleted }) => Array.isArray(saved) && Array.isArray(deleted),
);

function fresh<T extends { at: number }>(entries: T[], now: number): T[] {
  return entries.filter(({ at }) => now - at < LAG_MILLISECONDS);
}

export function isRecent(id: string): boolean {
  return fresh(recent.current.peek().saved, Date.now()).some(({ solve }) => solve.id === id);
}

export function summaryOf({ id, url, name, createdAt, state, result }: Solve): SolveSummary {
  return { id, url, name, createdAt, state, status: result.status, objective: result.objective };
}

function notesBut(id: string): Recent["saved"] {
  return fresh(recent.current.peek().saved, Date.now()).filter(({ solve }) => solve.id !== id);
}

export function noteSaved(solve: Solve): void {
  recent.update({ saved: [...notesBut(solve.id), { at: Date.now(), solve: summaryOf(solve) }] });
}

/** Brings a solve's note up to date, if it has one. The note lasts no longer for that. */
export function correctNote(solve: Solve): void {
  const { saved } = recent.current.peek();
  const place = saved.findIndex((note) => note.solve.id === solve.id);
  if (place >= 0) recent.update({ saved: saved.with(place, { ...saved[place], solve: summaryOf(solve) }) });
}

export function dropNote(id: string): void {
  recent.update({ saved: notesBut(id) });
}

/** The ids of the notes that the list lacks, or has under another name. */
export function notesUnlike(listed: SolveSummary[]): string[] {
  const names = new Map(listed.map(({ id, name }) => [id, name]));
  const notes = fresh(recent.current.peek().saved, Date.now());
  return notes.flatMap(({ solve: { id, name } }) => (names.get(id) === name ? [] : id));
}

export function noteDeleted(id: string): void {
  const { deleted } = recent.current.peek();
  recent.update({
    saved: notesBut(id),
    deleted: [...fresh(deleted, Date.now()), { at: Date.now(), id }],
  });
}

/** The server's list, corrected for its lag, newest first. */
export function withRecent(listed: SolveSummary[], { saved, deleted }: Recent, now: number): SolveSummary[] {
  const solves = new Map(listed.map((solve) => [solve.id, solve]));
  for (const { solve } of fresh(saved, now)) {
    const known = solves.get(solve.id);
    solves.set(solve.id, known?.state === "done" ? { ...known, name: solve.name } : solve);
  }
  for (const { id } of deleted) solves.delete(id);
  return [...solves.values()].sort((a, b) => Date.parse(b.createdAt) - Date.parse(a.createdAt));
}
