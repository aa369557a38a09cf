import { columnOf, inputsOf } from "../../expression/graph.ts";
import { type Box, clamp } from "../../expression/interval.ts";
import { CANCELLATION, powerOfTwo } from "../../expression/rounding.ts";
import { entriesFrom, forEachEntry, largestTerm, type Vector } from "../base/vector.ts";
import type { Row } from "../lp/types.ts";
import { Condition } from "./constraints/condition.ts";
import { withoutBigM } from "./integers/big-m.ts";
import type { Program } from "./program.ts";

/** The scale of a column that is always zero. It says nothing of size, and must not dwarf the others. */
const NO_SIZE = 2 ** -80;

/** A bound past this may be a mere "big number", far above the values that matter. */
const PLAIN_SIZE = 1e3;

/** A row's limit may be near zero by chance. A size is at least this share of the variable's bound. */
const LEAST_SHARE = 1e-5;

/** A sum is far above its natural size from this factor on. */
const FAR_ABOVE = 16;

/** How often sizes spread from variable to variable through rows that have no limit but zero. */
const SPREADS = 4;

/** Each column's natural size, as a power of two, so that the LP's tolerances mean the same in any units. */
export function naturalScales(program: Program, sample: readonly number[]): Float64Array {
  const { variableCount, definitions, steps } = program;
  const box: Box = program;
  const conditions = program.handlers.filter((handler) => handler instanceof Condition);
  const rows = [...program.rows.map(withoutBigM), ...conditions.map(({ row }) => row)];
  const sizes = new Float64Array(box.lower.length).fill(Infinity);
  const floors = sizes.slice();
  const leastOf = (j: number): number => Math.max(0, box.lower[j], -box.upper[j]);
  const divides = inDenominators(program, sizes.length);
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
    // A lone bound such as 0.01 is a last resort: the rows and terms may tell of millions.
    if (sizes[j] < Infinity || steps[j]) sizes[j] = Math.max(sizes[j] < Infinity ? sizes[j] : 0, leastOf(j));
    if (steps[j]) sizes[j] = Math.max(1, Math.sqrt(sizes[j]));
  }
  const scale = sizes.map((size, j) => (j < variableCount && size < Infinity ? powerOfTwo(size) : 0));
  const isKnown = (): boolean => !scale.subarray(0, variableCount).includes(0);
  const adopt = (): void => {
    for (let j = 0; j < variableCount; j++)
      if (!scale[j] && sizes[j] < Infinity) scale[j] = powerOfTwo(Math.max(sizes[j], leastOf(j)));
  };
  for (let pass = 0; pass < SPREADS && !isKnown(); pass++) {
    for (const { terms } of rows) fill(sizes, terms, largestTerm(terms, scale));
    adopt();
  }
  if (!isKnown()) for (const { terms, constant } of definitions) fill(sizes, terms, Math.abs(constant));
  adopt();
  for (let j = 0; j < variableCount; j++)
    scale[j] = powerOfTwo(Math.max(scale[j] || leastOf(j) || 1, Math.abs(sample[j] ?? 0)));

  scale.fill(1, variableCount);
  measureDerived(program, scale, box);
  fitStandIns(program, rows, scale);
  return scale;
}

/** A variable that is only ever set against curved terms, as in `t ≤ (x − 1e6)²`, is as large as those are. */
function fitStandIns({ variableCount, derived, steps, lower, upper }: Program, rows: Row[], scale: Float64Array): void {
  if (!derived.length) return;
  const sizes = new Float64Array(scale.length).fill(Infinity);
  for (const part of derived) for (const j of inputsOf(part)) sizes[j] = 0;
  if (!sizes.subarray(0, variableCount).includes(Infinity)) return;
  for (const { terms } of rows) {
    const curved = largestTerm(entriesFrom(terms, variableCount), scale);
    forEachEntry(terms, (j, value) => (sizes[j] = Math.min(sizes[j], curved / Math.abs(value))));
  }
  for (let j = 0; j < variableCount; j++) {
    const size = Math.min(sizes[j], Math.max(-lower[j], upper[j]));
    if (!steps[j] && sizes[j] < Infinity && size > PLAIN_SIZE * scale[j]) scale[j] = powerOfTwo(size);
  }
}

/**
 * Scales for one node, whose ranges may lie far from the natural sizes. Each is the natural one, brought within the
 * range; or else, `byRange`, the size of the range itself. Integer variables keep theirs, which resolve single units.
 */
export function scalesWithin(program: Program, box: Box, byRange: boolean): Float64Array {
  const scale = program.scale.slice();
  const needs = sizesNeeded(program, box);
  const fit = (j: number): void => {
    const far = Math.max(-box.lower[j], box.upper[j]);

    if (far > 0) scale[j] = powerOfTwo(byRange && far < Infinity ? far : clamp(scale[j], needs[j], far));
  };
  for (let j = 0; j < program.variableCount; j++) if (!program.steps[j]) fit(j);
  measureDerived(program, scale, box, fit);
  return scale;
}

/** How large each column must be, or may have to be for a sum that lies far above its natural size. */
function sizesNeeded({ derived, scale }: Program, { lower, upper }: Box): Float64Array {
  const needs = lower.map((least, j) => Math.max(0, least, -upper[j]));
  const pass = (j: number, size: number): void => {
    needs[j] = Math.max(needs[j], Math.min(size, Math.max(-lower[j], upper[j])));
  };
  for (const part of derived.toReversed()) {
    const column = columnOf(part);
    if (needs[column] <= FAR_ABOVE * scale[column]) continue;
    if ("terms" in part) forEachEntry(part.terms, (j, value) => pass(j, needs[column] / Math.abs(value) / FAR_ABOVE));
    else if (part.isPiecewiseLinear) for (const j of part.args) pass(j, needs[column]);
  }
  return needs;
}

/** Works out the derived columns' scales in turn, each of which `adjust` may then change. */
function measureDerived({ derived }: Program, scale: Float64Array, box: Box, adjust?: (column: number) => void): void {
  for (const part of derived) {
    const column = columnOf(part);
    scale[column] = 0;
    if ("terms" in part) scale[column] = Math.max(largestTerm(part.terms, scale), Math.abs(part.constant)) || NO_SIZE;
    else part.measure(scale, box);
    scale[column] = powerOfTwo(scale[column]);
    adjust?.(column);
  }
}

function inDenominators({ terms, definitionOf }: Program, width: number): Uint8Array {
  const marks = new Uint8Array(width);
  for (const { pole } of terms) {
    const definition = pole && definitionOf.get(pole.column);
    if (pole) marks[pole.column] = 1;
    if (definition) forEachEntry(definition.terms, (j) => (marks[j] = 1));
  }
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
