import type { Sizes } from "../../functions/api/schemas.ts";
import { type Format, read } from "../../functions/formats/index.ts";
import { InputError, type InputFault } from "../../functions/model/errors.ts";
import type { Problem } from "../../functions/model/problem.ts";
import type { Conflict } from "../../functions/model/result.ts";
import { summarize } from "../../functions/model/summary.ts";
import { warningsOf } from "../../functions/model/warnings.ts";
import { type Outline, outlineOf } from "./outline.ts";

export interface ReadRequest {
  text: string;
  fileName?: string;
  format?: string;
  objective?: string;
  /** Rows and bounds to mark. */
  conflict?: Conflict | null;
}

/** What the page shows of a problem. It is small however large the problem is. */
export interface Reading {
  format: string;
  sizes: Sizes;
  warnings: string[];
  outline: Outline;
  conflictLines: number[];
  /** The whole problem, where it has two variables and can be drawn. */
  plane?: Problem;
}

export interface Inspection {
  reading?: Reading;
  faults: InputFault[];
}

/** Reads a problem with the server's own readers. */
export function readForPage({ text, fileName, format, objective, conflict }: ReadRequest): Inspection {
  try {
    const parsed = read(text, { fileName, format: format as Format | undefined, objective });
    const { problem, rowLines, boundLines } = parsed;
    const lines = [
      ...(conflict?.rows ?? []).map((row) => rowLines?.[row]),
      ...(conflict?.bounds ?? []).map(({ variable, side }) => boundLines?.get(variable)?.[side]),
    ];
    const reading: Reading = {
      format: parsed.format,
      sizes: summarize(problem),
      warnings: [...parsed.warnings, ...warningsOf(problem)],
      outline: outlineOf(problem, conflict),
      conflictLines: lines.filter((line) => line !== undefined),
      plane: problem.variables.length === 2 ? problem : undefined,
    };
    return { reading, faults: [] };
  } catch (error) {
    return { faults: error instanceof InputError ? error.errors : [{ message: `It could not be read: ${error}` }] };
  }
}
