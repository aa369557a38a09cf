import { type Estimate, UNDEFINED, withRounding } from "../estimate.ts";
import { functionOf, type Shape } from "../univariate.ts";

const LOG: Shape = {
  label: "log",
  arcs: [{ from: 0, to: Infinity, monotonicity: 1, curvature: -1 }],
  hasPole: true,
  value: Math.log,
  slope: (t) => 1 / t,
  secondSlope: (t) => -1 / t / t,
  inverse: Math.exp,
  grow: ({ order, factor }, tail, image) => tail.log(order, image(factor)),
};

function logEstimate({ value, doubt, exponent }: Estimate): Estimate {
  return value > doubt ? withRounding(Math.log(value) + exponent * Math.LN2, doubt / (value - doubt)) : UNDEFINED;
}

export const log = functionOf(LOG, Math.log, logEstimate);
