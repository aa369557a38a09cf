import { incumbentPoint, offer } from "../incumbent.ts";
import type { Context } from "../method.ts";
import type { Steps } from "../steps.ts";
import { Flipper } from "./flips.ts";
import { Polisher } from "./polish.ts";

/** Beyond improving a new incumbent, looking for better ones may take this share of the work. */
const SHARE = 0.08;

/** Turns points of the relaxation into good feasible ones. */
export class Heuristics {
  readonly #context: Context;
  readonly #polisher: Polisher;
  readonly #began: number;
  #flipper: Flipper | undefined;
  #spent = 0;
  #polished: unknown;

  constructor(context: Context) {
    this.#context = context;
    this.#polisher = new Polisher(context);
    this.#began = context.tally.work;
    this.#polished = context.search.incumbent;
  }

  /** Searches locally from the incumbent if it is new, and otherwise from this point if there is work to spare. */
  *improve(values: Float64Array, counts: (ratio: number) => boolean): Steps {
    const { search, tally } = this.#context;
    const before = tally.work;
    const { point, verdict } = offer(this.#context, values);
    const fresh = search.incumbent === this.#polished ? undefined : incumbentPoint(this.#context);
    // A point that is better but not quite feasible is the likeliest to pay for its repair.
    const allowance = (verdict === "infeasible" ? 3 : 1) * SHARE * (before - this.#began);
    if (fresh || this.#spent <= allowance) yield* this.#descend(fresh ?? point, counts);
    this.#polished = search.incumbent;
    this.#spent += tally.work - before;
  }

  *#descend(start: Float64Array, counts: (ratio: number) => boolean): Steps {
    const { program } = this.#context;
    let point = start;
    if (program.whole.length && !program.absolutes.size) {
      this.#flipper ??= new Flipper(this.#context);
      point = offer(this.#context, this.#flipper.improve(start)).point;
    }
    // The largest ratio has no gradient where it matters; the relaxation's own points converge instead.
    const isSmooth = program.combine !== "max";
    if (isSmooth && program.whole.length < program.variableCount) yield* this.#polisher.polish(point, counts);
  }
}
