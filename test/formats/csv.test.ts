import { expect, test } from "vitest";
import { read, write } from "../../functions/formats/index.ts";
import { solutionCsv } from "../../functions/formats/solution-csv.ts";
import { example, refusal } from "./support.ts";

const template = example("template.csv");
const table = (rows: string) => `kind,name,x,y,constant,lower,upper\nmaximize,,1,1,,,\n${rows}\n`;
const numbers = (delimiter: string, ...cells: string[]) =>
  [["kind", ...cells.map((_, at) => `x${at}`)], ["maximize", ...cells.map((cell) => `"${cell}"`)], ["lower bound"]]
    .map((row) => row.join(delimiter))
    .join("\n");

test("the template is the first example", () => {
  const model = example("two-plants.ratio").replace("(x + 2)", "$& as north").replace("(x + y + 3)", "$& as south");
  expect(read(template)).toMatchObject({ format: "csv", warnings: [], rowLines: [8, 9] });
  expect(read(template).problem).toEqual(read(model).problem);
});

test.each([
  ["semicolons", template.replaceAll(",", ";")],
  ["Excel's sep= line", `sep=;\n${template.replaceAll(",", ";")}`],
  ["tabs", template.replaceAll(",", "\t")],
  ["spaces around cells", template.replaceAll(",", " ,\u00a0")],
  ["every cell quoted", template.replace(/^.+$/gm, (line) => `"${line.replaceAll(",", '","')}"`)],
  ["empty rows and a first column", template.replace(/^(?=.)/gm, ",").replaceAll("\n", "\n\n,,,\n")],
  ["no trailing cells", template.replace(/,+$/gm, "")],
  ["capitals", template.replace(/^(?!Two)[a-z ]+/gm, (kind) => kind.toUpperCase()).replace("upper\n", "At Most\n")],
  ["remarks", `${template.replace("\n", "\nDraft of May\n")}# checked\n`],
  ["its columns in another order", template.replace(/^(?!Two)([^,\n]+),([^,]*)/gm, "$2,$1")],
])("the template with %s", (_, text) => expect(read(text).problem).toEqual(read(template).problem));

test.each([
  [";", ["1,5", "1,500", "1.234,5", "−2"], [1.5, 1.5, 1234.5, -2]],
  ["\t", ["0.5", "1.500", "1 000", "２．５"], [0.5, 1.5, 1000, 2.5]],
  [",", ["1.500", "$1,200.50", "7%", "(40)", "1,5E+03"], [1.5, 1200.5, 0.07, -40, 1500]],
])("between %j, the numbers %j", (delimiter, cells, values) => {
  const { problem, warnings } = read(numbers(delimiter, ...cells));
  expect(Object.values(problem.objective.coefficients ?? {})).toEqual(values);
  expect(warnings).toEqual([]);
});

test("a separator that could be either is settled by the other numbers, or refused", () => {
  expect(read(numbers(";", "0,5", "1.500")).warnings).toEqual([expect.stringContaining("read as 1500")]);
  expect(refusal(numbers(";", "2", "1.500"))).toMatch(/^2:14 Cell C2: "1.500" may be 1.5 or 1500/);
  expect(refusal(numbers(",", "1,500"))).toMatch(/may be 1500 or 1.5/);
});

test.each([
  ["constraint,c,1,5,2,,,6", /^3:22 Cell H3: .*decimal comma/],
  ["constraint,c,1,5,2,,6,", /^3:23 Cell H3: .*more cells than the header/],
  ["constraint,c,1,#N/A,,,6", /^3:16 Cell D3: Write a number/],
  ["constraint,c,1,1,,,", /Cell G3: Give this constraint a limit/],
  ["contraint,c,1,1,,,6", /^3:1 .*Did you mean "constraint"/],
  [",c,1,1,,,6", /^3:1 .*not nothing/],
  ["numerator,a,1,,,,", /^3:1 .*denominator right below/],
  ["denominator,a,1,,,,", /^3:1 .*below its numerator/],
  ["numerator,a,1,,,,\ndenominator,b,1,,,,", /^4:13 .*name of the numerator/],
  ["numerator,a,1,,,,\ndenominator,,,,,,", /^4:1 .*always zero/],
  ["lower bound,,0,0,,,5", /Cell G3: .*takes nothing under "upper"/],
  ["type,,yes,,,,", /Cell C3: Write integer, binary/],
  ["minimize,,1,,,,", /^3:1 .*one objective/],
  ['constraint,"c,1,1,,,6', /^3:1 .*does not close/],
])("%j is refused", (rows, expected) => expect(refusal(table(rows))).toMatch(expected));

test("a number among the notes may be a variable's, and warns", () => {
  expect(read("kind,x,notes\nmaximize,1,2\nlower bound,0,ours").warnings).toEqual([expect.stringMatching(/^Line 2: /)]);
});

test("a table without its header, or with a row above it, is refused", () => {
  expect(refusal("x,y\n1,2", { fileName: "a.csv" })).toMatch(/^1:1 A table needs a header/);
  expect(refusal(`constraint,c,1,1,,,6\n${table("")}`)).toMatch(/^1:1 .*above the header/);
  expect(refusal("kind,x,x\nmaximize,1,2")).toMatch(/^1:8 .*Two columns/);
});

test("names that a spreadsheet would run stay text, and come back as they were", () => {
  const { problem } = read('# =title\nmax "=1+1" + "@a" + "-b" + "+c" + "d;=e" + upper\nst\n"=row": upper <= 1');
  const text = write(problem, "csv");
  expect(text).toContain(`'=title,`);
  expect(text).toContain(`kind,name,'=1+1,'@a,'-b,'+c,"d;=e","""upper""",constant`);
  expect(text).toContain("constraint,'=row,");
  expect(read(text).problem).toEqual(problem);
  expect(solutionCsv({ solution: { "=1+1": -2, "a,b": 0.5 } })).toBe(`variable,value\n'=1+1,-2\n"a,b",0.5\n`);
});

test("a sparse problem is not blown up into a table", () => {
  const rows = Array.from({ length: 2000 }, (_, at) => `x${at} + x${at + 1} <= 1`);
  expect(() => write(read(`max x0\nst\n${rows.join("\n")}`).problem, "csv")).toThrow(/most of them empty/);
});
