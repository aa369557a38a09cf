import { expect, test } from "vitest";
import { read } from "../../functions/formats/index.ts";
import { PLANT, PLANT_MPS, refusal } from "./support.ts";

const file = (type: string, rest: string) => `ROWS\n N cost\n ${type} r\nCOLUMNS\n x cost 1 r 1\n${rest}\nENDATA\n`;

test.each([
  ["fixed", PLANT_MPS],
  ["free", PLANT_MPS.replace(/ +/g, " ")],
  ["with tabs and no indent", PLANT_MPS.replace(/^ +/gm, "").replace(/ +/g, "\t")],
  ["with no set names", PLANT_MPS.replace(/ (RHS|BND) /g, "     ")],
  ["with the sense on one line", PLANT_MPS.replace("OBJSENSE\n    MAX", "* remark\n\nobjsense Maximize")],
])("a file that is %s", (_, text) => {
  expect(read(text)).toMatchObject({ format: "mps", warnings: [] });
  expect(read(text).problem).toEqual(PLANT);
});

test("names in fixed columns may hold spaces", () => {
  const { problem } = read(PLANT_MPS.replaceAll("HOURS", "HRS 1").replaceAll(" y  ", " y 2"));
  expect(problem.constraints?.[0]).toEqual({ name: "HRS 1", coefficients: { x: 1, "y 2": 2 }, upper: 14 });
});

test.each([
  ["L", 2, [3, 5]],
  ["L", -2, [3, 5]],
  ["G", -2, [5, 7]],
  ["E", 2, [5, 7]],
  ["E", -2, [3, 5]],
])("a row of type %s with the range %d", (type, range, [lower, upper]) => {
  expect(read(file(type, `RHS\n b r 5\nRANGES\n w r ${range}`)).problem.constraints).toEqual([
    { name: "r", coefficients: { x: 1 }, lower, upper },
  ]);
});

test.each([
  ["UP b x 1.5D1", { lower: 0, upper: 15 }],
  ["UP b x 1e30", { lower: 0 }],
  ["UP b x -1", { upper: -1 }],
  ["LO b x 0\n UP b x -1", { lower: 0, upper: -1 }],
  ["FX b x 2", { lower: 2, upper: 2 }],
  ["MI b x", {}],
  ["BV b x 1", { lower: 0, type: "binary" }],
  ["LI b x 1\n UI b x 3", { lower: 1, upper: 3, type: "integer" }],
])("the bound %j", (line, variable) => {
  expect(read(file("L", `BOUNDS\n ${line}`)).problem.variables).toEqual([{ name: "x", ...variable }]);
});

test("where programs differ, the convention that is followed comes with a warning", () => {
  const unbounded = read(PLANT_MPS.replace(/ UP BND +x.*\n/, ""));
  expect(unbounded.problem.variables[0]).toEqual({ name: "x", lower: 0, upper: 1, type: "integer" });
  expect(unbounded.warnings).toEqual([expect.stringContaining("between 0 and 1")]);

  const twoSets = read(file("L", "RHS\n a r 5\n b r 6"));
  expect(twoSets.problem.constraints?.[0].upper).toBe(5);
  expect(twoSets.warnings).toEqual([expect.stringContaining("first RHS set")]);

  const remarked = read(`*SENSE:Maximize\n${file("L", "")}`);
  expect([remarked.problem.sense, remarked.warnings.length]).toEqual(["max", 1]);
});

test("OBJNAME picks the objective, and the other N rows have no limits", () => {
  const { problem } = read(`OBJNAME r\n${file("N", "RHS\n b r 4")}`);
  expect(problem.objective).toEqual({ coefficients: { x: 1 }, constant: -4 });
  expect(problem.constraints).toEqual([{ name: "cost", coefficients: { x: 1 } }]);
});

test.each([
  [" y cots 1", /^6:4 .*Did you mean "cost"/],
  [" y cost 1,5", /^6:9 .*decimals with a point/],
  [" y cost 1 r", /^6:11 .*pairs/],
  [" x r 2", /^6:4 .*two values/],
  [" y r 1\n x r 2", /^7:2 .*starts again/],
  ["RHS\n b r 1 r 2", /^7:8 .*two values in RHS/],
  ["BOUNDS\n UP b y 1", /^7:7 No column/],
  ["BOUNDS\n SC b x 1", /^7:2 Semi-continuous/],
  ["QUADOBJ\n x x 1", /^6:1 "QUADOBJ" is not a section/],
  ["QCMATRIX r\n x x 1", /^6:1 "QCMATRIX" is not a section/],
])("%j is refused", (rest, expected) => expect(refusal(file("L", rest))).toMatch(expected));

test("a file that was cut short is refused", () => {
  expect(refusal(PLANT_MPS.slice(0, PLANT_MPS.indexOf("BOUNDS")))).toMatch(/^19:\d+ .*cut short/);
});
