import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { read, write } from "../../../functions/formats/index.ts";
import { isKeyword, tokenize } from "../../../functions/formats/ratio/tokens.ts";
import { expressionValue } from "../../../functions/model/evaluate.ts";
import { indexVariables } from "../../../functions/model/problem.ts";
import { refusal } from "../support.ts";

const objective = (text: string) => read(`maximize ${text}`).problem.objective;
const model = (rows: string) => read(`maximize x + y + z\nsubject to\n${rows}`);
const rows = (text: string) => model(text).problem.constraints;
const bounds = (text: string) =>
  model(text).problem.variables.map(({ lower, upper }) => `${lower ?? ""}..${upper ?? ""}`);
const [x, y] = [{ coefficients: { x: 1 } }, { coefficients: { y: 1 } }];

test("a whole model, with the line of each row and bound", () => {
  const reading = read(`# Two plants
maximize (3x + y + 1)/(x + 2) - 0.5 (x + 4)/(y + 1)
  + 0.1x
subject to
  budget: x + 2y <= 6
  2(x - y) >= x - 3
  0 <= x <= 4
  y, z >= 0
integer y`);
  expect(reading.problem).toEqual({
    name: "Two plants",
    sense: "max",
    variables: [
      { name: "x", lower: 0, upper: 4 },
      { name: "y", lower: 0, type: "integer" },
      { name: "z", lower: 0 },
    ],
    objective: {
      coefficients: { x: 0.1 },
      ratios: [
        { numerator: { coefficients: { x: 3, y: 1 }, constant: 1 }, denominator: { ...x, constant: 2 } },
        { weight: -0.5, numerator: { ...x, constant: 4 }, denominator: { ...y, constant: 1 } },
      ],
    },
    constraints: [
      { name: "budget", coefficients: { x: 1, y: 2 }, upper: 6 },
      { coefficients: { x: 1, y: -2 }, lower: -3 },
    ],
  });
  expect(reading.rowLines).toEqual([5, 6]);
  expect(reading.boundLines?.get("x")).toEqual({ lower: 7, upper: 7 });
});

describe("objectives", () => {
  test.each([
    ["(x + y)/2 + x/4 - 1/2", { coefficients: { x: 0.75, y: 0.5 }, constant: -0.5 }],
    ["3x/10", { coefficients: { x: 0.3 } }],
    ["0.1x + 0.2x - 0.3x + y", y],
    ["(1/2)x + 1/2*y", { coefficients: { x: 0.5, y: 0.5 } }],
    ["2e1 x - -y", { coefficients: { x: 20, y: 1 } }],
    ["2x/y", { ratios: [{ numerator: { coefficients: { x: 2 } }, denominator: y }] }],
    ["profit: x/y as yield", { ratios: [{ name: "yield", numerator: x, denominator: y }] }],
    [
      "2|x| - abs(y)",
      {
        abs: [
          { weight: 2, ...x },
          { weight: -1, ...y },
        ],
      },
    ],
    [
      "abs(x/y - 2)",
      { ratios: [{ numerator: { abs: [{ coefficients: { x: 1, y: -2 } }] }, denominator: { abs: [y] } }] },
    ],
    [
      "-max(x/y + 1, x)",
      {
        combine: "min",
        ratios: [
          { weight: -1, numerator: { coefficients: { x: 1, y: 1 } }, denominator: y },
          { weight: -1, numerator: x, denominator: { constant: 1 } },
        ],
      },
    ],
    ["max + 2 st + abs - integer", { coefficients: { max: 1, st: 2, abs: 1, integer: -1 } }],
    ['"...100" + 2 "a b" + größe', { coefficients: { "...100": 1, "a b": 2, größe: 1 } }],
  ])("%s", (text, expected) => expect(objective(text)).toEqual(expected));

  test("__proto__ is a name like any other", () => {
    expect(Object.entries(objective("2__proto__ + constructor").coefficients ?? {})).toEqual([
      ["__proto__", 2],
      ["constructor", 1],
    ]);
  });

  test("a random formula has the value that its tree has", () => {
    const point = { x: 1.37, y: -2.11, z: 0.59 };
    const number = fc.integer({ min: 1, max: 9 });
    const sumOf = (term) =>
      fc
        .array(fc.tuple(fc.boolean(), term), { minLength: 1, maxLength: 3 })
        .map((terms) => [
          terms.map(([minus, [text]]) => `${minus ? "-" : "+"} ${text}`).join(" "),
          terms.reduce((sum, [minus, [, value]]) => sum + (minus ? -value : value), 0),
        ]);
    const scaled = (inner) =>
      fc.tuple(number, inner, fc.nat(3)).map(([k, [text, value], style]) =>
        [
          [`${k}(${text})`, k * value],
          [`(${text}) * -${k}`, -k * value],
          [`(${text})/${k}`, value / k],
          [`${k} · (${text})`, k * value],
        ].at(style),
      );
    const atom = fc.oneof(
      number.map((k) => [`${k}`, k]),
      fc.tuple(number, fc.constantFrom("x", "y", "z")).map(([k, name]) => [`${k}${name}`, k * point[name]]),
    );
    const affine = sumOf(fc.oneof(atom, scaled(sumOf(atom))));
    const piecewise = sumOf(
      fc.oneof(
        atom,
        affine.map(([text, value]) => [`|${text}|`, Math.abs(value)]),
      ),
    );
    const ratio = fc
      .tuple(number, piecewise, piecewise)
      .filter(([, , below]) => Math.abs(below[1]) > 0.01)
      .map(([k, above, below]) => [`${k} (${above[0]})/(${below[0]})`, (k * above[1]) / below[1]]);
    fc.assert(
      fc.property(sumOf(fc.oneof(atom, ratio, scaled(sumOf(ratio)))), ([text, value]) => {
        const { problem } = read(`variables x, y, z\nminimize ${text}`);
        const at = { index: indexVariables(problem), values: Object.values(point) };
        expect(expressionValue(problem.objective, at)).toBeCloseTo(value, 7);
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

describe("rows and bounds", () => {
  test.each([
    ["0 <= x, y <= 1", ["0..1", "0..1", ".."]],
    ["1 >= x, y, z >= 0", ["0..1", "0..1", "0..1"]],
    ["0 <= x, y", ["0..", "0..", ".."]],
    ["x >= 0, y <= 1; z = 2", ["0..", "..1", "2..2"]],
    ["0 <= x, y >= 1", ["0..", "1..", ".."]],
    ["0 <= x <= 1, y, z >= 2", ["0..1", "2..", "2.."]],
    ["x <= 5\nx <= 3\nx <= 4", ["..3", "..", ".."]],
    ["x,\n y >= 1,\n z <= 2", ["1..", "1..", "..2"]],
    ["-inf <= x <= 1\n0 <= y <= ∞", ["..1", "0..", ".."]],
    ["-1 < x < 2.5\nint x", ["0..2", "..", ".."]],
  ])("%s gives bounds", (text, expected) => {
    expect(bounds(text)).toEqual(expected);
    expect(rows(text)).toEqual([]);
  });

  test.each([
    ["cap: x <= 1", [{ name: "cap", ...x, upper: 1 }]],
    ["integer: x <= 1", [{ name: "integer", ...x, upper: 1 }]],
    ["3 >= x + 1 >= -3", [{ ...x, constant: 1, lower: -3, upper: 3 }]],
    [
      "x +\n y <=\n 2\n-x <= 1",
      [
        { coefficients: { x: 1, y: 1 }, upper: 2 },
        { coefficients: { x: -1 }, upper: 1 },
      ],
    ],
    ["(x\n + y) == 2", [{ coefficients: { x: 1, y: 1 }, lower: 2, upper: 2 }]],
    [
      "x <= y <= z",
      [
        { coefficients: { x: 1, y: -1 }, upper: 0 },
        { coefficients: { y: 1, z: -1 }, upper: 0 },
      ],
    ],
    ["x/y + 1 >= 2", [{ ratios: [{ numerator: x, denominator: y }], constant: 1, lower: 2 }]],
    ["|x| >= y", [{ abs: [x], coefficients: { y: -1 }, lower: 0 }]],
    ["x + y + 0.3 < 2.3\nbinary x y", [{ coefficients: { x: 1, y: 1 }, constant: 0.3, upper: 1.3 }]],
  ])("%s gives rows", (text, expected) => expect(rows(text)).toEqual(expected));

  test.each([
    ["x <= 250k\n2k + y <= 9", 1],
    ["x <= 250k\nk <= 9", 0],
    ["x <= 250 k", 0],
    ["x <= 250k\nbinary k", 0],
    ["x, y > 0", 1],
  ])("%j has %i warnings", (text, count) => expect(model(text).warnings).toHaveLength(count));

  test.each([
    ["x <= 0.3 + 1e9(1 - y)", { coefficients: { x: 1, y: 1e9 }, upper: 1000000000.3 }],
    ["250000.10 + 0.10x <= 250000.40 + y", { coefficients: { x: 0.1, y: -1 }, upper: 0.3 }],
    ["x <= 0.123456789 + 1e9(1 - y)", { coefficients: { x: 1, y: 1e9 }, constant: 3.211e-6, upper: 1000000000.12346 }],
    [
      "x + 1e9(y - 1) - 0.123456789 <= 0",
      { coefficients: { x: 1, y: 1e9 }, constant: -1000000000.12346, upper: -3.211e-6 },
    ],
    ["x + 1e-15 <= y + 100", { coefficients: { x: 1, y: -1 }, constant: 1e-15, upper: 100 }],
    ["x/3 + x/3 + x/3 + 1.1(1.1y) >= 1e16 + 0.1 - 1e16", { coefficients: { x: 1, y: 1.21 }, lower: 0.1 }],
    ["(x/49)*49 + y/3 >= 0.7/0.1", { coefficients: { x: 1, y: 1 / 3 }, lower: 7 }],
    [`(50/2000)*(${"0.58x + ".repeat(2000)}y) <= 1`, { coefficients: { x: 29, y: 0.025 }, upper: 1 }],
  ])("constants are worked out exactly in row %#", (text, expected) => expect(rows(text)).toEqual([expected]));

  test.each([
    ["x/(x + y) > 0.3", "lower"],
    ["0.3 > x/(x + y)", "upper"],
    ["0.1 < x/(x + y) < 0.3", "both"],
    ["0.1 <= x/(x + y) < 0.3", "upper"],
    ["x/(x + y) < sqrt(0.5)", "upper"],
    ["x/y + y/(x + 1) < 3", "upper"],
    ["0.5x + y/3 > 1", "lower"],
    ["0 < x*y/4 - max(x, y)^-2 < 1", "both"],
  ])("%s is strict for whole values, and is written so", (text, strict) => {
    const { problem, warnings } = model(`${text}\ninteger x, y`);
    expect([problem.constraints?.[0].strict, warnings]).toEqual([strict, []]);
    expect(read(write(problem, "ratio")).problem).toEqual(problem);
    expect(() => write(problem, "csv")).toThrow(/strict|product/);
    expect(read(write(problem, "json")).problem).toEqual(problem);
    expect(model(`${text}\ninteger x\ny in {0.5, 2}`).problem.constraints?.[0].strict).toBe(strict);
    const loose = model(`${text}\ninteger x`);
    expect([loose.problem.constraints?.[0].strict, loose.warnings[0]]).toEqual([undefined, expect.any(String)]);
  });

  test.each(["sqrt(x) + y < 2", "x^0.5 + y < 2", "x/exp(y) < 2", "sqrt(2) x + y < 2"])(
    "%s cannot be strict",
    (text) => {
      const { problem, warnings } = model(`${text}\ninteger x, y`);
      expect(problem.constraints?.[0]).not.toHaveProperty("strict");
      expect(warnings).toEqual([expect.stringMatching(/"<" is read as "<="/)]);
    },
  );

  test.each([
    ["x < 4", { upper: 1.5 }],
    ["1.5 < x < 7", { lower: 4, upper: 6 }],
    ["x > 6", { lower: 12 }],
  ])("the strict bound %s on listed values is exact", (text, bounds) => {
    const { problem, warnings } = model(`${text}\nx in {6, 1.5, 4, 1}`);
    expect([problem.variables[0], warnings]).toEqual([expect.objectContaining(bounds), []]);
  });

  test("a strict comparison that cannot be exact warns", () => {
    const { problem, warnings } = model("x + y < 2\ninteger x");
    expect(problem.constraints?.[0].upper).toBe(2);
    expect(warnings).toEqual([expect.stringMatching(/^Line 3: "<" is read as "<="/)]);
  });
});

test.each([
  "MAXIMISE: 2*x1 - x2; S.T. x1 + x2 <= 1;",
  "max 2x1 - x2 st x1 + x2 =< 1",
  "Max 2·x₁\u00a0−\u00a0x₂\nSuch That:\n x₁ + x₂ ≤ 1",
  "max 2 × 𝑥1 – 𝑥2\u200b\r\nst\r\n1 ⩾ x1 + x2",
])("%j is the plain model", (text) => {
  expect(read(text).problem).toEqual(read("maximize 2x1 - x2\nsubject to\nx1 + x2 <= 1").problem);
});

test.each([
  ["max 1/2x", /^1:8 .*two readings/],
  ["max x/2(y + 1)", /^1:8 .*two readings/],
  ["max x + 1,5y", /^1:9 A comma between digits/],
  ["max x + 1_000", /^1:9 .*no separator/],
  ["max 1 000 x", /^1:7 Two numbers/],
  ["max 2e1 + e1", /^1:5 .*"e1" is a variable/],
  ["max 2e-1 + e", /^1:5 .*"e" is a variable/],
  ["max x y", /^1:7 Two names/],
  ["max x/(y - y)", /^1:7 .*always zero/],
  ["max (x + 1\nsubject to\nx <= 1", /^1:5 .*never closed/],
  ["max x + 1)", /^1:10 .*closes nothing/],
  ["max x +\nsubject to\nx <= 1", /^2:1 Write a number, a variable/],
  ["max x + 3\ny <= 1", /^2:1 .*"subject to"/],
  ["max 1e999 x", /^1:5 .*too large/],
  ["max 1e300 * 1e300 x", /^1:5 .*too large/],
  ["max 1e-999 x", /^1:5 .*too small/],
  ['max "x', /^1:5 .*never closed/],
  ["max 3", /^1:1 .*no variables/],
  ["maximze x", /^1:1 .*Did you mean "maximize"/],
  ["max x\nst\nx + y", /^3:1 .*compares nothing/],
  ["max x\nst\n0 <= x >= y", /^3:8 .*same way/],
  ["max x\nst\n0 <= x, y, z >= 1", /^3:9 .*before it or after it/],
  ["max x\nst\n0 <= x,\ny <= 1", /^3:7 This comma/],
  ["max x\nst\na: x <= 1\na: x >= 0", /^4:1 .*line 3/],
  ["max x\nst\nx >= inf", /^3:6 Infinity/],
  ["max x\nst\ninteger x >= 0", /^3:11 .*lists only names/],
  ["max x\nst\nx <= 1\nminimize y", /^4:1 .*one objective/],
  [`max ${"(".repeat(201)}x${")".repeat(201)}`, /^1:205 .*200 levels/],
])("%j is refused", (text, expected) => expect(refusal(text)).toMatch(expected));

test("a decimal of any length is read to the nearest number", () => {
  fc.assert(
    fc.property(fc.stringMatching(/^[1-9]\d{0,9}\.\d{0,9}$/), (digits) => {
      expect(objective(`${digits} x`).coefficients).toEqual({ x: Number(digits) });
    }),
    { seed: 5, numRuns: 2000 },
  );
});

test("200 levels of nesting are read", () => {
  expect(objective(`${"(".repeat(200)}x${")".repeat(200)}`)).toEqual(x);
});

test("the tokenizer gives an editor every piece of a half-typed line", () => {
  const text = 'max 2x ≤ "a b" ? # note';
  const tokens = [...tokenize(text)];
  expect(tokens.map(({ kind, start, end }) => `${kind} ${text.slice(start, end)}`)).toEqual([
    "name max",
    "number 2",
    "name x",
    "symbol ≤",
    'quoted "a b"',
    "invalid ?",
    "comment # note",
  ]);
  expect(tokens.filter(isKeyword)).toEqual([tokens[0]]);
});

test("a variable named inf is in no list of names once it has a sign", () => {
  const { variables, constraints } = read("max inf\nst\n1 <= x, y, -inf <= 5").problem;
  expect(variables).toEqual([{ name: "inf" }, { name: "x", lower: 1 }, { name: "y", lower: 1 }]);
  expect(constraints).toEqual([{ coefficients: { inf: -1 }, upper: 5 }]);
});

test.each([
  ["0 <= x, y <= 100*z", ['"0 <= x" and "y <= 100*z"']],
  ["-z <= x, y <= z", ['"-z <= x" and "y <= z"']],
  ["0 <= x, y <= 100", []],
  ["0 <= x, x <= 100*z", []],
  ["0 <= x, y >= 2z", []],
  ["z <= x, y <= z", []],
])("%s is pointed out only where it reads like a list and is two comparisons", (line, readings) => {
  const { warnings } = read(`max x + y + z\nsubject to\n${line}`);
  expect(warnings).toEqual(readings.map((reading) => expect.stringContaining(reading)));
});
