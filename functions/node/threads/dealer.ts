// One search, shared among threads. The dealer holds the waiting nodes, and the limits.

import type { StopReason } from "../../model/result.ts";
import { type Allowance, absorb, type Node, partOf, type Search, withHeldNodes } from "../../solver/index.ts";
import { bytesOf } from "../../solver/run.ts";
import { drop } from "../../solver/search/bounds.ts";
import { dequeue, enqueue } from "../../solver/search/queue.ts";
import { isPruned, type Obstacle } from "../../solver/search/search.ts";
import type { Refill, Report } from "./messages.ts";

/** A hand holds this many times the nodes that its thread used up last time, so that it seldom runs out. */
const HAND = { least: 8, margin: 3 };

/** With less than this left for a thread, one alone goes on, and stops at the limit itself. */
const LEAST_ALLOWANCE: Allowance = { work: 0.25, nodes: 4 };

interface Seat {
  /** What the thread has in hand; null while it is idle. */
  held: { bound: number; allowance: Allowance } | null;
  handSize: number;
}

/** What to send to which thread. */
export type Deal = [seat: number, message: Search | Refill];

export class Dealer {
  /** Set once the threads are to give back all that they have. */
  isClosing = false;
  /** Why the search cannot go on once they have. */
  failure: Obstacle | null = null;
  readonly #search: Search;
  readonly #seats: Seat[];
  readonly #memoryLimit: number;

  constructor(search: Search, threads: number, memoryLimit = Infinity) {
    this.#search = search;
    this.#seats = Array.from({ length: threads }, () => ({ held: null, handSize: HAND.least }));
    this.#memoryLimit = memoryLimit;
    if (search.current) enqueue(search.open, search.current);
    search.current = null;
    search.stoppedBy = null;
  }

  /** Every node is then back in the search. */
  get isIdle(): boolean {
    return this.#seats.every(({ held }) => !held);
  }

  /** Has the search's bound count the nodes that are out, for whoever reads it now. */
  showHeld(): void {
    const held = this.#seats.flatMap((seat) => seat.held ?? []);
    this.#search.current = withHeldNodes(this.#search, held).current;
  }

  close(stoppedBy: StopReason | null = null): void {
    this.isClosing = true;
    this.#search.stoppedBy ??= stoppedBy;
  }

  /** Hears a thread's report, and answers it unless its part is over. */
  hear(index: number, { part, spent, keptBound, isOver }: Report): Deal[] {
    const search = this.#search;
    const seat = this.#seats[index];
    // The calling thread goes on changing its own state, and may yet find that the bounds in it cannot be trusted.
    const learnt = { ...part, milp: part.isSpared ? undefined : structuredClone(part.milp) };
    for (const node of absorb(search, learnt, spent)) enqueue(search.open, node);
    seat.handSize = Math.max(HAND.least, HAND.margin * spent.nodes, isOver ? 2 * seat.handSize : 0);
    seat.held = isOver ? null : { bound: keptBound ?? Infinity, allowance: { work: 0, nodes: 0 } };
    if (part.stoppedBy === "time" || part.stoppedBy === "memory") this.close(part.stoppedBy);
    // A part finishes only by a failure of the engine.
    if (part.phase === "finished" && part.stuck) this.#fail(part.stuck);
    return this.deal(isOver ? undefined : seat);
  }

  /** A thread has died. What it held stays unexplored, and in the bound. */
  lose(index: number, reason: string): Deal[] {
    const search = this.#search;
    const seat = this.#seats[index];
    this.close();
    if (!seat.held) return [];
    search.floor = Math.min(search.floor, seat.held.bound);
    seat.held = null;
    this.#fail({
      status: "numerical_error",
      message: `A thread failed (${reason}). What was proved until then still holds.`,
    });
    return [];
  }

  /** Deals the best nodes as cards are dealt: to the thread that waits for its answer, if any, and to the idle ones. */
  deal(waiting?: Seat): Deal[] {
    const search = this.#search;
    if (this.#isFull() || this.#isAllPruned()) this.close();
    const idle = this.#seats.filter(({ held }) => !held);
    const isBusy = waiting && waiting.held?.bound !== Infinity;
    const takers = !waiting ? idle : isBusy ? [...idle, waiting] : [waiting, ...idle];
    const hands = this.#handsFor(takers);
    return takers.flatMap((seat, turn): Deal[] => {
      const nodes = hands[turn];
      if (seat !== waiting && !nodes.length) return [];
      const allowance = this.#allowance();
      const bound = nodes.reduce((least, node) => Math.min(least, node.bound), seat.held?.bound ?? Infinity);
      seat.held = { bound, allowance };
      const { incumbent, size } = search;
      const message = seat === waiting ? { incumbent, size, nodes, allowance } : this.#partFor(seat, nodes, allowance);
      return [[this.#seats.indexOf(seat), message]];
    });
  }

  #fail({ status, message }: Obstacle): void {
    this.failure ??= { status, message };
    this.close();
  }

  #partFor(seat: Seat, nodes: Node[], allowance: Allowance): Search {
    const search = this.#search;
    const part = partOf({ ...search, current: null, open: [], progress: [] }, nodes, allowance);
    part.options.timeLimit = search.options.timeLimit;
    part.isSpared = seat !== this.#seats.at(-1);
    return part;
  }

  /** No hand is more than its share, so that the next thread to report does not find scraps. */
  #handsFor(takers: Seat[]): Node[][] {
    const hands = takers.map((): Node[] => []);
    const { work, nodes } = this.#allowance();
    if (takers.length && (work < LEAST_ALLOWANCE.work || nodes < LEAST_ALLOWANCE.nodes)) this.close();
    const share = this.isClosing ? 0 : Math.ceil(this.#search.open.length / this.#seats.length);
    const rounds = Math.min(share, Math.max(0, ...takers.map(({ handSize }) => handSize)));
    for (let round = 0; round < rounds; round++)
      for (const hand of hands) {
        const node = this.#next();
        if (node) hand.push(node);
      }
    return hands;
  }

  #next(): Node | null {
    const search = this.#search;
    for (;;) {
      const node = dequeue(search.open);
      if (!node || !drop(search, node)) return node;
    }
  }

  /** A thread's share of what the limits leave, and no more than the others have not been promised. */
  #allowance(): Allowance {
    const { options, tally } = this.#search;
    const shareOf = (count: keyof Allowance, limit = Infinity): number => {
      if (limit === Infinity) return Infinity;
      const left = limit - tally[count];
      const unpromised = this.#seats.reduce((rest, { held }) => rest - (held?.allowance[count] ?? 0), left);
      return Math.max(0, Math.min(unpromised, left / this.#seats.length));
    };
    return { work: shareOf("work", options.workLimit), nodes: Math.floor(shareOf("nodes", options.nodeLimit)) };
  }

  #isFull(): boolean {
    const { open } = this.#search;
    return open.length * bytesOf(open.at(-1)) > this.#memoryLimit;
  }

  /** A better solution, or a bound on the whole search, can leave a thread at work on nothing of use. */
  #isAllPruned(): boolean {
    const search = this.#search;
    const isUseless = (node: { bound: number }): boolean => isPruned(search, node);
    return this.#seats.every(({ held }) => !held || isUseless(held)) && search.open.every(isUseless);
  }
}
