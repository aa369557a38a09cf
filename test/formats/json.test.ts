import fc from "fast-check";
import { expect, test } from "vitest";
import { parseJson, read } from "../../functions/formats/index.ts";
import { faultsOf, refusal } from "./support.ts";

test.each([
  ['{"sense": "max",\n}', /^1:16 .*no comma after the last/],
  ["{'sense': 1}", /^1:2 .*double quotes/],
  ['{"a": NaN}', /^1:7 .*not "NaN"/],
  ['{"a": .5}', /^1:7 .*not ".5"/],
  ['{"a": 1 // one\n}', /^1:9 JSON has no comments/],
  ['{"a":\u00a01}', /^1:6 .*U\+00a0/],
  ['{"a": "b', /^1:7 .*never closed/],
  ['{"a": [1, 2', /^1:12 .*the end of the text/],
  ['{"x": 1, "\\u0078": 2}', /^1:10 "x" stands twice/],
  [`{"a": ${"[".repeat(200)}`, /^1:206 .*200 levels/],
])("%j is refused", (text, expected) => expect(refusal(text)).toMatch(expected));

test("a fault in the problem has its path, and the place where it stands", () => {
  const text = '{\n"sense": "max",\n"variables": [{"name": "x"},\n  {"nme": "y"}],\n"objective": {}}';
  expect(faultsOf(() => read(text))).toEqual([
    { path: "variables[1].nme", line: 4, column: 4, message: 'Unknown field "nme". Did you mean "name"?' },
    { path: "variables[1].name", line: 4, column: 3, message: expect.stringContaining("missing") },
  ]);
});

test("whatever JSON.stringify writes is read as JSON.parse reads it", () => {
  fc.assert(
    fc.property(fc.jsonValue({ stringUnit: "binary" }), fc.nat(2), (value, indent) => {
      const text = JSON.stringify(value, null, indent);
      expect(parseJson(text)).toEqual(JSON.parse(text));
    }),
    { seed: 2, numRuns: 300 },
  );
});
