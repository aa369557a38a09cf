// At a degenerate optimum the duals are not unique, and a limit may have one rate as it rises and another as it falls.

import type { Steps } from "../../solver/base/steps.ts";
import type { Tally } from "../../solver/base/tally.ts";
import { LP_TOLERANCE } from "../../solver/base/tolerances.ts";
import type { Cone, SensitivityLp } from "../../solver/lp/sensitivity.ts";

/** Null where the limit cannot move that way. */
export interface Sides {
  rising: number | null;
  falling: number | null;
}

const DIRECTIONS = [
  ["rising", 1],
  ["falling", -1],
] as const;

/** Asking how one basic line responds costs about this share of an LP. */
const RESPONSE_SHARE = 0.25;

/** By line, 1 where the basis does not survive a rise of the limit, plus 2 where it does not survive a fall. */
function doubtsOf(
  lp: SensitivityLp,
  { lower, upper }: Cone,
  degenerate: ReturnType<SensitivityLp["degenerateLines"]>,
): Uint8Array {
  const doubts = new Uint8Array(lower.length);
  for (const basic of degenerate) {
    const [atLower, atUpper] = [Number(lower[basic.line] === 0), Number(upper[basic.line] === 0)];
    doubts[basic.line] |= atLower + 2 * atUpper;
    lp.responseOf(basic).forEach((response, line) => {
      if (response > LP_TOLERANCE) doubts[line] |= atUpper + 2 * atLower;
      if (response < -LP_TOLERANCE) doubts[line] |= atLower + 2 * atUpper;
    });
  }
  return doubts;
}

/**
 * Tries each limit whose dual may hold for one side only. The groups of lines are taken in turn, each wholly or not at
 * all, within `work`. Every other line has its dual on both sides, if `isComplete`; if not, it may lie between them.
 */
export function* sidesOf(
  lp: SensitivityLp,
  cone: Cone,
  groups: number[][],
  tally: Tally,
  work: number,
): Steps<{ sides: Map<number, Partial<Sides>>; isComplete: boolean }> {
  const sides = new Map<number, Partial<Sides>>();
  const end = tally.work + work;
  const degenerate = lp.degenerateLines();
  if (!degenerate.length) return { sides, isComplete: true };
  const price = lp.trialPrice;
  const isSurveyed = RESPONSE_SHARE * price * degenerate.length <= work / 2;
  const doubts = isSurveyed ? doubtsOf(lp, cone, degenerate) : new Uint8Array(cone.lower.length).fill(3);

  let isComplete = true;
  for (const lines of groups) {
    const trials: { line: number; way: (typeof DIRECTIONS)[number] }[] = [];
    for (const line of lines) {
      // Loosening a limit can gain no more than its dual.
      const free = lp.duals[line] === 0 ? Number(cone.lower[line] < 0) + 2 * Number(cone.upper[line] > 0) : 0;
      for (let at = 0; at < 2; at++) if (doubts[line] & ~free & (1 << at)) trials.push({ line, way: DIRECTIONS[at] });
      if (tally.work + price * trials.length > end) return { sides, isComplete: false };
    }
    for (const { line, way } of trials) {
      if (tally.work > end + work) return { sides, isComplete: false };
      const rate = yield* lp.rate(line, way[1]);
      if (rate === undefined) isComplete = false;
      else sides.set(line, { ...sides.get(line), [way[0]]: rate });
    }
  }
  return { sides, isComplete };
}
