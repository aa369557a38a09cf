import { read } from "../../functions/formats/index.ts";
import { solve } from "../../functions/solver/index.ts";
import { Witness } from "../../functions/solver/search/witness.ts";
import { readCase } from "../support/cases.ts";
import { engine } from "../support/engine.ts";
import { objectiveAt } from "../support/validator.ts";

export const problemOf = (text) => read(text).problem;

export function caseOf(name) {
  const { text, value } = readCase(name);
  return { problem: problemOf(text), optimum: value };
}

/** Solves a problem, or its text, with no clock. The work limit only keeps a faulty search from hanging the tests. */
export function run(problem, options = {}, runtime = {}) {
  return solve(
    typeof problem === "string" ? problemOf(problem) : problem,
    { workLimit: 20, ...options },
    { engine, ...runtime },
  );
}

/** A solution of the solver's own meets its rows only to a tolerance, so it may be off a feasible point by this share. */
export const SOLUTION_DOUBT = 1e-9;

/** Solves with the best of some feasible points as the known solution, which nothing on the way may exclude. */
export async function runKnowing(problem, points, label, options = {}, doubt = 0) {
  const worth = (x) => (problem.sense === "min" ? 1 : -1) * objectiveAt(problem, x);
  const best = points.reduce((a, b) => (worth(b) < worth(a) ? b : a), points[0]);
  const witness = best && new Witness(best, doubt);
  return await run(problem, options, { witness }).catch((cause) => {
    throw new Error(`${label}, knowing ${best?.slice(0, 10)}: ${cause.message}`, { cause });
  });
}

/** Whether two values can both be within the default gap of one optimum. */
export const agree = (a, b) => Math.abs(a - b) <= 2e-6 * Math.max(1, Math.abs(a));

export function finish(steps) {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}
