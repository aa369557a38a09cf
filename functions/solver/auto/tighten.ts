import { offer } from "../incumbent.ts";
import type { Answer } from "../lp/types.ts";
import { spendCutoff } from "../search.ts";
import type { Steps } from "../steps.ts";
import { CANCELLATION, ROUNDING } from "../tolerances.ts";
import { vectorOf } from "../vector.ts";
import { sagsAround, slopesBetween } from "./envelope.ts";
import type { Errors } from "./errors.ts";
import { leastOn, type Polygon, type Spot, spotOf } from "./polygon.ts";
import type { Relaxation } from "./relaxation.ts";

type Solved = Extract<Answer, { status: "solved" }>;

/** A ratio, or one end of it, is not worth an LP if it errs less than this share of the worst. */
const NEGLIGIBLE = 0.1;

/** A probe may stop short by this share of the range that it narrows. */
const PROBE_ACCURACY = 0.01;

/** How far a probe's aim moves from the polygon's corner to where the last one touched, and the most that may turn it. */
const AIM = { pull: 0.2, turn: 2 };

/** A column whose reduced cost is d can leave its bound by (cutoff − the LP's bound) / d at most. */
export function tightenByReducedCosts(relaxation: Relaxation, { bound, certificate, point }: Solved): void {
  const { lp, context } = relaxation;
  const cutoff = spendCutoff(context.search);
  const { whole, variableCount, constant } = context.program;
  const room = (cutoff - constant - bound) * (1 + CANCELLATION) + ROUNDING * (Math.abs(cutoff) + Math.abs(constant));
  const tighten = (j: number): void => {
    if (!(room >= 0)) return;
    const reducedCost = certificate.reducedCosts[j];
    const [lower, upper] = [lp.lower[j], lp.upper[j]];
    if (reducedCost > 0 && point[j] === lower) lp.upper[j] = Math.min(upper, lower + room / reducedCost);
    if (reducedCost < 0 && point[j] === upper) lp.lower[j] = Math.max(lower, upper + room / reducedCost);
  };
  for (const j of whole) tighten(j);
  for (let j = variableCount; j < lp.scale.length; j++) tighten(j);
  relaxation.settle();
}

/**
 * N/D is convex along one diagonal of its polygon, where cuts make the relaxation exact, and concave along the other.
 * Only the two ends of the concave one cause error, so each is pushed in as far as the LP, under the cutoff, allows.
 */
export function* probeRatios(relaxation: Relaxation, point: Float64Array, errors: Errors, most: number): Steps {
  const { context, domain, node, cuts } = relaxation;
  const { ratios } = context.program;
  const ranked = ratios
    .flatMap((ratio, i) => {
      const polygon = domain.polygons[i];
      if (!polygon || !domain.counts(i)) return [];
      const [low, high] = sagsAround(polygon, spotOf(ratio, point));
      return [{ i, score: errors.ratios[i] + (low.depth + high.depth) / 4 }];
    })
    .sort((a, b) => b.score - a.score);
  const chosen = ranked.filter(({ score }) => score > NEGLIGIBLE * ranked[0].score).slice(0, most);
  const threshold = cuts.threshold(relaxation.cutoff - node.bound);

  // Ratios tend to move together, so the probes of one side lie nearer to each other than a ratio's two do.
  for (const side of [0, 1])
    for (const { i } of chosen) {
      const { numerator, denominator } = ratios[i];
      const polygon = domain.polygons[i] as Polygon;
      const [n, d] = aim(polygon, spotOf(ratios[i], point), side, relaxation.touches[2 * i + side]);
      const width = -leastOn(polygon, 0, -n, -d) - leastOn(polygon, 0, n, d);
      if (!(width > 0)) continue;
      const answer = yield* relaxation.minimize(vectorOf([numerator, n], [denominator, d]), PROBE_ACCURACY * width);
      if (relaxation.isEmpty) return;
      if (answer.status !== "solved") continue;
      offer(context, answer.point);
      relaxation.touches[2 * i + side] = spotOf(ratios[i], answer.point);
      domain.addPlane(i, [n, d, answer.bound]);
      relaxation.settle();
      if (relaxation.isEmpty) return;
      // A probe ends far from the LP's optimum, where the next ones will need cuts too.
      cuts.separate(answer.point, threshold);
      yield "checkpoint";
    }
}

/**
 * The slopes of the line that best cuts off one sag: those of N/D less its tangent plane, at the deepest point that is
 * really feasible. That point lies somewhere between the polygon's corner and the last one that a probe touched.
 */
function aim(polygon: Polygon, spot: Spot, side: number, touch: Spot | undefined): Spot {
  const sags = sagsAround(polygon, spot);
  if (sags[side].depth <= NEGLIGIBLE * sags[1 - side].depth) return [0, 0];
  const corner = sags[side].spot;
  if (!touch) return slopesBetween(spot, corner);
  const quotient = spot[0] / spot[1];
  const pulled = (outer: number, inner: number): number =>
    outer * Math.min(AIM.turn, Math.max(1 / AIM.turn, 1 + AIM.pull * (inner / outer - 1)));
  const denominator = spot[1] + pulled(corner[1] - spot[1], touch[1] - spot[1]);
  const excess = pulled(corner[0] - quotient * corner[1], touch[0] - quotient * touch[1]);
  const isUsable = denominator * spot[1] > 0 && Number.isFinite(excess);
  return slopesBetween(spot, isUsable ? [excess + quotient * denominator, denominator] : corner);
}

/** Narrows the ranges of the absolute values that the relaxation exploits most, which lowers their secants. */
export function* probeAbsolutes(relaxation: Relaxation, errors: Errors): Steps {
  const { context, domain, lp } = relaxation;
  const ranked = errors.absolutes.toSorted((a, b) => b.excess * b.gain - a.excess * a.gain || b.excess - a.excess);
  for (const { absolute } of ranked)
    for (const sign of [1, -1]) {
      const { inner } = absolute;
      if (relaxation.isEmpty || domain.signOf(inner) !== 0) continue;
      const width = lp.upper[inner] - lp.lower[inner];
      const answer = yield* relaxation.probe(inner, sign, width < Infinity ? PROBE_ACCURACY * width : undefined);
      if (answer.status === "solved") offer(context, answer.point);
      yield "checkpoint";
    }
}
