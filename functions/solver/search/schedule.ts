// The one schedule of all that searches beside the tree. Each subsolver is given work by how it has fared.

import type { Steps } from "../base/steps.ts";
import { entered, ownWorkOf } from "../base/tally.ts";
import { incumbentPoint } from "./incumbent.ts";
import type { Relaxation } from "./nodes/relaxation.ts";
import type { Search } from "./search.ts";
import { boundOf } from "./search.ts";

export interface Subsolver {
  /** In `stats.parts`. */
  readonly name: string;
  /**
   * "any": between any two LPs, since it has no use for the relaxation.
   * "node": between two nodes. It works on the whole problem, and may leave the relaxation at another node.
   * "point": once a node's LP is solved. It sets out from each new incumbent, and when its turn is due, from that LP's point.
   */
  readonly timing: "any" | "node" | "point";
  /** The search's own work before its first turn. */
  readonly headStart?: number;
  /** `start` has a value for every column, which need not be consistent. Unless the timing is "point", it is the last LP point, or empty before the first. */
  run(start: Float64Array): Steps;
  /** The search's own work before its next turn, after one that took `spent`. */
  rest?(spent: number, hasImproved: boolean): number;
}

/** What a subsolver works with. */
export interface Toolkit {
  readonly relaxation: Relaxation;
  /** Has every local search set out from a point, whatever that costs. */
  descend(point: Float64Array): Steps;
}

/** Gives nothing for a program that is not of its kind. */
export type SubsolverMaker = (tools: Toolkit) => Subsolver | undefined;

/** By default the search does this many times a turn's work before the next. A turn is promising until there is an incumbent. */
const REST = { promising: 3, fruitless: 11 };

/** It takes so many rounds of turns at most, and so much work and a share of all the work before it. */
const LAST_EFFORT = { name: "last effort", rounds: 24, work: 0.03, share: 0.2 };

export class Schedule implements Toolkit {
  readonly relaxation: Relaxation;
  readonly #subsolvers: Subsolver[];
  /** The incumbent that each subsolver last had. */
  readonly #seen = new Map<Subsolver, unknown>();
  #turnsUnderWay = 0;
  #lastPoint: Float64Array = new Float64Array(0);

  constructor(relaxation: Relaxation, makers: readonly SubsolverMaker[]) {
    this.relaxation = relaxation;
    this.#subsolvers = makers.flatMap((make) => make(this) ?? []);
    for (const subsolver of this.#subsolvers) this.#seen.set(subsolver, relaxation.context.search.incumbent);
  }

  /** Runs the search's own steps, and before and between them the subsolvers that can go at any time. */
  *beside<Outcome>(steps: Steps<Outcome>): Steps<Outcome> {
    const anytime = this.#anytime;
    if (!anytime.length) return yield* steps;
    try {
      for (;;) {
        // Another's turn is broken into only for a first plan.
        if (!this.#turnsUnderWay || !this.relaxation.context.search.incumbent)
          for (const subsolver of anytime) if (this.#isDue(subsolver)) yield* this.#turn(subsolver, this.#lastPoint);
        const step = steps.next();
        if (step.done) return step.value;
        yield step.value;
      }
    } finally {
      steps.return(undefined as Outcome);
    }
  }

  /** Where no proof is in reach, the plan is all that is left to give. It is done once in a search. */
  *lastEffort(): Steps {
    const { search, tally } = this.relaxation.context;
    if (LAST_EFFORT.name in search.due) return;
    search.due[LAST_EFFORT.name] = 0;
    const end = (1 + LAST_EFFORT.share) * tally.work + LAST_EFFORT.work;
    for (let round = 0; round < LAST_EFFORT.rounds; round++)
      for (const subsolver of this.#anytime)
        if (tally.work < end && search.due[subsolver.name] !== Infinity) yield* this.#turn(subsolver, this.#lastPoint);
  }

  *betweenNodes(): Steps {
    for (const subsolver of this.relaxation.context.search.isSpared ? [] : this.#subsolvers) {
      if (subsolver.timing !== "node" || !this.#isDue(subsolver)) continue;
      yield* this.#turn(subsolver, this.#lastPoint);
      yield "checkpoint";
    }
  }

  *atPoint(point: Float64Array): Steps {
    const { context } = this.relaxation;
    this.#lastPoint = point;
    for (const subsolver of this.#subsolvers) {
      if (subsolver.timing !== "point") continue;
      const news = this.#seen.get(subsolver) === context.search.incumbent ? undefined : incumbentPoint(context);
      if (news || this.#isDue(subsolver)) yield* this.#turn(subsolver, news ?? point);
      this.#seen.set(subsolver, context.search.incumbent);
    }
  }

  *descend(point: Float64Array): Steps {
    for (const subsolver of this.#subsolvers) if (subsolver.timing === "point") yield* subsolver.run(point);
  }

  get #anytime(): Subsolver[] {
    return this.relaxation.context.search.isSpared ? [] : this.#subsolvers.filter(({ timing }) => timing === "any");
  }

  #isDue({ name, headStart = 0 }: Subsolver): boolean {
    const { search, tally } = this.relaxation.context;
    return ownWorkOf(tally) >= (search.due[name] ?? headStart);
  }

  /** A turn that is cut short rests as long as it ran, so that a search which is taken up does not begin with it. */
  *#turn(subsolver: Subsolver, start: Float64Array): Steps {
    const { search, tally } = this.relaxation.context;
    const [began, before, from] = [tally.work, search.incumbent, ownWorkOf(tally)];
    let rest: number | undefined;
    this.#turnsUnderWay++;
    try {
      yield* entered(tally, subsolver.name, subsolver.run(start));
      const [spent, hasImproved] = [tally.work - began, search.incumbent !== before];
      rest = subsolver.rest?.(spent, hasImproved) ?? spent * REST[hasImproved || !before ? "promising" : "fruitless"];
    } finally {
      this.#turnsUnderWay--;
      search.due[subsolver.name] = Math.max(search.due[subsolver.name] ?? 0, from) + (rest ?? tally.work - began);
    }
  }
}

/** From 1 up, as the gap falls below a tenth of the incumbent's value: there is then less and less left to find. */
export function closenessOf(search: Search): number {
  const { incumbent } = search;
  return incumbent ? Math.max(1, (0.1 * Math.abs(incumbent.value)) / (incumbent.value - boundOf(search)) || 1) : 1;
}
