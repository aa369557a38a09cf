// How a result's plan stands against the best possible and against the start, for the terminal and the page.
import { formatGap, formatNumber, formatObjective, roundedTowards } from "./numbers.ts";
import type { Result } from "./result.ts";
import { someNames } from "./wording.ts";

/** Outside this range, a share of a value says less than the difference itself. */
const isTelling = (share: number): boolean => share >= 1e-6 && share <= 1;

/** `within 2.4% of the best possible`. Empty without a plan, and for one that is proved. */
export function describeDistance({ status, objective, gap }: Result): string {
  if (objective === null || status === "optimal" || status === "unbounded") return "";
  if (gap === null) return "feasible, but not proved the best";
  const share = gap / Math.abs(objective);
  const distance = isTelling(share) ? `${formatNumber(roundedTowards(1, 100 * share, 2))}%` : formatGap(gap);
  return `within ${distance} of the best possible`;
}

/** The start's value, and what the answer gains on it or what it breaks. Empty for a result that has none. */
export function describeStart({ start, objective, status }: Result): string {
  if (!start) return "";
  const value = start.objective === null ? "no value" : formatObjective(start.objective);
  if (start.broken.length) return `${value}, not feasible: it breaks ${someNames(start.broken)}`;
  if (!start.isFeasible) return "not feasible: the objective is undefined there";
  if (objective === null || start.objective === null || status === "unbounded") return `${value}, feasible`;
  if (formatObjective(objective) === value)
    return `${value}, feasible; ${status === "optimal" ? "it is optimal" : "no better plan has been found"}`;
  const gain = Math.abs(objective - start.objective);
  const share = gain / Math.abs(start.objective);
  const percent = share >= 1e-6 && share < 10 ? ` (${formatNumber(100 * share, 3)}%)` : "";
  return `${value}, feasible; the answer is better by ${formatNumber(gain, 4)}${percent}`;
}
