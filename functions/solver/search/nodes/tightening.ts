import { CANCELLATION, ROUNDING } from "../../../expression/rounding.ts";
import type { Steps } from "../../base/steps.ts";
import { vectorOf } from "../../base/vector.ts";
import type { Aim, LocalDomain, TermHandler } from "../../relaxation/handler.ts";
import { spendCutoff } from "../bounds.ts";
import { offer } from "../incumbent.ts";
import type { Relaxation, Solved } from "./relaxation.ts";
import type { Violation } from "./violations.ts";

/** A term is not worth an LP if its score is less than this share of the worst. */
const NEGLIGIBLE = 0.1;

/** An OBBT LP may stop short by this share of the range that it tightens. */
const OBBT_ACCURACY = 0.01;

/** The OBBT LPs of one term: each bound of its first two arguments. */
const TURNS = 4;

/** A column whose reduced cost is d can leave its bound by (cutoff − the LP's bound) / d at most. */
export function tightenByReducedCosts(relaxation: Relaxation, { duals, point }: Solved): void {
  const { lp, context } = relaxation;
  const cutoff = spendCutoff(context, relaxation.node);
  const { constant } = context.program;
  const room =
    (cutoff - constant - duals.bound) * (1 + CANCELLATION) + ROUNDING * (Math.abs(cutoff) + Math.abs(constant));
  for (const j of room >= 0 ? relaxation.domain.columns : []) {
    const reducedCost = duals.reducedCosts[j];
    const [lower, upper] = [lp.lower[j], lp.upper[j]];
    const reach = room / Math.abs(reducedCost) + ROUNDING * Math.abs(point[j]);
    if (reducedCost > 0 && point[j] === lower) lp.upper[j] = Math.min(upper, lower + reach);
    if (reducedCost < 0 && point[j] === upper) lp.lower[j] = Math.max(lower, upper - reach);
  }
  relaxation.propagate();
}

/** OBBT on the arguments of the violated piecewise linear terms, which lowers their secants. */
export function* tightenKinks(relaxation: Relaxation, violations: readonly Violation[]): Steps {
  const { context, domain, lp } = relaxation;
  const { terms } = context.program;
  const exploited = violations.filter(({ term, score }) => score > 0 && terms[term].isPiecewiseLinear);
  for (const { term, side } of exploited.sort((a, b) => b.score - a.score))
    for (const column of terms[term].args.slice(0, 2))
      for (const sign of [1, -1]) {
        const width = lp.upper[column] - lp.lower[column];
        if (relaxation.isEmpty || !width || !terms[term].branch(domain.locals[term], undefined, side)) continue;
        const answer = yield* relaxation.tightenByLp(
          column,
          sign,
          width < Infinity ? OBBT_ACCURACY * width : undefined,
        );
        if (answer.status === "solved") offer(context, answer.point);
        yield "checkpoint";
      }
}

/** OBBT under the cutoff, on the arguments of the `most` curved terms with the highest violation scores. */
export function* tightenCurves(
  relaxation: Relaxation,
  point: Float64Array,
  violations: readonly Violation[],
  most: number,
): Steps {
  const { context, domain, cuts } = relaxation;
  const { terms } = context.program;
  const threshold = cuts.threshold(relaxation.gap);
  const chosen = worstCurves(relaxation, point, violations).slice(0, most);
  const tightened = new Set<number>();

  // Terms tend to move together, so the LPs of one turn warm-start each other better than those of one term do.
  for (let turn = 0; turn < TURNS; turn++)
    for (const { term: i, side } of chosen) {
      const [term, local] = [terms[i], domain.locals[i]];
      const touches = relaxation.touches.get(i) ?? [];
      const aim = term.aim ? term.aim(local, point, side, turn, touches[turn]) : aimAtEnd(term, local, turn);
      if (!aim || !(aim.width > 0) || isKnown(term, aim, tightened)) continue;
      const answer = yield* tightenAlong(relaxation, i, aim);
      if (relaxation.isEmpty) return;
      if (!answer) continue;
      offer(context, answer.point);
      touches[turn] = term.args.slice(0, 2).map((column) => answer.point[column]);
      relaxation.touches.set(i, touches);
      // An OBBT LP ends far from the LP's optimum, where the next ones will need cuts too.
      cuts.separate(answer.point, relaxation.violationsAt({ point: answer.point }), threshold);
      yield "checkpoint";
    }
}

/** The most violated terms that cuts alone cannot make exact, worst first. */
function worstCurves(
  { context, domain }: Relaxation,
  point: Float64Array,
  violations: readonly Violation[],
): Violation[] {
  const ranked = violations
    .flatMap((violation) => {
      const [term, local] = [context.program.terms[violation.term], domain.locals[violation.term]];
      if (term.isPiecewiseLinear || term.curvature(local) === violation.side || domain.hasOpenEnd(violation.term))
        return [];
      return [
        { violation, score: violation.score + violation.weight * (term.slack?.(local, point, violation.side) ?? 0) },
      ];
    })
    .sort((a, b) => b.score - a.score);
  return ranked.filter(({ score }) => score > NEGLIGIBLE * ranked[0].score).map(({ violation }) => violation);
}

function aimAtEnd({ args }: TermHandler, { lower, upper }: LocalDomain, turn: number): Aim | undefined {
  const [k, sign] = [turn >> 1, turn % 2 ? -1 : 1];
  return k < args.length ? { slopes: k ? [0, sign] : [sign, 0], width: upper[args[k]] - lower[args[k]] } : undefined;
}

/** The one column that an aim is at, with its sign, if it is at only one. */
function soleColumn({ args }: TermHandler, { slopes: [a, b] }: Aim): [column: number, sign: number] | undefined {
  return a && b ? undefined : [args[a ? 0 : 1], Math.sign(a || b)];
}

/** Terms share arguments, and each bound gets one LP a round. */
function isKnown(term: TermHandler, aim: Aim, tightened: Set<number>): boolean {
  const sole = soleColumn(term, aim);
  const key = sole && (sole[0] + 1) * sole[1];
  return key !== undefined && tightened.size === tightened.add(key).size;
}

function* tightenAlong(relaxation: Relaxation, i: number, aim: Aim): Steps<Solved | undefined> {
  const term = relaxation.context.program.terms[i];
  const sole = soleColumn(term, aim);
  const [a, b] = aim.slopes;
  const accuracy = OBBT_ACCURACY * aim.width;
  const answer = sole
    ? yield* relaxation.tightenByLp(...sole, accuracy / Math.abs(a || b))
    : yield* relaxation.minimize(vectorOf([term.args[0], a], [term.args[1], b]), accuracy);
  if (answer.status !== "solved") return undefined;
  if (sole) return answer;
  relaxation.domain.addPlane(i, [a, b, answer.bound]);
  relaxation.propagate();
  return answer;
}
