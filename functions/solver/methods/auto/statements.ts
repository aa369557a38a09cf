import { SUBSOLVERS } from "../../heuristics/index.ts";
import { REFORMULATIONS } from "../../presolve/index.ts";
import type { Reformulation, Root } from "../../presolve/reformulation.ts";
import type { Program } from "../../relaxation/program.ts";
import { lowerBound } from "../../search/bounds.ts";
import { inViewOf } from "../../search/incumbent.ts";
import type { Child, Context } from "../../search/method.ts";
import type { Region } from "../../search/nodes/domain.ts";
import { Relaxation } from "../../search/nodes/relaxation.ts";
import { Schedule } from "../../search/schedule.ts";
import { isPruned, type Node } from "../../search/search.ts";
import { Brancher } from "./branching.ts";
import type { Diagnosis } from "./diagnosis.ts";

/** A reformulation as a search keeps it, with the root's bound before it. */
interface AppliedReformulation {
  name: string;
  plan: unknown;
  bound: number;
  isAbandoned?: boolean;
}

/** What works on the nodes of one statement of the problem. */
export interface Workers {
  readonly relaxation: Relaxation;
  readonly schedule: Schedule;
  readonly brancher: Brancher;
}

const positionOf = (applied?: AppliedReformulation): number =>
  REFORMULATIONS.findIndex(({ name }) => name === applied?.name);

/** The statements of the problem that the default method works on: the given one, and one more for each reformulation. */
export class Statements {
  readonly #contexts: Context[];
  readonly #workers: Workers[] = [];
  readonly #diagnosis: Diagnosis;

  constructor(context: Context, diagnosis: Diagnosis) {
    this.#contexts = [context];
    this.#diagnosis = diagnosis;
  }

  /** The program as the reformulations that need no LP leave it. */
  get presolved(): Program {
    const isEarly = (applied: AppliedReformulation): boolean => REFORMULATIONS[positionOf(applied)].stage === "start";
    return this.#contextOf(this.#applied.filter(isEarly).length).program;
  }

  firstRoot(): Region {
    const last = (): Program => this.#contextOf(this.#applied.length).program;
    while (this.#reformulate("start", { box: last(), hasOpenEnd: false }, -Infinity));
    return this.#rootOf(this.#applied.length);
  }

  workersFor({ statement }: Pick<Region, "statement">): Workers {
    if (!this.#workers[statement]) {
      const relaxation = new Relaxation(this.#contextOf(statement));
      const [schedule, brancher] = [new Schedule(relaxation, SUBSOLVERS), new Brancher(relaxation, this.#diagnosis)];
      this.#workers[statement] = { relaxation, schedule, brancher };
    }
    return this.#workers[statement];
  }

  /** Starts the root over in another statement, if a reformulation of this stage applies. */
  restate(node: Node<Region>, stage: "round" | "stall"): boolean {
    if (node.depth > 0) return false;
    const { context, lp, domain } = this.workersFor(node.region).relaxation;
    const { search } = context;
    const incumbent = search.incumbent ? inViewOf(context, search.incumbent.variables) : undefined;
    const hasOpenEnd = domain.openTerms.length > 0;
    if (!this.#reformulate(stage, { box: lp, incumbent, hasOpenEnd }, node.bound)) return false;
    node.region = this.#rootOf(this.#applied.length);
    return true;
  }

  /** Where a node of a tentative statement is stuck, the root of the statement before takes the place of all its nodes. */
  wayBack(node: Node<Region>): Child<Region>[] | undefined {
    const [{ search, witness }] = this.#contexts;
    const applied = this.#applied[node.region.statement - 1];
    if (!REFORMULATIONS[positionOf(applied)]?.isTentative || isPruned(search, node)) return undefined;
    applied.isAbandoned = true;
    lowerBound(node, applied.bound);
    witness?.adopt(node);
    return [{ region: this.#rootOf(node.region.statement - 1) }];
  }

  isSuperseded({ statement }: Region): boolean {
    return Boolean(this.#applied[statement - 1]?.isAbandoned);
  }

  get #applied(): AppliedReformulation[] {
    return (this.#contexts[0].search.survey ?? []) as AppliedReformulation[];
  }

  #reformulate(stage: Reformulation<unknown>["stage"], root: Root, bound: number): boolean {
    const { program, search, tally } = this.#contextOf(this.#applied.length);
    for (const { name, stage: own, detect } of REFORMULATIONS.slice(positionOf(this.#applied.at(-1)) + 1)) {
      const plan = own === stage ? detect(program, root, tally) : undefined;
      if (plan === undefined) continue;
      search.survey = [...this.#applied, { name, plan, bound }];
      return true;
    }
    return false;
  }

  #rootOf(statement: number): Region {
    return this.workersFor({ statement }).relaxation.domain.root(statement);
  }

  #contextOf(statement: number): Context {
    if (!this.#contexts[statement]) {
      const [original, applied] = [this.#contextOf(statement - 1), this.#applied[statement - 1]];
      const { program, mapping } = REFORMULATIONS[positionOf(applied)].apply(
        original.program,
        applied.plan,
        original.tally,
      );
      this.#contexts[statement] = { ...original, program, view: mapping ? { ...mapping, original } : original.view };
    }
    return this.#contexts[statement];
  }
}
