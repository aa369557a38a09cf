import type { Solve, SolveSummary } from "../../functions/api/schemas.ts";
import type { Model } from "../data/model.ts";
import { correctNote, dropNote, noteSaved, notesUnlike } from "../storage/recent.ts";
import { ApiError, getData, getProblemText, getSolve } from "./client.ts";

/**
 * The solve that this page made last. Its page opens from here: KV may not have it yet, and where storage failed
 * this is the only copy.
 */
let latest: { solve: Solve; model?: Model } | undefined;

export function rememberOwn(solve: Solve, model?: Model): void {
  latest = { solve, model };
  if (solve.saved) noteSaved(solve);
}

export function noteChanged(solve: Solve): void {
  if (latest && ownSolve(solve.id)) latest.solve = solve;
  noteSaved(solve);
}

export function forgetOwn(id: string): void {
  if (ownSolve(id)) latest = undefined;
}

/** A solve as the server has it now, or null where it has none. What this browser remembers of it follows suit. */
export async function lookUp(id: string): Promise<Solve | null> {
  try {
    const solve = await getSolve(id);
    if (latest && ownSolve(id)) latest.solve = solve;
    correctNote(solve);
    return solve;
  } catch (error) {
    if (!(error instanceof ApiError && error.status === 404)) throw error;
    forgetOwn(id);
    dropNote(id);
    return null;
  }
}

/**
 * Where the list and a note differ, either the list lags or another browser has made a change since. The solve's own
 * record tells which. Failing that the note stands, until the next look.
 */
export async function checkNotes(listed: SolveSummary[]): Promise<void> {
  for (const id of notesUnlike(listed)) await lookUp(id).catch(() => {});
}

/** Whether this page has a result that storage failed to keep. */
export function holdsOnlyCopy(): boolean {
  return latest?.solve.saved === false;
}

export function ownSolve(id: string): Solve | undefined {
  return latest?.solve.id === id ? latest.solve : undefined;
}

async function fetchModel({ id, hasData }: Solve): Promise<Model> {
  const [text, data] = await Promise.all([getProblemText(id), hasData ? getData(id) : undefined]);
  return { text, data };
}

/** A solve's model never changes, so the last one that was fetched serves every part of its page. */
let fetched: { id: string; model: Model } | undefined;

/** The text and the data that were solved. */
export async function solvedModel(solve: Solve): Promise<Model> {
  const { id } = solve;
  if (ownSolve(id) && latest?.model) return latest.model;
  if (fetched?.id === id) return fetched.model;
  const model = await fetchModel(solve);
  fetched = { id, model };
  return model;
}
