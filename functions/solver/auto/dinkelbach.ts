import { offer } from "../incumbent.ts";
import { complete } from "../program/point.ts";
import { RegionLp } from "../program/region-lp.ts";
import { allowedGap, isPruned } from "../search.ts";
import type { Steps } from "../steps.ts";
import { ROUNDING } from "../tolerances.ts";
import { vectorOf, ZERO } from "../vector.ts";
import type { Relaxation } from "./relaxation.ts";

const MOST_ROUNDS = 50;

/**
 * Minimizes the largest ratio without branching (Crouzeix, Ferland and Schaible). At a point with value λ and
 * denominators wᵢ, it minimizes z subject to (Nᵢ − λ·Dᵢ)/wᵢ ≤ z. Every point then has a ratio of at least
 * λ + z·wᵢ/Dᵢ, which is the bound, and the LP's solution is the next point.
 */
export function* minimizeLargest({ context, node, lp: box }: Relaxation): Steps {
  const { program, search } = context;
  const { ratios, extreme, constant } = program;
  const lp = new RegionLp(context, program, box);
  for (const column of [extreme, ...ratios.map(({ quotient }) => quotient)])
    [lp.lower[column], lp.upper[column]] = [-Infinity, Infinity];
  let answer = yield* lp.minimize(ZERO);
  const rows = ratios.map(() => lp.addRow({ terms: vectorOf([extreme, -1]), lower: -Infinity, upper: 0 }));
  for (let round = 0, last = Infinity; answer.status === "solved" && round < MOST_ROUNDS; round++) {
    offer(context, answer.point, "vertex");
    const point = complete(program, answer.point);
    const level = Math.max(...ratios.map(({ quotient }) => point[quotient]));
    if (!(level < last) || (isPruned(search, node) && last - level < 1e-6 * allowedGap(search))) break;
    last = level;
    let stretch = 0;
    ratios.forEach(({ numerator, denominator }, i) => {
      const weight = point[denominator];
      rows[i].terms = vectorOf([numerator, 1 / weight], [denominator, -level / weight], [extreme, -1]);
      stretch = Math.max(stretch, weight / (weight > 0 ? box.lower[denominator] : box.upper[denominator]));
    });
    answer = yield* lp.minimize(vectorOf([extreme, 1]), allowedGap(search) / (16 * stretch));
    const bound = constant + level + stretch * Math.min(0, answer.bound);
    node.bound = Math.max(node.bound, bound - ROUNDING * (Math.abs(constant) + Math.abs(level)));
  }
  lp.dispose();
}
