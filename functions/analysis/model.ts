import { type Reading, type ReadOptions, readProblem } from "../formats/index.ts";
import { Interruption, type Meter } from "../model/meter.ts";
import type { Problem } from "../model/problem.ts";

/** A model that has been read, and that can be read again with another value for one of its definitions. */
export interface Model extends Pick<Reading, "problem" | "warnings" | "model"> {
  /** Throws an `InputError`. */
  withValue(name: string, value: number | string): Problem;
  /** Set where the reading was stopped. The problem is then empty, as no valid one is. */
  interruption?: Interruption;
}

/** `reading` is what `read` makes of `options`. */
export function modelOf(
  reading: Reading,
  options: ReadOptions,
  read: (options: ReadOptions) => Reading,
): Model & Reading {
  const withValue: Model["withValue"] = (name, value) =>
    read({ ...options, data: { ...(options.data as object), [name]: value } }).problem;
  return { ...reading, withValue };
}

/** `input` is a Problem, or the text or bytes of a file in any format. Throws an `InputError`. */
export function openModel(input: unknown, options: ReadOptions = {}): Model & Reading {
  const read = (each: ReadOptions): Reading => readProblem(input, each);
  return modelOf(read(options), options, read);
}

/** What stands for a model whose reading was stopped. Any other error is thrown on. */
export function unreadModel(error: unknown): Model & Reading {
  if (!(error instanceof Interruption)) throw error;
  const problem: Problem = { sense: "min", variables: [], objective: {} };
  return { problem, format: "json", warnings: [], withValue: () => problem, interruption: error };
}

/** The model that `open` reads, or one that is unread. */
export function openWithin(meter: Meter, open: () => Model & Reading): Model & Reading {
  try {
    return meter.run(open);
  } catch (error) {
    return unreadModel(error);
  }
}
