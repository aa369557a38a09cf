import type { Problem } from "../../model/problem.ts";
import { DEFAULT_GAP } from "../../solver/base/tolerances.ts";
import { fromText } from "../checker/numbers.ts";
import { negated } from "../checker/rational.ts";
import { roundedDown, textOf } from "./decimals.ts";
import type { ClaimedResult, ProofOptions } from "./types.ts";

/** The size that is given to an objective of zero. */
const SIZE_OF_ZERO = 0.01;

/** The optimum may lie one gap beyond the solution, and the proof needs room beyond that. It stays within two. */
const ROOM = 0.9;

/** The bound to prove, as a short decimal, for a result that has an objective or a bound. */
export function claimFor(
  { sense }: Problem,
  result: ClaimedResult,
  { absoluteGap, relativeGap = DEFAULT_GAP }: ProofOptions,
): string {
  const way = sense === "min" ? 1 : -1;
  const bound = result.bound as number;
  const value = result.status === "optimal" ? (result.objective as number) : bound;
  const open = Math.abs(value - bound);
  const terms = result.ratios.reduce((sum, ratio) => sum + Math.abs(ratio.weight * (ratio.value ?? 0)), 0);
  const size = Math.max(terms, Math.abs(value) > open ? Math.abs(value) : SIZE_OF_ZERO);
  const gap = Math.max(open, relativeGap * Math.abs(value), absoluteGap ?? DEFAULT_GAP * Math.min(1, size));
  const claim = way * value - (1 + ROOM) * gap;
  const digits = Math.min(14, 2 + Math.ceil(Math.log10(Math.max(Math.abs(claim), gap) / gap || 1)));
  const rounded = roundedDown(fromText(String(claim)), digits);
  return textOf(way > 0 ? rounded : negated(rounded));
}
