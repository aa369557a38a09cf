import { expect, test } from "vitest";
import { read } from "../../functions/formats/index.ts";
import { summarize } from "../../functions/model/summary.ts";
import { warningsOf } from "../../functions/model/warnings.ts";
import { EXAMPLES } from "../formats/support.ts";

const warnings = (text: string) => warningsOf(read(text).problem);

test.each(EXAMPLES)("$name has no warnings", ({ text }) => expect(warnings(text)).toEqual([]));

test.each([
  ["max steel st\nsteal <= 4 - steel", /^The variable "steal" appears only once.*Did you mean "steel"/],
  ["max steel st\nsteel <= 4\nstel >= 0", /^The variable "stel" is in neither.*Did you mean "steel"/],
  ["max a + b + c + d + e + f + g", /^The variables "a", "b", "c", "d", "e" and 2 more each appear/],
  ["max 1e-6 x + 1e6 y st x, y <= 1", /span 12 orders of magnitude, from 0.000001 \(on "x"\) to 1000000 \(on "y"\)/],
])("%j warns", (text, expected) => expect(warnings(text)).toEqual([expect.stringMatching(expected)]));

test("a summary counts ratios and nonzeros wherever they stand", () => {
  const { problem } = read("max x/y + |x - z| st\nx/(y + z) <= 1\nx + y <= 2\nz <= 1\nbinary z");
  expect(summarize(problem)).toEqual({ variables: 3, wholeVariables: 1, constraints: 2, ratios: 2, nonzeros: 9 });
});
