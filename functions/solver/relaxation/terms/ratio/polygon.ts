import { ROUNDING } from "../../../../expression/rounding.ts";
import type { HalfPlane } from "../../handler.ts";

/** A convex polygon in one ratio's plane, on one side of D = 0: the corners N₀, D₀, N₁, D₁, … anticlockwise. */
export type Polygon = number[];

export type Spot = [numerator: number, denominator: number];

/** With N turned into `side · N`: above N/D is below −N/D. */
export function seenFrom<Points extends number[]>(side: number, points: Points): Points {
  return side > 0 ? points : (points.map((value, k) => (k % 2 ? value : -value)) as Points);
}

export function rectangle(leastN: number, mostN: number, leastD: number, mostD: number): Polygon {
  return [leastN, leastD, mostN, leastD, mostN, mostD, leastN, mostD];
}

/** The part within the half-plane, widened by its rounding. The polygon itself if that is all of it. */
export function clip(polygon: Polygon, [n, d, least]: HalfPlane): Polygon {
  const room: number[] = [];
  for (let k = 0; k < polygon.length; k += 2) {
    const [first, second] = [n * polygon[k], d * polygon[k + 1]];
    room.push(first + second - least + 4 * ROUNDING * (Math.abs(first) + Math.abs(second) + Math.abs(least)));
  }
  if (room.every((each) => each >= 0)) return polygon;
  const kept: Polygon = [];
  for (let from = 0; from < room.length; from++) {
    const to = (from + 1) % room.length;
    if (room[from] >= 0) kept.push(polygon[2 * from], polygon[2 * from + 1]);
    if (room[from] >= 0 === room[to] >= 0) continue;
    // Measured from the nearer corner, a crossing keeps its digits when the other corner is far larger.
    const [near, far] = Math.abs(room[from]) < Math.abs(room[to]) ? [from, to] : [to, from];
    const share = room[near] / (room[near] - room[far]);
    for (const axis of [0, 1])
      kept.push(polygon[2 * near + axis] + share * (polygon[2 * far + axis] - polygon[2 * near + axis]));
  }
  return kept;
}

export function centreOf(polygon: Polygon): Spot {
  const centre: Spot = [0, 0];
  for (let k = 0; k < polygon.length; k++) centre[k % 2] += (2 * polygon[k]) / polygon.length;
  return centre;
}

/**
 * Visits every point of the boundary at which `q·N/D + n·N + d·D` can be least: the corners, and on each edge the point
 * where its slope `q·(ΔN·D₀ − ΔD·N₀)/D² + n·ΔN + d·ΔD` is zero. N/D is a saddle, so there is no minimum inside.
 */
export function forEachLowPoint(
  polygon: Polygon,
  q: number,
  n: number,
  d: number,
  visit: (numerator: number, denominator: number) => void,
): void {
  for (let k = 0; k < polygon.length; k += 2) {
    const numerator = polygon[k];
    const denominator = polygon[k + 1];
    visit(numerator, denominator);
    const next = (k + 2) % polygon.length;
    const nextN = polygon[next];
    const nextD = polygon[next + 1];
    // One corner may be 1e20 times the other, so nothing is measured from either alone.
    const cross = nextD * numerator - nextN * denominator;
    const square = (q * cross) / (n * (nextN - numerator) + d * (nextD - denominator));
    if (!(square > 0)) continue;
    const level = Math.sign(denominator) * Math.sqrt(square);
    const past = (level - denominator) / (nextD - denominator);
    const left = (nextD - level) / (nextD - denominator);
    if (past > 0 && left > 0) visit(left * numerator + past * nextN, level);
  }
}

/** The least of `q·N/D + n·N + d·D` on the polygon, less its rounding. `where` receives the point. */
export function leastOn(polygon: Polygon, q: number, n: number, d: number, where?: Spot): number {
  let least = Infinity;
  forEachLowPoint(polygon, q, n, d, (numerator, denominator) => {
    const quotient = q === 0 ? 0 : (q * numerator) / denominator;
    const size = Math.abs(quotient) + Math.abs(n * numerator) + Math.abs(d * denominator);
    const value = quotient + n * numerator + d * denominator - ROUNDING * size;
    if (value >= least || Number.isNaN(least)) return;
    least = value;
    if (where) [where[0], where[1]] = [numerator, denominator];
  });
  return Number.isNaN(least) ? -Infinity : least;
}
