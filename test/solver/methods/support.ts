import { METHODS } from "../../../functions/model/options.ts";
import { randomProblem } from "../../support/random.ts";

export const PUBLISHED = METHODS.filter((method) => method !== "auto");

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
