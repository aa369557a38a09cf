import { expect, test } from "vitest";
import { InputError } from "../../../functions/model/errors.ts";
import { validateProblem } from "../../../functions/model/validate.ts";
import { faultOf } from "../../support/validator.ts";
import { runKnowing } from "../support.ts";
import { gridPoints, nestedProblem } from "./nested.ts";

// NESTED=FIRST,COUNT tries other seeds, and more of them.
const [first, count] = (process.env.NESTED ?? "0,100").split(",").map(Number);

function accepted(problem) {
  try {
    return validateProblem(problem);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** What is feasible stays so, while powers and exponentials of the new bounds dwarf it. */
const widened = (problem) => ({
  ...problem,
  variables: problem.variables.map(({ lower, upper, ...rest }) => ({
    ...rest,
    lower: lower < 0 ? 1000 * lower : lower,
    upper: 1000 * Math.max(upper, 1),
  })),
});

// The last figure is the share that may stay undecided. Of each hundred seeds below 400, 3 to 7 do, and 12 to 17.
test.each([
  ["a nested model", (problem) => problem, 0.08],
  ["a nested model with wide bounds", widened, 0.18],
])(
  "no grid point beats the bound of %s, and no solution is infeasible",
  { timeout: 1000 * count },
  async (_, vary, most) => {
    const faults = [];
    let [tried, undecided] = [0, 0];
    for (let seed = first; seed < first + count; seed++) {
      const drawn = accepted(nestedProblem(seed));
      if (!drawn) continue;
      tried++;
      const problem = vary(drawn);
      const rivals = gridPoints(drawn);
      const result = await runKnowing(problem, rivals, `seed ${seed}`, { workLimit: 0.2 });
      const fault = faultOf(problem, result, { rivals });
      if (fault) faults.push(`seed ${seed}: ${fault}`);
      if (result.status === "limit" || result.status === "numerical_error") undecided++;
    }
    expect(faults).toEqual([]);
    expect(tried).toBeGreaterThan(0.95 * count);
    expect(undecided).toBeLessThanOrEqual(most * tried);
  },
);
