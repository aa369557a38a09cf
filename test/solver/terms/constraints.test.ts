// Each rule against the validator: it holds where its row does, and nothing that it says of a box loses such a point.
import { expect, test } from "vitest";
import { isSwitchedOn } from "../../../functions/solver/relaxation/handler.ts";
import { complete } from "../../../functions/solver/relaxation/point.ts";
import { randomSource, times } from "../../support/random.ts";
import { violationAt } from "../../support/validator.ts";
import { dot, isCovered, isWithin, localOf, meets, programOf } from "./scenes.ts";

const ROWS = [
  "if b then 2x - y <= 1.01",
  "if not b then -1.01 <= x + 3y <= 2.01",
  "(2x - y + 1)/(x + y) <= 1.51",
  "0.51 <= (x + 1)/(2y - 1) <= 4.01",
  "1e-9/(x - y) <= 0.51e-9",
  "if b then (x + 1)/(y - 1) >= 0.26",
  "(x + 1)/(y + b) < 1\ninteger x, y",
  "x in {-3, -0.5, 0, 1.25, 4}",
];

const EXACTLY = {
  allows: (miss) => miss <= 0,
  at: (point) => ({ ...EXACTLY, meets: ({ terms, lower, upper }) => isWithin(dot(terms, point), lower, upper) }),
};

test.each(ROWS)("%s", (row) => {
  const program = programOf(`variables x, y, b\nmaximize x + y + b\nsubject to\n-4 <= x, y <= 4\n${row}\nbinary b`);
  const [handler] = program.handlers;
  const isStrict = (point) => !row.includes(" < ") || (point[0] + 1) / (point[1] + point[2]) < 1;
  const seen = { points: 0, refused: 0, divisions: 0 };
  for (let seed = 0; seed < 300; seed++) {
    const { whole, unit, pick } = randomSource(seed);
    const ends = [...times(2, () => [whole(-4, 4), whole(-4, 4)].sort((a, b) => a - b)), [whole(0, 1), 1]];
    const draw = () => ends.map(([lower, upper]) => pick([lower, upper, lower + unit() * (upper - lower)]));
    const all = times(30, () => complete(program, draw()));
    const isFeasible = (point) => !violationAt(program.problem, Array.from(point.slice(0, 3)));
    for (const point of all.filter((each) => !handler.pole || each[handler.pole.column] !== 0)) {
      const isOn = isSwitchedOn(handler.indicator, { lower: point, upper: point });
      expect(!isOn || handler.holds(point, EXACTLY.at(point)), `seed ${seed}`).toBe(isFeasible(point));
      seen.refused += Number(!isFeasible(point));
    }

    const [lower, upper] = [Math.min, Math.max].map((end) =>
      all[0].map((_, j) => end(...all.map((point) => point[j]))),
    );
    const local = localOf(program, lower, upper);
    const points = all.filter((point) => isFeasible(point) && isStrict(point));
    if (!points.length || !isSwitchedOn(handler.indicator, local)) continue;
    const rows = [];
    handler.propagate(local);
    handler.estimate(local, (_, each) => rows.push(each));
    const divisions = [undefined, ...all.slice(0, 3), complete(program, draw()).with(0, 0.3)].map((probe) =>
      handler.branch(local, probe),
    );
    for (const point of points) {
      const isInRange = handler.columns.every((j) => isWithin(point[j], lower[j], upper[j]));
      const isInRows = rows.every((each) => !Number.isFinite(dot(each.terms, program.scale)) || meets(each, point));
      const isInParts = divisions.every((parts) => isCovered(parts, handler, point));
      expect([isInRange, isInRows, isInParts], `seed ${seed}`).toEqual([true, true, true]);
    }
    handler.hold?.(points[0], local);
    expect(handler.columns.every((j) => isWithin(points[0][j], lower[j], upper[j]))).toBe(true);
    seen.points += points.length;
    seen.divisions += divisions.filter(Boolean).length;
  }
  expect(seen.points).toBeGreaterThan(500);
  expect(seen.divisions).toBeGreaterThan(20);
  expect(seen.refused > 0).toBe(!row.includes(" in "));
});
