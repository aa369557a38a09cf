import { expect, test } from "vitest";
import { randomSource, times } from "../../support/random.ts";
import { faultOf } from "../../support/validator.ts";
import { problemOf, runKnowing } from "../support.ts";
import { BUSINESS } from "./business.ts";

// BUSINESS=FIRST,FACTOR tries other seeds, and that many times more of them.
const [first, factor] = (process.env.BUSINESS ?? "0,1").split(",").map(Number);

test.each(BUSINESS)(
  "%s is proved, and no known point is lost",
  { timeout: 120_000 * factor },
  async (_, make, count) => {
    for (let seed = first; seed < first + factor * count; seed++) {
      const { text, pointsOf } = make(seed);
      const problem = problemOf(text);
      const rivals = pointsOf(problem);
      const result = await runKnowing(problem, rivals, `seed ${seed}`);
      expect([result.status, faultOf(problem, result, { rivals })], `seed ${seed}:\n${text}\n`).toEqual([
        rivals.length ? "optimal" : "infeasible",
        undefined,
      ]);
    }
  },
);

/** Like blocks of a few rows, which the MILP solver's presolve takes apart. One block is small enough to enumerate. */
function likeBlocks(seed) {
  const { whole, pick } = randomSource(seed);
  const [count, cost, steep, limit, most] = [
    whole(200, 300),
    whole(1, 20),
    whole(55, 70),
    whole(70, 95),
    whole(15, 20),
  ];
  const floor = pick([1, 1, 0.5]);
  const text = `K = 1..${count}
    variables c[K]
    integer a[K], b[K], d[K], f[K]
    minimize sum(${cost} b[k] for k in K)
    subject to
      2 b[k] - 2 c[k] >= ${floor} for k in K
      2 a[k] + c[k] - d[k] = 1 for k in K
      ${steep} c[k] - d[k] + 2 f[k] <= ${limit} for k in K
      f[k] + b[k] = 0 for k in K
      -10 <= a <= 0
      -7 <= b <= 20
      -1 <= c <= 2
      0 <= d <= ${most}
      -27 <= f <= 30`;
  const blocks = times(28 * 11 * 21, (k) => {
    const [b, a, d] = [Math.floor(k / 231) - 7, -(k % 11), Math.floor(k / 11) % 21];
    return { a, b, c: 1 + d - 2 * a, d, f: -b };
  });
  const best = blocks.find(({ b, c, d, f }) => c <= 2 && 2 * b - 2 * c >= floor && steep * c - d + 2 * f <= limit);
  return { problem: problemOf(text), best };
}

test("many like blocks have the optimum of one, whatever the MILP solver's presolve makes of them", async () => {
  for (let seed = 0; seed < 8; seed++) {
    const { problem, best } = likeBlocks(seed);
    const rivals = [problem.variables.map(({ name }) => best[name[0]] + 0)];
    const result = await runKnowing(problem, rivals, `seed ${seed}`);
    expect([result.status, faultOf(problem, result, { rivals })], `seed ${seed}`).toEqual(["optimal", undefined]);
  }
});
