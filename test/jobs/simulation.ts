// Runs a job's real coordinator and real batches in one thread, on a clock that counted work drives.
import { type Answer, workOn } from "../../functions/jobs/batch.ts";
import { Coordinator, openJob } from "../../functions/jobs/coordinator.ts";
import { recordOf } from "../../functions/jobs/report.ts";
import { type JobState, saveState, type Ticket } from "../../functions/jobs/state.ts";
import type { Problem } from "../../functions/model/problem.ts";
import type { Result } from "../../functions/model/result.ts";
import { summarize } from "../../functions/model/summary.ts";
import { resultOf, startSearch } from "../../functions/solver/index.ts";
import type { Engine } from "../../functions/solver/lp/engine.ts";

interface Conditions {
  /** Seconds that each batch spends in the queue and in calls to the job. */
  latency?: number;
  /** Hears the result after every answer. */
  watch?: (result: Result) => void;
}

export async function simulate(engine: Engine, problem: Problem, options, { latency = 0, watch }: Conditions = {}) {
  const shelf = new Map<string, string>();
  const heading = { id: "simulated", owner: null, name: null, createdAt: new Date(0).toJSON(), expiresAt: null };
  const subject = { ...heading, format: "json", sizes: summarize(problem), options };
  const search = startSearch(options);
  const origin = { sense: problem.sense, search, result: resultOf(problem, search), pages: [], notes: [] };
  const state: JobState = openJob(shelf, subject, { ...origin, isCarriedOn: false }, 0);

  let seconds = 0;
  let batches = 0;
  const job = () => new Coordinator(shelf, state, 1000 * seconds);
  const pending: { at: number; ticket: Ticket; answer: Answer }[] = [];
  while (state.endedAt === null) {
    for (const { isOwn, ...ticket } of job().issue()) {
      const answer = await workOn(job().claim(ticket), (_, use) => use(problem, { engine }));
      if (answer.kind !== "done") throw new Error(`A batch failed: ${JSON.stringify(answer)}`);
      pending.push({ at: seconds + answer.spent.work + (isOwn ? 0 : latency), ticket, answer });
      batches++;
    }
    const next = pending.sort((a, b) => a.at - b.at).shift();
    if (!next) break;
    seconds = next.at;
    for (const { ticket } of pending) job().renew(ticket);
    job().answer(next.ticket, next.answer);
    watch?.(recordOf(shelf, state).result);
  }
  saveState(shelf, state);
  // A batch that was still out when the job ended was paid for all the same.
  const work = pending.reduce((sum, { answer }) => sum + answer.spent.work, state.search.tally.work);
  return { result: recordOf(shelf, state).result, seconds, work, batches, shelf };
}
