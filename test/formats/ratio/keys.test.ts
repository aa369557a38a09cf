import { describe, expect, test } from "vitest";
import { read } from "../../../functions/formats/index.ts";
import { refusal } from "../support.ts";
import { constantOf, table } from "./constants.ts";

describe("two tables with the same codes in another order", () => {
  const A = table("a", "code, u", "1.1, 1", "1.2, 2", "1.10, 3");
  const B = table("b", "code, v", "1.10, 300", "1.1, 100", "1.2, 200");

  test.each([
    "sum(a.u * b.v)",
    "sum(b.v * a.u)",
    "sum(p.u * b.v[p] for p in a)",
    'sum(p.u * b[p, "v"] for p in a)',
    "sum(p.u * b.v[p.code] for p in a)",
    "sum(a.u * b.v[a])",
    "sum(p.u * q.v for p in a, q in b if p = q)",
    "sum(p.u * q.v for p in a, q in b if p in [q])",
    "sum(p.u * q.v for p in a, q in b if p <= q and p >= q)",
    "sum(d[q] * q.v for q in b)",
    "sum(d * b.v)",
  ])("pair by their codes in %s", (expression) => {
    expect(constantOf(`${A}${B}d[p] = p.u for p in a\n`, expression)).toEqual([1400, []]);
  });

  test("pair up though one was saved with decimal commas", () => {
    const commas = table("b", "code;v", "1,10;300", "1,1;100", "1,2;200");
    expect(constantOf(A + commas, "sum(a.u * b.v)")).toEqual([1400, []]);
  });

  test.each(["variables x[a]\n", ""])("share a family's members, after %j", (declaration) => {
    const { problem } = read(`${A}${B}${declaration}max sum(p.u * x[p] for p in a) + sum(q.v * x[q] for q in b)
      subject to\nx <= b.v\ninteger x[q] for q in b if q.v = 300`);
    expect(problem.objective.coefficients).toEqual({ "x[1]": 101, "x[2]": 202, "x[3]": 303 });
    expect(problem.variables.map(({ upper, type }) => [upper, type])).toEqual([
      [100, undefined],
      [200, undefined],
      [300, "integer"],
    ]);
  });

  test.each(["sum(a.u[i] * b.v[i] for i in 1..3)", "sum([1, 1, 1] * a.u) + sum([1, 1, 1] * b.v)"])(
    "are pointed out where %s counts the rows of both",
    (expression) => expect(constantOf(A + B, expression)[1]).toEqual([expect.stringMatching(/both taken by position/)]),
  );
});

const pair = ([first, ...firsts], [second, ...seconds]) =>
  table("a", `${first}, u`, ...firsts.map((code, row) => `${code}, ${row + 1}`)) +
  table("b", `${second}, v`, ...seconds.map((code, row) => `${code}, ${10 ** row}`));

test.each([
  ["agree row by row", ["item", "p", "p", "q"], ["name", "P", "p", "q"], 321, undefined],
  ["share no value", ["item", "p", "p", "q"], ["item", "r", "s", "s"], 321, undefined],
  ["hold data", ["cost", 1.5, 2.5, 4], ["time", 7.5, 8, 9], 321, undefined],
  ["hold data that share a value", ["cost", 1.5, 2.5, 4], ["time", 2.5, 8, 9], 321, /by position/],
  ["spell their codes differently", ["sku", 1.5, 2.5, 4], ["ID", "2.50", "4.00", "1.50"], 132, undefined],
  ["hold the same values under any headings", ["left", 1.5, 2.5, 4], ["right", 2.5, 4, 1.5], 132, /values of "right"/],
])("tables whose first columns %s", (_, first, second, value, warning) => {
  expect(constantOf(pair(first, second), "sum(a.u * b.v)")).toEqual([
    value,
    warning ? [expect.stringMatching(warning)] : [],
  ]);
});

test.each([
  [["item", "p", "p", "q"], ["item", "p", "q", "p"], /2 rows of "b" have "p"/],
  [["id", 1, 2, 3], ["id", 2, 1, 1], /2 rows of "b" have "1"/],
  [["id", 1, 1, 2], ["id", 1, 2, 3], /1 stands twice on one side/],
  [["code", 1.1, 1.2, 1.3], ["code", 1.2, 1.1, 1.4], /no row of "b" has "1.3"/],
  [["item", "Oak", "Ash", "Ash"], ["item", "ASH", "ASH", "OAK"], /no row of "b" has "Oak" there. Did you mean "OAK"/],
  [["item", "p", "", "q"], ["item", "q", "", "p"], /no row of "b" has ""/],
])("tables with the keys %j and %j are not paired", (first, second, message) => {
  expect(refusal(`${pair(first, second)}max y + sum(a.u * b.v)`)).toMatch(message);
});

test("a row with a key that stands twice finds its one row in another table", () => {
  expect(constantOf(pair(["id", 2, 2, 1], ["id", 1, 2]), "sum(p.u * b.v[p] for p in a)")).toEqual([33, []]);
});

describe("a key", () => {
  const tables = table("t", "name, unit, month, v", "p, Ops, 01, 1", "q, Web, 02, 10", "r, Web, 10, 100");
  const units = (...names) => tables + table("u", "unit, w", ...names.map((name) => `${name}, 1`));

  test.each([
    "sum(p.v for c in u, p in t if p.unit = c.unit)",
    "sum(p.v for c in u, p in t if c = p.unit)",
    "sum(p.v for c in unique(u.unit), p in t if not p.unit != c)",
    "sum(p.v for p in t if p.unit in u)",
    "sum(p.v for p in t if p.unit in u.unit)",
    "sum(110 for c in u if c in t.unit)",
  ])("that matches nothing but for its letter case is pointed out in %s", (expression) => {
    const warning = expect.stringMatching(/"(?:OPS|Ops)" does not match "(?:OPS|Ops)"/);
    expect(constantOf(units("OPS", "Web"), expression)).toEqual([110, [warning]]);
    expect(constantOf(units("Web", "OPS"), expression)).toEqual([110, [warning]]);
    expect(constantOf(units("Web", "Shop"), expression)).toEqual([110, []]);
  });

  test("that makes a variable of its own by its letter case is pointed out", () => {
    const [, warnings] = constantOf(units("OPS"), "sum(x[p.unit] for p in t) + sum(x[c] for c in u)");
    expect(warnings).toEqual([expect.stringMatching(/"x\[Ops\]" and "x\[OPS\]" are two variables/)]);
  });

  test.each([
    ["sum(m * p.v for m in 1..12, p in t if p.month = m)", 1021],
    ["sum(m * p.v for p in t, m in 1..12 if m = p.month)", 1021],
    ["sum(p.v for p in t if p.month in [1, 10])", 101],
    ["sum(p.v for p in t if p.month not in 1..2)", 100],
    ["sum(m for m in 1..12 if m in t.month)", 13],
  ])("that is padded equals its number in %s", (expression, value) => {
    expect(constantOf(tables, expression)).toEqual([value, []]);
  });

  test("that is padded stays apart from the same number beside it", () => {
    const codes = table("t", "name, code, v", "p, 007, 1", "q, 7, 10");
    expect(constantOf(codes, "sum(p.v for c in unique(t.code), p in t if p.code = c)")).toEqual([11, []]);
  });
});

describe("a labelled number below a table", () => {
  const below = (...rows) => table("t", "item, profit, hours", "a, 1, 1", "b, 2, 1", ...rows);

  test.each([
    [["", "Rent, 40"], "sum(t.profit)", 43, /"Rent" stands apart.*counts as an item/],
    [["", "Rent, 40"], "sum(t.profit) + sum(t.hours)", 5, /"Rent" is taken for a remark/],
    [["", "Notes", "Rent, 40", "", "Checked"], "sum(t.profit * t.hours)", 3, /"Notes" is taken for a remark/],
    [["", "Rent:, 40"], "sum(t.profit)", 3, /"Rent:" is taken for a remark/],
    [["", "Rent, 40", "Hours available, 9"], "sum(t.profit)", 3, /"Rent" is taken for a remark/],
    [["", "Budget, 40, 1"], "sum(t.profit)", 43, undefined],
    [["Budget, 40"], "sum(t.profit)", 43, undefined],
  ])("%j, under %s", (rows, expression, value, warning) => {
    expect(constantOf(below(...rows), expression)).toEqual([value, warning ? [expect.stringMatching(warning)] : []]);
  });

  test("is left out of data from outside too, and has no variable", () => {
    const data = { t: { csv: "item,profit,hours\na,1,1\n,,\nRent,40," } };
    const { problem, model } = read("variables x[t]\nmax sum(t.hours * x)", { data });
    expect([problem.variables, model?.tables[0].length]).toEqual([[{ name: "x[a]" }], 1]);
  });

  test("excuses no empty cell above it", () => {
    expect(refusal(`${below("c, 3,", "", "Rent, 40")}max y + sum(t.hours)`)).toMatch(/row "c".*empty/);
  });
});

describe("two tables whose first columns repeat", () => {
  const A = table("a", "region, k, u", "N, A, 1", "N, B, 10", "S, C, 100");
  const b = (...rows) => A + table("b", ...rows);

  test.each([
    "sum(a.u * b.v)",
    "sum(p.u * b.v[p] for p in a)",
    "sum(a.u[q] * q.v for q in b)",
    "sum(p.u * q.v for p in a, q in b if p = q)",
  ])("pair up by the columns that complete their key in %s", (expression) => {
    expect(constantOf(b("region, k, v", "N, B, 3", "N, A, 2", "S, C, 1"), expression)).toEqual([132, []]);
    expect(constantOf(b("region, item, v", "S, C, 1", "N, B, 3", "N, A, 2"), expression)).toEqual([132, []]);
    expect(constantOf(b("region, k, v", "N, A, 2", "N, B, 3", "S, C, 1"), expression)).toEqual([132, []]);
  });

  test.each([
    [["region, k, v", "N, B, 3", "N, D, 2", "S, C, 1"]],
    [["year, k, v", "2026, B, 3", "2026, A, 2", "2026, C, 1"]],
  ])("are pointed out where another column speaks against their order, as in %j", (rows) => {
    expect(constantOf(b(...rows), "sum(a.u * b.v)")).toEqual([123, [expect.stringMatching(/by position.*"k"/)]]);
  });
});

describe("a slice", () => {
  const weeks = `${table("w", "week, d", "3, 30", "1, 10", "2, 20")}c[t] = t for t in 0..3\n`;

  test.each([
    ["sum(c[1..3] * w.d)", 140],
    ["sum(w.d * (2 c[1..3] - [0, 0, 0]))", 280],
    ["sum([1, 1, 1] * c[1..3] * w.d)", 140],
    ["sum(c[0..2] * w.d)", 80],
    ["sum(w.d[1..3] * w.week)", 140],
    ["sum(c[1..3] * c[0..2])", 8],
    ["sum([1, 2, 3] * w.d)", 110],
  ])("by a range follows the weeks of a table in %s", (expression, value) => {
    expect(constantOf(weeks, expression)).toEqual([value, []]);
  });

  test("bounds each member by its own week", () => {
    const { problem } = read(`${weeks}variables x[0..3]\nmin sum(x)\nst\nx[1..3] >= w.d`);
    expect(problem.variables.map(({ lower }) => lower)).toEqual([undefined, 10, 20, 30]);
  });

  test.each([
    [["A", "B", "C"], 'a.u[["C", "A", "B"]]', 213],
    [[2026, 2025, 2024], "[1, 2, 3][1..3]", 321],
    [[3, 1, 7], "[1, 2, 3][1..3]", 321],
  ])("that pairs by position against the keys %j is pointed out", (keys, slice, value) => {
    const a = table("a", "k, u, v", ...keys.map((key, row) => `${key}, ${row + 1}, ${10 ** row}`));
    const text = `${a}list = [1, 2, 3]\n`;
    expect(constantOf(text, `sum(${slice.replace("[1, 2, 3]", "list")} * a.v)`)).toEqual([
      value,
      [expect.stringMatching(/by position/)],
    ]);
  });
});

describe("a row of a table that is counted from 1", () => {
  const rates = table("rates", "size, fee", "0.5, 100", "1, 10", "2, 1", "3, 7");
  const orders = table("orders", "o, size", "A, 1", "B, 2");

  test.each([
    "sum(r.fee for o in orders, r in rates if o.size = r)",
    "sum(r.fee for r in rates, o in orders if r = o.size)",
    "sum(r.fee for r in rates, o in orders if r <= o.size and o.size <= r)",
    "sum(r.fee for r in rates if r in orders.size)",
    "sum(r.fee for r in rates, o in orders if o.size in [r])",
  ])("equals a cell by its key in %s", (expression) =>
    expect(constantOf(rates + orders, expression)).toEqual([11, []]),
  );

  test.each([
    'sum(r.v for r in t if r = "N")',
    'sum(r.v for r in t if r in ["N"])',
    'sum(r.v for k in ["E", "N"], r in t if r = k)',
    'sum(r.v for r in t, k in ["E", "N"] if r = k)',
  ])("equals a text by its key in %s", (expression) => {
    expect(constantOf(table("t", "region, v", "S, 100", "N, 1", "N, 10"), expression)).toEqual([11, []]);
  });

  test.each([
    "rates.fee[2]",
    "sum(r.fee for r in rates if r = 2)",
    "sum(r.fee for r in rates if 1 < r < 3)",
    "sum(r.fee for r in rates if r in 2..2)",
  ])("is pointed out where %s takes its place for a key", (expression) => {
    expect(constantOf(rates, expression)).toEqual([10, [expect.stringMatching(/stands for row number \d of "rates"/)]]);
  });

  test("has its place, where its first column holds amounts", () => {
    const items = table("t", "weight, worth", "2, 1", "3, 10", "3, 100");
    expect(constantOf(items, "sum(t.weight[i] * t.worth[i] for i in 1..3)")).toEqual([332, []]);
  });
});
