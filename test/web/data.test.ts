import { readFileSync } from "node:fs";
import { CompletionContext } from "@codemirror/autocomplete";
import { EditorState } from "@codemirror/state";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { read } from "../../functions/formats/index.ts";
import { readTable } from "../../functions/formats/tables/index.ts";
import { corrected } from "../../web/data/correction.ts";
import { amountOf, DECISIONS, firstPlan, type Plan, writeModel } from "../../web/data/first-model.ts";
import { arrivalsOf } from "../../web/data/intake.ts";
import { belongsInText, isJsonData, kindOfText } from "../../web/data/recognize.ts";
import { sheetOf, valueOfSheet } from "../../web/data/sheet.ts";
import { complete } from "../../web/editor/complete.ts";
import { readForPage } from "../../web/reading/reading.ts";

const ADS = "Ad\tChannel\tSpend\tNew users\nA\tSearch\t$400\t20\nB\tSearch\t$1,100\t30\nC\tSocial\t$900\t50\n";
const MODEL = "binary run[ads]\nmaximize sum(a.spend * run[a] for a in ads)";
const example = (name: string) => readFileSync(new URL(`../../examples/${name}`, import.meta.url), "utf8");
const sheet = (csv: string) => sheetOf("t", { csv }) ?? expect.unreachable();

describe("what is pasted or dropped", () => {
  test.each([ADS, ADS.replaceAll("\n", "\r\n"), "name,age\nMax Smith,3\nMin Li,4", "| a | b |\n|---|---|\n| x | 1 |"])(
    "is a sheet: %j",
    (text) => expect(kindOfText(text)).toBe("data"),
  );

  test.each([
    ...["template.csv", "plant.mps", "ad-budget.ratio", "two-plants.ratio"].map(example),
    "\tx, y <= 3\n\ty, z >= 1",
    "max x\nx, y <= 3",
    '{"sense": "max",\n"variables": [1,\n2]}',
  ])("is no sheet (%#)", (text) => expect(kindOfText(text)).toBe("problem"));

  test.each([
    ["Item,Kind,Profit,Hours,Max\nOak,chair,61,3,40\nAsh,desk,410,21,12", "data"],
    ["Item,Kind,Level\nSalt,max,6\nIron,min,14\nZinc,min,9", "either"],
    [`Maximize reach in spring\n${ADS}`, "either"],
    [`Table 3\n${ADS}`, "either"],
    ["maximize x\nbinary x, y\ninteger a, b\nvariables c, d", "problem"],
    ["cost = [\n1, 2,\n3, 4,\n5, 6,\n7, 8]\nmaximize sum(cost * x)", "problem"],
  ])("with the words of a problem, %j is %s", (text, kind) => {
    expect([kindOfText(text), kindOfText(text, "sheet.csv")]).toEqual([kind, kind]);
  });

  test("JSON is data unless it has a Problem's fields", () => {
    expect(['{"budget": 3}', '[{"a": 1}]', '{"sense": "max"}'].map(isJsonData)).toEqual([true, true, false]);
  });

  test("stays text inside a table of the model, and where it may be part of one", () => {
    expect(belongsInText(ADS, "table ads\n")).toBe(true);
    expect(belongsInText(ADS, "table t\na,b\nend\n")).toBe(false);
    expect([belongsInText("1, 2,\n3, 4", "u = ["), belongsInText("a,b\n3,4", "")]).toEqual([true, false]);
  });

  test.each([
    ["", "", [], "ads"],
    ["", "", ["ads"], "ads2"],
    ["", "binary x[offers]\nmaximize sum(offers.spend * x)", [], "offers"],
    ["Price list.csv", "", [], "price_list"],
    ["Price list.csv", "", ["price_list"], "price_list"],
    ["export (3).csv", MODEL, [], "ads"],
    ["sum.csv", "", [], "data"],
  ])("is named: %j %j %j gives %s", async (fileName, text, taken, name) => {
    const held = taken.map((each) => ({ name: each }));
    const { arrivals } = await arrivalsOf({ fileName, text, held, bytes: new TextEncoder().encode(ADS) });
    expect(arrivals).toMatchObject([{ name, value: { csv: ADS }, rivals: [] }]);
  });

  const headings = ["Ad", "Channel", "Spend", "New users"];
  const TWO = `${MODEL} + sum(old.spend)`;
  test.each([
    ["", "", [{ name: "offers", headings }], "offers", []],
    ["v2.csv", MODEL, [{ name: "ads", headings }], "ads", []],
    ["feb.csv", "", [{ name: "jan", headings }], "feb", []],
    ["q3 (1).csv", "", [{ name: "mine", source: "q3/", headings: headings.slice(1) }], "mine", []],
    ["q3.csv", MODEL, [{ name: "ads", source: "q3/", headings: ["Who", "Pay"] }], "q3", ["ads"]],
    ["", MODEL, [{ name: "ads", headings: headings.slice(0, 3) }], "ads2", ["ads"]],
    ["", TWO, [{ name: "ads", headings }], "old", ["ads"]],
    ["", TWO, ["ads", "old"].map((name) => ({ name, headings })), "ads2", ["ads", "old"]],
    ["", `table offers\n${ADS}end\n`, [], "ads", ["offers"]],
  ])("replaces its earlier self, and asks where that is in doubt (%#)", async (fileName, text, held, name, rivals) => {
    const { arrivals } = await arrivalsOf({ fileName, text, held, bytes: new TextEncoder().encode(ADS) });
    expect(arrivals).toMatchObject([{ name, rivals }]);
  });
});

describe("a correction", () => {
  test.each([
    ADS,
    "Title;;\nitem;price;weight\nOak;1.500,25;-2,5\nElm;2.000;3\nAsh;7;1",
    'item,price,note\n007,1.500,"a, ""b"""\n=x,-2,\n-y,15%,#1',
    "| item | price |\n|---|---|\n| Smith, J | 1,5 |\n| Li | 2,25 |",
    "price\n1,5\n2,5\n3",
  ])("changes no other cell (%#)", (csv) => {
    const cellsOf = (text: string) => {
      const table = readTable("t", text);
      return [
        table.headings,
        ...table.keys.map((_, row) => table.headings.map((_, column) => table.shown(row, column))),
      ];
    };
    const before = sheet(csv);
    const place = { row: before.rows.length - 1, column: Math.min(1, before.headings.length - 1) };
    const wanted = cellsOf(csv);
    wanted[place.row + 1][place.column] = csv.includes("%") ? 0.09 : 9;
    expect(cellsOf(valueOfSheet(corrected(before, place, [[csv.includes("%") ? "9%" : "9"]]).sheet).csv)).toEqual(
      wanted,
    );
  });

  test("leaves every other number its value, whatever is typed", () => {
    const cell = fc.constantFrom(
      ..."1.200 €|800 €|799.5|0,5|1,500|2.125|$1,100|950|1,200.50|3.000,5|1234|n/a".split("|"),
    );
    const valuesOf = (csv: string) => {
      const table = readTable("t", csv);
      const numberAt = (row: number, column: number) => {
        try {
          return table.number(row, column);
        } catch {
          return undefined;
        }
      };
      return table.keys.flatMap((_, row) => [numberAt(row, 1), numberAt(row, 2)]);
    };
    const cells = fc.array(cell, { minLength: 6, maxLength: 6 });
    const holds = fc.property(cells, cell, fc.nat(5), fc.constantFrom(",", ";"), (given, typed, at, delimiter) => {
      const rows = [
        ["item", "a", "b"],
        ...["x", "y", "z"].map((name, row) => [name, ...given.slice(2 * row, 2 * row + 2)]),
      ];
      const csv = rows.map((row) => row.map((each) => `"${each}"`).join(delimiter)).join("\n");
      const place = { row: Math.floor(at / 2), column: 1 + (at % 2) };
      const after = valuesOf(valueOfSheet(corrected(sheet(csv), place, [[typed]]).sheet).csv);
      expect(after).toEqual(valuesOf(csv).map((value, each) => (each === at ? after[at] : (value ?? after[each]))));
      if (typed === "799.5") expect(after[at]).toBe(799.5);
    });
    fc.assert(holds, { seed: 1, numRuns: 400 });
  });

  test.each([
    ["800 €", "799.5", ["799,5", "1.200 €"], '"799.5" is written "799,5"'],
    ["0,5", "1", ["1", "1200"], '"1.200" is now written "1200"'],
    ["800 €", "1.300 €", ["1.300 €", "1.200 €"], '"1.300 €" is read as 1300.'],
  ])("says what it does about the decimal mark: %s to %s", (first, typed, cells, note) => {
    const before = sheet(`item;cost\na;${first}\nb;${first.endsWith("€") ? "1.200 €" : "1.200"}`);
    const { sheet: after, notes } = corrected(before, { row: 0, column: 1 }, [[typed]]);
    expect([after.rows.map((row) => row[1]), notes]).toEqual([cells, [expect.stringContaining(note)]]);
  });

  test("does not turn a row of totals into an item", () => {
    const { csv } = valueOfSheet(corrected(sheet("item,n\na,1\nb,2\nTotal,3"), { row: 0, column: 1 }, [["5"]]).sheet);
    expect(readTable("t", csv).keys).toEqual(["a", "b"]);
  });

  test("adds a row at the end, drops an emptied one, and finds what is no number", () => {
    const added = corrected(sheet(ADS), { row: 3, column: 0 }, [["D"]]).sheet;
    expect(added.rows[3]).toEqual(["D", "", "", ""]);
    expect(corrected(added, { row: 3, column: 0 }, [[""]]).sheet.rows).toHaveLength(3);
    expect(sheet(ADS.replace("$900", "9OO")).columns[2].strays).toEqual(new Set([2]));
  });
});

describe("a first model", () => {
  const problemOf = (plan: Plan) => read(writeModel("ads", plan, []), { data: { ads: { csv: ADS } } }).problem;
  const plan = firstPlan(sheet(ADS));

  test("states the ratio and the limits that were chosen", () => {
    const cap = { total: "Spend", sign: "<=", amount: "$1,200", each: "Channel" } as const;
    const { sense, objective, constraints } = problemOf({ ...plan, limits: [...plan.limits, cap] });
    expect([sense, objective.ratios?.[0].name]).toEqual(["min", "spend per new users"]);
    expect(constraints).toMatchObject([
      { lower: 50, coefficients: { "pick[A]": 20, "pick[B]": 30, "pick[C]": 50 } },
      { name: "spend_cap[Search]", upper: 1200, coefficients: { "pick[A]": 400, "pick[B]": 1100 } },
      { name: "spend_cap[Social]", upper: 1200, coefficients: { "pick[C]": 900 } },
    ]);
  });

  test("reads, whatever is chosen", () => {
    for (const decision of Object.keys(DECISIONS) as Plan["decision"][])
      for (const total of ["New users", null])
        for (const each of ["Channel", null])
          for (const amount of ["2", "60%", ""]) {
            const limits = [{ total, each, amount, sign: "<=" as const }];
            expect(problemOf({ ...plan, decision, bottom: total, most: total, limits }).variables).toHaveLength(3);
          }
  });

  test("takes no amount that has two readings", () => {
    const amounts = ["1,5", "0,500", "12k", "1,500", "60 %"].map((amount) => amountOf({ ...plan.limits[0], amount }));
    expect(amounts).toEqual([undefined, undefined, undefined, "1500", "60%"]);
  });
});

test("a table that the model never names is left out, and expansion is bounded", () => {
  const data = { ads: { csv: ADS }, spend: { csv: ADS } };
  expect(readForPage({ text: MODEL, data })).toMatchObject({ unused: ["spend"], reading: { sizes: { variables: 3 } } });
  expect(readForPage({ text: example("plant.mps"), data })).toMatchObject({ unused: ["ads", "spend"], faults: [] });
  expect(readForPage({ text: "maximize sum(x[i] for i in 1..2e6)" }).faults).toMatchObject([{ line: 1 }]);
});

describe("completion", () => {
  function offered(marked: string, explicit = false) {
    const state = EditorState.create({ doc: marked.replace("‸", "") });
    const context = new CompletionContext(state, marked.indexOf("‸"), explicit);
    return complete(context, new Map([["ads", ["Spend", "New users"]]]))?.options.map(({ label }) => label);
  }
  const TOWNS = "table towns\ntown,need\nYork,3\nend\nbudget = 5\n";

  test("offers a table's columns after a dot, also through a row of it", () => {
    expect(offered(`${TOWNS}maximize sum(ads.‸`)).toEqual(["Spend", '"New users"']);
    expect(offered(`${TOWNS}maximize sum(t.n‸ for t in towns)`)).toEqual(["town", "need"]);
  });

  test("offers tables, definitions and functions on request", () => {
    expect(offered(`${TOWNS}maximize b‸`, true)).toEqual(expect.arrayContaining(["ads", "towns", "budget", "sqrt"]));
  });

  test.each(["maximize x‸", "maximize 1.‸", "maximize ads.spend‸", "maximize x\ns.t‸", "# ads.‸"])(
    "leaves Enter alone in %j",
    (text) => expect(offered(text)).toBeUndefined(),
  );
});
