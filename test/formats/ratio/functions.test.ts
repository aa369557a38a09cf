import fc from "fast-check";
import { expect, test } from "vitest";
import { read, readProblem, write } from "../../../functions/formats/index.ts";
import { expressionValue } from "../../../functions/model/evaluate.ts";
import { indexVariables } from "../../../functions/model/problem.ts";
import { validateProblem } from "../../../functions/model/validate.ts";
import { CURVED_LP } from "../curved.ts";
import { refusal } from "../support.ts";

const [x, y, z] = ["x", "y", "z"].map((name) => ({ coefficients: { [name]: 1 } }));
const term = (name, parts, more = {}) => ({ terms: [{ function: name, arguments: parts, ...more }] });
const modelOf = (rows) => `maximize x\nsubject to\n${rows}`;

function expectRoundTrips(problem) {
  for (const format of ["ratio", "json"] as const) expect(read(write(problem, format)).problem).toEqual(problem);
}

test.each([
  ["2x*3y + y*x", { quadratic: [["x", "y", 7]] }],
  [
    "2x^2 - y² + (3z)**2",
    {
      quadratic: [
        ["x", "x", 2],
        ["y", "y", -1],
        ["z", "z", 9],
      ],
    },
  ],
  ["-x^2 + x*y - y*x", { quadratic: [["x", "x", -1]] }],
  [
    "(x + 1)(y + 2)",
    term("product", [
      { ...x, constant: 1 },
      { ...y, constant: 2 },
    ]),
  ],
  ["2x*y*z", term("product", [x, y, z], { weight: 2 })],
  ["3(x + 1)^2", term("power", [{ ...x, constant: 1 }], { exponent: 2, weight: 3 })],
  ["x^-1", term("power", [x], { exponent: -1 })],
  ["x^(1/3)", term("power", [x], { exponent: 1 / 3 })],
  ["x^1 + y^0", { ...x, constant: 1 }],
  ["ln(x)", term("log", [x])],
  ["log10(x)", term("log", [x], { weight: Math.LOG10E })],
  ["0 * sqrt(x)", term("sqrt", [x], { weight: 0 })],
  ["sqrt(x/y)", term("sqrt", [term("ratio", [x, y])])],
  ["abs(abs(x) - 1)", term("abs", [{ abs: [x], constant: -1 }])],
  ["x * (1/y)", { ratios: [{ numerator: x, denominator: y }] }],
  ["1/y * x", { ratios: [{ numerator: x, denominator: y }] }],
  ["z/(x/y)", { ratios: [{ numerator: z, denominator: term("ratio", [x, y]) }] }],
  ["x/y + min(x, z)", { ratios: [{ numerator: x, denominator: y }], ...term("min", [x, z]) }],
])("%s keeps its structure", (text, objective) => {
  const { problem } = read(`variables x, y, z\nmaximize ${text}`);
  expect(problem.objective).toEqual(objective);
  expectRoundTrips(problem);
});

test.each([
  [
    "x/y + y/x <= z",
    {
      ratios: [
        { numerator: x, denominator: y },
        { numerator: y, denominator: x },
      ],
      coefficients: { z: -1 },
      upper: 0,
    },
  ],
  ["max(x, y) <= 1", { ...term("max", [x, y]), upper: 1 }],
  ["x*y < 7\ninteger x, y", { quadratic: [["x", "y", 1]], upper: 6 }],
  ["if b then x <= 3\nbinary b", { ...x, upper: 3, when: { variable: "b", value: 1 } }],
  [
    'c: if not "a b" then x = 0\nbinary "a b"',
    { name: "c", ...x, lower: 0, upper: 0, when: { variable: "a b", value: 0 } },
  ],
  ["if b[i] = 0 then x >= i for i in 2..2\nbinary b", { ...x, lower: 2, when: { variable: "b[2]", value: 0 } }],
])("%j is a row", (text, row) => {
  const { problem } = read(modelOf(text));
  expect(problem.constraints).toEqual([row]);
  expectRoundTrips(problem);
  if (text.includes("<= z") || "when" in row) expect(() => write(problem, "csv")).toThrow(/constraints\[0\]/);
});

test.each([
  ["x^2", "x >= 0"],
  ["x^-1", "-1 <= x <= 3"],
  ["y * -x**0.5", "|x| <= 3"],
  ["x/2", "-x <= 3"],
  ["x + 2", "x <= 3"],
  ["x + 2", "0 <= x <= 3"],
  ["x * 2", "(x + y) <= 3"],
])("st ends the objective %s on its line, before %s", (objective, row) => {
  expect(read(`max ${objective} st ${row}`).problem).toEqual(read(`max ${objective}\nsubject to\n${row}`).problem);
});

test.each(["max 2 st - x", "max 2 st st x <= 1", "max 2 st integer x", "q = 2 st\nmax q", "max (x^2 st)"])(
  "st is a variable in %j",
  (text) => expect(indexVariables(read(text).problem).has("st")).toBe(true),
);

test("a condition on a quantity is told how to turn it round", () => {
  for (const condition of ["total > 4", "load[1] > 4"])
    expect(refusal(`total = x + y\nload[i] = i * x for i in 1..2\n${modelOf(`if ${condition} then b = 1`)}`)).toMatch(
      /^5:4 .*if not open then x <= 5/,
    );
});

test("listed values belong to the variable, and those in every list hold", () => {
  const { problem } = read(modelOf("x, y in {1,4,6}\nx ∈ 2..9\np[i] in {-i, 0.5} for i in 1..1"));
  expect(problem.variables).toEqual([
    { name: "x", values: [4, 6] },
    { name: "y", values: [1, 4, 6] },
    { name: "p[1]", values: [-1, 0.5] },
  ]);
  expectRoundTrips(problem);
});

test("quantities are written as definitions, whatever they hold", () => {
  const quantities = {
    total: { coefficients: { "a b": 1 } },
    e: { constant: 1e-7 },
    "r[1]": { ratios: [{ numerator: x, denominator: x }] },
  };
  const variables = [{ name: "a b" }, { name: "x" }, { name: "totals" }];
  const problem = validateProblem({
    sense: "min",
    variables,
    objective: { coefficients: { totals: 1 } },
    constraints: [],
    quantities,
  });
  expectRoundTrips(problem);
  expect(() => write({ ...problem, quantities: { x } }, "ratio")).toThrow(/"x" names a variable and a quantity/);
  expect(readProblem(problem, { objective: "max 2 total" }).problem.objective).toEqual({ coefficients: { "a b": 2 } });
});

test("the squares and switches of an LP file outlast conversion and another objective", () => {
  const { problem } = read(CURVED_LP);
  expectRoundTrips(problem);
  expect(read(CURVED_LP, { objective: "max cost/(disc + 1)" }).problem.objective.ratios).toMatchObject([
    { numerator: problem.objective, denominator: { quadratic: problem.constraints?.[0].quadratic, constant: 1 } },
  ]);
});

test.each([
  ["sin(x) <= 1", /^3:1 "sin" is not a function/],
  ["x^y <= 1", /^3:1 "x\^y" has a variable in its exponent/],
  ["x(y + 1) <= 1", /^3:1 .*For a product write x \* /],
  ["2^3x <= 1", /^3:4 .*two readings/],
  ["x <= log(0)", /^3:6 log\(0\) has no value/],
  ["x <= (-8)^0.5", /^3:6 .*has no value/],
  ["sqrt(x, y) <= 1", /takes one value/],
  ["floor(x) <= 1", /data only/],
  ["if open then x <= 3", /^3:4 .*binary open/],
  ["if x > 3 then y <= 3", /^3:4 .*one binary variable/],
  ["if a and b then y <= 3\nbinary a, b", /^3:4 .*one binary variable/],
  ["if a then x in {1}\nbinary a", /hold everywhere/],
  ["x + y in {1, 2}", /Only a variable/],
  ["x in [1, 5]", /two readings/],
  ["x in {1}\nx in {2}", /^4:1 .*no value to take/],
  ["if a then b", /if a then b = 1/],
  ["if a then b[i] for i in 1..2", /if a then b = 1/],
  ["if a then not b", /if a then b = 0/],
  ["a -> x <= 3", /if open then x <= 5/],
  ["x <= IF(a, 3, 5)", /Write two rows/],
  ["x = 0 or x >= 4", /declare binary b/],
  ["x >= 1 and y >= 4", /a line of its own/],
  ["x <= round(3.4)", /floor\(a \+ 0.5\)/],
  ["stdev(x) <= 1", /sample's variance/],
  ["log(x, 2) <= 1", /log\(x\) \/ log\(b\)/],
  ["e^x <= 1", /exp\(x\)/],
  ["x != 3", /Not equal/],
  [`x${"/y".repeat(201)} <= 1`, /deeper than 200/],
])("%j is refused", (text, expected) => expect(refusal(modelOf(text))).toMatch(expected));

/** A formula as its text and its value at a point, which is NaN wherever a part of it is undefined. */
const defined = (value, ...parts) => ([value, ...parts].every(Number.isFinite) ? value : Number.NaN);
const UNARY = [
  [(a) => `sqrt(${a})`, Math.sqrt],
  [(a) => `log(${a})`, Math.log],
  [(a) => `log2(${a})`, Math.log2],
  [(a) => `exp(${a})`, Math.exp],
  [(a) => `|(${a})|`, Math.abs],
  [(a) => `-(${a})^2`, (a) => -(a ** 2)],
  [(a) => `2(${a})³`, (a) => 2 * a ** 3],
  [(a) => `(${a})^0.6`, (a) => a ** 0.6],
  [(a) => `(${a})**-1`, (a) => 1 / a],
  [(a) => `3/(${a})`, (a) => 3 / a],
  [(a) => `1.5 - (${a})/4`, (a) => 1.5 - a / 4],
];
const BINARY = [
  [(a, b) => `${a} + ${b}`, (a, b) => a + b],
  [(a, b) => `(${a})(${b})`, (a, b) => a * b],
  [(a, b) => `0.5 (${a})/(${b})`, (a, b) => (0.5 * a) / b],
  [(a, b) => `min(${a}, ${b})`, Math.min],
  [(a, b) => `-2 max(${a}, ${b}, 1)`, (a, b) => -2 * Math.max(a, b, 1)],
];
const applying = (operations, ...parts) =>
  fc.tuple(fc.constantFrom(...operations), ...parts).map(([[spell, compute], ...formulas]) => ({
    text: spell(...formulas.map(({ text }) => text)),
    at: (point) => {
      const values = formulas.map(({ at }) => at(point));
      return defined(compute(...values), ...values);
    },
  }));
const leaf = fc.tuple(fc.constantFrom("", "2", "0.3"), fc.nat(2)).map(([factor, place]) => ({
  text: factor + "xyz"[place],
  at: (point) => Number(factor || 1) * point[place],
}));
const formulaOf = (depth) => {
  const part = depth && formulaOf(depth - 1);
  return depth
    ? fc.oneof(leaf, applying(UNARY, part), applying(BINARY, part, part), applying(BINARY, part, part))
    : leaf;
};

test("a random formula has its own value as an objective, a row and a quantity, and again once written", () => {
  const points = [
    [1.37, 2.11, 0.59],
    [0.83, -1.19, 1.71],
  ];
  fc.assert(
    fc.property(formulaOf(4), ({ text, at }) => {
      const first = validateProblem(read(`variables x, y, z\nq = ${text}\nmin ${text}\nst\nr: ${text} <= 1`).problem);
      for (const problem of [first, read(write(first, "ratio")).problem])
        for (const values of points) {
          const point = { index: indexVariables(problem), values };
          const { objective, constraints = [], quantities = {} } = problem;
          const found = [
            expressionValue(objective, point),
            expressionValue(constraints[0], point),
            expressionValue(quantities.q, point),
          ];
          const wanted = at(values);
          for (const value of found)
            if (Number.isNaN(wanted)) expect(Number.isFinite(value)).toBe(false);
            else expect(Math.abs(value - wanted)).toBeLessThanOrEqual(1e-8 * Math.max(1, Math.abs(wanted)));
        }
    }),
    { seed: 13, numRuns: 500 },
  );
});
