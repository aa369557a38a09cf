// How far an infeasible model is from feasible: each conflicting row in turn becomes the objective of all the rest.
import { expressionValue } from "../model/evaluate.ts";
import { formatNumber, roundedTowards } from "../model/numbers.ts";
import { type Constraint, indexVariables, type Problem, rowName } from "../model/problem.ts";
import type { NearestLimit, Result } from "../model/result.ts";
import type { Budget } from "./budget.ts";

type Side = "lower" | "upper";

/** A limit at which the model holds. */
interface Move extends NearestLimit {
  side: Side;
  from: number;
  /** Where its solve did not finish: how much nearer the nearest may be. */
  bound?: number;
}

/** All rows together may take this much work, or as much as the solve did. One may take this share of what is left. */
const WORK = { least: 2, share: 0.25 };
const MOST_ROWS = 100;
const MOST_IN_MESSAGE = 3;
const SHOWN_DIGITS = 7;

/** 0.3 rather than 0.30000000000000004. */
function tidy(value: number): number {
  const short = Number(value.toPrecision(12));
  return Math.abs(short - value) <= 8 * Number.EPSILON * Math.abs(value) ? short : value;
}

function isDefinedAt(problem: Problem, solution: Record<string, number>): boolean {
  const values = problem.variables.map(({ name }) => solution[name]);
  return Number.isFinite(expressionValue(problem.objective, { index: indexVariables(problem), values }));
}

/** How near the row can come to its limit on that side, from beyond it. */
async function reach(
  problem: Problem,
  row: Constraint,
  side: Side,
  budget: Budget,
  work: number,
): Promise<Result | null> {
  const { name: _name, lower, upper, when: _when, ...objective } = row;
  const constraints = (problem.constraints ?? []).filter((other) => other !== row);
  // The values that a row can take may lie on both sides of its two limits.
  if (typeof lower === "number" && typeof upper === "number")
    constraints.push({ ...objective, ...(side === "lower" ? { upper: lower } : { lower: upper }) });
  const sense = side === "lower" ? "max" : "min";
  const turned: Problem = { sense, variables: problem.variables, objective, constraints };
  const end = budget.tally.work + work;
  const best = await budget.seek(turned, work);
  if (!best.solution || isDefinedAt(problem, best.solution)) return best;
  if (budget.searchStoppedBy || budget.tally.work >= end) return null;
  // As a row without limits, an expression rules out the points at which it is undefined, and asks nothing else.
  const { ratios, terms } = problem.objective;
  return budget.seek({ ...turned, constraints: [...constraints, { ratios, terms }] }, end - budget.tally.work);
}

/** The nearer of the moves of a row's limits, if either is enough. */
async function moveOf(problem: Problem, position: number, budget: Budget, work: number): Promise<Move | undefined> {
  const row = (problem.constraints as Constraint[])[position];
  const sides = (["lower", "upper"] as const).filter((side) => typeof row[side] === "number" && !row.strict);
  const moves: Move[] = [];
  let isProved = true;
  for (const side of sides) {
    const best = budget.searchStoppedBy ? null : await reach(problem, row, side, budget, work / sides.length);
    const from = row[side] as number;
    // A search that does not ask why it found nothing ends with no reason to have stopped.
    isProved &&= best !== null && best.stoppedBy === null;
    if (!best || best.objective === null || best.bound === null) continue;
    const limit = tidy(best.objective);
    const bound = side === "lower" ? Math.min(from, best.bound) : Math.max(from, best.bound);
    if (side === "lower" ? limit < from : limit > from)
      moves.push({ name: rowName(row, position), limit, side, from, ...(best.status !== "optimal" && { bound }) });
  }
  const [nearer] = moves.sort((a, b) => Math.abs(a.limit - a.from) - Math.abs(b.limit - b.from));
  return isProved || sides.length === 1 ? nearer : undefined;
}

function describe({ name, limit, side, from, bound }: Move): string {
  const away = side === "lower" ? -1 : 1;
  const shown = (value: number, direction: number): string =>
    formatNumber(value && roundedTowards(direction, value, SHOWN_DIGITS));
  const [enough, given] = [shown(limit, away), formatNumber(from, 15)];
  if (bound === undefined)
    return `${name} ${side === "lower" ? "can come to at most" : "needs at least"} ${enough}, not ${given}`;
  return side === "lower"
    ? `the most that ${name} can come to is between ${enough} and ${shown(bound, -away)}, not ${given}`
    : `the least that ${name} needs is between ${shown(bound, -away)} and ${enough}, not ${given}`;
}

/** A row is left out where moving it alone is not enough, where its limit is strict, or where the work runs out. */
export async function withNearestLimits(problem: Problem, result: Result, budget: Budget): Promise<Result> {
  const conflict = result.conflict as NonNullable<Result["conflict"]>;
  const end = budget.tally.work + Math.max(WORK.least, result.stats.work);
  const rows = conflict.rows.slice(0, MOST_ROWS);
  const moves: Move[] = [];
  for (let at = 0; at < rows.length && budget.tally.work < end; at++) {
    const share = Math.max(WORK.share, 1 / (rows.length - at));
    const move = await moveOf(problem, rows[at], budget, share * (end - budget.tally.work));
    if (move) moves.push(move);
  }
  if (!moves.length) return result;
  const nearest = moves.filter(({ bound }) => bound === undefined).map(({ name, limit }) => ({ name, limit }));
  const share = ({ limit, from }: Move): number => Math.abs(limit - from) / Math.max(Math.abs(limit), Math.abs(from));
  const smallest = moves.toSorted((a, b) => share(a) - share(b)).slice(0, MOST_IN_MESSAGE);
  return {
    ...result,
    conflict: { ...conflict, nearest },
    message: `${result.message} With the rest as it is, ${smallest.map(describe).join("; ")}.`,
  };
}
