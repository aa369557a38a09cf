// Bounds that follow from one row and the other bounds. They are looked for in doubles, and then proved.
import { forEachEntry } from "../../solver/base/vector.ts";
import { coefficient, columnForm, MINUS_ONE, scaled } from "../checker/forms.ts";
import { ONE, over } from "../checker/rational.ts";
import { inDoubles } from "./decimals.ts";
import type { Ledger } from "./ledger.ts";

/** A new bound must take this share off a column's range. */
const WORTHWHILE = 0.05;

/** What doubles cannot tell from zero, beside the terms of a sum. */
const NOISE = 1e-12;

interface ImpliedBound {
  column: number;
  /** 1 for a lower bound, and −1 for an upper one. `value` is a lower limit on `way · column`. */
  way: number;
  value: number;
  row: number;
}

function isWorthwhile(ledger: Ledger, { column, way, value }: ImpliedBound, [lower, upper]: number[]): boolean {
  const [old, width] = [way > 0 ? lower : -upper, upper - lower];
  if (old === -Infinity) return Number.isFinite(value);
  const gain = value - old;
  if (!(gain > NOISE * Math.abs(old))) return false;
  const { kind } = ledger.system.columns[column];
  // A limit on a ratio turns into a linear row, which is exact only if the limit is.
  if (kind === "ratio" || kind === "max") return true;
  if (kind === "variable" && ledger.system.units[column] && width * WORTHWHILE < 1) return true;
  return gain > WORTHWHILE * (width < Infinity ? width : Math.abs(old));
}

/** One pass over the rows. True if it changed a bound. */
export function propagate(ledger: Ledger, rows: number[]): boolean {
  const ranges = ledger.system.columns.map((_, column) => ledger.range(column));
  for (const [column, [lower, upper]] of ranges.entries())
    if (lower >= upper) ledger.tryToRefute([[ONE, ledger.bound(column, "lower")?.fact as number]]);

  const best = new Map<number, ImpliedBound>();
  for (const row of rows) {
    const terms = inDoubles(ledger.get(row));
    const mostOf = (column: number, factor: number): number => factor * ranges[column][factor > 0 ? 1 : 0];
    let [most, size, open] = [terms.constant, Math.abs(terms.constant), 0];
    forEachEntry(terms, (column, factor) => {
      const term = mostOf(column, factor);
      if (term === Infinity) open++;
      else [most, size] = [most + term, size + Math.abs(term)];
    });
    if (open === 0 && most <= NOISE * size) ledger.tryToRefute([[ONE, row]]);
    if (open > 1 || terms.index.length < 2) continue;
    forEachEntry(terms, (column, factor) => {
      const own = mostOf(column, factor);
      if (open === 1 && own < Infinity) return;
      const [way, value] = [Math.sign(factor), ((open ? 0 : own) - most) / Math.abs(factor)];
      const key = way * (column + 1);
      if (value > (best.get(key)?.value ?? -Infinity)) best.set(key, { column, way, value, row });
    });
  }

  const chosen = [...best.values()].filter((candidate) => isWorthwhile(ledger, candidate, ranges[candidate.column]));
  for (const { column, way, row } of chosen) {
    const direction = way > 0 ? ONE : MINUS_ONE;
    const multiplier = over(direction, coefficient(ledger.get(row), column));
    const derivation = ledger.derive(scaled(direction, columnForm(column)), [[multiplier, row]]);
    if (derivation) ledger.conclude(derivation);
  }
  return chosen.length > 0;
}
