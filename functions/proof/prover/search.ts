// Depth-first branch and cut, with the claim as a row: a branch is done when its LP has no point.

import type { Steps } from "../../solver/base/steps.ts";
import type { Host } from "../../solver/lp/types.ts";
import { constantForm, type Form, opposite } from "../checker/forms.ts";
import { ZERO } from "../checker/rational.ts";
import { type Blame, blamesAt, completed, missOf } from "./blame.ts";
import { Branch } from "./branch.ts";
import { formOf, roughValue } from "./decimals.ts";
import { type Ledger, Refuted } from "./ledger.ts";
import { propagate } from "./propagate.ts";
import { Relaxation, type Vertex } from "./relaxation.ts";
import { clearDenominators } from "./terms/common-denominator.ts";
import { Terms } from "./terms/index.ts";
import type { Context, Division } from "./terms/term.ts";

/** The search cannot go on. The message says why. */
export class Stuck extends Error {}

const MOST = { passes: 6, cutRounds: 8, rounds: 40, depth: 2000 };

/** Narrowing goes on while each round leaves no more than this share of the room between the LP and the claim. */
const PROGRESS = 0.85;

/** A function is left alone if its share of the blame is less than this part of the worst one's. */
const NEGLIGIBLE = 0.05;

/** A whole variable of so few values is divided before any function is. */
const FEW_VALUES = 32;

/** A value from HiGHS that is this near a whole number counts as whole. */
const WHOLE = 1e-7;

interface Standing extends Vertex {
  blames: Blame[];
  /** How far the point seems to beat the claim. */
  room: number;
}

export class Search {
  readonly #host: Host;
  readonly #ledger: Ledger;
  readonly #relaxation: Relaxation;
  readonly #terms: Terms;
  /** What the claim says is not positive, negated. */
  readonly #cost: Form;

  constructor(host: Host, ledger: Ledger, hasClaim: boolean) {
    this.#host = host;
    this.#ledger = ledger;
    this.#relaxation = new Relaxation(host, ledger);
    this.#cost = hasClaim ? opposite(ledger.get(ledger.system.premises.length - 1)) : constantForm(ZERO);
    this.#terms = new Terms(ledger.system, host.tally);
  }

  /** Ends when the ledger holds a complete proof. */
  *run(): Steps {
    const ledger = this.#ledger;
    const waiting: { parent: Branch; division: Division }[] = [];
    let branch = new Branch();
    branch.goals = ledger.system.premises.map((_, fact) => fact);
    for (;;) {
      yield "checkpoint";
      this.#host.tally.nodes++;
      try {
        const division = yield* this.#examine({ ledger, relaxation: this.#relaxation, branch });
        if (branch.depth >= MOST.depth) throw new Stuck("The search divides for ever around one point.");
        if ("split" in division) ledger.split(division.split);
        else ledger.cases(division.clause);
        const count = "split" in division ? 2 : ledger.system.clauses[division.clause].alternatives.length;
        for (let k = 0; k < count; k++) waiting.push({ parent: branch, division });
      } catch (error) {
        if (!(error instanceof Refuted)) throw error;
        if (error.isLast) return;
      }
      const { parent, division } = waiting.pop() as (typeof waiting)[number];
      branch = parent.child();
      if ("clause" in division) branch.decided.add(division.clause);
      if ("clause" in division) branch.goals.push(ledger.count - 1);
      else if (division.plane !== undefined) branch.addPlane(division.plane, ledger.count - 1);
    }
  }

  /** Throws `Refuted`, or says how to divide the branch. */
  *#examine(context: Context): Steps<Division> {
    this.#settle(context);
    const enclosure = context.branch.depth ? undefined : yield* context.relaxation.enclose();
    if (enclosure !== undefined && propagate(context.ledger, [enclosure])) this.#settle(context);
    const signless = this.#signless(context);
    if (signless >= 0) return { clause: signless };
    let standing = yield* this.#cutDown(context, false);
    for (let round = 0; round < MOST.rounds && standing.blames.length; round++) {
      const { point, blames, room } = standing;
      for (const { term, side } of blames) yield* term.narrow(context, point, side);
      this.#settle(context);
      standing = yield* this.#cutDown(context, false);
      if (!(standing.room < PROGRESS * room)) break;
    }
    const division = this.#divide(context, standing) ?? this.#divide(context, yield* this.#cutDown(context, true));
    if (division) return division;
    throw new Stuck("The search met a point that it could neither rule out nor divide further.");
  }

  #settle(context: Context): void {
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
  #signless({ ledger, branch }: Context): number {
    return ledger.system.clauses.findIndex(
      ({ about, source, alternatives }, clause) =>
        about !== undefined &&
        source !== "a max" &&
        !branch.decided.has(clause) &&
        !alternatives.some((alternative) => ledger.excludes(opposite(alternative))),
    );
  }

  /** Solves the LP, and cuts its point off for as long as that pays. */
  *#cutDown(context: Context, exactly: boolean): Steps<Standing> {
    const { ledger, relaxation, branch } = context;
    const goals = branch.goals.map((fact) => ledger.get(fact));
    for (let round = 0, last = Infinity; ; round++) {
      let vertex = yield* relaxation.vertex(branch, this.#cost, exactly);
      vertex ??= yield* relaxation.vertex(branch, constantForm(ZERO), false);
      if (!vertex) throw new Stuck("An LP could not be solved.");
      const all = blamesAt(this.#terms, goals, vertex.point);
      const blames = all.filter(({ share }) => share >= NEGLIGIBLE * all[0].share);
      const room = -roughValue(this.#cost, vertex.point);
      const standing = { ...vertex, blames, room };
      if (round === MOST.cutRounds || (round > 1 && room > 0.97 * last)) return standing;
      const cuts = blames.filter(({ term, side }) => term.cut(context, standing.point, side));
      if (!cuts.length) return standing;
      last = room;
    }
  }

  #divide(context: Context, standing: Standing): Division | undefined {
    const { ledger, branch } = context;
    const { point, blames } = standing;
    const values = completed(ledger.system.columns, point);
    const clause = ledger.system.clauses.findIndex(
      ({ about, alternatives }, position) =>
        about === undefined &&
        !branch.decided.has(position) &&
        alternatives.every((each) => missOf(each, values) > 0 || (each.strict && roughValue(each, values) <= 0)),
    );
    if (clause >= 0) return { clause };
    const whole = this.#fractional(standing);
    const [lower, upper] = whole < 0 ? [] : ledger.range(whole);
    const byWhole =
      whole < 0 ? undefined : { split: { ...formOf([[whole, 1]], -Math.ceil(point[whole])), strict: false } };
    if (byWhole && (upper as number) - (lower as number) <= FEW_VALUES) return byWhole;
    for (const { term, side } of blames) {
      const division = term.divide(context, point, side);
      if (division) return byWhole && branch.depth % 3 === 0 ? byWhole : division;
    }
    return byWhole;
  }

  /** The whole variable that is furthest from a whole value, beside its range; or −1. */
  #fractional({ point, isExact }: Vertex): number {
    let [best, most] = [-1, 0];
    for (const [position, column] of this.#ledger.system.columns.entries()) {
      if (column.kind !== "variable" || !column.isWhole) continue;
      const [lower, upper] = this.#ledger.range(position);
      const value = point[position];
      const distance = Math.abs(value - Math.round(value));
      const score = distance / Math.min(upper - lower, 1 + Math.abs(value));
      const isDivisible = value > lower && value < upper && Math.abs(value) < 1e15;
      if (isDivisible && distance > (isExact ? 0 : WHOLE) && score > most) [best, most] = [position, score];
    }
    return best;
  }
}
