// Which stored results may be wrong. The releases that wrote versions 1 and 2 of the records had faults, in the solver
// and in the reader, which gave some models a false verdict.
import { mayHaveBeenMisread } from "../../formats/index.ts";
import { tidy } from "../../model/numbers.ts";
import { type Constraint, coefficientValues, isWhole, type Problem } from "../../model/problem.ts";
import { countOver, firstGeneralPart } from "../../model/summary.ts";
import type { SolveRecord, Sources, Subject } from "../../store/records.ts";

const FIRST_SOUND_VERSION = 3;

export function isFromFaultyRelease({ solverVersion }: Subject): boolean {
  return solverVersion < FIRST_SOUND_VERSION;
}

/** The search was sound for a sum of linear ratios under linear rows, which no quantity enters. */
function isPlain(problem: Problem): boolean {
  const { objective, constraints = [] } = problem;
  const hasAbsolute = countOver({ ...problem, quantities: undefined }, ({ abs = [] }) => abs.length) > 0;
  const isLinear = constraints.every(({ ratios, strict }) => !ratios?.length && !strict);
  return isLinear && !hasAbsolute && (objective.combine ?? "sum") === "sum" && firstGeneralPart(problem) === undefined;
}

/**
 * With integer variables, a bound may rest on HiGHS's presolve, which a sweep's points do not record; a point at a
 * pole was called ill-posed; and a conflict was called irreducible where only its relaxation was.
 */
function hasDoubtfulVerdict({ result, sizes }: SolveRecord): boolean {
  const { proof, status, sweep, conflict } = result;
  return proof === "milp" || (sizes.wholeVariables > 0 && Boolean(status === "ill_posed" || sweep || conflict));
}

/** A whole value on a limit was decided by the last digits of long numbers, which may be the rounding of a quotient. */
function hasDoubtfulTie({ variables, constraints = [] }: Problem): boolean {
  const isLong = (value?: number | null): boolean => Boolean(value) && tidy(value as number) !== value;
  const whole = variables.filter(isWhole);
  const hasLong = (row: Constraint): boolean =>
    [row.lower, row.upper, row.constant, ...coefficientValues(row)].some(isLong);
  return (
    whole.some(({ lower, upper }) => isLong(lower) || isLong(upper)) || (whole.length > 0 && constraints.some(hasLong))
  );
}

/** A fingerprint that still fits vouches for the objective and the rows, but for no quantity and no sweep's point. */
function hasDoubtfulReading({ fingerprint, format, result }: SolveRecord, { text, data }: Sources): boolean {
  const isVouchedFor = fingerprint !== null && !result.sweep && !Object.keys(result.quantities).length;
  return format === "ratio" && !isVouchedFor && (data !== null || mayHaveBeenMisread(text, undefined, format));
}

/** For a record of a faulty release whose text still reads as `problem`: whether a fault could have touched it. */
export function isExposed(record: SolveRecord, model: Sources & { problem: Problem }): boolean {
  const { problem } = model;
  return (
    hasDoubtfulVerdict(record) || !isPlain(problem) || hasDoubtfulTie(problem) || hasDoubtfulReading(record, model)
  );
}
