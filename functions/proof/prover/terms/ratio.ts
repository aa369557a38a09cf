import type { Steps } from "../../../solver/base/steps.ts";
import { columnForm, MINUS_ONE, scaled } from "../../checker/forms.ts";
import { toDouble } from "../../checker/numbers.ts";
import { compare, negated, ONE, over, plus, type Rational, sign, times } from "../../checker/rational.ts";
import { formOf, roundedDown } from "../decimals.ts";
import type { Outline } from "../ledger.ts";
import { cornersOf, lowsOf, type Segment, type Spot, segmentsOf, supportAt, tangentAt } from "./support.ts";
import {
  type Context,
  type Division,
  levelIn,
  linkBounds,
  narrowColumn,
  PROBE_ACCURACY,
  splitColumn,
  type Term,
} from "./term.ts";

/** A denominator whose range spans this factor is too wide for the ratio to be near its tangent plane. */
const WIDE = 3;

/** A cut must take this share off the ratio's error, and a bound off its range. */
const WORTHWHILE = { cut: 0.1, bound: 0.01 };

/** The shares of its terms by which a cut is lowered, until the checker's rule accepts it. */
const MARGINS = [3e-14, 1e-11, 1e-8];

const DINKELBACH = { steps: 8, overshoot: 1e-8 };

/** `column = top / bottom`, over a polygon in (N, D) that LPs narrow. */
export class RatioTerm implements Term {
  readonly #column: number;
  readonly #top: number;
  readonly #bottom: number;

  constructor(column: number, top: number, bottom: number) {
    this.#column = column;
    this.#top = top;
    this.#bottom = bottom;
  }

  refresh(context: Context): void {
    const { ledger } = context;
    if (ledger.signOf(this.#bottom) === 0) return;
    const outline = this.#outline(context);
    for (const way of [ONE, MINUS_ONE]) {
      const least = leastQuotient(outline, way);
      const [lower, upper] = ledger.range(this.#column);
      const old = sign(way) > 0 ? lower : -upper;
      const needed = WORTHWHILE.bound * (upper - lower < Infinity ? upper - lower : Math.abs(old));
      if (!least || (old > -Infinity && toDouble(least) - old <= needed)) continue;
      const { terms } = scaled(way, columnForm(this.#column));
      ledger.envelope({ terms, constant: negated(roundedDown(least)), strict: false }, outline);
    }
    linkBounds(context, this.#column, this.#column, this.#bottom);
  }

  cut(context: Context, point: Float64Array, side: number): boolean {
    const [segments, spot] = [this.#segments(context), this.#spot(point)];
    if (!segments) return false;
    const { slopes, constant, height } = supportAt(segments, side, spot);
    const held = side * point[this.#column];
    if (!(height - held > WORTHWHILE.cut * ((side * spot[0]) / spot[1] - held))) return false;
    const sizes = cornersOf(segments).map(([n, d]) => Math.abs(slopes[0] * n) + Math.abs(slopes[1] * d));
    for (const margin of MARGINS) {
      const lowered = margin * (Math.abs(constant) + Math.max(...sizes));
      if (!(lowered < (height - held) / 2)) break;
      const cut = formOf([[this.#column, side], ...this.#entries([-slopes[0], -slopes[1]])], lowered - constant);
      const fact = context.ledger.envelope({ ...cut, strict: false }, this.#outline(context));
      if (fact === undefined) continue;
      context.branch.addCut(this.#column, fact);
      return true;
    }
    return false;
  }

  *narrow(context: Context, point: Float64Array, side: number): Steps {
    if (context.ledger.signOf(this.#bottom) === 0) return;
    if (this.#isWide(context) || !context.branch.planes.has(this.#column)) {
      yield* narrowColumn(context, this.#bottom, point);
      for (const way of [1, -1]) yield* this.#narrowQuotient(context, point, way);
      this.refresh(context);
    }
    const [segments, spot] = [this.#segments(context), this.#spot(point)];
    for (const [slopes, width] of segments ? aimsAt(segments, side, spot) : []) {
      const probe = yield* context.relaxation.probe(
        context.branch,
        formOf(this.#entries(slopes)),
        PROBE_ACCURACY * width,
      );
      if (probe?.derivation) context.branch.addPlane(this.#column, context.ledger.conclude(probe.derivation));
    }
    this.refresh(context);
  }

  divide(context: Context, point: Float64Array, side: number): Division | undefined {
    const { ledger, branch } = context;
    const [segments, spot] = [this.#segments(context), this.#spot(point)];
    const byQuotient = splitColumn(ledger, this.#column, spot[0] / spot[1]);
    const byDenominator = splitColumn(ledger, this.#bottom, spot[1]);
    if (!segments || this.#isWide(context)) {
      const [lower, upper] = ledger.range(this.#column);
      const period = upper - lower < Infinity && ledger.range(this.#bottom).includes(0) ? 3 : 2;
      return branch.depth % period ? (byQuotient ?? byDenominator) : (byDenominator ?? byQuotient);
    }
    const aims = aimsAt(segments, side, spot);
    if (!aims.length) return byDenominator ?? byQuotient;
    const [[n, d]] = aims[0];
    const levels = cornersOf(segments).map((corner) => n * (corner[0] - spot[0]) + d * (corner[1] - spot[1]));
    const [least, most, here] = [Math.min(...levels), Math.max(...levels), n * spot[0] + d * spot[1]];
    const level = levelIn(0, most - least, -least);
    if (level === undefined || most - least < 1e-11 * Math.abs(n * spot[0])) return byDenominator ?? byQuotient;
    return { split: { ...formOf(this.#entries([n, d]), -(here + least + level)), strict: false }, plane: this.#column };
  }

  /** Dinkelbach's method: ends with the plane `way · (N − q·D) ≥ 0`, which bounds the ratio however small D is. */
  *#narrowQuotient(context: Context, point: Float64Array, way: number): Steps {
    const { ledger, relaxation, branch } = context;
    const direction = way * ledger.signOf(this.#bottom);
    let [numerator, denominator] = this.#spot(point);
    for (let step = 1; Number.isFinite(numerator / denominator); step++) {
      const quotient = numerator / denominator - way * DINKELBACH.overshoot * Math.abs(numerator / denominator);
      const form = formOf(this.#entries([direction, -direction * quotient]));
      const nearest = Math.min(...ledger.range(this.#bottom).map(Math.abs));
      const probe = yield* relaxation.probe(branch, form, 1e-7 * Math.abs(quotient) * nearest);
      if (!probe) return;
      [numerator, denominator] = this.#spot(probe.point);
      const isBeaten = way * (numerator / denominator - quotient) < 0 && Math.abs(numerator / denominator) < 1e25;
      const isLast = !isBeaten || step === DINKELBACH.steps || !this.#isWide(context);
      if (probe.derivation && (isLast || step === 1)) branch.addPlane(this.#column, ledger.conclude(probe.derivation));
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

  #isWide({ ledger }: Context): boolean {
    const ends = ledger.range(this.#bottom).map(Math.abs);
    return Math.max(...ends) > WIDE * Math.min(...ends) || !ledger.range(this.#column).every(Number.isFinite);
  }

  /** The polygon's edges, if it is bounded and the ratio is bounded on it. */
  #segments(context: Context): Segment[] | undefined {
    const { ledger } = context;
    if (ledger.signOf(this.#bottom) === 0 || !ledger.range(this.#column).every(Number.isFinite)) return undefined;
    const segments = segmentsOf(this.#outline(context));
    return segments.length && segments.flat().every(Number.isFinite) ? segments : undefined;
  }

  /** Planes that have no edge are dropped on the way. */
  #outline({ ledger, branch }: Context): Outline {
    const bounds = [this.#column, this.#top, this.#bottom].flatMap((column) =>
      (["lower", "upper"] as const).map((side) => ledger.bound(column, side)?.fact),
    );
    const cited = branch.planes.get(this.#column) ?? [];
    const known = branch.outlines.get(this.#column);
    if (known?.key === [...bounds, ...cited].join()) return known.outline;
    const outline = ledger.outline(this.#column, cited);
    const kept = cited.filter(
      (_, plane) => !outline.edges.length || outline.edges.some((edge) => edge.plane === plane),
    );
    if (cited.length) branch.planes.set(this.#column, kept);
    branch.outlines.set(this.#column, { key: [...bounds, ...kept].join(), outline });
    return outline;
  }
}

/** The least of `way · N/D` on the edges, if it has one. */
function leastQuotient({ edges, side }: Outline, way: Rational): Rational | undefined {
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

/**
 * The ratio sags below its tangent plane toward two opposite corners. For each, the deeper first: the slopes of the
 * lines that cut across that corner, and how far out it lies along them.
 */
function aimsAt(segments: Segment[], side: number, spot: Spot): [slopes: Spot, width: number][] {
  const quotient = spot[0] / spot[1];
  const lows = lowsOf(segments, side, tangentAt(side, spot)).filter(({ height }) => height < side * quotient);
  lows.sort((a, b) => a.height - b.height);
  const other = lows.find((low) => low.spot[1] > spot[1] !== lows[0].spot[1] > spot[1]);
  return [lows[0], other].flatMap((low): [Spot, number][] => {
    if (!low) return [];
    const [e, delta] = [low.quotient * side - quotient, low.spot[1] - spot[1]];
    const across = -1 / (e * (low.spot[1] || spot[1]));
    const slopes: Spot = [across, -across * quotient - spot[1] / (low.spot[1] || spot[1]) / delta];
    return slopes.every(Number.isFinite) ? [[slopes, 1]] : [];
  });
}
