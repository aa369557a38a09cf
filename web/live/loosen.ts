import type { Constraint, Problem } from "../../functions/model/problem.ts";
import { inPercent } from "../text/numbers.ts";

type Limits = Pick<Constraint, "lower" | "upper">;

/** A row by its position, or some bounds of a variable by its name. */
export type Target = { row: number; isPercent?: boolean } | { variable: string; bounds: Limits };

const LOOSER_SHARE = 0.05;

/** A round step of about a twentieth. A whole limit moves by a whole step: a count gains nothing from less. */
function stepFor(limit: number): number {
  const step = Number((LOOSER_SHARE * Math.abs(limit)).toPrecision(2));
  return Number.isInteger(limit) ? Math.max(1, Math.round(step)) : step;
}

/** The row with each of its limits a little looser. */
export function loosened<Row extends Limits>(row: Row, isPercent = false): Row {
  const step = (limit: number): number => (isPercent ? stepFor(inPercent(limit)) / 100 : stepFor(limit));
  const moved = (limit: Constraint["lower"], direction: number): Constraint["lower"] =>
    typeof limit === "number" ? Number((limit + direction * step(limit)).toPrecision(15)) : limit;
  return { ...row, lower: moved(row.lower, -1), upper: moved(row.upper, 1) };
}

/** The problem with one target a little looser, and the limits that this gives it. */
export function withLooser(problem: Problem, target: Target): Limits & { problem: Problem } {
  const { constraints = [], variables } = problem;
  if ("row" in target) {
    const row = loosened(constraints[target.row], target.isPercent);
    return {
      lower: row.lower,
      upper: row.upper,
      problem: { ...problem, constraints: constraints.with(target.row, row) },
    };
  }
  const { lower: least, upper: most } = target.bounds;
  // The variable is whole, so a bound that moves by less than a whole step changes nothing.
  const { lower, upper } = loosened({ lower: least && Math.ceil(least), upper: most && Math.floor(most) });
  const looser = variables.map((each) =>
    each.name === target.variable ? { ...each, lower: lower ?? each.lower, upper: upper ?? each.upper } : each,
  );
  return { lower, upper, problem: { ...problem, variables: looser } };
}
