import { caseOf, run } from "../../solver/support.ts";
import { instance } from "../instances.ts";

/** No run takes more counted work than this. One that reaches it is shown with ">". */
export const WORK_LIMIT = 5;

/** The papers stop on an absolute gap alone. */
export const atTolerance = (epsilon) => ({ absoluteGap: epsilon, relativeGap: 0, workLimit: WORK_LIMIT });

export const solveAt = (problem, epsilon, options) => run(problem, { ...atTolerance(epsilon), ...options });
export const example = (name) => caseOf(`papers/${name}`).problem;
export const family = (spec, seeds) => Array.from({ length: seeds }, (_, k) => instance(`${spec}:${k + 1}`));

/** The root, and then one for each pair of nodes that a division makes. */
const iterationsOf = ({ stats }) => Math.ceil((stats.nodes + 1) / 2);

/** The mean iterations of some results. */
export function iterations(results) {
  const failed = results.find(({ status }) => status !== "optimal" && status !== "limit");
  if (failed) throw new Error(`${failed.method} ended with ${failed.status}: ${failed.message}`);
  const mean = results.reduce((sum, result) => sum + iterationsOf(result), 0) / results.length;
  return `${results.some(({ stoppedBy }) => stoppedBy === "work") ? "> " : ""}${Number(mean.toFixed(1))}`;
}

export const spread = (results) => [Math.min, Math.max].map((end) => end(...results.map(iterationsOf))).join(" to ");

export async function inTurn(items, work) {
  const results = [];
  for (const item of items) results.push(await work(item));
  return results;
}

export const meanIterations = async (problems, epsilon, options) =>
  iterations(await inTurn(problems, (problem) => solveAt(problem, epsilon, options)));

/** Our value, to as many decimals as the paper's, and to four at least. */
export const beside = (printed, { objective }) => objective.toFixed(Math.max(4, printed.split(".")[1]?.length ?? 0));

export const power = (epsilon) => epsilon.toExponential();
