// A job's rules, free of the platform. Every open node is on exactly one page, which either waits or is on lease, and
// one transaction replaces a lease's page by what became of it. So nothing is lost or counted twice.

import type { StopReason } from "../model/result.ts";
import { addTally } from "../solver/base/tally.ts";
import { absorb, type Node, partOf, takeNodes, toSnapshot } from "../solver/index.ts";
import { abandon, endExploring } from "../solver/run.ts";
import { ProgressLog } from "../solver/search/progress.ts";
import { allowedGap, isGapClosed } from "../solver/search/search.ts";
import { RECORD_VERSION, type Subject } from "../store/records.ts";
import type { Assignment, Failure, LeaseAnswer } from "./batch.ts";
import { LONGEST_WAIT_SECONDS, MOST_ATTEMPTS, NOTES } from "./notes.ts";
import { Pool } from "./pool.ts";
import { wholeOf } from "./report.ts";
import { analysisTerms, limitReached, nextDeal, parallelismOf, secondsLeft } from "./schedule.ts";
import {
  type JobOrigin,
  type JobState,
  type Lease,
  load,
  loadResult,
  pageKey,
  RESULT_KEY,
  type Shortage,
  type Ticket,
} from "./state.ts";
import type { TextStore } from "./text-store.ts";

/** How long a first attempt may be silent. Each further one gets twice as long, in case its consumer is merely slow. */
export const LEASE_MS = 15_000;

const RETRY_MS = { busy: 1000, failed: 250 };

/** A running job looks at its clock this often. A silence of twice as long was an outage, and is not its time. */
const TICK_MS = 5000;

/** Puts a new job in an empty store. The caller saves the state. */
export function openJob(texts: TextStore, subject: Subject, origin: JobOrigin, now: number): JobState {
  const { search, pages, sense, notes } = origin;
  const {
    format: _format,
    objective: _objective,
    parallelism: _parallelism,
    start: _start,
    ...options
  } = subject.options;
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
    waiting: null,
    seenAt: now,
    chargedWork: start.work,
    notes,
    endedAt: null,
    isPublished: false,
  };
  new Pool(texts, state).add(takeNodes(search));
  texts.set(RESULT_KEY, toSnapshot(origin.result));
  return state;
}

/** One transaction on a running job, at one moment. The caller saves the state. */
export class Coordinator {
  readonly state: JobState;
  readonly #texts: TextStore;
  readonly #pool: Pool;
  readonly #now: number;

  constructor(texts: TextStore, state: JobState, now: number) {
    this.state = state;
    this.#texts = texts;
    this.#pool = new Pool(texts, state);
    this.#now = now;
    const seconds = Math.max(0, Math.min(now - state.seenAt, 2 * TICK_MS)) / 1000;
    if (this.#isUnderWay()) state.elapsed.clock += seconds;
    else if (state.waiting) state.waiting.seconds += seconds;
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
    if (isOver && this.#awaitsAnalysis()) return;
    const stoppedBy = isOver ? null : limitReached(state);
    if (isOver || stoppedBy) this.end(stoppedBy);
  }

  /**
   * After a restart, which may have taken the messages and the consumers with it. A message that is sent twice does no
   * harm, and a consumer that lives renews its lease well within the time that is left to it.
   */
  recover(): void {
    for (const lease of this.state.leases) {
      if (lease.stage === "issued") this.#postpone(lease, 0);
      else lease.until = Math.min(lease.until, this.#now + LEASE_MS / 3);
    }
  }

  /** Takes back the leases that have expired, makes new ones, and gives those that someone should now start on. */
  issue(): (Ticket & Pick<Lease, "isOwn" | "seat">)[] {
    const { state } = this;
    for (const lease of state.leases) {
      // The job issues nothing during its own slice, so one that is still out has died.
      const isLost = lease.stage !== "waiting" && (lease.isOwn || lease.until <= this.#now);
      if (isLost && state.endedAt === null) this.#fail(lease, "lost", 0);
    }
    this.#deal();
    const due = state.leases.filter(({ stage, until }) => stage === "waiting" && until <= this.#now);
    for (const lease of due) this.#extend(lease, "issued");
    return due.map(({ page, attempt, isOwn, seat }) => ({ page: page.id, attempt, isOwn, seat }));
  }

  /** Null for a ticket that is stale, or that another consumer has claimed. */
  claim(ticket: Ticket): Assignment | null {
    const lease = this.#find(ticket, "issued");
    if (!lease) return null;
    this.#extend(lease, "claimed");
    const { subject, search, isAnalysing: isAnalysis } = this.state;
    const nodes = load<Node[]>(this.#texts, pageKey(lease.page));
    const result = subject.fingerprint === null ? loadResult(this.#texts) : undefined;
    const part = partOf(isAnalysis ? wholeOf(this.state) : search, nodes, lease.allowance);
    return { subject, part, slice: lease.slice, result, isAnalysis };
  }

  /** Hears that a lease is being searched. Tells whether the work is still wanted. */
  renew(ticket: Ticket): boolean {
    const lease = this.#find(ticket, "claimed");
    if (!lease) return false;
    this.#extend(lease, "claimed");
    lease.isUnderWay = true;
    this.state.waiting = null;
    return true;
  }

  /** Whether the answer was taken. A repeated or a late one is not. */
  answer(ticket: Ticket, answer: LeaseAnswer): boolean {
    const lease = this.#find(ticket, "claimed");
    if (!lease) return false;
    if (answer.kind === "done") this.#accept(lease, answer);
    else if (answer.kind === "analysed") this.#acceptAnalysis(answer);
    else if (answer.kind === "failed") this.#fail(lease, answer.failure, RETRY_MS.failed * lease.attempt);
    else this.#wait(lease, answer.shortage);
    this.review();
    return true;
  }

  /** Leased nodes go back among the waiting ones, so the search can be carried on. */
  end(stoppedBy: StopReason | null, note?: string): void {
    const { state } = this;
    if (state.endedAt !== null) return;
    this.#recall();
    state.search.stoppedBy = stoppedBy;
    state.endedAt = this.#now;
    if (note) state.notes.push(note);
    // Nobody can carry on a search that is over. Its list of pages stays, because the bound counts them.
    if (!stoppedBy) for (const page of state.pages) this.#texts.delete(pageKey(page));
  }

  /** When there is next something to do, unless an answer comes first. */
  wakeAt(): number {
    const soonest = this.#now + Math.min(TICK_MS, this.#isUnderWay() ? 1000 * secondsLeft(this.state) : Infinity);
    return Math.min(soonest, ...this.state.leases.map(({ until }) => until));
  }

  #recall(): void {
    const { state } = this;
    state.pages.push(...state.leases.map(({ page }) => page).filter(({ count }) => count > 0));
    state.leases = [];
  }

  /** A search that is over gets one last lease, of no nodes, because prices and nearest limits need the problem. */
  #awaitsAnalysis(): boolean {
    const { state } = this;
    const { search, subject } = state;
    if (state.isAnalysing) return state.leases.length > 0;
    const hasPrices = subject.sizes.wholeVariables < subject.sizes.variables && !search.unreached;
    if (!(isGapClosed(wholeOf(state)) ? hasPrices : search.conflict)) return false;
    this.#recall();
    state.isAnalysing = true;
    this.#lend([], analysisTerms(state));
    return true;
  }

  #acceptAnalysis({ spent, result }: LeaseAnswer & { kind: "analysed" }): void {
    addTally(this.state.search.tally, spent);
    const { warnings, start } = loadResult(this.#texts);
    this.#texts.set(RESULT_KEY, toSnapshot({ ...result, start, warnings: [...warnings, ...result.warnings] }));
    this.#texts.delete(pageKey(this.state.leases[0].page));
    this.end(null);
  }

  #lend(nodes: Node[], terms: Pick<Lease, "isOwn" | "slice" | "allowance">): void {
    const { leases } = this.state;
    const page = this.#pool.write(nodes);
    let seat = 0;
    while (leases.some((lease) => lease.seat === seat)) seat++;
    leases.push({ page, ...terms, seat, attempt: 1, stage: "waiting", isUnderWay: false, until: this.#now });
  }

  #find({ page, attempt }: Ticket, stage: Lease["stage"]): Lease | undefined {
    return this.state.leases.find((each) => each.page.id === page && each.attempt === attempt && each.stage === stage);
  }

  #extend(lease: Lease, stage: Lease["stage"]): void {
    lease.stage = stage;
    lease.until = this.#now + LEASE_MS * 2 ** (lease.attempt - 1);
  }

  #postpone(lease: Lease, delay: number): void {
    Object.assign(lease, { stage: "waiting", isUnderWay: false, until: this.#now + delay });
  }

  #isUnderWay(): boolean {
    return this.state.leases.some(({ isUnderWay }) => isUnderWay);
  }

  #wait(lease: Lease, shortage: Shortage): void {
    this.#postpone(lease, RETRY_MS.busy);
    if (this.#isUnderWay()) return;
    const seconds = this.state.waiting?.seconds ?? 0;
    this.state.waiting = { shortage, seconds };
    if (seconds >= LONGEST_WAIT_SECONDS) this.end("cancelled", NOTES.waitedInVain(shortage));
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
      for (let hand = 0; hand < hands; hand++)
        this.#lend(
          nodes.filter((_, position) => position % hands === hand),
          terms,
        );
      if (!hands) this.review();
    }
  }

  #accept(lease: Lease, { part, spent, result, fingerprint }: LeaseAnswer & { kind: "done" }): void {
    const { state } = this;
    const { search } = state;
    const { incumbent } = search;
    Object.assign(state.subject, { fingerprint, solverVersion: RECORD_VERSION });
    // A fresh search checks again the solution that it was given.
    if (search.phase === "fresh" && incumbent) {
      if ((part.incumbent?.value ?? Infinity) > incumbent.value + allowedGap(search)) {
        state.notes.push(NOTES.solutionDropped);
        search.progress = [];
      }
      search.incumbent = null;
    }
    this.#pool.add(absorb(search, part, spent));
    this.#texts.delete(pageKey(lease.page));
    state.leases = state.leases.filter((other) => other !== lease);
    // Those that wait for memory get what this one has given back, before a new lease does.
    for (const other of state.leases) if (other.stage === "waiting" && other.attempt === 1) other.until = this.#now;
    state.elapsed.counted += spent.work / (lease.isOwn ? 1 : parallelismOf(state));

    if (result && (search.incumbent !== incumbent || !search.incumbent)) {
      // The first result has the reader's warnings too, and the start.
      const { warnings, start } = loadResult(this.#texts);
      this.#texts.set(RESULT_KEY, toSnapshot({ ...result, warnings, start }));
    }
    new ProgressLog(wholeOf(state), state.sense === "min" ? 1 : -1).close();
  }

  #fail(lease: Lease, failure: Failure, delay: number): void {
    const isHopeless = typeof failure === "object" && failure.status === "ill_posed";
    if (this.state.isAnalysing && (failure === "reading" || isHopeless || lease.attempt >= MOST_ATTEMPTS)) {
      this.end(null, NOTES.notAnalysed);
    } else if (failure === "reading") {
      this.end("cancelled", NOTES.readDifferently);
    } else if (lease.attempt < MOST_ATTEMPTS && !isHopeless) {
      lease.attempt++;
      this.#postpone(lease, delay);
    } else if (typeof failure === "object") {
      abandon(this.state.search, failure);
      this.end(null);
    } else {
      this.end(failure === "memory" ? "memory" : "cancelled", NOTES.gaveUp);
    }
  }
}
