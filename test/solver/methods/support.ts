import { readFileSync } from "node:fs";
import { read } from "../../../functions/formats/index.ts";
import { METHODS } from "../../../functions/model/options.ts";
import { solve } from "../../../functions/solver/index.ts";
import { engine } from "../../support/engine.ts";
import { randomProblem } from "../../support/random.ts";

export const PUBLISHED = METHODS.filter((method) => method !== "auto");

export const problemOf = (text) => read(text).problem;
export const run = (problem, options) => solve(problem, options, { engine });

export function caseOf(name) {
  const text = readFileSync(new URL(`../../cases/${name}.ratio`, import.meta.url), "utf8");
  return { problem: problemOf(text), optimum: Number(text.match(/# expect: optimal (\S+)/)?.[1]) };
}

const product = (...choices) =>
  choices.reduce((all, each) => all.flatMap((before) => each.map((choice) => ({ ...before, ...choice }))), [{}]);

const reductions = product([{ regionReduction: true }, { regionReduction: false }]);
const trapezoids = product(
  [{ division: "bisection" }, { division: "bisection", bisectionRatio: 0.3 }, { division: "omega" }],
  [{ order: "best-bound" }, { order: "depth-first" }],
  [{ psi: true }, { psi: false }],
);

/** Every combination of each method's switches. */
export const SWITCHES = {
  "jiao-shang": reductions,
  "jiao-shang-reduced": reductions,
  kuno: product([{ relaxation: "linear" }, { relaxation: "exact" }], trapezoids),
  "kuno-simplified": trapezoids,
  "wang-chu": product([{ pruning: true }, { pruning: false }]),
  "shen-li": [{}],
  "jin-hou": [{}],
};

/** Ratios of mixed signs, some with a linear term, with equations or, for jin-hou, with absolute values. */
export function problemFor(method, seed) {
  const abs = method === "jin-hou" && seed % 3 > 0;
  return randomProblem(seed, { abs, equations: !abs && seed % 4 === 0, mostVariables: 3, mostRatios: 3 });
}
