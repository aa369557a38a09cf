import type { SolveOptions } from "../../functions/api/schemas.ts";
import type { Model } from "../data/model.ts";

export interface Submission extends Model {
  options: SolveOptions;
  fileName?: string;
}

export const API_ROOT = "/api/v1";

/** The longest time limit, in seconds, that the API grants to a solve inside its request. */
export const REQUEST_SECONDS = 25;

export function needsBackground({ timeLimit = 0, parallelism = 1 }: SolveOptions): boolean {
  return timeLimit > REQUEST_SECONDS || parallelism > 1;
}

/** A query cannot spell every sweep, nor hold every start. */
export function splitOptions({ sweep, start, ...rest }: SolveOptions): [inQuery: SolveOptions, inBody?: SolveOptions] {
  return [rest, (sweep ?? start) && { sweep, start }];
}

/** Where to post a problem, with its options in the query. */
export function solvesPath({ options, fileName }: Omit<Submission, keyof Model>): string {
  const fields = { ...options, fileName, background: needsBackground(options) || undefined };
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(fields)) if (value !== undefined) query.set(name, String(value));
  return query.size > 0 ? `/solves?${query}` : "/solves";
}

export function pagePath(id: string): string {
  return `/r/${encodeURIComponent(id)}`;
}
