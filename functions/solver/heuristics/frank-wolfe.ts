import type { Steps } from "../base/steps.ts";
import { FARTHEST, ROW_ALLOWANCE } from "../base/tolerances.ts";
import { dot, entriesOf, type Vector } from "../base/vector.ts";
import { charge } from "../base/work.ts";
import { complete, isFeasible } from "../relaxation/point.ts";
import type { FractionalObjective } from "../relaxation/program.ts";
import { steepestRay } from "../relaxation/recession.ts";
import { RegionLp } from "../relaxation/region-lp.ts";
import { linearFractional } from "../relaxation/structure.ts";
import type { RatioHandler } from "../relaxation/terms/ratio/ratio.ts";
import { offer } from "../search/incumbent.ts";
import type { Context } from "../search/method.ts";
import type { SubsolverMaker } from "../search/schedule.ts";
import { allowedGap } from "../search/search.ts";
import { holdAround } from "./shared/hold.ts";
import { descendInHull, type Image, imageValue } from "./shared/hull.ts";

const MOST_VERTICES = 25;

/** The descent ends once it could gain no more than this share of the gap. */
const ACCURACY = 1e-3;

/** It also ends after this many steps in a row that gain under this share of what their gradient promised. */
const CRAWL = { steps: 2, share: 0.02 };

/**
 * Local descent by Frank–Wolfe: an LP finds the vertex that the gradient points to, and the best mix of the vertices
 * found so far is then sought in (N, D) space. Whole values and the signs that matter stay as they are.
 */
class FrankWolfe {
  readonly #context: Context;
  readonly #fractional: FractionalObjective;
  readonly #lp: RegionLp;

  constructor(context: Context, fractional: FractionalObjective) {
    this.#context = context;
    this.#fractional = fractional;
    this.#lp = new RegionLp(context, context.program);
  }

  /** `start` is a completed point, which need not be feasible. */
  *polish(start: Float64Array): Steps {
    const context = this.#context;
    const { program, search, tally } = context;
    const { linear, extreme } = this.#fractional;
    const ratios = this.#fractional.ratios.filter(
      ({ result }) => !extreme || result === extreme.args[start[extreme.winner]],
    );
    const imageOf = (point: Float64Array): Image =>
      Float64Array.of(
        dot(linear, point),
        ...ratios.flatMap((ratio) => [point[ratio.numerator], point[ratio.denominator]]),
      );
    let here = imageOf(start);
    if (!Number.isFinite(imageValue(here))) return;
    const lp = this.#lp;
    holdAround(program, lp, start);
    lp.startNear(start);
    const points = isFeasible(program, start, ROW_ALLOWANCE.strict) ? [start] : [];
    const images = points.map(imageOf);
    const weights = points.map(() => 1);
    let mix = start;
    for (let round = 0, crawled = 0; round < MOST_VERTICES && crawled < CRAWL.steps; round++) {
      const accuracy = ACCURACY * allowedGap(search);
      const cost = this.#gradient(ratios, here);
      const answer = yield* lp.minimize(cost, accuracy);
      let vertex = answer.status === "solved" ? answer.point : undefined;
      if (answer.status === "unbounded" && points.length) vertex = yield* this.#farPoint(lp, cost, mix, imageOf);
      if (!vertex || !Number.isFinite(imageValue(imageOf(vertex)))) return;
      offer(context, vertex, "vertex");
      const promise = dot(cost, mix) - dot(cost, vertex);
      if (points.length && promise <= accuracy) return;
      weights.push(points.length ? 0 : 1);
      points.push(vertex);
      images.push(imageOf(vertex));
      const before = imageValue(here);
      here = descendInHull(images, weights, accuracy / 4, tally);
      crawled = before - imageValue(here) < CRAWL.share * promise ? crawled + 1 : 0;
      mix = new Float64Array(start.length);
      points.forEach((point, v) => {
        if (weights[v] > 0) for (let j = 0; j < mix.length; j++) mix[j] += weights[v] * point[j];
      });
      charge(tally, mix.length * points.length);
      offer(context, mix, "vertex");
    }
  }

  #gradient(ratios: readonly RatioHandler[], image: Image): Vector {
    const entries = entriesOf(this.#fractional.linear);
    ratios.forEach(({ numerator, denominator }, i) => {
      entries.push([numerator, 1 / image[2 * i + 2]], [denominator, -image[2 * i + 1] / image[2 * i + 2] ** 2]);
    });
    return { index: entries.map(([column]) => column), value: entries.map(([, value]) => value) };
  }

  /** Where no vertex lies ahead, a point of a descending ray past which the objective has turned up again. */
  *#farPoint(
    lp: RegionLp,
    cost: Vector,
    from: Float64Array,
    imageOf: (point: Float64Array) => Image,
  ): Steps<Float64Array | undefined> {
    const ray = yield* steepestRay(this.#context, lp, cost);
    let last = imageValue(imageOf(from));
    for (let distance = 1; ray && distance < FARTHEST; distance *= 4) {
      const point = from.map((value, j) => value + distance * ray[j]);
      const value = imageValue(imageOf(point));
      if (value > last + 1e-9 * (1 + Math.abs(last))) return point;
      last = value;
    }
    return undefined;
  }
}

/** The largest ratio has no gradient where it matters; the relaxation's own points converge instead. */
export const frankWolfe: SubsolverMaker = ({ relaxation: { context } }) => {
  const { program } = context;
  const objective = linearFractional(program);
  if (!objective || objective.combine === "max" || program.integers.length === program.variableCount) return undefined;
  let descent: FrankWolfe | undefined;
  return {
    name: "Frank–Wolfe",
    timing: "point",
    run(start) {
      descent ??= new FrankWolfe(context, objective);
      return descent.polish(complete(program, start));
    },
  };
};
