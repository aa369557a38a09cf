import { FUNCTIONS } from "../expression/functions/index.ts";
import { InputError } from "./errors.ts";
import { precisionOfNumbers, variablesOf } from "./evaluation/fractions.ts";
import { MAX_NESTING } from "./limits.ts";
import { spend } from "./meter.ts";
import {
  type Affine,
  type Constraint,
  coefficientValues,
  type Expression,
  indexVariables,
  isBinary,
  isDiscrete,
  type Objective,
  type Problem,
  type Term,
  type Variable,
  type VariableIndex,
} from "./problem.ts";
import { problemSchema } from "./schema.ts";
import { describeValue, Faults, isRecord, pathTo, requireShape } from "./shape.ts";
import { checkStart } from "./start.ts";
import { forEachAffine, forEachExpression, forEachPart, isRatioRow } from "./summary.ts";
import { didYouMean, quote } from "./wording.ts";

const ALWAYS_ZERO = "This is always zero. Give it coefficients or a constant.";

/** A function inside another is four objects and arrays further in. */
const DEEPEST_OBJECT = 4 * MAX_NESTING + 8;
const NESTING_FIELDS = ["objective", "constraints", "ratios", "numerator", "denominator", "terms", "arguments"];

function checkNames(items: { name?: string }[], path: string, faults: Faults): void {
  const seen = new Map<string, number>();
  items.forEach(({ name }, position) => {
    if (name === undefined) return;
    const earlier = seen.get(name);
    if (earlier === undefined) seen.set(name, position);
    else faults.add(`${path}[${position}].name`, `${quote(name)} already names ${path}[${earlier}]. Rename one.`);
  });
}

function checkCoefficients(coefficients: unknown, path: string, index: VariableIndex, faults: Faults): void {
  const refuse = (key: string | number, value: unknown): void =>
    faults.add(pathTo(path, key), `Write a finite number, not ${describeValue(value)}.`);
  if (Array.isArray(coefficients)) {
    if (coefficients.length !== index.size)
      faults.add(
        path,
        `This array has length ${coefficients.length}, and variables has ${index.size}. Write one number for each variable, or an object by name.`,
      );
    for (let at = 0; at < coefficients.length; at++)
      if (!Number.isFinite(coefficients[at])) refuse(at, coefficients[at]);
  } else if (isRecord(coefficients)) {
    for (const name of Object.keys(coefficients)) {
      if (!index.has(name)) checkVariable(name, pathTo(path, name), index, faults);
      else if (!Number.isFinite(coefficients[name])) refuse(name, coefficients[name]);
    }
  } else if (coefficients !== undefined) {
    faults.add(path, `Write an array of numbers or an object by variable name, not ${describeValue(coefficients)}.`);
  }
}

export function isZero(expression: Expression): boolean {
  const vanishes = (affine: Affine): boolean =>
    !affine.constant && coefficientValues(affine).every((value) => value === 0);
  if (expression.quadratic?.length || expression.terms?.length) return false;
  return vanishes(expression) && (expression.abs ?? []).every((term) => term.weight === 0 || vanishes(term));
}

function checkVariable(name: unknown, path: string, index: VariableIndex, faults: Faults): void {
  if (typeof name !== "string") faults.add(path, `Write a variable's name, not ${describeValue(name)}.`);
  else if (!index.has(name))
    faults.add(
      path,
      `No variable is named ${quote(name)}.${didYouMean(name, index.keys()) || " Add it to variables."}`,
    );
}

function checkQuadratic(quadratic: unknown = [], path: string, index: VariableIndex, faults: Faults): void {
  const entries: unknown[] = Array.isArray(quadratic) ? quadratic : [quadratic];
  entries.forEach((entry, position) => {
    if (Array.isArray(entry) && entry.length === 3 && Number.isFinite(entry[2]))
      for (const side of [0, 1]) checkVariable(entry[side], `${path}[${position}][${side}]`, index, faults);
    else faults.add(`${path}[${position}]`, 'Write a list of [name, name, coefficient], such as [["x", "y", 2]].');
  });
}

function checkTerm(term: Term, path: string, faults: Faults): void {
  const { least, most } = FUNCTIONS[term.function];
  const count = term.arguments.length;
  if (count < least || count > most)
    faults.add(
      `${path}.arguments`,
      `"${term.function}" takes ${least}${most > least ? " or more" : ""}, and this list has ${count}.`,
    );
  else if (term.function === "ratio" && isZero(term.arguments[1])) faults.add(`${path}.arguments[1]`, ALWAYS_ZERO);
  if ((term.function === "power") !== (term.exponent !== undefined))
    faults.add(`${path}.exponent`, 'Give an exponent to a "power", and to no other function.');
}

function checkExpression(expression: Objective, path: string, faults: Faults): void {
  const { combine = "sum", ratios = [], terms = [] } = expression;
  if (combine !== "sum" && !ratios.length)
    faults.add(`${path}.combine`, `"${combine}" needs ratios to choose among. Add some, or leave it out.`);
  for (const [position, { denominator }] of ratios.entries())
    if (isZero(denominator)) faults.add(`${path}.ratios[${position}].denominator`, ALWAYS_ZERO);
  for (const [position, term] of terms.entries()) checkTerm(term, `${path}.terms[${position}]`, faults);
}

/**
 * Whether a row can be decided in fractions, so that to reach a limit and to stay short of it can be told apart: its
 * variables are discrete, and its numbers and functions exact. One linear ratio may have rounded numbers too.
 */
export function mayBeStrict(row: Constraint, variables: Variable[], index: VariableIndex): boolean {
  if (!variablesOf({ ...row, when: undefined }, index).every((j) => isDiscrete(variables[j]))) return false;
  let isLinearRatio = isRatioRow(row);
  forEachPart(row, ({ quadratic, terms }) => (isLinearRatio &&= !quadratic?.length && !terms?.length));
  return isLinearRatio || precisionOfNumbers(row) === "exact";
}

function checkRow(row: Constraint, path: string, { variables }: Problem, index: VariableIndex, faults: Faults): void {
  if (row.when) {
    checkVariable(row.when.variable, `${path}.when.variable`, index, faults);
    const variable = variables[index.get(row.when.variable) ?? -1];
    if (variable && !isBinary(variable))
      faults.add(`${path}.when.variable`, `${quote(variable.name)} switches a row, so give it the type "binary".`);
  }
  if (row.strict && !mayBeStrict(row, variables, index))
    faults.add(
      `${path}.strict`,
      "Only a row of whole variables and exact numbers, with no root, log or exp, can be strict. Move the limit a little instead.",
    );
}

/** The checks below recurse, and a program's own object may even hold itself. */
function checkNesting(value: unknown, depth: number): void {
  if (typeof value !== "object" || value === null) return;
  if (depth > DEEPEST_OBJECT)
    throw new InputError({
      message: `Functions are nested more than ${MAX_NESTING} deep. Name a part with a variable.`,
    });
  for (const key of Array.isArray(value) ? value.keys() : NESTING_FIELDS)
    checkNesting((value as Record<string | number, unknown>)[key], depth + 1);
}

/** Returns the value itself, not a copy: a large problem must fit in memory once. */
export function validateProblem(value: unknown): Problem {
  const faults = new Faults();
  checkNesting([value, ...(isRecord(value) ? Object.values(value.quantities ?? {}) : [])], 0);
  const problem = requireShape(problemSchema, value);
  const { variables, objective, constraints = [] } = problem;
  if (!variables.length) faults.add("variables", 'List at least one variable, such as {"name": "x", "lower": 0}.');
  checkNames(variables, "variables", faults);
  checkNames(constraints, "constraints", faults);
  checkNames(objective.ratios ?? [], "objective.ratios", faults);
  faults.throwAny();

  const index = indexVariables(problem);
  forEachAffine(problem, (affine, path) => {
    spend(10);
    checkCoefficients(affine.coefficients, `${path}.coefficients`, index, faults);
  });
  forEachExpression(problem, ({ quadratic }, path) => checkQuadratic(quadratic, `${path}.quadratic`, index, faults));
  faults.throwAny();

  forEachExpression(problem, (expression, path) => checkExpression(expression, path, faults));
  for (const [position, row] of constraints.entries())
    checkRow(row, `constraints[${position}]`, problem, index, faults);
  for (const [position, { values }] of variables.entries())
    if (values?.length === 0) faults.add(`variables[${position}].values`, "List at least one number, or leave it out.");
  faults.throwAny();
  checkStart(problem, problem.start, "start");
  return problem;
}
