// A value within 1e-6 of a smooth optimum leaves the variables right to three digits only, and users read six.

import type { Steps } from "../base/steps.ts";
import type { Tally } from "../base/tally.ts";
import { incumbentPoint } from "../search/incumbent.ts";
import type { Context } from "../search/method.ts";
import { allowedGap, isGapClosed, startSearch } from "../search/search.ts";
import { SuccessiveLps } from "./successive-lps.ts";

/** It may take this much work, or this share of what the search took. */
const WORK = { least: 0.03, share: 0.1 };

const FIRST_RADIUS = 1e-3;

/** The incumbent may owe this share of the gap to the rows' allowance, which the polished point does without. */
const MOST_LOSS = 0.01;

/** These parts' plans come near to a vertex, but are not on it. */
const INEXACT = ["start", "local solver", "local search"];

export const hasInexactPlans = ({ parts = [] }: Tally): boolean =>
  parts.some(({ name, improvements }) => improvements > 0 && INEXACT.includes(name));

/** Descends once more from a proved optimum, with no gap to stop at.  */
export function* polishOptimum(context: Context): Steps {
  const { program, search, tally } = context;
  if (program.integers.length === program.variableCount) return;
  const end = tally.work + Math.max(WORK.least, WORK.share * tally.work);
  const exacting = startSearch({ absoluteGap: 0, relativeGap: 0 });
  const descent = new SuccessiveLps({ ...context, search: exacting }, "strict");
  for (const step of descent.descend(incumbentPoint(context) as Float64Array, { firstRadius: FIRST_RADIUS })) {
    if (tally.work > end) break;
    yield step;
  }
  descent.dispose();
  const polished = { ...search, incumbent: exacting.incumbent };
  const loss = (polished.incumbent?.value ?? Infinity) - (search.incumbent?.value ?? Infinity);
  if (loss <= MOST_LOSS * allowedGap(search) && isGapClosed(polished)) search.incumbent = polished.incumbent;
}
