import { InputError } from "../model/errors.ts";
import { Interruption } from "../model/meter.ts";
import type { Result, StopReason, SweepPoint } from "../model/result.ts";
import type { Budget } from "./budget.ts";
import type { SweepPlan } from "./sweep-plan.ts";

export type OnPoint = (point: SweepPoint, index: number, count: number) => void;

const ENDINGS: Record<StopReason, string> = {
  time: "reached the time limit",
  work: "reached the work limit",
  nodes: "reached the node limit",
  memory: "ran out of memory",
  cancelled: "was cancelled",
};

function emptyPoint(value: SweepPoint["value"], status: SweepPoint["status"], message: string): SweepPoint {
  return { value, status, objective: null, bound: null, solution: null, quantities: {}, message };
}

export async function solvePoint(
  plan: SweepPlan,
  value: SweepPoint["value"],
  start: Result["solution"],
  budget: Budget,
): Promise<SweepPoint> {
  try {
    const problem = await budget.read(() => plan.problemAt(value));
    const { status, objective, bound, solution, quantities, message } = await budget.solve(problem, start);
    return { value, status, objective, bound, solution, quantities, message };
  } catch (error) {
    if (error instanceof Interruption) return emptyPoint(value, "limit", error.message);
    if (!(error instanceof InputError)) throw error;
    return emptyPoint(value, "ill_posed", `The model is refused with this value: ${error.errors[0].message}`);
  }
}

/** Proves each point in turn, starting from the solution before it. Those that no time is left for end at `limit`. */
export async function withSweep(
  { sweep: plan, onPoint }: { sweep?: SweepPlan; onPoint?: OnPoint },
  own: Result,
  budget: Budget,
): Promise<Result> {
  if (!plan) return own;
  const points: SweepPoint[] = [];
  let start = own.solution;
  for (const [index, value] of plan.values.entries()) {
    const isOver = budget.searchStoppedBy !== null || budget.runtime.engine.broken;
    const point = isOver ? emptyPoint(value, "limit", "Not reached.") : await solvePoint(plan, value, start, budget);
    points.push(point);
    start = point.solution ?? start;
    if (isOver) continue;
    onPoint?.(point, index, plan.values.length);
    await budget.pauseIfDue();
  }
  const finished = points.filter(({ status }) => status !== "limit").length;
  const ending = ENDINGS[budget.searchStoppedBy ?? "memory"];
  const note = `The sweep ${ending} with ${finished} of its ${points.length} points finished.`;
  const warnings = finished < points.length ? [...own.warnings, note] : own.warnings;
  return { ...own, sweep: { name: plan.name, points }, warnings };
}
