import type { Model } from "highs";
import type { Tally } from "../base/tally.ts";
import { dot, forEachEntry, type Vector } from "../base/vector.ts";
import { charge } from "../base/work.ts";
import { columnMatrix, rowMatrix } from "./matrix.ts";
import { BASIS, type Polyhedron, type Row } from "./types.ts";

/** A row or column as HiGHS last heard of it. `idle` counts the solves since it last mattered. */
interface Held {
  lower: number;
  upper: number;
  idle: number;
}

interface HeldRow extends Held {
  row: Row;
  terms: Vector;
}

interface HeldColumn extends Held {
  column: number;
  cost: number;
}

/** A start is on a limit within this share of its unit. */
const TIGHT = 1e-8;

/** Deleting makes HiGHS start its bookkeeping afresh, so it waits until this share of the rows or columns is idle. */
const IDLE_SHARE = 0.2;
const IDLE_SOLVES = 5;

/** HiGHS takes 1e20 for infinity, and refuses that as a lower bound. */
const LARGEST_BOUND = 1e19;
const asLower = (bound: number): number => (Number.isNaN(bound) ? -Infinity : Math.min(bound, LARGEST_BOUND));
const asUpper = (bound: number): number => -asLower(-bound);

/** The rows and columns of a polyhedron that HiGHS holds, scaled to order 1 and kept in step with the caller's. */
export class Restriction {
  readonly #model: Model;
  readonly #shape: Polyhedron;
  readonly #tally: Tally;
  /** Each column's position in HiGHS, or −1. */
  readonly #positions: Int32Array;
  readonly #heldRows = new Set<Row>();
  #rows: HeldRow[] = [];
  #columns: HeldColumn[] = [];

  constructor(model: Model, shape: Polyhedron, tally: Tally) {
    this.#model = model;
    this.#shape = shape;
    this.#tally = tally;
    this.#positions = new Int32Array(shape.scale.length).fill(-1);
  }

  holdsRow(row: Row): boolean {
    return this.#heldRows.has(row);
  }

  holdsColumn(column: number): boolean {
    return this.#positions[column] >= 0;
  }

  addRows(rows: Row[]): void {
    if (!rows.length) return;
    const starts = [0];
    const indices: number[] = [];
    const values: number[] = [];
    for (const row of rows) {
      this.#scaledEntries(row, (position, value) => {
        indices.push(position);
        values.push(value);
      });
      starts.push(indices.length);
      this.#rows.push({ row, terms: row.terms, lower: row.lower, upper: row.upper, idle: 0 });
      this.#heldRows.add(row);
    }
    this.#model.addRows({
      lower: Float64Array.from(rows, (row) => asLower(row.lower / (row.unit as number))),
      upper: Float64Array.from(rows, (row) => asUpper(row.upper / (row.unit as number))),
      matrix: rowMatrix(this.#columns.length, starts, indices, values),
    });
    charge(this.#tally, 30 * values.length);
  }

  addColumns(columns: number[]): void {
    if (!columns.length) return;
    const { lower, upper, scale } = this.#shape;
    for (const column of columns) {
      this.#positions[column] = this.#columns.length;
      this.#columns.push({ column, lower: lower[column], upper: upper[column], cost: 0, idle: 0 });
    }
    const rows = this.#rows.map(({ row }) => row);
    const matrix = columnMatrix(rows, columns, this.#positions, scale);
    for (const { terms } of rows) charge(this.#tally, terms.dense ? columns.length : terms.index.length);
    this.#model.addCols({
      cost: new Float64Array(columns.length),
      lower: Float64Array.from(columns, (j) => asLower(lower[j] / scale[j])),
      upper: Float64Array.from(columns, (j) => asUpper(upper[j] / scale[j])),
      matrix,
    });
    charge(this.#tally, 30 * matrix.values.length);
  }

  /** Tells HiGHS what the caller has changed. True if a cost has. */
  update(costs: Float64Array, costUnit: number): boolean {
    const { lower, upper, scale } = this.#shape;
    const bounds = new Changes();
    const costChanges = new Changes();
    this.#columns.forEach((held, position) => {
      const j = held.column;
      const cost = (costs[j] * scale[j]) / costUnit;
      if (cost !== held.cost) costChanges.add(position, cost, cost);
      held.cost = cost;
      bounds.compare(position, held, lower[j], upper[j], scale[j]);
    });
    const limits = new Changes();
    this.#rows.forEach((held, position) => {
      if (held.terms !== held.row.terms) this.#rewrite(held, position);
      limits.compare(position, held, held.row.lower, held.row.upper, held.row.unit as number);
    });
    if (bounds.indices.length) this.#model.changeColsBounds(bounds.selection, bounds.lower, bounds.upper);
    if (limits.indices.length) this.#model.changeRowsBounds(limits.selection, limits.lower, limits.upper);
    if (costChanges.indices.length) this.#model.changeColsCost(costChanges.selection, costChanges.lower);
    return costChanges.indices.length > 0;
  }

  /** Makes basic what is off its limits at the point. HiGHS makes up the number, or cuts it down. True if it did. */
  startAt(point: Float64Array): boolean {
    const { scale } = this.#shape;
    const colStatus = Int32Array.from(this.#columns, (held) => statusOf(held, point[held.column], scale[held.column]));
    const rowStatus = Int32Array.from(this.#rows, (held) =>
      statusOf(held, dot(held.terms, point), held.row.unit as number),
    );
    return this.#rows.length > 0 && this.#model.raw.setBasis({ colStatus, rowStatus }).status >= 0;
  }

  /** HiGHS's values of the columns, as a point in the caller's units. */
  pointOf(values: Float64Array): Float64Array {
    const point = new Float64Array(this.#positions.length);
    this.#columns.forEach(({ column }, position) => {
      point[column] = values[position] * this.#shape.scale[column];
    });
    return point;
  }

  /** HiGHS's multipliers of the rows, in the caller's units. */
  dualsOf(values: Float64Array, costUnit: number): { rows: Row[]; values: Float64Array } {
    const rows = this.#rows.map(({ row }) => row);
    return { rows, values: values.map((value, position) => (value * costUnit) / (rows[position].unit as number)) };
  }

  /** Notes which rows and columns an optimal solution has no use for. */
  age(point: Float64Array, rowDuals: Float64Array): void {
    for (const held of this.#columns) held.idle = point[held.column] === 0 ? held.idle + 1 : 0;
    this.#rows.forEach((held, position) => {
      held.idle = rowDuals[position] === 0 ? held.idle + 1 : 0;
    });
  }

  /** Takes idle lazy rows, cuts and lazy columns out of HiGHS, where the basis stays valid without them. */
  shed(): void {
    const { lower, upper, lazyColumns } = this.#shape;
    const isIdleRow = ({ row, idle }: HeldRow): boolean => row.kind !== undefined && idle > IDLE_SOLVES;
    const isIdleColumn = ({ column, idle }: HeldColumn): boolean =>
      column < lazyColumns && idle > IDLE_SOLVES && lower[column] <= 0 && upper[column] >= 0;
    const isWorthIt = <T>(all: T[], isIdle: (held: T) => boolean): boolean =>
      all.filter(isIdle).length > 2 + IDLE_SHARE * all.length;
    if (!isWorthIt(this.#rows, isIdleRow) && !isWorthIt(this.#columns, isIdleColumn)) return;
    const basis = this.#model.raw.getBasis().value;
    if (!basis) return;

    const rowMask = this.#rows.map((held, position) => isIdleRow(held) && basis.rowStatus[position] === BASIS.basic);
    const columnMask = this.#columns.map(
      (held, position) => isIdleColumn(held) && basis.colStatus[position] !== BASIS.basic,
    );
    if (rowMask.includes(true)) this.#model.deleteRows({ kind: "mask", mask: rowMask });
    if (columnMask.includes(true)) this.#model.deleteCols({ kind: "mask", mask: columnMask });
    for (const { row } of this.#rows.filter((_, position) => rowMask[position])) {
      this.#heldRows.delete(row);
      if (row.kind === "cut") row.deleted = true;
    }
    this.#rows = this.#rows.filter((_, position) => !rowMask[position]);
    for (const { column } of this.#columns) this.#positions[column] = -1;
    this.#columns = this.#columns.filter((_, position) => !columnMask[position]);
    this.#columns.forEach(({ column }, position) => {
      this.#positions[column] = position;
    });
  }

  #rewrite(held: HeldRow, rowPosition: number): void {
    const entries = new Map<number, number>();
    forEachEntry(held.terms, (column) => this.holdsColumn(column) && entries.set(this.#positions[column], 0));
    this.#scaledEntries(held.row, (position, value) => entries.set(position, value));
    for (const [position, value] of entries) this.#model.raw.changeCoeff(rowPosition, position, value);
    charge(this.#tally, 400 * entries.size);
    held.terms = held.row.terms;
    held.lower = Number.NaN;
  }

  /** Visits the row's entries in the columns that HiGHS holds. */
  #scaledEntries({ terms, unit }: Row, visit: (position: number, value: number) => void): void {
    const { scale } = this.#shape;
    const { index, value, dense } = terms;
    const count = dense ? this.#columns.length : index.length;
    for (let k = 0; k < count; k++) {
      const column = dense ? this.#columns[k].column : index[k];
      const entry = value[dense ? column : k];
      const position = this.#positions[column];
      if (entry !== 0 && position >= 0) visit(position, (entry * scale[column]) / (unit as number));
    }
    charge(this.#tally, count);
  }
}

/** Which of its limits a value is on, if any. */
function statusOf({ lower, upper }: Pick<Row, "lower" | "upper">, value: number, unit: number): number {
  return value - lower <= TIGHT * unit ? BASIS.lower : upper - value <= TIGHT * unit ? BASIS.upper : BASIS.basic;
}

export function isTight(row: Row, point: Float64Array, support?: number[]): boolean {
  return statusOf(row, dot(row.terms, point, support), row.unit as number) !== BASIS.basic;
}

/** A batch of new bounds for HiGHS. */
class Changes {
  readonly indices: number[] = [];
  readonly lower: number[] = [];
  readonly upper: number[] = [];

  get selection(): { kind: "set"; indices: number[] } {
    return { kind: "set", indices: this.indices };
  }

  add(position: number, lower: number, upper: number): void {
    this.indices.push(position);
    this.lower.push(lower);
    this.upper.push(upper);
  }

  compare(position: number, held: Held, lower: number, upper: number, unit: number): void {
    if (lower !== held.lower || upper !== held.upper) this.add(position, asLower(lower / unit), asUpper(upper / unit));
    held.lower = lower;
    held.upper = upper;
  }
}
