import { offer } from "../incumbent.ts";
import { Lp } from "../lp/lp.ts";
import { complete, isPole } from "../program/point.ts";
import type { Fraction } from "../program/program.ts";
import { RegionLp } from "../program/region-lp.ts";
import type { Obstacle } from "../search.ts";
import type { Steps } from "../steps.ts";
import { LP_TOLERANCE } from "../tolerances.ts";
import { vectorOf, ZERO } from "../vector.ts";
import { fractionalAt, splitAbsolute, splitRatioRow, splitWhole } from "./branch.ts";
import { pole } from "./obstacles.ts";
import type { Split } from "./region.ts";
import type { Relaxation } from "./relaxation.ts";

/** Finds out, for every denominator whose bounds leave it open, whether it really reaches zero. */
export function* probeDenominators(relaxation: Relaxation): Steps {
  const { domain, node, context } = relaxation;
  const { ratios, ratioRows } = context.program;
  const open = [...ratios.filter(({ step }) => !step || node.depth === 0), ...(node.depth === 0 ? ratioRows : [])];
  for (const { denominator } of open) {
    // The side that the denominator leans away from is the likelier to settle its sign.
    const first = relaxation.lp.upper[denominator] < -relaxation.lp.lower[denominator] ? -1 : 1;
    for (const sign of [first, -first])
      if (!relaxation.isEmpty && domain.reachesZero(denominator)) yield* relaxation.probe(denominator, sign);
  }
}

/**
 * Looks at a point where a denominator without steps is zero. If the point is not really feasible, or if only its whole
 * values make the denominator zero, the node is divided. Otherwise feasible points come as near to the pole as one likes.
 */
export function* examinePole({ context, domain, lp: outer }: Relaxation, fraction: Fraction): Steps<Split | Obstacle> {
  const { program } = context;
  const { denominator } = fraction;
  const lp = new RegionLp(context, program, outer);
  try {
    lp.lower[denominator] = lp.upper[denominator] = 0;
    const answer = yield* lp.minimize(ZERO);
    const point = answer.status === "solved" ? answer.point : undefined;
    const [fractional] = point ? fractionalAt(program, domain, point) : [];
    if (point && fractional !== undefined) return splitWhole(domain, fractional, point[fractional]);
    const split = splitRatioRow(program, domain, point) ?? splitAbsolute(program, domain, point);
    if (split) return split;

    const free = program.whole.find((j) => outer.lower[j] < outer.upper[j]);
    if (point && free !== undefined) {
      lp.setBox(outer);
      for (const j of program.whole) lp.lower[j] = lp.upper[j] = Math.round(point[j]);
      const zero = LP_TOLERANCE * program.scale[denominator];
      let isIsolated = true;
      for (const sign of [1, -1]) isIsolated &&= (yield* lp.minimize(vectorOf([denominator, sign]))).bound > -zero;
      if (isIsolated) return splitWhole(domain, free, Math.round(point[free]));
    }
    const others = program.ratios.filter(
      (each) => each !== fraction && !each.step && domain.reachesZero(each.denominator),
    );
    return pole(program, fraction, point && complete(program, point), domain.signOf(denominator), others);
  } finally {
    lp.dispose();
  }
}

/** A row of the problem whose denominator is zero at a point of the relaxation. */
export function rowAtPole({ context: { program } }: Relaxation, point: Float64Array): Fraction | undefined {
  if (!program.ratioRows.length) return undefined;
  const completed = complete(program, point);
  return program.ratioRows.find((row) => isPole(program, row, completed));
}

/** A row whose denominator is zero all over the node holds as 0 ≥ 0, and yet leaves no feasible point. An LP tells. */
export function* probeRowAtPole(relaxation: Relaxation, point: Float64Array): Steps {
  const row = rowAtPole(relaxation, point);
  const side = row && relaxation.domain.signOf(row.denominator);
  if (side) yield* relaxation.probe(row.denominator, -side);
}

/** Offers a point as good as the relaxation's, but as far as it can be from the zeros of the rows' denominators. */
export function* leavePoles(relaxation: Relaxation, value: number): Steps {
  const { context, domain, objective } = relaxation;
  const { scale, ratioRows } = context.program;
  const { lower, upper, lazyColumns, rows } = relaxation.lp;
  // One more column, the clearance, is at most each denominator's distance from zero at its own scale.
  const clearance = scale.length;
  const widen = (values: Float64Array, last: number): Float64Array => Float64Array.from([...values, last]);
  const sparse = rows.map((row) => ({ ...row, terms: { index: row.terms.index, value: row.terms.value } }));
  const shape = { lower: widen(lower, 0), upper: widen(upper, 1), scale: widen(scale, 1), rows: sparse, lazyColumns };
  const lp = new Lp(context, shape);
  lp.addRow({ terms: objective, lower: -Infinity, upper: value });
  for (const { denominator } of ratioRows.filter((row) => domain.signOf(row.denominator))) {
    const terms = vectorOf([denominator, domain.signOf(denominator) / scale[denominator]], [clearance, -1]);
    lp.addRow({ terms, lower: 0, upper: Infinity });
  }
  const answer = yield* lp.minimize(vectorOf([clearance, -1]));
  lp.dispose();
  if (answer.status === "solved" && answer.point[clearance] > 1e3 * LP_TOLERANCE)
    offer(context, answer.point, "vertex");
}
