import { DurableObject } from "cloudflare:workers";
import { openRecord, type Versioned, versioned } from "./records.ts";

const DAY_MS = 86_400_000;
const USE_KEY = "use";

/** Days since 1970, in UTC. */
export function dayOf(now: number): number {
  return Math.floor(now / DAY_MS);
}

export function secondsToMidnight(now: number): number {
  return Math.ceil((DAY_MS - (now % DAY_MS)) / 1000);
}

interface DailyBytes {
  day: number;
  bytes: number;
}

/** The bytes that one address has stored today. The object is named by the address's hash, and is gone by the next day. */
export class Quota extends DurableObject<unknown> {
  /** Counts the bytes, unless they would take the day's total past `limit`. */
  async spend(bytes: number, limit: number): Promise<boolean> {
    const day = dayOf(Date.now());
    const before = this.#usedOn(day);
    if (before + bytes > limit) return false;
    this.ctx.storage.kv.put(USE_KEY, versioned({ day, bytes: before + bytes }));
    if (!before) await this.ctx.storage.setAlarm((day + 1) * DAY_MS);
    return true;
  }

  override async alarm(): Promise<void> {
    if (!this.#usedOn(dayOf(Date.now()))) await this.ctx.storage.deleteAll();
  }

  #usedOn(day: number): number {
    const stored = this.ctx.storage.kv.get<Versioned<DailyBytes>>(USE_KEY);
    return stored?.day === day ? openRecord(stored).bytes : 0;
  }
}
