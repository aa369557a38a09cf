import { MilpRuns } from "../../heuristics/milp.ts";
import { choosePivot, type Pivot, project } from "../../presolve/projection.ts";
import { withoutHelpers } from "../../presolve/substitution.ts";
import { compile } from "../../relaxation/compile.ts";
import { lowerBound } from "../../search/bounds.ts";
import type { Context, Part } from "../../search/method.ts";
import type { Region } from "../../search/nodes/domain.ts";
import { isPruned, type Node } from "../../search/search.ts";
import { type Toolkit, toolkitFor } from "./toolkit.ts";

/** The program is scaled anew if the root's incumbent is this many times larger than its variables' scales. */
const MISFIT = 2 ** 12;

/** How the root came to restate the problem. */
interface Survey {
  /** The point by which it is scaled. */
  sample?: number[];
  /** The ratio that is divided out, and the root's bound at that time. */
  projection?: { pivot: Pivot; bound: number; isAbandoned: boolean };
}

/** The statements of the problem that the default method works on: its own, and perhaps a projected one. */
export class Statements {
  readonly #given: Context;
  #own: Context | undefined;
  #milpRuns: MilpRuns | undefined;
  #tools: (Toolkit | undefined)[] = [];

  constructor(context: Context) {
    this.#given = context;
  }

  root(isProjected = false): Region {
    return this.#toolsOf(isProjected).relaxation.domain.root(isProjected);
  }

  toolsFor({ region }: Pick<Node<Region>, "region">): Toolkit {
    return this.#toolsOf(region.isProjected);
  }

  /** The MILP solver's turns, which are on the problem's own statement. */
  get milpRuns(): MilpRuns {
    this.#milpRuns ??= new MilpRuns(this.#toolsOf(false));
    return this.#milpRuns;
  }

  /** Scales the program anew, once, if the root's incumbent shows the first scales to be far too small. */
  rescale(node: Node<Region>): boolean {
    const { search, program } = this.#given;
    const sample = search.incumbent?.variables;
    if (node.depth > 0 || search.survey || !sample?.some((value, j) => Math.abs(value) > MISFIT * program.scale[j]))
      return false;
    search.survey = { sample } satisfies Survey;
    this.#own = this.#milpRuns = undefined;
    this.#tools = [];
    return true;
  }

  /** Starts a root that tightening could not close over again, with one ratio fewer. */
  project(root: Node<Region>): boolean {
    const { relaxation } = this.toolsFor(root);
    const pivot = root.depth > 0 || this.#survey.projection ? undefined : choosePivot(relaxation);
    if (!pivot) return false;
    this.#given.search.survey = {
      ...this.#survey,
      projection: { pivot, bound: root.bound, isAbandoned: false },
    } satisfies Survey;
    root.region = this.root(true);
    return true;
  }

  /** Where a projected node can be neither pruned nor divided, the problem's own root takes the place of them all. */
  wayBack(node: Node<Region>): Part<Region>[] | undefined {
    const { projection } = this.#survey;
    if (!projection || !node.region.isProjected || isPruned(this.#given.search, node)) return undefined;
    projection.isAbandoned = true;
    lowerBound(node, projection.bound);
    this.#given.witness?.adopt(node);
    return [{ region: this.root() }];
  }

  isSuperseded({ region }: Node<Region>): boolean {
    return region.isProjected && Boolean(this.#survey.projection?.isAbandoned);
  }

  get #survey(): Survey {
    return (this.#given.search.survey ?? {}) as Survey;
  }

  #toolsOf(isProjected: boolean): Toolkit {
    const known = this.#tools[Number(isProjected)];
    if (known) return known;
    const { sample, projection } = this.#survey;
    const { program, tally } = this.#given;
    this.#own ??= withoutHelpers(
      sample ? { ...this.#given, program: compile(program.problem, tally, { sample }) } : this.#given,
      sample,
    );
    const context = isProjected && projection ? project(this.#own, projection.pivot) : this.#own;
    const tools = toolkitFor(context);
    this.#tools[Number(isProjected)] = tools;
    return tools;
  }
}
