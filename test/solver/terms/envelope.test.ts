import { expect, test } from "vitest";
import { supportAt } from "../../../functions/solver/relaxation/terms/ratio/envelope.ts";
import { clip, leastOn, rectangle } from "../../../functions/solver/relaxation/terms/ratio/polygon.ts";
import { randomSource, times } from "../../support/random.ts";

/** A clipped rectangle on either side of D = 0, and points in it. */
function shape(seed) {
  const { unit, pick } = randomSource(seed);
  const [leastN, near] = [10 * unit() - 7, 10 ** (-3 * unit())];
  const sign = pick([1, -1]);
  const [leastD, mostD] = [sign * near, sign * (near + 5 * unit())].sort((a, b) => a - b);
  const draw = () => [leastN + 6 * unit(), pick([leastD, mostD, leastD + (mostD - leastD) * unit()])];
  const kept = draw();
  const planes = times(3, () => [unit() - 0.5, unit() - 0.5]).map(([n, d]) => [
    n,
    d,
    n * kept[0] + d * kept[1] - unit() / 2,
  ]);
  const points = times(300, draw).filter(([N, D]) => planes.every(([n, d, least]) => n * N + d * D >= least));
  return { polygon: planes.reduce(clip, rectangle(leastN, leastN + 6, leastD, mostD)), points: [kept, ...points] };
}

test("a supporting plane lies under the ratio, and as high as any mix of the corners allows", () => {
  for (let seed = 0; seed < 300; seed++) {
    const { polygon, points } = shape(seed);
    const { n, d, height } = supportAt(polygon, points[0], 0);
    const constant = leastOn(polygon, 1, -n, -d);
    expect(Math.min(...points.map(([N, D]) => N / D - n * N - d * D)), `seed ${seed}`).toBeGreaterThanOrEqual(constant);

    // A plane that was made for another point cannot be much higher here.
    const [N, D] = points[0];
    const rivals = points.slice(1, 8).map((point) => supportAt(polygon, point, 0));
    const best = Math.max(
      ...rivals.map((rival) => rival.n * N + rival.d * D + leastOn(polygon, 1, -rival.n, -rival.d)),
    );
    const spread = -leastOn(polygon, -1, 0, 0) - leastOn(polygon, 1, 0, 0);
    expect(best - height, `seed ${seed}`).toBeLessThanOrEqual(0.05 * (N / D - height) + 1e-3 * spread);
  }
});

test("on a line, a convex ratio gets its tangent and a concave one its secant", () => {
  expect(supportAt(rectangle(4, 4, 1, 4), [4, 2], 0).height).toBeCloseTo(2, 12);
  expect(supportAt(rectangle(-4, -4, 1, 4), [-4, 2], 0).height).toBeCloseTo(-3, 12);
});
