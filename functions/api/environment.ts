import type { Context } from "hono";
import type { SolveStore } from "../store/solves.ts";
import type { Isolate } from "./isolate.ts";
import type { Reservation } from "./ledger.ts";

/** What wrangler.toml and the operator's secrets give the Worker. */
export interface Bindings {
  ASSETS: Fetcher;
  SOLVES: KVNamespace;
  SOLVE_RATE?: RateLimit;
  READ_RATE?: RateLimit;
  RATE_LIMITS?: string;
  RETENTION_DAYS?: string | number;
  API_KEYS?: string;
}

/** What a handler adds to its request's log line: figures and fixed words, never a user's text. */
export type LogFields = Record<string, string | number | boolean | null>;

export interface AppEnvironment {
  Bindings: Bindings;
  Variables: {
    isolate: Isolate;
    /** This request's share of the isolate's memory. It is given back when the request ends. */
    memory: Reservation;
    store: SolveStore;
    log: LogFields;
  };
}

export type AppContext = Context<AppEnvironment>;

const DAY_MS = 86_400_000;

/** When a solve made at `now` is deleted. Anything but a positive number of days keeps it: a typo loses nothing. */
export function expiryOf({ RETENTION_DAYS }: Bindings, now: Date): string | null {
  const days = Number(RETENTION_DAYS);
  return days > 0 ? new Date(now.getTime() + days * DAY_MS).toJSON() : null;
}
