import { expect, test } from "vitest";
import { InputError } from "../../../functions/model/errors.ts";
import { validateProblem } from "../../../functions/model/validate.ts";
import { newTally } from "../../../functions/solver/base/tally.ts";
import { addTo, dot } from "../../../functions/solver/base/vector.ts";
import { Incremental } from "../../../functions/solver/heuristics/local/incremental.ts";
import { Smoothed } from "../../../functions/solver/heuristics/local/smoothed.ts";
import { compile } from "../../../functions/solver/relaxation/compile.ts";
import { complete } from "../../../functions/solver/relaxation/point.ts";
import { randomSource, times } from "../../support/random.ts";
import { nestedProblem } from "../random/nested.ts";

const programs = times(150, (seed) => {
  try {
    return [{ seed, program: compile(validateProblem(nestedProblem(seed)), newTally()) }];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}).flat();

const drawn = ({ declared, variableCount }, random) =>
  Float64Array.from(
    times(variableCount, (j) => declared.lower[j] + random.unit() * (declared.upper[j] - declared.lower[j])),
  );

const isTame = (point) => point.every((value) => Math.abs(value) < 1e4);

test("moves and their undoing come to what a fresh evaluation does", () => {
  let compared = 0;
  for (const { seed, program } of programs) {
    const random = randomSource(seed);
    const start = complete(program, drawn(program, random));
    const [moved, fresh] = [0, 1].map(() => new Incremental(program, start, newTally()));
    moved.reset(start.subarray(0, program.variableCount), 1e-9);
    for (let step = 0; step < 20 && isTame(moved.values.subarray(0, start.length)); step++) {
      const j = step % program.variableCount;
      moved.move(j, complete(program, drawn(program, random))[j]);
      if (step % 3) moved.commit();
      else moved.undo();
      fresh.reset(moved.values.slice(0, program.variableCount), 1e-9);
      if (!isTame(fresh.values.subarray(0, start.length)) || fresh.faults) break;
      expect(moved.objective, `seed ${seed}`).toBeCloseTo(fresh.objective, 5);
      expect(moved.penalty, `seed ${seed}`).toBeCloseTo(fresh.penalty, 5);
      compared++;
    }
  }
  expect(compared).toBeGreaterThan(1000);
});

test("the slopes of the smoothed objective are its differences", () => {
  let compared = 0;
  for (const { seed, program } of programs) {
    const x = drawn(program, randomSource(seed));
    const smoothed = new Smoothed(program, newTally());
    smoothed.width = 0.05;
    smoothed.setOut(x);
    if (!smoothed.evaluate(x) || !isTame(smoothed.point)) continue;
    const slopes = new Float64Array(program.scale.length);
    addTo(slopes, 1, program.objective);
    smoothed.sweepBack(slopes);
    const valueWith = (j, step) => smoothed.evaluate(x.with(j, x[j] + step)) && dot(program.objective, smoothed.point);
    // Where a function is continued by its tangent, its slopes along the other arguments are those at the edge.
    if (smoothed.sides.some((side, j) => side && side * smoothed.point[j] < 0.01 * program.scale[j])) continue;
    for (let j = 0; j < x.length; j++, compared++) {
      const difference = (valueWith(j, 1e-6) - valueWith(j, -1e-6)) / 2e-6;
      expect(Math.abs(slopes[j] - difference), `seed ${seed}`).toBeLessThan(1e-4 * (1 + Math.abs(difference)));
    }
  }
  expect(compared).toBeGreaterThan(100);
});
