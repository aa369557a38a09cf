import { areEqual, dot } from "../base/vector.ts";
import { charge } from "../base/work.ts";
import type { Lp } from "../lp/lp.ts";
import type { Row } from "../lp/types.ts";
import { type Handler, isSwitchedOn, type LocalDomain } from "./handler.ts";

/** The rows of one handler in an LP. They are changed in place, so that HiGHS keeps its basis from node to node. */
export class Estimator {
  readonly rows: Row[] = [];
  readonly #slots: Row[] = [];
  readonly #lp: Lp;
  readonly #handler: Handler;
  readonly #local: LocalDomain;
  /** The columns that its rows depend on. Their bounds and scales, and the polygon, are kept as they were last seen. */
  readonly #columns: readonly number[];
  readonly #seen: Float64Array;
  #polygon: number[] = [];

  constructor(lp: Lp, handler: Handler, local: LocalDomain) {
    this.#lp = lp;
    this.#handler = handler;
    this.#local = local;
    this.#columns = handler.indicator ? [...handler.columns, handler.indicator.column] : handler.columns;
    this.#seen = new Float64Array(3 * this.#columns.length).fill(Number.NaN);
  }

  /** Fits the rows to the local domain. False if that has not changed since the last call. */
  follow(): boolean {
    if (!this.#hasChanged()) return false;
    for (const row of this.rows) [row.lower, row.upper] = [-Infinity, Infinity];
    if (isSwitchedOn(this.#handler.indicator, this.#local))
      this.#handler.estimate(this.#local, (slot, row) => this.#set(slot, row));
    return true;
  }

  #hasChanged(): boolean {
    const { lower, upper, scale, polygon = [] } = this.#local;
    const seen = this.#seen;
    let isChanged = !areEqual(polygon, this.#polygon);
    this.#polygon = polygon;
    for (let k = 0; k < this.#columns.length; k++) {
      const j = this.#columns[k];
      isChanged ||= seen[3 * k] !== lower[j] || seen[3 * k + 1] !== upper[j] || seen[3 * k + 2] !== scale[j];
      seen[3 * k] = lower[j];
      seen[3 * k + 1] = upper[j];
      seen[3 * k + 2] = scale[j];
    }
    return isChanged;
  }

  #set(slot: number, { terms, lower, upper, kind }: Row): void {
    charge(this.#local.tally, 200);
    if (!Number.isFinite(dot(terms, this.#lp.scale)) || Number.isNaN(lower)) return;
    const row = this.#slots[slot];
    if (row) {
      this.#lp.rewrite(row, terms);
      [row.lower, row.upper, row.kind] = [lower, upper, kind];
    } else {
      this.#slots[slot] = this.#lp.addRow({ terms, lower, upper, kind });
      this.rows.push(this.#slots[slot]);
    }
  }
}
