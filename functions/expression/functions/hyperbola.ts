import { saturated } from "../interval.ts";
import type { Shape } from "../univariate.ts";

/** `level + factor/t`, with a factor that is not zero. */
export function hyperbola(level: number, factor: number): Shape {
  const sign = factor > 0 ? 1 : -1;
  const against = sign > 0 ? -1 : 1;
  return {
    label: "a ratio",
    arcs: [
      { from: -Infinity, to: -0, monotonicity: against, curvature: against },
      { from: 0, to: Infinity, monotonicity: against, curvature: sign },
    ],
    hasPole: true,
    offset: Math.abs(level),
    value: (t) => level + (t !== 0 && Number.isFinite(t) ? saturated(factor / t) : factor / t),
    slope: (t) => -factor / t / t,
    secondSlope: (t) => (2 * factor) / t / t / t,
    inverse: (y) => factor / (y - level),
  };
}
