import { InputError } from "../model/errors.ts";
import type { Problem } from "../model/problem.ts";

export interface BoundLines {
  lower?: number;
  upper?: number;
}

/** What a reader makes of a text. */
export interface Parsed {
  problem: Problem;
  warnings: string[];
  /** The source line of each constraint. */
  rowLines?: number[];
  /** If asked for: the indices and members that each unnamed row of a loop stands for, by its position. */
  rowIndices?: Map<number, string>;
  /** The source lines of each variable's bounds, by its name. */
  boundLines?: Map<string, BoundLines>;
  /** The label of the file's own objective, by which another objective can refer to it. */
  objectiveName?: string;
}

/** What loops, lists, whole columns and definitions add to a text. A statement that is written out flat adds nothing. */
export interface Expansion {
  /** About ten million take a second. */
  steps: number;
  /** An estimate of the memory. */
  bytes: number;
}

/** The limits on expansion where others wait too: over HTTP and in the page. */
export const SHARED_EXPANSION: Expansion = { steps: 10_000_000, bytes: 64_000_000 };

export interface ReaderOptions {
  maxNonzeros?: number;
  /** Replaces the problem's objective, as in `maximize PROFIT / (HOURS + 1)`. A name is a variable or a row. */
  objective?: string;
  /** Numbers, texts, lists and tables by name. Each replaces the model's definition of that name, or supplies one. */
  data?: unknown;
  /** Limits, past which reading stops with a `TooLargeError`. */
  expansion?: Partial<Expansion>;
  /** Asks for `rowIndices`. */
  keepsIndices?: boolean;
}

/** The line and column of an offset, both from 1. */
export function locate(text: string, offset: number): { line: number; column: number } {
  let line = 1;
  let lineStart = 0;
  for (let at = 0; at < offset; at++) {
    const code = text.charCodeAt(at);
    if (code === 10 || (code === 13 && text.charCodeAt(at + 1) !== 10)) {
      line++;
      lineStart = at + 1;
    }
  }
  return { line, column: offset - lineStart + 1 };
}

export function failAt(text: string, offset: number, message: string): never {
  throw new InputError({ message, ...locate(text, offset) });
}

/** Why a number that is spelled well cannot be held, if it cannot. */
export function rangeFault(spelling: string, value: number): string | undefined {
  if (!Number.isFinite(value)) return "This number is too large to compute with. Choose larger units.";
  if (value === 0 && /^[^e]*[1-9]/i.test(spelling))
    return "This number is too small to compute with. Write 0, or choose smaller units.";
  return undefined;
}
