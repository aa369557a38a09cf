import type { Absolute, ObjectiveRatio, Program } from "../program/program.ts";
import { LP_TOLERANCE } from "../tolerances.ts";
import { forEachEntry } from "../vector.ts";
import type { Domain } from "./region.ts";

/** By how much a point of the relaxation flatters the objective, term by term. */
export interface Errors {
  /** How far each ratio's level falls short of N/D. */
  ratios: number[];
  /** The absolute values with `u > |t|`, and what each unit of that excess gains: Infinity if it may be meeting a row. */
  absolutes: { absolute: Absolute; excess: number; gain: number }[];
}

/** The value that the relaxation counts for a ratio. */
export function levelOf({ combine, extreme }: Program, { quotient }: ObjectiveRatio, point: Float64Array): number {
  return combine === "sum" ? point[quotient] : Math.max(point[quotient], point[extreme]);
}

export function errorsAt(program: Program, domain: Domain, point: Float64Array): Errors {
  const { ratios, scale } = program;
  const errors = ratios.map((ratio, i) => {
    const { numerator, denominator, step } = ratio;
    if (Math.abs(point[denominator]) < step / 2) return Infinity;
    return domain.counts(i)
      ? Math.max(0, point[numerator] / point[denominator] - levelOf(program, ratio, point)) || 0
      : 0;
  });
  const slopes = program.absolutes.size ? slopesAt(program, point, (i) => domain.counts(i)) : scale;
  const absolutes = [...program.absolutes.values()].flatMap((absolute) => {
    const { inner, outer, loosensRow } = absolute;
    const excess = point[outer] - Math.abs(point[inner]);
    const gain = loosensRow ? Infinity : -slopes[outer];
    return excess > LP_TOLERANCE * scale[outer] && gain > 0 && domain.signOf(inner) === 0
      ? [{ absolute, excess, gain }]
      : [];
  });
  return { ratios: errors, absolutes };
}

/** The objective's slope along each variable and each `u`, with the ratios that count taken as a sum. */
export function slopesAt(program: Program, point: Float64Array, counts: (ratio: number) => boolean): Float64Array {
  const slopes = new Float64Array(point.length);
  const factors = new Map<number, number>();
  program.ratios.forEach(({ numerator, denominator }, i) => {
    if (!counts(i) || point[denominator] === 0) return;
    factors.set(numerator, 1 / point[denominator]).set(denominator, -point[numerator] / point[denominator] ** 2);
  });
  forEachEntry(program.linear, (column, value) => {
    slopes[column] += value;
  });
  for (const { column: own, terms } of program.definitions) {
    const factor = factors.get(own);
    if (factor)
      forEachEntry(terms, (column, value) => {
        if (column !== own) slopes[column] += factor * value;
      });
  }
  return slopes;
}
