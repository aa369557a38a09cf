// Where to branch on a ratio's polygon, and in which directions to tighten it by OBBT. N/D is convex along one diagonal
// of the polygon, where cuts make the relaxation exact, and concave along the other. Only the two ends of the concave
// one, its sags, cause error.

import type { HalfPlane } from "../../handler.ts";
import { LEAST_SHARE, THINNEST, WIDEST_SPAN } from "../../split.ts";
import { sagsAround, slopesBetween } from "./envelope.ts";
import { centreOf, leastOn, type Polygon, type Spot } from "./polygon.ts";

/** A sag is not worth an LP if it is less than this share as deep as the other. */
const NEGLIGIBLE = 0.1;

/**
 * An OBBT direction is aimed `pull` of the way from the polygon's corner to the last LP's solution, within a factor
 * `turn`.
 */
const AIM = { pull: 0.2, turn: 2 };

/** A line across the concave diagonal, near the point: along it, both children's envelopes are exact. */
export function branchingLine(polygon: Polygon, point: Spot): HalfPlane | undefined {
  const [least, most] = [leastOn(polygon, 0, 0, 1), -leastOn(polygon, 0, 0, -1)];
  const span = Math.max(most / least, least / most);
  if (span > WIDEST_SPAN) return [0, 1, Math.sign(most) * Math.sqrt(least * most)];

  let sags = sagsAround(polygon, point);
  if (sags.some(({ depth }) => depth === 0)) sags = sagsAround(polygon, centreOf(polygon));
  // A ratio that is convex all over has no sag. Its cuts alone close the gap, and do so sooner on a shorter range.
  if (sags.every(({ depth }) => depth === 0))
    return span > 1 + Math.sqrt(THINNEST) ? [0, 1, (least + most) / 2] : undefined;
  const [n, d] = slopesBetween(sags[1].spot, sags[0].spot);
  const along = ([numerator, denominator]: Spot): number => n * numerator + d * denominator;
  const [low, high] = sags.map(({ spot }) => along(spot)).sort((a, b) => a - b);
  const margin = LEAST_SHARE * (high - low);
  const level = Math.min(high - margin, Math.max(low + margin, along(point)));
  const room = Math.min(level - leastOn(polygon, 0, n, d), -leastOn(polygon, 0, -n, -d) - level);
  return room > THINNEST * (Math.abs(n * point[0]) + Math.abs(d * point[1])) ? [n, d, level] : undefined;
}

/**
 * The slopes of the line that best cuts off one sag: those of N/D less its tangent plane, at the deepest point that is
 * really feasible. That point lies somewhere between the polygon's corner and the solution of the last OBBT LP.
 */
export function aimAtSag(polygon: Polygon, spot: Spot, end: number, touch: Spot | undefined): Spot | undefined {
  const sags = sagsAround(polygon, spot);
  if (sags[end].depth <= NEGLIGIBLE * sags[1 - end].depth) return undefined;
  const corner = sags[end].spot;
  if (!touch) return slopesBetween(spot, corner);
  const quotient = spot[0] / spot[1];
  const pulled = (outer: number, inner: number): number =>
    outer * Math.min(AIM.turn, Math.max(1 / AIM.turn, 1 + AIM.pull * (inner / outer - 1)));
  const denominator = spot[1] + pulled(corner[1] - spot[1], touch[1] - spot[1]);
  const excess = pulled(corner[0] - quotient * corner[1], touch[0] - quotient * touch[1]);
  const isUsable = denominator * spot[1] > 0 && Number.isFinite(excess);
  return slopesBetween(spot, isUsable ? [excess + quotient * denominator, denominator] : corner);
}
