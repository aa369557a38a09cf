// Whether a stored text is still read as the problem that was solved.

import { numberOf } from "../expression/estimate.ts";
import { totalOf } from "../model/evaluation/terms.ts";
import { boundsOf, indexVariables, isWhole, type Objective, type Point, type Problem } from "../model/problem.ts";
import type { Result } from "../model/result.ts";
import { firstGeneralPart, summarize } from "../model/summary.ts";
import { fingerprintOf } from "./fingerprint.ts";
import type { SolveRecord } from "./records.ts";

/** Numbers that differ by this many roundings mean the same. */
const ROUNDINGS = 32;

/** A value, and how far another order of the same arithmetic could move it. */
interface Measure {
  value: number;
  error: number;
}

function measure(expression: Objective, point: Point): Measure {
  const { estimate } = totalOf(expression, point);
  return { value: numberOf(estimate), error: (ROUNDINGS / 2) * numberOf({ ...estimate, value: estimate.doubt }) };
}

function agrees(stored: number | null, { value, error }: Measure): boolean {
  return stored === null ? !Number.isFinite(value) : Math.abs(stored - value) <= error;
}

/** Whether the solution has these variables, keeps their bounds, and gives the stored objective and slacks. */
function bearsOut(problem: Problem, solution: Record<string, number>, result: Result): boolean {
  const index = indexVariables(problem);
  const values = problem.variables.map(({ name }) => (Object.hasOwn(solution, name) ? solution[name] : Number.NaN));
  const isAllowed = problem.variables.every((variable, position) => {
    const [value, [lower, upper]] = [values[position], boundsOf(variable)];
    const margin = ROUNDINGS * Number.EPSILON * Math.abs(value);
    return lower - margin <= value && value <= upper + margin && (!isWhole(variable) || Number.isInteger(value));
  });
  if (!isAllowed || !agrees(result.objective, measure(problem.objective, { index, values }))) return false;

  return (problem.constraints ?? []).every((row, position) => {
    const { value, error } = measure(row, { index, values });
    const slack = Math.max(0, Math.min(value - (row.lower ?? -Infinity), (row.upper ?? Infinity) - value));
    const stored = result.constraints[position];
    const limitError = Number.isFinite(slack) ? ROUNDINGS * Number.EPSILON * slack : 0;
    return agrees(stored.value, { value, error }) && agrees(stored.slack, { value: slack, error: error + limitError });
  });
}

/** A record of version 1 has no fingerprint. Its sizes and its result are what is known of its problem. */
function fitsRecord(problem: Problem, { sizes, result }: Pick<SolveRecord, "sizes" | "result">): boolean {
  const now = summarize(problem);
  const counts = ["variables", "wholeVariables", "constraints", "ratios", "nonzeros"] as const;
  if (counts.some((count) => now[count] !== sizes[count])) return false;
  if (firstGeneralPart(problem) !== undefined || problem.constraints?.some(({ strict }) => strict)) return false;
  if (result.solution) return bearsOut(problem, result.solution, result);
  const index = indexVariables(problem);
  return (result.conflict?.bounds ?? []).every(({ variable }) => index.has(variable));
}

/** The result is needed only where there is no fingerprint. */
export function readsAsBefore(
  problem: Problem,
  { fingerprint, sizes, result }: Pick<SolveRecord, "fingerprint" | "sizes"> & { result?: Result },
): boolean {
  if (fingerprint !== null) return fingerprint === fingerprintOf(problem);
  return result !== undefined && fitsRecord(problem, { sizes, result });
}
