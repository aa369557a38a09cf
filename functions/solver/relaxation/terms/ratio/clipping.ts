// Clips a ratio's polygon, around a point, to what the variables' bounds allow. It takes no LP.

import type { Side } from "../../../../expression/interval.ts";
import { roundingOf } from "../../../../expression/rounding.ts";
import { addTo } from "../../../base/vector.ts";
import { charge } from "../../../base/work.ts";
import type { Definition, HalfPlane, LocalDomain } from "../../handler.ts";
import { sagsAround, slopesBetween } from "./envelope.ts";
import { clip, leastOn, type Polygon, type Spot, seenFrom } from "./polygon.ts";

const MOST_STEPS = { ratio: 6, sag: 2 };

/** A half-plane is kept if it cuts off this share of the way from the polygon's edge to the point. */
const LEAST_GAIN = 0.03;

/** A half-plane that holds all that the variables' bounds allow, and the point at which it touches. */
type Oracle = (n: number, d: number) => { plane: HalfPlane; touch: Spot };

/** `sides` define N and D. */
export function planesFromBounds(
  local: LocalDomain,
  sides: readonly Definition[],
  spot: Spot,
  side: Side,
): HalfPlane[] {
  const oracle = boxOracle(local, sides);
  const planes: HalfPlane[] = [];
  let polygon = local.polygon as Polygon;
  const keep = (plane: HalfPlane): boolean => {
    const least = leastOn(polygon, 0, plane[0], plane[1]);
    if (!(plane[2] - least > LEAST_GAIN * (plane[0] * spot[0] + plane[1] * spot[1] - least))) return false;
    planes.push(plane);
    polygon = clip(polygon, plane);
    return true;
  };
  for (const sign of [1, -1]) keep(extremeRatio(oracle, spot, sign));
  const seen = seenFrom(side, spot);
  for (const end of [0, 1])
    for (let step = 0; step < MOST_STEPS.sag && polygon.length; step++) {
      const sag = sagsAround(seenFrom(side, polygon), seen)[end];
      if (sag.depth === 0 || !keep(oracle(...seenFrom(side, slopesBetween(seen, sag.spot))).plane)) break;
    }
  return planes;
}

/** Dinkelbach's steps from the point's own ratio to the least or the largest one. */
function extremeRatio(oracle: Oracle, spot: Spot, sign: number): HalfPlane {
  const start = spot[0] / spot[1];
  for (let step = 1, level = start; ; step++) {
    const { plane, touch } = oracle(sign, -sign * level);
    const next = touch[0] / touch[1];
    const isMoving = touch[1] * spot[1] > 0 && Math.abs(next - level) > LEAST_GAIN ** 2 * Math.abs(next - start);
    if (!isMoving || step === MOST_STEPS.ratio) return plane;
    level = next;
  }
}

function boxOracle({ lower, upper, tally }: LocalDomain, sides: readonly Definition[]): Oracle {
  const costs = new Float64Array(lower.length);
  return (n, d) => {
    addTo(costs, n, sides[0].terms);
    addTo(costs, d, sides[1].terms);
    let magnitude = 0;
    const touch = sides.map(({ terms: { index, value }, column, constant }, side) => {
      let sum = constant;
      let size = Math.abs(constant);
      for (let k = 0; k < index.length; k++) {
        const j = index[k];
        if (value[k] === 0 || j === column) continue;
        sum += value[k] * (costs[j] >= 0 ? lower[j] : upper[j]);
        size += Math.abs(value[k]) * Math.max(-lower[j], upper[j]);
      }
      magnitude += Math.abs(side ? d : n) * size;
      charge(tally, 300 + 4 * index.length);
      return sum;
    }) as Spot;
    for (const { terms } of sides) for (let k = 0; k < terms.index.length; k++) costs[terms.index[k]] = 0;
    return {
      plane: [n, d, n * touch[0] + d * touch[1] - 4 * roundingOf(sides[0].terms.index.length, magnitude)],
      touch,
    };
  };
}
