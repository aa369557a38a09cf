// Depth-first branch and cut, with the claim as a row: a branch is done when its LP has no point.

import type { Steps } from "../../solver/base/steps.ts";
import type { Host } from "../../solver/lp/types.ts";
import { constantForm, type Form, opposite } from "../checker/forms.ts";
import { ZERO } from "../checker/rational.ts";
import { Branch } from "./branch.ts";
import { formOf, roughValue } from "./decimals.ts";
import { type Ledger, Refuted } from "./ledger.ts";
import { ProofLp, type Vertex } from "./lp.ts";
import { propagate } from "./propagate.ts";
import { clearDenominators } from "./terms/common-denominator.ts";
import { TermProvers } from "./terms/index.ts";
import type { Disjunction, ProofContext } from "./terms/term.ts";
import { completed, missOf, type ScoredTerm, violatedAt } from "./violations.ts";

/** The search cannot go on. The message says why. */
export class Stuck extends Error {}

/** Passes of propagation, rounds of cuts and rounds of bound tightening at one node, and the depth of the tree. */
const MOST = { passes: 6, cutRounds: 8, rounds: 40, depth: 2000 };

/** Bound tightening goes on while each round leaves no more than this share of the gap between the LP and the claim. */
const PROGRESS = 0.85;

/** A function is left alone if its violation score is less than this share of the highest. */
const NEGLIGIBLE = 0.05;

/** An integer variable of so few values is branched on before any function is. */
const FEW_VALUES = 32;

/** A value from HiGHS that is this near an integer counts as one. */
const INTEGRALITY = 1e-7;

interface LpSolution extends Vertex {
  violated: ScoredTerm[];
  /** How far the point beats the claim in the LP. */
  gap: number;
}

export class ProofSearch {
  readonly #host: Host;
  readonly #ledger: Ledger;
  readonly #relaxation: ProofLp;
  readonly #terms: TermProvers;
  /** The objective as it is minimized, less the claimed bound: negative where a point beats the claim. */
  readonly #cost: Form;

  constructor(host: Host, ledger: Ledger, hasClaim: boolean) {
    this.#host = host;
    this.#ledger = ledger;
    this.#relaxation = new ProofLp(host, ledger);
    this.#cost = hasClaim ? opposite(ledger.get(ledger.system.premises.length - 1)) : constantForm(ZERO);
    this.#terms = new TermProvers(ledger.system, host.tally);
  }

  /** Ends when the ledger holds a complete proof. */
  *run(): Steps {
    const ledger = this.#ledger;
    const waiting: { parent: Branch; disjunction: Disjunction }[] = [];
    let branch = new Branch();
    branch.goals = ledger.system.premises.map((_, fact) => fact);
    for (;;) {
      yield "checkpoint";
      this.#host.tally.nodes++;
      try {
        const disjunction = yield* this.#examine({ ledger, relaxation: this.#relaxation, branch });
        if (branch.depth >= MOST.depth) throw new Stuck("The search divides for ever around one point.");
        if ("split" in disjunction) ledger.split(disjunction.split);
        else ledger.cases(disjunction.clause);
        const count = "split" in disjunction ? 2 : ledger.system.clauses[disjunction.clause].alternatives.length;
        for (let k = 0; k < count; k++) waiting.push({ parent: branch, disjunction });
      } catch (error) {
        if (!(error instanceof Refuted)) throw error;
        if (error.isLast) return;
      }
      const { parent, disjunction } = waiting.pop() as (typeof waiting)[number];
      branch = parent.child();
      if ("clause" in disjunction) branch.decided.add(disjunction.clause);
      if ("clause" in disjunction) branch.goals.push(ledger.count - 1);
      else if (disjunction.plane !== undefined) branch.addPlane(disjunction.plane, ledger.count - 1);
    }
  }

  /** Throws `Refuted`, or says how to branch. */
  *#examine(context: ProofContext): Steps<Disjunction> {
    this.#propagate(context);
    const boundingRow = context.branch.depth ? undefined : yield* context.relaxation.boundOpenEnds();
    if (boundingRow !== undefined && propagate(context.ledger, [boundingRow])) this.#propagate(context);
    const signClause = this.#signClause(context);
    if (signClause >= 0) return { clause: signClause };
    let solution = yield* this.#cutLoop(context, false);
    for (let round = 0; round < MOST.rounds && solution.violated.length; round++) {
      const { point, violated, gap } = solution;
      for (const { term, side } of violated) yield* term.tighten(context, point, side);
      this.#propagate(context);
      solution = yield* this.#cutLoop(context, false);
      if (!(solution.gap < PROGRESS * gap)) break;
    }
    const disjunction =
      this.#disjunction(context, solution) ?? this.#disjunction(context, yield* this.#cutLoop(context, true));
    if (disjunction) return disjunction;
    throw new Stuck("The search met a point that it could neither rule out nor divide further.");
  }

  #propagate(context: ProofContext): void {
    const { ledger, branch } = context;
    const isOfProduct = (role: string): boolean => ledger.system.columns[Number.parseInt(role, 10)].kind === "product";
    for (let pass = 0, changed = true; changed && pass < MOST.passes; pass++) {
      const before = ledger.count;
      const links = [...branch.links].filter(([role]) => isOfProduct(role)).map(([, { fact }]) => fact);
      propagate(ledger, [...branch.goals, ...links]);
      for (const term of this.#terms.byColumn.values()) term.refresh(context);
      clearDenominators(context);
      changed = ledger.count > before;
    }
  }

  /** A clause that keeps a denominator from zero, where its sign is not yet known; or −1. */
  #signClause({ ledger, branch }: ProofContext): number {
    return ledger.system.clauses.findIndex(
      ({ about, source, alternatives }, clause) =>
        about !== undefined &&
        source !== "a max" &&
        !branch.decided.has(clause) &&
        !alternatives.some((alternative) => ledger.excludes(opposite(alternative))),
    );
  }

  /** Solves the LP, and cuts its point off for as long as that pays. */
  *#cutLoop(context: ProofContext, exactly: boolean): Steps<LpSolution> {
    const { ledger, relaxation, branch } = context;
    const goals = branch.goals.map((fact) => ledger.get(fact));
    for (let round = 0, last = Infinity; ; round++) {
      let vertex = yield* relaxation.vertex(branch, this.#cost, exactly);
      vertex ??= yield* relaxation.vertex(branch, constantForm(ZERO), false);
      if (!vertex) throw new Stuck("An LP could not be solved.");
      const all = violatedAt(this.#terms, goals, vertex.point);
      const violated = all.filter(({ score }) => score >= NEGLIGIBLE * all[0].score);
      const gap = -roughValue(this.#cost, vertex.point);
      const solution = { ...vertex, violated, gap };
      if (round === MOST.cutRounds || (round > 1 && gap > 0.97 * last)) return solution;
      const cuts = violated.filter(({ term, side }) => term.cut(context, solution.point, side));
      if (!cuts.length) return solution;
      last = gap;
    }
  }

  #disjunction(context: ProofContext, solution: LpSolution): Disjunction | undefined {
    const { ledger, branch } = context;
    const { point, violated } = solution;
    const values = completed(ledger.system.columns, point);
    const clause = ledger.system.clauses.findIndex(
      ({ about, alternatives }, position) =>
        about === undefined &&
        !branch.decided.has(position) &&
        alternatives.every((each) => missOf(each, values) > 0 || (each.strict && roughValue(each, values) <= 0)),
    );
    if (clause >= 0) return { clause };
    const integer = this.#fractional(solution);
    const [lower, upper] = integer < 0 ? [] : ledger.range(integer);
    const byInteger =
      integer < 0 ? undefined : { split: { ...formOf([[integer, 1]], -Math.ceil(point[integer])), strict: false } };
    if (byInteger && (upper as number) - (lower as number) <= FEW_VALUES) return byInteger;
    for (const { term, side } of violated) {
      const disjunction = term.disjunction(context, point, side);
      if (disjunction) return byInteger && branch.depth % 3 === 0 ? byInteger : disjunction;
    }
    return byInteger;
  }

  /** The most fractional integer variable, relative to its range; or −1. */
  #fractional({ point, isExact }: Vertex): number {
    let [best, most] = [-1, 0];
    for (const [position, column] of this.#ledger.system.columns.entries()) {
      if (column.kind !== "variable" || !column.isWhole) continue;
      const [lower, upper] = this.#ledger.range(position);
      const value = point[position];
      const distance = Math.abs(value - Math.round(value));
      const score = distance / Math.min(upper - lower, 1 + Math.abs(value));
      const isDivisible = value > lower && value < upper && Math.abs(value) < 1e15;
      if (isDivisible && distance > (isExact ? 0 : INTEGRALITY) && score > most) [best, most] = [position, score];
    }
    return best;
  }
}
