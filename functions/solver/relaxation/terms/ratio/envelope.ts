import { centreOf, forEachLowPoint, leastOn, type Polygon, type Spot } from "./polygon.ts";

/** The plane `n·N + d·D + constant` under N/D on a polygon, and its `height` at the point for which it was made. */
export interface Support {
  n: number;
  d: number;
  height: number;
}

/** A point of the boundary, and how far N/D there lies below its tangent plane at a point inside. */
export interface Sag {
  spot: Spot;
  depth: number;
}

const MOST_PIVOTS = 12;

/** The simplex stops once it is within this share of the envelope's own error. */
const SHORTFALL = 0.02;

/** A point on the boundary has many supporting planes, some very steep: it is moved this far toward the centre. */
const NUDGE = 1e-4;

/** The slopes of N/D. */
function gradientAt([numerator, denominator]: Spot): Spot {
  return [1 / denominator, -numerator / denominator ** 2];
}

/** The slopes, at `to`, of N/D less its tangent plane at `from`. They point away from a sag at `to`. */
export function slopesBetween(from: Spot, to: Spot): Spot {
  const [before, after] = [gradientAt(from), gradientAt(to)];
  return [after[0] - before[0], after[1] - before[1]];
}

/**
 * A plane that touches the convex envelope of N/D over the polygon at `spot`, to within `accuracy`. The envelope is the
 * lowest mix of boundary points that averages to `spot`: an LP with three rows, solved here by the simplex method.
 * Any slopes give a valid plane, because the constant is worked out from them.
 */
export function supportAt(polygon: Polygon, spot: Spot, accuracy: number): Support {
  const low: Spot = [0, 0];
  let best: Support = { n: 0, d: 0, height: -Infinity };
  const consider = (n: number, d: number): void => {
    const height = n * spot[0] + d * spot[1] + leastOn(polygon, 1, -n, -d, low);
    if (height > best.height) best = { n, d, height };
  };
  const [tangentN, tangentD] = gradientAt(spot);
  const quotient = spot[0] / spot[1];
  consider(tangentN, tangentD);
  if (quotient - best.height <= accuracy) return best;

  // About `spot`, in e = N − quotient·D and δ = D − D₀, N/D exceeds its tangent plane by −e·δ / (D·D₀).
  const local = (numerator: number, denominator: number): Lifted => {
    const [e, delta] = [numerator - quotient * denominator, denominator - spot[1]];
    return [e, delta, (-e * delta) / (denominator * spot[1])];
  };
  const considerLocal = (slopeE: number, slopeDelta: number): void =>
    consider(tangentN + slopeE, tangentD + slopeDelta - quotient * slopeE);
  const corners = Array.from({ length: polygon.length / 2 }, (_, k) => local(polygon[2 * k], polygon[2 * k + 1]));

  // The secant from the least denominator to the largest is the envelope of a polygon that is only a line.
  const bottom = corners.reduce((a, b) => (b[1] < a[1] ? b : a));
  const top = corners.reduce((a, b) => (b[1] > a[1] ? b : a));
  if (top[1] > bottom[1]) considerLocal(0, (top[2] - bottom[2]) / (top[1] - bottom[1]));

  const centre = local(...centreOf(polygon));
  // N/D changes on the scale of D itself, which may be far less than the way to the centre.
  const nudge = NUDGE * Math.min(1, (10 * Math.abs(spot[1])) / Math.abs(centre[1]));
  const target: Lifted = [nudge * centre[0], nudge * centre[1], 0];
  const triangle = triangleAround(corners, target);
  for (let pivot = 0; triangle && pivot < MOST_PIVOTS; pivot++) {
    const [a, b, c] = triangle;
    const area = cross(a, b, c);
    const slopeE = ((b[2] - a[2]) * (c[1] - a[1]) - (c[2] - a[2]) * (b[1] - a[1])) / area;
    const slopeDelta = ((c[2] - a[2]) * (b[0] - a[0]) - (b[2] - a[2]) * (c[0] - a[0])) / area;
    if (!Number.isFinite(slopeE + slopeDelta)) break;
    considerLocal(slopeE, slopeDelta);
    const mixed = a[2] - slopeE * a[0] - slopeDelta * a[1];
    if (quotient + mixed - best.height <= accuracy + SHORTFALL * Math.abs(mixed)) break;
    const entering = local(...low);
    const [held, needed] = [weightsIn(triangle, target), weightsIn(triangle, entering)];
    const room = held.map((weight, k) => (needed[k] > 0 ? weight / needed[k] : Infinity));
    const leaving = room.indexOf(Math.min(...room));
    if (leaving < 0) break;
    triangle[leaving] = entering;
  }
  return best;
}

/** Where N/D sags deepest below its tangent plane at `spot`: toward smaller denominators, and toward larger ones. */
export function sagsAround(polygon: Polygon, spot: Spot): [Sag, Sag] {
  const [n, d] = gradientAt(spot);
  const quotient = spot[0] / spot[1];
  const sags: [Sag, Sag] = [
    { spot, depth: 0 },
    { spot, depth: 0 },
  ];
  forEachLowPoint(polygon, 1, -n, -d, (numerator, denominator) => {
    const depth = ((numerator - quotient * denominator) * (denominator - spot[1])) / (denominator * spot[1]);
    const side = denominator > spot[1] ? 1 : 0;
    if (depth > sags[side].depth) sags[side] = { spot: [numerator, denominator], depth };
  });
  return sags;
}

type Lifted = [e: number, delta: number, excess: number];
type Triangle = [Lifted, Lifted, Lifted];

function cross(a: Lifted, b: Lifted, c: Lifted): number {
  return (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
}

function weightsIn([a, b, c]: Triangle, point: Lifted): number[] {
  const area = cross(a, b, c);
  return [cross(point, b, c) / area, cross(a, point, c) / area, cross(a, b, point) / area];
}

/** Of the triangles that fan out from the first corner, the one that holds the point best. */
function triangleAround(corners: Lifted[], point: Lifted): Triangle | undefined {
  let best: Triangle | undefined;
  let bestWeight = -Infinity;
  for (let k = 2; k < corners.length; k++) {
    const triangle: Triangle = [corners[0], corners[k - 1], corners[k]];
    const weight = Math.min(...weightsIn(triangle, point));
    if (weight > bestWeight) [best, bestWeight] = [triangle, weight];
  }
  return best;
}
