// A job's rules, free of the platform. Every open node is on exactly one page, which either waits or is on lease, and
// one transaction replaces a lease's page by what became of it. So nothing is lost or counted twice.
import type { Result, StopReason } from "../model/result.ts";
import { absorb, type Node, partOf, takeNodes, toSnapshot } from "../solver/index.ts";
import { ProgressLog } from "../solver/progress.ts";
import { abandon, endExploring } from "../solver/run.ts";
import { isGapClosed } from "../solver/search.ts";
import type { Answer, Assignment, Failure } from "./batch.ts";
import { Pool } from "./pool.ts";
import { wholeOf } from "./report.ts";
import { limitReached, nextDeal, parallelismOf, secondsLeft } from "./schedule.ts";
import type { Shelf } from "./shelf.ts";
import {
  type JobState,
  type Lease,
  load,
  type Origin,
  pageKey,
  RESULT_KEY,
  type Subject,
  type Ticket,
} from "./state.ts";

/** How long a first attempt may be silent. Each further one gets twice as long, in case the queue is merely behind. */
export const LEASE_MS = 15_000;
export const MOST_ATTEMPTS = 5;

const RETRY_MS = { busy: 1000, failed: 250 };

/** A running job looks at its clock this often. A silence of twice as long was an outage, and is not its time. */
const TICK_MS = 5000;

const GAVE_UP = `The server ended this solve: a part of it failed ${MOST_ATTEMPTS} times. What is reported still holds.`;

/** Puts a new job on an empty shelf. The caller saves the state. */
export function openJob(shelf: Shelf, subject: Subject, origin: Origin, now: number): JobState {
  const { search, pages, sense, notes } = origin;
  const { format: _format, objective: _objective, parallelism: _parallelism, ...options } = subject.options;
  const start = origin.isCarriedOn ? search.tally : { work: 0, nodes: 0 };
  const state: JobState = {
    subject,
    sense,
    search: Object.assign(search, { options, stoppedBy: null }),
    pages,
    leases: [],
    nextPage: pages.reduce((next, { id }) => Math.max(next, id + 1), 0),
    limits: {
      work: start.work + (options.workLimit ?? Infinity),
      nodes: start.nodes + (options.nodeLimit ?? Infinity),
    },
    elapsed: { clock: 0, counted: search.tally.work - start.work },
    seenAt: now,
    chargedWork: start.work,
    notes,
    endedAt: null,
    isPublished: false,
  };
  new Pool(shelf, state).add(takeNodes(search));
  shelf.set(RESULT_KEY, toSnapshot(origin.result));
  return state;
}

/** One transaction on a running job, at one moment. The caller saves the state. */
export class Coordinator {
  readonly state: JobState;
  readonly #shelf: Shelf;
  readonly #pool: Pool;
  readonly #now: number;

  constructor(shelf: Shelf, state: JobState, now: number) {
    this.state = state;
    this.#shelf = shelf;
    this.#pool = new Pool(shelf, state);
    this.#now = now;
    state.elapsed.clock += Math.max(0, Math.min(now - state.seenAt, 2 * TICK_MS)) / 1000;
    state.seenAt = now;
  }

  /** Ends the job if its search is over or a limit is reached. Never call it during the job's own slice. */
  review(): void {
    const { state } = this;
    const { search } = state;
    if (state.endedAt !== null) return;
    this.#pool.prune();
    if (search.phase === "exploring" && !state.pages.length && !state.leases.length) endExploring(search);
    const isOver = search.phase === "finished" || isGapClosed(wholeOf(state));
    const stoppedBy = isOver ? null : limitReached(state);
    if (isOver || stoppedBy) this.end(stoppedBy);
  }

  /**
   * After a restart, which may have taken the messages and the consumers with it. A message that is sent twice does no
   * harm, and a consumer that lives renews its lease well within the time that is left to it.
   */
  recover(): void {
    for (const lease of this.state.leases) {
      if (lease.stage === "issued") Object.assign(lease, { stage: "waiting", until: this.#now });
      else lease.until = Math.min(lease.until, this.#now + LEASE_MS / 3);
    }
  }

  /** Takes back the leases that have expired, makes new ones, and gives those that someone should now start on. */
  issue(): (Ticket & { isOwn: boolean })[] {
    const { state } = this;
    for (const lease of state.leases) {
      // The job issues nothing during its own slice, so one that is still out has died.
      const isLost = lease.stage !== "waiting" && (lease.isOwn || lease.until <= this.#now);
      if (isLost && state.endedAt === null) this.#fail(lease, "lost", 0);
    }
    this.#deal();
    const due = state.leases.filter(({ stage, until }) => stage === "waiting" && until <= this.#now);
    for (const lease of due) this.#extend(lease, "issued");
    return due.map(({ page, attempt, isOwn }) => ({ page: page.id, attempt, isOwn }));
  }

  /** Null for a ticket that is stale, or that another consumer has claimed. */
  claim(ticket: Ticket): Assignment | null {
    const lease = this.#find(ticket, "issued");
    if (!lease) return null;
    this.#extend(lease, "claimed");
    const { subject, search } = this.state;
    const nodes = load<Node[]>(this.#shelf, pageKey(lease.page));
    return { subject, part: partOf(search, nodes, lease.allowance), slice: lease.slice };
  }

  /** Whether the work is still wanted. */
  renew(ticket: Ticket): boolean {
    const lease = this.#find(ticket, "claimed");
    if (lease) this.#extend(lease, "claimed");
    return lease !== undefined;
  }

  /** Whether the answer was taken. A repeated or a late one is not. */
  answer(ticket: Ticket, answer: Answer): boolean {
    const lease = this.#find(ticket, "claimed");
    if (!lease) return false;
    if (answer.kind === "done") this.#accept(lease, answer);
    else if (answer.kind === "failed") this.#fail(lease, answer.failure, RETRY_MS.failed * lease.attempt);
    else Object.assign(lease, { stage: "waiting", until: this.#now + RETRY_MS.busy });
    this.review();
    return true;
  }

  /** Leased nodes go back among the waiting ones, so the search can be carried on. */
  end(stoppedBy: StopReason | null, note?: string): void {
    const { state } = this;
    if (state.endedAt !== null) return;
    state.pages.push(...state.leases.map(({ page }) => page).filter(({ count }) => count > 0));
    state.leases = [];
    state.search.stoppedBy = stoppedBy;
    state.endedAt = this.#now;
    if (note) state.notes.push(note);
    // Nobody can carry on a search that is over. Its list of pages stays, because the bound counts them.
    if (!stoppedBy) for (const page of state.pages) this.#shelf.delete(pageKey(page));
  }

  /** When there is next something to do, unless an answer comes first. */
  wakeAt(): number {
    const soonest = this.#now + Math.min(TICK_MS, 1000 * secondsLeft(this.state));
    return Math.min(soonest, ...this.state.leases.map(({ until }) => until));
  }

  #find({ page, attempt }: Ticket, stage: Lease["stage"]): Lease | undefined {
    return this.state.leases.find((each) => each.page.id === page && each.attempt === attempt && each.stage === stage);
  }

  #extend(lease: Lease, stage: Lease["stage"]): void {
    lease.stage = stage;
    // Until the queue has added consumers, a message may have to wait for all the others.
    const queueing = stage === "issued" && !lease.isOwn ? 1000 * lease.slice * (this.state.leases.length - 1) : 0;
    lease.until = this.#now + queueing + LEASE_MS * 2 ** (lease.attempt - 1);
  }

  /** Deals the best nodes out as cards are dealt, so that every lease has its share of the promising ones. */
  #deal(): void {
    const { state } = this;
    while (state.endedAt === null) {
      const deal = nextDeal(state);
      if (!deal) return;
      const { leases, nodesEach, ...terms } = deal;
      const nodes = this.#pool.take(leases * nodesEach);
      const hands = state.search.phase === "exploring" ? Math.min(leases, nodes.length) : 1;
      for (let hand = 0; hand < hands; hand++) {
        const page = this.#pool.write(nodes.filter((_, position) => position % hands === hand));
        state.leases.push({ page, ...terms, attempt: 1, stage: "waiting", until: this.#now });
      }
      if (!hands) this.review();
    }
  }

  #accept(lease: Lease, { part, spent, result }: Answer & { kind: "done" }): void {
    const { state } = this;
    const { search } = state;
    const { incumbent } = search;
    this.#pool.add(absorb(search, part, spent));
    this.#shelf.delete(pageKey(lease.page));
    state.leases = state.leases.filter((other) => other !== lease);
    state.elapsed.counted += spent.work / (lease.isOwn ? 1 : parallelismOf(state));

    if (result && (search.incumbent !== incumbent || !search.incumbent)) {
      // The first result has the reader's warnings too.
      const { warnings } = load<Result>(this.#shelf, RESULT_KEY);
      this.#shelf.set(RESULT_KEY, toSnapshot({ ...result, warnings }));
    }
    new ProgressLog(wholeOf(state), state.sense === "min" ? 1 : -1).close();
  }

  #fail(lease: Lease, failure: Failure, delay: number): void {
    const isHopeless = typeof failure === "object" && failure.status === "ill_posed";
    if (lease.attempt < MOST_ATTEMPTS && !isHopeless) {
      Object.assign(lease, { attempt: lease.attempt + 1, stage: "waiting", until: this.#now + delay });
    } else if (typeof failure === "object") {
      abandon(this.state.search, failure);
      this.end(null);
    } else {
      this.end(failure === "memory" ? "memory" : "cancelled", GAVE_UP);
    }
  }
}
