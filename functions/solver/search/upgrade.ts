// Going on with a search whose nodes cannot be used: an earlier release saved them, or they are no longer kept.
// Nothing that it proved is relied on, since it may have proved it wrongly. What it found is checked again.
import { newTally } from "../base/tally.ts";
import { offer } from "./incumbent.ts";
import type { Context } from "./method.ts";
import { boundOf, type Search, startSearch } from "./search.ts";

/** A fresh search that reports what the earlier one did, until it knows better. Without `bound`, it shows none of its bounds. */
export function beginAgain(
  { options, incumbent, tally, progress }: Pick<Search, "options" | "incumbent" | "tally" | "progress">,
  bound?: number,
): Search {
  const begun = { ...startSearch(options), incumbent, tally: newTally(tally) };
  if (bound !== undefined) return { ...begun, progress, earlierBound: bound };
  const found = progress.filter(({ objective }, at) => objective !== (progress[at - 1]?.objective ?? null));
  return { ...begun, progress: found.map((point) => ({ ...point, bound: null })) };
}

/** A fresh search may have its incumbent from elsewhere. It keeps it only if it is feasible, and at its true value. */
export function recheckIncumbent(context: Context): void {
  const { search } = context;
  if (search.phase !== "fresh" || !search.incumbent) return;
  const { variables } = search.incumbent;
  search.incumbent = null;
  if (variables.length === context.program.problem.variables.length) offer(context, variables, "vertex");
}

/** The bound to show. An earlier search's stands until a feasible point beats it, or there is no optimum to bound. */
export function reportedBound(search: Search): number {
  const { earlierBound = -Infinity, incumbent, stuck } = search;
  const hasNoOptimum = stuck !== null && stuck.status !== "numerical_error";
  const isRefuted = hasNoOptimum || (incumbent !== null && incumbent.value < earlierBound);
  return isRefuted ? boundOf(search) : Math.max(boundOf(search), earlierBound);
}
