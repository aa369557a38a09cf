// One thread's share of a search. At its pauses it trades its nodes for the best that there are, and so keeps its LP,
// its cuts and all else that a search would lose by stopping.

import type { Problem } from "../../model/problem.ts";
import { newTally, spentSince } from "../../solver/base/tally.ts";
import { type Runtime, runSearch, type Search } from "../../solver/index.ts";
import { enqueue } from "../../solver/search/queue.ts";
import type { Refill, Report } from "./messages.ts";

/** The dealer answers between two LPs of its own. Where those are long, trades are spaced by this many waits. */
const WORK_PER_WAIT = 20;

function take(part: Search, { incumbent, size, nodes, allowance }: Refill): void {
  if (incumbent && incumbent.value < (part.incumbent?.value ?? Infinity)) part.incumbent = incumbent;
  part.size = Math.max(part.size, size);
  part.options.workLimit = part.tally.work + allowance.work;
  part.options.nodeLimit = part.tally.nodes + allowance.nodes;
  part.open = [];
  for (const node of nodes) enqueue(part.open, node);
}

/** Searches until the part has no node left, or must stop, and gives its last report. */
export async function searchPart(
  problem: Problem,
  part: Search,
  runtime: Runtime,
  trade: (report: Report) => Promise<Refill> | Refill,
): Promise<Report> {
  let told = newTally(part.tally);
  const reportOf = (isOver: boolean): Report => {
    const spent = spentSince(told, part.tally);
    told = newTally(part.tally);
    if (isOver) return { part, spent, keptBound: null, isOver };
    const keptBound = part.current?.bound ?? null;
    return { part: { ...part, current: null, survey: null, progress: [] }, spent, keptBound, isOver };
  };
  let nextTrade = 0;
  const pause = async (): Promise<void> => {
    await runtime.pause?.();
    const asked = performance.now();
    if (asked < nextTrade && part.open.length) return;
    take(part, await trade(reportOf(false)));
    nextTrade = asked + WORK_PER_WAIT * (performance.now() - asked);
  };
  await runSearch(problem, part, { ...runtime, pause, isPart: true });
  return reportOf(true);
}
