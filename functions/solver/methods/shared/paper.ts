import { CANCELLATION, ROUNDING } from "../../../expression/rounding.ts";
import type { Steps } from "../../base/steps.ts";
import type { Vector } from "../../base/vector.ts";
import { charge } from "../../base/work.ts";
import type { Lp } from "../../lp/lp.ts";
import type { Answer } from "../../lp/types.ts";
import { raiseBound } from "../../search/bounds.ts";
import { offer } from "../../search/incumbent.ts";
import { type Context, type KnownSolution, type Method, UNRESOLVED } from "../../search/method.ts";
import { allowedGap, isPruned, type Node } from "../../search/search.ts";
import type { Cell, Cells } from "./cell.ts";
import { type StandardForm, standardFormOf } from "./form.ts";
import { checkScope, type PaperScope } from "./scope.ts";
import { NothingToSearch } from "./survey.ts";

/** A point that a relaxation leaves for the branching rule; none where its LP failed or its node is done with. */
export type RelaxedPoint = Float64Array | undefined;

/** A paper's algorithm, set up for one problem. */
export interface Algorithm {
  /** The program's column that each axis of a cell stands for. */
  readonly columns: readonly number[];
  readonly root: Cell;
  /** Shrinks a node before it is relaxed, as the papers do, and raises its bound if nothing is left. */
  reduce?(node: Node<Cell>): void;
  relax(node: Node<Cell>): Steps<RelaxedPoint>;
  branch(node: Node<Cell>, point: RelaxedPoint): Cells;
}

export interface Paper extends PaperScope {
  /** Surveys the region. It runs again whenever a search is taken up, and then solves no LP twice. */
  setUp(form: StandardForm): Steps<Algorithm>;
}

/** The share of the allowed gap that a node's LPs may lose. */
const LP_SHARE = 1 / 16;

/** What handling one node costs besides its LPs, in entries: a fixed part, and a part for each axis. */
const NODE_ENTRIES = { fixed: 4000, axis: 200 };

/** A paper as a method of the search loop. */
export class PublishedMethod implements Method<Cell, RelaxedPoint> {
  readonly #context: Context;
  readonly #paper: Paper;
  #algorithm: Algorithm | undefined;

  constructor(context: Context, paper: Paper) {
    checkScope(context, paper);
    this.#context = context;
    this.#paper = paper;
  }

  *algorithm(): Steps<Algorithm> {
    const paper = this.#paper;
    this.#algorithm ??= yield* paper.setUp(yield* standardFormOf(this.#context, paper.takesAbsolutes ?? false));
    return this.#algorithm;
  }

  *roots(): Steps<Cells> {
    try {
      return [{ region: structuredClone((yield* this.algorithm()).root) }];
    } catch (error) {
      if (error instanceof NothingToSearch) return error.obstacle ?? [];
      throw error;
    }
  }

  *relax(node: Node<Cell>): Steps<RelaxedPoint> {
    const { search, tally } = this.#context;
    const algorithm = yield* this.algorithm();
    charge(tally, NODE_ENTRIES.fixed + NODE_ENTRIES.axis * algorithm.columns.length);
    algorithm.reduce?.(node);
    return isPruned(search, node) ? undefined : yield* algorithm.relax(node);
  }

  // biome-ignore lint/correctness/useYield: no paper relaxes a node twice.
  *tighten(): Steps<boolean> {
    return false;
  }

  *branch(node: Node<Cell>, point: RelaxedPoint): Steps<Cells> {
    const { incumbent, size } = this.#context.search;
    const isRounding = incumbent && incumbent.value - node.bound <= CANCELLATION * (size + Math.abs(incumbent.value));
    return isRounding ? UNRESOLVED : (yield* this.algorithm()).branch(node, point);
  }

  missOf({ lower, upper }: Cell, witness: KnownSolution): number {
    const seen = witness.seenIn(this.#context);
    const misses = this.#algorithm?.columns.map((j, axis) => seen.missOfRange(j, lower[axis], upper[axis])) ?? [];
    return misses.reduce((most, miss) => Math.max(most, miss), 0);
  }
}

/** One of the `count` LPs that bound a node. */
export function solveLp({ search }: Context, lp: Lp, cost: Vector, count = 1): Steps<Answer> {
  return lp.minimize(cost, (LP_SHARE * allowedGap(search)) / count);
}

/** Raises the node's bound to the sum of `parts`, less what rounding may have added. */
export function raiseToSum(context: Context, node: Node, by: "duals" | "ranges", parts: readonly number[]): void {
  const sum = parts.reduce((total, part) => total + part - (Number.isFinite(part) ? ROUNDING * Math.abs(part) : 0), 0);
  raiseBound(context, node, { by, bound: parts.includes(Infinity) ? Infinity : sum });
}

/** Offers an LP's point. Until there is an incumbent, one that meets the rows to the LP's tolerance will do. */
export function offerPoint(context: Context, point: Float64Array): void {
  if (offer(context, point).verdict === "infeasible" && !context.search.incumbent) offer(context, point, "vertex");
}

/** Bounds a node by `constant` plus the least of `cost`, and offers the point where that is reached. */
export function* boundByLp(context: Context, node: Node, lp: Lp, cost: Vector, constant: number): Steps<RelaxedPoint> {
  const answer = yield* solveLp(context, lp, cost);
  raiseToSum(context, node, "duals", [constant, answer.bound]);
  if (answer.status !== "solved") return undefined;
  offerPoint(context, answer.point);
  return answer.point;
}
