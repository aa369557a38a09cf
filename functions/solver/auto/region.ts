import type { Part } from "../method.ts";
import type { Fraction, ObjectiveRatio, Program } from "../program/program.ts";
import { boundAbsolute, leastOver } from "../program/ranges.ts";
import { ROUNDING, WHOLE } from "../tolerances.ts";
import type { Box } from "../vector.ts";
import { sidesOfLine } from "./line.ts";
import { clip, type HalfPlane, leastOn, type Polygon, rectangle } from "./polygon.ts";
import { applySwitches, type Switch, switchesOf } from "./switches.ts";

/** A node of the tuned path. The continuous variables' bounds follow from the whole ones', and are not stored. */
export interface Region {
  /** Bounds on the whole variables, and then on every column past the variables. */
  lower: number[];
  upper: number[];
  /** For each ratio, half-planes that its (N, D) lies in. */
  planes: HalfPlane[][];
  /** Where the smallest ratio is minimized, the one that this node takes to be it. */
  chosen: number | null;
  /** How many rounds of tightening the node has had, and its gap before the last of them. */
  rounds: number;
  lastGap: number;
  /** The division on a whole variable that made the node, until its effect has been noted. */
  origin: { column: number; side: 0 | 1; distance: number; bound: number } | null;
}

/** A division: `column ≤ below` in one part and `column ≥ above` in the other, or the two sides of a line. */
export type Split = { column: number; below: number; above: number } | { ratio: number; plane: HalfPlane };

/** A ratio keeps its newest half-planes only. The others' effect lives on in its bounds. */
const MOST_PLANES = 10;

/** The region of one node, spread out over an LP's box, with each ratio's polygon. */
export class Domain {
  readonly box: Box;
  /** Undefined while the ratio's (N, D) is unbounded, or reaches D = 0. */
  readonly polygons: (Polygon | undefined)[] = [];
  readonly switches: Switch[];
  region: Region;
  readonly #program: Program;
  readonly #columns: number[];
  readonly #leastLinear: number;
  readonly #lines: HalfPlane[][];

  constructor(program: Program, box: Box) {
    const { whole, variableCount, scale } = program;
    this.#program = program;
    this.box = box;
    this.#columns = [...whole, ...Array.from({ length: scale.length - variableCount }, (_, k) => variableCount + k)];
    this.#leastLinear = program.constant + leastOver(program, program.linear, 1);
    this.#lines = program.ratios.map((ratio) => sidesOfLine(program, ratio));
    this.switches = switchesOf(program);
    this.region = this.root(null);
  }

  root(chosen: number | null): Region {
    const [lower, upper] = [this.#program.lower, this.#program.upper].map((bounds) =>
      this.#columns.map((j) => bounds[j]),
    );
    return {
      lower,
      upper,
      planes: this.#program.ratios.map(() => []),
      chosen,
      rounds: 0,
      lastGap: Infinity,
      origin: null,
    };
  }

  load(region: Region): void {
    this.region = region;
    this.#columns.forEach((column, slot) => {
      this.box.lower[column] = region.lower[slot];
      this.box.upper[column] = region.upper[slot];
    });
  }

  /** Draws the consequences of the box and the half-planes, and stores them in the region. False if nothing is left. */
  settle(cutoff: number): boolean {
    const { whole, absolutes, ratios, ratioRows } = this.#program;
    const { lower, upper } = this.box;
    for (const j of whole) {
      lower[j] = Math.ceil(lower[j] - WHOLE * (1 + Math.abs(lower[j]))) + 0;
      upper[j] = Math.floor(upper[j] + WHOLE * (1 + Math.abs(upper[j]))) + 0;
    }
    applySwitches(this.switches, this.box, this.#program);
    for (const absolute of absolutes.values()) boundAbsolute(this.box, absolute);
    if (![...ratios, ...ratioRows].every((fraction) => this.#avoidZero(fraction))) return false;
    if (!ratios.every((ratio, i) => this.#shape(ratio, i))) return false;
    if (this.#capQuotients(cutoff) && !ratios.every((ratio, i) => this.#shape(ratio, i))) return false;
    this.#columns.forEach((column, slot) => {
      this.region.lower[slot] = lower[column];
      this.region.upper[slot] = upper[column];
    });
    return this.#columns.every((column) => lower[column] <= upper[column]);
  }

  /** 1 or −1 if the column keeps to that side of zero, which it may touch; otherwise 0. */
  signOf(column: number): number {
    return this.box.lower[column] >= 0 ? 1 : this.box.upper[column] <= 0 ? -1 : 0;
  }

  /** How many denominators and absolute values may still take either sign. */
  get openSigns(): number {
    const { ratios, ratioRows, absolutes } = this.#program;
    const columns = [...[...ratios, ...ratioRows].map(({ denominator }) => denominator), ...absolutes.keys()];
    return columns.filter((column) => this.signOf(column) === 0).length;
  }

  reachesZero(column: number): boolean {
    return this.box.lower[column] <= 0 && this.box.upper[column] >= 0;
  }

  /** Whether the ratio counts toward this node's objective. */
  counts(ratio: number): boolean {
    return this.region.chosen === null || this.region.chosen === ratio;
  }

  addPlane(ratio: number, plane: HalfPlane): void {
    this.region.planes[ratio] = [...this.region.planes[ratio].slice(1 - MOST_PLANES), plane];
  }

  divide(split: Split): Part<Region>[] {
    const { lower, upper, planes, chosen } = this.region;
    return [0, 1].map((side) => {
      const region = {
        lower: [...lower],
        upper: [...upper],
        planes: [...planes],
        chosen,
        rounds: 0,
        lastGap: Infinity,
        origin: null,
      };
      if ("column" in split) {
        const slot = this.#columns.indexOf(split.column);
        if (side === 0) region.upper[slot] = Math.min(upper[slot], split.below);
        else region.lower[slot] = Math.max(lower[slot], split.above);
      } else {
        const plane = split.plane.map((value) => (side === 0 ? -value : value)) as HalfPlane;
        region.planes[split.ratio] = [...planes[split.ratio].slice(1 - MOST_PLANES), plane];
      }
      return { region };
    });
  }

  /** Keeps a stepped denominator a step away from zero. False if the denominator can only be zero. */
  #avoidZero({ denominator, step, zero }: Fraction): boolean {
    const { lower, upper } = this.box;
    const least = step * (1 - WHOLE);
    if (step && lower[denominator] > -least) lower[denominator] = Math.max(lower[denominator], least);
    if (step && upper[denominator] < least) upper[denominator] = Math.min(upper[denominator], -least);
    if (!this.reachesZero(denominator)) return lower[denominator] <= upper[denominator];
    if (lower[denominator] >= -zero) lower[denominator] = 0;
    if (upper[denominator] <= zero) upper[denominator] = 0;
    return lower[denominator] < upper[denominator];
  }

  /** Works out a ratio's polygon, and bounds N, D and N/D by it. False if it is empty. */
  #shape(ratio: ObjectiveRatio, i: number): boolean {
    const { numerator, denominator, quotient } = ratio;
    const { lower, upper } = this.box;
    const ends = [lower[numerator], upper[numerator], lower[denominator], upper[denominator]] as const;
    this.polygons[i] = undefined;
    if (ends[0] > ends[1] || ends[2] > ends[3]) return false;
    if (this.reachesZero(denominator) || !ends.every(Number.isFinite)) return this.#boundByIntervals(ratio);

    const sign = this.signOf(denominator);
    let polygon = this.#lines[i].reduce(clip, rectangle(...ends));
    const cutting = this.region.planes[i].toReversed().filter((plane) => {
      const before = polygon;
      polygon = clip(polygon, plane);
      return polygon !== before;
    });
    if (cutting.length < this.region.planes[i].length) this.region.planes[i] = cutting.reverse();
    if (lower[quotient] > -Infinity) polygon = clip(polygon, [sign, -sign * lower[quotient], 0]);
    if (upper[quotient] < Infinity) polygon = clip(polygon, [-sign, sign * upper[quotient], 0]);
    if (!polygon.length) return false;
    const narrow = (column: number, q: number, n: number, d: number): void => {
      lower[column] = Math.max(lower[column], leastOn(polygon, q, n, d));
      upper[column] = Math.min(upper[column], -leastOn(polygon, -q, -n, -d));
    };
    narrow(quotient, 1, 0, 0);
    narrow(numerator, 0, 1, 0);
    narrow(denominator, 0, 0, 1);
    this.polygons[i] = polygon;
    return true;
  }

  #boundByIntervals({ numerator, denominator, quotient, step }: ObjectiveRatio): boolean {
    const { lower, upper } = this.box;
    const spans = this.reachesZero(denominator);
    if (spans && !step) return true;
    const divisors = spans ? [-step * (1 - WHOLE), step * (1 - WHOLE)] : [lower[denominator], upper[denominator]];
    // ∞/∞ lies between the ∞/D and the N/∞ that are in the list as well.
    const values = [lower[numerator], upper[numerator]].flatMap((n) => divisors.map((d) => n / d || 0));
    const [least, most] = [Math.min(...values), Math.max(...values)];
    if (least < Infinity) lower[quotient] = Math.max(lower[quotient], least - ROUNDING * Math.abs(least));
    if (most > -Infinity) upper[quotient] = Math.min(upper[quotient], most + ROUNDING * Math.abs(most));
    return true;
  }

  /** No ratio can be more than the cutoff leaves once all else is at its least. True if that lowers a bound. */
  #capQuotients(cutoff: number): boolean {
    const { ratios, combine } = this.#program;
    const { lower, upper } = this.box;
    const isSum = combine === "sum";
    const least = isSum ? ratios.map(({ quotient }) => lower[quotient]) : [];
    const magnitude = [cutoff, this.#leastLinear, ...least].reduce((sum, each) => sum + Math.abs(each), 0);
    const room = least.reduce((rest, each) => rest - each, cutoff - this.#leastLinear) + 4 * ROUNDING * magnitude;
    let lowered = false;
    ratios.forEach(({ quotient }, i) => {
      const most = room + (isSum ? least[i] : 0);
      if (!this.counts(i) || !(most < upper[quotient])) return;
      upper[quotient] = most;
      lowered = true;
    });
    return lowered;
  }
}
