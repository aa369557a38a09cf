import { describe, expect, test } from "vitest";
import { methodFor } from "../../../functions/solver/methods/index.ts";
import { compile } from "../../../functions/solver/relaxation/compile.ts";
import { complete } from "../../../functions/solver/relaxation/point.ts";
import { startSearch } from "../../../functions/solver/search/search.ts";
import { engine } from "../../support/engine.ts";
import { samplePoints } from "../../support/random.ts";
import { objectiveAt } from "../../support/validator.ts";
import { PUBLISHED, problemFor, SWITCHES } from "./support.ts";

const PROBLEMS = 48;
const DEPTH = 20;

function finish(steps) {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}

/**
 * Follows feasible points down the tree, with the incumbent held only just worse than each, which is when a reduction
 * cuts closest. Returns how many nodes were relaxed, how many of those were reduced, and how near a bound came.
 */
function follow(problem, options, points) {
  const search = startSearch({ ...options, absoluteGap: 1e-9, relativeGap: 0 });
  const { tally } = search;
  const program = compile(problem, tally);
  const context = { engine, tally, search, program, models: new Set(), patience: () => 1 };
  const method = methodFor(context);
  const { columns } = finish(method.algorithm());
  const seen = { relaxed: 0, reduced: 0, nearest: Infinity };
  points.forEach((x, position) => {
    const value = program.sense * objectiveAt(problem, x);
    const rounding = 1e-11 * (1 + Math.abs(value));
    const point = complete(program, x);
    const holds = ({ region: { lower, upper } }) =>
      columns.every((column, axis) => {
        const slack = 1e-12 * (1 + Math.abs(point[column]));
        return lower[axis] - slack <= point[column] && point[column] <= upper[axis] + slack;
      });
    const incumbent = { value: value + (position % 2 ? 1e-2 : 1e-7) * (1 + Math.abs(value)), variables: x };
    let [parts, bound] = [finish(method.roots()), -Infinity];
    for (let depth = 0; depth < DEPTH && Array.isArray(parts); depth++) {
      const part = parts.find(holds);
      expect(part, `no part holds ${x}`).toBeDefined();
      const node = { bound, priority: 0, depth, region: part.region };
      const before = JSON.stringify(node.region);
      search.incumbent = incumbent;
      const relaxed = finish(method.relax(node));
      expect(holds(node), `a reduction cut ${x} off`).toBe(true);
      expect(node.bound, `the bound cut ${x} off`).toBeLessThanOrEqual(value + rounding);
      seen.relaxed++;
      seen.reduced += Number(before !== JSON.stringify(node.region));
      seen.nearest = Math.min(seen.nearest, value - node.bound);
      search.incumbent = incumbent;
      [parts, bound] = [finish(method.branch(node, relaxed)), node.bound];
    }
  });
  for (const model of context.models) model.dispose();
  return seen;
}

describe.each(PUBLISHED)("%s", (method) => {
  test("never cuts off a feasible point that is better than the incumbent, under any switches", () => {
    const totals = SWITCHES[method].map(() => ({ relaxed: 0, reduced: 0, nearest: Infinity }));
    for (let seed = 0; seed < PROBLEMS; seed++) {
      const problem = problemFor(method, seed * 4 + 1 + (seed % 3));
      const points = samplePoints(problem, seed, 40);
      const switches = SWITCHES[method][seed % totals.length];
      // The last sample is a climb toward an optimum.
      const seen = follow(problem, { method, ...switches }, [...points.slice(-1), ...points.slice(0, 1)]);
      const total = totals[seed % totals.length];
      total.relaxed += seen.relaxed;
      total.reduced += seen.reduced;
      total.nearest = Math.min(total.nearest, seen.nearest);
    }
    SWITCHES[method].forEach(({ regionReduction, pruning }, k) => {
      expect(totals[k].relaxed).toBeGreaterThan(0);
      expect(totals[k].reduced > 0).toBe(regionReduction ?? pruning ?? false);
    });
    expect(Math.min(...totals.map(({ nearest }) => nearest))).toBeLessThan(1e-6);
  });
});
