// How far an infeasible model is from feasible: each conflicting row in turn becomes the objective of all the rest.

import { exactSum } from "../expression/exact.ts";
import { expressionValue } from "../model/evaluate.ts";
import { formatNumber, roundedTowards, tidy } from "../model/numbers.ts";
import { type Constraint, indexVariables, type Objective, type Problem, rowName } from "../model/problem.ts";
import type { NearestLimit, Result } from "../model/result.ts";
import type { Budget } from "./budget.ts";

type RowSide = "lower" | "upper";

/** A limit at which the model holds. */
interface Move extends NearestLimit {
  side: RowSide;
  from: number;
  /** Where its solve did not finish: how much nearer the nearest may be. */
  bound?: number;
  /** The row may also take values beyond its other limit, which are farther. */
  isTwoSided?: boolean;
}

/** All rows together may take this much work, or as much as the solve did. One may take this share of what is left. */
const WORK = { least: 2, share: 0.25 };
const MOST_ROWS = 100;
const MOST_IN_MESSAGE = 3;

/** A limit is shown to enough digits that those of its move are seen. */
const DIGITS = { least: 7, ofMove: 2, most: 15 };

/** A limit is tidied only within its rounding, since any more could put it where the model does not hold. */
const TIDYING = { digits: 12, move: 8 * Number.EPSILON };

function valueAt(problem: Problem, expression: Objective, solution: Record<string, number>): number {
  const values = problem.variables.map(({ name }) => solution[name]);
  return expressionValue(expression, { index: indexVariables(problem), values });
}

/** How near the row can come to its limit on that side, from beyond it. */
async function nearestTo(
  problem: Problem,
  row: Constraint,
  side: RowSide,
  budget: Budget,
  work: number,
): Promise<Result | null> {
  const { name: _name, lower, upper, when: _when, ...objective } = row;
  const constraints = (problem.constraints ?? []).filter((other) => other !== row);
  // The values that a row can take may lie on both sides of its two limits.
  if (typeof lower === "number" && typeof upper === "number")
    constraints.push({ ...objective, ...(side === "lower" ? { upper: lower } : { lower: upper }) });
  const sense = side === "lower" ? "max" : "min";
  // Measured from the limit, so that the gap is a share of the move: a cent matters, beside millions too.
  const move = { ...objective, constant: exactSum(row.constant ?? 0, -(row[side] as number)) };
  const turned: Problem = { sense, variables: problem.variables, objective: move, constraints };
  const end = budget.tally.work + work;
  const best = await budget.seek(turned, work);
  if (!best.solution || Number.isFinite(valueAt(problem, problem.objective, best.solution))) return best;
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
    const best = budget.searchStoppedBy ? null : await nearestTo(problem, row, side, budget, work / sides.length);
    const from = row[side] as number;
    // A search that does not ask why it found nothing ends with no reason to have stopped.
    isProved &&= best !== null && best.stoppedBy === null;
    if (!best?.solution || best.bound === null) continue;
    const limit = tidy(valueAt(problem, row, best.solution), TIDYING.digits, TIDYING.move);
    const bound = from + (side === "lower" ? Math.min(0, best.bound) : Math.max(0, best.bound));
    if (side === "lower" ? limit < from : limit > from)
      moves.push({ name: rowName(row, position), limit, side, from, ...(best.status !== "optimal" && { bound }) });
  }
  const [nearer] = moves.sort((a, b) => Math.abs(a.limit - a.from) - Math.abs(b.limit - b.from));
  return sides.length === 1 ? nearer : isProved ? nearer && { ...nearer, isTwoSided: true } : undefined;
}

function describe({ name, limit, side, from, bound, isTwoSided }: Move): string {
  const away = side === "lower" ? -1 : 1;
  const needed = Math.ceil(Math.log10(Math.abs(limit / (limit - from)))) + DIGITS.ofMove;
  const digits = Math.min(DIGITS.most, Math.max(DIGITS.least, needed));
  const shown = (value: number, direction: number): string =>
    formatNumber(value && roundedTowards(direction, value, digits), digits);
  const [enough, given] = [shown(limit, away), formatNumber(from, DIGITS.most)];
  if (isTwoSided && bound === undefined) return `the nearest that ${name} can come to ${given} is ${enough}`;
  if (bound === undefined)
    return `${name} ${side === "lower" ? "can come to at most" : "needs at least"} ${enough}, not ${given}`;
  return side === "lower"
    ? `the most that ${name} can come to is between ${enough} and ${shown(bound, -away)}, not ${given}`
    : `the least that ${name} needs is between ${shown(bound, -away)} and ${enough}, not ${given}`;
}

/** A row is left out where moving it alone is not enough, where its limit is strict, or where the work runs out. */
export async function withNearestLimits(
  { problem }: { problem: Problem },
  result: Result,
  budget: Budget,
): Promise<Result> {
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
