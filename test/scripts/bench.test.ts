// A peer that solved another problem would make every figure of the benchmark wrong.
import { expect, test } from "vitest";
import { judgeStart } from "../../functions/model/start.ts";
import { parse } from "../../functions/node/index.ts";
import { job } from "../bench/jobs/index.ts";
import { wordings } from "../bench/jobs/wordings.ts";
import { bestPeer } from "../bench/peers/best.ts";
import { summaryOf } from "../bench/summary.ts";

// Assets that do not move together are held in proportion to return over variance, and their squared ratios add up.
const SHARPE = {
  sense: "max",
  variables: ["a", "b"].map((name) => ({ name, lower: 0, upper: 1 })),
  objective: {
    ratios: [
      {
        numerator: { coefficients: [3, 8] },
        denominator: {
          terms: [
            {
              function: "sqrt",
              arguments: [
                {
                  quadratic: [
                    ["a", "a", 1],
                    ["b", "b", 4],
                  ],
                },
              ],
            },
          ],
        },
      },
    ],
  },
  constraints: [{ coefficients: [1, 1], lower: 1, upper: 1 }],
};

test.each([
  ["a MILP", parse("max 5a + 4b + 3c + 1\nsubject to\n4a + 3b + 2c <= 5\nbinary a, b, c"), 8],
  ["one ratio", parse("max (5a + 4b + c)/(4a + b + c + 1)\nsubject to\na + b + c >= 2\nbinary a, b, c"), 5 / 3],
  ["a least ratio", parse("min (5a + 4b + c)/(4a + b + c + 1)\nsubject to\na + b + c >= 2\nbinary a, b, c"), 1],
  ["an assortment", parse("max (6a + 2b)/(a + b + 1) + (a + 9b)/(a + 2b + 1)\nbinary a, b"), 8 / 3 + 10 / 4],
  ["a Sharpe ratio", SHARPE, 5],
])("the peer finds the optimum of %s", async (_, problem, optimum) => {
  const { solved, objective } = await bestPeer(problem, { timeOut: 20 });
  expect(solved).toBe(true);
  expect(objective).toBeCloseTo(optimum, 4);
});

test("an instance weighs the same on any number of seeds, and a time-out marks the mean", () => {
  const row = (spec, seconds, solved) => ({
    group: "g",
    spec,
    status: "optimal",
    nodes: 1,
    seconds: 1,
    peer: { seconds, solved },
  });
  const rows = [row("a:1:1", 1, true), row("a:1:2", 4, true), row("b:1:1", 18, false)];
  expect(summaryOf(rows)).toContain("| `g` | 3 | 3 | 2 | 1.0 | > 6.0 | 1.0 |");
});

test.each(
  `media:3,4 saturation:4,5 sharpe:20,30 holdings:20,30,20 sortino:20,30 omega:20,30 cvar:20,30 sizing:48,4 ladder:30,4
  prices:10,3 staffing:3,2 groups:30,3 pooling:4,2,2,2 sample:53,9,19`.split(/\s+/),
)("both wordings of the job %s have its variables and its objective", (spec) => {
  const { model, data, evaluate } = job(`${spec}:1`);
  const problems = [model, wordings[spec.split(":")[0]]].map((text) => parse(text, { data }));
  const plan = Object.fromEntries(problems[0].variables.map(({ name }, at) => [name, 1 + ((at * 0.618) % 1)]));
  for (const problem of problems) {
    expect(problem.variables).toHaveLength(Object.keys(plan).length);
    expect(judgeStart(problem, plan, 0).objective / evaluate(plan).objective).toBeCloseTo(1, 9);
  }
});
