// A conversion, or another objective, keeps every part of a problem or refuses it.
import fc from "fast-check";
import { expect, test } from "vitest";
import { read, readProblem, WRITABLE_FORMATS, write } from "../../functions/formats/index.ts";
import { expressionValue } from "../../functions/model/evaluate.ts";
import { indexVariables } from "../../functions/model/problem.ts";
import { validateProblem } from "../../functions/model/validate.ts";
import { faultsOf, refusal } from "./support.ts";

const record = (fields, requiredKeys = []) => fc.record(fields, { requiredKeys, noNullPrototype: true });
const some = (item, minLength = 1) => fc.array(item, { minLength, maxLength: 2 });
const name = fc.constantFrom("x", "st", "a b");
const number = fc.constantFrom(1, -1, 2, 0.5, -3.25);
const coefficients = some(fc.tuple(name, number)).map(Object.fromEntries);

function fieldsOf(depth) {
  const quadratic = some(fc.tuple(name, name, number));
  const fields = { coefficients, constant: number, quadratic };
  if (!depth) return fields;
  const inner = record(fieldsOf(depth - 1), ["coefficients"]);
  const term = (functions, count, more = {}) =>
    record(
      {
        function: fc.constantFrom(...functions),
        arguments: fc.tuple(...Array(count).fill(inner)),
        weight: number,
        ...more,
      },
      ["function", "arguments", ...Object.keys(more)],
    );
  const terms = fc.oneof(
    term(["sqrt", "log", "exp", "abs"], 1),
    term(["ratio", "product", "min", "max"], 2),
    term(["power"], 1, { exponent: fc.constantFrom(2, 3, -1, 0.5) }),
  );
  return { ...fields, terms: some(terms) };
}

const part = record(fieldsOf(1), ["coefficients"]);
const ratios = some(record({ weight: number, numerator: part, denominator: part }, ["numerator", "denominator"]));
const expression = record({ ...fieldsOf(2), ratios }, ["coefficients"]);
const when = fc.constantFrom(0, 1).map((value) => ({ variable: "open", value }));
const problems = fc
  .tuple(expression, expression, expression, record({ when }), record({ values: fc.constant([1, 2.5]) }))
  .map(([objective, row, share, condition, listed]) =>
    validateProblem({
      sense: "min",
      variables: [{ name: "x", ...listed }, { name: "st" }, { name: "a b" }, { name: "open", type: "binary" }],
      objective,
      constraints: [{ name: "cap", ...row, ...condition, upper: 4 }],
      quantities: { share },
    }),
  );

const POINTS = [
  [1.37, 0.41, 0.59, 1],
  [0.83, -0.19, 0.71, 1],
];

/** The objective, the row's excess over its limit and the quantity, at each point. */
function valuesOf(problem) {
  const [row] = problem.constraints;
  return POINTS.map((values) => {
    const point = { index: indexVariables(problem), values };
    return [
      expressionValue(problem.objective, point),
      expressionValue(row, point) - row.upper,
      expressionValue(problem.quantities.share, point),
    ];
  });
}

function expectNear(found, wanted) {
  if (Number.isFinite(wanted)) expect(Math.abs(found - wanted)).toBeLessThanOrEqual(1e-8 * (1 + Math.abs(wanted)));
  else expect(Number.isFinite(found)).toBe(false);
}

test.each(["json", "ratio"])("a random problem with every kind of part is the same as %s", (format) => {
  fc.assert(
    fc.property(problems, (problem) => {
      const copy = read(write(problem, format)).problem;
      expect([copy.variables, copy.constraints[0].when]).toEqual([problem.variables, problem.constraints[0].when]);
      const wanted = valuesOf(problem).flat();
      for (const [at, value] of valuesOf(copy).flat().entries()) expectNear(value, wanted[at]);
    }),
    { seed: 5, numRuns: 150 },
  );
});

test("another objective leaves all else as it is, and may use any row or quantity", () => {
  fc.assert(
    fc.property(problems, (problem) => {
      const changed = readProblem(problem, { objective: "max cap - 4 + 2 share" }).problem;
      expect(changed).toEqual({ ...problem, sense: "max", objective: changed.objective });
      for (const [objective, excess, share] of valuesOf(changed)) expectNear(objective, excess + 2 * share);
    }),
    { seed: 6, numRuns: 150 },
  );
});

test("a quantity goes before a row of its name, in every format", () => {
  const { problem } = read("cost = 2x\nmax x\nst\ncost: 3x <= 1");
  for (const format of WRITABLE_FORMATS) {
    const objectiveOf = (objective) => read(write(problem, format), { objective }).problem.objective.coefficients;
    expect(["max cost", "max row(cost)"].map(objectiveOf)).toEqual([{ x: 2 }, { x: 3 }]);
  }
});

test.each([
  ["max x*y", /objective has a product/],
  ["max x/sqrt(y)", /denominator has .*a function/],
  ["max x st if b then x <= 1\nbinary b", /constraints\[0\] has .*a condition/],
  ["max x st x in {1, 2}", /variables\[0\].* listed values/],
  ["q = x^2\nmax x", /the quantity "q"/],
  ["q = x/log(y)\nmax x", /the quantity "q"/],
  ["q = x/y + 1\nmax x", /the quantity "q"/],
  ["q = x/y + y/x\nmax x", /the quantity "q"/],
])("a table refuses %j", (text, reason) => {
  const { problem } = read(text);
  expect(faultsOf(() => write(problem, "csv"))[0].message).toMatch(reason);
});

test.each([
  ["quantity,,1,", /^3:\d+ .*Give this quantity a name/],
  ["quantity,q,1,\nquantity,q,2,", /^4:\d+ .*Two quantities/],
  ["quantity,q,1,2", /^3:\d+ .*Only a quantity with a denominator/],
  ["quantity,q,1,\ndenominator,,,", /^4:\d+ .*always zero/],
  ["quantity,q,1,\ntype,,,\ndenominator,,1,", /^5:\d+ .*right below its numerator/],
])("a table with %j is refused", (rows, expected) => {
  expect(refusal(`kind,name,x,multiplier\nmaximize,,1,\n${rows}`)).toMatch(expected);
});
