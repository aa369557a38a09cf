// The bytes that a solve will take in storage, worked out before it is solved.
import type { Options } from "../model/options.ts";
import { isWhole, type Problem, ratioName, rowName } from "../model/problem.ts";
import type { Result } from "../model/result.ts";

/** KV's limit. */
export const LARGEST_VALUE = 25 * 2 ** 20;

/** A job holds its result as one text, which must fit a call of 32 MiB at two bytes a character. */
export const LARGEST_LIVE_RESULT = 16_000_000;

/** A sweep's points are read and sent as one text. */
export const LARGEST_SWEEP = 8_000_000;

/** The longest spelling of a double, with a name's colon and a comma. */
const NUMBER_BYTES = 27;

/** A row without its name and limits, a ratio without its name, and a sweep's point without its values. */
const ROW_BYTES = 125;
const RATIO_BYTES = 170;
const POINT_BYTES = 600;

const NO_ROOM = "The prices of the variables' bounds are left out: with them the result is more than can be stored.";

/** The record's heading, its keys, its message and a usual curve of progress. */
const FIXED_BYTES = 8000;

export function utf8Bytes(text: string): number {
  let bytes = text.length;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    // Each half of a surrogate pair stands for two bytes.
    if (code >= 0x80) bytes += code < 0x800 || code >> 11 === 0x1b ? 1 : 2;
  }
  return bytes;
}

function namesLength(names: string[], each: number): number {
  return names.reduce((total, name) => total + utf8Bytes(JSON.stringify(name)) + each, 0);
}

/** The variables and the quantities, by name. */
function valuesLength({ variables, quantities = {} }: Problem): number {
  return namesLength([...variables.map(({ name }) => name), ...Object.keys(quantities)], NUMBER_BYTES);
}

/** About the most that the record of a solve with these options takes, but for its sweep and its bounds' prices. */
export function recordLength(problem: Problem, options: Options): number {
  const rows = problem.constraints ?? [];
  // A start may break every row and every bound, and has its own quantities.
  const start = (options.start ?? problem.start) ? valuesLength(problem) + namesLength(rows.map(rowName), 1) : 0;
  return (
    FIXED_BYTES +
    start +
    utf8Bytes(JSON.stringify(options)) +
    valuesLength(problem) +
    namesLength(rows.map(rowName), ROW_BYTES) +
    rows.reduce((total, { lower = null, upper = null }) => total + `${lower}${upper}`.length, 0) +
    namesLength((problem.objective.ratios ?? []).map(ratioName), RATIO_BYTES)
  );
}

export function boundPricesLength({ variables }: Problem): number {
  return namesLength(
    variables.flatMap((variable) => (isWhole(variable) ? [] : variable.name)),
    NUMBER_BYTES,
  );
}

export function sweepPointLength(problem: Problem): number {
  return POINT_BYTES + valuesLength(problem);
}

/** A solve is not refused for the prices of its bounds: they are left out where they do not fit in `room`. */
export function withPricesIn(room: number, result: Result): Result {
  const kinks = result.kinks.map(({ name }) => name);
  if (namesLength(Object.keys(result.boundPrices), NUMBER_BYTES) + namesLength(kinks, ROW_BYTES) <= room) return result;
  return { ...result, boundPrices: {}, kinks: [], priceSide: "between", warnings: [...result.warnings, NO_ROOM] };
}
