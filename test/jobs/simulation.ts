// Runs a job's real coordinator and real batches in one thread, on a clock that counted work drives.
import { type LeaseAnswer, workOn } from "../../functions/jobs/batch.ts";
import { Coordinator, openJob } from "../../functions/jobs/coordinator.ts";
import { recordOf } from "../../functions/jobs/report.ts";
import { type JobState, saveState, type Ticket } from "../../functions/jobs/state.ts";
import type { Problem } from "../../functions/model/problem.ts";
import type { Result } from "../../functions/model/result.ts";
import { summarize } from "../../functions/model/summary.ts";
import { resultOf, startSearch } from "../../functions/solver/index.ts";
import type { Engine } from "../../functions/solver/lp/engine.ts";
import { fingerprintOf } from "../../functions/store/fingerprint.ts";
import { RECORD_VERSION } from "../../functions/store/records.ts";

interface Conditions {
  /** Seconds that each batch spends on its way to a consumer and in calls to the job. */
  latency?: number;
  /**
   * Sends the batches through a queue that ramps up as Cloudflare's is documented to: it starts with one consumer, and
   * looks at its backlog only when a batch ends. It adds a consumer if the backlog has grown since it last looked.
   */
  isQueued?: boolean;
  /** Hears the result after every answer. */
  watch?: (result: Result) => void;
}

export async function simulate(engine: Engine, problem: Problem, options, conditions: Conditions = {}) {
  const { latency = 0, isQueued = false, watch } = conditions;
  const texts = new Map<string, string>();
  const heading = { id: "simulated", owner: null, name: null, createdAt: new Date(0).toJSON(), expiresAt: null };
  const reading = { format: "json", hasData: false, fingerprint: fingerprintOf(problem), release: null };
  const subject = { ...heading, ...reading, sizes: summarize(problem), options, solverVersion: RECORD_VERSION };
  const search = startSearch(options);
  const origin = { sense: problem.sense, search, result: resultOf(problem, search), pages: [], notes: [] };
  const state: JobState = openJob(texts, subject, { ...origin, isCarriedOn: false }, 0);

  let seconds = 0;
  let batches = 0;
  const job = () => new Coordinator(texts, state, 1000 * seconds);
  const queue = { consumers: isQueued ? 1 : Infinity, backlog: [], lastSeen: 0 };
  const pending: { at: number; ticket: Ticket; answer: LeaseAnswer }[] = [];
  while (state.endedAt === null) {
    queue.backlog.push(...job().issue());
    while (queue.backlog.length && pending.length < queue.consumers) {
      const { isOwn, ...ticket } = queue.backlog.shift();
      const assignment = job().claim(ticket);
      if (!assignment) continue;
      const answer = await workOn(assignment, (_, use) => use(problem, { engine }), {
        begin: () => job().renew(ticket),
      });
      if (!("spent" in answer)) throw new Error(`A batch failed: ${JSON.stringify(answer)}`);
      pending.push({ at: seconds + answer.spent.work + (isOwn ? 0 : latency), ticket, answer });
      batches++;
    }
    const next = pending.sort((a, b) => a.at - b.at).shift();
    if (!next) break;
    seconds = next.at;
    if (queue.backlog.length > queue.lastSeen) queue.consumers++;
    queue.lastSeen = queue.backlog.length;
    for (const { ticket } of pending) job().renew(ticket);
    job().answer(next.ticket, next.answer);
    watch?.(recordOf(texts, state).result);
  }
  saveState(texts, state);
  // A batch that was still out when the job ended was paid for all the same.
  const work = pending.reduce((sum, { answer }) => sum + answer.spent.work, state.search.tally.work);
  return { result: recordOf(texts, state).result, seconds, work, batches, texts };
}
