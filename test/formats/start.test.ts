import { expect, test } from "vitest";
import { solutionCsv } from "../../functions/formats/solution-csv.ts";
import { readStart } from "../../functions/formats/start.ts";

const PLAN = { "x[Oak chair,2]": 1200.5, total: -0.25, "=sum": 3 };
const NAMES = [...Object.keys(PLAN), "result", "__proto__", "a\nb", "value"];
const problem = { sense: "min", variables: NAMES.map((name) => ({ name })), objective: {} };
const read = (text, encoding = "utf8") => readStart(Buffer.from(text, encoding), problem);

test.each([
  ["a solution", JSON.stringify(PLAN)],
  ["a result", JSON.stringify({ status: "limit", objective: 2, solution: PLAN })],
  ["a solve", JSON.stringify({ id: "1", result: { solution: PLAN } })],
  ["PowerShell's JSON", `\ufeff${JSON.stringify(PLAN)}\r\n`, "utf16le"],
  [
    "a German sheet",
    "\ufeffPlan;\r\n;\r\nVariable;Value\r\nx[Oak chair,2];1.200,50\r\ntotal;-0,25\r\n'=sum;3\r\n;\r\n",
  ],
  ["a pasted range", "x[Oak chair,2]\t$1,200.50\ntotal\t-25%\n=sum\t3\nresult\t"],
  ["typed lines", "name, amount\nx[Oak chair, 2], 1200.5\ntotal, -.25\n=sum, 3\n"],
  ["more columns", 'note,value,variable\nnew,1200.5,"x[Oak chair,2]"\n,-0.25,total\n7,3,=sum\n'],
])("reads %s", (_, text, encoding) => expect(read(text, encoding)).toEqual({ start: PLAN, warnings: [] }));

test("reads back what --csv and --json print, whatever the names", () => {
  const solution = Object.fromEntries(NAMES.map((name, at) => [name, 1.234 * 1e-7 ** at]));
  for (const text of [solutionCsv({ solution }), JSON.stringify({ solution }), JSON.stringify(solution)])
    expect(Object.entries(read(text).start)).toEqual(Object.entries(solution));
});

test.each([
  ["variable,value\ntotal,1\ntotl,2", /^line 3, .*"totl"\. Did you mean "total"/],
  ["variable,value\nx,1", /^line 2, .*each member its own value, as "x\[Oak chair,2\]"/],
  ["variable,value\ntotal,lots", /^line 2, .*Write a number, not "lots"/],
  ["variable,value\ntotal,1,5", /^line 2, .*two numbers/],
  ["variable;value\ntotal;1,500", /^line 2, .*may be 1500 or 1.5/],
  ["total,1\ntotal,2", /^line 2, .*two values/],
  ["variable,value\n", /No variable has a value/],
  ["", /No variable has a value/],
  ['{"solution": {\n"total": "1"}}', /^line 2, .*solution\.total: Write a finite number, not the text "1"/],
  ['{"status": "infeasible", "solution": null}', /has no solution/],
  ["[1, 2]", /Write numbers by variable name/],
])("refuses %j", (text, message) => expect(() => read(text)).toThrow(message));
