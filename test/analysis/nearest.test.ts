import { expect, test } from "vitest";
import { Budget } from "../../functions/analysis/budget.ts";
import { withNearestLimits } from "../../functions/analysis/nearest.ts";
import { problemOf, run } from "../solver/support.ts";
import { engine } from "../support/engine.ts";
import { answer } from "./support.ts";

const nearestOf = ({ conflict }) => Object.fromEntries(conflict.nearest.map(({ name, limit }) => [name, limit]));

test.each([
  [
    "linear rows",
    "maximize x\nsubject to\nwant: 2x + 3y >= 3200\nhave: x + y <= 1000\nx, y >= 0",
    { want: 3000, have: 3200 / 3 },
  ],
  [
    "whole values",
    "maximize a\nsubject to\nwant: 0.1a + 0.2b + 0.4c >= 0.5\nhave: a + b + 5c <= 4\nbinary a, b, c",
    { want: 0.3, have: 6 },
  ],
  [
    "a ratio row",
    "minimize a\nsubject to\nrich: (9a + 44b)/(a + b) >= 40\nmix: b - a <= 0\n1 <= a, b <= 5",
    { rich: 26.5 },
  ],
  ["a disc", "minimize x\nsubject to\ndisc: x^2 + y^2 <= 2\nline: x + y >= 4\n-9 <= x, y <= 9", { disc: 8, line: 2 }],
  ["an equation with values on both sides", "maximize a\nsubject to\nfit: 4a + 9b = 8\nbinary a, b", { fit: 9 }],
  [
    "an objective that is undefined at the nearest point",
    "minimize 1/(a + b)\nsubject to\ncap: 3a + 5b <= -1\nbinary a, b",
    { cap: 3 },
  ],
])("%s: the model holds at each nearest limit, and not a little short of it", async (_name, text, expected) => {
  const problem = problemOf(text);
  const result = await answer(problem);
  expect(result.status).toBe("infeasible");
  expect(Object.keys(nearestOf(result))).toEqual(Object.keys(expected));
  for (const [name, limit] of Object.entries(nearestOf(result))) {
    expect(limit).toBeCloseTo(expected[name], 4);
    const statusAt = async (share) => {
      const constraints = problem.constraints.map((row) => {
        const moved = (from) => (typeof from === "number" ? limit + share * (from - limit) : from);
        return row.name === name ? { ...row, lower: moved(row.lower), upper: moved(row.upper) } : row;
      });
      return (await run({ ...problem, constraints })).status;
    };
    expect([await statusAt(0), await statusAt(1e-3)]).toEqual(["optimal", "infeasible"]);
  }
});

test("the message says by how much, rounded so that the limit shown is enough", async () => {
  const { message } = await answer("maximize x\nsubject to\nsales: 3x + y >= 3202\ncash: x + y <= 1000\nx, y >= 0");
  expect(message).toContain("sales can come to at most 3,000, not 3,202");
  expect(message).toContain("cash needs at least 1,067.334, not 1,000");
});

test("a row is left out where another conflict would remain", async () => {
  const result = await answer("maximize x\nsubject to\na: x + y >= 9\nb: x + y <= 4\nc: 2x + 2y <= 10\nx, y >= 0");
  expect(nearestOf(result)).toEqual({ a: 4 });
});

test("a limit that is not proved nearest is no entry, but the message gives its range", async () => {
  const problem = problemOf(
    `maximize a\nsubject to\nwant: 5a + 6b + 7c + 8d >= 40\nhave: 4a + 5b + 6c + 7d <= 13\nbinary a, b, c, d`,
  );
  const found = await run(problem);
  const budget = new Budget({}, { engine });
  const seek = budget.seek.bind(budget);
  budget.seek = async (...given) => {
    const best = await seek(...given);
    return best.solution ? { ...best, status: "limit", stoppedBy: "work", bound: best.objective + 1.5 } : best;
  };
  const { conflict, message } = await withNearestLimits(
    { problem },
    { ...found, conflict: { rows: [0], bounds: [] } },
    budget,
  );
  expect([conflict.nearest, message]).toEqual([[], expect.stringContaining("is between 15 and 16.5, not 40.")]);
});

test("the message names the rows, leaves a binary variable's bounds unsaid, and puts the smallest move first", async () => {
  const { message } = await answer("maximize a\nsubject to\nhave: 2a + 9b <= 5\nwant: 8a + b >= 9\nbinary a, b");
  expect(message).toMatch(
    /^No point is feasible: have and want cannot hold together\..* want can .* 8, not 9; have needs at least 11,/,
  );
});

test.each([
  ["pack: 6x + 10y = 14\nx, y >= 0\ninteger x, y", /the nearest that pack can come to 14 is 1[26]\.$/],
  [
    "total: 1250000.01x + 2750000.02y + 6000000.03z = 10000000.05\nbinary x, y, z",
    /the nearest that total can come to 10,000,000.05 is 10,000,000.06\.$/,
  ],
])("an equation is told its nearest value, to the cent: %j", async (rows, sentence) => {
  expect((await answer(`maximize x\nsubject to\n${rows}`)).message).toMatch(sentence);
});
