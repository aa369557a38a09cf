import { expect, test } from "vitest";
import { read } from "../../../../functions/formats/index.ts";
import { InputError } from "../../../../functions/model/errors.ts";
import { verdictAt } from "./compare.ts";
import { randomModel, randomPoint } from "./models.ts";

const [FIRST, COUNT] = (process.env.TEXTS ?? "0,500").split(",").map(Number);
const POINTS = 2;

function readingOf(text) {
  try {
    return read(text);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

test("a random text is read as what a plain interpreter makes of it", { timeout: 240 * COUNT }, () => {
  let agreeing = 0;
  for (let seed = FIRST; seed < FIRST + COUNT; seed++) {
    const text = randomModel(seed);
    const reading = readingOf(text);
    for (let point = 0; point < POINTS; point++) {
      const verdict = verdictAt(text, reading, randomPoint(POINTS * seed + point));
      expect(["agrees", "unsure", "refused"], `seed ${seed}:\n${text}\n`).toContain(verdict);
      if (verdict === "agrees") agreeing++;
    }
  }
  expect(agreeing).toBeGreaterThan(0.75 * POINTS * COUNT);
});
