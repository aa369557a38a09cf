import type { Box } from "../../expression/interval.ts";
import type { Tally } from "../base/tally.ts";
import type { Program } from "../relaxation/program.ts";
/** What the search has learnt at its root. */
export interface Root {
  readonly box: Box;
  /** The variables of the best point. */
  readonly incumbent?: readonly number[];
  /** Whether an argument of some curved term has no bound, or can reach its pole. */
  readonly hasOpenEnd: boolean;
}

/** The way between the variables of a restated program and those of the program that it came from. */
export interface Mapping {
  toOriginal(point: Float64Array): Float64Array;
  fromOriginal(variables: readonly number[]): number[];
}

/** A `Plan` is plain data, since a saved search applies it again. */
export interface Reformulation<Plan> {
  readonly name: string;
  /** When it is tried: before any LP, after each round at the root, or once those rounds no longer gain. */
  readonly stage: "start" | "round" | "stall";
  /** Whether to go back to the program before it, if a node of its own can be neither pruned nor branched on. */
  readonly isTentative?: boolean;
  detect(program: Program, root: Root, tally: Tally): Plan | undefined;
  /** There is no mapping where the problem stays the same. */
  apply(program: Program, plan: Plan, tally: Tally): { program: Program; mapping?: Mapping };
}
