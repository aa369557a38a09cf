import { ROUNDING } from "../../../expression/rounding.ts";
import type { Steps } from "../../base/steps.ts";
import { vectorOf, ZERO } from "../../base/vector.ts";
import { complete } from "../../relaxation/point.ts";
import { RegionLp } from "../../relaxation/region-lp.ts";
import type { RatioHandler } from "../../relaxation/terms/ratio/ratio.ts";
import { raiseBound } from "../../search/bounds.ts";
import { offer } from "../../search/incumbent.ts";
import type { Relaxation } from "../../search/nodes/relaxation.ts";
import { allowedGap, isPruned } from "../../search/search.ts";

const MOST_ROUNDS = 50;

/**
 * Minimizes the largest ratio without branching (Crouzeix, Ferland and Schaible). At a point with value λ and
 * denominators wᵢ, it minimizes z subject to (Nᵢ − λ·Dᵢ)/wᵢ ≤ z. Every point then has a ratio of at least
 * λ + z·wᵢ/Dᵢ, which is the bound, and the LP's solution is the next point.
 */
export function* minimizeLargest({ context, node, lp: box }: Relaxation, ratios: readonly RatioHandler[]): Steps {
  const { program, search } = context;
  const { spare: z, constant } = program;
  const scale = box.scale.slice();
  scale[z] = ratios.reduce((most, { result }) => Math.max(most, scale[result]), 0);
  const lp = new RegionLp(context, program, { lower: box.lower, upper: box.upper, scale });
  [lp.lower[z], lp.upper[z]] = [-Infinity, Infinity];
  let answer = yield* lp.minimize(ZERO);
  const rows = ratios.map(() => lp.addRow({ terms: vectorOf([z, -1]), lower: -Infinity, upper: 0, unit: lp.scale[z] }));
  for (let round = 0, last = Infinity; answer.status === "solved" && round < MOST_ROUNDS; round++) {
    offer(context, answer.point, "vertex");
    const point = complete(program, answer.point);
    const level = Math.max(...ratios.map(({ result }) => point[result]));
    if (!(level < last) || (isPruned(search, node) && last - level < 1e-6 * allowedGap(search))) break;
    last = level;
    let stretch = 0;
    ratios.forEach(({ numerator, denominator }, i) => {
      const weight = point[denominator];
      rows[i].terms = vectorOf([numerator, 1 / weight], [denominator, -level / weight], [z, -1]);
      stretch = Math.max(stretch, weight / (weight > 0 ? box.lower[denominator] : box.upper[denominator]));
    });
    answer = yield* lp.minimize(vectorOf([z, 1]), allowedGap(search) / (16 * stretch));
    const bound = constant + level + stretch * Math.min(0, answer.bound);
    raiseBound(context, node, { by: "duals", bound: bound - ROUNDING * (Math.abs(constant) + Math.abs(level)) });
  }
  lp.dispose();
}
