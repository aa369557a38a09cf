// A problem's expressions in the normal form: how a ratio, an absolute value or a square was spelled is lost here.

import type { GraphBuilder } from "../../expression/builder.ts";
import { exactProduct, exactQuotient } from "../../expression/exact.ts";
import type { Form } from "../../expression/form.ts";
import { constantForm, fingerprintOf, fullMultipleOf, multipleOf, scaled, sumOf } from "../../expression/form.ts";
import type { FunctionName } from "../../expression/functions/index.ts";
import { FUNCTIONS } from "../../expression/functions/index.ts";
import { normOf } from "../../expression/functions/norm.ts";
import type { Entry } from "../../expression/quadratic.ts";
import { collected, isSemidefinite, ONE, quadraticOf, squaresOf } from "../../expression/quadratic.ts";
import type { Affine, Expression, Objective, Term, VariableIndex } from "../problem.ts";
import { absoluteAsTerm, forEachTerm, ratioAsTerm } from "../problem.ts";
import { isConstant } from "../summary.ts";

/** A ratio that has no node yet, with its weight in its numerator. */
export interface OpenRatio {
  readonly name?: string;
  readonly numerator: Form;
  readonly denominator: Form;
}

/** The sum of an expression's own ratios, and the rest of it. */
export interface Apart {
  readonly ratios: readonly OpenRatio[];
  readonly rest: Form;
}

/** A product is multiplied out only if that makes at most this many terms. */
const MOST_PAIRS = 1000;

/** Fewer products of sums than this are left as they were typed. */
const MANY_PRODUCTS = 9;

const isAffine = (expression: Expression): boolean => isConstant({ ...expression, coefficients: undefined });

const isAffinePair = (term: Term): boolean =>
  term.function === "product" && term.arguments.length === 2 && term.arguments.every(isAffine);

const plain = (rest: Form): Apart => ({ ratios: [], rest });

/** The one ratio of a sum that has only a constant beside it, with that constant in its numerator. */
export function loneRatio({ ratios, rest }: Apart): OpenRatio | undefined {
  if (ratios.length !== 1 || rest.index.length) return undefined;
  const [{ numerator, denominator }] = ratios;
  return { ...ratios[0], numerator: sumOf([numerator, scaled(denominator, rest.constant)]) };
}

export function timesApart({ ratios, rest }: Apart, factor: number): Apart {
  const scaledRatios = ratios.map((ratio) => ({ ...ratio, numerator: scaled(ratio.numerator, factor) }));
  return { ratios: scaledRatios, rest: scaled(rest, factor) };
}

export class ExpressionReader {
  readonly #graph: GraphBuilder;
  readonly #index: VariableIndex;

  constructor(graph: GraphBuilder, index: VariableIndex) {
    this.#graph = graph;
    this.#index = index;
  }

  apart(expression: Omit<Objective, "combine">): Apart {
    const { ratios = [], abs = [] } = expression;
    const { quadratic, linear, terms: unmultiplied } = this.#multipliedOut(expression);
    const { form: overSums, terms } = this.#quadraticInSums(unmultiplied);
    const parts = [
      ...ratios.map((ratio) => this.#weighted(ratioAsTerm(ratio), ratio.name)),
      plain(this.#affine(expression)),
      plain(sumOf([quadraticOf(this.#graph, quadratic), ...linear, overSums])),
      ...[...abs.map(absoluteAsTerm), ...terms].map((term) => this.#weighted(term)),
    ];
    const own = parts.flatMap((part) => part.ratios);
    return { ratios: this.#graph.setting.isLiteral ? own : merged(own), rest: sumOf(parts.map(({ rest }) => rest)) };
  }

  together({ ratios, rest }: Apart): Form {
    const build = ({ numerator, denominator }: OpenRatio): Form =>
      FUNCTIONS.ratio.build(this.#graph, [numerator, denominator], 1);
    return ratios.length ? sumOf([rest, ...ratios.map(build)]) : rest;
  }

  /**
   * Products of affine factors join the quadratic if that is then convex or concave, as revenue is under linear demand.
   * One factor must have no constant, or else the terms that come of it could be far larger than the product.
   */
  #multipliedOut(expression: Expression): { quadratic: Entry[]; linear: Form[]; terms: Term[] } {
    const typed = { quadratic: this.#quadratic(expression), linear: [], terms: expression.terms ?? [] };
    const [quadratic, linear, terms]: [Entry[], Form[], Term[]] = [[...typed.quadratic], [], []];
    let isCrossed = false;
    for (const term of typed.terms) {
      const isPair = isAffinePair(term);
      const factors = isPair ? term.arguments.map((factor) => this.#affine(factor)) : [];
      const [a, b] = factors[0]?.constant ? factors.toReversed() : factors;
      const isParallel = isPair && multipleOf(a, b) !== undefined;
      if (!isPair || a.constant || (isParallel && a.index.length > 1) || a.index.length * b.index.length > MOST_PAIRS) {
        terms.push(term);
        continue;
      }
      isCrossed ||= !isParallel;
      const { index, value } = scaled(a, term.weight ?? 1);
      linear.push(scaled({ index, value, constant: 0 }, b.constant));
      for (const [k, i] of index.entries())
        for (const [l, j] of b.index.entries()) quadratic.push([i, j, exactProduct(value[k], b.value[l])]);
    }
    return isCrossed && isSemidefinite(this.#graph, quadratic)
      ? { quadratic: collected(quadratic), linear, terms }
      : typed;
  }

  /** Many products of a few sums, as in Σ Qᵢⱼ(wᵢ − bᵢ)(wⱼ − bⱼ), are one quadratic in those sums. */
  #quadraticInSums(all: Term[]): { form: Form; terms: Term[] } {
    const products = all.filter(isAffinePair);
    const none = { form: constantForm(0), terms: all };
    if (products.length < MANY_PRODUCTS || this.#graph.setting.isLiteral) return none;
    const factors = products.map((term) => term.arguments.map((factor) => this.#affine(factor)));
    const sums = new Set(factors.flat().map(fingerprintOf));
    const squares = factors.filter(([first, second]) => fullMultipleOf(first, second) !== undefined);
    if (
      2 * sums.size > products.length ||
      squares.length < sums.size ||
      factors.flat().some(({ index }) => !index.length)
    )
      return none;
    const entries = factors.map((pair, k): Entry => {
      const [[p, first], [q, second]] = pair.map((factor) => this.#graph.multiple(factor));
      return [first, second, (products[k].weight ?? 1) * p * q];
    });
    return { form: quadraticOf(this.#graph, collected(entries)), terms: all.filter((term) => !isAffinePair(term)) };
  }

  #weighted(term: Term, name?: string): Apart {
    return timesApart(this.#term(term, name), term.weight ?? 1);
  }

  #term({ function: name, arguments: args, exponent = 1 }: Term, ratioName?: string): Apart {
    const isRoot = name === "sqrt" || (name === "power" && exponent === 0.5);
    const squares = isRoot ? this.#squares(args[0]) : undefined;
    if (squares?.length) return plain(normOf(this.#graph, squares));
    const parts = args.map((argument) => this.apart(argument));
    const ratio = this.#asRatio(name, parts, exponent);
    if (!ratio) return plain(this.#call(name, parts, exponent));
    const open = { ratios: [{ ...ratio, name: ratioName }], rest: constantForm(0) };
    const isLinear = !ratio.denominator.index.length && ratio.denominator.constant && !this.#graph.setting.isLiteral;
    return isLinear ? plain(this.together(open)) : open;
  }

  /** `b^-1` is the ratio 1/b, `a * (1/b)` is a/b, and `abs(a/b)` is abs(a)/abs(b). */
  #asRatio(name: FunctionName, parts: Apart[], exponent: number): OpenRatio | undefined {
    if (name === "ratio") return { numerator: this.together(parts[0]), denominator: this.together(parts[1]) };
    if (name === "power" && exponent === -1)
      return { numerator: constantForm(1), denominator: this.together(parts[0]) };
    const inner = name === "abs" ? loneRatio(parts[0]) : undefined;
    const isOfVariables = ({ index }: Form): boolean => index.every((j) => j < this.#index.size);
    if (inner && isOfVariables(inner.numerator) && isOfVariables(inner.denominator)) {
      const [numerator, denominator] = [inner.numerator, inner.denominator].map((side) =>
        this.#call(name, [plain(side)]),
      );
      return { numerator, denominator };
    }
    const position = name === "product" ? parts.findIndex((part) => loneRatio(part)?.numerator.index.length === 0) : -1;
    if (position < 0) return undefined;
    const { numerator, denominator } = loneRatio(parts[position]) as OpenRatio;
    return { numerator: scaled(this.#call(name, parts.toSpliced(position, 1)), numerator.constant), denominator };
  }

  #call(name: FunctionName, parts: Apart[], exponent = 1): Form {
    const forms = parts.map((part) => this.together(part));
    const constants = forms.flatMap(({ index, constant }) => (index.length ? [] : [constant]));
    const value = constants.length === forms.length ? FUNCTIONS[name].value(constants, exponent) : Number.NaN;
    return Number.isFinite(value) ? constantForm(value) : FUNCTIONS[name].build(this.#graph, forms, exponent);
  }

  #affine(affine: Affine): Form {
    const [index, value]: number[][] = [[], []];
    forEachTerm(affine, this.#index, (column, coefficient) => {
      index.push(column);
      value.push(coefficient);
    });
    return { index, value, constant: affine.constant ?? 0 };
  }

  #quadratic({ quadratic = [] }: Expression): Entry[] {
    return quadratic.flatMap(([first, second, value]): Entry[] =>
      value ? [[this.#index.get(first) as number, this.#index.get(second) as number, value]] : [],
    );
  }

  /** Forms whose squares add up to the expression, if there are any. */
  #squares(expression: Expression): Form[] | undefined {
    const { terms = [], abs = [], quadratic = [] } = expression;
    const isSquare = (term: Term): boolean =>
      term.function === "power" && term.exponent === 2 && (term.weight ?? 1) > 0;
    if (abs.length || !terms.every(isSquare) || !(terms.length || quadratic.length)) return undefined;
    const { index, value, constant } = this.#affine(expression);
    const linear = index.map((column, k): Entry => [column, ONE, value[k]]);
    const constants: Entry[] = constant ? [[ONE, ONE, constant]] : [];
    const factored = squaresOf(this.#graph, [...this.#quadratic(expression), ...linear, ...constants]);
    const typed = ({ arguments: [base], weight = 1 }: Term): Form =>
      scaled(this.together(this.apart(base)), Math.sqrt(weight));
    return factored && [...factored, ...terms.map(typed)];
  }
}

/**
 * Ratios over one denominator, or over multiples of it, added up. Apart, each would be relaxed by itself, and the
 * search would have to find out piece by piece that their errors cancel.
 */
function merged(ratios: OpenRatio[]): OpenRatio[] {
  if (ratios.length < 2) return ratios;
  const groups: { first: OpenRatio; numerators: Form[] }[] = [];
  const alike = new Map<string, typeof groups>();
  for (const ratio of ratios) {
    const key = fingerprintOf(ratio.denominator);
    const known = alike.get(key) ?? [];
    alike.set(key, known);
    const factors = known.map(({ first }) => fullMultipleOf(ratio.denominator, first.denominator));
    const position = factors.findIndex((factor) => factor !== undefined);
    if (position >= 0)
      known[position].numerators.push(scaled(ratio.numerator, exactQuotient(1, factors[position] as number)));
    else known.push(groups[groups.push({ first: ratio, numerators: [ratio.numerator] }) - 1]);
  }
  return groups.map(({ first, numerators }) => ({ ...first, numerator: sumOf(numerators) }));
}
