import type { Versioned } from "../store/records.ts";
import type { Governor } from "./governor.ts";
import type { JobObject } from "./job.ts";
import type { Ticket } from "./state.ts";

/** A message on the queue. It names a lease; the nodes stay with the job and the problem in KV. */
export type BatchMessage = Versioned<Ticket & { job: string }>;

export interface JobBindings {
  SOLVES: KVNamespace;
  JOBS: DurableObjectNamespace<JobObject>;
  GOVERNOR: DurableObjectNamespace<Governor>;
  BATCHES: Queue<BatchMessage>;
}

/** A solve's job has the solve's id for its name. */
export function jobOf({ JOBS }: JobBindings, id: string): DurableObjectStub<JobObject> {
  return JOBS.getByName(id);
}

export function governorOf({ GOVERNOR }: JobBindings): DurableObjectStub<Governor> {
  return GOVERNOR.getByName("deployment");
}
