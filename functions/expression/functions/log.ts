import { curveOf, type Shape } from "../../solver/relaxation/terms/curve.ts";
import type { TermMaker } from "../form.ts";

const LOG: Shape = {
  label: "log",
  arcs: [{ from: 0, to: Infinity, rise: 1, bend: -1 }],
  hasPole: true,
  value: Math.log,
  slope: (t) => 1 / t,
  inverse: Math.exp,
  grow: ({ order, factor }, tail, image) => tail.log(order, image(factor)),
};

export const log: TermMaker = (columns, [form]) => curveOf(columns, form, LOG);
