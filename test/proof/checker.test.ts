import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { compare, meaningOf } from "../../functions/expression/exact.ts";
import { parse } from "../../functions/node/index.ts";
import { check } from "../../functions/proof/checker/check.ts";
import { Facts } from "../../functions/proof/checker/facts.ts";
import { fromDouble } from "../../functions/proof/checker/numbers.ts";
import { Premises } from "../../functions/proof/checker/premises.ts";
import { LIMITS, ONE, plus, within } from "../../functions/proof/checker/rational.ts";
import { evaluate } from "../../functions/proof/checker/solution.ts";
import { blocksOf, pageText } from "../docs/blocks.ts";
import { randomSource, times } from "../support/random.ts";
import { objectiveAt, violationAt } from "../support/validator.ts";
import { certificateOf, gridOf, problemOf, smallProblem } from "./support.ts";

const X = { coefficients: { x: 1 } };
const LINE = problemOf({ x: [0, 1] }, X);
const PROOF = certificateOf("0", [["absurd", [[2, "1"]]]]);

it("accepts the fixture of version 1, which uses every rule", () => {
  const read = (name) => JSON.parse(readFileSync(new URL(`fixtures/v1.${name}.json`, import.meta.url), "utf8"));
  const certificate = read("certificate");
  expect(new Set(certificate.steps.map(([rule]) => rule)).size).toBe(8);
  expect(check(read("problem"), certificate)).toMatchObject({ valid: true, bound: Number(certificate.bound) });
});

it("accepts the manual's example", () => {
  const [, model] = pageText("docs/certificates.md").match(/`(minimize .*?)`/);
  const verdict = check(parse(model), JSON.parse(blocksOf("docs/certificates.md", "json")[0]));
  expect(verdict).toMatchObject({ valid: true, bound: 0.5, solution: { objective: 0.5, miss: null } });
});

describe("numbers", () => {
  it.each([
    [0.3, 3n, 10n],
    [1 / 3, 1n, 3n],
    [-2 / 7, -2n, 7n],
    [0.1 + 0.2, 3n, 10n],
    [0.333333333333333, 333333333333333n, 10n ** 15n],
    [Math.PI, 3141592653589793n, 10n ** 15n],
    [1e300, 10n ** 300n, 1n],
    [5e-324, 5n, 10n ** 324n],
  ])("%d means what the manual says", (value, n, d) => expect(compare(fromDouble(value), { n, d })).toBe(0));

  it("mean the same to the checker as to the solver", () => {
    const { unit, whole, pick } = randomSource(1);
    const near = () => (whole(-1e5, 1e5) / whole(1, 1e6)) * (1 + whole(-6, 6) * Number.EPSILON);
    const values = times(20_000, () => pick([near(), unit() * 10 ** whole(-30, 30)]));
    expect(values.filter((value) => compare(fromDouble(value), meaningOf(value)) !== 0)).toEqual([]);
  });
});

describe("the solution", () => {
  it("is judged as the validator judges it, at every point of small problems", () => {
    for (let seed = 0; seed < 120; seed++) {
      const problem = smallProblem(seed);
      const [system, names] = [new Premises(problem, null), problem.variables.map(({ name }) => name)];
      for (const x of gridOf(problem)) {
        const { objective, miss } = evaluate(system, names, x);
        const isAlike = miss ? violationAt(problem, x) : Math.abs(objective - objectiveAt(problem, x)) < 1e-9;
        if (!isAlike || (!miss && violationAt(problem, x))) expect.fail(`seed ${seed} at ${x}`);
      }
    }
  });

  it("holds a sum of ratios short of a strict limit", () => {
    const ratios = [1, 2].map((constant) => ({ numerator: X, denominator: { coefficients: { y: 1 }, constant } }));
    const whole = { type: "integer" };
    const missAt = (strict) => {
      const problem = problemOf({ x: whole, y: whole }, X, [{ name: "both", ratios, upper: 5, strict }]);
      return evaluate(new Premises(problem, null), ["x", "y"], [6, 1]).miss;
    };
    expect([missAt(undefined), missAt("upper")]).toEqual([null, { what: "the row both", by: 0 }]);
  });

  const share = { name: "share", ratios: [{ numerator: X, denominator: { coefficients: { y: 1 } } }], upper: 0.5 };
  const count = { type: "integer", lower: 0 };
  const problem = problemOf({ x: count, y: count, z: {} }, X, [
    { name: "mix", coefficients: { z: 3 }, lower: 1, upper: 1 },
    { ...share, strict: "upper" },
  ]);
  it.each([
    [[0, 1, 1 / 3], null],
    [[0, 1, 0.333333333333], { what: "the row mix", by: 1e-12 }],
    [[0.25, 1, 1 / 3], { what: "a whole value of x", by: 0.25 }],
    [[1, 2, 1 / 3], { what: "the row share", by: 0 }],
    [[0, 0, 1 / 3], { what: "a denominator other than zero in the row share", by: 0 }],
  ])("%j misses %j, and the bound holds all the same", (solution, miss) => {
    const verdict = check(problem, certificateOf("0", [["absurd", [[5, "1"]]]], solution));
    expect(verdict).toMatchObject({ valid: true, solution: { objective: solution[0], miss } });
    expect(verdict.message).toContain(miss ? `misses ${miss.what}` : "is exactly feasible");
  });
});

describe("a problem with something that no rule covers", () => {
  const variable = (fields) => ({ ...LINE, variables: [{ ...LINE.variables[0], ...fields }] });
  const objective = (fields) => ({ ...LINE, objective: { ...X, ...fields } });
  const row = (fields) => ({ ...LINE, constraints: [{ ...X, ...fields }] });
  const term = (fields) => row({ terms: [{ arguments: [X], ...fields }] });
  const ratio = { numerator: X, denominator: { constant: 1 } };
  it("is measured against one that is accepted", () => expect(check(row({}), PROOF).valid).toBe(true));
  it.each([
    ["sets", { ...LINE, sets: [] }],
    ["least", { ...LINE, sense: "least" }],
    ["step", variable({ step: 2 })],
    ["semicontinuous", variable({ type: "semicontinuous" })],
    ["cubic", objective({ cubic: [] })],
    ["mean", objective({ combine: "mean" })],
    ["power", row({ ratios: [{ ...ratio, power: 2 }] })],
    ["combine", row({ ratios: [ratio], combine: "max" })],
    ["soft", row({ soft: true })],
    ["neither", row({ strict: "neither" })],
    ["unless", row({ when: { variable: "x", value: 1, unless: true } })],
    ["terms", row({ abs: [{ ...X, terms: [] }] })],
    ["base", term({ function: "abs", base: 2 })],
    ["sqrt", term({ function: "sqrt" })],
    ["0.5", term({ function: "power", exponent: 0.5 })],
    ["17", term({ function: "power", exponent: 17 })],
  ])("is refused for %s", (word, problem) => {
    const { valid, message } = check(problem, PROOF);
    expect(valid).toBe(false);
    expect(message).toMatch(new RegExp(`No rule covers .*${word}`));
  });
});

describe("a malformed certificate", () => {
  const MALFORMED = /Step 1 is malformed/;
  const first = (step) => ({ steps: [step, ...PROOF.steps] });
  const multiplier = (text) => ({ steps: [["absurd", [[2, text]]]] });
  it.each([
    [{ format: "vipr" }, /"format"/],
    [{ version: 2 }, /"version"/],
    [{ bound: 0 }, /"bound"/],
    [{ bound: undefined }, /"bound"/],
    [{ bound: "-1/3" }, /"bound"/],
    [{ bound: "-1e999" }, /too large/],
    [{ solution: [] }, /one number for each/],
    [{ solution: ["0"] }, /"solution"/],
    [{ steps: { length: 1 } }, /"steps"/],
    [{ steps: Array(LIMITS.steps + 1) }, /more than 1000000 steps/],
    [{ steps: [...PROOF.steps, ...PROOF.steps] }, /follow the end/],
    [first(["trust", [[], ">=", "0"]]), MALFORMED],
    [first(["sum", [[], "=", "0"], []]), MALFORMED],
    [first(["sum", [[[1, "1"]], ">=", "0"], []]), /no column 1/],
    [first(["cases", 0]), /no clause 0/],
    ...[-1, 0.5, "2", "length"].map((fact) => [first(["product", 0, fact]), MALFORMED]),
    [first(["product", 0, 3]), /Fact 3 is not known/],
    [first(["constructor"]), MALFORMED],
    [{ steps: Array(1) }, MALFORMED],
    [multiplier(1), MALFORMED],
    ...["1/0", "1/-2", "0x1", "", " 1", "1e1000", "Infinity"].map((text) => [multiplier(text), MALFORMED]),
    [multiplier("1".repeat(2001)), /over 2000 characters/],
  ])("number %# is refused", (change, reason) => {
    expect(check(LINE, { ...PROOF, ...change })).toMatchObject({
      valid: false,
      bound: null,
      message: expect.stringMatching(reason),
    });
  });

  it.each([[null], [undefined], [7], ["text"], [[]]])("%j is refused", (value) =>
    expect(check(LINE, value).valid).toBe(false),
  );

  it("cannot make a number grow without end", () => {
    const fractions = times(20, (k) => [2, `1/${10n ** 1500n + BigInt(k)}`]);
    expect(check(LINE, { ...PROOF, steps: [["absurd", fractions]] }).message).toMatch(/grows past 20000 digits/);
  });

  it("cannot cite planes without end", () => {
    const problem = problemOf(
      { x: [0, 1], y: [1, 2] },
      { ratios: [{ numerator: X, denominator: { coefficients: [0, 1] } }] },
    );
    const step = ["envelope", [[[2, "1"]], ">=", "0"], 2, Array(65).fill(0)];
    expect(check(problem, certificateOf("0", [step, ["absurd", []]])).message).toMatch(/More than 64/);
  });

  it("cannot hold terms without end", () => {
    const facts = new Facts(new Premises(LINE, null));
    const wide = { terms: new Map(times(10_000, (column) => [column, ONE])), constant: ONE, strict: false };
    expect(() => times(501, () => facts.add(wide))).toThrow(/more than 5000000 terms/);
  });

  it("cannot take operations without end", () => {
    expect(within(2, () => plus(plus(ONE, ONE), ONE)).n).toBe(3n);
    expect(() => within(1, () => plus(plus(ONE, ONE), ONE))).toThrow(/more operations/);
  });
});
