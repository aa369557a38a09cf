import type { RowResult } from "./result.ts";

/** A solution's rows hold to this share of their size, so a smaller slack is rounding. */
const NO_SLACK = 1e-7;

/** A row binds if it is on its limit. So does one with a price: a solution within the gap may stop short of its limit. */
export function isBinding({ value, slack, price }: Pick<RowResult, "value" | "slack" | "price">): boolean {
  return Boolean(price) || (slack !== null && slack <= NO_SLACK * Math.max(1, Math.abs(value ?? 0)));
}
