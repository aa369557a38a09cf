// A search on several threads. It starts and ends on the calling one, and only its tree is shared.
import type { Problem } from "../../model/problem.ts";
import { type Runtime, runSearch, type Search } from "../../solver/index.ts";
import { Crew } from "./crew.ts";
import { exploreTogether } from "./explore.ts";

export { usableThreads } from "./count.ts";

/** Starting the threads takes about this many seconds, so a search that has not yet run as long starts none. */
const ALONE_SECONDS = 0.25;

export interface Threads {
  count: number;
  /** The built thread.ts. */
  script: URL;
  highs: WebAssembly.Module;
}

/** As `runSearch`, to the end or to a limit. */
export async function runOnThreads(
  problem: Problem,
  search: Search,
  runtime: Runtime,
  { count, script, highs }: Threads,
): Promise<void> {
  let crew: Crew | undefined;
  let isShared = false;
  let nodes = search.tally.nodes;
  const aloneUntil = search.seconds + ALONE_SECONDS;

  /** The calling thread searches on while the others start, and begins to share between two nodes. */
  const isDue = (): boolean => {
    const isBetweenNodes = search.tally.nodes !== nodes;
    nodes = search.tally.nodes;
    if (search.phase !== "exploring" || !search.open.length || search.seconds < aloneUntil) return false;
    crew ??= new Crew(script, count - 1, { problem, highs, memoryLimit: runtime.memoryLimit });
    crew.hire();
    return isBetweenNodes && crew.isReady;
  };
  const signal = {
    get aborted(): boolean {
      isShared ||= isDue();
      return isShared || Boolean(runtime.signal?.aborted);
    },
  };

  try {
    await runSearch(problem, search, { ...runtime, signal });
    if (!crew || !isShared || search.phase !== "exploring") return;
    await exploreTogether(problem, search, runtime, crew);
  } finally {
    crew?.dismiss();
  }
  await conclude(problem, search, runtime);
}

/** The calling thread goes on to a limit that is near, or looks into the outcome of a tree that has no node left. */
async function conclude(problem: Problem, search: Search, runtime: Runtime): Promise<void> {
  if (search.phase === "finished") search.stoppedBy = null;
  else if (!search.stoppedBy || !search.open.length) await runSearch(problem, search, runtime);
}
