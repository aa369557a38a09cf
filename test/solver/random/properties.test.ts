import { describe, expect, test } from "vitest";
import { enumeratePoints, randomProblem, randomSource, samplePoints, times } from "../../support/random.ts";
import { faultOf, objectiveAt } from "../../support/validator.ts";
import { agree, run, runKnowing } from "../support.ts";
import { VARIANTS } from "./variants.ts";

const seeds = (count) => times(count, (seed) => seed);

describe("no sampled feasible point beats the bound", () => {
  test.each([
    ["sums of mixed signs", 300, {}],
    ["equations", 60, { equations: true }],
    ["absolute values", 100, { abs: true }],
    ["whole and continuous variables", 80, { whole: 0.5, abs: true }],
    ["largest and smallest ratios", 100, { combine: true, abs: true, whole: 0.2 }],
    ["ratios in rows", 60, { ratioRows: true }],
  ])("%s", async (_, count, features) => {
    let boundedAtLimit = 0;
    for (const seed of seeds(count)) {
      const problem = randomProblem(seed, features);
      const rivals = samplePoints(problem, seed, 100);
      const result = await runKnowing(problem, rivals, `seed ${seed}`);
      expect([result.status, faultOf(problem, result, { rivals })], `seed ${seed}`).toEqual(["optimal", undefined]);

      const cut = await run(problem, { workLimit: result.stats.work * (0.3 + 0.65 * randomSource(seed).unit()) });
      const solution = Object.values(result.solution);
      expect(faultOf(problem, cut, { rivals: [...rivals, solution] }), `seed ${seed}, cut short`).toBeUndefined();
      if (cut.status === "limit" && cut.bound !== null) boundedAtLimit++;
    }
    expect(boundedAtLimit).toBeGreaterThan(count / 10);
  });

  test.each(Object.keys(VARIANTS))("%s", async (name) => {
    let proved = 0;
    for (const seed of seeds(80)) {
      const problem = VARIANTS[name](seed);
      const rivals = samplePoints(problem, seed, 100);
      const result = await runKnowing(problem, rivals, `seed ${seed}`, { workLimit: 0.5 });
      expect(faultOf(problem, result, { rivals }), `seed ${seed}`).toBeUndefined();
      if (result.status === "optimal" || result.status === "infeasible") proved++;
    }
    expect(proved).toBeGreaterThan(72);
  });

  test("denominators that reach zero", async () => {
    const statuses = new Set();
    for (const seed of seeds(120)) {
      const problem = randomProblem(seed, {
        poles: true,
        mostRatios: 2,
        whole: 0.3,
        abs: seed % 2,
        ratioRows: seed % 3 === 0,
      });
      const rivals = samplePoints(problem, seed, 100);
      const result = await runKnowing(problem, rivals, `seed ${seed}`);
      expect(faultOf(problem, result, { rivals }), `seed ${seed}`).toBeUndefined();
      statuses.add(result.status);
    }
    expect([...statuses].sort()).toEqual(["ill_posed", "optimal"]);
  });
});

test.each([
  ["zero and sign-changing denominators", 300, { equations: true }],
  ["with absolute values and ratios in rows", 100, { abs: true, ratioRows: true, mostRatios: 2 }],
  ["largest and smallest ratios", 60, { combine: true }],
])("whole-number problems agree with enumeration: %s", async (_, count, features) => {
  for (const seed of seeds(count)) {
    const problem = randomProblem(seed, { whole: 1, poles: true, ...features });
    const rivals = enumeratePoints(problem);
    const result = await runKnowing(problem, rivals, `seed ${seed}`);
    expect([result.status, faultOf(problem, result, { rivals })], `seed ${seed}`).toEqual([
      rivals.length ? "optimal" : "infeasible",
      undefined,
    ]);
    const best = Math[problem.sense](...rivals.map((x) => objectiveAt(problem, x)));
    if (rivals.length) expect(agree(best, result.objective), `seed ${seed}`).toBe(true);
  }
});

/** The problem with `change` applied to each of its affine functions; `part` numbers the ratio or the row. */
function mapAffine(problem, change) {
  const { objective, constraints } = problem;
  const ratios = objective.ratios.map((ratio, part) => ({
    ...ratio,
    numerator: change(ratio.numerator, part),
    denominator: change(ratio.denominator, part),
  }));
  return {
    ...problem,
    objective: { ...(objective.coefficients && change(objective, -1)), ratios },
    constraints: constraints.map((row, part) => change(row, ratios.length + part)),
  };
}

function multiplied({ coefficients, constant = 0, lower, upper }, factor) {
  const limits = [lower, upper].map((limit) => (limit === undefined ? undefined : factor * limit));
  if (factor < 0) limits.reverse();
  return {
    coefficients: coefficients.map((c) => factor * c),
    constant: factor * constant,
    lower: limits[0],
    upper: limits[1],
  };
}

function withObjectiveTimes(problem, factor) {
  const { coefficients, ratios } = problem.objective;
  const linear = coefficients && multiplied(problem.objective, factor);
  return {
    ...problem,
    objective: { ...linear, ratios: ratios.map((ratio) => ({ ...ratio, weight: factor * ratio.weight })) },
  };
}

describe("a problem's answer changes only as it should", () => {
  const magnitude = (random) => 10 ** random.whole(-6, 6);
  const transforms = {
    "in other units of the variables": (problem, random) => {
      const units = problem.variables.map(() => magnitude(random));
      const variables = problem.variables.map((v, j) => ({
        ...v,
        lower: v.lower * units[j],
        upper: v.upper * units[j],
      }));
      const rescale = (affine) => ({ ...affine, coefficients: affine.coefficients.map((c, j) => c / units[j]) });
      return [{ ...mapAffine(problem, rescale), variables }, 1];
    },
    "with ratios and rows multiplied through, by either sign": (problem, random) => {
      const factors = times(10, () => random.pick([1, -1]) * magnitude(random));
      return [mapAffine(problem, (affine, part) => multiplied(affine, factors[part] ?? 1)), 1];
    },
    "with the objective scaled": (problem, random) => {
      const factor = 10 ** random.whole(-9, 9);
      return [withObjectiveTimes(problem, factor), factor];
    },
    negated: (problem) => [{ ...withObjectiveTimes(problem, -1), sense: problem.sense === "min" ? "max" : "min" }, -1],
    reordered: (problem) => {
      const reversed = mapAffine(problem, (affine) => ({ ...affine, coefficients: affine.coefficients.toReversed() }));
      reversed.objective.ratios.reverse();
      return [
        { ...reversed, variables: problem.variables.toReversed(), constraints: reversed.constraints.toReversed() },
        1,
      ];
    },
  };

  test.each(Object.keys(transforms))("%s", async (name) => {
    for (const seed of seeds(50)) {
      const problem = randomProblem(5000 + seed);
      const [changed, factor] = transforms[name](problem, randomSource(seed));
      const [before, after] = [await run(problem), await run(changed)];
      expect([after.status, faultOf(changed, after)], `seed ${seed}`).toEqual(["optimal", undefined]);
      // Scaled down, the absolute gap follows the size of the terms, which may be some times that of their sum.
      const terms = before.ratios.reduce(
        (sum, { weight, value }) => sum + Math.abs(weight * value),
        Math.abs(before.objective),
      );
      expect(Math.abs(after.objective / factor - before.objective), `seed ${seed}`).toBeLessThanOrEqual(
        1e-5 * Math.max(1, terms),
      );
    }
  });
});
