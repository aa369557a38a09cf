import {
  type Estimate,
  estimateOf,
  numberOf,
  ONE_ROUNDING,
  PLAIN_EXPONENT,
  shifted,
  withRounding,
} from "../estimate.ts";
import { saturated } from "../interval.ts";
import { functionOf, type Shape } from "../univariate.ts";

const EXP: Shape = {
  label: "exp",
  arcs: [{ from: -Infinity, to: Infinity, monotonicity: 1, curvature: 1 }],
  value: (t) => (Number.isFinite(t) ? saturated(Math.exp(t)) : Math.exp(t)),
  slope: Math.exp,
  secondSlope: Math.exp,
  inverse: Math.log,
  grow: (argument, tail, image) => tail.exp(argument, image),
};

/** Past this argument no digit of `exp` is known. It is then above, or below, every size that has a finite exponent. */
const FARTHEST_EXP = 1e14;

export function expEstimate(a: Estimate): Estimate {
  const [t, doubt] = [numberOf(a), shifted(a.doubt, a.exponent)];
  if (Math.abs(t) > FARTHEST_EXP) return estimateOf(1, 0.5, t * Infinity);
  const exponent = Math.abs(t) < PLAIN_EXPONENT ? 0 : Math.round(t / Math.LN2);
  const value = Math.exp(t - exponent * Math.LN2);
  return withRounding(value, value * Math.expm1(doubt + ONE_ROUNDING * Math.abs(t)), exponent);
}

export const exp = functionOf(EXP, Math.exp, expEstimate);
