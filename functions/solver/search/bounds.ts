// The only code that changes a node's bound or drops a node. A node's bound rises only by a proof, and a node is
// dropped only for its bound.

import type { Box } from "../../expression/interval.ts";
import { variablesOf } from "../../model/evaluation/fractions.ts";
import { holdsAt, judge } from "../../model/evaluation/judge.ts";
import { offerToJudge } from "./incumbent.ts";
import type { Context } from "./method.ts";
import { cutoffOf, isPruned, type Node, type Search } from "./search.ts";

/**
 * A reason for a bound. Each is about the node's region as it now is. None can rest on a point of its relaxation, which
 * may be stale.
 */
export type Proof =
  /** From the safe dual bounds of LPs over the region; infinite where a dual ray proves it empty. */
  | { by: "duals"; bound: number }
  /** From interval arithmetic on the region's ranges; infinite where they cross. */
  | { by: "ranges"; bound: number }
  /** The problem, or one of its rows, is evaluated at the box's own values. It proves nothing unless they are fixed. */
  | { by: "judge"; box: Box; row?: number }
  /** Another node covers the region. */
  | { by: "cover" };

function setBound(node: Node, bound: number): void {
  (node as { bound: number }).bound = bound;
}

export function raiseBound(context: Context, node: Node, proof: Proof): void {
  const bound = proof.by === "cover" ? Infinity : proof.by === "judge" ? judged(context, proof) : proof.bound;
  if (!(bound > node.bound)) return;
  if (proof.by !== "cover") context.witness?.checkBound(context, node, bound, proof.by);
  setBound(node, bound);
}

/** A weaker bound needs no proof. */
export function lowerBound(node: Node, bound: number): void {
  setBound(node, Math.min(node.bound, bound));
}

function judged(context: Context, { box, row: source }: Extract<Proof, { by: "judge" }>): number {
  const { problem, index, sense, variableCount } = context.program;
  const row = source === undefined ? undefined : problem.constraints?.[source];
  const isFixed = (j: number): boolean => box.lower[j] === box.upper[j];
  if (!(row ? variablesOf(row, index).every(isFixed) : problem.variables.every((_, j) => isFixed(j)))) return -Infinity;
  const values = box.lower.slice(0, variableCount);
  if (row) return holdsAt(problem, row, { index, values }, 0) ? -Infinity : Infinity;
  const value = sense * judge(problem, { index, values }, 0);
  if (Number.isNaN(value)) return Infinity;
  offerToJudge(context, values);
  return Math.min(value, Number.MAX_VALUE);
}

/** Prunes a node, or a page of them, if its bound reaches the cutoff. Its bound still counts toward the search's. */
export function drop(search: Search, node: Pick<Node, "bound">): boolean {
  if (!isPruned(search, node)) return false;
  search.floor = Math.min(search.floor, node.bound);
  return true;
}

/** The value above which a node's points may be discarded. */
export function cutoffFor(context: Context, node: Node): number {
  const { search, witness } = context;
  return Math.max(cutoffOf(search), witness?.holds(node) ? witness.seenIn(context).ceiling : -Infinity);
}

/** The same, for a method that is about to discard them: they still count toward the bound. */
export function spendCutoff(context: Context, node: Node): number {
  const cutoff = cutoffFor(context, node);
  context.search.floor = Math.min(context.search.floor, cutoff);
  return cutoff;
}
