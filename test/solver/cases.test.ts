import { expect, test } from "vitest";
import { read } from "../../functions/formats/index.ts";
import { CASES, readCase } from "../support/cases.ts";
import { faultOf } from "../support/validator.ts";
import { problemOf, run, runKnowing, SOLUTION_DOUBT } from "./support.ts";

const cases = CASES.map((name) => ({ name, ...readCase(name) }));

test.each(cases.filter(({ status }) => status !== "error"))("$name is $status", async ({ text, status, value }) => {
  const problem = problemOf(text);
  const result = await run(problem);
  expect(status.split("|")).toContain(result.status);
  expect(faultOf(problem, result)).toBeUndefined();
  if (status !== "optimal") return;
  const size = Math.abs(value) < 1e-6 ? 100 * Math.abs(value) : Math.max(1, Math.abs(value));
  expect(Math.abs(result.objective - value)).toBeLessThanOrEqual(2e-6 * size);
  expect((problem.sense === "min" ? 1 : -1) * (result.bound - value)).toBeLessThanOrEqual(1e-8 * size);
  const again = await runKnowing(
    problem,
    [problem.variables.map(({ name }) => result.solution[name])],
    "its solution",
    {},
    SOLUTION_DOUBT,
  );
  expect(again.status).toBe("optimal");
});

test.each(cases.filter(({ status }) => status === "error"))("$name is refused on line $value", ({ text, value }) => {
  expect(() => problemOf(text)).toThrow(new RegExp(`^line ${value},`));
});

test.each(cases.filter(({ says }) => says))("$name says $says", ({ text, status, says }) => {
  if (status === "error") expect(() => read(text)).toThrow(says);
  else expect(read(text).warnings.join()).toContain(says);
});
