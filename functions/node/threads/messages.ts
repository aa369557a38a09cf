// What passes between the dealer and the threads that search. A thread that has reported waits for its answer, so at
// any moment each node is in one known place.
import type { MessagePort } from "node:worker_threads";
import type { InputFault } from "../../model/errors.ts";
import type { Problem } from "../../model/problem.ts";
import type { Tally } from "../../solver/base/tally.ts";
import type { Allowance, Node, Search } from "../../solver/index.ts";

export interface Setup {
  problem: Problem;
  highs: WebAssembly.Module;
  memoryLimit?: number;
  /** Shared memory, whose one number is 1 once the threads must stop. */
  stop: Int32Array;
  port: MessagePort;
}

/** From a pause of a part's search, or from its end. */
export interface Report {
  /** With all the nodes that the thread gives back. */
  part: Search;
  spent: Tally;
  /** The bound of the node that it is in the midst of, and keeps. */
  keptBound: number | null;
  isOver: boolean;
}

export type FromThread = { ready: true } | { report: Report } | { faults: InputFault[] };

/** The answer to a pause. A thread that is ready, or whose part is over, is answered with a new part. */
export interface Refill extends Pick<Search, "incumbent" | "size"> {
  nodes: Node[];
  allowance: Allowance;
}
