import type { Program } from "../program/program.ts";
import { LP_TOLERANCE, WHOLE } from "../tolerances.ts";
import { sagsAround, slopesBetween } from "./envelope.ts";
import { centreOf, leastOn, type Polygon, type Spot } from "./polygon.ts";
import type { Domain, Split } from "./region.ts";

/** A cut through a polygon leaves at least this share of the way between its two sags on either side. */
const LEAST_SHARE = 0.2;

/** A denominator that spans more than this factor is split at its geometric mean: no LP resolves both of its ends. */
const WIDEST_SPAN = 1e4;

/** A polygon narrower than this, relative to its columns' values, is beyond the arithmetic. */
const THINNEST = 1e-12;

/** Cuts a polygon across its concave diagonal, near the point: along that cut, both parts' envelopes are exact. */
export function splitPolygon(ratio: number, polygon: Polygon, point: Spot): Split | undefined {
  const [least, most] = [leastOn(polygon, 0, 0, 1), -leastOn(polygon, 0, 0, -1)];
  const span = Math.max(most / least, least / most);
  if (span > WIDEST_SPAN) return { ratio, plane: [0, 1, Math.sign(most) * Math.sqrt(least * most)] };

  let sags = sagsAround(polygon, point);
  if (sags.some(({ depth }) => depth === 0)) sags = sagsAround(polygon, centreOf(polygon));
  // A ratio that is convex all over has no sag. Its cuts alone close the gap, and do so sooner on a shorter range.
  if (sags.every(({ depth }) => depth === 0))
    return span > 1 + Math.sqrt(THINNEST) ? { ratio, plane: [0, 1, (least + most) / 2] } : undefined;
  const [n, d] = slopesBetween(sags[1].spot, sags[0].spot);
  const along = ([numerator, denominator]: Spot): number => n * numerator + d * denominator;
  const [low, high] = sags.map(({ spot }) => along(spot)).sort((a, b) => a - b);
  const margin = LEAST_SHARE * (high - low);
  const level = Math.min(high - margin, Math.max(low + margin, along(point)));
  const room = Math.min(level - leastOn(polygon, 0, n, d), -leastOn(polygon, 0, -n, -d) - level);
  return room > THINNEST * (Math.abs(n * point[0]) + Math.abs(d * point[1]))
    ? { ratio, plane: [n, d, level] }
    : undefined;
}

export function splitAtZero(column: number, step = 0): Split {
  return { column, below: -step * (1 - WHOLE) + 0, above: step * (1 - WHOLE) };
}

/** The whole variables that are not whole at the point. */
export function fractionalAt({ whole }: Program, domain: Domain, point: Float64Array, tolerance = WHOLE): number[] {
  const { lower, upper } = domain.box;
  return whole.filter((j) => Math.abs(point[j] - Math.round(point[j])) > tolerance && lower[j] < upper[j]);
}

/** Splits a whole variable that is not yet fixed so that neither part holds both neighbours of its value. */
export function splitWhole(domain: Domain, column: number, value: number): Split {
  const below = Math.max(domain.box.lower[column], Math.min(domain.box.upper[column] - 1, Math.floor(value)));
  return { column, below, above: below + 1 };
}

/** Splits a row's denominator by its sign, where the row is not met at the point, or anywhere if there is none. */
export function splitRatioRow({ ratioRows, scale }: Program, domain: Domain, point?: Float64Array): Split | undefined {
  const row = ratioRows.find(({ numerator, denominator, lower, upper, step }) => {
    if (domain.signOf(denominator) !== 0) return false;
    if (!point || Math.abs(point[denominator]) <= Math.max(step / 2, LP_TOLERANCE * scale[denominator])) return true;
    const value = point[numerator] / point[denominator];
    return !(value >= lower && value <= upper);
  });
  return row && splitAtZero(row.denominator, row.step);
}

/** Splits the sign of an absolute value whose `u` exceeds `|t|` at the point, or of any if there is no point. */
export function splitAbsolute({ absolutes, scale }: Program, domain: Domain, point?: Float64Array): Split | undefined {
  for (const { inner, outer } of absolutes.values()) {
    const isLoose = !point || point[outer] - Math.abs(point[inner]) > LP_TOLERANCE * scale[outer];
    if (isLoose && domain.signOf(inner) === 0) return splitAtZero(inner);
  }
  return undefined;
}
