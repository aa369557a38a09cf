// What the library exports wherever it runs. Each entry adds `solve` and `certify`, which need HiGHS.
import { readProblem, type WritableFormat, write as writeProblem } from "../formats/index.ts";
import { InputError } from "../model/errors.ts";
import type { Problem } from "../model/problem.ts";
import { isRecord } from "../model/shape.ts";
import { validateProblem } from "../model/validate.ts";
import { didYouMean, listOf, quote } from "../model/wording.ts";
import { check, type Verdict } from "../proof/checker/check.ts";
import { type Input, type ParseOptions, refuse, type SolveOptions, sortOptions } from "./arguments.ts";
import { parseCertificate } from "./certificates.ts";
import type { Controls } from "./controls.ts";

export { FORMATS, type Format, WRITABLE_FORMATS, type WritableFormat } from "../formats/index.ts";
export { solutionCsv } from "../formats/solution-csv.ts";
export type { Data } from "../formats/tables/index.ts";
export { InputError, type InputFault } from "../model/errors.ts";
export { METHODS, type MethodName, type Options, type Sweep } from "../model/options.ts";
export type {
  AbsoluteTerm,
  Coefficients,
  Constraint,
  Expression,
  Objective,
  Problem,
  QuadraticTerm,
  Ratio,
  Start,
  Term,
  Variable,
} from "../model/problem.ts";
export type { Result, Status, StopReason, SweepPoint } from "../model/result.ts";
export type { Certificate } from "../proof/checker/format.ts";
export type { ProofProgress, Unavailable } from "../proof/prover/types.ts";
export type { CertifyOptions } from "./arguments.ts";
export type { Progress } from "./controls.ts";
export type { Input, ParseOptions, SolveOptions, Verdict };

const PARSE_OPTIONS = ["format", "fileName", "objective", "data"];

/** Reads a problem in any format. Throws an `InputError` that says where each fault is. */
export function parse(input: Input, options: ParseOptions = {}): Problem {
  if (!isRecord(options)) refuse("options", "an object", options);
  const unknown = Object.keys(options).find((key) => !PARSE_OPTIONS.includes(key));
  if (unknown !== undefined) {
    const hint = didYouMean(unknown, PARSE_OPTIONS) || ` The options here are ${listOf(PARSE_OPTIONS, "and")}.`;
    throw new InputError({ path: "options", message: `Unknown field ${quote(unknown)}.${hint}` });
  }
  return readProblem(input, options).problem;
}

/** Spells a problem in a format. `write(parse(text), "json")` converts a file. */
export function write(problem: Problem, format: WritableFormat): string {
  return writeProblem(validateProblem(problem), format);
}

/** Checks a certificate, or the text of one, against a model. It trusts neither the solver nor the prover. */
export function verify(input: Input, certificate: unknown, options: SolveOptions = {}): Verdict {
  const { problem } = readProblem(input, sortOptions<Controls>(options)[0]);
  return check(problem, typeof certificate === "string" ? parseCertificate(certificate) : certificate);
}
