// Between the doubles in which the prover searches and the fractions in which it proves.
import { formValue } from "../../expression/derivatives.ts";
import type { Form as FormInDoubles } from "../../expression/form.ts";
import type { Pairs, Written } from "../checker/format.ts";
import type { Form, Inequality } from "../checker/forms.ts";
import { fromText, toDouble } from "../checker/numbers.ts";
import { compare, floor, lowest, negated, type Rational, size } from "../checker/rational.ts";

const DIGITS = 15;

/** A short decimal next to a finite double. */
export const decimal = (value: number): Rational => fromText(String(Number(value.toPrecision(DIGITS))));

/** The largest short decimal that is not above the number. Facts stay short because their limits are rounded so. */
export function roundedDown(value: Rational, digits = DIGITS + 2): Rational {
  const places = digits - String(size(value.n)).length + String(value.d).length;
  const power = 10n ** BigInt(Math.abs(places));
  if (places < 0) return { n: floor({ n: value.n, d: value.d * power }) * power, d: 1n };
  let [n, d] = [floor({ n: value.n * power, d: value.d }), power];
  while (d > 1n && n % 10n === 0n) [n, d] = [n / 10n, d / 10n];
  return { n, d };
}

export function formOf(entries: [column: number, value: number][], constant = 0): Form {
  const terms = entries.filter(([, value]) => value !== 0).map(([column, value]) => [column, decimal(value)] as const);
  return { terms: new Map(terms), constant: decimal(constant) };
}

const roundings = new WeakMap<Form, FormInDoubles>();

export function inDoubles(form: Form): FormInDoubles {
  const known = roundings.get(form);
  if (known) return known;
  const value = [...form.terms.values()].map(toDouble);
  const rounded = { index: [...form.terms.keys()], value, constant: toDouble(form.constant) };
  roundings.set(form, rounded);
  return rounded;
}

export const roughValue = (form: Form, point: Float64Array): number => formValue(inDoubles(form), point);

export function textOf(value: Rational): string {
  const near = toDouble(value);
  if (Number.isFinite(near)) {
    const short = String(Number(near.toPrecision(DIGITS)));
    if (compare(fromText(short), value) === 0) return short;
  }
  if (/^10{1,999}$/.test(String(value.d))) return `${value.n}e-${String(value.d).length - 1}`;
  const { n, d } = lowest(value.n, value.d);
  return d === 1n ? String(n) : `${n}/${d}`;
}

export const termsOf = (form: Form): Pairs => [...form.terms].map(([column, value]) => [column, textOf(value)]);

export const written = (fact: Inequality): Written => [
  termsOf(fact),
  fact.strict ? ">" : ">=",
  textOf(negated(fact.constant)),
];
