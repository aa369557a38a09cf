import { caseOf, run } from "../../solver/support.ts";
import { geometricMean } from "../clock.ts";
import { instance } from "../instances.ts";
import { figure } from "../markdown.ts";
import {
  atTolerance,
  beside,
  example,
  family,
  inTurn,
  iterations,
  meanIterations,
  power,
  solveAt,
  spread,
  WORK_LIMIT,
} from "./measure.ts";
import { solveInTwoParts } from "./psi.ts";
import * as reported from "./reported.ts";

const sizes = (size) => `(${size.replaceAll(",", ", ")})`;

const IMAGE_VARIANTS = [
  { method: "jiao-shang" },
  { method: "jiao-shang", regionReduction: false },
  { method: "jiao-shang-reduced" },
];

const PUBLISHED = ["jiao-shang", "kuno", "wang-chu", "shen-li", "jin-hou"];

/** One size that its paper reports, for each random family. */
const COMPARED = ["jiao1:2,100,1000:1", "jiao2:6,100,300,100:1", "kuno:4,40,60,10:1", "wang:10,30,20:1"];

/** The work of a proof at the default gap, and whether the limit cut it short. */
async function workOf(spec, method) {
  const { status, stats, message } = await run(instance(spec), { method, workLimit: WORK_LIMIT });
  if (status !== "optimal" && status !== "limit") throw new Error(`${method} ended with ${status}: ${message}`);
  return { work: Math.min(stats.work, WORK_LIMIT), isCut: status === "limit" };
}

const workCell = ({ work, isCut }) => (isCut ? "> " : "") + figure(work);

/** Each table of docs/methods.md: its header, and how its rows are measured. */
export const TABLES = {
  "against-auto": {
    header: ["Instance", ...["auto", ...PUBLISHED].map((method) => `\`${method}\``), "best paper over `auto`"],
    async rows() {
      const lines = await inTurn(COMPARED, async (spec) => {
        const [auto, ...papers] = await inTurn(["auto", ...PUBLISHED], (method) => workOf(spec, method));
        const best = papers.reduce((a, b) => (b.work < a.work ? b : a));
        return { spec, runs: [auto, ...papers], ratio: { ...best, work: best.work / auto.work } };
      });
      const ratios = lines.map(({ ratio }) => ratio);
      const mean = { work: geometricMean(ratios.map(({ work }) => work)), isCut: ratios.some(({ isCut }) => isCut) };
      return [
        ...lines.map(({ spec, runs, ratio }) => [`\`${spec}\``, ...[...runs, ratio].map(workCell)]),
        ["geometric mean", "", ...PUBLISHED.map(() => ""), workCell(mean)],
      ];
    },
  },

  "jiao-shang-examples": {
    header: ["Example", "ε", "Value: paper", "ours", "Iterations: paper", "ours", "without reduction", "§8"],
    rows: () =>
      inTurn(reported.JIAO_SHANG_EXAMPLES, async ([number, epsilon, value, count]) => {
        const problem = example(`jiao-shang-a${String(number).padStart(2, "0")}`);
        const results = await inTurn(IMAGE_VARIANTS, (options) => solveAt(problem, epsilon, options));
        const counts = results.map((result) => iterations([result]));
        return [`A.${number}`, power(epsilon), value, beside(value, results[0]), count, ...counts];
      }),
  },

  "jiao-shang-random": {
    header: ["Problem", "(p, m, n)", "ε", "Paper: mean (range)", "ours", "without reduction", "§8"],
    rows: () =>
      inTurn(reported.JIAO_SHANG_RANDOM, async ([number, size, epsilon, [least, mean, most]]) => {
        const problems = family(number === 1 ? `jiao1:${size}` : `jiao2:${size},100`, 3);
        const [ours, ...variants] = await inTurn(IMAGE_VARIANTS, (options) =>
          inTurn(problems, (problem) => solveAt(problem, epsilon, options)),
        );
        const counts = [`${iterations(ours)} (${spread(ours)})`, ...variants.map(iterations)];
        return [number, sizes(size), power(epsilon), `${mean} (${least} to ${most})`, ...counts];
      }),
  },

  psi: {
    header: ["Case", "Optimum", "Where only put-off nodes are left", "Where `kuno` ends"],
    rows: () =>
      inTurn(["psi-discards-optimum-1", "psi-discards-optimum-2"], async (name) => {
        const { problem, optimum } = caseOf(`edges/${name}`);
        const options = { method: "kuno", relaxation: "exact", ...atTolerance(1e-5) };
        const { printed, proved } = await solveInTwoParts(problem, options);
        return [`\`${name}\``, ...[optimum, printed.objective, proved.objective].map((value) => value.toFixed(5))];
      }),
  },

  "kuno-random": {
    header: ["(p, m, n)", "trap: paper", "ours", "proved", "simp: paper", "ours", "proved", "orig: paper", "ours"],
    rows: () =>
      inTurn(reported.KUNO_RANDOM, async ([size, trap, simp, orig]) => {
        const problems = family(`kuno:${size},10`, 3);
        const rules = { division: "omega", order: "depth-first" };
        const [ourTrap, ourSimp] = await inTurn(["kuno", "kuno-simplified"], async (method) => {
          const options = { method, ...rules, ...atTolerance(1e-5) };
          const runs = await inTurn(problems, (problem) => solveInTwoParts(problem, options));
          return ["printed", "proved"].map((part) => iterations(runs.map((each) => each[part])));
        });
        const ourOrig = await meanIterations(problems, 1e-5, { method: "kuno", ...rules, psi: false });
        return [sizes(size), trap, ...ourTrap, simp, ...ourSimp, orig, ourOrig];
      }),
  },

  "wang-chu-examples": {
    header: [
      ...["Example", "ε", "Value: paper", "ours", "Iterations: paper", "ours"],
      ...["At 1e-5: paper", "ours", "Without pruning: paper", "ours"],
    ],
    rows: () =>
      inTurn(reported.WANG_CHU_EXAMPLES.entries(), async ([position, [name, epsilon, value, ...counts]]) => {
        const problem = example(name);
        const result = await solveAt(problem, epsilon, { method: "wang-chu" });
        const [pruned, plain] = await inTurn([true, false], (pruning) =>
          meanIterations([problem], 1e-5, { method: "wang-chu", pruning }),
        );
        const compared = [iterations([result]), pruned, plain].flatMap((ours, k) => [counts[k], ours]);
        return [position + 1, power(epsilon), value, beside(value, result), ...compared];
      }),
  },

  "wang-chu-random": {
    header: ["(p, m, n)", "Paper, at 1e-2", "Ours, at 1e-2", "Ours, at 1e-3"],
    rows: () =>
      inTurn(reported.WANG_CHU_RANDOM, async ([size, mean]) => {
        const problems = family(`wang:${size}`, 3);
        const counts = await inTurn([1e-2, 1e-3], (epsilon) =>
          meanIterations(problems, epsilon, { method: "wang-chu" }),
        );
        return [sizes(size), mean, ...counts];
      }),
  },

  "shen-li-examples": {
    header: ["Example", "ε", "Value: paper", "ours", "Iterations: paper", "ours"],
    rows: () =>
      inTurn(reported.SHEN_LI_EXAMPLES.entries(), async ([position, [name, epsilon, value, count]]) => {
        const result = await solveAt(example(name), epsilon, { method: "shen-li" });
        return [position + 1, power(epsilon), value, beside(value, result), count, iterations([result])];
      }),
  },

  "jin-hou-random": {
    header: ["Instance", "Value", "Iterations", "LPs", "`auto`: value", "LPs"],
    rows: () =>
      inTurn(["portfolio:12,10:1", "portfolio:12,20:1", "abs:2,3,10:1", "abs:3,2,10:1"], async (spec) => {
        const [ours, tuned] = await inTurn(["jin-hou", "auto"], (method) => solveAt(instance(spec), 1e-2, { method }));
        const figures = [ours.objective.toFixed(4), iterations([ours]), ours.stats.lpSolves];
        return [`\`${spec}\``, ...figures, tuned.objective.toFixed(4), tuned.stats.lpSolves];
      }),
  },
};
