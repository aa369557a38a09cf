import { DurableObject } from "cloudflare:workers";
import { dayOf, secondsToMidnight } from "../store/quota.ts";
import { openRecord, type Versioned, versioned } from "../store/records.ts";

/** Null is no cap. */
export interface Caps {
  runningJobs: number | null;
  dailyWork: number | null;
  /** How much of each cap one holder may use. */
  share: number;
}

/** Those whose share a job counts against, by their hashes. Anyone can invent a workspace, but not an address. */
export type Holders = Partial<Record<"workspace" | "address", string>>;

export interface CapRefusal {
  cap: "runningJobs" | "dailyWork";
  /** Whose cap, or share of it, is reached. */
  of: "deployment" | keyof Holders;
  /** Seconds. */
  retryAfter: number;
}

interface CapAccount {
  /** The operator's, as of the latest request. */
  caps: Caps;
  /** Days since 1970 in UTC, and the work done on that day. */
  day: number;
  work: number;
  /** When each running job was last heard of. */
  running: Record<string, number>;
  holders: Record<string, Holders>;
}

/** What the deployment, or one holder, uses now. */
interface CapUse {
  of: CapRefusal["of"];
  share: number;
  jobs: number;
  work: number;
}

const ACCOUNT_KEY = "account";
const RETRY_SECONDS = 30;
const NO_CAPS: Caps = { runningJobs: null, dailyWork: null, share: 1 };

/** A job reports every minute, or after a slice that is longer. One that has been silent this long has lost its slot. */
const SILENCE_MS = 600_000;
const FORGOTTEN_MS = 86_400_000;

/** Each holder's work of the day has a row of its own, since there may be more of them than one row holds. */
const WORK_PREFIX = "work:";

function entriesOf(holders: Holders = {}): [keyof Holders, string][] {
  return Object.entries(holders) as [keyof Holders, string][];
}

function isSpent({ caps }: CapAccount, { work, share }: CapUse): boolean {
  return caps.dailyWork !== null && work >= share * caps.dailyWork;
}

/** Every holder may run one job, however small its share. */
function isFull({ caps }: CapAccount, { jobs, share }: CapUse): boolean {
  const { runningJobs } = caps;
  return runningJobs !== null && jobs >= Math.min(runningJobs, Math.max(1, Math.floor(share * runningJobs)));
}

/** One object caps the background work of the whole deployment, and gives nobody more than a share of it. */
export class Governor extends DurableObject<unknown> {
  /** Counts a job as running, or says why not. */
  admit(id: string, caps: Caps, holders: Holders = {}): CapRefusal | null {
    return this.#change((account, now) => {
      account.caps = { ...NO_CAPS, ...caps };
      const uses = this.#usesOf(account, holders, now);
      const spent = uses.find((use) => isSpent(account, use));
      if (spent) return { cap: "dailyWork", of: spent.of, retryAfter: secondsToMidnight(now) };
      const full = uses.find((use) => isFull(account, use));
      if (full) return { cap: "runningJobs", of: full.of, retryAfter: RETRY_SECONDS };
      account.running[id] = now;
      account.holders[id] = holders;
      return null;
    });
  }

  /** Adds a job's work since its last report. False once the day's work, or a share that it counts against, is used up. */
  charge(id: string, work: number, state: "running" | "done"): boolean {
    return this.#change((account, now) => {
      const holders = account.holders[id];
      account.work += work;
      for (const [, holder] of entriesOf(holders))
        this.ctx.storage.kv.put(WORK_PREFIX + holder, versioned({ work: this.#workOf(holder) + work }));
      if (state === "running") account.running[id] = now;
      else forget(account, id);
      return !this.#usesOf(account, holders, now).some((use) => isSpent(account, use));
    });
  }

  #usesOf(account: CapAccount, holders: Holders | undefined, now: number): CapUse[] {
    const live = Object.keys(account.running).filter((id) => now - account.running[id] <= SILENCE_MS);
    const shares = entriesOf(holders).map(([of, holder]) => ({
      of,
      share: account.caps.share,
      jobs: live.filter((id) => account.holders[id]?.[of] === holder).length,
      work: this.#workOf(holder),
    }));
    return [{ of: "deployment", share: 1, jobs: live.length, work: account.work }, ...shares];
  }

  #workOf(holder: string): number {
    const stored = this.ctx.storage.kv.get<Versioned<{ work: number }>>(WORK_PREFIX + holder);
    return stored ? openRecord(stored).work : 0;
  }

  #change<T>(act: (account: CapAccount, now: number) => T): T {
    const { kv } = this.ctx.storage;
    const now = Date.now();
    const day = dayOf(now);
    // An account of version 1 knows no holders.
    const stored = kv.get<Versioned<Partial<CapAccount>>>(ACCOUNT_KEY);
    const empty = { caps: NO_CAPS, day, work: 0, running: {}, holders: {} };
    const account: CapAccount = { ...empty, ...(stored && openRecord(stored)) };
    if (account.day !== day) {
      Object.assign(account, { day, work: 0 });
      for (const [key] of [...kv.list({ prefix: WORK_PREFIX })]) kv.delete(key);
    }
    for (const [id, heardAt] of Object.entries(account.running)) if (now - heardAt > FORGOTTEN_MS) forget(account, id);
    const outcome = act(account, now);
    kv.put(ACCOUNT_KEY, versioned(account));
    return outcome;
  }
}

function forget({ running, holders }: CapAccount, id: string): void {
  delete running[id];
  delete holders[id];
}
