// One search, worked on in parts. The whole keeps what has been learnt, and its nodes are held elsewhere.

import { addTally, type Tally } from "../base/tally.ts";
import { further } from "./milp-state.ts";
import { enqueue } from "./queue.ts";
import type { Node, Search } from "./search.ts";

/** How much more a part may do. Either may be infinite. */
export interface Allowance {
  work: number;
  nodes: number;
}

/** Empties a search of its nodes, the one being worked on included. */
export function takeNodes(search: Search): Node[] {
  const nodes = search.current ? [search.current, ...search.open] : search.open;
  search.current = null;
  search.open = [];
  return nodes;
}

/** A search of these nodes alone, which knows what the whole knows. Run it with `isPart`. */
export function partOf(whole: Search, nodes: Node[], allowance: Allowance): Search {
  const { tally } = whole;
  const limits = { workLimit: tally.work + allowance.work, nodeLimit: tally.nodes + allowance.nodes };
  const part = structuredClone({ ...whole, options: { ...whole.options, timeLimit: undefined, ...limits } });
  for (const node of nodes) enqueue(part.open, node);
  return { ...part, progress: [] };
}

/**
 * Adds what a part has learnt to the whole, and gives back its nodes. Each thing that a part has discarded lies above
 * its floor or its stuck node, whichever incumbent it had, so parts may come back in any order.
 */
export function absorb(whole: Search, part: Search, spent: Tally): Node[] {
  whole.floor = Math.min(whole.floor, part.floor);
  whole.size = Math.max(whole.size, part.size);
  if (part.stuck && (!whole.stuck || part.stuck.bound < whole.stuck.bound)) whole.stuck = part.stuck;
  if (part.incumbent && part.incumbent.value < (whole.incumbent?.value ?? Infinity)) whole.incumbent = part.incumbent;
  whole.survey = part.survey ?? whole.survey;
  whole.milp = further(whole.milp, part.milp);
  whole.advice ??= part.advice;
  whole.unreached ??= part.unreached;
  if (!part.start) whole.start = undefined;
  whole.conflict = part.conflict ?? whole.conflict;
  // Only exploring is shared. In any other phase the part was the whole.
  if (whole.phase !== "exploring") whole.phase = part.phase;
  for (const [name, due] of Object.entries(part.due)) whole.due[name] = Math.max(whole.due[name] ?? 0, due);
  addTally(whole.tally, spent);
  return takeNodes(part);
}

/** The whole for reporting, with one node that stands for all those that are held elsewhere. */
export function withHeldNodes(whole: Search, held: readonly { bound: number }[]): Search {
  const bound = held.reduce((least, each) => Math.min(least, each.bound), Infinity);
  return { ...whole, current: held.length ? { bound, priority: bound, depth: 0, region: null } : null };
}
