// From a problem's sources, sent or stored, to a problem that has been read and whose memory is reserved.
import { modelOf, openWithin } from "../../analysis/model.ts";
import { planSweep, type SweepPlan } from "../../analysis/sweep-plan.ts";
import {
  type Format,
  formatOf,
  parseJson,
  type Reading,
  type ReadOptions,
  read,
  SHARED_EXPANSION,
} from "../../formats/index.ts";
import { MAX_NONZEROS, TooLargeError } from "../../model/limits.ts";
import { type Interruption, Meter, workOf } from "../../model/meter.ts";
import type { Problem } from "../../model/problem.ts";
import { type Summary, summarize } from "../../model/summary.ts";
import type { Sources, Subject } from "../../store/records.ts";
import { failRead } from "../../store/retry.ts";
import type { StoredValue } from "../../store/solves.ts";
import { dataBytes, problemBytes, readingBytes, textBytes } from "../admission/estimates.ts";
import type { ReadingContext } from "../environment.ts";
import { ApiError, SPREAD_RETRY_SECONDS } from "../errors.ts";
import type { SolveOptions } from "../schemas.ts";
import { reserveForText } from "./body.ts";

export interface AdmittedModel extends Sources {
  problem: Problem;
  format: Format;
  sizes: Summary;
  /** The reader's. */
  warnings: string[];
  /** The memory that the problem and its sources hold. */
  bytes: number;
  /** The counted work of expanding it; under a meter, of all its reading. */
  work: number;
  /** Set where the time ran out first. The problem is then empty. */
  interruption?: Interruption;
  /** Where a request asks for one. It holds on to the data, so the memory for reading stays reserved. */
  sweep?: SweepPlan;
}

const READING = "Reading this problem";

/** Reading never pauses, so expansion may use whatever memory is free, and reserves it only to learn why it ran out. */
function readWithin(c: ReadingContext, need: number, text: string, options: ReadOptions): Reading {
  const { memory, isolate } = c.var;
  const most = Math.min(SHARED_EXPANSION.bytes, isolate.ledger.capacity - need);
  const bytes = Math.max(0, Math.min(most, memory.room() - need));
  try {
    return read(text, { ...options, maxNonzeros: MAX_NONZEROS, expansion: { ...SHARED_EXPANSION, bytes } });
  } catch (error) {
    const isOfExpansion = error instanceof TooLargeError && error.errors[0].line !== undefined;
    if (isOfExpansion && bytes < most) memory.resize(need + most, READING);
    throw error;
  }
}

/** `parseData` lets a request point at a fault within its body. A `meter` may leave the model unread. */
export function readModel(
  c: ReadingContext,
  { text, data }: Sources,
  { format: given, objective, fileName, sweep: wanted }: SolveOptions & { fileName?: string },
  parseData: (data: string) => unknown = parseJson,
  meter?: Meter,
): AdmittedModel {
  const need = readingBytes(text) + readingBytes(objective ?? "") + (data === null ? 0 : dataBytes(data));
  c.var.memory.resize(Math.max(need, c.var.memory.bytes), READING);
  const options: ReadOptions = { format: given as Format | undefined, objective, fileName };
  const reading = openWithin(meter ?? new Meter(), () => {
    if (data !== null) options.data = parseData(data);
    return modelOf(readWithin(c, need, text, options), options, (changed) => readWithin(c, bytes, text, changed));
  });

  const { problem, warnings, interruption } = reading;
  const format = interruption ? formatOf(text, options) : reading.format;
  const sizes = summarize(problem);
  Object.assign(c.var.log, { format, variables: sizes.variables, nonzeros: sizes.nonzeros });
  const expansion = workOf(reading.model?.expansion.steps ?? 0);
  const bytes = textBytes(text) + textBytes(data ?? "") + problemBytes(problem, expansion > 0) + (wanted ? need : 0);
  c.var.memory.resize(Math.max(bytes, c.var.memory.bytes), READING);
  const model = { problem, text, data, format, warnings, sizes, bytes, work: meter?.work ?? expansion, interruption };
  return wanted && !interruption ? { ...model, sweep: planSweep(reading, wanted) } : model;
}

/** Each key of a solve spreads apart from the others. */
export function requireArrived(found: StoredValue | null): StoredValue {
  if (found) return found;
  throw new ApiError(503, "The problem has not reached this location yet. Try again shortly.", {
    retryAfter: SPREAD_RETRY_SECONDS,
  });
}

/** A stored problem as it is read today, with the options that it was solved with. */
export async function rereadModel(
  c: ReadingContext,
  { id, hasData, options, format }: Subject,
): Promise<AdmittedModel> {
  const { store } = c.var;
  const textOf = (found: StoredValue | null): Promise<string> =>
    new Response(requireArrived(found)).text().catch(failRead);
  const text = await textOf(await store.findProblem(id, (length) => reserveForText(c, length)));
  const data = hasData
    ? await textOf(await store.findData(id, (length) => reserveForText(c, text.length + length)))
    : null;
  return readModel(c, { text, data }, { ...options, format, sweep: undefined });
}
