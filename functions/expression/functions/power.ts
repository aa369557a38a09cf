import type { Side } from "../../solver/relaxation/handler.ts";
import { type Arc, curveOf, type Shape } from "../../solver/relaxation/terms/curve.ts";
import { type Columns, columnForm, constantForm, type Form, isModest, scaled } from "../form.ts";
import { raised } from "../growth.ts";
import { saturated } from "../interval.ts";

/** `t^p`. Only a whole power is defined below zero, where it mirrors the arc above. */
function powerShape(p: number): Shape {
  const above: Arc = { from: 0, to: Infinity, rise: p > 0 ? 1 : -1, bend: p > 0 && p < 1 ? -1 : 1 };
  const parity = p % 2 === 0 ? 1 : -1;
  const below: Arc = { from: -Infinity, to: -0, rise: (-parity * above.rise) as Side, bend: parity };
  return {
    label: p === 0.5 ? "sqrt" : "a power",
    key: `power ${p}`,
    arcs: Number.isInteger(p) ? [below, above] : [above],
    hasPole: p < 0,
    value: (t) => (t !== 0 && Number.isFinite(t) ? saturated(p === 2 ? t * t : t ** p) : t ** p),
    slope: p === 2 ? (t) => 2 * t : (t) => p * t ** (p - 1),
    inverse: (y, arc) => (arc.from < 0 ? -1 : 1) * Math.abs(y) ** (1 / p),
    grow: ({ order, factor }, _, image) => ({ order: raised(order, p), factor: image(factor) }),
  };
}

export function powerOf(columns: Columns, base: Form, exponent: number): Form {
  if (exponent === 0) return constantForm(1);
  if (exponent === 1) return base;
  const [[column], [factor]] = [base.index, base.value];
  const weight = factor ** exponent;
  if (base.index.length > 1 || base.constant || !isModest(weight)) return curveOf(columns, base, powerShape(exponent));
  const isItself = exponent > 0 && columns.isBinary(column);
  return scaled(isItself ? columnForm(column) : curveOf(columns, columnForm(column), powerShape(exponent)), weight);
}
