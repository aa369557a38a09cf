import * as z from "zod";
import { InputError } from "./errors.ts";
import { type Options, optionsSchema } from "./options.ts";
import type { Ratio, VariableIndex } from "./problem.ts";
import { type Affine, type Constraint, type Expression, indexVariables, type Problem } from "./problem.ts";
import { problemSchema } from "./schema.ts";
import { checkShape, describeValue, Faults, isRecord, pathTo } from "./shape.ts";
import { forEachAffine } from "./summary.ts";
import { didYouMean, quote } from "./wording.ts";

export { problemSchema };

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
      if (!index.has(name))
        faults.add(
          pathTo(path, name),
          `No variable is named ${quote(name)}.${didYouMean(name, index.keys()) || " Add it to variables."}`,
        );
      else if (!Number.isFinite(coefficients[name])) refuse(name, coefficients[name]);
    }
  } else if (coefficients !== undefined) {
    faults.add(path, `Write an array of numbers or an object by variable name, not ${describeValue(coefficients)}.`);
  }
}

function hasTerms({ coefficients = [] }: Affine): boolean {
  return (Array.isArray(coefficients) ? coefficients : Object.values(coefficients)).some((value) => value !== 0);
}

export function isZero(expression: Expression): boolean {
  const vanishes = (affine: Affine): boolean => !affine.constant && !hasTerms(affine);
  return vanishes(expression) && (expression.abs ?? []).every((term) => term.weight === 0 || vanishes(term));
}

/** Why a row lies outside what the solver takes, if it does. */
export function ratioRowFault(ratios: number, hasOtherTerms: boolean): string | undefined {
  if (ratios > 1)
    return "A row may hold one ratio, and this one holds several. Limit each ratio in a row of its own, or move their sum into the objective.";
  if (ratios === 1 && hasOtherTerms)
    return "A row with a ratio may have only a constant beside it, and this one has other variable terms. Compare the ratio with a number.";
  return undefined;
}

function checkDenominators(ratios: Ratio[] = [], path: string, faults: Faults): void {
  ratios.forEach(({ denominator }, position) => {
    if (isZero(denominator))
      faults.add(`${path}.ratios[${position}].denominator`, "This is always zero. Give it coefficients or a constant.");
  });
}

function checkRow(row: Constraint, path: string, faults: Faults): void {
  if (!row.ratios?.length) return;
  const fault = ratioRowFault(row.ratios.length, hasTerms(row) || Boolean(row.abs?.length));
  if (fault) faults.add(`${path}.ratios`, fault);
  checkDenominators(row.ratios, path, faults);
}

/** Returns the value itself, not a copy: a large problem must fit in memory once. */
export function validateProblem(value: unknown): Problem {
  const faults = new Faults();
  checkShape(problemSchema, value, "", faults);
  faults.throwAny();

  const problem = value as Problem;
  const { variables, objective, constraints = [] } = problem;
  if (!variables.length) faults.add("variables", 'List at least one variable, such as {"name": "x", "lower": 0}.');
  checkNames(variables, "variables", faults);
  checkNames(constraints, "constraints", faults);
  checkNames(objective.ratios ?? [], "objective.ratios", faults);
  faults.throwAny();

  const index = indexVariables(problem);
  forEachAffine(problem, (affine, path) =>
    checkCoefficients(affine.coefficients, `${path}.coefficients`, index, faults),
  );
  faults.throwAny();

  if ((objective.combine ?? "sum") !== "sum" && !objective.ratios?.length)
    faults.add("objective.combine", `"${objective.combine}" needs ratios to choose among. Add some, or leave it out.`);
  checkDenominators(objective.ratios, "objective", faults);
  for (const [position, row] of constraints.entries()) checkRow(row, `constraints[${position}]`, faults);
  faults.throwAny();
  return problem;
}

/** `undefined` stands for no options. */
export function validateOptions(value: unknown = {}): Options {
  const faults = new Faults();
  checkShape(optionsSchema, value, "options", faults);
  faults.throwAny();
  return optionsSchema.parse(value);
}

const SWITCH_WORDS = new Map([
  ["true", true],
  ["1", true],
  ["false", false],
  ["0", false],
]);

/** A decimal number and nothing else. `Number` alone also takes "", "0x10" and "Infinity". */
export const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** Text that does not spell a value of the option's type is left as it is, for the schema to refuse. */
function typedValue(name: string, text: string): unknown {
  if (!Object.hasOwn(optionsSchema.shape, name)) return text;
  const schema = optionsSchema.shape[name as keyof Options].unwrap();
  if (schema instanceof z.ZodNumber) return DECIMAL.test(text.trim()) ? Number(text) : text;
  if (schema instanceof z.ZodBoolean) return SWITCH_WORDS.get(text.toLowerCase()) ?? text;
  return text;
}

/** Options from flags or a query string, as pairs of an option's name and its text. */
export function optionsFromText(pairs: Iterable<[name: string, text: string]>): Options {
  const values = new Map<string, unknown>();
  for (const [name, text] of pairs) {
    if (values.has(name)) throw new InputError({ path: pathTo("options", name), message: "Give this option once." });
    values.set(name, typedValue(name, text));
  }
  return validateOptions(Object.fromEntries(values));
}

export function optionFromText(name: string, text: string): Options[keyof Options] {
  return optionsFromText([[name, text]])[name as keyof Options];
}
