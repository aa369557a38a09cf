import type { Solve } from "../../functions/api/schemas.ts";
import type { Result, Status, StopReason } from "../../functions/model/result.ts";
import { describeDistance } from "../../functions/model/standing.ts";
import { formatBound, formatGap, formatPercent } from "./numbers.ts";

/** A status, or a search that has none yet. */
export type Outcome = Status | "running";
export type Tone = "good" | "caution" | "bad" | "busy";

interface Wording {
  label: string;
  tone: Tone;
  headline: string;
  explanation: string;
  nextStep: string;
}

export const OUTCOMES: Record<Outcome, Wording> = {
  optimal: {
    label: "Optimal",
    tone: "good",
    headline: "Proved globally optimal",
    explanation: "",
    nextStep: "",
  },
  running: {
    label: "Running",
    tone: "busy",
    headline: "Still searching",
    explanation: "The best value and the bound close in on each other as the search goes on.",
    nextStep: "You can close this page and come back: the search goes on without it.",
  },
  limit: {
    label: "Stopped early",
    tone: "caution",
    headline: "Stopped before the proof was complete",
    explanation: "",
    nextStep: "If this gap is small enough for you, use the answer. Otherwise give the search more time.",
  },
  infeasible: {
    label: "Infeasible",
    tone: "bad",
    headline: "No point meets every constraint",
    explanation: "",
    nextStep: "Edit a copy, and loosen or remove one of the constraints in conflict.",
  },
  unbounded: {
    label: "Unbounded",
    tone: "bad",
    headline: "The objective improves without limit",
    explanation: "Whatever point you pick, another is better. This usually means that a constraint is missing.",
    nextStep: "Edit a copy, and bound the variables that run away. A variable is free until you bound it.",
  },
  ill_posed: {
    label: "Ill-posed",
    tone: "bad",
    headline: "No optimum can be proved as the problem stands",
    explanation: "It needs a small change before it has a best point that can be found and proved.",
    nextStep: "Edit a copy, and add the row or the bound named above.",
  },
  numerical_error: {
    label: "Numerical error",
    tone: "bad",
    headline: "Rounding errors stopped the search",
    explanation: "The linear-programming engine failed beyond recovery. What was proved before that still holds.",
    nextStep: "Edit a copy, and change units so that the coefficients are of similar sizes.",
  },
};

const STOPS: Record<StopReason, string> = {
  time: "The search reached its time limit.",
  work: "The search reached its work limit.",
  nodes: "The search reached its node limit.",
  memory: "The search ran out of memory.",
  cancelled: "The search was cancelled.",
};

export function outcomeOf(state: string, status: Status | null): Outcome {
  return state === "running" || status === null ? "running" : status;
}

/** The value to show. That of an unbounded result is only of the point from which the objective runs away. */
export function objectiveOf({ status, objective }: Pick<Result, "status" | "objective">): number | null {
  return status === "unbounded" ? null : objective;
}

/** Whether the stored text still reads as the problem that was solved. Only then can the page work on from it. */
export function isReadAlike({ reading }: Solve): boolean {
  return reading !== "changed" && reading !== "refused";
}

const MILP = {
  headline: "Optimal, to the tolerances of HiGHS",
  caveat: "The bound trusts HiGHS’s MILP solver: its logic and its tolerances.",
};

const FINEST_SHOWN = 1e-7;

/** What the result guarantees, in one or two sentences. */
function proofOf({ status, objective, bound, gap, solution }: Result): string {
  if (status === "unbounded") return solution ? "The tables below show one feasible point, and no best one." : "";
  if (bound === null) return objective === null ? "" : "This value is reached, but no bound on a better one is proved.";
  const unbeaten = `No feasible point does better than ${formatBound(bound, objective)}`;
  if (objective === null) return `No feasible point has been found. ${unbeaten}.`;
  if (gap === 0) return "No feasible point does better, anywhere in the region.";
  // The digits that are shown could not tell such a bound from the value.
  if ((gap ?? 0) < FINEST_SHOWN * Math.abs(objective))
    return `No feasible point does better by more than ${formatGap(gap)}.`;
  const share = (gap ?? 0) / Math.abs(objective);
  const inPercent = share >= 1e-4 && share < 10 ? ` (${formatPercent(share)})` : "";
  return `${unbeaten}, so this value is within ${formatGap(gap)}${inPercent} of the best possible.`;
}

export interface Verdict extends Wording {
  outcome: Outcome;
  proof: string;
  /** The solver's own words, where they add to the page's. */
  detail: string;
}

export function verdictOf(state: string, result: Result): Verdict {
  const outcome = outcomeOf(state, result.status);
  const wording = OUTCOMES[outcome];
  const isSelfEvident = outcome === "optimal" || outcome === "running" || outcome === "limit";
  const verdict = { ...wording, outcome, proof: proofOf(result), detail: isSelfEvident ? "" : result.message };
  if (result.proof === "milp") verdict.proof = `${verdict.proof} ${MILP.caveat}`.trim();
  if (result.proof === "milp" && outcome === "optimal") verdict.headline = MILP.headline;
  const distance = describeDistance(result);
  if (distance && outcome === "limit") verdict.headline = `A plan that is ${distance}`;
  if (distance && outcome === "running") verdict.headline += `, with a plan that is ${distance}`;
  if (distance && outcome === "ill_posed") verdict.explanation = "This is the best feasible plan that was found.";
  if (outcome !== "limit") return verdict;
  if (result.stoppedBy) verdict.explanation = STOPS[result.stoppedBy];
  if (result.gap === null) verdict.nextStep = "Give the search more time.";
  if (result.stoppedBy === "memory") verdict.nextStep = "Accept a wider gap, or solve it with the command line.";
  return verdict;
}

/** A verdict that may be wrong claims no proof, and advises no change to the model. */
export function inDoubt(verdict: Verdict): Verdict {
  if (verdict.outcome === "running") return verdict;
  const headline = "An earlier release’s verdict, not confirmed";
  return { ...verdict, tone: "caution", headline, explanation: "", proof: "", nextStep: "" };
}
