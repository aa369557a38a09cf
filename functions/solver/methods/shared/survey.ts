import type { Interval } from "../../../expression/interval.ts";
import type { Steps } from "../../base/steps.ts";
import { leastOver, type Vector } from "../../base/vector.ts";
import type { Lp } from "../../lp/lp.ts";
import { type Context, UNRESOLVED } from "../../search/method.ts";
import type { Obstacle } from "../../search/search.ts";
import { refusal } from "./scope.ts";

/** Ends a survey that leaves nothing to search: the region is empty, or else an LP has failed. */
export class NothingToSearch extends Error {
  readonly obstacle: Obstacle | undefined;

  constructor(obstacle?: Obstacle) {
    super(obstacle?.message ?? "The region is empty.");
    this.obstacle = obstacle;
  }
}

/** Works a figure out once for the whole search. Taking the search up again finds it in `search.survey`. */
export function* remembered<T>({ search }: Context, key: string, workOut: () => Steps<T>): Steps<T> {
  search.survey ??= {};
  const survey = search.survey as Record<string, T>;
  if (!Object.hasOwn(survey, key)) {
    survey[key] = yield* workOut();
    yield "checkpoint";
  }
  return survey[key];
}

/** A proved and finite lower bound on `sign · cost`. `subject` names the cost in a refusal. */
export function* leastOf(context: Context, lp: Lp, cost: Vector, sign: 1 | -1, subject: string): Steps<number> {
  const answer = yield* lp.minimize({ ...cost, value: Float64Array.from(cost.value, (value) => sign * value) });
  if (answer.status === "infeasible") throw new NothingToSearch();
  const bound = Math.max(answer.bound, leastOver(lp, cost, sign));
  if (Number.isFinite(bound)) return bound;
  if (answer.status !== "unbounded") throw new NothingToSearch(UNRESOLVED);
  throw refusal(context, `needs a bounded region, and ${subject} is unbounded on this one`, "Bound the variables");
}

/** The proved range of `cost`, remembered under `key`. */
export function* provedRange(context: Context, key: string, lp: Lp, cost: Vector, subject: string): Steps<Interval> {
  const least = yield* remembered(context, `least ${key}`, () => leastOf(context, lp, cost, 1, subject));
  const most = yield* remembered(context, `most ${key}`, () => leastOf(context, lp, cost, -1, subject));
  return [least, 0 - most];
}
