import type { Steps } from "../../../solver/base/steps.ts";
import { supportAt } from "../../../solver/relaxation/terms/ratio/envelope.ts";
import { leastOn, type Polygon, type Spot, seenFrom } from "../../../solver/relaxation/terms/ratio/polygon.ts";
import { aimAtSag, branchingLine } from "../../../solver/relaxation/terms/ratio/sags.ts";
import { columnForm, MINUS_ONE, scaled } from "../../checker/forms.ts";
import { toDouble } from "../../checker/numbers.ts";
import { compare, negated, ONE, over, plus, type Rational, sign, times } from "../../checker/rational.ts";
import { formOf, roundedDown } from "../decimals.ts";
import type { CitedPolygon } from "../ledger.ts";
import {
  type Disjunction,
  linkBounds,
  OBBT_ACCURACY,
  type ProofContext,
  splitColumn,
  type TermProver,
  tightenColumn,
} from "./term.ts";

/** A denominator whose range spans this factor is too wide for the ratio to be near its tangent plane. */
const WIDE = 3;

/** A cut must take this share off the ratio's error, and a bound off its range. */
const WORTHWHILE = { cut: 0.1, bound: 0.01 };

/** The shares of its terms by which a cut is lowered, until the checker's rule accepts it. */
const MARGINS = [3e-14, 1e-11, 1e-8];

/** N/D has no value at a corner (0, 0), so each edge that ends there stops short by this share of its length. */
const SHORT_OF_POLE = 1e-20;

const DINKELBACH = { steps: 8, overshoot: 1e-8 };

/** `column = top / bottom`, over a polygon in (N, D) that LPs tighten. */
export class RatioProver implements TermProver {
  readonly #column: number;
  readonly #top: number;
  readonly #bottom: number;

  constructor(column: number, top: number, bottom: number) {
    this.#column = column;
    this.#top = top;
    this.#bottom = bottom;
  }

  refresh(context: ProofContext): void {
    const { ledger } = context;
    if (ledger.signOf(this.#bottom) === 0) return;
    const polygon = this.#citedPolygon(context);
    for (const way of [ONE, MINUS_ONE]) {
      const least = leastQuotient(polygon, way);
      const [lower, upper] = ledger.range(this.#column);
      const old = sign(way) > 0 ? lower : -upper;
      const needed = WORTHWHILE.bound * (upper - lower < Infinity ? upper - lower : Math.abs(old));
      if (!least || (old > -Infinity && toDouble(least) - old <= needed)) continue;
      const { terms } = scaled(way, columnForm(this.#column));
      ledger.envelope({ terms, constant: negated(roundedDown(least)), strict: false }, polygon);
    }
    linkBounds(context, this.#column, this.#column, this.#bottom);
  }

  cut(context: ProofContext, point: Float64Array, side: number): boolean {
    const [polygon, spot] = [this.#polygon(context, side), seenFrom(side, this.#spot(point))];
    if (!polygon) return false;
    const { n, d, height } = supportAt(polygon, spot, 0);
    const held = side * point[this.#column];
    if (!(height - held > WORTHWHILE.cut * (spot[0] / spot[1] - held))) return false;
    const constant = leastOn(polygon, 1, -n, -d);
    const size = Math.abs(constant) + Math.max(...polygon.map((value, k) => 2 * Math.abs(value * (k % 2 ? d : n))));
    for (const margin of MARGINS) {
      if (!(margin * size < (height - held) / 2)) break;
      const cut = formOf([[this.#column, side], ...this.#entries([-side * n, -d])], margin * size - constant);
      const fact = context.ledger.envelope({ ...cut, strict: false }, this.#citedPolygon(context));
      if (fact === undefined) continue;
      context.branch.addCut(this.#column, fact);
      return true;
    }
    return false;
  }

  *tighten(context: ProofContext, point: Float64Array, side: number): Steps {
    if (context.ledger.signOf(this.#bottom) === 0) return;
    if (this.#isWide(context) || !context.branch.planes.has(this.#column)) {
      yield* tightenColumn(context, this.#bottom, point);
      for (const way of [1, -1]) yield* this.#tightenQuotient(context, point, way);
      this.refresh(context);
    }
    const [polygon, spot] = [this.#polygon(context, side), seenFrom(side, this.#spot(point))];
    for (const end of [0, 1]) {
      const aim = polygon && aimAtSag(polygon, spot, end, undefined);
      const width = aim ? aim[0] * spot[0] + aim[1] * spot[1] - leastOn(polygon, 0, ...aim) : 0;
      if (!aim || !(width > 0 && width < Infinity)) continue;
      const form = formOf(this.#entries([(side * aim[0]) / width, aim[1] / width]));
      const proved = yield* context.relaxation.proveBound(context.branch, form, OBBT_ACCURACY);
      if (proved?.derivation) context.branch.addPlane(this.#column, context.ledger.conclude(proved.derivation));
    }
    this.refresh(context);
  }

  disjunction(context: ProofContext, point: Float64Array, side: number): Disjunction | undefined {
    const { ledger, branch } = context;
    const [polygon, spot] = [this.#polygon(context, side), this.#spot(point)];
    const byQuotient = splitColumn(ledger, this.#column, spot[0] / spot[1]);
    const byDenominator = splitColumn(ledger, this.#bottom, spot[1]);
    if (!polygon || this.#isWide(context)) {
      const [lower, upper] = ledger.range(this.#column);
      const period = upper - lower < Infinity && ledger.range(this.#bottom).includes(0) ? 3 : 2;
      return branch.depth % period ? (byQuotient ?? byDenominator) : (byDenominator ?? byQuotient);
    }
    const line = branchingLine(polygon, seenFrom(side, spot));
    if (!line?.[0] || !line.every(Number.isFinite)) return byDenominator ?? byQuotient;
    const [n, d, level] = line;
    return { split: { ...formOf(this.#entries([side * n, d]), -level), strict: false }, plane: this.#column };
  }

  /** Dinkelbach's method: ends with the plane `way · (N − q·D) ≥ 0`, which bounds the ratio however small D is. */
  *#tightenQuotient(context: ProofContext, point: Float64Array, way: number): Steps {
    const { ledger, relaxation, branch } = context;
    const direction = way * ledger.signOf(this.#bottom);
    let [numerator, denominator] = this.#spot(point);
    for (let step = 1; Number.isFinite(numerator / denominator); step++) {
      const quotient = numerator / denominator - way * DINKELBACH.overshoot * Math.abs(numerator / denominator);
      const form = formOf(this.#entries([direction, -direction * quotient]));
      const nearest = Math.min(...ledger.range(this.#bottom).map(Math.abs));
      const proved = yield* relaxation.proveBound(branch, form, 1e-7 * Math.abs(quotient) * nearest);
      if (!proved) return;
      [numerator, denominator] = this.#spot(proved.point);
      const isBeaten = way * (numerator / denominator - quotient) < 0 && Math.abs(numerator / denominator) < 1e25;
      const isLast = !isBeaten || step === DINKELBACH.steps || !this.#isWide(context);
      if (proved.derivation && (isLast || step === 1))
        branch.addPlane(this.#column, ledger.conclude(proved.derivation));
      if (isLast) return;
    }
  }

  #spot(point: Float64Array): Spot {
    return [point[this.#top], point[this.#bottom]];
  }

  #entries([n, d]: Spot): [number, number][] {
    return [
      [this.#top, n],
      [this.#bottom, d],
    ];
  }

  #isWide({ ledger }: ProofContext): boolean {
    const ends = ledger.range(this.#bottom).map(Math.abs);
    return Math.max(...ends) > WIDE * Math.min(...ends) || !ledger.range(this.#column).every(Number.isFinite);
  }

  /** In doubles and with N turned into `side · N`, if it is bounded and the ratio is bounded on it. */
  #polygon(context: ProofContext, side: number): Polygon | undefined {
    const { ledger } = context;
    if (ledger.signOf(this.#bottom) === 0 || !ledger.range(this.#column).every(Number.isFinite)) return undefined;
    const corners = cornersOf(this.#citedPolygon(context));
    return corners.length && corners.every(Number.isFinite) ? seenFrom(side, corners) : undefined;
  }

  /** In fractions, and kept until a bound or a plane changes. The branch loses the planes that have no edge. */
  #citedPolygon({ ledger, branch }: ProofContext): CitedPolygon {
    const bounds = [this.#column, this.#top, this.#bottom].flatMap((column) =>
      (["lower", "upper"] as const).map((side) => ledger.bound(column, side)?.fact),
    );
    const cited = branch.planes.get(this.#column) ?? [];
    const known = branch.polygons.get(this.#column);
    if (known?.key === [...bounds, ...cited].join()) return known.polygon;
    const polygon = ledger.polygon(this.#column, cited);
    const kept = cited.filter(
      (_, plane) => !polygon.edges.length || polygon.edges.some((edge) => edge.plane === plane),
    );
    if (cited.length) branch.planes.set(this.#column, kept);
    branch.polygons.set(this.#column, { key: [...bounds, ...kept].join(), polygon });
    return polygon;
  }
}

/** The least of `way · N/D` on the edges, if it has one. */
function leastQuotient({ edges, side }: CitedPolygon, way: Rational): Rational | undefined {
  let least: Rational | undefined;
  for (const { slope, offset, from, to } of edges)
    for (const end of [from, to]) {
      const isPole = end !== undefined && sign(end) === 0;
      if (isPole && sign(way) * sign(side) * sign(offset) < 0) return undefined;
      if (isPole && sign(offset) !== 0) continue;
      const quotient = times(way, end && !isPole ? plus(slope, over(offset, end)) : slope);
      if (!least || compare(quotient, least) < 0) least = quotient;
    }
  return least;
}

/** Anticlockwise: up the edges that limit N from above, and down those that limit it from below. */
function cornersOf({ planes, edges }: CitedPolygon): Polygon {
  return [1, -1].flatMap((way) => {
    const numerators = new Map<number, number>();
    for (const { plane, slope, offset, from, to } of edges) {
      if (sign(planes[plane].n) === way) continue;
      const ends = [from ? toDouble(from) : -Infinity, to ? toDouble(to) : Infinity];
      for (const end of ends.map((each) => each || SHORT_OF_POLE * (ends[0] + ends[1])))
        if (end) numerators.set(end, toDouble(slope) * end + toDouble(offset));
    }
    return [...numerators].sort(([a], [b]) => way * (a - b)).flatMap(([d, n]) => [n, d]);
  });
}
