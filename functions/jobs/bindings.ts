import type { HistoryEntry, Subject, Versioned } from "../store/records.ts";
import type { Governor } from "./governor.ts";
import type { Ticket } from "./state.ts";

/** A message to a consumer. It names a lease; the nodes stay with the job and the problem in KV. */
export type BatchMessage = Versioned<Ticket & { job: string }>;

/** What can be asked of a job. Searches cross RPC as snapshots, because the two ends may be different releases. */
export interface JobCalls extends Rpc.DurableObjectBranded {
  start(subject: Subject, origin: string): Promise<string>;
  keep(subject: Subject, origin: string): Promise<void>;
  read(): Promise<string | null>;
  glance(): Promise<HistoryEntry | null>;
  cancel(): Promise<string | null>;
  rename(name: string): Promise<string | null>;
  rewrite(write: () => Promise<void>): Promise<boolean>;
  erase(): Promise<void>;
  bequeath(): string | null;
  readPage(id: number): string | null;
  claim(ticket: Ticket): string | null;
  renew(ticket: Ticket): boolean;
  answer(ticket: Ticket, answer: string): Promise<boolean>;
}

export interface ConsumerCalls extends Rpc.DurableObjectBranded {
  take(message: BatchMessage): Promise<void>;
}

export interface JobBindings {
  SOLVES: KVNamespace;
  JOBS: DurableObjectNamespace<JobCalls>;
  GOVERNOR: DurableObjectNamespace<Governor>;
  CONSUMERS: DurableObjectNamespace<ConsumerCalls>;
}

/** A solve's job has the solve's id for its name. */
export function jobOf({ JOBS }: JobBindings, id: string): DurableObjectStub<JobCalls> {
  return JOBS.getByName(id);
}

/** A seat keeps its consumer, which is then warm. A further attempt goes to another, in case that one is at fault. */
export function consumerOf(env: JobBindings, message: BatchMessage, seat: number): DurableObjectStub<ConsumerCalls> {
  return env.CONSUMERS.getByName(`${message.job}:${seat}:${message.attempt}`);
}

export function governorOf({ GOVERNOR }: JobBindings): DurableObjectStub<Governor> {
  return GOVERNOR.getByName("deployment");
}
