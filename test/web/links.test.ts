import { describe, expect, test } from "vitest";
import { read } from "../../functions/formats/index.ts";
import type { Result } from "../../functions/model/result.ts";
import { sampleModel } from "../../web/components/manual/samples.ts";
import { search, sectionsOf } from "../../web/components/manual/sections.ts";
import { withLooser } from "../../web/live/loosen.ts";
import { readSource } from "../../web/reading/source.ts";
import { wordsOf } from "../../web/reading/words.ts";
import { changesBetween } from "../../web/text/changes/index.ts";
import { limitsOf } from "../../web/text/limits.ts";
import { blocksOf, MANUAL } from "../docs/blocks.ts";

const wordsIn = (text: string) => wordsOf({ text }, readSource({ text }));

describe("two models", () => {
  const between = (...sheets: string[]) => {
    const [before, after] = sheets.map((csv) => ({ text: "a", data: { same: 1, t: { csv } } }));
    return changesBetween(before, after);
  };

  test("are the same whatever ends their lines", () =>
    expect(changesBetween({ text: "a\nb" }, { text: "a\r\nb\r\n" })).toEqual([]));

  test("have their tables compared by the names of rows and columns", () => {
    expect(between("ad,spend,note\r\na,1,x\r\nb,$2,y\r\nc,3,z", "ad,won,spend\nc,7,4\nb,,2\nd,9,5")).toEqual([
      {
        title: "t",
        table: {
          summary:
            "1 cell changed, in spend. 1 row added. 1 column added: won. 1 row removed. 1 column removed: note. The rows are in another order.",
          cells: [
            { name: "a", first: "a, 1, x" },
            { name: "b", column: "note", first: "y" },
            { name: "b", column: "won", second: "" },
            { name: "c", column: "spend", first: "3", second: "4" },
            { name: "c", column: "note", first: "z" },
            { name: "c", column: "won", second: "7" },
            { name: "d", second: "d, 9, 5" },
          ],
        },
      },
    ]);
  });

  test("have rows that no one column names paired by several", () => {
    const [{ table }] = between("from,to,cost\na,x,1\na,y,2", "from,to,cost\na,w,9\na,x,1\na,y,3");
    expect(table?.cells.map(({ name }) => name)).toEqual(["a, y", "a, w"]);
  });

  test("differ where the same cell reads as another number", () => {
    const [{ table }] = between("ad;spend\na;1.200\nb;2,5", "ad;spend\na;1.200\nb;2.5");
    expect(table?.cells).toEqual([{ name: "a", column: "spend", first: "1200", second: "1.2" }]);
  });

  test("differ by lines where only a table's title does", () =>
    expect(between("May,\nad,n\na,1", "June,\nad,n\na,1")[0].lines?.[1].pieces[0]).toEqual({
      text: "June",
      isChanged: true,
    }));

  test("have a table in the text compared as one", () => {
    const model = (n: number) => ({ text: `table t\n  ad, n\n  a, ${n}\nend\nmaximize x` });
    expect(changesBetween(model(1), model(2))).toMatchObject([
      { title: "t", table: { cells: [{ first: "1", second: "2" }] } },
    ]);
  });
});

test("every unnamed row has words of its own", () => {
  const { rows } = wordsIn(`table t
  item, most
  Oak, 4
  Elm, 5
end
variables x[t]
maximize y
subject to
  x + y <= t.most
  y + # both
    x[p] >= k for p in t if p.most > 4 for k in 1..2
  y - z <= 1, y + z <= 9
  named: y + 2z <= 3`);
  expect(Object.values(rows)).toEqual([
    "Oak: x + y <= t.most",
    "Elm: x + y <= t.most",
    'p = "Elm", k = 1: y + x[p] >= k',
    'p = "Elm", k = 2: y + x[p] >= k',
    "y - z <= 1, y + z <= 9 (1 of 2)",
    "y - z <= 1, y + z <= 9 (2 of 2)",
  ]);
});

test("a whole variable's bound binds unless it only says what the variable is, and is tried a whole step looser", () => {
  const text =
    "max a + b + c + d + e + f st 0 <= a, b <= 2.5\n c >= 3\n e >= 1\n 1 <= f <= 9\ninteger a, b, c, f\nbinary d, e";
  const solution = { a: 0, b: 2, c: 3, d: 1, e: 1, f: 5 };
  const result = { constraints: [], boundPrices: {}, kinks: [], solution } as unknown as Result;
  const limits = limitsOf(result, wordsIn(text).bounds);
  expect(limits.map(({ name, rule }) => `${name} ${rule}`)).toEqual(["b at most 2.5", "c at least 3", "e at least 1"]);
  const { problem } = withLooser(read(text).problem, { variable: "b", bounds: limits[0].bounds ?? {} });
  expect(problem.variables[1]).toMatchObject({ lower: 0, upper: 3 });
});

test("every model of the manual opens with the tables that it needs", () => {
  const models = MANUAL.flatMap((page) => blocksOf(page, "ratio")).map(sampleModel);
  for (const { text, data } of models) expect(read(text, { data }).problem.variables).not.toEqual([]);
  expect(models.flatMap(({ data = {} }) => Object.keys(data))).toEqual(["ads"]);
});

test("the manual's search takes any text as text, and puts headings first", () => {
  const sections = sectionsOf("# Page\n\nA `sum(x)` and a gap.\n\n## The gap\n\n| a |\n| - |\n| in a *table* |");
  const found = (query: string) =>
    search([{ page: "p", title: "Page", sections }], query).map(({ section }) => section.anchor);
  expect(["GAPS", "sum(", "gap table", "gap [*", " "].map(found)).toEqual([
    ["the-gap", "page"],
    ["page"],
    ["the-gap"],
    [],
    [],
  ]);
});
