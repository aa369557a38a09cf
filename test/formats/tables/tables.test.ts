import { expect, test } from "vitest";
import { tableOfRows } from "../../../functions/formats/tables/data.ts";
import { readData, readTable, Table } from "../../../functions/formats/tables/index.ts";
import { faultsOf } from "../support.ts";

const cellsOf = (table: Table) => [
  table.headings,
  ...table.keys.map((_, row) => table.headings.map((_, column) => table.value(row, column))),
];
const numbersOf = (table: Table, column = 1) => table.keys.map((_, row) => table.number(row, column));
const prices = (delimiter: string, ...cells: string[]) =>
  readTable("t", [`item${delimiter}price`, ...cells.map((cell, at) => `i${at}${delimiter}"${cell}"`)].join("\n"));

const PLAN = [
  ["item", "unit cost", "share"],
  ["Oak chair", 1200.5, 0.15],
  ["007", 3, 0.4],
];
const plain = "item,unit cost,share\nOak chair,1200.5,0.15\n007,3,0.4\n";

test.each([
  ["commas", plain],
  ["a byte-order mark and Windows line ends", `\ufeff${plain.replaceAll("\n", "\r\n")}`],
  ["semicolons and decimal commas", "item;unit cost;share\nOak chair;1.200,50 €;15 %\n007;3,00 €;0,4"],
  ["tabs", "item\tunit cost\tshare\nOak chair\t$1,200.50\t15%\n007\t$3.00\t40%"],
  ["Excel's sep= line", `sep=;\n${plain.replaceAll(",", ";")}`],
  ["typed spaces and quotes", '  item, "unit cost", share\n  "Oak chair", "1,200.50", 15%\n  007,   3, .4'],
  ["typed thousands", "item, unit cost, share\nOak chair, $1,200.50, 15%\n007, $3, 40%"],
  ["tabs as padding", `\t${plain.replaceAll(",", ",\t").replaceAll("\n", "\n\t")}`],
  ["bars", plain.replaceAll(",", "|")],
  [
    "Markdown",
    "## Plan\n\n| item | unit cost | share |\n|:-|--:|:-:|\n| **Oak chair** | \\$1,200.50 | 15% |\n| `007` | 3 | 0.4 |",
  ],
  [
    "a database's frame",
    "+--+---+\n| item | unit cost | share |\n+---+\n| Oak chair | 1200.5 | 0.15 |\n| 007 | 3 | 0.4 |\n+---+",
  ],
  [
    "aligned columns",
    "Plan\nitem       unit cost  share\n-----  ---\nOak chair  1,200.50   15%\n007        3          0,4",
  ],
  ["single spaces", 'item "unit cost" share\n"Oak chair" 1200.5 0.15\n007 3 0.4'],
  ["a Markdown fence", `\`\`\`csv\n${plain}\`\`\`\n`],
  ["a title", `Plan 2027\n${plain}`],
  ["a title with a comma, and a date", `Plan, second draft\nSaved:,2027-01-05\n\n${plain}`],
  ["a title with as many commas", `Plan, May, draft\n\n${plain}`],
  ["a margin and empty rows", `,Plan,,\n,,,\n${plain.replace(/^(?=.)/gm, ",").replaceAll("\n", ",\n,,,\n")}`],
  ["a heading of two lines", plain.replace("unit cost", '"unit\ncost"')],
])("a table with %s", (_, text) => {
  const table = readTable("plan", text);
  expect(cellsOf(table)).toEqual(PLAN);
  expect(table).toMatchObject({ named: true, keys: ["Oak chair", "007"], warnings: [] });
});

test.each([
  ["weight\n1,5\n2,25", [["weight"], [1.5], [2.25]]],
  ["product name\nOak chair\nPine desk", [["product name"], ["Oak chair"], ["Pine desk"]]],
  [
    ",cost\na,1\nb,2",
    [
      ["", "cost"],
      ["a", 1],
      ["b", 2],
    ],
  ],
  [
    "\tx\ty\na\t1\t2",
    [
      ["", "x", "y"],
      ["a", 1, 2],
    ],
  ],
  [
    "Sales\nshop,2026,2027\na,1,2",
    [
      ["shop", "2026", "2027"],
      ["a", 1, 2],
    ],
  ],
  [
    "name,note\na,x;y\nb,z;w",
    [
      ["name", "note"],
      ["a", "x;y"],
      ["b", "z;w"],
    ],
  ],
  [
    "Plan, May\nname;cost, net\nSmith, J;1",
    [
      ["name", "cost, net"],
      ["Smith, J", 1],
    ],
  ],
  [
    "name;cost, net\na;1,5",
    [
      ["name", "cost, net"],
      ["a", 1.5],
    ],
  ],
  [
    "name,cost,\na,1,new\nb,2,old",
    [
      ["name", "cost", ""],
      ["a", 1, "new"],
      ["b", 2, "old"],
    ],
  ],
  [
    'name\tcost\n"Big" one\t1\n#4\t2',
    [
      ["name", "cost"],
      ['"Big" one', 1],
      ["#4", 2],
    ],
  ],
])("the cells of %j", (text, cells) => expect(cellsOf(readTable("t", text))).toEqual(cells));

test.each([
  [";", ["1,5", "1,500", "1.234,5", "−2"], [1.5, 1.5, 1234.5, -2], []],
  [";", ["2.5", "1,500", "1.500"], [2.5, 1500, 1.5], []],
  [
    "\t",
    ["$12,000", "$-", " $ -   ", "($40)", "$(40)", "-£3", "1,20,000"],
    [12000, 0, 0, -40, -40, -3, 120000],
    ['"$12,000" is read as 12000, and "-£3"'],
  ],
  [
    ";",
    ["CHF 1'200.50", "12 kr", "USD 7", "300円", "TRUE"],
    [1200.5, 12, 7, 300, 1],
    [`"CHF 1'200.50" is read as 1200.5, and "12 kr"`],
  ],
  [
    ";",
    ["R$ 1.200,50", "1 200,500 zł", "- €"],
    [1200.5, 1200.5, 0],
    ['"R$ 1.200,50" is read as 1200.5, and "1 200,500 zł"'],
  ],
  [",", ["1.125", "7%", "1e3"], [1.125, 0.07, 1000], ['"7%" is read as 0.07, and "1.125"']],
])("between %j, the numbers %j", (delimiter, cells, values, mixed) => {
  const table = prices(delimiter, ...cells);
  expect(numbersOf(table)).toEqual(values);
  expect(table.warnings).toEqual(
    mixed.map((pair) => expect.stringContaining(`${pair} in the same column is in another unit`)),
  );
});

test.each([
  [";", "1.500"],
  ["\t", "1,500"],
  [",", "1,500"],
  [";", "1,859 €"],
  ["\t", "$3.499"],
])("between %j, %j alone has two readings", (delimiter, cell) => {
  expect(() => numbersOf(prices(delimiter, cell))).toThrow(/row "i0", column "price": .* may be/);
});

test("a mark that comes from outside the column is announced", () => {
  const announced = (table: Table) => [numbersOf(table), table.warnings.join()];
  expect(announced(readTable("t", "a;b;c\nx;1.500;0,5"))).toEqual([[1500], expect.stringContaining("read as 1500")]);
  expect(announced(readTable("t", 'a,b,c\nx,1.500,"0,5"'))).toEqual([[1500], expect.stringContaining("read as 1500")]);
  expect(announced(prices(",", "1.500"))).toEqual([[1.5], expect.stringContaining("read as 1.5")]);
  expect(announced(prices(";", "12.000 €"))).toEqual([[12000], expect.stringContaining("read as 12000")]);
  expect(announced(prices(",", "950", "1,200"))).toEqual([[950, 1200], expect.stringContaining("read as 1200")]);
  expect(() => numbersOf(readTable("t", "a;b;version\nx;1.500;1.2\ny;2;beta"))).toThrow(/may be/);
});

test.each([
  ["pos", "1.1", "1.2"],
  ["day", "01.10", "15.10"],
  ["version", "2.15", "10.40"],
])("a column %s of %s and %s may hold codes, and does not prove the decimal point", (heading, first, second) => {
  const table = (last: string) => readTable("t", `k;v;${heading}\na;1.200;${first}\nb;${last};${second}`);
  expect(() => numbersOf(table("950"))).toThrow(/"1.200" may be 1.2 or 1200/);
  const doubtful = table("1.125");
  expect([numbersOf(doubtful), doubtful.warnings]).toEqual([[1.2, 1.125], [expect.stringContaining("read as 1.2")]]);
});

test.each(["item,v,\n,2025,2026\na,1,2", "item,2025\na,1\nitem,2026\na,2"])(
  "a row of %j that may hold headings is pointed out",
  (text) => expect(readTable("t", text).warnings).toEqual([expect.stringContaining("If it holds headings")]),
);

test("a column of amounts proves the decimal point", () => {
  const table = readTable("t", "k;v;price\na;1.200;19.99\nb;950;4.5");
  expect([numbersOf(table), table.warnings]).toEqual([[1.2, 950], []]);
});

test.each(["", "Total"])("subtotals that keep their group's name, beside %j, are left out", (label) => {
  const table = readTable("t", `region,k,v\nN,A,1\nN,B,2\nN,${label},3\nS,C,4\nS,D,8\nS,${label},12`);
  expect([numbersOf(table, 2), table.warnings]).toEqual([[1, 2, 4, 8], [expect.stringContaining("left out")]]);
});

test("a used cell that is no number names its place; an unused one may hold anything", () => {
  const text = "ad,spend,most\nA,12€50,\nB,,inf\nC,3,4";
  const table = readTable("ads", text, 10);
  expect(faultsOf(() => table.number(0, 1))).toEqual([
    { line: 11, column: 1, message: 'Table "ads", row "A", column "spend": Write a number, not "12€50".' },
  ]);
  expect(faultsOf(() => readTable("ads", text).number(1, 1))).toEqual([
    { path: "data.ads", message: expect.stringMatching(/^Table "ads", line 3, row "B", column "spend": .* empty/) },
  ]);
  expect([0, 1, 2].map((row) => table.limit(row, 2))).toEqual([undefined, Infinity, 4]);
});

test.each([
  ["a,b\nx,1,5\ny,2,5", /line 2: This row has 3 cells, under 2 headings/],
  ["a,b,note\nx,1,5,\ny,2,", /line 2: This row has 4 cells/],
  ["a\tb\nx\t1\t2\ny\t3\t4", /Give column C a heading/],
  ['a,b\n"x,1\ny,2', /line 2: .*does not close/],
  ["\n,,\n", /It is empty/],
  ["item,v,\nitem,2025,2026\na,1,2", /line 2: This is a second line of headings/],
])("%j is refused", (text, message) => expect(() => readTable("t", text)).toThrow(message));

test.each([
  ["k,v\n2026,1\n2027,1", true, [2026, 2027]],
  ["k,v\n7,1\n007,1", true, [7, "007"]],
  ["k,v\n12345678901234567,1\n12345678901234568,1", true, ["12345678901234567", "12345678901234568"]],
  ["k,v\na,1\na,2", false, [1, 2]],
  ["k,v\n0.5,1\n3,2", false, [1, 2]],
])("the rows of %j", (text, named, keys) => {
  const table = readTable("t", text);
  expect([table.named, table.keys, table.rowOf(keys[1])]).toEqual([named, keys, 1]);
});

test("groups that differ only in spelling are pointed out, once they are compared", () => {
  const table = readTable("t", "ad,channel\na,Search\nb,Social\nc,search");
  expect([table.keys.length, table.warnings]).toEqual([3, []]);
  expect(table.keys.map((_, row) => table.value(row, 1))).toEqual(["Search", "Social", "search"]);
  expect(table.warnings).toEqual([expect.stringMatching(/row "c", column "channel": "search" and "Search" count as/)]);
});

test("a heading matches in any case, unless two differ only by case", () => {
  const table = readTable("t", "Name,x,X,Cost,y,y\na,1,2,3,4,5");
  expect(["NAME", "x", "X", "y", "cots"].map((heading) => table.column(heading))).toEqual([
    0,
    1,
    2,
    undefined,
    undefined,
  ]);
  expect(table.noColumn("cots")).toMatch(/Did you mean "Cost"/);
  expect(table.noColumn("y")).toMatch(/Rename one/);
});

test.each([
  ["Total,30,4.00", 2, /"Total" holds the sums of the others, and is left out/],
  ["Grand total:,$30,", 2, /left out/],
  ["Total,30,2", 2, /left out/],
  ["Total,30,4.01", 2, /left out/],
  [",30,4", 2, /with no name holds the sums/],
  ["Total,30,4\n\nSource: our books", 2, /left out.*taken for a remark/],
  ["Total,31,9", 3, /counts as an item/],
  ["Search total,30,4\nc,1,1", 3, /"Search total" holds the sums/],
  ["Search total,31,4\nc,1,1\nAverage,9,9", 5, /"Search total" counts as an item.*1 more, down to "Average"/],
  ["Subtotal,30,4\nc,5,1\nGrand Total,35,5", 3, /"Subtotal" holds the sums.*"Grand Total" holds the sums/],
  ["X total,30,4\nc,5,1\nY total,5,1\nTotal,35,5", 3, /1 more, down to "Y total".*"Total" holds the sums/],
  ["All products,30,4", 3, /"All products" counts as an item/],
  ["c,5,1\nCompany,35,5", 4, /"Company" counts as an item/],
  ["c,30,4", 3, /^$/],
  [",30,4\nc,5,1\nd,6,1\n,11,2", 4, /with no name holds the sums.*1 more\.$/],
  [",30,4\nc,5,1\n,5,1\n,35,5", 3, /with no name holds the sums.*1 more.*with no name holds the sums/],
  [",30,4\nc,5,1\n,6,1", 5, /with no name counts as an item/],
  [",31,4\nc,5,1\n,6,1", 5, /^$/],
])("a table that ends in %j", (last, length, warning) => {
  const table = readTable("t", `k,v,w\na,10,1.50\nb,20,2.50\n${last}`);
  expect([table.length, table.warnings.join()]).toEqual([length, expect.stringMatching(warning)]);
});

test.each([
  [["50¢", "$2"], /"50¢" is read as 50, and "\$2" in the same column is in another unit/],
  [["5%", "7", "9%"], /"5%" is read as 0.05, and "7"/],
  [["$5", "7 €"], /another unit/],
  [["$5", "7", "($9)", "-$1"], /^$/],
  [["5%", "0.07", "1"], /^$/],
])("a column of %j warns only of mixed units", (cells, warning) => {
  const table = readTable("t", `k,v\n${cells.map((cell, row) => `r${row},${cell}`).join("\n")}`);
  numbersOf(table);
  expect(table.warnings.join()).toMatch(warning);
});

test("row objects are a table", () => {
  const table = tableOfRows("t", [
    { shop: "007", 2027: 1.234, open: true },
    { shop: "b", 2027: "$1,200.50", extra: { any: [] } },
  ]);
  expect(table).toMatchObject({ headings: ["shop", "2027", "open", "extra"], keys: ["007", "b"] });
  expect([...numbersOf(table), table.number(0, 2), table.limit(1, 2)]).toEqual([1.234, 1200.5, 1, undefined]);
});

test("data holds numbers, texts, lists and tables", () => {
  const data = readData({ n: 1, unit: "Leeds", u: [[1], [2, "a"]], rows: [{ a: 1 }], sheet: { csv: plain } });
  expect([...data.values()]).toEqual([1, "Leeds", [[1], [2, "a"]], expect.any(Table), expect.any(Table)]);
});

test.each([
  [[1], "data"],
  [{ a: null }, "data.a"],
  [{ a: Number.NaN }, "data.a"],
  [{ a: [1, [2, true]] }, "data.a[1][1]"],
  [{ a: [{ b: 1 }, 2] }, "data.a[1]"],
  [{ a: { b: 1 } }, "data.a"],
  [{ a: { csv: 1 } }, "data.a.csv"],
  [{ a: JSON.parse(`${"[".repeat(300)}${"]".repeat(300)}`) }, "data.a"],
  [{ a: Array.from({ length: 2000 }, (_, at) => ({ [`k${at}`]: 1 })) }, "data.a"],
])("bad data %# is refused at its path", (data, path) => expect(faultsOf(() => readData(data))[0].path).toBe(path));
