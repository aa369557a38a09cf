import { expect, test } from "vitest";
import { solveInTwoParts } from "../../bench/papers/psi.ts";
import { caseOf, run } from "../support.ts";

test.each(["edges/psi-discards-optimum-1", "edges/psi-discards-optimum-2"])(
  "the optimum of %s lies in a node that ψ puts off, and is found",
  async (name) => {
    const { problem, optimum } = caseOf(name);
    const { printed, proved } = await solveInTwoParts(problem, { method: "kuno", relaxation: "exact" });
    expect(printed.objective).toBeLessThan(optimum - 0.01);
    expect(printed.bound).toBeGreaterThanOrEqual(optimum);
    expect(proved).toMatchObject({ status: "optimal", objective: expect.closeTo(optimum, 5) });
    for (const order of ["depth-first", "best-bound"])
      for (const division of ["bisection", "omega"])
        expect(await run(problem, { method: "kuno", order, division })).toMatchObject({
          status: "optimal",
          objective: expect.closeTo(optimum, 5),
        });
  },
);
