import type { Reading } from "../formats/index.ts";
import type { Options } from "../model/options.ts";
import type { Result } from "../model/result.ts";

/** The state of a search that is running. */
export interface Progress {
  work: number;
  nodes: number;
  objective: number | null;
  bound: number | null;
}

export interface Controls {
  /** An `AbortSignal`. Aborting ends the search as `limit`, with the best result so far; nothing is thrown. */
  signal?: { readonly aborted: boolean };
  /** Called as the search goes on. */
  onProgress?: (progress: Progress) => void;
}

/** The solver and HiGHS load on first use, so a program that only reads or converts never pays for them. */
export async function solveReading(reading: Reading, options: Options, controls: Controls): Promise<Result> {
  const { run } = await import("./runtime.ts");
  const result = await run(reading.problem, options, controls);
  return { ...result, warnings: [...reading.warnings, ...result.warnings] };
}
