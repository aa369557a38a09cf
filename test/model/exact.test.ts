import fc from "fast-check";
import { expect, test } from "vitest";
import {
  exactProduct,
  exactQuotient,
  exactSum,
  floor,
  fromDecimal,
  isExact,
  lowestTerms,
  meaningOf,
  nearest,
} from "../../functions/expression/exact.ts";

test.each([
  [0.3, 3n, 10n],
  [-250000.1, -2500001n, 10n],
  [1 / 3, 1n, 3n],
  [0.1 + 0.2, 3n, 10n],
  [-22 / 7, -22n, 7n],
  [0.333333333333333, 333333333333333n, 10n ** 15n],
  [1e-30, 1n, 10n ** 30n],
  [2e20, 2n * 10n ** 20n, 1n],
])("%d means %d/%d", (value, n, d) => {
  expect(isExact(value)).toBe(true);
  expect(lowestTerms(meaningOf(value))).toEqual({ n, d });
});

test("any other number is inexact, and means its shortest decimal", () => {
  expect([Math.PI, Math.SQRT2, Infinity].some(isExact)).toBe(false);
  expect(meaningOf(Math.PI)).toEqual({ n: 3141592653589793n, d: 10n ** 15n });
});

test("a long decimal is rounded as JavaScript reads it", () => {
  const decimals = fc.tuple(fc.bigInt({ min: -(10n ** 30n), max: 10n ** 30n }), fc.integer({ min: -300, max: 250 }));
  fc.assert(
    fc.property(
      decimals,
      ([digits, power]) => nearest(fromDecimal(`${digits}e${power}`)) === Number(`${digits}e${power}`),
    ),
    { seed: 1, numRuns: 2000 },
  );
});

test("arithmetic is on what the numbers mean", () => {
  expect([exactSum(250000.4, -250000.1), exactSum(1e9 + 0.3, -1e9), exactSum(1 / 3, 2 / 3)]).toEqual([0.3, 0.3, 1]);
  expect([exactProduct(0.1, 3), exactProduct(1.1, 1.1), exactQuotient(0.3, 0.1)]).toEqual([0.3, 1.21, 3]);
  expect([floor(meaningOf(-2.5)), floor(meaningOf(2.5)), floor(meaningOf(-2))]).toEqual([-3n, 2n, -2n]);
});
