// The known solution must catch a fault where it is made, whatever the final answer.
import { afterEach, expect, test, vi } from "vitest";
import { Lp } from "../../functions/solver/lp/lp.ts";
import { Product } from "../../functions/solver/relaxation/terms/product.ts";
import { Domain } from "../../functions/solver/search/nodes/domain.ts";
import { Witness } from "../../functions/solver/search/witness.ts";
import { run } from "./support.ts";

const MODEL = `maximize (x + 2y + 6z) * (2x + 3y + 9z) + 30x * y
  subject to
    3x + 8y + 2z <= 28
    4x + 4y + 5z <= 28
    0 <= x, y, z <= 5
  integer x, y, z`;
const OPTIMUM = [0, 0, 5];

const solveKnowing = (point) => run(MODEL, {}, { witness: new Witness(point) });

/** Lets `spoil` change what a method has done or returned. */
function spoilAfter(owner, name, spoil) {
  const own = owner.prototype[name];
  vi.spyOn(owner.prototype, name).mockImplementation(function (...args) {
    return spoil.call(this, own.apply(this, args), ...args);
  });
}

afterEach(() => vi.restoreAllMocks());

test("a sound search is checked all the way, and ends as it would have", async () => {
  const witness = new Witness(OPTIMUM);
  const result = await run(MODEL, {}, { witness });
  expect([result.status, result.objective]).toEqual(["optimal", 1350]);
  expect(witness.checks).toBeGreaterThan(10);
});

test("a point that the compiled rows exclude", async () => {
  await expect(solveKnowing([5, 5, 0])).rejects.toThrow(/excluded by the compiled program/);
});

test("a row that cuts too deep", async () => {
  spoilAfter(Product, "estimate", function (_, _patch, add) {
    add(4, { terms: { index: [this.result], value: [-1] }, lower: -1349.99, upper: Infinity });
  });
  await expect(solveKnowing(OPTIMUM)).rejects.toThrow(/excluded by the node's LP: a plain row/);
});

test("a range that is narrowed too far", async () => {
  spoilAfter(Domain, "propagate", function (isOpen) {
    this.box.upper[2] = Math.min(this.box.upper[2], 4);
    return isOpen;
  });
  await expect(solveKnowing(OPTIMUM)).rejects.toThrow(/excluded by propagation: column 2 is 5/);
});

test("a bound that is too high", async () => {
  spoilAfter(Lp, "minimize", function* (steps) {
    const answer = yield* steps;
    return answer.value < -1000 ? { ...answer, bound: -1349 } : answer;
  });
  await expect(solveKnowing(OPTIMUM)).rejects.toThrow(/excluded by the bound -1349 by duals/);
});

test("a branching that leaves a child out", async () => {
  spoilAfter(Domain, "branch", ([first]) => [first, structuredClone(first)]);
  const knapsack = "maximize 11x + 14y\nsubject to\n7x + 9y <= 48\n0 <= x, y <= 7\ninteger x, y";
  await expect(run(knapsack, {}, { witness: new Witness([3, 3]) })).rejects.toThrow(/excluded by a branching/);
});
