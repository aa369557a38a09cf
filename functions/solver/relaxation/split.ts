// Branching points within one column's range.

import { clamp, rangeOf } from "../../expression/interval.ts";
import { ROUNDING } from "../../expression/rounding.ts";
import { INTEGRALITY } from "../base/tolerances.ts";
import type { Branching, LocalDomain } from "./handler.ts";

/** A range that spans more than this factor is split at its geometric mean: no LP resolves both of its ends. */
export const WIDEST_SPAN = 1e4;

/** A range narrower than this, relative to its values, is beyond the arithmetic. */
export const THINNEST = 1e-12;

/** A split leaves at least this share of a range on either side. */
export const LEAST_SHARE = 0.2;

export function splitBetween(column: number, below: number, above = below): Branching {
  return [
    { column, lower: -Infinity, upper: below },
    { column, lower: above, upper: Infinity },
  ];
}

/** Leaves zero out of both parts where the column has a step. */
export function splitAtZero(column: number, step = 0): Branching {
  return splitBetween(column, -step * (1 - INTEGRALITY) + 0, step * (1 - INTEGRALITY));
}

/** Splits a column's range near a value, or in the middle. Undefined if it is too thin. */
export function splitRange(local: LocalDomain, column: number, value?: number): Branching | undefined {
  const [least, most] = rangeOf(local, column);
  const step = local.steps[column];
  const at = splittingPoint(least, most, value, local.scale[column]);
  if (step && Math.abs(at) * THINNEST < step) {
    const pad = step * INTEGRALITY + ROUNDING * Math.abs(at);
    const below = step * Math.floor(at / step);
    const children = splitBetween(column, below + pad, below + step - pad);
    return below + pad < most && below + step - pad > least ? children : undefined;
  }
  const isThick = Math.min(at - least, most - at) > THINNEST * Math.max(Math.abs(at), local.scale[column]);
  return isThick ? splitBetween(column, at) : undefined;
}

function splittingPoint(least: number, most: number, value: number | undefined, scale: number): number {
  if (least < -most) return -splittingPoint(-most, -least, value === undefined ? value : -value, scale);
  const near = Math.max(Math.abs(least), least > 0 ? 0 : scale);
  if (least === -Infinity) return value ?? 0;
  if (most === Infinity) return Math.max(2 * (value ?? 0), least + 2 * Math.max(near, scale));
  if (most > WIDEST_SPAN * near) return Math.sqrt(most * near);
  const margin = LEAST_SHARE * (most - least);
  return clamp(value ?? (least + most) / 2, least + margin, most - margin);
}
