import { offer } from "../incumbent.ts";
import type { Answer } from "../lp/types.ts";
import { allowedGap, cutoffOf, isPruned } from "../search.ts";
import type { Steps } from "../steps.ts";
import { errorsAt } from "./errors.ts";
import type { Relaxation } from "./relaxation.ts";
import { squeeze } from "./squeeze.ts";

const MOST_ROUNDS = 12;

/** Cutting that goes on longer than this keeps its slack cuts. Without them the LP's point wanders back. */
const FORGETFUL_ROUNDS = 3;

/** Cutting stops once the cuts could close less than this share of the node's gap. */
const WORTH_A_ROUND = 0.3;

/** Solves the node's LP and cuts its point off, for as long as that could close a fair share of the gap. */
export function* boundWithCuts(relaxation: Relaxation): Steps<Answer> {
  const { context, domain, cuts, node, lp } = relaxation;
  const { program, search } = context;
  // The variables' bounds say something new at the root, and wherever whole variables have been divided.
  const squeezes = program.whole.length ? MOST_ROUNDS : Number(node.depth === 0 && node.region.rounds === 0);
  for (let round = 1; ; round++) {
    lp.holdsOn = round > FORGETFUL_ROUNDS;
    const answer = yield* relaxation.bound();
    lp.holdsOn = false;
    if (answer.status !== "solved") return answer;
    const { point } = answer;
    const { value } = offer(context, point);
    if (isPruned(search, node)) return answer;
    const known = Math.min(cutoffOf(search), Number.isNaN(value) ? Infinity : value) - node.bound;
    const gap = Math.max(allowedGap(search), known < Infinity ? known : 0);
    const threshold = cuts.threshold(gap);
    const errors = round <= squeezes ? errorsAt(program, domain, point).ratios : [];
    if (errors.filter((error, i) => error > threshold && squeeze(relaxation, i, point)).length) relaxation.settle();
    if (relaxation.isEmpty || cuts.separate(point, threshold) <= WORTH_A_ROUND * gap || round === MOST_ROUNDS)
      return answer;
  }
}
