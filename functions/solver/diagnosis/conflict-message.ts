import { boundsOf, type Problem, ratioName, rowName } from "../../model/problem.ts";
import { firstGeneralPart } from "../../model/summary.ts";
import { listed, typed } from "../base/phrases.ts";
import type { Search } from "../search/search.ts";

export function describeConflict(problem: Problem, conflict: Search["conflict"]): string {
  if (!conflict) return "No point is feasible. The search ended before it could tell which rows conflict.";
  const variables = new Map(problem.variables.map((variable) => [variable.name, variable]));
  const parts = [
    ...conflict.rows.map((position) => rowName(problem.constraints?.[position] ?? {}, position)),
    ...conflict.bounds.map(({ variable, side }) => {
      const [lower, upper] = boundsOf(variables.get(variable) ?? { name: variable });
      return side === "lower" ? `${typed(variable)} >= ${lower}` : `${typed(variable)} <= ${upper}`;
    }),
  ];
  if (conflict.cause === "poles") {
    const names = (problem.objective.ratios ?? []).map(ratioName);
    const which = names.length > 1 ? `a denominator of ${listed(names)}` : `the denominator of ${names[0]}`;
    const fault =
      firstGeneralPart({ ...problem, constraints: [] }) || !names.length
        ? "the objective is undefined"
        : `${which} is zero`;
    return `No point is feasible: ${fault} ${parts.length ? `at every point that meets ${listed(parts)}` : "everywhere"}.`;
  }
  const claim = `${listed(parts)} cannot hold${parts.length > 1 ? " together" : ""}`;
  if (conflict.cause === "unclear") return `No point is feasible: ${claim} where the objective is defined.`;
  const advice = conflict.irreducible && parts.length > 1 ? " Without any one of them the others can." : "";
  return `No point is feasible: ${claim}${conflict.cause === "whole" ? ` with ${problem.variables.some(({ values }) => values) ? "the values that are allowed" : "whole values"}` : ""}.${advice}`;
}
