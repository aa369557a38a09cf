import { isWhole } from "../../model/problem.ts";
import { Lp } from "../lp/lp.ts";
import type { Row } from "../lp/types.ts";
import type { Context } from "../method.ts";
import type { ObjectiveRatio } from "../program/program.ts";
import type { RegionLp } from "../program/region-lp.ts";
import { allowedGap } from "../search.ts";
import type { Steps } from "../steps.ts";
import { LP_TOLERANCE, ROUNDING } from "../tolerances.ts";
import { type Vector, vectorOf } from "../vector.ts";
import { charge } from "../work.ts";

/** The least of a ratio over a polyhedron: reached at `point`, or approached along `ray`, or not known. */
export interface Infimum {
  bound: number;
  point?: Float64Array;
  ray?: Float64Array;
}

/**
 * Charnes and Cooper: with t = scale/|D| and y = t·x, every row `a·x ≤ b` becomes `a·y − b·t ≤ 0`, and N/D becomes linear
 * in y. It needs only that D keeps to one `side` of zero. A solution with t = 0 is a ray of the region.
 */
export function* leastRatio(context: Context, region: RegionLp, ratio: ObjectiveRatio, side: number): Steps<Infimum> {
  const { program, search } = context;
  const { numerator, denominator } = ratio;
  const size = program.scale[denominator];
  const lp = homogenize(context, region, ratio, side);
  const t = program.extreme;
  const cost = vectorOf([numerator, side / size]);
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

/** The column of the extreme ratio, which the region does not use, serves as t. */
export function homogenize(context: Context, region: RegionLp, { denominator }: ObjectiveRatio, side: number): Lp {
  const { program, tally } = context;
  const { declared, extreme: t, variableCount } = program;
  const size = program.scale[denominator];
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
  for (const row of region.ownRows) addRows(row);

  // Bounds that the rows imply need no rows of their own, and only keep y finite.
  const lower = region.lower.map((bound) => (bound >= 0 ? 0 : bound * mostT * (1 + ROUNDING)));
  const upper = region.upper.map((bound) => (bound <= 0 ? 0 : bound * mostT * (1 + ROUNDING)));
  for (let j = 0; j < t; j++) {
    const isOwn = j < variableCount && !isWhole(program.problem.variables[j]);
    const [least, most] = isOwn ? [declared.lower[j], declared.upper[j]] : [region.lower[j], region.upper[j]];
    const needsRow = j < variableCount || (j !== denominator && !program.ratios.some(({ quotient }) => quotient === j));
    if (needsRow)
      addRows({ terms: vectorOf([j, 1]), lower: least || -Infinity, upper: most || Infinity, unit: program.scale[j] });
  }
  lower[denominator] = upper[denominator] = side * size;
  [lower[t], upper[t]] = [leastT, mostT];
  const scale = program.scale.slice();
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
