// Background work runs in the same isolates as requests do, and asks the same ledger for its memory.
import type { BatchLoader, LeaseAnswer } from "../../jobs/batch.ts";
import { InputError } from "../../model/errors.ts";
import { TooLargeError } from "../../model/limits.ts";
import type { Subject } from "../../store/records.ts";
import { StorageError } from "../../store/retry.ts";
import { SolveStore } from "../../store/solves.ts";
import { OPEN_NODE_BYTES, solvingBytes } from "../admission/estimates.ts";
import type { Isolate } from "../admission/isolate.ts";
import { MemoryShortage, type Reservation } from "../admission/ledger.ts";
import { ApiError } from "../errors.ts";
import { type AdmittedModel, rereadModel } from "../reading/model.ts";
import { withRuntime } from "./in-request.ts";

/** Background work can wait and a request cannot, so none starts once this share of the memory is taken. */
const BACKGROUND_MEMORY = 0.4;

/** A Durable Object that is reset never gives its memory back. Without an upload to wait for, that is noticed sooner. */
const RESERVATION_MS = 15_000;

const NO_MEMORY_YET: LeaseAnswer = { kind: "busy", shortage: "memory" };
const NO_PROBLEM_YET: LeaseAnswer = { kind: "busy", shortage: "storage" };
const OUT_OF_MEMORY: LeaseAnswer = { kind: "failed", failure: "memory" };

function answerTo(error: unknown): LeaseAnswer {
  if (error instanceof MemoryShortage) return NO_MEMORY_YET;
  if (error instanceof StorageError) return NO_PROBLEM_YET;
  if (error instanceof ApiError) return error.status === 503 ? NO_PROBLEM_YET : OUT_OF_MEMORY;
  if (error instanceof TooLargeError) return OUT_OF_MEMORY;
  if (error instanceof InputError) return { kind: "failed", failure: "reading" };
  throw error;
}

export function batchLoaderOf(isolate: Isolate, kv: KVNamespace): BatchLoader {
  async function prepare(subject: Subject, memory: Reservation): Promise<AdmittedModel> {
    memory.resize(OPEN_NODE_BYTES, "Holding these nodes");
    const model = await rereadModel({ var: { isolate, memory, store: new SolveStore(kv), log: {} } }, subject);
    memory.resize(model.bytes + solvingBytes(model.problem, model.sizes), "Solving this problem");
    return model;
  }

  return async (subject, use) => {
    const { ledger, refusedGrowths } = isolate;
    if (ledger.reserved > BACKGROUND_MEMORY * ledger.capacity) return NO_MEMORY_YET;
    const memory = ledger.open(RESERVATION_MS);
    try {
      const model = await prepare(subject, memory).catch(answerTo);
      if ("kind" in model) return model;
      // The other half of the nodes' memory is for their text, on the way back to the job.
      const answer = await withRuntime(isolate, memory, (runtime) =>
        use(model.problem, { ...runtime, memoryLimit: OPEN_NODE_BYTES / 2 }, model.work),
      );
      return answer.kind === "failed" && isolate.refusedGrowths > refusedGrowths ? OUT_OF_MEMORY : answer;
    } finally {
      memory.release();
    }
  };
}
