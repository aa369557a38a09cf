import type { Sizes } from "../../functions/api/schemas.ts";
import type { Reading as Parsed } from "../../functions/formats/index.ts";
import { InputError, type InputFault } from "../../functions/model/errors.ts";
import type { Problem } from "../../functions/model/problem.ts";
import type { Conflict, Result } from "../../functions/model/result.ts";
import { summarize } from "../../functions/model/summary.ts";
import { warningsOf } from "../../functions/model/warnings.ts";
import { withoutEntries } from "../data/model.ts";
import { knobsOf, sweepTargetsOf } from "../live/knobs.ts";
import type { Knob, SweepTarget } from "../live/scale.ts";
import { type Answer, answerOf } from "./answer.ts";
import { type Outline, outlineOf } from "./outline.ts";
import { readSource, type Source, unusedTables } from "./source.ts";
import { type Words, wordsOf } from "./words.ts";
import { type Written, writtenOf } from "./written.ts";

export interface ReadRequest extends Source {
  /** Rows and bounds to mark. */
  conflict?: Conflict | null;
}

/** What the page shows of a problem. It is small however large the problem is. */
export interface Reading {
  format: string;
  sizes: Sizes;
  warnings: string[];
  outline: Outline;
  /** Of a model with data, sums or loops. */
  written?: Written;
  conflictLines: number[];
  /** The whole problem, where it has two variables and can be drawn. */
  plane?: Problem;
  sweepTargets: SweepTarget[];
}

export interface Inspection {
  reading?: Reading;
  faults: InputFault[];
  /** The tables that the model never names. */
  unused?: string[];
  knobs?: Knob[];
}

export interface SolvedReading {
  reading: Reading;
  answer: Answer;
  words: Words;
  knobs: Knob[];
}

function readingOf(request: ReadRequest, parsed: Parsed, knobs: Knob[], words: Words): Reading {
  const { conflict } = request;
  const { problem, rowLines, boundLines } = parsed;
  const conflictLines = [
    ...(conflict?.rows ?? []).map((row) => rowLines?.[row]),
    ...(conflict?.bounds ?? []).map(({ variable, side }) => boundLines?.get(variable)?.[side]),
  ].filter((line) => line !== undefined);
  return {
    format: parsed.format,
    sizes: summarize(problem),
    warnings: [...parsed.warnings, ...warningsOf(problem)],
    outline: outlineOf(problem, conflict),
    written: writtenOf(request, parsed, conflictLines),
    conflictLines,
    plane: problem.variables.length === 2 ? problem : undefined,
    sweepTargets: sweepTargetsOf(parsed, knobs, words.percent),
  };
}

/** Reads a draft as the server will. */
export function readForPage(request: ReadRequest): Inspection {
  try {
    const unused = unusedTables(request);
    const sent = withoutEntries(request, unused);
    const parsed = readSource(sent);
    const knobs = knobsOf(sent, parsed);
    return { reading: readingOf(sent, parsed, knobs, wordsOf(sent, parsed)), faults: [], unused, knobs };
  } catch (error) {
    const faults = error instanceof InputError ? error.errors : [{ message: `It could not be read: ${error}` }];
    return { faults, knobs: knobsOf(request) };
  }
}

/** Reads a problem that was solved, and sets the result beside its tables. */
export function readSolved(request: ReadRequest, result: Result): SolvedReading {
  const parsed = readSource(request);
  const knobs = knobsOf(request, parsed);
  const words = wordsOf(request, parsed);
  return {
    reading: readingOf(request, parsed, knobs, words),
    answer: answerOf(result, parsed.model),
    words,
    knobs,
  };
}
