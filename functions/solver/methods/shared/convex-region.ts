import { SIDES, type Side } from "../../../expression/interval.ts";
import type { Steps } from "../../base/steps.ts";
import { LP_TOLERANCE } from "../../base/tolerances.ts";
import { copyBox, type Vector } from "../../base/vector.ts";
import { SuccessiveLps } from "../../heuristics/successive-lps.ts";
import type { Answer, Row } from "../../lp/types.ts";
import { Estimator } from "../../relaxation/estimator.ts";
import { type Cut, isLocked, type LocalDomain, localDomainOf, type TermHandler } from "../../relaxation/handler.ts";
import type { Program } from "../../relaxation/program.ts";
import { RegionLp } from "../../relaxation/region-lp.ts";
import { Absolute } from "../../relaxation/terms/absolute.ts";
import { offer } from "../../search/incumbent.ts";
import type { Context } from "../../search/method.ts";

const MOST_ROUNDS = 60;

/** The terms that only the rows hold, but for absolute values, whose signs the methods branch on. */
export function rowTermsOf({ terms, fractional }: Program): TermHandler[] {
  const own = new Set<TermHandler | undefined>([...fractional.ratios, fractional.extreme]);
  return terms.filter((term) => !own.has(term) && !(term instanceof Absolute));
}

/** Whether a term is locked only on the side on which its tangents hold. */
export function keepsConvex(program: Program, term: TermHandler): boolean {
  return SIDES.every((side) => !isLocked(program, term.result, side) || term.curvature(program) === side);
}

/** A convex region. Each minimum over it is found by Kelley's cutting planes, which stay for the next. */
export class ConvexRegion extends RegionLp {
  /** The rows that stand for the curved terms so far. */
  readonly planes: Row[] = [];
  readonly #context: Context;
  readonly #curves: { term: TermHandler; side: Side; local: LocalDomain }[];
  #newton: SuccessiveLps | undefined;

  constructor(context: Context) {
    const { program, tally } = context;
    super(context, program);
    this.#context = context;
    this.#curves = rowTermsOf(program)
      .filter((term) => !term.isPiecewiseLinear && term.curvature(program))
      .map((term) => ({
        term,
        side: term.curvature(program) as Side,
        local: localDomainOf(program, copyBox(program), tally),
      }));
    for (const { term, side, local } of this.#curves) {
      const estimator = new Estimator(this, term, local);
      estimator.follow();
      this.planes.push(...estimator.rows);
      term.cut?.(local, undefined, side, -Infinity, (cut) => this.#add(cut, local));
    }
  }

  override *minimize(cost: Vector, accuracy = 0): Steps<Answer> {
    for (let round = 1; ; round++) {
      this.holdsOn = round > 1;
      const answer = yield* super.minimize(cost, accuracy);
      if (answer.status !== "solved" || !this.#curves.length) return answer;
      if (round < MOST_ROUNDS && this.#cutOff(answer.point)) continue;
      // The planes close in from outside, so the last of the way to a feasible point is Newton's.
      if (offer(this.#context, answer.point).verdict === "infeasible") {
        this.#newton ??= new SuccessiveLps(this.#context);
        yield* this.#newton.mend(answer.point);
      }
      return answer;
    }
  }

  #cutOff(point: Float64Array): boolean {
    const before = this.rows.length;
    for (const { term, side, local } of this.#curves) {
      const least = 10 * LP_TOLERANCE * this.scale[term.result];
      if (isLocked(local, term.result, side))
        term.cut?.(local, point, side, least, (cut) => this.#add(cut, local, "cut"));
    }
    return this.rows.length > before;
  }

  #add(cut: Cut, local: LocalDomain, kind?: "cut"): void {
    const lower = cut.least(local);
    if (Number.isFinite(lower)) this.planes.push(this.addRow({ terms: cut.terms, lower, upper: Infinity, kind }));
  }
}
