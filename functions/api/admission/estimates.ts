// How much memory each step of a request will need, in bytes, worked out before the step is taken.
// The sizes of objects are those of workerd, whose pointers take four bytes, as its inspector shows them.
import type { Problem } from "../../model/problem.ts";
import { countOver, forEachAffine, type Summary } from "../../model/summary.ts";
import { MEBIBYTE } from "./ledger.ts";
import { countText, type TextCounts } from "./text-counts.ts";

/** For a search's open nodes. It is the same for every solve, so that a result does not depend on the load. */
export const OPEN_NODE_BYTES = 8 * MEBIBYTE;

/**
 * For a body of which only the length is known: what solving dense JSON of that length takes. Asking for all of it
 * at the door means that a request is seldom turned away after it has been uploaded and read.
 */
export function uploadBytes(length: number): number {
  return 5 * length;
}

/** A value or a price in a result, beside its name, and the most of them that a solve is given the memory for. */
const RESULT_ENTRY_BYTES = 80;
const MOST_RESULT_ENTRIES = 300_000;

/**
 * A stored solve as objects; its text passes through in pieces. Until its sizes are known, every entry is taken to be
 * as short as can be. The largest value that KV holds comes to 73 MB, so whatever is stored can be read.
 */
export function recordBytes(length: number, sizes?: Summary): number {
  const entries = sizes ? 2 * (sizes.variables + sizes.constraints) + sizes.ratios : length / 16;
  return 2 * length + RESULT_ENTRY_BYTES * Math.min(entries, MOST_RESULT_ENTRIES);
}

/** V8 keeps a string in one byte a character if it can, and otherwise in two. */
export function textBytes(text: string): number {
  return /[\u0100-\uffff]/.test(text) ? 2 * text.length : text.length;
}

/** A coefficient in an array, and one in an object by name. */
const ELEMENT_BYTES = 8;
const ENTRY_BYTES = 48;

/** A term in a reader's growing lists, before its row is finished. */
const PENDING_TERM_BYTES = 18;

/** Readers keep a row by name if it uses less than one in this many of the variables, or if there are few of those. */
const SPARSE_ROW = 6;
const FEW_NAMES = 50;

function jsonBytes({ count, names }: TextCounts): number {
  return ELEMENT_BYTES * count(",") + (ENTRY_BYTES - ELEMENT_BYTES) * count(":") + 40 * count("{[") + 80 * names;
}

function modelFileBytes({ count, names, termsInSumsUnder }: TextCounts): number {
  const rows = Math.max(count("="), count("<>"));
  const terms = termsInSumsUnder(Infinity);
  const byName = names <= FEW_NAMES ? terms : termsInSumsUnder(names / SPARSE_ROW);
  const punctuation = 120 * count("(|") + 32 * count("\n") + 2 * count(",;\t");
  return PENDING_TERM_BYTES * terms + (ENTRY_BYTES - ELEMENT_BYTES) * byName + 240 * (names + rows) + punctuation;
}

/** A product in LP's brackets: in the reader's list, in its matrix, and in the problem. */
const BRACKETED_PRODUCT_BYTES = 130;
const OPENS_PRODUCTS = /(?:[-+:\n]|m(?:in|ax)\w{0,5})[ \t]{0,20}\[/i;

/** MPS needs no such term: each of its products has a line, which is counted. */
function matrixBytes(text: string, { count }: TextCounts): number {
  return OPENS_PRODUCTS.test(text) ? BRACKETED_PRODUCT_BYTES * count("*^") : 0;
}

/** The text and the problem that it is read into. Length alone would not do: `[{},{},…` grows twentyfold. */
export function readingBytes(text: string): number {
  const counts = countText(text);
  // A reader works on a copy of a text whose lines end in a carriage return.
  const copies = counts.count("\r") ? 2 : 1;
  if (/^\s*[{[]/.test(text)) return copies * textBytes(text) + jsonBytes(counts);
  return copies * textBytes(text) + modelFileBytes(counts) + matrixBytes(text, counts);
}

/** A table while it is read: a row, a cell as a text of its own, and the most that padding its short rows adds. */
const TABLE_BYTES = { row: 240, cell: 48, padding: 4_000_000 };

function occurrences(text: string, part: string): number {
  let count = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + part.length)) count++;
  return count;
}

/** Data as JSON, as objects, and as tables. Within a CSV text, tabs and line ends are spelled with a backslash. */
export function dataBytes(json: string): number {
  const { count } = countText(json);
  const lines = Math.max(occurrences(json, "\\n"), occurrences(json, "\\r")) + occurrences(json, "\\u000");
  const [rows, cells] = [lines + count("{["), count(",;|\\")];
  const padding = Math.min(TABLE_BYTES.padding, 4 * rows * cells);
  return 3 * textBytes(json) + TABLE_BYTES.row * rows + TABLE_BYTES.cell * cells + padding;
}

function valuesIn({ variables }: Problem): number {
  return variables.reduce((count, { values = [] }) => count + values.length, 0);
}

/** Products, powers and other functions. */
function functionsIn(problem: Problem): number {
  return countOver(problem, ({ quadratic = [], terms = [] }) => quadratic.length + terms.length);
}

/** A list of two names and a number, and an object with a list of arguments. */
const QUADRATIC_BYTES = 56;
const FUNCTION_BYTES = 80;

/** A problem that has been read. Expansion makes names that are in no text. */
export function problemBytes(problem: Problem, isExpanded = false): number {
  const named = [...problem.variables, ...(problem.constraints ?? [])];
  let total = 80 * problem.variables.length + ELEMENT_BYTES * valuesIn(problem);
  total += ENTRY_BYTES * Object.keys(problem.start ?? {}).length;
  if (isExpanded) for (const { name = "" } of named) total += textBytes(name);
  for (const { when } of problem.constraints ?? []) if (when) total += ENTRY_BYTES;
  total += countOver(
    problem,
    ({ quadratic = [], terms = [] }) => QUADRATIC_BYTES * quadratic.length + FUNCTION_BYTES * terms.length,
  );
  forEachAffine(problem, ({ coefficients = [] }) => {
    total += 120;
    total += Array.isArray(coefficients)
      ? ELEMENT_BYTES * coefficients.length
      : ENTRY_BYTES * Object.keys(coefficients).length;
  });
  return total;
}

/**
 * The solver's arrays and its result. HiGHS has a share of its own. A product or a function is relaxed as a ratio is,
 * by a column and a few rows; a switched row takes another row, and each of a variable's values a column.
 */
export function solvingBytes(problem: Problem, { nonzeros, variables, constraints, ratios }: Summary): number {
  const values = valuesIn(problem);
  const switched = problem.constraints?.filter(({ when }) => when).length ?? 0;
  const rows = constraints + ratios + functionsIn(problem) + switched;
  return 14 * nonzeros + 200 * (variables + values) + 1000 * rows + OPEN_NODE_BYTES;
}

/** A coefficient as it is usually written, with its sign and the spaces around it. */
const NUMBER_LENGTH = 12;

/** A converted problem, in pieces and then joined. A table has a cell for every zero too. */
export function writingBytes(problem: Problem, sizes: Summary, format: string): number {
  const longestName = problem.variables.reduce((longest, { name }) => Math.max(longest, name.length), 0);
  const rows = sizes.constraints + 2 * (sizes.ratios + functionsIn(problem)) + 4;
  const values = valuesIn(problem);
  const terms = (sizes.nonzeros + sizes.variables + values + rows) * (NUMBER_LENGTH + longestName);
  return 2 * (format === "csv" ? sizes.nonzeros * NUMBER_LENGTH + rows * sizes.variables : terms);
}
