import type { Answer } from "../lp/types.ts";
import { type Context, type Method, type Part, UNRESOLVED } from "../method.ts";
import { compile } from "../program/compile.ts";
import { mergeRatios } from "../program/merge.ts";
import { cutoffOf, isPruned, type Node, type Obstacle } from "../search.ts";
import type { Steps } from "../steps.ts";
import { boundWithCuts } from "./bounding.ts";
import { Divider } from "./divider.ts";
import { errorsAt } from "./errors.ts";
import { Heuristics } from "./heuristics.ts";
import { examinePole, probeDenominators } from "./poles.ts";
import { choosePivot, type Pivot, project } from "./projection.ts";
import type { Region, Split } from "./region.ts";
import { Relaxation } from "./relaxation.ts";
import { confine } from "./runaway.ts";
import { shortcut } from "./shortcuts.ts";
import { probeAbsolutes, probeRatios, tightenByReducedCosts } from "./tighten.ts";

/** A round of tightening probes this many ratios, and is followed by another if it left at most `pace` of the gap. */
const ROUND = { root: { ratios: Infinity, pace: 0.95 }, node: { ratios: 10, pace: 0.7 } };

/** The ratios are probed only if their error makes up this share of the gap. Otherwise whole values are to blame. */
const LEAST_BLAME = 0.3;

/** The program is scaled anew if the root's incumbent is this many times larger than its variables' scales. */
const MISFIT = 2 ** 12;

/** Until there is an incumbent the search dives, but comes up after this many levels in case the dive has no end. */
const LONGEST_DIVE = 200;

/** What relaxing a node found: its LP's last answer, or else how to go on without one. */
type Relaxed = { answer: Answer } | { verdict: Split | Obstacle };

/** How the root came to restate the problem: the point by which it is scaled, and the ratio that is divided out. */
interface Survey {
  sample?: number[];
  pivot?: Pivot;
}

/** The tuned path. */
export class Auto implements Method<Region, Relaxed> {
  readonly #given: Context;
  #relaxation!: Relaxation;
  #heuristics!: Heuristics;
  #divider!: Divider;

  constructor(context: Context) {
    this.#given = context;
    this.#equip();
  }

  *roots(): Steps<Part<Region>[]> {
    const { context, domain } = this.#relaxation;
    const { combine, ratios } = context.program;
    const choices = combine === "min" ? ratios.map((_, i) => i) : [null];
    return choices.map((chosen) => ({ region: domain.root(chosen) }));
  }

  *relax(node: Node<Region>): Steps<Relaxed> {
    const relaxation = this.#relaxation;
    const { context, domain } = relaxation;
    const { program, search } = context;
    relaxation.load(node);
    yield* probeDenominators(relaxation);
    const verdict = isPruned(search, node) ? undefined : yield* shortcut(relaxation);
    if (verdict || isPruned(search, node)) return { verdict: verdict ?? UNRESOLVED };
    const atPole = program.ratios.find(({ denominator, step }) => !step && domain.reachesZero(denominator));
    if (atPole) return { verdict: yield* examinePole(relaxation, atPole) };
    yield* confine(relaxation);
    if (relaxation.isEmpty) return { verdict: UNRESOLVED };
    const answer = yield* boundWithCuts(relaxation);
    this.#divider.pseudocosts.learn(node, relaxation.cutoff);
    // A linear objective that is pruned at its own solution leaves nothing to polish.
    const isSettled = !program.ratios.length && isPruned(search, node);
    if (answer.status === "solved" && !isSettled)
      yield* this.#heuristics.improve(answer.point, (i) => domain.counts(i));
    return { answer };
  }

  *tighten(node: Node<Region>, relaxed: Relaxed): Steps<boolean> {
    const relaxation = this.#relaxation;
    const { context, domain } = relaxation;
    const { search, program } = context;
    const { region } = node;
    if ("verdict" in relaxed || !search.incumbent) return false;
    if (node.depth === 0 && this.#rescale(search.incumbent.variables)) return true;
    const mayConfine = cutoffOf(search) < relaxation.cutoff && domain.polygons.includes(undefined);
    if (mayConfine && region.rounds === 0) return ++region.rounds > 0;
    if (relaxed.answer.status !== "solved") return false;

    const { point } = relaxed.answer;
    const errors = errorsAt(program, domain, point);
    const openSigns = domain.openSigns;
    tightenByReducedCosts(relaxation, relaxed.answer);
    const gap = relaxation.cutoff - node.bound;
    const round = node.depth === 0 ? ROUND.root : ROUND.node;
    const blame = errors.ratios.reduce((sum, error) => sum + error, 0);
    const isWorthIt = gap < round.pace * region.lastGap && (blame > LEAST_BLAME * gap || errors.absolutes.length > 0);
    if (relaxation.isEmpty) return false;
    // A sign that has just been settled brings rows that the point may break, and leaves nothing to divide it by.
    if (!isWorthIt) return domain.openSigns < openSigns || (node.depth === 0 && this.#project(node));
    region.lastGap = gap;
    region.rounds++;
    if (node.depth === 0) yield* probeAbsolutes(relaxation, errors);
    if (!relaxation.isEmpty) yield* probeRatios(relaxation, point, errors, round.ratios);
    return true;
  }

  *branch(node: Node<Region>, relaxed: Relaxed): Steps<Part<Region>[] | Obstacle> {
    const { context, domain } = this.#relaxation;
    const verdict = "verdict" in relaxed ? relaxed.verdict : yield* this.#divider.choose(relaxed.answer);
    // A projected problem has no poles and no rays, so there any obstacle is the arithmetic's.
    if ("status" in verdict) return context.view ? UNRESOLVED : verdict;
    const parts = domain.divide(verdict);
    if (!("column" in verdict && "answer" in relaxed && relaxed.answer.status === "solved")) return parts;

    const { column, below, above } = verdict;
    const distances = [below, above].map((limit) =>
      Math.abs((relaxed.answer as { point: Float64Array }).point[column] - limit),
    );
    if (column < context.program.variableCount)
      for (const side of [0, 1] as const)
        parts[side].region.origin = { column, side, distance: distances[side], bound: node.bound };
    parts[distances[1] < distances[0] ? 1 : 0].isNext =
      !context.search.incumbent && (node.depth + 1) % LONGEST_DIVE > 0;
    return parts;
  }

  #equip(): void {
    const { program, search, tally } = this.#given;
    const { sample, pivot } = (search.survey ?? {}) as Survey;
    const { problem, index } = program;
    const merged = mergeRatios(problem.objective, index);
    const restated = {
      ...this.#given,
      program: sample || merged ? compile(problem, tally, { sample, merged }) : program,
    };
    const context = pivot ? project(restated, pivot, merged ?? problem.objective.ratios ?? []) : restated;
    this.#relaxation = new Relaxation(context);
    this.#heuristics = new Heuristics(context);
    this.#divider = new Divider(this.#relaxation);
  }

  /** Scales the program anew, once, if the incumbent shows the first scales to be far too small. */
  #rescale(sample: number[]): boolean {
    const { search, program } = this.#given;
    if (search.survey || !sample.some((value, j) => Math.abs(value) > MISFIT * program.scale[j])) return false;
    search.survey = { sample } satisfies Survey;
    this.#equip();
    return true;
  }

  /** Starts a root that tightening could not close over again, with one ratio fewer. */
  #project(root: Node<Region>): boolean {
    const { context, domain } = this.#relaxation;
    const pivot = context.view ? undefined : choosePivot(context, domain);
    if (!pivot) return false;
    context.search.survey = { ...(context.search.survey as Survey), pivot } satisfies Survey;
    this.#equip();
    root.region = this.#relaxation.domain.root(null);
    return true;
  }
}
