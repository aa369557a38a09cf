import { DurableObject } from "cloudflare:workers";
import { fromSnapshot, toSnapshot } from "../solver/index.ts";
import { type HistoryEntry, historyEntry, type SolveRecord, type Subject, versioned } from "../store/records.ts";
import { SolveStore } from "../store/solves.ts";
import { type BatchLoader, logEvent, workOn } from "./batch.ts";
import { consumerOf, governorOf, type JobBindings, type JobCalls, jobOf } from "./bindings.ts";
import { Coordinator, openJob } from "./coordinator.ts";
import { NOTES } from "./notes.ts";
import { recordOf } from "./report.ts";
import { secondsLeft } from "./schedule.ts";
import { type JobOrigin, type JobState, loadResult, loadState, pageKey, saveState, type Ticket } from "./state.ts";
import { DurableTextStore } from "./text-store.ts";
import { WriteGate } from "./write-gate.ts";

/** How long a search can be carried on. Its nodes may take far more storage than its result. */
export const KEPT_DAYS = 7;
const KEPT_MS = KEPT_DAYS * 86_400_000;

/** An alarm this late has been lost, as happens when a local server is killed. */
const OVERDUE_MS = 5000;
const AFTER_FAULT_MS = { running: 2000, ended: 30_000 };
const CHARGE_EVERY = { work: 5, milliseconds: 60_000 };
const PAGES_A_COPY = 64;

/**
 * Owns one solve's search. Its alarm does all that takes time, one step at a time, and nothing that matters is only
 * in memory.
 */
export abstract class JobObject extends DurableObject<JobBindings> implements JobCalls {
  protected abstract readonly loader: BatchLoader;
  readonly #texts = new DurableTextStore(this.ctx.storage);
  readonly #gate = new WriteGate(this.ctx.storage);
  #alarmAt = 0;
  #isInAlarm = false;
  #isRestarted = true;
  #chargedAt = 0;
  #slice: { stop(): Promise<void> } | undefined;
  #publishing: Promise<void> | undefined;

  /** Takes a search over and runs it. Gives the record, as `read` does. */
  async start(subject: Subject, origin: string): Promise<string> {
    const state = this.#open(subject, origin, {});
    const record = toSnapshot(recordOf(this.#texts, state));
    // The history shows a solve before its job has it, so it may be deleted by now.
    if (this.#gate.closedUntil !== null) return this.erase().then(() => record);
    // Most searches are copied whole before the caller hears back, and may delete the earlier solve.
    await this.#copyPages(state).catch(() => {});
    await this.#wake();
    return record;
  }

  /** Keeps a search that a request could not finish, so that it can be carried on. */
  async keep(subject: Subject, origin: string): Promise<void> {
    await this.#wake(forgottenAt(this.#open(subject, origin, { endedAt: Date.now(), isPublished: true })));
  }

  /** The solve's record as a snapshot. Reading also sets a job going again that has lost its alarm. */
  async read(): Promise<string | null> {
    const record = await this.#current();
    return record && toSnapshot(record);
  }

  async glance(): Promise<HistoryEntry | null> {
    const record = await this.#current();
    return record && historyEntry(record);
  }

  async cancel(): Promise<string | null> {
    await this.#stop();
    return this.read();
  }

  /** Gives the record, as `read` does. A running job's name reaches KV with its result. */
  async rename(name: string): Promise<string | null> {
    this.#amend((state) => (state.subject.name = name));
    await this.#current();
    // The result may have gone to KV under the earlier name.
    const state = loadState(this.#texts);
    if (state?.isPublished) await this.#store(recordOf(this.#texts, state));
    return this.read();
  }

  /** Runs a caller's write of the solve to KV. False if the solve has been deleted. */
  rewrite(write: () => Promise<void>): Promise<boolean> {
    return this.#gate.pass(write);
  }

  /** Once this has returned, nothing writes the solve to KV, and the caller can delete it there. */
  async erase(): Promise<void> {
    await this.#stop();
    // The governor must hear of the end.
    const state = loadState(this.#texts);
    if (state && !state.isPublished) await this.#publish().catch(() => {});
    await this.#wake(await this.#gate.close());
  }

  /** The origin of a job that carries this one on; null if the search is no longer here. */
  bequeath(): string | null {
    const state = loadState(this.#texts);
    if (!state || state.endedAt === null || state.search.phase === "finished") return null;
    const { sense, search, subject } = state;
    const pages = state.pages.map((page) => ({ ...page, source: page.source ?? subject.id }));
    const [result, notes] = [
      loadResult(this.#texts),
      state.isUpgraded && search.phase === "fresh" ? [NOTES.upgraded] : [],
    ];
    return toSnapshot({ sense, search, result, pages, isCarriedOn: true, notes } satisfies JobOrigin);
  }

  readPage(id: number): string | null {
    return this.#texts.get(pageKey({ id })) ?? null;
  }

  claim(ticket: Ticket): string | null {
    const assignment = this.#change((job) => job.claim(ticket));
    return assignment ? toSnapshot(assignment) : null;
  }

  renew(ticket: Ticket): boolean {
    return this.#change((job) => job.renew(ticket)) ?? false;
  }

  async answer(ticket: Ticket, answer: string): Promise<boolean> {
    const isTaken = this.#change((job) => job.answer(ticket, fromSnapshot(answer))) ?? false;
    if (isTaken) await this.#wake();
    return isTaken;
  }

  override async alarm(): Promise<void> {
    if (this.#isInAlarm) return;
    this.#isInAlarm = true;
    this.#alarmAt = Infinity;
    let next: number | null;
    try {
      next = (await this.#advance()) ?? (await this.#tidy());
    } catch (error) {
      logEvent("job failed", { error: (error as Error).name });
      next = Date.now() + AFTER_FAULT_MS[this.#publishing ? "ended" : "running"];
    } finally {
      this.#isInAlarm = false;
    }
    // An answer that came meanwhile has asked for an earlier alarm.
    if (next !== null) await this.#wake(Math.min(next, this.#alarmAt));
  }

  /** One step of a running job. Gives the time for the next, or nothing once the job has ended. */
  async #advance(): Promise<number | undefined> {
    const state = this.#change((job) => {
      if (this.#isRestarted) job.recover();
      job.review();
      return job.state;
    });
    this.#isRestarted = false;
    if (!state || state.endedAt !== null) return undefined;
    await this.#charge(state);
    if (await this.#copyPages(state)) return Date.now();

    const tickets = this.#change((job) => job.issue()) ?? [];
    const own = tickets.find(({ isOwn }) => isOwn);
    if (own) return this.#work(own).then(Date.now);
    await Promise.all(
      tickets.map(({ page, attempt, seat }) => {
        const message = versioned({ job: state.subject.id, page, attempt });
        return consumerOf(this.env, message, seat).take(message);
      }),
    );
    return this.#change((job) => job.wakeAt());
  }

  async #work(ticket: Ticket): Promise<void> {
    const claimed = this.#change((job) => ({ assignment: job.claim(ticket), seconds: secondsLeft(job.state) }));
    if (!claimed?.assignment) return;
    let deadline = Infinity;
    const begin = (): void => {
      deadline = Math.min(deadline, Date.now() + 1000 * claimed.seconds);
      this.renew(ticket);
    };
    const signal = {
      get aborted(): boolean {
        return Date.now() >= deadline;
      },
    };
    const working = workOn(claimed.assignment, this.loader, { signal, begin }).then((answer) => {
      this.#change((job) => job.answer(ticket, answer));
    });
    const stop = (): Promise<void> => {
      deadline = 0;
      return working.catch(() => {});
    };
    this.#slice = { stop };
    await working.finally(() => (this.#slice = undefined));
  }

  async #charge({ subject, search, chargedWork }: JobState): Promise<void> {
    const work = search.tally.work - chargedWork;
    if (work < CHARGE_EVERY.work && Date.now() - this.#chargedAt < CHARGE_EVERY.milliseconds) return;
    const mayGoOn = await governorOf(this.env).charge(subject.id, work, "running");
    this.#chargedAt = Date.now();
    this.#amend((state) => (state.chargedWork += work));
    if (!mayGoOn) this.#change((job) => job.end("work", NOTES.dayUsedUp));
  }

  /** Copies some of the pages that an earlier job holds. False if there were none. */
  async #copyPages({ pages }: JobState): Promise<boolean> {
    const wanted = pages.filter(({ source }) => source).slice(0, PAGES_A_COPY);
    const copied = new Set<number>();
    for (const { id, source } of wanted) {
      const text = await jobOf(this.env, source as string).readPage(id);
      if (text === null) this.#change((job) => job.end("cancelled", NOTES.sourceGone));
      if (text === null || !loadState(this.#texts)) break;
      this.#texts.set(pageKey({ id }), text);
      copied.add(id);
    }
    if (copied.size)
      this.#amend((state) => {
        for (const page of state.pages) if (copied.has(page.id)) delete page.source;
      });
    return wanted.length > 0;
  }

  /** Publishes an ended job, and in time forgets it. Gives the time to come back, if any. */
  async #tidy(): Promise<number | null> {
    const state = loadState(this.#texts);
    if (state && !state.isPublished)
      await this.#publish().catch(() => {
        this.#publishing = undefined;
        return this.#publish();
      });
    const keptUntil = this.#gate.closedUntil ?? (state ? forgottenAt(state) : 0);
    if (Date.now() < keptUntil) return keptUntil;
    await this.ctx.storage.deleteAll();
    return null;
  }

  #store(record: SolveRecord): Promise<boolean> {
    return this.#gate.pass(() => new SolveStore(this.env.SOLVES).update(record));
  }

  /** Callers share one attempt. Only the alarm starts another, so a failing KV does not hold readers up. */
  #publish(): Promise<void> {
    const publish = async (): Promise<void> => {
      const state = loadState(this.#texts);
      if (!state) return;
      const record = recordOf(this.#texts, state);
      const work = state.search.tally.work - state.chargedWork;
      await governorOf(this.env).charge(record.id, work, "done");
      this.#amend((latest) => (latest.chargedWork += work));
      await this.#store(record);
      this.#amend((latest) => (latest.isPublished = true));
      const { status, stoppedBy, stats } = record.result;
      logEvent("job ended", { outcome: status, stoppedBy, work: stats.work, nodes: stats.nodes });
    };
    this.#publishing ??= publish();
    return this.#publishing;
  }

  /** The record for a reader, who should not hear "done" before KV and the governor have. */
  async #current(): Promise<SolveRecord | null> {
    const state = loadState(this.#texts);
    if (!state || state.isPublished) return state && recordOf(this.#texts, state);
    if (!this.#isInAlarm && Date.now() > this.#alarmAt + OVERDUE_MS) await this.#wake();
    if (state.endedAt !== null) await this.#publish().catch(() => {});
    return loadState(this.#texts) && recordOf(this.#texts, state);
  }

  /** The job's own slice is stopped first and not discarded: it may hold the only solution. */
  async #stop(): Promise<void> {
    await this.#slice?.stop();
    this.#change((job) => job.end("cancelled"));
    if (loadState(this.#texts)) await this.#wake();
  }

  #open(subject: Subject, origin: string, changes: Partial<JobState>): JobState {
    return this.ctx.storage.transactionSync(() => {
      const state = { ...openJob(this.#texts, subject, fromSnapshot(origin), Date.now()), ...changes };
      saveState(this.#texts, state);
      return state;
    });
  }

  /** Changes the stored state, if there is one, wholly or not at all. */
  #amend<T>(act: (state: JobState) => T): T | undefined {
    return this.ctx.storage.transactionSync(() => {
      const state = loadState(this.#texts);
      if (!state) return undefined;
      const outcome = act(state);
      saveState(this.#texts, state);
      return outcome;
    });
  }

  /** The same for a job that is running; one that has ended stays as it is. */
  #change<T>(act: (job: Coordinator) => T): T | undefined {
    return this.#amend((state) =>
      state.endedAt === null ? act(new Coordinator(this.#texts, state, Date.now())) : undefined,
    );
  }

  /** Never for the present moment, which the platform may take for the alarm that is running. */
  #wake(at = 0): Promise<void> {
    this.#alarmAt = Math.max(Math.ceil(at), Date.now() + 1);
    return this.ctx.storage.setAlarm(this.#alarmAt);
  }
}

function forgottenAt({ endedAt, subject }: JobState): number {
  return Math.min((endedAt as number) + KEPT_MS, subject.expiresAt ? Date.parse(subject.expiresAt) : Infinity);
}
