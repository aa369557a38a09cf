import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { read } from "../../functions/formats/index.ts";
import type { Result } from "../../functions/model/result.ts";
import { knobsOf, sweepTargetsOf, withNumber } from "../../web/live/knobs.ts";
import { loosened } from "../../web/live/loosen.ts";
import { evenValues, scaleOf, spell, sweepRangeOf } from "../../web/live/scale.ts";
import { wordsOf } from "../../web/reading/words.ts";
import { changeOf, decisionsOf } from "../../web/text/decision.ts";
import { limitsOf } from "../../web/text/limits.ts";
import { proofFinding } from "../../web/text/proof.ts";
import { shortNames } from "../../web/text/short-names.ts";

const MODEL = `table shops
  shop, size
  Leeds, 4
  York, 7
end
budget = 1200 # a month
share = 12.5%
loss = -3
third = 1/3
tiny = 2e-3
unit = "York"
total = sum(shops.size)
pay = [1, 2]
maximize x / y
subject to
  budget: x <= budget
  floor: 2.50 <= y
  band: 1 <= x + y <= total
  x - y <= 100 # spread
  x >= 0`;

test("every plain number that has a name gets a slider, and nothing that follows from others", () => {
  const knobs = knobsOf({ text: MODEL }, read(MODEL));
  expect(knobs.map((knob) => `${knob.name} ${spell(knob, knob.value)}`)).toEqual([
    "budget 1200",
    "share 12.5%",
    "loss -3",
    "third 1/3",
    "tiny 0.002",
    "floor 2.50",
  ]);
  expect(sweepTargetsOf(read(MODEL), knobs).slice(-2)).toEqual([
    { name: "unit", table: "shops" },
    { name: "floor", value: 2.5, decimals: 2, isPercent: false },
  ]);
});

test("a move rewrites that number alone, in the text or in the data that overrides it", () => {
  for (const [name, from] of [
    ["budget", "1200"],
    ["share", "12.5%"],
    ["loss", "-3"],
    ["third", "1/3"],
    ["floor", "2.50"],
  ])
    expect(withNumber({ text: MODEL.replaceAll("\n", "\r\n") }, name, "7").text).toBe(MODEL.replace(from, "7"));
  const given = { text: MODEL, data: { budget: 900 } };
  expect(knobsOf(given).filter(({ name }) => name === "budget")).toMatchObject([{ value: 900 }]);
  expect(withNumber(given, "budget", "950")).toEqual({ text: MODEL, data: { budget: 950 } });
});

test("every slider of every example writes a number that reads back", () => {
  const folder = new URL("../../examples/", import.meta.url);
  const files = readdirSync(folder).filter((name) => name.endsWith(".ratio"));
  for (const text of files.map((name) => readFileSync(new URL(name, folder), "utf8")))
    for (const knob of knobsOf({ text }, read(text))) {
      const { max } = scaleOf(knob);
      const moved = withNumber({ text }, knob.name, spell(knob, max));
      expect(knobsOf(moved).find(({ name }) => name === knob.name)).toEqual({ ...knob, value: max });
      expect(withNumber(moved, knob.name, spell(knob, knob.value)).text).toBe(text);
    }
});

test("a slider can come back to its value, keeps its sign, and keeps a whole number whole", () => {
  const knobs = fc.record({
    digits: fc.integer({ min: -1e7, max: 1e7 }),
    decimals: fc.nat(5),
    isPercent: fc.boolean(),
  });
  const holds = fc.property(knobs, ({ digits, decimals, isPercent }) => {
    const value = Number(`${digits}e-${decimals}`);
    const { min, max, step } = scaleOf({ name: "k", value, decimals, isPercent });
    expect([min <= value, value <= max, min < max, min * max >= 0]).toEqual([true, true, true, true]);
    expect((value - min) / step).toBeCloseTo(Math.round((value - min) / step), 6);
    const { from, to, count } = sweepRangeOf(value);
    const swept = evenValues(from, to, count);
    expect(swept).toContain(value);
    if (decimals === 0) expect([min, step, ...swept].every(Number.isInteger)).toBe(true);
  });
  fc.assert(holds, { seed: 1, numRuns: 500 });
  expect(scaleOf({ name: "k", value: 1200, decimals: 0, isPercent: false })).toEqual({ min: 0, max: 2400, step: 10 });
  expect(sweepRangeOf(1200)).toEqual({ from: 960, to: 1440, count: 9 });
});

test("a limit is loosened outwards, and a count by a whole step", () => {
  expect(loosened({ lower: -0.4, upper: 1200 })).toEqual({ lower: -0.42, upper: 1260 });
  expect(loosened({ lower: 0, upper: 3 })).toEqual({ lower: -1, upper: 4 });
  expect(loosened({ lower: 0, upper: 0.35 }, true)).toEqual({ lower: -0.01, upper: 0.37 });
});

test("a value with a tail of digits has round marks, on its slider and in its sweep", () => {
  const knob = { name: "k", value: -200 / 3, decimals: Infinity, isPercent: false };
  expect(scaleOf(knob)).toEqual({ min: -133.4, max: 0, step: 0.1 });
  expect(sweepRangeOf(1 / 3)).toEqual({ from: 0.253, to: 0.413, count: 9 });
  expect(sweepRangeOf(8, false)).toEqual({ from: 6.4, to: 9.6, count: 9 });
});

test("a row is in percent where a whole side of it is, in figures or by name", () => {
  const text = `most = 40%
maximize x
subject to
  plain: x / y <= 35%
  turned: (2.5%) <= x / y
  named: x / y <= most
  band[k]: 5% <= x / (y + k) <= 50% for k in 1..2
  x / (y + 3) <= 9%
  part: x <= 40% * y
  mixed: x + y <= 7; also: x / y <= 1%`;
  const { percent } = wordsOf({ text }, read(text));
  expect([...percent]).toEqual(["plain", "turned", "named", "band[1]", "band[2]", "row 6"]);
  const targets = sweepTargetsOf(read(text), knobsOf({ text }, read(text)), percent);
  expect(targets.find(({ name }) => name === "named")).toMatchObject({ value: 40, isPercent: true });
  const melt = readFileSync(new URL("../../examples/melt-charge.ratio", import.meta.url), "utf8");
  expect([...wordsOf({ text: melt }, read(melt)).percent]).toEqual([
    "grade[carbon]",
    "grade[chromium]",
    "grade[nickel]",
  ]);
});

test("names that are cut for a plot still differ", () => {
  const names = [
    "Leeds",
    "Southern depot",
    "Northern depot, bay 1",
    "Northern depot, bay 12",
    "Northern depot A, upper floor",
    "Northern depot B, upper floor",
  ];
  const short = shortNames(names, 12);
  expect(short.slice(0, 3)).toEqual(["Leeds", "Southern de…", "…epot, bay 1"]);
  expect([new Set(short).size, Math.max(...short.map(({ length }) => length))]).toEqual([names.length, 12]);
});

test("the objective and a row without a name go by the model's words", () => {
  expect(wordsOf({ text: MODEL.replace("x / y", "total_x / total_y") }, read(MODEL))).toEqual({
    objective: "total_x / total_y",
    rows: { "row 4": "x - y <= 100" },
    percent: new Set(),
    whole: new Set(),
    bounds: new Map(),
  });
});

const sizes = (wholeVariables: number) => ({ variables: 0, wholeVariables, ratios: 0, constraints: 0, nonzeros: 0 });

test("a decision counts what is chosen, and lists amounts", () => {
  const solution = { "run[a]": 1, "run[b]": 0, "run[c]": 1, x: 1, y: 0 };
  expect(decisionsOf(solution, sizes(5))).toEqual([
    { family: "run", summary: "2 of 3 chosen", members: [{ label: "a" }, { label: "c" }], omitted: 0 },
    {
      family: "",
      summary: "",
      members: [
        { label: "x", value: 1 },
        { label: "y", value: 0 },
      ],
      omitted: 0,
    },
  ]);
  expect(decisionsOf(solution, sizes(0))[0].summary).toBe("");
  const many = Object.fromEntries(Array.from({ length: 20 }, (_, place) => [`v${place}`, place]));
  expect(decisionsOf(many, sizes(0))).toMatchObject([
    { summary: "19 of 20 in use", members: { 0: { value: 19 } }, omitted: 11 },
  ]);
});

test("a decision turns where a whole value or what is in use changes, and not where amounts shift", () => {
  expect(changeOf({ "r[a]": 0, "r[b]": 1 }, { "r[a]": 1, "r[b]": 0 }, new Set(["r[a]", "r[b]"]))).toEqual({
    text: "Adds a; drops b",
    isTurn: true,
  });
  expect(changeOf({ x: 2, y: 0 }, { x: 3, y: 1e-13 }, new Set(["y"]))).toEqual({
    text: "Moves x 2 → 3",
    isTurn: false,
  });
  expect(changeOf({ x: 1 }, { x: 0 }, new Set())).toEqual({ text: "Moves x 1 → 0", isTurn: true });
  expect(changeOf({ x: 2 }, { y: 5 }, new Set()).text).toBe("Adds y; drops x");
});

test("limits come by worth, with both sides of a kink, and without those that are worth nothing", () => {
  const row = (name: string, value: number, upper: number, price: number | null) => ({
    name,
    value,
    slack: upper - value,
    lower: null,
    upper,
    price,
  });
  const result = {
    constraints: [
      row("whole", 7, 9, null),
      row("idle", 1, 5, 0),
      row("small", 2, 2, 3),
      row("large", 100, 100, 1),
      row("kinked", 1, 1, 0),
    ],
    boundPrices: { x: -2 },
    kinks: [{ name: "kinked", of: "row", rising: 0, falling: 4 }],
    solution: { x: 0 },
  } as unknown as Result;
  expect(limitsOf(result).map(({ name, worth }) => `${name}: ${worth}`)).toEqual([
    "large: +1 per unit higher",
    "small: +3 per unit higher",
    "kinked: 0 per unit higher, -4 per unit lower",
    "whole: ",
    "x: -2 per unit higher",
  ]);
});

test("the page calls an answer checked only if the checker accepts the bound and reaches the value", () => {
  const result = { objective: 2 } as Result;
  const toneOf = (valid: boolean, objective: number, miss: { what: string; by: number } | null = null) =>
    proofFinding({ verdict: { valid, bound: 2.1, message: "", solution: { objective, miss } } }, result).tone;
  expect([toneOf(true, 2), toneOf(false, 2), toneOf(true, 1.9), toneOf(true, 2, { what: "a row", by: 1 })]).toEqual([
    "good",
    "caution",
    "bad",
    "caution",
  ]);
});
