// The best whole value lies exactly on a limit whose numbers no double holds. The oracle works in BigInt fractions.
import { expect, test } from "vitest";
import { read } from "../../functions/formats/index.ts";
import { randomSource, times } from "../support/random.ts";
import { run } from "./support.ts";

test.each([
  ["min n st r: n/51 >= 2; integer n", 102],
  ["max n st r: n/366 <= 2; integer n", 732],
  ["min n st r: 100*n/365 >= 10000; integer n", 36500],
  ["max n st r: 100*n/1.08 <= 10000; integer n", 108],
  ["max z st r: z/365 = 3/365; 0 <= z <= 50; integer z", 3],
  ["max z st r: z/1.08 < 5/1.08; 0 <= z <= 50; integer z", 4],
  ["max z st z/1.1 - 0.9 = 1/110; binary z", 1],
  ["max z st r: 49.9*z/52 - 100 <= 49.9*19/52 - 100; 0 <= z <= 50; integer z", 19],
  ["min n + 9y st r: n/51 + y >= 2; y = 0; integer n", 102],
  ["w = [107000, 916000, 7400]; share = w/sum(w); binary x[1..3]; max sum(x) st r: sum(share*x) >= 100%", 3],
  [
    "p = [192.86, 455.14, 654.37]; w = [52363, 49368, 48637]; binary x[1..3]; max sum(x) st sum(p*x)/sum(w*x) >= sum(p)/sum(w)",
    3,
  ],
  ["p = [230.25, 35.54]; m = [2, 1]; integer n[1..2]; min sum(n) st sum(p*n)/52 >= sum(p*m)/52; m <= n <= m", 3],
  ["max n st r: 353325127.77*1.226774*n + 417.7 <= 353325127.77*1.226774*203 + 417.7; integer n", 203],
  ["max n st r: 353325127.77*1.226774*n + 417.7 <= 353325127.77*1.226774*203 + 417.69; integer n", 202],
  ["max n st r: 156323498.09*0.6362534*n + 38.19 < 156323498.09*0.6362534*4703 + 38.19; integer n", 4702],
  ["max 365p st p in {1/365, 35/365, 50/365}; r: 365p = 35", 35],
  ["max 365p st p in {1/365, 3/365, 50/365}; p <= 3/365", 3],
  ["max 365p st p in {1/365, 3/365, 50/365}; p < 3/365", 1],
  ["max p^2 st p in {1, sqrt(2), 2}; r: p^2 <= 2", 2],
  ["variables x[1..51]; max sum(x) st r: sum(x) = 1; x in {0, 1/51}", 1],
  ["max n + 0.001*sqrt(1 - n/183) st n = 183", 183],
  ["max n + 0.001*sqrt(1 - n/183) st 0 <= n <= 188; integer n", 183],
  ["max n + 0.001*sqrt(4351293*14/4328155 - 4351293*n/4328155) st 0 <= n <= 50; integer n", 14],
  ["max p/sqrt(19) st p in [k*sqrt(19) for k in 0..10]; p <= sqrt(19*36)", 6],
  ["min p/sqrt(19) st p in [k*sqrt(19) for k in 0..10]; p > sqrt(19*36)", 7],
  ["max n st r: n*log(1.002) <= m*log(1.002^13); m = 1; integer n, m", 13],
  ["max 1/(n/51 + 1) st -51 <= n <= 0; integer n", 51],
  ["max n st n <= log(1000)/log(10); integer n", 3],
  ["max n st n < log(125)/log(5); integer n", 2],
  ["max n st n <= log(1.21)/log(1.1); integer n", 2],
  ["min n st n >= log(125)/log(5); integer n", 3],
  ["max n st n <= 1000^(1/3); integer n", 10],
  ["max n st n <= sqrt(6)^2; integer n", 6],
  ["max n st n <= 2.9999999999999; integer n", 2],
  ["max n st n <= 3 - 1e-17; integer n", 2],
])("%s gives %d", async (text, best) => {
  const { problem, warnings } = read(text.replaceAll("; ", "\n"));
  const { status, objective } = await run(problem);
  expect([status, objective]).toEqual(["optimal", expect.closeTo(best, 9)]);
  expect(warnings).toEqual([]);
});

test("a row's value and slack are in its own units", async () => {
  const { constraints } = await run("max n st r: n/51 <= 2.01\ninteger n");
  expect(constraints[0]).toMatchObject({ value: expect.closeTo(2, 12), slack: expect.closeTo(0.01, 12) });
});

test.each([1.002, 1.035, 1.1, 3, 7])("a whole power of %d is found from its log", async (base) => {
  for (const k of [2, 3, 5, 7, 11, 12])
    for (const label of ["", "r:"])
      for (const [sense, sign, best] of [
        ["max", "<=", k],
        ["min", ">=", k],
        ["max", "<", k - 1],
        ["min", ">", k + 1],
      ]) {
        const text = `${sense} n st ${label} n ${sign} log(${base}^${k})/log(${base})\ninteger n`;
        expect((await run(text)).objective, text).toBe(best);
      }
});

/** A text, and its value as `top / bottom` with a positive bottom. */
type Typed = [text: string, top: bigint, bottom: bigint];

const decimal = (digits: number, places: number): Typed => [
  (digits / 10 ** places).toFixed(places),
  BigInt(digits),
  10n ** BigInt(places),
];
const add = ([s, a, b]: Typed, [t, c, d]: Typed): Typed => [`(${s} + ${t})`, a * d + c * b, b * d];
const multiply = ([s, a, b]: Typed, [t, c, d]: Typed): Typed => [`(${s} * ${t})`, a * c, b * d];
const divide = ([s, a, b]: Typed, [t, c, d]: Typed): Typed => [`(${s} / ${t})`, a * d, b * c];

const SIGNS: Record<string, (excess: bigint) => boolean> = {
  "<=": (excess) => excess <= 0n,
  ">=": (excess) => excess >= 0n,
  "=": (excess) => excess === 0n,
  "<": (excess) => excess < 0n,
  ">": (excess) => excess > 0n,
};

const [FIRST, COUNT] = (process.env.TIES ?? "1,300").split(",").map(Number);
const MOST = 6;

/** One row over `x` and `y`, whose limit is its own value at a point. */
function tieOf(seed: number): { text: string; best: number | null; isStrict: boolean } {
  const { whole, pick } = randomSource(seed);
  const divisor = (): Typed => pick([decimal(whole(2, 400), 0), decimal(whole(101, 125), 2)]);
  const factor: () => Typed = pick([
    (): Typed => divide(decimal(whole(1, 9), 0), divisor()),
    (): Typed => divide(decimal(whole(100, 99_999), 2), divisor()),
    (): Typed => divide(decimal(whole(1e5, 1e7), 0), decimal(whole(1e6, 1e7), 0)),
    (): Typed => multiply(decimal(whole(1e9, 1e10), 2), decimal(whole(5e5, 2e6), 6)),
  ]);
  const [a, b, c] = times(3, factor);
  const linear = (x: Typed, y: Typed): Typed => add(multiply(a, x), multiply(b, y));
  const side: (x: Typed, y: Typed) => Typed = pick([
    linear,
    (x: Typed, y: Typed): Typed => add(linear(x, y), c),
    (x: Typed, y: Typed): Typed => add(multiply(a, add(x, y)), decimal(41_770, 2)),
    (x: Typed, y: Typed): Typed => add(multiply(a, multiply(x, y)), multiply(b, y)),
    (x: Typed, y: Typed): Typed => divide(linear(x, y), add(x, decimal(3, 0))),
    (x: Typed, y: Typed): Typed => divide(add(x, c), add(multiply(b, y), a)),
  ]);
  const at = (x: number, y: number): Typed => side(decimal(x, 0), decimal(y, 0));
  const [tieX, tieY, sign] = [whole(1, MOST), whole(1, MOST), pick(Object.keys(SIGNS))];
  const [limit, top, bottom] = at(tieX, tieY);
  let best: number | null = null;
  for (let x = 0; x <= MOST; x++)
    for (let y = 0; y <= MOST; y++) {
      const [, n, d] = at(x, y);
      const distance = 2 * Math.abs(x - tieX) + 3 * Math.abs(y - tieY);
      if (SIGNS[sign](n * bottom - top * d)) best = Math.min(best ?? distance, distance);
    }
  const [row] = side(["x", 1n, 1n], ["y", 1n, 1n]);
  const text = `min 2abs(x - ${tieX}) + 3abs(y - ${tieY}) st r: ${row} ${sign} ${limit}\n0 <= x, y <= ${MOST}\ninteger x, y`;
  return { text, best, isStrict: !sign.includes("=") };
}

test("a point on a limit is feasible, unless the limit is strict", async () => {
  for (let seed = FIRST; seed < FIRST + COUNT; seed++) {
    const { text, best, isStrict } = tieOf(seed);
    const { problem, warnings } = read(text);
    const { status, objective } = await run(problem);
    const expected = isStrict && warnings.some((warning) => warning.includes("is read as")) ? 0 : best;
    expect
      .soft([status, objective], `${seed}: ${text}`)
      .toEqual([expected === null ? "infeasible" : "optimal", expected]);
  }
});
