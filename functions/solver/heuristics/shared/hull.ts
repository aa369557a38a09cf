import type { Tally } from "../../base/tally.ts";
import { charge } from "../../base/work.ts";

/** A point as the objective sees it: the linear part, and then N and D of each ratio. */
export type Image = Float64Array;

const MOST_MOVES = 200;
const LINE_STEPS = 30;

export function imageValue(image: Image): number {
  let value = image[0];
  for (let k = 1; k < image.length; k += 2) value += image[k] / image[k + 1];
  return value;
}

/** The objective's slope at `image + step·(to − from)`, in that direction. */
function slopeOf(image: Image, from: Image, to: Image, step: number): number {
  let slope = to[0] - from[0];
  for (let k = 1; k < image.length; k += 2) {
    const [riseN, riseD] = [to[k] - from[k], to[k + 1] - from[k + 1]];
    const denominator = image[k + 1] + step * riseD;
    slope += (riseN * image[k + 1] - riseD * image[k]) / (denominator * denominator);
  }
  return slope;
}

/** A step of at most `most` at which the objective stops falling along `to − from`, by the Illinois method. */
function lineMinimum(image: Image, from: Image, to: Image, most: number): number {
  let [low, high] = [0, most];
  let [lowSlope, highSlope] = [slopeOf(image, from, to, 0), slopeOf(image, from, to, most)];
  const flat = 1e-4 * Math.abs(lowSlope);
  if (!(highSlope > 0)) return most;
  for (let turn = 0; turn < LINE_STEPS; turn++) {
    // Every third step bisects, since a small denominator makes the slope far from linear.
    const step = turn % 3 === 2 ? (low + high) / 2 : low + ((high - low) * lowSlope) / (lowSlope - highSlope);
    const slope = slopeOf(image, from, to, step);
    if (Math.abs(slope) <= flat && turn > 0) return step;
    if (slope < 0) [low, lowSlope] = [step, slope];
    else [high, highSlope] = [step, slope];
  }
  return low;
}

/** Moves `weights` toward a local minimum over the images' convex hull, by pairwise Frank–Wolfe steps. */
export function descendInHull(images: Image[], weights: number[], accuracy: number, tally: Tally): Image {
  const here = new Float64Array(images[0].length);
  images.forEach((image, v) => {
    for (let k = 0; k < here.length; k++) here[k] += weights[v] * image[k];
  });
  for (let move = 0; move < MOST_MOVES; move++) {
    const slopes = images.map((image) => slopeOf(here, here, image, 0));
    let [best, worst] = [0, weights.findIndex((weight) => weight > 0)];
    slopes.forEach((slope, v) => {
      if (slope < slopes[best]) best = v;
      if (weights[v] > 0 && slope > slopes[worst]) worst = v;
    });
    charge(tally, 100 + 3 * here.length * (images.length + 6));
    if (!(slopes[worst] - slopes[best] > accuracy)) break;
    const step = lineMinimum(here, images[worst], images[best], weights[worst]);
    if (!(step > 0)) break;
    weights[worst] -= step;
    weights[best] += step;
    for (let k = 0; k < here.length; k++) here[k] += step * (images[best][k] - images[worst][k]);
  }
  return here;
}
