// The largest of some values (`sign` 1), and the smallest (−1).

import type { ModelFunction } from "../builder.ts";
import { difference, type Estimate, mayBeZero, sumEstimate, UNDEFINED } from "../estimate.ts";
import { compare } from "../exact.ts";
import { fullMultipleOf, scaled } from "../form.ts";
import type { Operator } from "../graph.ts";
import type { Growth } from "../growth.ts";
import type { Side } from "../interval.ts";
import { absoluteOf } from "./abs.ts";

function extremeOperator(sign: Side): Operator {
  const pick = sign > 0 ? Math.max : Math.min;
  const value = (point: Float64Array, args: readonly number[]): number =>
    args.reduce((best, column) => pick(best, point[column]), -sign * Infinity);
  return {
    label: sign > 0 ? "max" : "min",
    signs: [sign],
    value,
    slopes(point, args) {
      const best = value(point, args);
      const winner = args.find((column) => point[column] === best);
      return args.map((column) => Number(column === winner));
    },
    range: ({ lower, upper }, args) => [value(lower, args), value(upper, args)],
    monotonicity: (_, args) => args.map(() => 1),
    curvature: () => sign,
    grow(args, tail) {
      const beats = (a: Growth, b: Growth): boolean =>
        tail.sum([
          [sign, a],
          [-sign, b],
        ]).factor[0] >= 0;
      return args.reduce((a, b) => {
        if (beats(a, b) || beats(b, a)) return beats(a, b) ? a : b;
        const { order, factors } = tail.alike([a, b]);
        return { order, factor: [pick(factors[0][0], factors[1][0]), pick(factors[0][1], factors[1][1])] };
      });
    },
  };
}

export const LARGEST = extremeOperator(1);
export const SMALLEST = extremeOperator(-1);

/** It has the doubt of each value that may be the extreme. */
function extremeEstimate(all: Estimate[], sign: number): Estimate {
  return all.reduce((a, b) => {
    const lead = difference(a, b);
    if (Number.isNaN(lead.value)) return UNDEFINED;
    const [winner, other] = sign * lead.value >= 0 ? [a, b] : [b, a];
    return mayBeZero(lead) ? sumEstimate(winner, { ...other, value: 0 }) : winner;
  });
}

function extreme(sign: Side): ModelFunction {
  return {
    least: 1,
    most: Infinity,
    value: (values) => values.reduce((a, b) => (sign > 0 ? Math.max(a, b) : Math.min(a, b))),
    estimate: (values) => extremeEstimate(values, sign),
    exactly: () => (values) => values.reduce((a, b) => (sign * compare(b, a) > 0 ? b : a)),
    build(graph, forms) {
      const isMirrored = forms.length === 2 && fullMultipleOf(forms[0], forms[1]) === -1;
      if (isMirrored) return scaled(absoluteOf(graph, forms[0]), sign);
      const args = [...new Set(forms.map((form) => graph.columnOf(form)))];
      return args.length === 1 ? forms[0] : graph.call(sign > 0 ? LARGEST : SMALLEST, args);
    },
  };
}

export const max = extreme(1);
export const min = extreme(-1);
