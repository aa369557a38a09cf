import type { Row } from "../lp/types.ts";
import { CANCELLATION } from "../tolerances.ts";
import { type Box, forEachEntry, largestTerm, powerOfTwo, type Vector } from "../vector.ts";
import type { Absolute, Definition } from "./program.ts";

interface Parts {
  variableCount: number;
  rows: readonly Row[];
  definitions: readonly Definition[];
  absolutes: ReadonlyMap<number, Absolute>;
  ratios: readonly { numerator: number; denominator: number; quotient: number }[];
  extreme: number;
}

/** A bound past this may be a mere "big number", far above the values that matter. */
const PLAIN_SIZE = 1e3;

/** A row's limit may be near zero by chance. A size is at least this share of the variable's bound. */
const LEAST_SHARE = 1e-5;

/** How often sizes spread from variable to variable through rows that have no limit but zero. */
const SPREADS = 4;

/** Each column's natural size, as a power of two, so that the LP's tolerances mean the same in any units. */
export function naturalScales(box: Box, parts: Parts, steps: Float64Array, sample: readonly number[]): Float64Array {
  const { variableCount, rows, definitions } = parts;
  const sizes = new Float64Array(box.lower.length).fill(Infinity);
  const floors = sizes.slice();
  const divides = inDenominators(parts, sizes.length);
  for (const { terms, lower, upper } of rows) {
    const isFloor = (lower > 0 && upper === Infinity) || (upper < 0 && lower === -Infinity);
    fill(isFloor ? floors : sizes, terms, largestFinite(lower, upper));
  }
  for (let j = 0; j < variableCount; j++) {
    const [near, far] = [Math.abs(box.lower[j]), Math.abs(box.upper[j])].sort((a, b) => a - b);
    const bound = far > PLAIN_SIZE ? Math.max(PLAIN_SIZE, Math.sqrt(far * Math.max(near, 1))) : far;
    const ceiling = Math.min(sizes[j], bound || Infinity);
    // A floor far below the ceiling may be a mere "small number", there to keep a denominator from zero.
    const isToken = divides[j] && ceiling < Infinity && floors[j] * PLAIN_SIZE < ceiling;
    sizes[j] = isToken ? ceiling / PLAIN_SIZE : Math.min(ceiling, floors[j]);
    if (bound < Infinity) sizes[j] = Math.max(sizes[j], LEAST_SHARE * bound);
    if (box.lower[j] > 0 || box.upper[j] < 0) sizes[j] = sizes[j] < Infinity ? Math.max(sizes[j], near) : near;
    if (steps[j]) sizes[j] = sizes[j] < Infinity ? Math.max(1, Math.sqrt(sizes[j])) : 1;
  }
  const scale = sizes.map((size, j) => (j < variableCount && size < Infinity ? powerOfTwo(size) : 0));
  const isKnown = (): boolean => !scale.subarray(0, variableCount).includes(0);
  const adopt = (): void => {
    for (let j = 0; j < variableCount; j++) if (!scale[j] && sizes[j] < Infinity) scale[j] = powerOfTwo(sizes[j]);
  };
  for (let pass = 0; pass < SPREADS && !isKnown(); pass++) {
    for (const { terms } of rows) fill(sizes, terms, largestTerm(terms, scale));
    adopt();
  }
  if (!isKnown()) for (const { terms, constant } of definitions) fill(sizes, terms, Math.abs(constant));
  adopt();
  for (let j = 0; j < variableCount; j++) scale[j] = powerOfTwo(Math.max(scale[j] || 1, Math.abs(sample[j] ?? 0)));

  for (const { column, terms, constant } of definitions) {
    scale[column] = powerOfTwo(Math.max(largestTerm(terms, scale), Math.abs(constant)));
    const absolute = parts.absolutes.get(column);
    if (absolute) scale[absolute.outer] = scale[column];
  }
  const isZero = new Set(
    definitions.filter((each) => each.terms.index.length === 1 && !each.constant).map((each) => each.column),
  );
  for (const { numerator, denominator, quotient } of parts.ratios) {
    scale[quotient] = scale[numerator] / scale[denominator];
    if (!isZero.has(numerator)) scale[parts.extreme] = Math.max(scale[parts.extreme], scale[quotient]);
  }
  scale[parts.extreme] ||= 1;
  // A numerator that is zero says nothing of size, and must not dwarf the others.
  for (const { numerator, denominator, quotient } of parts.ratios.filter((ratio) => isZero.has(ratio.numerator))) {
    scale[quotient] = scale[parts.extreme];
    scale[numerator] = scale[quotient] * scale[denominator];
  }
  return scale;
}

function inDenominators({ ratios, definitions }: Parts, width: number): Uint8Array {
  const marks = new Uint8Array(width);
  const denominators = new Set(ratios.map(({ denominator }) => denominator));
  for (const { column, terms } of definitions) if (denominators.has(column)) forEachEntry(terms, (j) => (marks[j] = 1));
  return marks;
}

/** No variable's size is more than would make up `total` by itself, unless that is a zero that rounding has left. */
function fill(sizes: Float64Array, { index, value }: Vector, total: number): void {
  if (total === 0) return;
  for (let k = 0; k < index.length; k++) {
    const size = total / Math.abs(value[k]);
    if (size > CANCELLATION && size < sizes[index[k]]) sizes[index[k]] = size;
  }
}

function largestFinite(...values: number[]): number {
  return Math.max(0, ...values.filter(Number.isFinite).map(Math.abs));
}
