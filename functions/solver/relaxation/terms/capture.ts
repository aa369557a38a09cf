// Many ratios t/(1 + t), where each t is a sum of binaries with weights that are not negative: the share of each
// customer that a choice of sites captures. Relaxed one by one they are hopeless, since a fraction of a near site
// captures nearly all. So they are added up in groups, and cut straight in the binaries.

import { columnForm, constantForm, type Form, multipleOf, sumOf } from "../../../expression/form.ts";
import { RATIO } from "../../../expression/functions/ratio.ts";
import { Call, type GraphNode, nodeAt, type Operator, type SumNode } from "../../../expression/graph.ts";
import { type Box, type Interval, intersect, type Side } from "../../../expression/interval.ts";
import { CANCELLATION, roundingOf } from "../../../expression/rounding.ts";
import type { Tally } from "../../base/tally.ts";
import { charge } from "../../base/work.ts";
import type { Columns } from "../columns.ts";
import type { Branching, CutSink, LocalDomain, TermHandler } from "../handler.ts";
import { splitBetween } from "../split.ts";

/** `weight · t/(1 + t)`, where t is `pulls` times the binaries. The weight is positive. */
interface Share {
  readonly weight: number;
  readonly pulls: Form;
  /** The ratio's value where t is zero. The ratio is this less the share. */
  readonly base: number;
}

/** More groups make the LP larger, and fewer need more rounds of cuts. */
const GROUPS = 32;

/** Fewer ratios than this are left as they are. */
const LEAST_SHARES = 8;

const MOST_STEPS = 20;

/**
 * With g concave and c + s·t its tangent at any u ≥ 0, g(v·x) ≤ c + Σ aⱼxⱼ at every binary x, where aⱼ is g(vⱼ) − c if
 * vⱼ > u, and s·vⱼ otherwise. Between the binary points, the term's value is the least of these. Binaries that
 * a node has fixed at 1 move the curve's origin, which deepens the cut. It still holds everywhere, since g rises.
 */
class ShareSum implements Operator {
  readonly label = "a ratio";
  readonly args: readonly number[];
  /** Its value with every binary at 1, and the rounding of any value. */
  readonly total: number;
  readonly rounding: number;
  readonly #weights: number[];
  /** For each share, its pulls in the order of `args`. */
  readonly #pulls: Float64Array[];
  readonly #tally: Tally;

  constructor(shares: readonly Share[], variableCount: number, tally: Tally) {
    this.args = [...new Set(shares.flatMap(({ pulls }) => pulls.index))];
    const positions = new Map(this.args.map((column, k) => [column, k]));
    this.#weights = shares.map(({ weight }) => weight);
    this.#pulls = shares.map(({ pulls: { index, value } }) => {
      const dense = new Float64Array(this.args.length);
      for (let k = 0; k < index.length; k++) dense[positions.get(index[k]) as number] = value[k];
      return dense;
    });
    const everything = new Float64Array(variableCount).fill(1);
    this.#tally = tally;
    const size = shares.reduce((sum, { weight, base }) => sum + weight + Math.abs(base), 0);
    this.rounding = roundingOf(4 * (shares.length + this.args.length), size);
    this.total = this.value(everything) + this.rounding;
  }

  value(point: Float64Array): number {
    return this.planeAt(point, point).height;
  }

  slopes(point: Float64Array): number[] {
    const gains = new Float64Array(this.args.length);
    this.planeAt(point, undefined, gains);
    return [...gains];
  }

  range(): Interval {
    return [0, this.total];
  }

  monotonicity(): number[] {
    return this.args.map(() => 1);
  }

  curvature(): Side {
    return -1;
  }

  /** The deepest cut at a point, which takes the binaries that are 1 in `given` as chosen. It fills in `gains`. */
  planeAt(point: Float64Array, given?: Float64Array, gains?: Float64Array): { height: number; level: number } {
    const [taken, chosen, amounts]: number[][] = [[], [], []];
    this.args.forEach((column, k) => {
      if (given && given[column] >= 1) taken.push(k);
      else if (point[column] > 0) {
        chosen.push(k);
        amounts.push(point[column]);
      }
    });
    let [height, level] = [0, 0];
    for (let i = 0; i < this.#pulls.length; i++) {
      const pulls = this.#pulls[i];
      let room = 1;
      for (let k = 0; k < taken.length; k++) room += pulls[taken[k]];
      // Beyond what is taken, t/(1 + t) rises by weight · t/(room + t): the same curve, stretched.
      const weight = this.#weights[i] / room;
      const u = touchOf(pulls, chosen, amounts);
      const c = (u / (room + u)) ** 2;
      const s = room / (room + u) / (room + u);
      const start = this.#weights[i] - weight + weight * c;
      level += start;
      height += start;
      for (let k = 0; k < chosen.length; k++) height += weight * amounts[k] * gainOf(pulls[chosen[k]], room, u, c, s);
      if (gains) for (let k = 0; k < gains.length; k++) gains[k] += weight * gainOf(pulls[k], room, u, c, s);
    }
    if (gains) for (const k of taken) gains[k] = 0;
    charge(this.#tally, this.args.length + this.#pulls.length * (4 + 2 * chosen.length + (gains?.length ?? 0) / 2));
    return { height, level };
  }
}

class Capture extends Call implements TermHandler {
  readonly columns: readonly number[] = [this.result, ...this.args];
  readonly #sum: ShareSum;

  constructor(result: number, operator: ShareSum) {
    super({ operator, result, args: operator.args, name: operator.label });
    this.#sum = operator;
  }

  measure(scale: Float64Array): void {
    scale[this.result] = this.#sum.total;
  }

  propagate(box: Box): void {
    intersect(box, this.result, this.#sum.range());
  }

  estimate(): void {}

  cut(local: LocalDomain, point: Float64Array | undefined, side: Side, threshold: number, add: CutSink): number {
    if (side > 0) return 0;
    const at = point ?? new Float64Array(local.lower.length);
    const gains = new Float64Array(this.args.length);
    const { height, level } = this.#sum.planeAt(at, local.lower, gains);
    const gain = point ? point[this.result] - height : Infinity;
    if (!(gain > threshold)) return Math.max(0, gain);
    const least = -level - this.#sum.rounding * (1 + gains.reduce((sum, each) => sum + each, 0) / this.#sum.total);
    add({ terms: { index: this.columns, value: [-1, ...gains] }, least: () => least });
    return gain;
  }

  branch({ lower, upper }: Box, point?: Float64Array): Branching | undefined {
    const open = this.args.filter((column) => lower[column] < upper[column]);
    const doubt = (column: number): number => (point ? point[column] * (1 - point[column]) : 0);
    const [column] = open.sort((a, b) => doubt(b) - doubt(a));
    return open.length ? splitBetween(column, 0, 1) : undefined;
  }
}

function gainOf(pull: number, room: number, u: number, c: number, s: number): number {
  return pull > u ? pull / (room + pull) - c : s * pull;
}

/** The cut is deepest at the largest u = Σ xⱼ·min(vⱼ, u). Newton's steps come down to that from v·x. */
function touchOf(pulls: Float64Array, chosen: number[], amounts: number[]): number {
  let u = Infinity;
  for (let step = 0; step < MOST_STEPS; step++) {
    let [small, large] = [0, 0];
    for (let k = 0; k < chosen.length; k++) {
      const pull = pulls[chosen[k]];
      if (pull > u) large += amounts[k];
      else small += amounts[k] * pull;
    }
    const next = large < 1 ? small / (1 - large) : u;
    if (!(next < u)) break;
    u = next;
  }
  return u;
}

/** The node as its base less a share, if it is such a ratio. */
function shareOf({ graph, isBinary }: Columns, node: GraphNode | undefined): Share | undefined {
  if (!(node instanceof Call && node.operator === RATIO)) return undefined;
  const [numerator, denominator] = node.args.map((j) => (nodeAt(graph, j) as SumNode).form);
  const { index, value, constant } = denominator;
  const isPulled = index.length > 0 && index.every((j, k) => isBinary(j) && value[k] / constant > 0);
  const limit = isPulled && constant ? multipleOf(numerator, denominator) : undefined;
  if (limit === undefined) return undefined;
  const base = numerator.constant / constant;
  const weight = base - limit;
  const pulls = { index, value: value.map((each) => each / constant), constant: 0 };
  const isSound = weight > Math.sqrt(CANCELLATION) * Math.abs(base) && pulls.value.every(Number.isFinite);
  return isSound ? { weight, pulls, base } : undefined;
}

/** A minimized form without the shares among its ratios, which this claims; and their sum, over the program's columns. */
export function withCaptures(columns: Columns, form: Form, tally: Tally): [rest: Form, captured: Form] {
  const { graph } = columns;
  const found = form.index.map((j, k) => (form.value[k] === 1 ? shareOf(columns, nodeAt(graph, j)) : undefined));
  const shares = found.filter((share) => share !== undefined);
  if (shares.length < LEAST_SHARES) return [form, constantForm(0)];
  const size = Math.ceil(shares.length / GROUPS);
  const forms = [constantForm(shares.reduce((sum, { base }) => sum + base, 0))];
  for (let first = 0; first < shares.length; first += size) {
    const sum = new ShareSum(shares.slice(first, first + size), graph.variableCount, tally);
    const term = new Capture(columns.newColumn(), sum);
    columns.derived.push(term);
    forms.push(columnForm(term.result, -1));
  }
  for (const [k, j] of form.index.entries()) if (found[k]) columns.claimed.add(j);
  const [index, value] = [form.index, form.value].map((list) => list.filter((_, k) => !found[k]));
  return [{ ...form, index, value }, sumOf(forms)];
}
