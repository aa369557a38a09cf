import type { Result, SweepPoint } from "../model/result.ts";

/** The state of a search that is running. */
export interface Progress {
  work: number;
  nodes: number;
  objective: number | null;
  bound: number | null;
  /** The plan whose value `objective` is. It stays the same object until a better one is found. */
  solution: Result["solution"];
}

export interface Controls {
  /** An `AbortSignal`. Aborting ends the search as `limit`, with the best result so far; nothing is thrown. */
  signal?: { readonly aborted: boolean };
  /** Called as the search goes on. */
  onProgress?: (progress: Progress) => void;
  /** Called with each point of a sweep, as it is solved. */
  onPoint?: (point: SweepPoint, index: number, count: number) => void;
}
