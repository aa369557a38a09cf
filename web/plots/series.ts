import type { ProgressPoint } from "../../functions/model/result.ts";

export type Measure = (point: ProgressPoint) => number | null;
export type Series = (number | null)[];

export const objectiveOf: Measure = ({ objective }) => objective;
export const boundOf: Measure = ({ bound }) => bound;

/** For a logarithmic axis, which has no zero: a closed gap is drawn at `floor`. */
export function gapAbove(floor: number): Measure {
  return ({ objective, bound }) =>
    objective === null || bound === null ? null : Math.max(floor, Math.abs(objective - bound));
}

/** A gap this small beside its objective is rounding, and would only stretch the axis. */
const CLOSED_GAP = 1e-9;

/** A decade below the smallest gap that any run had while it was still open. */
export function gapFloor(runs: ProgressPoint[][]): number {
  let least = 1;
  for (const point of runs.flat()) {
    const gap = gapAbove(0)(point) ?? 0;
    if (gap > CLOSED_GAP * Math.abs(point.objective ?? 0)) least = Math.min(least, gap);
  }
  return 10 ** Math.floor(Math.log10(least) - 1);
}

/** Every amount of work at which some run reported, ascending. */
export function sharedWork(runs: ProgressPoint[][]): number[] {
  return [...new Set(runs.flat().map(({ work }) => work))].sort((a, b) => a - b);
}

/** What a run knew at each amount of work: its latest report, and nothing before its first or after its last. */
export function sampled(progress: ProgressPoint[], measure: Measure, works: number[]): Series {
  const end = progress.at(-1)?.work ?? -1;
  let latest = -1;
  return works.map((work) => {
    while (progress[latest + 1]?.work <= work) latest++;
    return latest < 0 || work > end ? null : measure(progress[latest]);
  });
}

/** The first bound can be millions of times the last, and would flatten the rest of its curve. */
const OPENING_SHARE = 0.05;

/** The range that the curves keep to once the opening of the shortest is over. */
export function settledRange(works: number[], curves: Series[]): [least: number, most: number] {
  const ends = curves.map((values) => works[values.findLastIndex((value) => value !== null)] ?? Infinity);
  const first = Math.max(
    0,
    works.findLastIndex((work) => work <= OPENING_SHARE * Math.min(...ends)),
  );
  const values = curves.flatMap((curve) => curve.slice(first)).filter((value) => value !== null);
  return values.reduce<[number, number]>(
    ([least, most], value) => [Math.min(least, value), Math.max(most, value)],
    [Infinity, -Infinity],
  );
}
