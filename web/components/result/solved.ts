// A stored solve's model and data, read in the page.
import type { Solve } from "../../../functions/api/schemas.ts";
import { solvedModel } from "../../api/own-solves.ts";
import type { Model } from "../../data/model.ts";
import type { Subject } from "../../live/jobs.ts";
import type { SolvedReading } from "../../reading/reading.ts";
import type { Source } from "../../reading/source.ts";
import { inThread } from "../../reading/thread.ts";

export type Solved = Model & SolvedReading;

async function sourceOf(solve: Solve, model?: Model): Promise<Source> {
  return { ...(model ?? (await solvedModel(solve))), format: solve.format, objective: solve.options.objective };
}

/** What it takes to solve it again in the browser, or to solve a changed `model` in the same way. */
export async function subjectOf(solve: Solve, model?: Model): Promise<Subject> {
  const { absoluteGap, relativeGap, proof } = solve.options;
  return { source: await sourceOf(solve, model), options: { absoluteGap, relativeGap, proof } };
}

export async function loadSolved(solve: Solve): Promise<Solved> {
  const source = await sourceOf(solve);
  // A conflict's rows are counted in the reading that was solved.
  const conflict = solve.reading === "changed" ? null : solve.result.conflict;
  return { ...source, ...(await inThread("readSolved", { ...source, conflict }, solve.result)) };
}

async function sourceOfTables(solve: Solve): Promise<Source | undefined> {
  return solve.format === "ratio" && solve.reading !== "refused" ? sourceOf(solve) : undefined;
}

export async function solvedWorkbook(solve: Solve): Promise<Uint8Array> {
  return inThread("workbookOf", solve.result, await sourceOfTables(solve));
}

export async function solvedCsv(solve: Solve): Promise<string> {
  return inThread("csvOf", solve.result, await sourceOfTables(solve));
}
