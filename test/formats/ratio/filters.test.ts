import { expect, test } from "vitest";
import { refusal } from "../support.ts";
import { constantOf, table } from "./constants.ts";

/** The rows are worth 1, 10 and 100, so a sum shows which of them a filter picked. */
const rows = (cells: string[]): string =>
  table("t", "id; s; v", ...cells.map((cell, row) => `r${row}; ${cell}; ${10 ** row}`));
const filtered = (condition: string): string => `sum(r.v for r in t if ${condition})`;

test.each([
  [["2024.09", "2024.10", "2024.11"], "2024.10"],
  [["$4", "$5", "$6"], "$5"],
  [["4", "+5", "6"], "+5"],
  [["9 kr", "10 kr", "11 kr"], "10 kr"],
  [["1,25", "1,5", "2"], "1,5"],
])("among %j, the text %j equals the cell that is spelled so", (cells, text) => {
  const tables = rows(cells) + table("u", "k; s", `p; none`, `q; ${text}`);
  for (const expression of [
    filtered(`r.s = "${text}"`),
    filtered(`r.s in ["${text}"]`),
    filtered(`"${text}" in [r.s]`),
    filtered("r.s in u.s"),
    `111 - ${filtered(`r.s != "${text}"`)}`,
    `sum(r.v for k in ["none", "${text}"], r in t if r.s = k)`,
    `sum(r.v for r in t, k in ["none", "${text}"] if r.s = k)`,
    "sum(r.v for q in u, r in t if r.s = q.s)",
  ])
    expect(constantOf(tables, expression), expression).toEqual([10, []]);
});

test.each([
  [filtered('r.s = "1.1"'), 1],
  [filtered('r.s = "1.10"'), 10],
  [filtered('r.s in ["1.1"]'), 1],
  [filtered('r.s in ["1.10", "1.2"]'), 110],
  [filtered("r.s = 1.1 and r.s in [1.1]"), 11],
  ["count(unique(t.s))", 2],
])("1.1 and 1.10 are two texts and one number, with a warning, in %s", (expression, value) => {
  const warning = expect.stringMatching(/"1.10" and "1.1" count as one number/);
  expect(constantOf(rows(["1.1", "1.10", "1.2"]), expression)).toEqual([value, [warning]]);
});

test("a code that is marked as text stays apart from its number", () => {
  expect(constantOf(rows(["1.1", '="1.10"', "1.2"]), "count(unique(t.s))")).toEqual([3, []]);
});

const ISO = ["2026-08-01", "2026-09-01", "2026-10-01"];

test.each(["r.s = 2026-09-01", "r.s != 2026-09-01", "r.s in [2026-09-01]", "9/1/2026 = r.s"])(
  "the date without quotes in %s is refused",
  (condition) =>
    expect(refusal(`${rows(ISO)}max y + ${filtered(condition)}`)).toMatch(/date or a text in double quotes/),
);

test("a date with two readings is not put in order with one in another spelling", () => {
  const model = `${rows(["01/08/2026", "01/10/2026"])}max y + ${filtered('r.s >= "2026-09-01"')}`;
  expect(refusal(model)).toMatch(/"01\/10\/2026" and "2026-09-01" depends on whether the month comes first/);
});

test.each([
  [["9/1/2026", "10/1/2026", "1/15/2027"], '>= "10/1/2026"', 110, undefined],
  [["1/9/2026", "2/1/2027", "15/1/2027"], '>= "1/10/2026"', 110, undefined],
  [["1/9/2026", "2/1/2026", "15/1/2026"], '>= "1/2/2026"', 1, undefined],
  [["15.09.2026", "01.10.2026", "01.01.2027"], '>= "01.10.2026"', 110, undefined],
  [["9/2026", "10/2026", "1/2027"], '>= "10/2026"', 110, undefined],
  [["9:00 AM", "1:00 PM", "12:30 am"], '>= "9:30 AM"', 10, undefined],
  [["9:00 AM", "1:00 PM", "10:00 AM"], '< "12:00"', 101, undefined],
  [ISO, '>= "2026-9-1"', 110, undefined],
  [ISO, '>= "2026-09"', 110, undefined],
  [ISO, '< "15.09.2026"', 11, undefined],
  [ISO.map((day) => `${day} 00:00:00`), '<= "2026-09-01"', 11, undefined],
  [["Ash", "May", "Oak"], '> "Mary"', 110, undefined],
  [["1/2/2026", "2/1/2026", "3/1/2026"], '>= "2/1/2026"', 110, /with the month first/],
  [["Jan 2026", "Feb 2026", "Mar 2026"], '>= "Feb 2026"', 110, undefined],
  [["1 Aug 2026", "September 1, 2026", "01-Oct-2026"], '>= "2026-09-01"', 110, undefined],
  [["Jan", "Feb", "Mar"], '>= "Feb"', 111, /letter by letter/],
  [["1. März 2026", "1. Juni 2026", "1. Okt. 2026"], '>= "2026-09-01"', 0, /letter by letter/],
  [["9/1/26", "8/1/27", "7/1/28"], '>= "8/1/27"', 11, /letter by letter/],
  [["W9", "W10", "W11"], '>= "W10"', 111, /"W10" comes before "W9"/],
  [["5-10", "10-20", "20-30"], "= 10-20", 0, /gives the number -10.*double quotes/],
])("among %j, r.s %s", (cells, comparison, value, warning) => {
  expect(constantOf(rows(cells), filtered(`r.s ${comparison}`))).toEqual([
    value,
    warning ? [expect.stringMatching(warning)] : [],
  ]);
});

test.each([
  [["Jan", "Feb", "Mar"], 'r <= "Feb"', 11, undefined],
  [["Jan", "Feb", "Mar"], '"Feb" < r', 100, undefined],
  [["W9", "W10", "W11"], 'r <= "W10"', 11, undefined],
  [["Ash", "Elm", "Oak"], 'r <= "Elm"', 11, undefined],
  [["Oak", "Elm", "Ash"], 'r <= "F"', 110, undefined],
  [["Oak", "Elm", "Ash"], 'r <= t["Elm"]', 11, undefined],
  [["Oak", "Elm", "Ash"], 'r <= "Elm"', 110, /For the order of the rows, write t\["Elm"\]/],
])("among the rows %j, %s", (names, condition, value, warning) => {
  const named = table("t", "name, v", ...names.map((name, row) => `${name}, ${10 ** row}`));
  expect(constantOf(named, filtered(condition))).toEqual([value, warning ? [expect.stringMatching(warning)] : []]);
});

test.each([
  [["k, a, b, Total", "A, 1, 2, 3", "B, 3, 4, 7"], 10, /"Total" holds the sums of others, and is left out/],
  [["k, a, b, H1 total, c, d, H2 total, Total", "A, 1, 2, 3, 3, 4, 7, 10"], 10, /"H1 total" holds the sums/],
  [["k, a, b, Total", "A, 1, 2, 3", "B, 3, 4, 8"], 21, /"Total" counts like the others/],
])("the columns of %j", (lines, value, warning) => {
  const sum = "sum(t[r, c] for r in t, c in columns(t))";
  expect(constantOf(table("t", ...lines), sum)).toEqual([value, [expect.stringMatching(warning)]]);
});
