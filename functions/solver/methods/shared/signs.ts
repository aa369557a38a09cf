import type { Box } from "../../../expression/interval.ts";
import { CANCELLATION } from "../../../expression/rounding.ts";
import type { Steps } from "../../base/steps.ts";
import { type Vector, vectorOf } from "../../base/vector.ts";
import type { Program } from "../../relaxation/program.ts";
import type { RegionLp } from "../../relaxation/region-lp.ts";
import type { Absolute } from "../../relaxation/terms/absolute.ts";
import type { Context } from "../../search/method.ts";
import { absolutesOf } from "./absolutes.ts";
import { provedRange } from "./survey.ts";

/**
 * With t ∈ [a, b] and a 0-1 variable z for its sign, u = |t| is u ≥ ±t, u ≤ t − 2a(1 − z) and u ≤ −t + 2bz.
 * While z may be anywhere in [0, 1], the last two come to the one row (b − a)·u ≤ (b + a)·t − 2ab, which is added here.
 * Fixing z is bounding t by zero, which makes u = ±t.
 */
export function* relaxSigns(context: Context, region: RegionLp): Steps {
  for (const absolute of absolutesOf(context.program)) {
    const { inner, result: outer } = absolute;
    const [a, b] = yield* provedRange(context, `column ${inner}`, region, vectorOf([inner, 1]), "an absolute value");
    [region.lower[inner], region.upper[inner]] = [a, b];
    absolute.propagate(region);
    const terms = vectorOf([inner, b + a], [outer, a - b]);
    if (a < 0 && b > 0) region.addRow({ terms, lower: 2 * a * b, upper: Infinity });
  }
  region.follow();
}

/** By how much u exceeds |t| at a point: zero where its 0-1 variable is fixed, or could be integral. */
export function excessOf({ scale }: Program, box: Box, { inner, result }: Absolute, point: Float64Array): number {
  const excess = point[result] - Math.abs(point[inner]);
  return box.lower[inner] < 0 && box.upper[inner] > 0 && excess > CANCELLATION * scale[result] ? excess : 0;
}

/** A positive lower bound on `cost`, found by fixing the signs of `absolutes` in turn; 0 if there is none. */
export function* positiveBound(program: Program, region: RegionLp, cost: Vector, absolutes: Absolute[]): Steps<number> {
  const answer = yield* region.minimize(cost);
  if (answer.bound > 0 || answer.status !== "solved") return Math.max(0, answer.bound);
  const loose = absolutes.find((absolute) => excessOf(program, region, absolute, answer.point) > 0);
  if (!loose) return 0;
  let least = Infinity;
  for (const bounds of [region.lower, region.upper]) {
    const before = bounds[loose.inner];
    bounds[loose.inner] = 0;
    region.follow();
    if (least > 0) least = Math.min(least, yield* positiveBound(program, region, cost, absolutes));
    bounds[loose.inner] = before;
  }
  region.follow();
  return least;
}
