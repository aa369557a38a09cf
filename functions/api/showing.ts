import { jsonPieces } from "../store/pieces.ts";
import type { SolveRecord } from "../store/records.ts";
import { deliver } from "./delivery.ts";
import type { AppContext } from "./environment.ts";
import { recheck } from "./reading/recheck.ts";
import type { Solve } from "./schemas.ts";

export function pageUrl(c: AppContext, id: string): string {
  return new URL(`/r/${id}`, c.req.url).href;
}

/** Field by field, so that nothing that is added to the record is published by accident. */
async function showSolve(c: AppContext, record: SolveRecord, saved: boolean): Promise<Solve> {
  const { id, name, createdAt, expiresAt, state, format, sizes, hasData, options } = record;
  const { reading, notice } = await recheck(c, record);
  const result = notice ? { ...record.result, warnings: [notice, ...record.result.warnings] } : record.result;
  const url = pageUrl(c, id);
  return {
    id,
    url,
    name,
    createdAt,
    expiresAt,
    state,
    saved,
    format,
    sizes,
    hasData,
    reading,
    notice,
    options,
    result,
  };
}

/** Answers with a solve. One that has just been made, and saved, comes with its `Location`. */
export async function sendSolve(
  c: AppContext,
  record: SolveRecord,
  status: 200 | 201 | 202 = 200,
  saved = true,
): Promise<Response> {
  const body = deliver(c, jsonPieces(await showSolve(c, record, saved)));
  if (status !== 200) c.header("Location", c.req.path.replace(/\/solves\b.*/, `/solves/${record.id}`));
  return c.body(body, status, { "Content-Type": "application/json" });
}
