import { offer } from "../incumbent.ts";
import { E } from "../knob.ts";
import type { Answer } from "../lp/types.ts";
import { type Context, type Method, type Part, UNRESOLVED } from "../method.ts";
import { allowedGap, cutoffOf, isPruned, type Node, type Obstacle } from "../search.ts";
import type { Steps } from "../steps.ts";
import { Divider } from "./divider.ts";
import { type Errors, errorsAt } from "./errors.ts";
import { Heuristics } from "./heuristics.ts";
import { examinePole, probeDenominators } from "./poles.ts";
import type { Region, Split } from "./region.ts";
import { Relaxation } from "./relaxation.ts";
import { confine } from "./runaway.ts";
import { shortcut } from "./shortcuts.ts";
import { probeAbsolutes, probeRatios, tightenByReducedCosts } from "./tighten.ts";

const TRACE = E("TRACE", 0);
const TH = E("TH", 0.1);
const WR = E("WR", 0.3);
const MOST_CUT_ROUNDS = E("MCR", 12);
/** Cutting stops once the cuts could close less than this share of the node's gap. */
const CUT_SHARE = E("CS", 0.3);
/** A round of tightening is followed by another if it left at most this share of the gap. */
const ROOT_PACE = E("RP", 0.9);
const NODE_PACE = E("NP", 0.5);
const NODE_PROBES = E("NPR", 2);
const ABS_PROBES = E("APR", 0);

/** What relaxing a node found: its LP's last answer, or else how to go on without one. */
type Relaxed = { answer: Answer; errors?: Errors } | { verdict: Split | Obstacle };

/** The tuned path. */
export class Auto implements Method<Region, Relaxed> {
  readonly #context: Context;
  readonly #relaxation: Relaxation;
  readonly #heuristics: Heuristics;
  readonly #divider: Divider;

  constructor(context: Context) {
    this.#context = context;
    this.#relaxation = new Relaxation(context);
    this.#heuristics = new Heuristics(context);
    this.#divider = new Divider(this.#relaxation);
  }

  // biome-ignore lint/correctness/useYield: the first nodes need no LP.
  *roots(): Steps<Part<Region>[]> {
    const { combine, ratios } = this.#context.program;
    const choices = combine === "min" ? ratios.map((_, i) => i) : [null];
    return choices.map((chosen) => ({ region: this.#relaxation.domain.root(chosen) }));
  }

  *relax(node: Node<Region>): Steps<Relaxed> {
    const relaxation = this.#relaxation;
    const { program, search } = this.#context;
    const { domain } = relaxation;
    relaxation.load(node);
    yield* probeDenominators(relaxation);
    const verdict = isPruned(search, node) ? undefined : yield* shortcut(relaxation);
    if (verdict || isPruned(search, node)) return { verdict: verdict ?? UNRESOLVED };
    const atPole = program.ratios.find(({ denominator, step }) => !step && domain.reachesZero(denominator));
    if (atPole) return { verdict: yield* examinePole(relaxation, atPole) };
    yield* confine(relaxation);
    const relaxed = relaxation.isEmpty ? { verdict: UNRESOLVED } : yield* this.#cut(node);
    this.#divider.pseudocosts.learn(node, relaxation.cutoff);
    if (TRACE)
      console.log(
        search.tally.nodes,
        node.depth,
        node.region.rounds,
        search.tally.lpSolves,
        search.tally.work.toFixed(3),
        node.bound,
        search.incumbent?.value,
        (search.incumbent?.value ?? 0) - node.bound,
      );
    return relaxed;
  }

  *tighten(node: Node<Region>, relaxed: Relaxed): Steps<boolean> {
    if ("verdict" in relaxed) return false;
    const relaxation = this.#relaxation;
    const { search, program } = this.#context;
    const { region } = node;
    const { answer, errors } = relaxed;
    const isStale = cutoffOf(search) < relaxation.cutoff;
    if (isStale && region.rounds === 0 && relaxation.domain.polygons.includes(undefined)) return ++region.rounds > 0;
    if (answer.status !== "solved" || !errors || !search.incumbent) return false;
    relaxation.cutoff = cutoffOf(search);
    tightenByReducedCosts(relaxation, answer);

    const gap = relaxation.cutoff - node.bound;
    const isRoot = node.depth === 0;
    const error = errors.ratios.reduce((sum, each) => sum + each, 0);
    if (relaxation.isEmpty || !(gap < (isRoot ? ROOT_PACE : NODE_PACE) * region.lastGap)) return false;
    const wantsRatios = error > WR * gap;
    const absolutes = isRoot ? Infinity : ABS_PROBES;
    if (!wantsRatios && !(absolutes && errors.absolutes.length)) return false;
    region.lastGap = gap;
    region.rounds++;
    yield* probeAbsolutes(relaxation, errors, absolutes);
    if (wantsRatios) yield* probeRatios(relaxation, answer.point, errors, isRoot ? program.ratios.length : NODE_PROBES);
    return true;
  }

  *branch(node: Node<Region>, relaxed: Relaxed): Steps<Part<Region>[] | Obstacle> {
    const verdict = "verdict" in relaxed ? relaxed.verdict : yield* this.#divider.choose(relaxed.answer);
    if ("status" in verdict) return verdict;
    const parts = this.#relaxation.domain.divide(verdict);
    const point = "answer" in relaxed && relaxed.answer.status === "solved" ? relaxed.answer.point : undefined;
    if (point && "column" in verdict && verdict.column < this.#context.program.variableCount)
      parts.forEach(({ region }, side) => {
        const distance = Math.abs(point[verdict.column] - (side ? verdict.above : verdict.below));
        if (distance > 1e-3)
          region.origin = { column: verdict.column, side: side as 0 | 1, distance, bound: node.bound };
      });
    return parts;
  }

  /** Solves the LP and cuts its point off, for as long as that could close a fair share of the gap. */
  *#cut(node: Node<Region>): Steps<Relaxed> {
    const relaxation = this.#relaxation;
    const { domain, cuts } = relaxation;
    const { program, search } = this.#context;
    for (let round = 1; ; round++) {
      const answer = yield* relaxation.bound();
      if (answer.status !== "solved") return { answer };
      const { point } = answer;
      const { value } = offer(this.#context, point);
      if (isPruned(search, node) && !program.ratios.length) return { answer };
      const errors = errorsAt(program, domain, point);
      const gap = Math.max(allowedGap(search), Math.min(cutoffOf(search), value) - node.bound || 0);
      const threshold = (TH * Math.min(gap, 1e300)) / (program.ratios.length + 1);
      let promise = 0;
      errors.levels.forEach((level, i) => {
        if (errors.ratios[i] > 0) promise += cuts.separateRatio(i, point, level, threshold);
      });
      for (const { absolute, gain } of errors.absolutes) promise += gain * cuts.separateAbsolute(absolute, point) || 0;
      if (promise > CUT_SHARE * gap && round < MOST_CUT_ROUNDS && !isPruned(search, node)) continue;
      yield* this.#heuristics.improve(point, (i) => domain.counts(i));
      return { answer, errors };
    }
  }
}
