import { offer } from "../incumbent.ts";
import { isPruned, type Obstacle } from "../search.ts";
import type { Steps } from "../steps.ts";
import { ROUNDING } from "../tolerances.ts";
import { ZERO } from "../vector.ts";
import { splitAbsolute, splitRatioRow } from "./branch.ts";
import { leastRatio } from "./charnes-cooper.ts";
import { minimizeLargest } from "./dinkelbach.ts";
import { neverReached, unbounded } from "./obstacles.ts";
import { findDescendingRay } from "./rays.ts";
import type { Split } from "./region.ts";
import type { Relaxation } from "./relaxation.ts";

/** Solves the node outright where its objective is quasi-convex. Whatever that leaves open, the search takes up. */
export function* shortcut(relaxation: Relaxation): Steps<Split | Obstacle | undefined> {
  const { context, domain, node } = relaxation;
  const { ratios, linear, whole, combine, absolutes, ratioRows } = context.program;
  if (linear.index.length || whole.length || node.region.rounds > 0) return undefined;
  const isRegular = ratios.every(({ denominator }) => !domain.reachesZero(denominator));
  const isPlain = !absolutes.size && ratioRows.every(({ denominator }) => domain.signOf(denominator));
  if (combine === "max" && isRegular && node.depth === 0) yield* minimizeLargest(relaxation);
  if (ratios.length === 1 && (isPlain || !domain.polygons[0])) return yield* solveOneRatio(relaxation);
  if (combine === "min" && isRegular && isPlain) return yield* solveOneRatio(relaxation);
  return undefined;
}

function* solveOneRatio(relaxation: Relaxation): Steps<Split | Obstacle | undefined> {
  const { context, domain, node, lp } = relaxation;
  const { program, search } = context;
  const ratio = program.ratios[node.region.chosen ?? 0];
  const side = domain.signOf(ratio.denominator);
  if (side === 0) return undefined;
  const { bound, point, ray } = yield* leastRatio(context, lp, ratio, side);
  node.bound = Math.max(node.bound, bound + program.constant - ROUNDING * Math.abs(program.constant));
  if (point) offer(context, point, "vertex");
  if (isPruned(search, node)) return undefined;
  const split = splitRatioRow(program, domain, point) ?? splitAbsolute(program, domain, point ?? ray);
  if (split) return split;
  if (ray) {
    // An empty region can still have rays.
    const anywhere = yield* relaxation.minimize(ZERO);
    return anywhere.status === "solved" ? neverReached(program, ray, node.bound) : undefined;
  }
  const descent = point ? undefined : yield* findDescendingRay(context, lp, (i) => domain.counts(i));
  if (descent) node.bound = -Infinity;
  return descent && unbounded(program, descent);
}
