// How much memory each step of a request will need, in bytes, worked out before the step is taken.
import type { Problem } from "../model/problem.ts";
import { forEachAffine } from "../model/summary.ts";
import { MEBIBYTE } from "./ledger.ts";
import type { Sizes } from "./schemas.ts";

/** For a search's open nodes. It is the same for every solve, so that a result does not depend on the load. */
export const OPEN_NODE_BYTES = 8 * MEBIBYTE;

/**
 * For a body of which only the length is known: what solving dense JSON of that length takes. Asking for all of it
 * at the door means that a request is seldom turned away after it has been uploaded and read.
 */
export function uploadBytes(length: number): number {
  return 5 * length;
}

/** A stored solve as text, as objects, and as text again. */
export function recordBytes(length: number): number {
  return 8 * length;
}

/** V8 keeps a string in one byte a character if it can, and otherwise in two. */
export function textBytes(text: string): number {
  return /[\u0100-\uffff]/.test(text) ? 2 * text.length : text.length;
}

function weightsOf(weights: Record<string, number>): Uint16Array {
  const table = new Uint16Array(128);
  for (const [characters, weight] of Object.entries(weights))
    for (const character of characters) table[character.charCodeAt(0)] = weight;
  return table;
}

/** The cost, once read, of what each character announces: an element, a member, an object, a term, a cell or a row. */
const JSON_WEIGHTS = weightsOf({ ",": 8, ":": 24, '"': 4, "{[": 40 });
const TEXT_WEIGHTS = weightsOf({ "+-": 24, ",;\t": 12, "\n": 48, "=": 240, "<>": 40, "(|": 120 });

/** A name's string, its variable, and its entries in the reader's maps. */
const JSON_NAME_BYTES = 80;
const TEXT_NAME_BYTES = 240;

const NAME_STARTS = weightsOf({ 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"': 1 });
const DIGITS = weightsOf({ "0123456789": 1 });

/** At 1 MB of bits, the count of names is good to a few percent up to tens of millions. */
const MOST_HASH_BITS = 2 ** 23;

/** About how many different names a text holds, by linear counting: n ≈ −m ln(share of m hashed bits left clear). */
function distinctNames(text: string): number {
  const bits = Math.min(MOST_HASH_BITS, 2 ** Math.ceil(Math.log2(text.length + 8)));
  const seen = new Uint8Array(bits / 8);
  let clear = bits;
  let hash = 0;
  for (let position = 0; position <= text.length; position++) {
    const code = position < text.length ? text.charCodeAt(position) : 0;
    if (code > 127 || NAME_STARTS[code] || (hash && DIGITS[code])) hash = Math.imul(hash ^ code, 0x9e3779b1) || 1;
    else if (hash) {
      const bit = (hash ^ (hash >>> 15)) & (bits - 1);
      if (!(seen[bit >> 3] & (1 << (bit & 7)))) clear--;
      seen[bit >> 3] |= 1 << (bit & 7);
      hash = 0;
    }
  }
  return -bits * Math.log(Math.max(1, clear) / bits);
}

/** The text and the problem that it is read into. Length alone would not do: `[{},{},…` grows twentyfold. */
export function readingBytes(text: string): number {
  const [weights, nameBytes] = /^\s*[{[]/.test(text)
    ? [JSON_WEIGHTS, JSON_NAME_BYTES]
    : [TEXT_WEIGHTS, TEXT_NAME_BYTES];
  // A reader works on a copy of a text whose lines end in a carriage return.
  let total = textBytes(text) * (text.includes("\r") ? 2 : 1) + nameBytes * distinctNames(text);
  for (let position = 0; position < text.length; position++) {
    const code = text.charCodeAt(position);
    if (code < weights.length) total += weights[code];
  }
  return total;
}

/** A problem that has been read. */
export function problemBytes(problem: Problem): number {
  let total = 80 * problem.variables.length;
  forEachAffine(problem, ({ coefficients = [] }) => {
    total += 120 + (Array.isArray(coefficients) ? 8 * coefficients.length : 40 * Object.keys(coefficients).length);
  });
  return total;
}

/** The solver's arrays and its result. HiGHS has a share of its own. */
export function solvingBytes({ nonzeros, variables, constraints, ratios }: Sizes): number {
  return 14 * nonzeros + 200 * variables + 1000 * (constraints + ratios) + OPEN_NODE_BYTES;
}

/** A coefficient as it is usually written, with its sign and the spaces around it. */
const NUMBER_LENGTH = 12;

/** A converted problem, in pieces and then joined. A table has a cell for every zero too. */
export function writingBytes(problem: Problem, sizes: Sizes, format: string): number {
  const longestName = problem.variables.reduce((longest, { name }) => Math.max(longest, name.length), 0);
  const rows = sizes.constraints + 2 * sizes.ratios + 4;
  const terms = (sizes.nonzeros + sizes.variables + rows) * (NUMBER_LENGTH + longestName);
  return 2 * (format === "csv" ? sizes.nonzeros * NUMBER_LENGTH + rows * sizes.variables : terms);
}
