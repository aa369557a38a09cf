import { CANCELLATION } from "../../expression/rounding.ts";
import type { Steps } from "../base/steps.ts";
import { entriesOf, largestTerm, type Vector, vectorFrom } from "../base/vector.ts";
import { Lp } from "../lp/lp.ts";
import type { Host } from "../lp/types.ts";
import type { Program } from "./program.ts";
import type { RegionLp } from "./region-lp.ts";

/** The LP over the directions in which a region is unbounded, each variable and curved term moving by its scale at most. */
export function recessionLp(context: Host & { readonly program: Program }, region: RegionLp): Lp {
  const { scale, variableCount, terms } = context.program;
  const curved = new Set(terms.filter((term) => !term.isPiecewiseLinear).map(({ result }) => result));
  const cone = (bound: number): number => (Number.isFinite(bound) ? 0 : bound);
  const [lower, upper] = [region.lower, region.upper].map((bounds) =>
    bounds.map((bound, j) => (j < variableCount || curved.has(j) ? Math.sign(cone(bound)) * scale[j] : cone(bound))),
  );
  const rows = region.ownRows.map((row) => ({
    ...row,
    lower: cone(row.lower),
    upper: cone(row.upper),
    unit: undefined,
  }));
  return new Lp(context, { lower, upper, scale, rows, lazyColumns: region.lazyColumns });
}

/** The part of a cost that can move in such an LP. What is held still must not dwarf it. */
export function movingPart(cost: Vector, { lower, upper }: Lp): Vector {
  return vectorFrom(entriesOf(cost).filter(([j]) => lower[j] < upper[j]));
}

/** The region's direction of least cost, if that is negative. */
export function* steepestRay(
  context: Host & { readonly program: Program },
  region: RegionLp,
  given: Vector,
): Steps<Float64Array | undefined> {
  const lp = recessionLp(context, region);
  const cost = movingPart(given, lp);
  const answer = yield* lp.minimize(cost);
  lp.dispose();
  return answer.status === "solved" && answer.value < -CANCELLATION * largestTerm(cost, lp.scale)
    ? answer.point
    : undefined;
}
