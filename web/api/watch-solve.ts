import type { Solve } from "../../functions/api/schemas.ts";
import { messageOf } from "../text/names.ts";
import { ApiError } from "./client.ts";

export interface Watched {
  solve?: Solve;
  /** Why there is no solve, or why the one shown may be out of date. */
  trouble?: { kind: "spreading" | "late" | "missing" } | { kind: "failed"; message: string };
}

/** The server tells a fresh link from a dead one by `Retry-After`. A fresh one is called late after this many tries. */
const PATIENT_MISSES = 5;
const POLL_SECONDS = 1;
const AFTER_FAILURE_SECONDS = 5;

/** Reports each state of a solve until it is done. Returns the function that stops watching. */
export function watchSolve(
  fetchSolve: () => Promise<Solve>,
  report: (watched: Watched) => void,
  known?: Solve,
): () => void {
  let solve = known;
  let misses = 0;
  let isStopped = false;
  let timer: ReturnType<typeof setTimeout> | undefined;

  async function look(): Promise<[Watched, wait?: number]> {
    try {
      solve = await fetchSolve();
      return [{ solve }, solve.state === "running" ? POLL_SECONDS : undefined];
    } catch (error) {
      if (!(error instanceof ApiError) || error.status !== 404)
        return [{ solve, trouble: { kind: "failed", message: messageOf(error) } }, AFTER_FAILURE_SECONDS];
      if (!error.retryAfter) return [{ trouble: { kind: "missing" } }];
      if (solve || ++misses <= PATIENT_MISSES) return [{ solve, trouble: { kind: "spreading" } }, error.retryAfter];
      return [{ trouble: { kind: "late" } }, AFTER_FAILURE_SECONDS];
    }
  }

  async function poll(): Promise<void> {
    const [watched, wait] = await look();
    if (isStopped) return;
    report(watched);
    if (wait !== undefined) timer = setTimeout(poll, wait * 1000);
  }

  if (known?.state !== "done") poll();
  return () => {
    isStopped = true;
    clearTimeout(timer);
  };
}
