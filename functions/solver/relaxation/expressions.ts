// A problem's expressions as linear forms over columns, with a term for everything else.
import { exactProduct, exactQuotient } from "../../expression/exact.ts";
import { constantForm, type Form, fingerprintOf, fullMultipleOf, scaled, sumOf } from "../../expression/form.ts";
import { FUNCTIONS } from "../../expression/functions/index.ts";
import { type Entry, ONE, quadraticOf, squaresOf } from "../../expression/quadratic.ts";
import type { Affine, Expression, Objective, Term } from "../../model/problem.ts";
import { forEachTerm } from "../../model/problem.ts";
import { isConstant } from "../../model/summary.ts";
import type { Builder } from "./builder.ts";
import { TERM_MAKERS } from "./terms/index.ts";
import { normOf } from "./terms/norm.ts";

/** A ratio, with its weight in its numerator. */
export interface Quotient {
  readonly name: string;
  readonly numerator: Form;
  readonly denominator: Form;
}

/** An expression's own ratios, however they are spelled, and the rest of it. */
export function apart(
  builder: Builder,
  expression: Objective,
  nameOf: (position: number) => string,
): [Quotient[], Form] {
  const { ratios = [], terms = [], combine = "sum" } = expression;
  const respelled = terms.map(respell);
  const isOwn = (term: Term): boolean =>
    combine === "sum" && term.function === "ratio" && !isConstant(term.arguments[1]);
  const spelled = respelled
    .filter(isOwn)
    .map(({ weight, arguments: [numerator, denominator] }) => ({ weight, numerator, denominator, name: undefined }));
  const quotients = [...ratios, ...spelled].map(({ name, weight = 1, numerator, denominator }, position) => ({
    name: name ?? nameOf(position),
    numerator: scaled(formOf(builder, numerator), weight),
    denominator: formOf(builder, denominator),
  }));
  const rest = restOf(
    builder,
    expression,
    respelled.filter((term) => !isOwn(term)),
  );
  return [combine === "sum" && !builder.isLiteral ? merged(quotients) : quotients, rest];
}

export function formOf(builder: Builder, expression: Expression): Form {
  return sumWith(builder, ...apart(builder, expression, () => ""));
}

export function sumWith(builder: Builder, quotients: Quotient[], rest: Form): Form {
  if (!quotients.length) return rest;
  return sumOf([
    rest,
    ...quotients.map(({ numerator, denominator }) => TERM_MAKERS.ratio(builder, [numerator, denominator], 1)),
  ]);
}

function affineForm({ index: variables }: Builder, affine: Affine): Form {
  const [index, value]: number[][] = [[], []];
  forEachTerm(affine, variables, (column, coefficient) => {
    index.push(column);
    value.push(coefficient);
  });
  return { index, value, constant: affine.constant ?? 0 };
}

function restOf(builder: Builder, expression: Expression, terms: Term[]): Form {
  const absolutes = (expression.abs ?? []).map(
    ({ weight, ...inside }): Term => ({ function: "abs", weight, arguments: [inside] }),
  );
  return sumOf([
    affineForm(builder, expression),
    quadraticOf(builder, entriesOf(builder, expression)),
    ...[...absolutes, ...terms].map((term) => scaled(termForm(builder, term), term.weight ?? 1)),
  ]);
}

function entriesOf({ index }: Builder, { quadratic = [] }: Expression): Entry[] {
  return quadratic.flatMap(([first, second, value]): Entry[] =>
    value ? [[index.get(first) as number, index.get(second) as number, value]] : [],
  );
}

function termForm(builder: Builder, { function: name, arguments: args, exponent = 1 }: Term): Form {
  const isRoot = name === "sqrt" || (name === "power" && exponent === 0.5);
  const squares = isRoot ? squaresIn(builder, args[0]) : undefined;
  if (squares?.length) return normOf(builder, squares);
  const forms = args.map((argument) => formOf(builder, argument));
  const isKnown = forms.every(({ index }) => !index.length);
  const value = isKnown
    ? FUNCTIONS[name].value(
        forms.map(({ constant }) => constant),
        exponent,
      )
    : Number.NaN;
  return Number.isFinite(value) ? constantForm(value) : TERM_MAKERS[name](builder, forms, exponent);
}

/** Forms whose squares add up to the expression, if there are any. */
function squaresIn(builder: Builder, expression: Expression): Form[] | undefined {
  const { terms = [], abs = [], quadratic = [] } = expression;
  const isSquare = (term: Term): boolean => term.function === "power" && term.exponent === 2 && (term.weight ?? 1) > 0;
  if (abs.length || !terms.every(isSquare) || !(terms.length || quadratic.length)) return undefined;
  const { index, value, constant } = affineForm(builder, expression);
  const linear = index.map((column, k): Entry => [column, ONE, value[k]]);
  const constants: Entry[] = constant ? [[ONE, ONE, constant]] : [];
  const factored = squaresOf(builder, [...entriesOf(builder, expression), ...linear, ...constants]);
  const typed = ({ arguments: [base], weight = 1 }: Term): Form => scaled(formOf(builder, base), Math.sqrt(weight));
  return factored && [...factored, ...terms.map(typed)];
}

/** `a * (1/b)` and `a * b^-1` are the ratio a/b. */
function respell(term: Term): Term {
  const { weight = 1, arguments: args } = term;
  if (term.function === "power" && term.exponent === -1)
    return { function: "ratio", weight, arguments: [{ constant: 1 }, args[0]] };
  if (term.function !== "product") return term;
  for (const [position, argument] of args.entries()) {
    const [only, ...more] = (argument.terms ?? []).map(respell);
    const isReciprocal = only?.function === "ratio" && !more.length && isConstant(only.arguments[0]);
    if (!isReciprocal || argument.constant || !isConstant({ ...argument, terms: [] })) continue;
    const others = args.toSpliced(position, 1);
    const numerator: Expression =
      others.length > 1 ? { terms: [{ function: "product", arguments: others }] } : others[0];
    const factor = exactProduct(only.weight ?? 1, only.arguments[0].constant ?? 0);
    return { function: "ratio", weight: exactProduct(weight, factor), arguments: [numerator, only.arguments[1]] };
  }
  return term;
}

/**
 * Ratios over one denominator, or over multiples of it, added up. Apart, each would be relaxed by itself, and the
 * search would have to find out piece by piece that their errors cancel.
 */
function merged(quotients: Quotient[]): Quotient[] {
  if (quotients.length < 2) return quotients;
  const groups: { first: Quotient; numerators: Form[] }[] = [];
  const alike = new Map<string, typeof groups>();
  for (const quotient of quotients) {
    const key = fingerprintOf(quotient.denominator);
    const known = alike.get(key) ?? [];
    alike.set(key, known);
    const factors = known.map(({ first }) => fullMultipleOf(quotient.denominator, first.denominator));
    const position = factors.findIndex((factor) => factor !== undefined);
    if (position >= 0)
      known[position].numerators.push(scaled(quotient.numerator, exactQuotient(1, factors[position] as number)));
    else known.push(groups[groups.push({ first: quotient, numerators: [quotient.numerator] }) - 1]);
  }
  return groups.map(({ first, numerators }) => ({ ...first, numerator: sumOf(numerators) }));
}
