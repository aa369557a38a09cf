// What a kind of term is built from: linear forms over a program's columns.

import { ROUNDING } from "../solver/base/tolerances.ts";
import type { Vector } from "../solver/base/vector.ts";
import type { Term } from "../solver/relaxation/handler.ts";
import { exactProduct, exactSum } from "./exact.ts";

/** `Σ value · column + constant`. No column occurs twice, and no value is zero. */
export interface Form {
  readonly index: readonly number[];
  readonly value: readonly number[];
  readonly constant: number;
}

/** A column that stands for a form over earlier ones: `terms · x + constant = 0`, with −1 on `column`. */
export interface Definition {
  readonly column: number;
  readonly form: Form;
  terms: Vector;
  readonly constant: number;
}

/** Gives out the columns of a program while it is compiled. Equal forms share one, and so do equal terms. */
export interface Columns {
  /** Where the expression at hand stands, as in "the objective". */
  readonly place: string;
  /** A column that equals the form: its only variable, or else a definition. */
  columnOf(form: Form): number;
  /** A definition of the form, which is not that of the column `besides`. */
  define(form: Form, besides?: number): Definition;
  /** The same, of any form of which this one is a multiple, with that factor. */
  share(form: Form, besides?: number): [factor: number, definition: Definition];
  newColumn(): number;
  /** The term known by this key. `make` is handed its result's column if there is none yet. */
  term(key: string, make: (result: number) => Term): Form;
  isBinary(column: number): boolean;
  /** The form where each variable is as near to zero as its bounds allow, and every other column is zero. */
  usualValueOf(form: Form): number;
  /** Counts work, in entries of typed arrays. */
  charge(entries: number): void;
}

/** Makes the form that stands for a function of these arguments. */
export type TermMaker = (columns: Columns, args: Form[], exponent: number) => Form;

export const constantForm = (constant: number): Form => ({ index: [], value: [], constant });

export const columnForm = (column: number, value = 1): Form => ({ index: [column], value: [value], constant: 0 });

export function scaled(form: Form, factor: number): Form {
  if (factor === 1) return form;
  if (factor === 0) return constantForm(0);
  const times = (value: number): number => exactProduct(factor, value);
  return { index: form.index, value: form.value.map(times), constant: times(form.constant) + 0 };
}

/** Terms that cancel leave nothing. */
export function sumOf(forms: readonly Form[]): Form {
  const constant = forms.reduce((sum, form) => exactSum(sum, form.constant), 0);
  const full = forms.filter(({ index }) => index.length);
  if (full.length < 2) return { ...(full[0] ?? constantForm(0)), constant };
  const sums = new Map<number, number>();
  for (const { index, value } of full)
    for (let k = 0; k < index.length; k++) sums.set(index[k], exactSum(sums.get(index[k]) ?? 0, value[k]));
  const entries = [...sums].filter(([, value]) => value !== 0);
  return { index: entries.map(([column]) => column), value: entries.map(([, value]) => value), constant };
}

/** The factor by which the terms of `form` are those of `base`, up to rounding, if there is one. */
export function multipleOf(form: Form, base: Form): number | undefined {
  if (!form.index.length) return 0;
  if (form.index.length !== base.index.length) return undefined;
  let positions: Map<number, number> | undefined;
  let factor = 0;
  for (let k = 0; k < form.index.length; k++) {
    const column = form.index[k];
    if (base.index[k] !== column) positions ??= new Map(base.index.map((each, position) => [each, position]));
    const own = form.value[k] / base.value[positions?.get(column) ?? (base.index[k] === column ? k : -1)];
    factor ||= own;
    if (!(Math.abs(own - factor) <= ROUNDING * Math.abs(factor))) return undefined;
  }
  return factor;
}

/** The factor by which `form` is `base`, constants included, if there is one. */
export function fullMultipleOf(form: Form, base: Form): number | undefined {
  const factor = base.index.length ? multipleOf(form, base) : form.index.length ? 0 : form.constant / base.constant;
  if (!factor || !Number.isFinite(factor)) return undefined;
  return Math.abs(form.constant - factor * base.constant) <= ROUNDING * Math.abs(form.constant) ? factor : undefined;
}

/** Equal for forms that are multiples of each other, in any order, and seldom otherwise. */
export function fingerprintOf({ index, value, constant }: Form): string {
  const largest = value.reduce((most, each) => Math.max(most, Math.abs(each)), Math.abs(constant)) || 1;
  let hash = 0;
  for (let k = 0; k < index.length; k++)
    hash =
      (hash +
        Math.imul(
          Math.imul(index[k] + 1, 0x9e3779b1) >>> 3,
          1 + Math.round((Math.abs(value[k]) / largest) * 99_999_989),
        )) |
      0;
  return `${hash} ${Math.round((Math.abs(constant) / largest) * 99_999_989)}`;
}

/** Whether a factor may be taken out of a term. A few more extreme ones would multiply to zero, or to infinity. */
export const isModest = (factor: number): boolean => Math.abs(Math.log10(Math.abs(factor))) < 30;

/** A form as a factor times a column. */
export function factored(columns: Columns, form: Form): [factor: number, column: number] {
  const isMultiple = form.index.length === 1 && !form.constant && isModest(form.value[0]);
  return isMultiple ? [form.value[0], form.index[0]] : [1, columns.columnOf(form)];
}
