import type { Lp } from "../lp/lp.ts";
import type { Row } from "../lp/types.ts";
import type { Absolute, Program } from "../program/program.ts";
import { LP_TOLERANCE, ROUNDING } from "../tolerances.ts";
import { powerOfTwo, vectorOf } from "../vector.ts";
import { charge, type Tally } from "../work.ts";
import { supportAt } from "./envelope.ts";
import { centreOf, leastOn, type Polygon, type Spot } from "./polygon.ts";
import type { Domain } from "./region.ts";

/** The row `q·s + n·N + d·D ≥ its least on the polygon`, with q = 1 under the ratio and q = 0 along an edge. */
interface RatioCut {
  row: Row;
  slopes: [q: number, n: number, d: number];
}

/** The row `slope·t − u ≥ its least on the range of t`. */
interface Secant {
  row: Row;
  slope: number;
}

/** A cut's tolerance is relative to the ratio's own size, unless its terms are more than this many times larger. */
const STEEPEST = 1e4;

/**
 * The rows that tie each quotient to its ratio and each `u` to its `|t|`. A cut is only its slopes: its limit is worked
 * out anew for each node. So every cut is valid at every node, and HiGHS keeps its basis from one to the next.
 */
export class Cuts {
  readonly #lp: Lp;
  readonly #program: Program;
  readonly #domain: Domain;
  readonly #tally: Tally;
  readonly #ratioCuts: RatioCut[][];
  readonly #secants = new Map<Absolute, Secant[]>();
  /** The polygon that each ratio's limits were worked out for. */
  readonly #fitted: (Polygon | undefined)[] = [];

  constructor(lp: Lp, program: Program, domain: Domain, tally: Tally) {
    this.#lp = lp;
    this.#program = program;
    this.#domain = domain;
    this.#tally = tally;
    this.#ratioCuts = program.ratios.map(() => []);
  }

  /** Fits every cut to the domain. */
  refresh(): void {
    this.#domain.polygons.forEach((polygon, i) => {
      const fitted = this.#fitted[i];
      if (polygon && polygon.length === fitted?.length && polygon.every((value, k) => value === fitted[k])) return;
      this.#fitted[i] = polygon;
      const cuts = this.#ratioCuts[i].filter(({ row }) => !row.deleted);
      this.#ratioCuts[i] = cuts;
      for (const { row, slopes } of cuts) row.lower = polygon ? leastOn(polygon, ...slopes) : -Infinity;
      charge(this.#tally, 150 * cuts.length);
      if (!polygon) this.#addMcCormick(i);
      else if (!cuts.length) this.#addSupport(i, supportAt(polygon, centreOf(polygon), 0));
    });
    for (const [absolute, secants] of this.#secants) {
      const kept = secants.filter(({ row }) => !row.deleted);
      this.#secants.set(absolute, kept);
      for (const { row, slope } of kept) row.lower = this.#secantLimit(absolute, slope);
    }
  }

  /** Cuts the point off ratio `i`'s envelope, if it lies more than `threshold` under it. Returns by how much. */
  separateRatio(i: number, point: Float64Array, level: number, threshold: number): number {
    const polygon = this.#domain.polygons[i];
    const { numerator, denominator } = this.#program.ratios[i];
    const spot: Spot = [point[numerator], point[denominator]];
    const error = spot[0] / spot[1] - level;
    if (!polygon || !(error > threshold)) return 0;
    charge(this.#tally, 4000);
    const isOutside = this.#separateEdge(i, polygon, spot);
    const support = supportAt(polygon, spot, threshold / 4);
    if (support.height - level > threshold) this.#addSupport(i, support);
    return isOutside ? error : Math.max(0, support.height - level);
  }

  /** Cuts the point off the secant of `|t|`, if it lies above it. Returns by how much. */
  separateAbsolute(absolute: Absolute, point: Float64Array): number {
    const { inner, outer } = absolute;
    const [low, high] = [this.#lp.lower[inner], this.#lp.upper[inner]];
    if (low >= 0 || high <= 0 || high - low === Infinity) return 0;
    const slope = (high + low) / (high - low);
    const lower = this.#secantLimit(absolute, slope);
    const violation = lower - (slope * point[inner] - point[outer]);
    if (violation <= 10 * LP_TOLERANCE * this.#lp.scale[outer]) return 0;
    const row = this.#lp.addRow({ terms: vectorOf([inner, slope], [outer, -1]), lower, upper: Infinity, kind: "cut" });
    this.#secants.set(absolute, [...(this.#secants.get(absolute) ?? []), { row, slope }]);
    return violation;
  }

  #secantLimit({ inner }: Absolute, slope: number): number {
    const ends = [this.#lp.lower[inner], this.#lp.upper[inner]];
    if (!ends.every(Number.isFinite)) return -Infinity;
    return Math.min(...ends.map((t) => slope * t - Math.abs(t) * (1 + ROUNDING)));
  }

  /** Adds the side of the polygon that the point is furthest outside of, if any. */
  #separateEdge(i: number, polygon: Polygon, [atN, atD]: Spot): boolean {
    const { numerator, denominator, quotient } = this.#program.ratios[i];
    const { lower, upper, scale } = this.#lp;
    const sign = this.#domain.signOf(denominator);
    const sides = [...this.#domain.region.planes[i], [sign, -sign * lower[quotient]], [-sign, sign * upper[quotient]]];
    let worst: { n: number; d: number } | undefined;
    let worstDistance = 10 * LP_TOLERANCE;
    for (const [n, d] of sides) {
      const size = Math.max(Math.abs(n) * scale[numerator], Math.abs(d) * scale[denominator]);
      const distance = (leastOn(polygon, 0, n, d) - n * atN - d * atD) / size;
      if (distance > worstDistance) [worst, worstDistance] = [{ n, d }, distance];
    }
    if (worst) this.#add(i, [0, worst.n, worst.d], leastOn(polygon, 0, worst.n, worst.d));
    return worst !== undefined;
  }

  #addSupport(i: number, { n, d }: { n: number; d: number }): void {
    this.#add(i, [1, -n, -d], leastOn(this.#domain.polygons[i] as Polygon, 1, -n, -d));
  }

  /**
   * Without a polygon, McCormick's rows for N = s·D stand in, as far as their bounds are finite: with s ≥ a and D ≤ U,
   * (s − a)(U − D) ≥ 0 gives U·s + a·D − N ≥ a·U, and likewise at the other corners.
   */
  #addMcCormick(i: number): void {
    const { denominator, quotient } = this.#program.ratios[i];
    const { lower, upper } = this.#lp;
    if (this.#domain.reachesZero(denominator)) return;
    for (const [side, a] of [
      [1, lower[quotient]],
      [-1, upper[quotient]],
    ])
      for (const [end, limit] of [
        [1, lower[denominator]],
        [-1, upper[denominator]],
      ]) {
        if (!Number.isFinite(a + limit)) continue;
        const factor = (-side * end) / Math.abs(limit);
        const least = factor * a * limit;
        this.#add(i, [factor * limit, -factor, factor * a], least - ROUNDING * Math.abs(least));
      }
  }

  #add(i: number, slopes: RatioCut["slopes"], lower: number): void {
    const { quotient, numerator, denominator } = this.#program.ratios[i];
    const columns = [quotient, numerator, denominator];
    const twin = this.#ratioCuts[i].find(
      (cut) => !cut.row.deleted && cut.slopes.every((slope, k) => slope === slopes[k]),
    );
    if (twin) {
      twin.row.lower = Math.max(twin.row.lower, lower);
      return;
    }
    const sizes = columns.map((column, k) => Math.abs(slopes[k]) * this.#lp.scale[column]);
    const unit = powerOfTwo(slopes[0] ? Math.max(sizes[0], Math.max(...sizes) / STEEPEST) : Math.max(...sizes));
    const row = this.#lp.addRow({
      terms: { index: columns, value: slopes },
      lower,
      upper: Infinity,
      unit,
      kind: "cut",
    });
    this.#ratioCuts[i].push({ row, slopes });
  }
}
