import { intersect, SIDES, signOf } from "../../../expression/interval.ts";
import { ROUNDING } from "../../../expression/rounding.ts";
import type { Steps } from "../../base/steps.ts";
import { LP_TOLERANCE } from "../../base/tolerances.ts";
import { entriesFrom, type Vector, vectorOf, ZERO } from "../../base/vector.ts";
import { charge } from "../../base/work.ts";
import { Lp } from "../../lp/lp.ts";
import type { Row } from "../../lp/types.ts";
import { isLocked, type TermHandler } from "../../relaxation/handler.ts";
import { RegionLp } from "../../relaxation/region-lp.ts";
import { linearFractional } from "../../relaxation/structure.ts";
import { RatioHandler } from "../../relaxation/terms/ratio/ratio.ts";
import type { Context } from "../../search/method.ts";
import type { Relaxation } from "../../search/nodes/relaxation.ts";
import { allowedGap } from "../../search/search.ts";

/** The least of a ratio over a polyhedron: reached at `point`, or approached along `ray`, or not known. */
export interface Infimum {
  bound: number;
  point?: Float64Array;
  ray?: Float64Array;
}

/**
 * Charnes and Cooper: with t = scale/|D| and y = t·x, every row `a·x ≤ b` becomes `a·y − b·t ≤ 0`, and N/D becomes linear
 * in y. It needs only that D keeps to one side of zero. A solution with t = 0 is a ray of the region.
 */
export function* leastRatio(context: Context, region: RegionLp, ratio: RatioHandler): Steps<Infimum> {
  const { program, search } = context;
  const side = signOf(region, ratio.denominator);
  const lp = homogenize(context, region, ratio.denominator, side);
  const t = program.spare;
  const cost = vectorOf([ratio.numerator, side / region.scale[ratio.denominator]]);
  try {
    const answer = yield* lp.minimize(cost, allowedGap(search) / 16);
    if (answer.status !== "solved") return { bound: answer.bound };
    let y = answer.point;
    if (y[t] <= LP_TOLERANCE && lp.lower[t] === 0) {
      // A ray may tie with a point that attains the same value.
      lp.addRow({ terms: cost, lower: -Infinity, upper: answer.value });
      lp.upper[t] = Math.min(lp.upper[t], 1);
      const tied = yield* lp.minimize(vectorOf([t, -1]));
      if (tied.status !== "solved" || tied.point[t] <= 1e3 * LP_TOLERANCE) return { bound: answer.bound, ray: y };
      y = tied.point;
    }
    return { bound: answer.bound, point: y.map((value) => value / y[t]) };
  } finally {
    lp.dispose();
  }
}

/** Bounds a term that is a ratio by that LP, on each locked side. Intervals say little at 0/0 or ∞/∞. */
export function* boundQuotient(relaxation: Relaxation, term: TermHandler): Steps {
  const { context, lp: region } = relaxation;
  const sign = term instanceof RatioHandler && signOf(region, term.denominator);
  if (!sign) return;
  const lp = homogenize(context, region, term.denominator, sign, region.liveRows);
  for (const side of SIDES.filter((each) => isLocked(context.program, term.result, each))) {
    const cost = vectorOf([term.numerator, (side * sign) / region.scale[term.denominator]]);
    const { bound } = yield* lp.minimize(cost, allowedGap(context.search) / 16);
    if (bound === Infinity) relaxation.raiseBound(bound);
    intersect(region, term.result, side > 0 ? [bound, Infinity] : [-Infinity, -bound]);
  }
  lp.dispose();
  if (!relaxation.isEmpty) relaxation.propagate();
}

/**
 * Empties the node if a column that keeps to one side of zero can only be zero. An LP over the region bounds it no closer
 * than to its rounding, and a small denominator is not zero. With the column scaled to its size, nothing is small.
 */
export function* excludeZero(relaxation: Relaxation, column: number): Steps {
  const { context, lp: box } = relaxation;
  const { program } = context;
  const isCrumb = (bound: number, j: number): boolean => Math.abs(bound) <= LP_TOLERANCE * program.scale[j];
  const lower = box.lower.map((bound, j) => (isCrumb(bound, j) ? (bound < 0 ? -Infinity : 0) : bound));
  const upper = box.upper.map((bound, j) => (isCrumb(bound, j) ? (bound > 0 ? Infinity : 0) : bound));
  const region = new RegionLp(context, program, { lower, upper });
  const lp = homogenize(context, region, column, signOf(box, column));
  if ((yield* lp.minimize(ZERO)).status === "infeasible") relaxation.raiseBound(Infinity);
  lp.dispose();
  region.dispose();
}

/** The program's spare column serves as t. The results of the objective's own ratios are left out, with their rows. */
export function homogenize(
  context: Context,
  region: RegionLp,
  denominator: number,
  side: number,
  given = region.ownRows,
): Lp {
  const { program, tally } = context;
  const { declared, spare: t, variableCount } = program;
  const fractional = linearFractional(program);
  const size = region.scale[denominator];
  const leftOut = new Set([
    ...(fractional?.ratios.map(({ result }) => result) ?? []),
    ...(fractional?.extreme?.columns ?? []),
  ]);
  const isKept = ({ terms }: Row): boolean =>
    !Array.from(entriesFrom(terms, variableCount).index).some((j) => leftOut.has(j));
  const [near, far] = [region.lower[denominator], region.upper[denominator]].map(Math.abs).sort((a, b) => a - b);
  const [leastT, mostT] = [(size / far) * (1 - ROUNDING), (size / near) * (1 + ROUNDING)];
  const rows: Row[] = [];
  const addRows = ({ terms, lower, upper, unit, kind }: Row): void => {
    if (lower === upper) rows.push({ terms: withEntry(terms, t, -lower), lower: 0, upper: 0, unit });
    if (lower < upper && lower > -Infinity)
      rows.push({ terms: withEntry(terms, t, -lower), lower: 0, upper: Infinity, unit, kind });
    if (lower < upper && upper < Infinity)
      rows.push({ terms: withEntry(terms, t, -upper), lower: -Infinity, upper: 0, unit, kind });
    charge(tally, 200 + 2 * terms.index.length);
  };
  for (const row of given.filter(isKept)) addRows(row);

  // Bounds that the rows imply need no rows of their own, and only keep y finite.
  const lower = region.lower.map((bound) => (bound >= 0 ? 0 : bound * mostT * (1 + ROUNDING)));
  const upper = region.upper.map((bound) => (bound <= 0 ? 0 : bound * mostT * (1 + ROUNDING)));
  for (let j = 0; j < t; j++) {
    const isImplied = j < variableCount && !program.steps[j] && fractional;
    const [least, most] = isImplied ? [declared.lower[j], declared.upper[j]] : [region.lower[j], region.upper[j]];
    if (j !== denominator && !leftOut.has(j))
      addRows({ terms: vectorOf([j, 1]), lower: least || -Infinity, upper: most || Infinity, unit: region.scale[j] });
  }
  lower[denominator] = upper[denominator] = side * size;
  [lower[t], upper[t]] = [leastT, mostT];
  const scale = region.scale.slice();
  scale[t] = 1;
  return new Lp(context, {
    lower,
    upper,
    scale,
    rows,
    lazyColumns: rows.length < variableCount ? region.lazyColumns : 0,
  });
}

function withEntry(terms: Vector, column: number, entry: number): Vector {
  if (entry === 0) return terms;
  if (!terms.dense) return { index: [...Array.from(terms.index), column], value: [...Array.from(terms.value), entry] };
  const value = Float64Array.from(terms.value);
  value[column] = entry;
  return { ...terms, value };
}
