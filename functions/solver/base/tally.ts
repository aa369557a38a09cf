import type { Result } from "../../model/result.ts";
import type { Steps } from "./steps.ts";

/** The work of one subsolver or analysis, and how many better solutions it found. */
export type Account = Result["stats"]["parts"][number];

/** What a solve has done so far. One unit of work is about a second. */
export interface Tally {
  nodes: number;
  lpSolves: number;
  work: number;
  /** Missing until something is entered, and from the tallies that earlier releases saved. */
  parts?: Account[];
}

/** The account of the tree search itself, which has all work that is entered under no other name. */
export const OWN = "search";

export function newTally({ nodes = 0, lpSolves = 0, work = 0, parts = [] }: Partial<Tally> = {}): Tally {
  return { nodes, lpSolves, work, parts: parts.map((part) => ({ ...part })) };
}

export function accountOf(tally: Tally, name: string): Account {
  tally.parts ??= [];
  const known = tally.parts.find((part) => part.name === name);
  return known ?? tally.parts[tally.parts.push({ name, work: 0, improvements: 0 }) - 1];
}

export function addTally(total: Tally, more: Tally, sign = 1): Tally {
  for (const count of ["nodes", "lpSolves", "work"] as const) total[count] += sign * more[count];
  for (const part of more.parts ?? [])
    for (const count of ["work", "improvements"] as const) accountOf(total, part.name)[count] += sign * part[count];
  return total;
}

export const spentSince = (before: Tally, now: Tally): Tally => addTally(newTally(now), before, -1);

export function ownWorkOf({ work, parts = [] }: Tally): number {
  return Math.max(
    0,
    parts.reduce((rest, part) => rest - (part.name === OWN ? 0 : part.work), work),
  );
}

/** The accounts add up to the work. */
export function statsOf(tally: Tally, seconds: number): Result["stats"] {
  const copy = newTally(tally);
  accountOf(copy, OWN).work = ownWorkOf(tally);
  const parts = (copy.parts ?? []).filter(({ work, improvements }) => work > 0 || improvements > 0);
  return { ...copy, seconds: seconds > 0 ? seconds : null, parts: parts.sort((a, b) => b.work - a.work) };
}

/** Books the work of some steps, and the solutions that they find, to a named account, even if they are cut short. */
export function* entered<Outcome>(tally: Tally, name: string, steps: Steps<Outcome>): Steps<Outcome> {
  const own = accountOf(tally, OWN);
  const [work, improvements] = [ownWorkOf(tally), own.improvements];
  try {
    return yield* steps;
  } finally {
    const spent = ownWorkOf(tally) - work;
    accountOf(tally, name).work += spent;
    accountOf(tally, name).improvements += own.improvements - improvements;
    own.improvements = improvements;
  }
}
