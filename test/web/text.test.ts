import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { isBinding } from "../../functions/model/binding.ts";
import { differencesOf, sharesOf } from "../../web/text/breakdown.ts";
import { curlCommand } from "../../web/text/commands.ts";
import { fileNameOf } from "../../web/text/names.ts";
import { formatBound, formatGap, formatNumber, formatObjective } from "../../web/text/numbers.ts";
import { optionsOf } from "../../web/text/settings.ts";
import { OUTCOMES, verdictOf } from "../../web/text/verdict.ts";

const doubles = fc.double({ min: 1e-200, max: 1e200, noNaN: true });
const numberOf = (text: string) => Number(text.replaceAll(",", ""));

describe("numbers", () => {
  test("an objective of any size keeps eight significant digits", () => {
    fc.assert(
      fc.property(doubles, fc.constantFrom(1, -1), (size, sign) => {
        expect(Math.abs(numberOf(formatObjective(sign * size)) / (sign * size) - 1)).toBeLessThan(5.1e-8);
      }),
      { seed: 1, numRuns: 1000 },
    );
  });

  test.each([
    [2, "2"],
    [1.6, "1.6"],
    [2.000000001, "2.0000000"],
    [-14753433.061, "-14,753,433"],
    [-14753433.06, "-14,753,433.06"],
    [123456789012.3, "123,456,789,012"],
    [1.23456789e-9, "1.2345679e-9"],
    [-0, "0"],
    [null, "—"],
  ])("the objective %s reads %s", (value, text) => expect(formatObjective(value)).toBe(text));

  test("a gap is never shown smaller than it is", () => {
    fc.assert(
      fc.property(doubles, (gap) => {
        expect(numberOf(formatGap(gap))).toBeGreaterThanOrEqual(gap * (1 - 2e-14));
        expect(numberOf(formatGap(gap))).toBeLessThanOrEqual(gap * 1.11);
      }),
      { seed: 1, numRuns: 1000 },
    );
  });

  test.each([
    [4.33333331, 4, "4.3333334"],
    [4.33333339, 5, "4.3333333"],
    [-4.33333339, -5, "-4.3333333"],
    [123456789012.3, 0, "123,456,789,013"],
    [2 + 4e-16, 2, "2"],
    [0, 1, "0"],
  ])("the bound %s is rounded away from the objective %s", (bound, objective, text) => {
    expect(formatBound(bound, objective)).toBe(text);
  });

  test("exact cents are kept, however large the sum", () =>
    expect([2_500_000.7, 384_250.24 + 1e-10, 1_234_567.891].map((value) => formatNumber(value))).toEqual([
      "2,500,000.7",
      "384,250.24",
      "1,234,568",
    ]));

  test("rounding noise is not shown", () => expect(formatNumber(0.1 + 0.2)).toBe("0.3"));
});

describe("the verdict", () => {
  const result = { status: "limit", stoppedBy: "time", objective: 2, bound: 3, gap: 1, message: "" };

  test("each outcome has its own words", () => {
    for (const field of ["label", "headline", "nextStep"])
      expect(new Set(Object.values(OUTCOMES).map((wording) => wording[field])).size).toBe(7);
  });

  test.each([
    [{}, "No feasible point does better than 3, so this value is within 1 (50%) of the best possible."],
    [{ bound: null, gap: null }, "This value is reached, but no bound on a better one is proved."],
    [{ objective: null, gap: null }, "No feasible point has been found. No feasible point does better than 3."],
    [{ objective: null, bound: null, gap: null }, ""],
  ])("claims no more than is known of %j", (known, proof) => {
    expect(verdictOf("done", { ...result, ...known }).proof).toBe(proof);
  });
});

describe("settings", () => {
  const empty = { method: "auto", relativeGap: "", absoluteGap: "", timeLimit: "", objective: " " };

  test("empty fields leave the defaults", () => expect(optionsOf(empty)).toEqual({ options: {}, invalid: [] }));

  test("units are understood", () => {
    const { options } = optionsOf({
      ...empty,
      method: "kuno",
      relativeGap: "5 %",
      absoluteGap: "0",
      timeLimit: " 2.5MIN ",
    });
    expect(options).toEqual({ method: "kuno", relativeGap: 0.05, absoluteGap: 0, timeLimit: 150 });
  });

  test.each(["0", "-1", "1,5", "1e999", "5%", "2 constructor", "0x10", "soon"])(
    "a time limit of %s is refused",
    (timeLimit) => {
      expect(optionsOf({ ...empty, timeLimit })).toEqual({ options: {}, invalid: ["timeLimit"] });
    },
  );
});

describe("the curl command", () => {
  const request = {
    origin: "http://localhost",
    solve: { id: "abc", format: "ratio", options: {} },
    needsApiKey: false,
  };

  /** The words that a shell would hand to curl. */
  function wordsOf(command: string): string[] {
    return execFileSync("sh", ["-c", `curl() { printf '%s\\0' "$@"; }\n${command}`], { encoding: "utf8" })
      .split("\0")
      .slice(0, -1);
  }

  test.each(["it's $(echo x) `echo y` \\ \"z\" !!\n'", "@model", "größe ≤ 3"])("hands over %j untouched", (text) => {
    const words = wordsOf(curlCommand({ ...request, solve: { ...request.solve, options: { objective: text } }, text }));
    expect(words.slice(-2)).toEqual(["--data-raw", text]);
    expect(new URL(words[1]).searchParams.get("objective")).toBe(text);
  });

  test.each([undefined, "x".repeat(5000), "a\tb", "\u001b[201~"])("fetches what cannot be pasted (%#)", (text) => {
    const command = curlCommand({ ...request, text });
    expect(command).toMatch(/^curl -fsS 'http:\/\/localhost\/api\/v1\/solves\/abc\/problem' \|\n/);
    expect(command).toMatch(/--data-binary @-$/);
  });
});

test.each([
  ["../../Größe: 2.exe", "größe-2-exe.csv"],
  ["<>", "result.csv"],
  [null, "result.csv"],
])("the name %s gives the file %s", (name, file) => expect(fileNameOf(name, "csv")).toBe(file));

test("shares go by size, so ratios that cancel still have them", () => {
  expect(
    sharesOf([
      { weight: 1, value: 3 },
      { weight: -3, value: 1 },
    ]),
  ).toEqual([0.5, 0.5]);
  expect(sharesOf([{ weight: 1, value: 0 }])).toEqual([null]);
});

test("a row binds to within rounding of its own size", () => {
  expect(
    [
      { value: 1e6, slack: 1e-3 },
      { value: 1, slack: 1e-3 },
      { value: 1, slack: null },
      { value: 1, slack: 1e-3, price: 2 },
    ].map((row) => isBinding({ price: null, ...row })),
  ).toEqual([true, false, false, true]);
});

test("two solutions are set side by side by name, whatever the name", () => {
  expect(
    differencesOf({ x: 1, y: 2 }, { y: 5, x: 1 + 1e-13, constructor: 4 }).map(({ name, change }) => [name, change]),
  ).toEqual([
    ["x", 0],
    ["y", 3],
    ["constructor", null],
  ]);
});
