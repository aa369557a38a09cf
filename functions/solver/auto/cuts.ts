import type { Lp } from "../lp/lp.ts";
import type { Row } from "../lp/types.ts";
import type { Program } from "../program/program.ts";
import { LP_TOLERANCE, ROUNDING } from "../tolerances.ts";
import { powerOfTwo } from "../vector.ts";
import { charge, type Tally } from "../work.ts";
import { supportAt } from "./envelope.ts";
import { levelOf } from "./errors.ts";
import { centreOf, leastOn, type Polygon, type Spot, spotOf } from "./polygon.ts";
import type { Domain } from "./region.ts";

/** The row `q·s + n·N + d·D ≥ its least on the polygon`, with q = 1 under the ratio and q = 0 along an edge. */
interface RatioCut {
  row: Row;
  slopes: [q: number, n: number, d: number];
}

/** A cut is added if it gains this share of a ratio's part of the gap. */
const WORTH_A_CUT = 0.1;

/** A cut's tolerance is relative to the ratio's own size, unless its terms are more than this many times larger. */
const STEEPEST = 1e4;

/**
 * The rows that tie each quotient to its ratio. A cut is only its slopes: its limit is worked
 * out anew for each node. So every cut is valid at every node, and HiGHS keeps its basis from one to the next.
 */
export class Cuts {
  readonly #lp: Lp;
  readonly #program: Program;
  readonly #domain: Domain;
  readonly #tally: Tally;
  readonly #ratioCuts: RatioCut[][];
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
      else if (!cuts.length) this.#support(i, centreOf(polygon), -Infinity, 0);
    });
  }

  /** The least that a cut must gain, at a node with this gap. */
  threshold(gap: number): number {
    return (WORTH_A_CUT * gap) / (this.#program.ratios.length + 1);
  }

  /** Cuts the point off each envelope that it lies more than `threshold` under. Returns by how much, in all. */
  separate(point: Float64Array, threshold: number): number {
    let promise = 0;
    this.#program.ratios.forEach((ratio, i) => {
      const polygon = this.#domain.polygons[i];
      const spot = spotOf(ratio, point);
      const level = levelOf(this.#program, ratio, point);
      const error = spot[0] / spot[1] - level;
      if (!polygon || !this.#domain.counts(i) || !(error > threshold)) return;
      const isOutside = this.#separateEdge(i, polygon, spot);
      const gain = this.#support(i, spot, level, threshold);
      promise += isOutside ? error : gain;
    });
    return promise;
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

  /** Adds the cut that touches the envelope at `spot`, if that is more than `threshold` above `level`. Returns by how much. */
  #support(i: number, spot: Spot, level: number, threshold: number): number {
    const polygon = this.#domain.polygons[i] as Polygon;
    const { n, d, height } = supportAt(polygon, spot, threshold / 4);
    charge(this.#tally, 4000);
    if (height - level > threshold) this.#add(i, [1, -n, -d], leastOn(polygon, 1, -n, -d));
    return Math.max(0, height - level);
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
