import { offer } from "../incumbent.ts";
import { E } from "../knob.ts";
import type { Answer } from "../lp/types.ts";
import type { Steps } from "../steps.ts";
import { vectorOf } from "../vector.ts";
import { gradientAt, sagsAround } from "./envelope.ts";
import type { Errors } from "./errors.ts";
import { centreOf, leastOn, type Spot } from "./polygon.ts";
import type { Relaxation } from "./relaxation.ts";

type Solved = Extract<Answer, { status: "solved" }>;

const SEPT = E("SEPT", 0.2);
const SKIP = E("SKIP", 0.1);
const ACC = E("ACC", 0.01);

/** A column whose reduced cost is d can leave its bound by (cutoff − the LP's bound) / d at most. */
export function tightenByReducedCosts(relaxation: Relaxation, { bound, certificate, point }: Solved): void {
  const { lp, cutoff, context } = relaxation;
  const { whole, variableCount, constant } = context.program;
  const room = (cutoff - constant - bound) * (1 + 1e-9) + 1e-15 * (Math.abs(cutoff) + Math.abs(constant));
  if (!(room >= 0 && room < Infinity)) return;
  const tighten = (j: number): void => {
    const reducedCost = certificate.reducedCosts[j];
    const [lower, upper] = [lp.lower[j], lp.upper[j]];
    if (reducedCost > 0 && point[j] === lower) lp.upper[j] = Math.min(upper, lower + room / reducedCost);
    if (reducedCost < 0 && point[j] === upper) lp.lower[j] = Math.max(lower, upper + room / reducedCost);
  };
  for (const j of whole) tighten(j);
  for (let j = variableCount; j < lp.scale.length; j++) tighten(j);
  relaxation.settle();
}

/**
 * N/D is convex along one diagonal of its polygon, where cuts make the relaxation exact, and concave along the other.
 * Only the two ends of the concave one cause error, so each is pushed in as far as the LP, under the cutoff, allows.
 */
export function* probeRatios(relaxation: Relaxation, point: Float64Array, errors: Errors, most: number): Steps {
  const { context, domain, node } = relaxation;
  const { ratios } = context.program;
  const spotOf = (i: number): Spot => [point[ratios[i].numerator], point[ratios[i].denominator]];
  const ranked = ratios
    .map((_, i) => {
      const polygon = domain.polygons[i];
      const depths = polygon && domain.counts(i) ? sagsAround(polygon, spotOf(i)).map(({ depth }) => depth) : [0, 0];
      return { i, score: Math.min(errors.ratios[i], 1e300) + (depths[0] + depths[1]) / 4 };
    })
    .filter(({ i, score }) => domain.polygons[i] && score > 0)
    .sort((a, b) => b.score - a.score);
  const worthwhile = ranked.filter(({ score }) => score >= SKIP * ranked[0].score).slice(0, most);

  for (const { i } of worthwhile)
    for (const side of [0, 1]) {
      const polygon = domain.polygons[i];
      if (relaxation.isEmpty || !polygon) return;
      let spot = spotOf(i);
      let sags = sagsAround(polygon, spot);
      if (sags[side].depth < SKIP * sags[1 - side].depth) continue;
      if (sags[0].depth + sags[1].depth === 0) sags = sagsAround(polygon, (spot = centreOf(polygon)));
      const [outer, inner] = [gradientAt(sags[side].spot), gradientAt(spot)];
      const [n, d] = [outer[0] - inner[0], outer[1] - inner[1]];
      const width = -leastOn(polygon, 0, -n, -d) - leastOn(polygon, 0, n, d);
      if (!(width > 0)) continue;
      const answer = yield* relaxation.minimize(
        vectorOf([ratios[i].numerator, n], [ratios[i].denominator, d]),
        ACC * width,
      );
      if (answer.status !== "solved") continue;
      offer(context, answer.point);
      domain.addPlane(i, [n, d, answer.bound]);
      relaxation.settle();
      if (!relaxation.isEmpty) {
        const at = answer.point;
        const gap = relaxation.cutoff - node.bound;
        if (SEPT < 100)
          ratios.forEach(({ quotient }, k) => {
            if (domain.counts(k))
              relaxation.cuts.separateRatio(
                k,
                at,
                Math.max(at[quotient], context.program.combine === "sum" ? -Infinity : at[context.program.extreme]),
                SEPT * gap,
              );
          });
      }
      yield "checkpoint";
    }
}

/** Narrows the ranges of the absolute values that the relaxation exploits most, which lowers their secants. */
export function* probeAbsolutes(relaxation: Relaxation, errors: Errors, most: number): Steps {
  const { context, domain, lp } = relaxation;
  const ranked = errors.absolutes.toSorted((a, b) => b.excess * b.gain - a.excess * a.gain || b.excess - a.excess);
  for (const { absolute } of ranked.slice(0, most))
    for (const sign of [1, -1]) {
      const { inner } = absolute;
      if (relaxation.isEmpty || domain.signOf(inner) !== 0) continue;
      const width = lp.upper[inner] - lp.lower[inner];
      const answer = yield* relaxation.probe(inner, sign, width < Infinity ? ACC * width : undefined);
      if (answer.status === "solved") offer(context, answer.point);
      yield "checkpoint";
    }
}
