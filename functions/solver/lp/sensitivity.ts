// The sensitivity LP: minimize the gradient over the feasible directions at an optimum. Its duals are the shadow
// prices.

import type { BasisInput } from "highs";
import { CANCELLATION } from "../../expression/rounding.ts";
import type { Steps } from "../base/steps.ts";
import { LP_TOLERANCE } from "../base/tolerances.ts";
import { addTo, type Vector } from "../base/vector.ts";
import { charge, runPrice } from "../base/work.ts";
import { columnMatrix, rowMatrix } from "./matrix.ts";
import { Simplex } from "./simplex.ts";
import { BASIS, type Host } from "./types.ts";

/**
 * Its lines are the columns and then the rows. `lower` and `upper` say how far each line can move, in its own scale or
 * unit: 0 at a limit that it is on, and infinite toward one that is far off.
 */
export interface Cone {
  /** To be minimized, and of order 1 at the columns' scales. */
  cost: Float64Array;
  /** 0 for a column that is held where it is. */
  scale: Float64Array;
  rows: { terms: Vector; unit: number }[];
  lower: Float64Array;
  upper: Float64Array;
}

/** The columns that join HiGHS at a time, at least. */
const BATCH = 100;

/** HiGHS holds only the columns that are off their bounds, and those that price in. */
export class SensitivityLp {
  /** Each line's dual value, in the cone's scales. Set by `solve`. */
  readonly duals: Float64Array;
  readonly #cone: Cone;
  readonly #host: Host;
  readonly #simplex: Simplex;
  readonly #width: number;
  /** Each column's position in HiGHS, or −1; and the reverse. */
  readonly #positions: Int32Array;
  readonly #columns: number[] = [];
  /** The trust radius. It is infinite once the cone is closed. */
  #trustRadius = 1;

  constructor(host: Host, cone: Cone) {
    this.#cone = cone;
    this.#host = host;
    this.#simplex = new Simplex(host);
    this.#width = cone.scale.length;
    this.#positions = new Int32Array(this.#width).fill(-1);
    this.duals = new Float64Array(cone.lower.length);
  }

  dispose(): void {
    this.#simplex.dispose();
  }

  /** About the work of one `rate`. */
  get trialPrice(): number {
    const { rows } = this.#cone;
    const nonzeros = rows.reduce((sum, { terms }) => sum + terms.index.length, 0);
    return runPrice({ rows: rows.length, columns: this.#width, nonzeros });
  }

  /**
   * Finds the duals, and the best step within the trust radius, which is zero at an exact optimum. It starts from the
   * basis of the columns that are off their bounds: at a vertex that is not degenerate, that leaves no pivot to make.
   */
  *solve(): Steps<Float64Array | undefined> {
    const { model } = this.#simplex;
    const { rows, lower, upper, scale } = this.#cone;
    const width = this.#width;
    const step = new Float64Array(width);
    if (rows.length) {
      const matrix = rowMatrix(0, Array(rows.length + 1).fill(0), [], []);
      model.addRows({ lower: lower.subarray(width), upper: upper.subarray(width), matrix });
      this.#admit(this.#waiting((j) => lower[j] < 0 && upper[j] > 0));
      if (this.#columns.length) model.raw.setBasis(this.#startingBasis());
    }
    for (;;) {
      if (this.#columns.length) {
        if ((yield* this.#simplex.run("dual")) !== "solved") return undefined;
        const { colValue, rowDual } = model.getSolution();
        for (let i = 0; i < rows.length; i++)
          this.duals[width + i] = Math.abs(rowDual[i]) > CANCELLATION ? rowDual[i] : 0;
        for (let at = 0; at < colValue.length; at++) step[this.#columns[at]] = colValue[at];
      }
      this.#reduce(this.#cone.cost, this.duals);
      const gain = (j: number): number =>
        this.duals[j] > 0 ? Number(lower[j] < 0) * this.duals[j] : Number(upper[j] > 0) * -this.duals[j];
      const promising = this.#waiting((j) => gain(j) > LP_TOLERANCE);
      if (!rows.length) for (const j of promising) step[j] = this.#bounds(j)[this.duals[j] > 0 ? 0 : 1];
      if (!rows.length || !promising.length) return step.map((length, j) => length * scale[j]);
      const most = Math.max(BATCH, rows.length, this.#columns.length);
      this.#admit(promising.length > most ? promising.sort((a, b) => gain(b) - gain(a)).slice(0, most) : promising);
    }
  }

  /**
   * Takes the point for an exact optimum: a near limit binds if it has a dual and is dropped if not, and what no limit
   * accounts for is taken off the cost. Gives the largest such remainder.
   */
  close(step: Float64Array): number {
    const { lower, upper, cost, scale } = this.#cone;
    const { duals } = this;
    let remainder = 0;
    for (let line = 0; line < duals.length; line++) {
      const isColumn = line < this.#width;
      const isReached = (room: number): boolean =>
        Math.abs(room) < 1 && (!isColumn || Math.abs(step[line] / scale[line] - room) <= LP_TOLERANCE);
      if (lower[line] !== 0) lower[line] = duals[line] > LP_TOLERANCE && isReached(lower[line]) ? 0 : -Infinity;
      if (upper[line] !== 0) upper[line] = duals[line] < -LP_TOLERANCE && isReached(upper[line]) ? 0 : Infinity;
      if (duals[line] === 0 || (duals[line] > 0 ? lower[line] : upper[line]) === 0) continue;
      if (isColumn) cost[line] -= duals[line] / scale[line];
      remainder = Math.max(remainder, Math.abs(duals[line]));
      duals[line] = 0;
    }
    return remainder;
  }

  /** The lines that are basic and yet on a limit. Without any, each dual is the rate on both sides. */
  degenerateLines(): { line: number; place: number }[] {
    const { rows, lower, upper } = this.#cone;
    const basics = this.#columns.length ? this.#simplex.model.getBasicVariables() : rows.map((_, i) => -i - 1);
    const found = [];
    for (let place = 0; place < basics.length; place++) {
      const line = basics[place] < 0 ? this.#width - basics[place] - 1 : this.#columns[basics[place]];
      if (lower[line] === 0 || upper[line] === 0) found.push({ line, place });
    }
    return found;
  }

  /** By how much a basic line moves as each other line's limit rises by 1. Ask before the first `rate`. */
  responseOf({ line, place }: { line: number; place: number }): Float64Array {
    const response = new Float64Array(this.duals.length);
    const sign = line < this.#width ? 1 : -1;
    if (!this.#columns.length) response[line] = -1;
    else
      response.set(
        this.#simplex.model.getBasisInverseRow(place).values.map((entry) => sign * entry),
        this.#width,
      );
    this.#reduce(undefined, response);
    response[line] = 0;
    return response;
  }

  /**
   * The rate as the line's binding limit moves up (1) or down (−1), once the cone is closed. Null where it cannot move
   * that way, and undefined where the LP fails.
   */
  *rate(line: number, direction: 1 | -1): Steps<number | null | undefined> {
    if (this.#trustRadius < Infinity) this.#open();
    const { raw } = this.#simplex.model;
    const [lower, upper] = this.#bounds(line);
    const move = (by: number): unknown =>
      line < this.#width
        ? raw.changeColBounds(this.#positions[line], lower + by, upper + by)
        : raw.changeRowBounds(line - this.#width, lower + by, upper + by);
    move(direction);
    const outcome = yield* this.#simplex.run("dual");
    const change = raw.getObjectiveValue();
    move(0);
    if (outcome !== "solved") return outcome === "infeasible" ? null : undefined;
    return Math.abs(change) > CANCELLATION ? direction * change : 0;
  }

  /** Hands HiGHS the whole of the closed cone. */
  #open(): void {
    const { model } = this.#simplex;
    const { cost, scale, lower, upper, rows } = this.#cone;
    this.#trustRadius = Infinity;
    this.#admit(this.#waiting(() => true));
    const all = { kind: "range", from: 0, to: this.#columns.length - 1 } as const;
    const held = (values: Float64Array): number[] => this.#columns.map((j) => values[j]);
    model.changeColsCost(all, held(cost.map((value, j) => value * scale[j])));
    model.changeColsBounds(all, held(lower), held(upper));
    model.changeRowsBounds({ ...all, to: rows.length - 1 }, lower.subarray(this.#width), upper.subarray(this.#width));
  }

  #bounds(line: number): [lower: number, upper: number] {
    return [Math.max(this.#cone.lower[line], -this.#trustRadius), Math.min(this.#cone.upper[line], this.#trustRadius)];
  }

  #waiting(isWanted: (column: number) => boolean): number[] {
    const columns: number[] = [];
    for (let j = 0; j < this.#width; j++)
      if (this.#positions[j] < 0 && this.#cone.scale[j] > 0 && isWanted(j)) columns.push(j);
    return columns;
  }

  /** HiGHS completes or thins a basis that has the wrong size or rank. */
  #startingBasis(): BasisInput {
    const { rows, lower, upper } = this.#cone;
    const statusOf = (line: number): number =>
      lower[line] === 0 ? BASIS.lower : upper[line] === 0 ? BASIS.upper : BASIS.basic;
    const rowStatus = Int32Array.from(rows, (_, i) => statusOf(this.#width + i));
    return { colStatus: new Int32Array(this.#columns.length).fill(BASIS.basic), rowStatus };
  }

  /** Fills in the columns' part of `duals` from the rows' part: `cost − Aᵀy`, at the columns' scales. */
  #reduce(cost: Float64Array | undefined, duals: Float64Array): void {
    const { rows, scale } = this.#cone;
    const width = this.#width;
    if (cost) duals.set(cost);
    else duals.fill(0, 0, width);
    let entries = width;
    for (let i = 0; i < rows.length; i++) {
      if (duals[width + i] === 0) continue;
      addTo(duals, -duals[width + i] / rows[i].unit, rows[i].terms);
      entries += rows[i].terms.index.length / 2;
    }
    for (let j = 0; j < width; j++) duals[j] = Math.abs(duals[j] * scale[j]) > CANCELLATION ? duals[j] * scale[j] : 0;
    charge(this.#host.tally, entries);
  }

  #admit(columns: number[]): void {
    if (!columns.length) return;
    const { rows, cost, scale } = this.#cone;
    for (const j of columns) this.#positions[j] = this.#columns.push(j) - 1;
    const matrix = columnMatrix(rows, columns, this.#positions, scale);
    const each = (value: (j: number) => number): Float64Array => new Float64Array(columns.map(value));
    this.#simplex.model.addCols({
      cost: each((j) => cost[j] * scale[j]),
      lower: each((j) => this.#bounds(j)[0]),
      upper: each((j) => this.#bounds(j)[1]),
      matrix,
    });
    charge(this.#host.tally, 15 * matrix.values.length);
  }
}
