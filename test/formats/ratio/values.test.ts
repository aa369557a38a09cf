import { describe, expect, test } from "vitest";
import { mayHaveBeenMisread, read } from "../../../functions/formats/index.ts";
import { readCase } from "../../support/cases.ts";
import { PLANT_LP, refusal } from "../support.ts";

const spelled = (text) => text.replaceAll(" // ", "\n");
const problemOf = (text) => read(spelled(text)).problem;

test("a definition keeps the members that it had when it was taken", () => {
  const text = "d[1, 1] = 1 // e = d // d[1, 2] = 10 // f = 1 * d // d[2, 1] = 100 // max x + sum(e) + sum(f) + sum(d)";
  expect(problemOf(text).objective.constant).toBe(1 + 11 + 111);
  expect(refusal(spelled("d[1] = 1 // e = d // d[2] = 2 // max e[2] * x"))).toMatch(/"e" has no member 2/);
});

test("a definition may hold what it was before", () => {
  expect(problemOf("d[1] = 2 // d[2] = d // max sum(d) * x").objective.coefficients).toEqual({ x: 4 });
});

test("a ratio in a list takes its name from each turn of a loop", () => {
  const { ratios = [] } = problemOf("max sum(sum([x/y as r]) for i in 1..2)").objective;
  expect(ratios.map(({ name }) => name)).toEqual(["r[1]", "r[2]"]);
});

test("terms cancel before a rounded factor reaches them", () => {
  expect(problemOf("max sqrt(2) * (1000000000.01x - 1000000000x)").objective.coefficients).toEqual({
    x: 0.01 * Math.SQRT2,
  });
});

test("every member of a row on whole columns is checked for overflow", () => {
  expect(refusal(spelled("variables x[1..2] // max y // st // [1, 1e300] * x * 1e300 <= 1"))).toMatch(/too large/);
});

describe("the last release may have misread", () => {
  test.each([
    "computed-column",
    "family-definition",
    "number-below-a-table",
    "padded-code",
    "sum-of-a-growing-definition",
    "tables-in-another-order",
  ])("the case %s", (name) => expect(mayHaveBeenMisread(readCase(`reading/${name}`).text)).toBe(true));

  test.each([
    ["max x // st // x/y + y/x < 3 // integer x, y", undefined],
    ["max y // st // y <= 1 - x <= z // variables x[1..2]", undefined],
    ["variables x[1..2] // max sum(i * sum(2 * abs(x)) for i in 1..2)", undefined],
    ["left = c - x // max sum(left)", { c: [1, 2] }],
    ["max sum(a.u * b.v) * x", { a: { csv: "id,u\n1,5\n1,6\n2,7" }, b: { csv: "id,v\n2,5\n1,6\n1,7" } }],
    ["max sum(a.u * b.v) * x", { a: { csv: "r,k,u\nN,A,1\nN,B,2" }, b: { csv: "r,k,v\nN,B,1\nN,A,2" } }],
    ['max sum(r.v for r in t if r.s = "1.10") * x', { t: { csv: "k,s,v\na,1.10,1" } }],
    ["max sum(r.v for r in t, o in t if o.v = r) * x", { t: { csv: "k,v\n0.5,1\n1,2" } }],
    ['max count(d for d in ["9/1/2026"] if d < "10/1/2026") * x', undefined],
    ["variables x[1..2] // max sum(x[1..2] * w.d)", { w: { csv: "week,d\n2,5\n1,6" } }],
    ["max sum(t.v) * x", { t: { csv: "k,v\nA,1\nB,2\n,3\nC,4\nD,8\n,12" } }],
    ["max count(columns(t)) * x", { t: { csv: "k,a,b,Total\nA,1,2,3" } }],
    ['max sum(r.v for r in t if r <= "Feb") * x', { t: { csv: "m,v\nJan,1\nFeb,2" } }],
    ["max x +", { c: 1 }],
  ])("%s", (text, data) => expect(mayHaveBeenMisread(spelled(text), data)).toBe(true));

  test.each([
    PLANT_LP,
    '{"sense": "max", "variables": [{"name": "x"}], "objective": {}}',
    "max x/(y + 1) // st // x + y < 3",
    "d[1] = 1 // d[t] = 0.9 d[t - 1] for t in 2..3 // max sum(d) * x",
    ...["ads", "pick-jobs", "shipping", "stock-over-time"].map((name) => readCase(`data/${name}`).text),
  ])("none of text %#", (text) => expect(mayHaveBeenMisread(spelled(text))).toBe(false));
});
