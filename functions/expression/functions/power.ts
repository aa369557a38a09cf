import type { GraphBuilder, ModelFunction } from "../builder.ts";
import {
  type Estimate,
  estimateOf,
  mayBeZero,
  ONE_ROUNDING,
  sumEstimate,
  UNDEFINED,
  withRounding,
} from "../estimate.ts";
import { type Exact, over } from "../exact.ts";
import { columnForm, constantForm, type Form, isModest, scaled } from "../form.ts";
import { raised } from "../growth.ts";
import { type Side, saturated } from "../interval.ts";
import { type Arc, functionOf, type Shape, Univariate } from "../univariate.ts";
import { expEstimate } from "./exp.ts";

/** A higher power has too many digits to be worth working out in fractions. */
const HIGHEST_EXACT = 64;

/** `t^p`. Only an integer power is defined below zero, where it mirrors the arc above. */
function powerShape(p: number): Shape {
  const above: Arc = { from: 0, to: Infinity, monotonicity: p > 0 ? 1 : -1, curvature: p > 0 && p < 1 ? -1 : 1 };
  const parity = p % 2 === 0 ? 1 : -1;
  const below: Arc = {
    from: -Infinity,
    to: -0,
    monotonicity: (-parity * above.monotonicity) as Side,
    curvature: parity,
  };
  return {
    label: p === 0.5 ? "sqrt" : "a power",
    key: `power ${p}`,
    arcs: Number.isInteger(p) ? [below, above] : [above],
    hasPole: p < 0,
    value: (t) => (t !== 0 && Number.isFinite(t) ? saturated(p === 2 ? t * t : t ** p) : t ** p),
    slope: p === 2 ? (t) => 2 * t : (t) => p * t ** (p - 1),
    secondSlope: (t) => p * (p - 1) * t ** (p - 2),
    inverse: (y, arc) => (arc.from < 0 ? -1 : 1) * Math.abs(y) ** (1 / p),
    grow: ({ order, factor }, _, image) => ({ order: raised(order, p), factor: image(factor) }),
  };
}

export function powerOf(graph: GraphBuilder, base: Form, exponent: number): Form {
  if (exponent === 0) return constantForm(1);
  if (exponent === 1) return base;
  const raise = (column: number): Form => graph.call(new Univariate(powerShape(exponent)), [column]);
  const [[column], [factor]] = [base.index, base.value];
  const weight = factor ** exponent;
  if (base.index.length > 1 || base.constant || !isModest(weight)) return raise(graph.columnOf(base));
  return scaled(exponent > 0 && graph.isBinary(column) ? columnForm(column) : raise(column), weight);
}

function powerEstimate(base: Estimate, p: number): Estimate {
  if (Number.isNaN(base.value) || (p < 0 && mayBeZero(base))) return UNDEFINED;
  if (base.value < 0 && !Number.isInteger(p)) return UNDEFINED;
  if (p === 0) return estimateOf(1);
  const size = Math.abs(base.value);
  const sign = base.value >= 0 || p % 2 === 0 ? 1 : -1;
  if (!size && !base.doubt) return base;
  const raise = (t: number): Estimate => {
    const plain = p === 0.5 ? Math.sqrt(t) : t ** p;
    if (!t || (!base.exponent && plain > 0 && plain < Infinity))
      return withRounding(plain, plain && ONE_ROUNDING * plain * Math.abs(Math.log(plain)));
    return expEstimate(estimateOf(p * (Math.log(t) + base.exponent * Math.LN2)));
  };
  const middle = raise(size);
  if (mayBeZero(base)) {
    const most = raise(size + base.doubt);
    return sumEstimate({ ...middle, value: sign * middle.value }, { ...most, value: 0, doubt: 2 * most.value });
  }
  const share = Math.expm1(-Math.abs(p) * Math.log1p(-base.doubt / size));
  return estimateOf(sign * middle.value, middle.doubt + share * middle.value, middle.exponent);
}

function exactPower({ n, d }: Exact, exponent: number): Exact | undefined {
  const [above, below] = [n, d].map((part) => part ** BigInt(Math.abs(exponent)));
  if (exponent >= 0) return { n: above, d: below };
  return above ? over({ n: below, d: 1n }, { n: above, d: 1n }) : undefined;
}

export const power: ModelFunction = {
  least: 1,
  most: 1,
  value: ([base], p) => base ** p,
  estimate: ([base], p) => powerEstimate(base, p),
  exactly: (p) => (Number.isInteger(p) && Math.abs(p) <= HIGHEST_EXACT ? ([base]) => exactPower(base, p) : undefined),
  edge: (p) => (p < 0 || !Number.isInteger(p) ? 0 : undefined),
  build: (graph, [base], p) => powerOf(graph, base, p),
};

export const sqrt: ModelFunction = {
  ...functionOf(powerShape(0.5), Math.sqrt, (base) => powerEstimate(base, 0.5)),
  build: (graph, [base]) => powerOf(graph, base, 0.5),
};
