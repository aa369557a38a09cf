// A row's value in fractions, for the functions that keep to them.

import { compare, type Exact, isExact, meaningOf, plus, times } from "../../expression/exact.ts";
import { FUNCTIONS } from "../../expression/functions/index.ts";
import {
  absoluteAsTerm,
  type Constraint,
  forEachTerm,
  isDiscrete,
  type Objective,
  type Point,
  type Problem,
  ratioAsTerm,
  type Term,
  type VariableIndex,
} from "../problem.ts";
import { forEachPart } from "../summary.ts";

function hasExactValue({ function: name, exponent = 1 }: Term): boolean {
  return FUNCTIONS[name].exactly?.(exponent) !== undefined;
}

/** Undefined at a pole, and where a function leaves the fractions. */
export function exactValue(expression: Omit<Objective, "combine">, point: Point): Exact | undefined {
  const { abs = [], quadratic = [], terms = [], ratios = [], constant = 0 } = expression;
  const at = (name: string): Exact => meaningOf(point.values[point.index.get(name) as number]);
  let sum = meaningOf(constant);
  forEachTerm(expression, point.index, (position, coefficient) => {
    if (point.values[position]) sum = plus(sum, times(meaningOf(coefficient), meaningOf(point.values[position])));
  });
  for (const [first, second, factor] of quadratic)
    sum = plus(sum, [meaningOf(factor), at(first), at(second)].reduce(times));
  const allTerms = [...terms, ...abs.map(absoluteAsTerm), ...ratios.map(ratioAsTerm)];
  if (!allTerms.every(hasExactValue)) return undefined;
  for (const { function: name, arguments: args, weight = 1, exponent = 1 } of allTerms) {
    const values = args.map((argument) => exactValue(argument, point));
    const value = values.includes(undefined) ? undefined : FUNCTIONS[name].exactly?.(exponent)?.(values as Exact[]);
    if (!value) return undefined;
    sum = plus(sum, times(meaningOf(weight), value));
  }
  return sum;
}

/** For a row whose terms all have exact values. False where it is undefined. */
export function holdsExactly(row: Constraint, point: Point): boolean {
  const value = exactValue(row, point);
  const room = (side: "lower" | "upper"): number => (row.strict === side || row.strict === "both" ? 1 : 0);
  if (!value) return false;
  const isAbove = row.lower == null || compare(value, meaningOf(row.lower)) >= room("lower");
  return isAbove && (row.upper == null || compare(meaningOf(row.upper), value) >= room("upper"));
}

/** The positions of the variables in a row, its condition included. */
export function variablesOf(row: Constraint, index: VariableIndex): number[] {
  const columns = new Set(row.when ? [index.get(row.when.variable) as number] : []);
  forEachPart(row, (expression) => {
    for (const affine of [expression, ...(expression.abs ?? [])]) forEachTerm(affine, index, (j) => columns.add(j));
    for (const [first, second] of expression.quadratic ?? [])
      columns.add(index.get(first) as number).add(index.get(second) as number);
  });
  return [...columns];
}

/** `rounded` is for a row that would be `exact`, but that one of its numbers is the rounded result of arithmetic. */
type Precision = "exact" | "rounded" | "loose";

/** How closely a row can be decided at any point: exactly, if its variables are discrete and all else is fractions. */
export function precisionOf({ variables }: Problem, index: VariableIndex, row: Constraint): Precision {
  const own = variablesOf(row, index).map((j) => variables[j]);
  if (!own.every(isDiscrete)) return "loose";
  if (row.strict) return "exact";
  return precisionOfNumbers(
    row,
    own.flatMap(({ values = [] }) => values),
  );
}

/** By a row's functions, its numbers and these others. */
export function precisionOfNumbers(row: Constraint, others: number[] = []): Precision {
  const numbers = [row.lower ?? 0, row.upper ?? 0, ...others];
  let isClosed = true;
  forEachPart(row, (expression) => {
    const { abs = [], quadratic = [], terms = [], ratios = [] } = expression;
    for (const { coefficients = [], constant = 0 } of [expression, ...abs])
      for (const value of [constant, ...Object.values(coefficients)]) if (value) numbers.push(value);
    for (const { weight = 1 } of [...abs, ...terms, ...ratios]) numbers.push(weight);
    for (const [, , value] of quadratic) numbers.push(value);
    isClosed &&= terms.every(hasExactValue);
  });
  if (!isClosed) return "loose";
  return numbers.every(isExact) ? "exact" : "rounded";
}
