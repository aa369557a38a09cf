import { curveOf, type Shape } from "../../solver/relaxation/terms/curve.ts";
import type { TermMaker } from "../form.ts";
import { saturated } from "../interval.ts";

const EXP: Shape = {
  label: "exp",
  arcs: [{ from: -Infinity, to: Infinity, rise: 1, bend: 1 }],
  value: (t) => (Number.isFinite(t) ? saturated(Math.exp(t)) : Math.exp(t)),
  slope: Math.exp,
  inverse: Math.log,
  grow: (argument, tail, image) => tail.exp(argument, image),
};

export const exp: TermMaker = (columns, [form]) => curveOf(columns, form, EXP);
