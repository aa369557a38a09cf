import type { FunctionName } from "../expression/functions/index.ts";

/** An array in the order of the problem's variables, or an object by variable name. */
export type Coefficients = number[] | Record<string, number>;

export interface Affine {
  coefficients?: Coefficients;
  constant?: number;
}

/** `weight · |coefficients · x + constant|`. */
export interface AbsoluteTerm extends Affine {
  weight?: number;
  coefficients: Coefficients;
}

/** `coefficient · first · second`. */
export type QuadraticTerm = [first: string, second: string, coefficient: number];

/** `weight · function(arguments)`. Only a "power" has an `exponent`. */
export interface Term {
  function: FunctionName;
  arguments: Expression[];
  weight?: number;
  exponent?: number;
}

export interface Expression extends Affine {
  abs?: AbsoluteTerm[];
  quadratic?: QuadraticTerm[];
  terms?: Term[];
}

export interface Ratio {
  name?: string;
  weight?: number;
  numerator: Expression;
  denominator: Expression;
}

export interface Objective extends Expression {
  ratios?: Ratio[];
  /** Whether the expression is joined by the sum of the weighted ratios, by their largest or by their smallest. */
  combine?: "sum" | "max" | "min";
}

export interface Constraint extends Expression {
  name?: string;
  lower?: number | null;
  upper?: number | null;
  ratios?: Ratio[];
  /** The limits that the row must not reach. Only where that can be decided exactly: see `mayBeStrict`. */
  strict?: "lower" | "upper" | "both";
  /** The row holds only where this binary variable has this value. */
  when?: { variable: string; value: 0 | 1 };
}

export interface Variable {
  name: string;
  lower?: number | null;
  upper?: number | null;
  type?: "continuous" | "integer" | "binary";
  /** The only numbers that it may take. */
  values?: number[];
}

/** Values by variable name. Some may be left out, and they need not be feasible. */
export type Start = Record<string, number>;

export interface Problem {
  name?: string;
  sense: "min" | "max";
  variables: Variable[];
  objective: Objective;
  constraints?: Constraint[];
  /** Reported at the solution, and not constrained. */
  quantities?: Record<string, Objective>;
  /** A plan to set out from. The option of that name replaces it. */
  start?: Start;
}

/** Each variable's position, by name. */
export type VariableIndex = ReadonlyMap<string, number>;

/** A value for each variable, in the problem's order. */
export interface Point {
  index: VariableIndex;
  values: ArrayLike<number>;
  /** Where given, the positions of all values that are not zero. */
  support?: readonly number[];
}

export function indexVariables(problem: Problem): VariableIndex {
  return new Map(problem.variables.map((variable, position) => [variable.name, position]));
}

/** Visits the nonzero coefficients, in either spelling, with their variables' positions. */
export function forEachTerm(
  { coefficients = [] }: Affine,
  index: VariableIndex,
  visit: (position: number, value: number) => void,
): void {
  if (Array.isArray(coefficients)) {
    for (let position = 0; position < coefficients.length; position++)
      if (coefficients[position] !== 0) visit(position, coefficients[position]);
  } else {
    for (const name of Object.keys(coefficients))
      if (coefficients[name] !== 0) visit(index.get(name) as number, coefficients[name]);
  }
}

/** The coefficients' values, in either spelling. */
export function coefficientValues({ coefficients = [] }: Affine): number[] {
  return Array.isArray(coefficients) ? coefficients : Object.values(coefficients);
}

/** `weight · |…|`, as the function that it is. */
export function absoluteAsTerm({ weight, ...inside }: AbsoluteTerm): Term {
  return { function: "abs", weight, arguments: [inside] };
}

export function ratioAsTerm({ weight, numerator, denominator }: Ratio): Term {
  return { function: "ratio", weight, arguments: [numerator, denominator] };
}

export function isWhole(variable: Variable): boolean {
  return variable.type === "integer" || variable.type === "binary";
}

/** Whether it is an integer, or takes only listed values. */
export function isDiscrete(variable: Variable): boolean {
  return isWhole(variable) || variable.values !== undefined;
}

export function isBinary(variable: Variable): boolean {
  const [lower, upper] = boundsOf(variable);
  return isWhole(variable) && lower >= 0 && upper <= 1;
}

/** A variable's bounds as numbers, those of a binary one within 0 and 1. */
export function boundsOf({ lower, upper, type }: Variable): [lower: number, upper: number] {
  const [least, most] = type === "binary" ? [0, 1] : [-Infinity, Infinity];
  return [Math.max(least, lower ?? least), Math.min(most, upper ?? most)];
}

export function ratioName(ratio: Ratio, position: number): string {
  return ratio.name ?? `ratio ${position + 1}`;
}

export function rowName(row: Constraint, position: number): string {
  return row.name ?? `row ${position + 1}`;
}
