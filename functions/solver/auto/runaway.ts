import type { Obstacle } from "../search.ts";
import type { Steps } from "../steps.ts";
import { RUNAWAY } from "../tolerances.ts";
import { vectorOf } from "../vector.ts";
import { leastRatio } from "./charnes-cooper.ts";
import { lacksBounds } from "./obstacles.ts";
import { steepestRay } from "./rays.ts";
import type { Split } from "./region.ts";
import type { Relaxation } from "./relaxation.ts";

/** Each split of an unbounded range moves its finite end out by this factor. */
const GROWTH = 10;

/**
 * Bounds the ratios that have no polygon for want of finite ranges. The rows may do it, or else the cutoff may, once
 * each such ratio has a bound of its own.
 */
export function* confine(relaxation: Relaxation): Steps {
  const { context, domain, lp } = relaxation;
  const loose = (): typeof context.program.ratios =>
    relaxation.isEmpty ? [] : context.program.ratios.filter((_, i) => !domain.polygons[i]);
  const probeRanges = function* (): Steps {
    for (const { denominator, numerator } of loose())
      for (const column of [denominator, numerator]) {
        if (!relaxation.isEmpty && lp.lower[column] === -Infinity) yield* relaxation.probe(column, 1);
        if (!relaxation.isEmpty && lp.upper[column] === Infinity) yield* relaxation.probe(column, -1);
      }
  };
  yield* probeRanges();
  for (const ratio of loose().filter(({ denominator }) => !domain.reachesZero(denominator))) {
    const { bound } = yield* leastRatio(context, lp, ratio, domain.signOf(ratio.denominator));
    if (bound === Infinity) relaxation.node.bound = Infinity;
    if (relaxation.isEmpty) return;
    lp.lower[ratio.quotient] = Math.max(lp.lower[ratio.quotient], bound);
    relaxation.settle();
  }
  if (relaxation.cutoff === Infinity) return;
  for (const { quotient } of loose()) if (!relaxation.isEmpty) yield* relaxation.probe(quotient, -1);
  yield* probeRanges();
}

/** Splits a finite piece off the unbounded range, of those of these ratios, that has been followed least far. */
export function* splitRunaway({ context, lp }: Relaxation, ratios: number[]): Steps<Split | Obstacle | undefined> {
  const { program } = context;
  const ends = ratios
    .flatMap((i) => [program.ratios[i].denominator, program.ratios[i].numerator])
    .flatMap((column) => [1, -1].map((sign) => ({ column, sign })))
    .filter(({ column, sign }) => (sign > 0 ? lp.upper[column] : -lp.lower[column]) === Infinity)
    .map((end) => {
      const start = end.sign > 0 ? lp.lower[end.column] : -lp.upper[end.column];
      return { ...end, reach: Math.max(0, start) / program.scale[end.column], isTwoSided: start === -Infinity };
    });
  if (!ends.length) return undefined;
  const { column, sign, reach, isTwoSided } = ends.reduce((a, b) => (b.reach < a.reach / GROWTH ? b : a));
  const at = isTwoSided ? 0 : sign * GROWTH * Math.max(1, reach) * program.scale[column];
  if (reach < RUNAWAY) return { column, below: at, above: at };
  const ray = yield* steepestRay(context, lp, vectorOf([column, -sign]));
  return lacksBounds(context, ray ?? new Float64Array(lp.scale.length));
}
