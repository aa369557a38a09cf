import { describe, expect, test } from "vitest";
import { outlineText, read, SHARED_EXPANSION } from "../../../functions/formats/index.ts";
import { memberName } from "../../../functions/formats/tables/index.ts";
import { TooLargeError } from "../../../functions/model/limits.ts";
import { run } from "../../solver/support.ts";
import { readCase } from "../../support/cases.ts";
import { faultsOf, PLANT_LP, refusal } from "../support.ts";

/** Six lines long. */
const TABLE = "table t\nname, cost, kind, most\nA, 2, u, 5\nB, 3, v,\nC, 4, u, 7\nend\n";
/** `@` stands for the table, and ` // ` for a line's end. */
const spelled = (text) => text.replace("@", TABLE).replaceAll(" // ", "\n");
const reading = (text, options?) => read(spelled(text), options);
const problemOf = (text, options?) => reading(text, options).problem;
const numberOf = (expression, before = "") => problemOf(`${before}max y + ${expression}`).objective.constant ?? 0;

test.each([
  ["35% * 200", 70],
  ["sum(i for i in 1..4)", 10],
  ["sum(i for i in 7..6)", 0],
  ["sum(i * j for i in 1..3, j in i + 1..3)", 11],
  ["sum(i * j for i in 1..3 if i != 2 for j in [1,2])", 12],
  ["sum(i for i in 1..9 if mod(i, 2) = 1 and not (i in [3] or 5 < i <= 7))", 15],
  ["sum(i for i in 1..9 if i not in 2..8)", 10],
  ["mean([1, 2, 6]) + min(3, 2) + max(i^2 for i in -3..2)", 14],
  ["sum([0.1, 0.2] * [3, 3]) - 0.9", 0],
  ["count(unique([1, 2, 1])) + count(i for i in 1..9 if i > 6) + count([1..5, 9])", 11],
  ["sum([i/3 for i in 1..2]) + floor(7/2) + ceil(0.1 * 30)", 7],
  ["sqrt(16) + log10(1000) + log2(8) + 2^-1 + abs(-1) + exp(0) + ln(1)", 12.5],
  ['t.cost["B"] + t["C", "COST"] + t["A"].Cost', 9],
  ['sum(p.cost for p in t if p.kind = "u")', 6],
  ['count(p for p in t if p.most = "") + count(columns(t)) + count(t)', 7],
  ["sum(p.cost * q.cost for p in t, q in t if p < q)", 26],
  ["sum(st.cost for st in t)", 9],
])("%s is %d", (expression, value) => expect(numberOf(expression, "@")).toBe(value));

test.each([
  ["u = [[1, 2], [3, 4]] // max u[1, 2] * x + u[2][1] * y", "max 2x + 3y"],
  ["n = 4; I = 2..n - 1 // max sum(x[i] for i in I)", 'max "x[2]" + "x[3]"'],
  ['max x[1] + "x[1]" + x["Oak chair"] + y[1,2]', 'max 2 "x[1]" + "x[Oak chair]" + "y[1,2]"'],
  ['max "x[1]" // st // x >= 0', 'max "x[1]" // st // 0 <= x'],
  [
    'max x[1] // st // x >= 0 // integer x // x[2] + "x[3]" <= 1',
    'max "x[1]" // st // "x[2]" + "x[3]" <= 1 // "x[1]", "x[2]", "x[3]" >= 0 // integer "x[1]" "x[2]" "x[3]"',
  ],
  ["max sum([2, 3] * x) // binary x[0..1]", 'max 2 "x[0]" + 3 "x[1]" // binary "x[0]", "x[1]"'],
  [
    "c = [[1, 2]] // variables x[1..1, 1..2] // max sum(c * x) // st // x <= c",
    'max "x[1,1]" + 2 "x[1,2]" // st // "x[1,1]" <= 1; "x[1,2]" <= 2',
  ],
  [
    "@variables x[t] // max 0 // st // 0 <= x <= t.most",
    'max 0 // st // 0 <= "x[A]" <= 5; "x[B]" >= 0; 0 <= "x[C]" <= 7',
  ],
  ["@table u // name, w // C, 1 // B, 10 // A, 100 // end // max sum(t.cost * u.w) * x", "max 234 x"],
  ["d[1] = 1 // d[i] = 0.9 d[i - 1] for i in 2..3 // max d[3] * x", "max 0.81 x"],
  [
    "max y // st // c: y <= i for i in 1..2 // d[i + 1]: y >= i //  for i in 1..3 //  if i = 2",
    'max y // st // "c[1]": y <= 1; "c[2]": y <= 2; "d[3]": y >= 2',
  ],
  ["max y // st // y <= 5 - i for i in 1..2", "max y // st // y <= 3"],
  ["M = inf // max x // st // x <= M", "max x"],
  ["max sum(x/(y + i) as r for i in 1..2)", 'max x/(y + 1) as "r[1]" + x/(y + 2) as "r[2]"'],
  ["n = 2 // max x // st // if n > 1 then x <= 1 // if n > 2 then x <= 0", "max x // st // x <= 1"],
])("%s is %s", (text, flat) => expect(problemOf(text)).toEqual(problemOf(flat)));

test.each([
  ["max x // st // x <= 3 for", ["x", "for"]],
  ["max x // st // x <= 3 for // integer in", ["x", "for", "in"]],
  [
    "max sum + table + if + 2 then + log // st // if <= 1 // integer for i in",
    ["sum", "table", "if", "then", "log", "for", "i", "in"],
  ],
])("in %s the new words are names", (text, names) => {
  expect(problemOf(text).variables.map(({ name }) => name)).toEqual(names);
});

test("a definition with variables in it is a quantity, and one without is not", () => {
  const { problem, model } = reading(
    "@rent = 90 // variables x[t] // cost = rent + 4 near // use = t.cost * x // min cost",
  );
  expect(problem.quantities).toEqual({
    cost: { coefficients: { near: 4 }, constant: 90 },
    "use[A]": { coefficients: { "x[A]": 2 } },
    "use[B]": { coefficients: { "x[B]": 3 } },
    "use[C]": { coefficients: { "x[C]": 4 } },
  });
  const sets = [{ table: "t", keys: ["A", "B", "C"] }];
  expect(model).toMatchObject({
    tables: [{ name: "t", length: 3 }],
    families: [
      { name: "x", kind: "variables", sets },
      { name: "use", kind: "quantities", sets },
    ],
    definitions: [{ name: "rent", value: 90, line: 7 }],
  });
  expect(memberName("x", [1, "Oak chair"])).toBe("x[1,Oak chair]");
});

describe("data from outside", () => {
  test("replaces a definition or supplies one", () => {
    const data = { a: 5, b: [1, 2], t: [{ name: "Z", cost: 7 }], unit: "Z", spare: { csv: "k,v\n1,2" } };
    expect(problemOf("@a = 1 // max a * x + sum(b) * y + t.cost[unit] * z", { data })).toEqual(
      problemOf("max 5x + 3y + 7z"),
    );
  });

  test.each([
    ["budget = 1 // max x", { budgt: 2 }, /never mentions "budgt". Did you mean "budget"/],
    [PLANT_LP, { a: 1 }, /Only a model in the text format/],
  ])("is refused where nothing would use it", (text, data, message) => {
    expect(faultsOf(() => reading(text, { data }))).toEqual([
      { path: `data.${Object.keys(data)[0]}`, message: expect.stringMatching(message) },
    ]);
  });

  test("gives a shop its score", async () => {
    const text = `table shops
shop, staff, floor, sales\nLeeds, 4, 9, 10\nYork, 7, 3, 11\nHull, 6, 6, 9\nBath, 9, 8, 12\nend
unit = "Hull"
score[s] = s.sales * u / (s.staff * v + s.floor * w) for s in shops
maximize score[unit]\nsubject to\nscore[s] <= 1 for s in shops\nu, v, w >= 0`;
    expect((await run(problemOf(text, { data: { unit: "Bath" } }))).objective).toBeCloseTo(0.73823884198, 6);
  });

  test("plans products from a German sheet", async () => {
    const csv = `Product plan 2027;;;;;;\n;;;;;;\nProduct;Profit;Hours;Material (kg);Least;Most;Notes
Oak chair;61,12 €;3,6;27,1;0;40;\nPine chair;54,26 €;3,9;21,8;0;;new
Ash desk;1.164,37 €;41,5;96,4;2;12;\nBirch stool;22,25 €;1,6;5,3;10;150;`;
    const text = `stock = 2000\nvariables make[products]\nhours = sum(products.hours * make)
maximize (sum(products.profit * make) - 900) / hours
subject to
  material: sum(p."Material (kg)" * make[p] for p in products) <= stock
  shifts: hours >= 700
  products.least <= make <= products.most`;
    const result = await run(problemOf(text, { data: { products: { csv }, stock: 2600 } }));
    expect(result.objective).toBeCloseTo(23.320112088, 4);
  });
});

test("another objective may use the model's tables, definitions and rows", () => {
  const text = "@variables x[t] // spent = sum(t.cost * x) // max spent // st // cap: x <= 1";
  const objective = 'min spent / (sum(x) + k) + cap["A"] + row(cap["B"])';
  expect(problemOf(text, { objective, data: { k: 2 } }).objective).toEqual(
    problemOf('min (2 "x[A]" + 3 "x[B]" + 4 "x[C]")/("x[A]" + "x[B]" + "x[C]" + 2) + "x[A]" + "x[B]"').objective,
  );
});

test.each([
  ["max sum_i x[i]", /^1:11 Write a sum as sum\(x\[i\] for i in/],
  ["max sum_{i=1}^n x_i", /Write a sum as/],
  ["max Σ x[i]", /Write a sum as/],
  ["max Σx[i]", /sum\(… for i in 1..n\)/],
  ["max ∑ x", /Write a sum as/],
  ["max sum{i in I} x[i]", /Write a sum as/],
  ["max sum(i in I) x[i]", /Write a sum as/],
  ["max sum(x[i], i in I)", /Write for before/],
  ["max y // st // cap {i in I}: x[i] <= 1", /^3:5 .*x\[i\] <= 1 for i in I/],
  ["max y // st // y <= 1 // for i in I: x[i] <= 1", /^4:11 Write the row first/],
  ["max sum(x[i] for i in range(n))", /^1:23 Write a range as 1..n/],
  ["max SUMPRODUCT(a, x)", /sum\(a \* x\)/],
  ["param n = 3 // max x", /Write a definition as/],
  ["p = [1, 2] // max p[0] * x", /^2:5 "p" has no member 0. It is counted from 1 to 2/],
  ["p = [1] // max sum(p[j] * x for j in 1..2)", /^2:9 For j = 2: /],
  ["p = [1,5, 2,5] // max x", /^1:6 A comma between digits/],
  ["p = [1,000] // max x", /^1:6 A comma between digits/],
  ["p = 1, 2 // max x", /square brackets/],
  ["a = b // b = 2 // max x", /^1:5 .*before line 2/],
  ["a = 1 // a = 2 // max x", /^2:1 .*already defined on line 1/],
  ["a[1] = i for i in 1..2 // max x", /For i = 2: "a\[1\]" is defined twice/],
  ["a = 1 // max x // integer a", /^3:9 .*no variable/],
  ["rate = 1 // max x // st // x <= raet", /^4:6 .*Did you mean "rate"/],
  ["hours = [1] // max hourz[1] * x", /^2:5 .*Did you mean "hours"/],
  ["max x // integer n[5]", /^2:9 .*two readings/],
  ["variables x[1..3] // max x[4]", /^2:5 "x\[4\]" is outside/],
  ['variables x[1..3] // max "x[4]"', /^2:5 "x\[4\]" is outside/],
  ['max x["1,2", 3] + x[1, "2,3"]', /both be named "x\[1,2,3\]"/],
  ['variables x[[1, "1"]] // max y', /stands twice/],
  ["max x[1] + x[1, 2]", /one index elsewhere/],
  ["max x[3/2]", /comes to 1.5/],
  ["max sum(x) // st // x[1] <= 1", /declare its members/],
  ["max x[2] + x[1] // st // x <= [1, 2]", /no order/],
  ["max sum(x)", /single value/],
  ["max x // st // n = [1, 2]", /above the objective/],
  ["max sum([1, 2] * [x, y, z])", /2 members cannot pair up with 3/],
  ["variables x[1..2, 1..2] // max sum([1, 2] * x)", /more indices than the other/],
  ["variables x[1..2] // max sum(max(x, 0))", /two readings/],
  ["max x + mean(i for i in 2..1)", /no members/],
  ["max 10 % n", /two readings/],
  ['@variables x[["A", "B", "D"]] // max sum(t.cost * x)', /"C" is on one side only/],
  ["@variables x[t] // max t.cost * x", /^8:5 .*sum\(…\)/],
  ["@max sum(p.cots * x for p in t)", /^7:9 For p = "A": .*Did you mean "cost"/],
  ["@max sum(p.most * x for p in t)", /^4:1 Table "t", row "B", column "most": This cell is empty/],
  ["@max sum(p.kind * x for p in t)", /^3:1 Table "t", row "A", column "kind"/],
  ["@max sum(x for p in t if p.kind = u)", /A text goes in double quotes/],
  ["@max sum(x[p] for p in t if x[p] > 0)", /only data can stand here/],
  ["table t // a, b // 1, 2 // max x", /^1:1 .*never closed/],
  ["max x // st // table t // a, b // 1, 2 // end", /^3:1 .*before the objective/],
])("%s is refused", (text, expected) => expect(refusal(spelled(text))).toMatch(expected));

test.each([
  ["rate = 1 // max x // st // x <= late // late <= 2", undefined],
  ["rate = 1 // variables late // max late", undefined],
  ["@max sum(t.cost * x)", /"x" is one variable here/],
  ["@variables x[t] // max sum(cost * x)", /write t.cost/],
  ['@max y + sum(x for p in t if p.kind = "U")', /No cell .* is "U"/],
  ["@max x // st // x + y <= p.most for p in t", /empty cell .*row "B"/],
  ["table t // a, b // p, 1 // q, 2 // Total, 3 // end // max sum(t.b) * x", /Total/],
])("%s warns of %s", (text, warning) => {
  expect(reading(text).warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

describe("the limits on expansion", () => {
  const doubling = (first, next) =>
    `a0 = ${first}\n${Array.from({ length: 60 }, (_, at) => `a${at + 1} = ${next.replaceAll("a", `a${at}`)}\n`).join("")}`;

  test.each(["max sum(x[i] for i in 1..1e12)", "variables x[1..1e6, 1..1e6] // max y", "max x // st // x in 1..1e12"])(
    "refuse %s by default",
    (text) => expect(() => reading(text)).toThrow(TooLargeError),
  );

  test.each([
    "max sum(x[i, j] for i in 1..1e4, j in 1..1e4)",
    "max sum(x for i in 1..1e4, j in 1..1e4 if i + j < 0)",
    "max x // st // x + y <= i for i in 1..1e5",
    `${doubling("x + 1", "a * a + 1")}max a60`,
    `${doubling("[1, 1]", "[a, a]")}max x + sum(a60)`,
    `max x${" * 1".repeat(20_000)}`,
  ])("stop model %#", (text) => {
    expect(() => reading(text, { expansion: { steps: 1e6, bytes: 1e6 } })).toThrow(TooLargeError);
  });

  test("leave a flat text alone", () => {
    const text = `max x\nst\n${"x + 2y - abs(z) <= 1\n".repeat(500)}`;
    expect(read(text, { expansion: { steps: 0, bytes: 1000 } }).model?.expansion).toEqual({ steps: 0, bytes: 0 });
  });

  test("see work grow with the rows of a table, and not with rows times groups", () => {
    const steps = (count) => {
      const ads = Array.from({ length: count }, (_, at) => ({
        ad: at,
        channel: `c${at % (count / 10)}`,
        spend: 1 + at,
      }));
      const text = `binary run[ads] // max sum(run) // st
sum(a.spend * run[a] for a in ads if a.channel = c) <= sum(ads.spend) / 99 for c in unique(ads.channel)`;
      return reading(text, { data: { ads }, expansion: SHARED_EXPANSION }).model?.expansion.steps ?? 0;
    };
    expect(steps(5000) / steps(500)).toBeCloseTo(10, 0);
  });
});

describe("an outline", () => {
  test("has the trees and names of a model", () => {
    const { text } = readCase("data/ads");
    const { title, statements, names, faults } = outlineText(text);
    expect([title, faults]).toEqual(["Which ads to run.", []]);
    expect(names.map(({ name, kind }) => `${kind} ${name}`)).toEqual([
      "table ads",
      "definition budget",
      "definition cost",
      "family run",
    ]);
    expect(names[0].headings).toEqual(["ad", "channel", "spend", "conversions"]);
    const budget = statements[1].kind === "definition" ? statements[1].value : undefined;
    expect(text.slice(budget?.start, budget?.end)).toBe("1200");
  });

  test("goes on after a line that is half typed", () => {
    const { statements, faults } = outlineText("a = [1,, 2]\nb = 2\nmax x +* 2\nsubject to\nx <= ?\ny <= b");
    expect(statements.map(({ kind }) => kind)).toEqual(["definition", "row"]);
    expect(faults.map(({ line }) => line)).toEqual([1, 3, 5]);
  });
});

test("an underscore stands for a heading's space or hyphen, unless another heading is spelled so", () => {
  const table = "table t\nname, Unit cost, Set-up, a b, a_b, c d, c-d\np, 2, 3, 5, 7, 1, 1\nend\nmax ";
  const model = `${table}sum(t.unit_cost) * w + sum(t.set_up) * x + sum(t."A B") * y + sum(t.A_B) * z`;
  expect(read(model).problem.objective.coefficients).toEqual({ w: 2, x: 3, y: 5, z: 7 });
  expect(refusal(`${table}sum(t.c_d) * x`)).toMatch(/"c d" and "c-d"/);
});

test("a total is left out where its label follows its numbers", () => {
  const { problem, warnings } = read("table t\ncost, item\n2, a\n3, b\n5, Total\nend\nmax sum(t.cost) * x");
  expect(problem.objective.coefficients).toEqual({ x: 5 });
  expect(warnings).toEqual([expect.stringMatching(/"Total" holds the sums/)]);
});
