// A turn or an edge may lie beyond every point that the judge is shown, so only the proof along a ray can find it.
import { expect, test } from "vitest";
import { randomSource } from "../../support/random.ts";
import { faultOf } from "../../support/validator.ts";
import { problemOf, runKnowing } from "../support.ts";

const SEEDS = 24;

interface Bounded {
  text: string;
  /** Feasible, and far out. */
  point: number[];
}

/** The variables rise together until a root or a logarithm has no value. */
function farEdge(seed: number): Bounded {
  const { whole, pick } = randomSource(seed);
  const side = whole(1, 9) * 10 ** whole(4, 8);
  const room = `(${side * side} - x * y)`;
  const row = pick([`sqrt${room} >= 1`, `${room}^1.5 >= 1`, `${room}^0.25 >= 1`, `log${room} >= 0`]);
  return { text: `variables x, y\nmaximize min(x, y)\nsubject to\n${row}\nx, y >= 0`, point: [side / 2, side / 2] };
}

/** Demand dies out, but so slowly that the takings rise over many orders of the price. */
function farTurn(seed: number): Bounded {
  const { whole } = randomSource(seed);
  const reach = 10 ** whole(4, 12);
  const segment = (): string => `${whole(100, 999)} exp(-${whole(1, 9) / reach} p)`;
  return { text: `maximize (p - 3) * (${segment()} + ${segment()})\nsubject to\np >= 3`, point: [reach / 5] };
}

test.each([
  ["the edge of a domain", farEdge],
  ["a turn of the objective", farTurn],
])("a model has its optimum and is not unbounded, though %s lies far out", async (_, make) => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const { text, point } = make(seed);
    const problem = problemOf(text);
    const result = await runKnowing(problem, [point], `seed ${seed}`);
    expect([result.status, faultOf(problem, result, { rivals: [point] })], `seed ${seed}:\n${text}\n`).toEqual([
      "optimal",
      undefined,
    ]);
  }
});
