// The one schedule of all that searches beside the tree. Each subsolver is given work by how it has fared.

import type { Steps } from "../base/steps.ts";
import { entered, ownWorkOf } from "../base/tally.ts";
import { incumbentPoint } from "./incumbent.ts";
import type { Relaxation } from "./nodes/relaxation.ts";

export interface Subsolver {
  /** In `stats.parts`. */
  readonly name: string;
  /**
   * "node": between two nodes. It works on the whole problem, and may leave the relaxation at another node.
   * "point": once a node's LP is solved. It sets out from each new incumbent, and when its turn is due, from that LP's point.
   */
  readonly timing: "node" | "point";
  /** The search's own work before its first turn. */
  readonly headStart?: number;
  /** `start` has a value for every column, which need not be consistent. It is empty between nodes. */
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

const NO_POINT = new Float64Array(0);

export class Schedule implements Toolkit {
  readonly relaxation: Relaxation;
  readonly #subsolvers: Subsolver[];
  /** The incumbent that each subsolver last had. */
  readonly #seen = new Map<Subsolver, unknown>();

  constructor(relaxation: Relaxation, makers: readonly SubsolverMaker[]) {
    this.relaxation = relaxation;
    this.#subsolvers = makers.flatMap((make) => make(this) ?? []);
    for (const subsolver of this.#subsolvers) this.#seen.set(subsolver, relaxation.context.search.incumbent);
  }

  *betweenNodes(): Steps {
    for (const subsolver of this.relaxation.context.search.isSpared ? [] : this.#subsolvers) {
      if (subsolver.timing !== "node" || !this.#isDue(subsolver)) continue;
      yield* this.#turn(subsolver, NO_POINT);
      yield "checkpoint";
    }
  }

  *atPoint(point: Float64Array): Steps {
    const { context } = this.relaxation;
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

  #isDue({ name, headStart = 0 }: Subsolver): boolean {
    const { search, tally } = this.relaxation.context;
    return ownWorkOf(tally) >= (search.due[name] ?? headStart);
  }

  /** A turn that is cut short rests as long as it ran, so that a search which is taken up does not begin with it. */
  *#turn(subsolver: Subsolver, start: Float64Array): Steps {
    const { search, tally } = this.relaxation.context;
    const [began, before, from] = [tally.work, search.incumbent, ownWorkOf(tally)];
    let rest: number | undefined;
    try {
      yield* entered(tally, subsolver.name, subsolver.run(start));
      const [spent, hasImproved] = [tally.work - began, search.incumbent !== before];
      rest = subsolver.rest?.(spent, hasImproved) ?? spent * REST[hasImproved || !before ? "promising" : "fruitless"];
    } finally {
      search.due[subsolver.name] = Math.max(search.due[subsolver.name] ?? 0, from) + (rest ?? tally.work - began);
    }
  }
}
