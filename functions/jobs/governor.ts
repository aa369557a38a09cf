import { DurableObject } from "cloudflare:workers";
import { openRecord, type Versioned, versioned } from "../store/records.ts";

/** Null is no cap. */
export interface Caps {
  runningJobs: number | null;
  dailyWork: number | null;
}

export interface Refusal {
  cap: keyof Caps;
  /** Seconds. */
  retryAfter: number;
}

interface Account {
  /** The operator's, as of the latest request. */
  caps: Caps;
  /** Days since 1970 in UTC, and the work done on that day. */
  day: number;
  work: number;
  /** When each running job was last heard of. */
  running: Record<string, number>;
}

const ACCOUNT_KEY = "account";
const DAY_MS = 86_400_000;
const RETRY_SECONDS = 30;

/** A job reports every minute, or after a slice that is longer. One that has been silent this long is dead. */
const SILENCE_MS = 600_000;

/** Anyone can invent a workspace key, so one object caps the background work of the whole deployment. */
export class Governor extends DurableObject<unknown> {
  /** Counts a job as running, or says why not. */
  admit(id: string, caps: Caps): Refusal | null {
    return this.#change((account, now) => {
      account.caps = caps;
      if (account.work >= (caps.dailyWork ?? Infinity))
        return { cap: "dailyWork", retryAfter: Math.ceil((DAY_MS - (now % DAY_MS)) / 1000) };
      if (Object.keys(account.running).length >= (caps.runningJobs ?? Infinity))
        return { cap: "runningJobs", retryAfter: RETRY_SECONDS };
      account.running[id] = now;
      return null;
    });
  }

  /** Adds a job's work since its last report. False once the day's work is used up. */
  charge(id: string, work: number, state: "running" | "done"): boolean {
    return this.#change((account, now) => {
      account.work += work;
      if (state === "running") account.running[id] = now;
      else delete account.running[id];
      return account.work < (account.caps.dailyWork ?? Infinity);
    });
  }

  #change<T>(act: (account: Account, now: number) => T): T {
    const now = Date.now();
    const day = Math.floor(now / DAY_MS);
    const stored = this.ctx.storage.kv.get<Versioned<Account>>(ACCOUNT_KEY);
    const account: Account = stored
      ? openRecord(stored)
      : { caps: { runningJobs: null, dailyWork: null }, day, work: 0, running: {} };
    if (account.day !== day) Object.assign(account, { day, work: 0 });
    for (const [id, heardAt] of Object.entries(account.running))
      if (now - heardAt > SILENCE_MS) delete account.running[id];
    const outcome = act(account, now);
    this.ctx.storage.kv.put(ACCOUNT_KEY, versioned(account));
    return outcome;
  }
}
