import { definitionOf, type Fraction, type Program } from "../program/program.ts";
import { ROUNDING } from "../tolerances.ts";
import { addTo } from "../vector.ts";
import type { HalfPlane } from "./polygon.ts";

/**
 * Where the terms of N are a multiple of those of D, as in any ratio of one variable, (N, D) keeps to a line. Along it
 * the ratio is convex or concave, so its envelope is itself or a secant. Gives that line's two sides, or else none.
 */
export function sidesOfLine(program: Program, { numerator, denominator }: Fraction): HalfPlane[] {
  const [above, below] = [numerator, denominator].map((column) => definitionOf(program, column));
  const unmatched = new Float64Array(program.scale.length);
  addTo(unmatched, 1, below.terms);
  unmatched[denominator] = 0;
  let [n, d] = [0, 0];
  let magnitude = 0;
  for (let k = 0; k < above.terms.index.length; k++) {
    const [j, a] = [above.terms.index[k], above.terms.value[k]];
    if (a === 0 || j === numerator) continue;
    // The first term cancels exactly in n·N + d·D, and the others up to their rounding.
    if (d === 0) [n, d] = [unmatched[j], -a];
    else magnitude += Math.abs(n * a) * Math.max(-program.lower[j], program.upper[j]);
    if (n === 0 || Math.abs(n * a + d * unmatched[j]) > ROUNDING * Math.abs(n * a)) return [];
    unmatched[j] = 0;
  }
  const level = n * above.constant + d * below.constant;
  const slop = 2 * ROUNDING * (magnitude + Math.abs(n * above.constant) + Math.abs(d * below.constant));
  if (d === 0 || !Number.isFinite(slop) || unmatched.some((value) => value !== 0)) return [];
  return [1, -1].map((side) => [side * n, side * d, side * level - slop]);
}
