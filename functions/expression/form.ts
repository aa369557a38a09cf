// Linear forms over columns, each of which is a variable or a node of a graph.

import { exactProduct, exactSum } from "./exact.ts";
import { ROUNDING } from "./rounding.ts";

/** `Σ value · column`. */
export interface Entries {
  readonly index: ArrayLike<number>;
  readonly value: ArrayLike<number>;
}

/** `Σ value · column + constant`. No column occurs twice, and no value is zero. */
export interface Form {
  readonly index: readonly number[];
  readonly value: readonly number[];
  readonly constant: number;
}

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
  const digits = (each: number): number => Math.round((Math.abs(each) / largest) * 99_999_989);
  let hash = 0;
  for (let k = 0; k < index.length; k++)
    hash = (hash + Math.imul(Math.imul(index[k] + 1, 0x9e3779b1) >>> 3, 1 + digits(value[k]))) | 0;
  return `${hash} ${digits(constant)}`;
}

/** Whether a factor may be taken out of a term. A few more extreme ones would multiply to zero, or to infinity. */
export const isModest = (factor: number): boolean => Math.abs(Math.log10(Math.abs(factor))) < 30;
