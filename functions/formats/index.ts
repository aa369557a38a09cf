import { InputError } from "../model/errors.ts";
import { checkNonzeros, TooLargeError } from "../model/limits.ts";
import type { Problem } from "../model/problem.ts";
import { describeValue, pathTo } from "../model/shape.ts";
import { summarize } from "../model/summary.ts";
import { validateProblem } from "../model/validate.ts";
import { listOf, quote } from "../model/wording.ts";
import { readCsv } from "./csv/read.ts";
import { writeCsv } from "./csv/write.ts";
import { decodeWithWarnings } from "./decode.ts";
import { detectFormat, FORMATS, type Format } from "./detect.ts";
import { unpack } from "./gzip.ts";
import { readJson } from "./json/read.ts";
import { writeJson } from "./json/write.ts";
import { readLp } from "./lp/read.ts";
import { readMps } from "./mps/read.ts";
import type { ModelData } from "./ratio/expand/report.ts";
import { usesMisreadParts } from "./ratio/misread.ts";
import { replaceObjective } from "./ratio/objective.ts";
import { readRatio } from "./ratio/read.ts";
import { writeRatio } from "./ratio/write.ts";
import { failAt, type Parsed, type ReaderOptions } from "./source.ts";
import { readData } from "./tables/index.ts";

export { parseJson } from "./json/read.ts";
export { outlineText } from "./ratio/syntax/outline.ts";
export { SHARED_EXPANSION } from "./source.ts";
export { FORMATS, type Format, type ModelData };

export const WRITABLE_FORMATS = ["json", "ratio", "csv"] as const;
export type WritableFormat = (typeof WRITABLE_FORMATS)[number];

export interface ReadOptions extends ReaderOptions {
  /** Overrides the guess from the content. */
  format?: Format;
  /** Helps the guess: a text named `.lp` is CPLEX LP. */
  fileName?: string;
}

export interface Reading extends Parsed {
  format: Format;
  /** Only of the text format. */
  model?: ModelData;
}

const READERS: Record<Format, (text: string, options: ReaderOptions) => Parsed> = {
  json: readJson,
  ratio: readRatio,
  lp: readLp,
  mps: readMps,
  csv: readCsv,
};

const WRITERS: Record<WritableFormat, (problem: Problem) => string> = {
  json: writeJson,
  ratio: writeRatio,
  csv: writeCsv,
};

function checkFormat(format: unknown, known: readonly string[], path: string): void {
  if (known.includes(format as string)) return;
  throw new InputError({ path, message: `Write ${listOf(known.map(quote), "or")}, not ${describeValue(format)}.` });
}

/** Without byte-order marks, DOS's end-of-file mark, and any line end but `\n`. */
export function plainText(text: string): string {
  let [start, end] = [0, text.length];
  while (text.charCodeAt(start) === 0xfeff) start++;
  while (text.charCodeAt(end - 1) === 0x1a) end--;
  const body = text.slice(start, end);
  const zero = body.indexOf("\0");
  if (zero >= 0) failAt(body, zero, "This is not a text file: it holds a zero byte. Save the model as plain text.");
  return unfenced(body.includes("\r") ? body.replace(/\r\r?\n|\r/g, "\n") : body);
}

/** Without the fence of a code block copied from Markdown. Its first line stays, empty, so lines keep their numbers. */
function unfenced(text: string): string {
  const opening = /^(\s*)```\w* *(?=\n)/.exec(text);
  const body = text.trimEnd();
  return opening && body.endsWith("\n```") ? opening[1] + body.slice(opening[0].length, -"```".length) : text;
}

function checkObjective({ objective }: ReadOptions): void {
  if (objective !== undefined && typeof objective !== "string")
    throw new InputError({
      path: "options.objective",
      message: `Write text such as "maximize profit / hours", not ${describeValue(objective)}.`,
    });
}

/** Applies the options that the text format sees to itself, since they reach its definitions. */
function withOptions(reading: Reading, options: ReadOptions): Reading {
  const { objective, data } = options;
  const [name] = readData(data).keys();
  if (name !== undefined)
    throw new InputError({
      path: pathTo("data", name),
      message: `Only a model in the text format takes data, and this one is ${reading.format}. Leave the data out.`,
    });
  return objective === undefined ? reading : { ...reading, ...replaceObjective(reading, objective, options) };
}

function completed(reading: Reading, options: ReadOptions): Reading {
  const { maxNonzeros } = options;
  const complete = reading.format === "ratio" ? reading : withOptions(reading, options);
  if (maxNonzeros !== undefined) checkNonzeros(summarize(complete.problem).nonzeros, maxNonzeros);
  return complete;
}

function readText(input: string, options: ReadOptions): Reading {
  const text = plainText(input);
  if (!/\S/.test(text)) failAt(text, 0, 'The model is empty. Start with "maximize" or "minimize" and an objective.');
  const format = options.format ?? detectFormat(text, options.fileName);
  const parsed = READERS[format](format === "json" ? text : text.replace(/[\u0085\u2028\u2029]/g, "\n"), options);
  return completed({ ...parsed, format }, options);
}

/** Reads a problem in any format. Throws an `InputError` that says where the fault is. */
export function read(input: string | Uint8Array, options: ReadOptions = {}): Reading {
  if (options.format !== undefined) checkFormat(options.format, FORMATS, "options.format");
  checkObjective(options);
  const { text, warnings } =
    typeof input === "string" ? { text: input, warnings: [] } : decodeWithWarnings(unpack(input));
  try {
    const reading = readText(text, options);
    return { ...reading, warnings: [...warnings, ...reading.warnings] };
  } catch (error) {
    if (!warnings.length || !(error instanceof InputError) || error instanceof TooLargeError) throw error;
    // A wrong guess at the encoding may be the fault's real cause.
    throw new InputError(error.errors.map((fault) => ({ ...fault, message: [fault.message, ...warnings].join(" ") })));
  }
}

/** The format that `read` takes a text for. */
export function formatOf(text: string, { format, fileName }: ReadOptions): Format {
  return format ?? detectFormat(plainText(text), fileName);
}

/** As `read`, for a value that may also be a Problem object. */
export function readProblem(value: unknown, options: ReadOptions = {}): Reading {
  if (typeof value === "string" || value instanceof Uint8Array) return read(value, options);
  if (value instanceof ArrayBuffer) return read(new Uint8Array(value), options);
  checkObjective(options);
  return completed({ problem: validateProblem(value), format: "json", warnings: [] }, options);
}

/**
 * Whether release 4d4641b may have read a stored text, with its data, as another model than it says. It errs towards
 * true, and expands nothing. Without the `format` that was stored, that is guessed.
 */
export function mayHaveBeenMisread(text: string, data?: unknown, format?: Format): boolean {
  try {
    const plain = plainText(text).replace(/[\u0085\u2028\u2029]/g, "\n");
    return (format ?? detectFormat(plain)) === "ratio" && usesMisreadParts(plain, data);
  } catch (error) {
    if (error instanceof InputError) return true;
    throw error;
  }
}

/** Throws an `InputError` where the format cannot hold the problem. */
export function write(problem: Problem, format: WritableFormat): string {
  checkFormat(format, WRITABLE_FORMATS, "format");
  return WRITERS[format](problem);
}
