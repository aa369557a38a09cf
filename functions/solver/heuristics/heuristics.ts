import type { Steps } from "../base/steps.ts";
import { linearFractional } from "../relaxation/structure.ts";
import { incumbentPoint, offer } from "../search/incumbent.ts";
import type { Context } from "../search/method.ts";
import { FrankWolfe } from "./frank-wolfe.ts";
import { OneOpt } from "./one-opt.ts";
import { SuccessiveLps } from "./successive-lps.ts";

/** Beyond improving a new incumbent, looking for better ones may take this share of the work. */
const SHARE = 0.08;

/** Turns points of the relaxation into good feasible ones. */
export class Heuristics {
  readonly #context: Context;
  readonly #began: number;
  #oneOpt: OneOpt | undefined;
  #frankWolfe: FrankWolfe | undefined;
  #successiveLps: SuccessiveLps | undefined;
  #spent = 0;
  #polished: unknown;

  constructor(context: Context) {
    this.#context = context;
    this.#began = context.tally.work;
    this.#polished = context.search.incumbent;
  }

  /** Searches locally from the incumbent if it is new, and otherwise from this point if there is work to spare. */
  *improve(values: Float64Array): Steps {
    const { search, tally } = this.#context;
    const before = tally.work;
    const { point, verdict } = offer(this.#context, values);
    const fresh = search.incumbent === this.#polished ? undefined : incumbentPoint(this.#context);
    // A point that is better but not quite feasible is the likeliest to pay for its repair.
    const allowance = (verdict === "infeasible" || !search.incumbent ? 3 : 1) * SHARE * (before - this.#began);
    if (fresh || this.#spent <= allowance) yield* this.#descend(fresh ?? point, fresh ?? values);
    this.#polished = search.incumbent;
    this.#spent += tally.work - before;
  }

  /** Searches locally from this point, whatever that costs. */
  descend(values: Float64Array): Steps {
    return this.#descend(offer(this.#context, values).point, values);
  }

  /** `start` is a completed point, and `lifted` the point of the relaxation that it came from. */
  *#descend(start: Float64Array, lifted: Float64Array): Steps {
    const context = this.#context;
    const { integers, terms, variableCount } = context.program;
    const fractional = linearFractional(context.program);
    if (!fractional) {
      // With every variable held at a whole value, there is nothing left to move.
      if (integers.length === variableCount) return;
      this.#successiveLps ??= new SuccessiveLps(context);
      yield* this.#successiveLps.descend(lifted);
      return;
    }
    let point = start;
    if (integers.length && terms.every((term) => !term.isPiecewiseLinear || term === fractional.extreme)) {
      this.#oneOpt ??= new OneOpt(context, fractional);
      point = offer(context, this.#oneOpt.improve(start)).point;
    }
    // The largest ratio has no gradient where it matters; the relaxation's own points converge instead.
    if (fractional.combine === "max" || integers.length === variableCount) return;
    this.#frankWolfe ??= new FrankWolfe(context, fractional);
    yield* this.#frankWolfe.polish(point);
  }
}
