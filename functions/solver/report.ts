import { expressionValue, isSwitchedOn } from "../model/evaluate.ts";
import { indexVariables, type Objective, type Point, type Problem, ratioName, rowName } from "../model/problem.ts";
import type { Result, Status, StopReason } from "../model/result.ts";
import { warningsOf } from "../model/warnings.ts";
import { statsOf } from "./base/tally.ts";
import { DEFAULT_GAP } from "./base/tolerances.ts";
import { describeConflict } from "./diagnosis/conflict-message.ts";
import { UNRESOLVED } from "./search/method.ts";
import { inSense } from "./search/progress.ts";
import { allowedGap, boundOf, isGapClosed, provedBoundOf, type Search } from "./search/search.ts";
import { reportedBound } from "./search/upgrade.ts";

const STOPS: Record<StopReason, string> = {
  time: "Stopped at the time limit.",
  work: "Stopped at the work limit.",
  nodes: "Stopped at the node limit.",
  memory: "Stopped because the open nodes outgrew the memory.",
  cancelled: "Cancelled.",
};

const BY_MILP =
  'The proof trusts HiGHS\'s MILP solver in part, its logic and its tolerances; the option proof "duals" avoids that.';

const WIDE_GAP = "That is not small beside the objective: to tell such values apart, lower the absolute gap.";

/** An objective this small is what rounding leaves of zero. */
const ROUNDED_ZERO = 1e-14;

/** What a search knows, at any moment, in the problem's own terms. */
export function resultOf(problem: Problem, search: Search): Result {
  const status = statusOf(search);
  const sense = problem.sense === "min" ? 1 : -1;
  const objective = inSense(sense, search.incumbent?.value);
  const bound =
    status === "ill_posed" && search.stuck?.voidsBound && !search.unreached
      ? null
      : inSense(sense, reportedBound(search));
  const gap = objective === null || bound === null ? null : Math.abs(objective - bound);
  const conflict = status === "infeasible" ? search.conflict : null;
  return {
    status,
    stoppedBy: status === "limit" ? search.stoppedBy : null,
    objective,
    bound,
    gap,
    proof: restsOnMilp(search) ? "milp" : bound === null ? null : "duals",
    ...detailsOf(problem, search.incumbent?.variables),
    boundPrices: {},
    kinks: [],
    priceSide: null,
    start: null,
    conflict: conflict && { rows: conflict.rows, bounds: conflict.bounds, nearest: [] },
    sweep: null,
    message: [
      messageOf(problem, search, status, gap),
      status === "limit" && search.advice,
      restsOnMilp(search) && BY_MILP,
    ]
      .filter(Boolean)
      .join(" "),
    warnings: warningsOf(problem),
    method: search.options.method ?? "auto",
    stats: statsOf(search.tally, search.seconds),
    progress: search.progress.map((point) => ({ ...point })),
  };
}

function restsOnMilp(search: Search): boolean {
  const proved = provedBoundOf(search);
  return boundOf(search) > proved && !((search.incumbent?.value ?? Infinity) - proved <= allowedGap(search));
}

function statusOf(search: Search): Status {
  if (search.unreached) return search.unreached.status;
  if (isGapClosed(search)) return "optimal";
  if (search.phase === "fresh" || search.phase === "exploring") return "limit";
  if (boundOf(search) === Infinity) return "infeasible";
  return (search.stuck ?? UNRESOLVED).status;
}

function messageOf(problem: Problem, search: Search, status: Status, gap: number | null): string {
  const proved = (search.incumbent?.value ?? Infinity) - boundOf(search);
  const size = Math.abs(search.incumbent?.value ?? 0);
  const caveat = size > ROUNDED_ZERO && proved > size / 10 && proved <= DEFAULT_GAP ? ` ${WIDE_GAP}` : "";
  if (status === "optimal")
    return proved ? `Proved globally optimal to within ${roundedUp(proved)}.${caveat}` : "Proved globally optimal.";
  if (status === "infeasible") return describeConflict(problem, search.conflict);
  if (status !== "limit") return (search.unreached ?? search.stuck ?? UNRESOLVED).message;
  const stop = search.stoppedBy ? STOPS[search.stoppedBy] : "Still searching.";
  if (!search.incumbent) return `${stop} No feasible point has been found yet.`;
  if (gap === null) return `${stop} The solution is feasible, but nothing is proved about it yet.`;
  if (gap < proved) return `${stop} The bound is that of an earlier search, and this one has yet to confirm it.`;
  return `${stop} The solution is proved to be within ${roundedUp(gap)} of the optimum.`;
}

/** Two digits, and never less than the gap itself. */
function roundedUp(gap: number): string {
  const digit = 10 ** (Math.floor(Math.log10(gap)) - 1);
  const value = Number((Math.ceil(gap / digit) * digit).toPrecision(2));
  return value < 1e-3 ? value.toExponential() : String(value);
}

function finite(value: number): number | null {
  return Number.isFinite(value) ? value + 0 : null;
}

export function solutionOf({ variables }: Problem, values: number[]): Record<string, number> {
  return Object.fromEntries(variables.map(({ name }, position) => [name, values[position] + 0]));
}

function detailsOf(
  problem: Problem,
  values?: number[],
): Pick<Result, "solution" | "ratios" | "constraints" | "quantities"> {
  const quantities = (evaluate: (quantity: Objective) => number): Result["quantities"] =>
    Object.fromEntries(Object.entries(problem.quantities ?? {}).map(([name, each]) => [name, finite(evaluate(each))]));
  if (!values) return { solution: null, ratios: [], constraints: [], quantities: quantities(() => Number.NaN) };
  const point: Point = { index: indexVariables(problem), values };
  return {
    solution: solutionOf(problem, values),
    ratios: (problem.objective.ratios ?? []).map((ratio, position) => {
      const unweighted = { ratios: [{ ...ratio, weight: 1 }] };
      const [numerator, denominator, value] = [ratio.numerator, ratio.denominator, unweighted].map((part) =>
        finite(expressionValue(part, point)),
      );
      return { name: ratioName(ratio, position), weight: ratio.weight ?? 1, numerator, denominator, value };
    }),
    constraints: (problem.constraints ?? []).map((row, position) => {
      const value = expressionValue(row, point);
      const slack = Math.min(value - (row.lower ?? -Infinity), (row.upper ?? Infinity) - value);
      return {
        name: rowName(row, position),
        value: finite(value),
        slack: isSwitchedOn(row, point) ? finite(Math.max(0, slack)) : null,
        lower: row.lower ?? null,
        upper: row.upper ?? null,
        price: null,
      };
    }),
    quantities: quantities((quantity) => expressionValue(quantity, point)),
  };
}
