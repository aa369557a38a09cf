import type { Steps } from "../../base/steps.ts";
import type { Answer } from "../../lp/types.ts";
import { fractionalAt } from "../../relaxation/integers/branching.ts";
import { offer } from "../incumbent.ts";
import { allowedGap, cutoffOf, isPruned } from "../search.ts";
import type { Relaxation } from "./relaxation.ts";
import type { Violation } from "./violations.ts";

const MOST_ROUNDS = 12;

/** Below the root, branching on a fractional variable gains more than further rounds than this do. */
const FRACTIONAL_ROUNDS = 2;

/**
 * After this many rounds, slack cuts no longer age. Without them the LP's point would return to where it was cut off.
 */
const FORGETFUL_ROUNDS = 3;

/** Cutting stops once the cuts could close less than this share of the node's gap. */
const WORTH_A_ROUND = 0.3;

/** Until there is an incumbent, the gap is taken to be this share of the bound. */
const FIRST_GAP = 1e-3;

export interface Bounded {
  answer: Answer;
  /** Whether cuts were still gaining when the rounds ran out. */
  isUnfinished?: boolean;
}

/** Solves the node's LP and cuts its point off, for as long as that could close a fair share of the gap. */
export function* boundWithCuts(relaxation: Relaxation): Steps<Bounded> {
  const { context, cuts, node, lp } = relaxation;
  const { program, search } = context;
  // The variables' bounds say something new at the root, and after branching on integer variables.
  const clippings = program.integers.length ? MOST_ROUNDS : Number(node.depth === 0 && node.region.rounds === 0);
  for (let round = 1; ; round++) {
    lp.holdsOn = round > FORGETFUL_ROUNDS;
    const answer = yield* relaxation.bound();
    lp.holdsOn = false;
    if (answer.status !== "solved") return { answer };
    const { value } = offer(context, answer.point);
    if (isPruned(search, node)) return { answer };
    const gap = gapToClose(relaxation, value);
    const threshold = cuts.threshold(gap);
    const violations = relaxation.violationsAt(answer);
    if (round <= clippings)
      clipByBounds(
        relaxation,
        answer.point,
        violations.filter(({ score }) => score > threshold),
      );
    if (relaxation.isEmpty || cuts.separate(answer.point, violations, threshold) <= WORTH_A_ROUND * gap)
      return { answer };
    if (node.depth > 0 && round >= FRACTIONAL_ROUNDS && fractionalAt(program, lp, answer.point).length)
      return { answer };
    if (round === MOST_ROUNDS) return { answer, isUnfinished: true };
  }
}

/** From the node's bound to the cutoff; or to the true value of the LP's point, if the region is a polyhedron. */
function gapToClose({ context: { search, program }, node }: Relaxation, value: number): number {
  const isPolyhedral = !program.innerCurves.length;
  const own = isPolyhedral && !Number.isNaN(value) ? value : Infinity;
  const known = Math.min(cutoffOf(search), own) - node.bound;
  const guess = isPolyhedral || node.bound === -Infinity ? 0 : FIRST_GAP * Math.abs(node.bound);
  return Math.max(allowedGap(search), known < Infinity ? known : guess);
}

function clipByBounds(relaxation: Relaxation, point: Float64Array, violations: Violation[]): void {
  const { context, domain } = relaxation;
  let isClipped = false;
  for (const { term, side } of violations)
    for (const plane of context.program.terms[term].clip?.(domain.locals[term], point, side) ?? []) {
      domain.addPlane(term, plane);
      isClipped = true;
    }
  if (isClipped) relaxation.propagate();
}
