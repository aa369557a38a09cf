// The real HiGHS, made to fail or to lie.
import { expect, test } from "vitest";
import { instance } from "../bench/instances.ts";
import { engine } from "../support/engine.ts";
import { randomProblem, randomSource, samplePoints } from "../support/random.ts";
import { faultOf } from "../support/validator.ts";
import { run } from "./support.ts";

/** An object that answers with `overrides` first, and otherwise as `target` does. */
function overlay(target, overrides) {
  const get = (_, key) =>
    overrides[key] ?? (typeof target[key] === "function" ? target[key].bind(target) : target[key]);
  return new Proxy({}, { get });
}

function tampered(overridesOf) {
  const made = [];
  const createModel = () => {
    const model = engine.highs.createModel();
    made.push(model);
    const { raw = {}, ...rest } = overridesOf(model);
    return overlay(model, { ...rest, raw: overlay(model.raw, raw) });
  };
  return { engine: { highs: overlay(engine.highs, { createModel }), broken: false }, made };
}

const [OPTIMAL, INFEASIBLE, SOLVE_ERROR] = [7, 8, 4];
const faults = {
  fails: (model, { chance }) => ({
    raw: { getModelStatus: () => (chance(0.6) ? SOLVE_ERROR : model.getModelStatus()) },
  }),
  "calls feasible LPs infeasible": (model, { chance }) => ({
    raw: { getModelStatus: () => (chance(0.3) ? INFEASIBLE : model.getModelStatus()) },
  }),
  "calls unsolved LPs optimal": (model, { chance }) => ({
    raw: {
      run: () => (chance(0.3) && model.getModelStatus() === OPTIMAL ? { status: 0 } : model.raw.run()),
      getModelStatus: () => OPTIMAL,
    },
  }),
  "gives inexact points and duals": (model, { unit }) => ({
    getSolution() {
      const { colValue, rowDual } = model.getSolution();
      const blur = (value) => value + 1e-4 * (unit() - 0.5) * (unit() < 0.2);
      return { colValue: colValue.map(blur), rowDual: rowDual.map(blur) };
    },
  }),
};

test.each(Object.keys(faults))("every promise is kept when HiGHS %s", async (name) => {
  let proved = 0;
  for (let seed = 0; seed < 25; seed++) {
    const problem = randomProblem(seed);
    const random = randomSource(seed);
    const result = await run(
      problem,
      { workLimit: 0.1 },
      tampered((model) => faults[name](model, random)),
    );
    expect(["optimal", "limit", "numerical_error"], `seed ${seed}`).toContain(result.status);
    expect(faultOf(problem, result, { rivals: samplePoints(problem, seed, 100) }), `seed ${seed}`).toBeUndefined();
    if (result.status === "optimal") proved++;
  }
  expect(proved).toBeGreaterThan(5);
});

test("a trap ends the solve with what was proved, and marks the engine", async () => {
  const problem = instance("kuno:15,60,40,2:1");
  let runs = 0;
  const runtime = tampered((model) => ({
    raw: {
      run() {
        if (++runs > 60) throw new WebAssembly.RuntimeError("unreachable");
        return model.raw.run();
      },
    },
  }));
  const result = await run(problem, {}, runtime);
  for (const model of runtime.made) model.dispose();
  expect([result.status, runtime.engine.broken]).toEqual(["numerical_error", true]);
  expect(result.bound).toBeGreaterThan(15.880784862);
  expect(faultOf(problem, result)).toBeUndefined();
});

test("no native model outlives a solve, finished or not", async () => {
  const runtime = tampered(() => ({}));
  await run(instance("kuno:15,60,40,2:1"), { workLimit: 0.05 }, runtime);
  await run("minimize x/(y + 1)\nsubject to\nx + y <= 1\nx + y >= 2", {}, runtime);
  expect(runtime.made.length).toBeGreaterThan(3);
  expect(runtime.made.filter((model) => !model.disposed)).toEqual([]);
});
