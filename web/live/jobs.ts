// What the solver's thread can be asked. Each job tells of its progress, and ends soon after it is cancelled.
import { type Model, type ModelRuntime, openModel, solveModel } from "../../functions/analysis/index.ts";
import type { Sizes } from "../../functions/api/schemas.ts";
import type { Reading } from "../../functions/formats/index.ts";
import type { Options, Sweep } from "../../functions/model/options.ts";
import type { Constraint } from "../../functions/model/problem.ts";
import type { Result } from "../../functions/model/result.ts";
import { summarize } from "../../functions/model/summary.ts";
import type { Verdict } from "../../functions/proof/checker/check.ts";
import type { ProofProgress, Unavailable } from "../../functions/proof/prover/types.ts";
import { withoutEntries } from "../data/model.ts";
import { readOptionsOf, type Source, unusedTables } from "../reading/source.ts";
import { type Words, wordsOf } from "../reading/words.ts";
import { type Target, withLooser } from "./loosen.ts";
import { type Swept, sweepInRounds } from "./sweep.ts";

export interface Subject {
  source: Source;
  options: Options;
}

type Runtime = Pick<ModelRuntime, "engine" | "now" | "pause" | "signal" | "memoryLimit">;
type Job<Input, Update, Output> = (input: Input, runtime: Runtime, tell: (update: Update) => void) => Promise<Output>;

function open(source: Source): Model & Reading {
  return openModel(source.text, readOptionsOf(withoutEntries(source, unusedTables(source))));
}

export interface Answered {
  result: Result;
  sizes: Sizes;
  words: Words;
}

const solve: Job<Subject & { start?: Result["solution"] }, Answered, Answered> = async (input, runtime, tell) => {
  const { source, options, start } = input;
  const model = open(source);
  const about = { sizes: summarize(model.problem), words: wordsOf(source, model) };
  let best: Result | undefined;
  const onBest = (result: Result): void => {
    best = result;
    tell({ ...about, result });
  };
  const onProgress: ModelRuntime["onProgress"] = ({ objective, bound }) => {
    const isCloser = best && objective === best.objective && bound !== best.bound;
    if (best && isCloser && objective !== null && bound !== null)
      onBest({ ...best, bound, gap: Math.abs(bound - objective) });
  };
  return { ...about, result: await solveModel(model, options, { ...runtime, start, onBest, onProgress }) };
};

const sweep: Job<Subject & { sweep: Sweep }, Swept, void> = (input, runtime, tell) =>
  sweepInRounds(open(input.source), { ...input.options, sweep: input.sweep }, runtime, tell);

/** What came of a solve with one limit a little looser. `target` is the row's position or the variable's name. */
export type Trial = Pick<Constraint, "lower" | "upper"> &
  Pick<Result, "status" | "objective" | "gap"> & { target: number | string };

const loosen: Job<Subject & { targets: Target[]; start: Result["solution"] }, Trial, void> = async (
  input,
  runtime,
  tell,
) => {
  const model = open(input.source);
  for (const target of input.targets) {
    const { problem, lower, upper } = withLooser(model.problem, target);
    const result = await solveModel({ ...model, problem }, input.options, { ...runtime, start: input.start });
    if (runtime.signal?.aborted) break;
    const { status, objective, gap } = result;
    tell({ target: "row" in target ? target.row : target.variable, lower, upper, status, objective, gap });
  }
};

export interface Checked {
  verdict: Verdict;
  steps: number;
  file: Blob;
}

const prove: Job<Subject & { result: Result }, ProofProgress, Checked | Unavailable> = async (input, runtime, tell) => {
  const [prover, { check }, { certificateText }] = await Promise.all([
    import("../../functions/proof/prover/index.ts"),
    import("../../functions/proof/checker/check.ts"),
    import("../../functions/proof/text.ts"),
  ]);
  const { problem } = open(input.source);
  const { absoluteGap, relativeGap } = input.options;
  const made = await prover.prove(
    problem,
    input.result,
    { absoluteGap, relativeGap },
    { ...runtime, onProgress: tell },
  );
  if ("unavailable" in made) return made;
  // What is checked is the file that the reader can take away.
  const text = certificateText(made);
  return { verdict: check(problem, JSON.parse(text)), steps: made.steps.length, file: new Blob([text]) };
};

export const JOBS = { solve, sweep, loosen, prove };

export type JobName = keyof typeof JOBS;
export type InputOf<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type UpdateOf<Name extends JobName> = Parameters<Parameters<(typeof JOBS)[Name]>[2]>[0];
export type OutputOf<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;

export type Order = { job: JobName; input: unknown } | "cancel";

/** `failure` is a fault of the model, or of the browser. */
export type Report = "started" | { update: unknown } | { output: unknown } | { failure: string };
