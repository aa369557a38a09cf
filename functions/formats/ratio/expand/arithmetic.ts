// Arithmetic on single values. Numbers are worked out; with variables, the structure stays for the solver to use.
import type { FunctionName } from "../../../expression/functions/index.ts";
import { MAX_NESTING } from "../../../model/limits.ts";
import { absolute, isFiniteScalar, isSharp, over, plus, power, rounded, type Scalar, times } from "../../scalar.ts";
import {
  type Applied,
  applied,
  commonNumerator,
  Form,
  isAffine,
  isConstant,
  isLinearAbs,
  lonePart,
  partForm,
  Sum,
  scale,
  withParts,
} from "../form.ts";
import type { Span } from "../syntax/tree.ts";
import type { Scope } from "./scope.ts";
import { hasVariables, type Value, Variable } from "./values.ts";

/** A longer product is nested, so that taking in one more factor never copies many. */
const MOST_FACTORS = 64;

/** What a function of these forms takes beside them while it is read. */
const PART_BYTES = 300;

export function apply(
  scope: Scope,
  at: Span,
  name: FunctionName,
  forms: readonly Form[],
  more?: Partial<Applied>,
): Form {
  const part = Object.assign(applied(name, forms), more);
  if (part.depth > MAX_NESTING)
    scope.fail(at, `Functions nest deeper than ${MAX_NESTING} levels, the limit. Give a part a variable of its own.`);
  scope.budget.work(8);
  scope.budget.hold(PART_BYTES);
  return partForm(part);
}

export function scaled(scope: Scope, at: Span, value: Value, factor: Scalar, divisor: Scalar = 1): Value {
  if (!(value instanceof Form || value instanceof Variable))
    return scope.computed(over(times(scope.number(value, at), factor), divisor), at);
  if (value instanceof Variable && divisor === 1 && typeof factor === "number") {
    scope.budget.work(1);
    return new Form(0, [value.position], [factor]);
  }
  // A rounded factor would magnify what cancels, as in sqrt(2) * (1000000.01x - 1000000x), so that goes first.
  const form = isSharp(factor) && isSharp(divisor) ? scope.form(value, at) : scope.settled(value, at);
  const isQuick = divisor === 1 && typeof factor === "number";
  scope.budget.work((isQuick ? 1 : 20) * (form.positions.length + form.parts.length));
  return scale(form, factor, divisor);
}

export function addTo(scope: Scope, at: Span, total: Sum, sign: number, term: Value): void {
  if (term instanceof Variable) total.addTerm(term.position, sign);
  else if (term instanceof Form) total.add(scale(term, sign));
  else total.constant = scope.computed(plus(total.constant, times(sign, scope.number(term, at))), at);
}

/** The sum of the terms, each with its sign. It is a form if any of them is one. */
export function sum(scope: Scope, at: Span, signs: readonly number[], terms: readonly Value[]): Value {
  const total = new Sum();
  for (let place = 0; place < terms.length; place++) addTo(scope, at, total, signs[place], terms[place]);
  return terms.some(hasVariables) ? total.seal() : total.constant;
}

/** `c · x`, or `c` times one function. */
function isOneTerm({ positions, parts, constant }: Form): boolean {
  return positions.length + parts.length === 1 && constant === 0;
}

const isMonomial = (form: Form): boolean => isOneTerm(form) && isAffine(form);
const variableForm = (position: number): Form => new Form(0, [position], [1]);

/** A form as a number times factors. */
function factorsOf(form: Form): [Scalar, readonly Form[]] {
  if (!isOneTerm(form)) return [1, [form]];
  if (isAffine(form)) return [form.values[0], [variableForm(form.positions[0])]];
  const [part] = form.parts;
  if (part.function === "product" && part.arguments.length < MOST_FACTORS) return [part.weight, part.arguments];
  if (part.function === "quadratic" && part.first !== part.second)
    return [part.weight, [part.first, part.second].map(variableForm)];
  return [part.weight, [partForm({ ...part, weight: 1 })]];
}

/** The ratio that a form is, where it is a number over something. */
function reciprocalIn(form: Form): Applied | undefined {
  const part = lonePart(form);
  return part?.function === "ratio" && form.constant === 0 && isConstant(part.arguments[0]) ? part : undefined;
}

function productOfForms(scope: Scope, at: Span, left: Form, right: Form): Value {
  if (isConstant(left)) return scaled(scope, at, right, left.constant);
  if (isConstant(right)) return scaled(scope, at, left, right.constant);
  if (isMonomial(left) && isMonomial(right)) {
    const weight = times(left.values[0], right.values[0]);
    return partForm({ function: "quadratic", weight, first: left.positions[0], second: right.positions[0] });
  }
  const reciprocals = [reciprocalIn(left), reciprocalIn(right)].filter((part) => part !== undefined);
  if (reciprocals.length === 1) {
    const [{ name, weight, arguments: parts }] = reciprocals;
    const numerator = scaled(scope, at, reciprocalIn(left) ? right : left, parts[0].constant);
    return apply(scope, at, "ratio", [scope.settled(numerator, at), parts[1]], { name, weight });
  }
  const [[first, leading], [second, trailing]] = [left, right].map(factorsOf);
  return apply(scope, at, "product", [...leading, ...trailing], { weight: times(first, second) });
}

export function product(scope: Scope, at: Span, left: Value, right: Value): Value {
  const first = scope.constant(left, at);
  if (first !== undefined) return scaled(scope, at, right, first);
  const second = scope.constant(right, at);
  if (second !== undefined) return scaled(scope, at, left, second);
  return productOfForms(scope, at, scope.settled(left, at), scope.settled(right, at));
}

/** A divisor as a number, or else as a form. `at` is where it stands. */
export function divisorOf(scope: Scope, at: Span, value: Value): Scalar | Form {
  let divisor = scope.constant(value, at) ?? scope.settled(value, at);
  if (divisor instanceof Form) {
    const parts = divisor.parts.filter((part) => part.weight !== 0 || !isLinearAbs(part));
    divisor = withParts(divisor, parts);
    if (!isConstant(divisor)) return divisor;
    divisor = divisor.constant;
  }
  if (divisor === 0) scope.fail(at, "This denominator is always zero. Divide by something that can be nonzero.");
  return scope.computed(divisor, at);
}

export function ratio(scope: Scope, at: Span, above: Value, below: Scalar | Form, weight: Scalar): Form {
  const denominator = below instanceof Form ? below : new Form(below);
  return apply(scope, at, "ratio", [scope.settled(above, at), denominator], { weight });
}

export function raised(scope: Scope, at: Span, value: Value, exponent: Scalar): Value {
  if (!isFiniteScalar(exponent)) scope.computed(exponent, at);
  const base = scope.settled(value, at);
  if (isConstant(base)) {
    scope.budget.work(20 + Math.min(300, Math.abs(rounded(exponent))));
    const result = power(base.constant, exponent);
    if (Number.isNaN(result) || (base.constant === 0 && rounded(exponent) < 0))
      scope.fail(at, `${rounded(base.constant)} to the power ${rounded(exponent)} has no value.`);
    return scope.computed(result, at);
  }
  if (exponent === 1) return base;
  if (exponent === 0 && isAffine(base)) return 1;
  if (exponent === 2 && isMonomial(base)) return productOfForms(scope, at, base, base);
  return apply(scope, at, "power", [base], { exponent: rounded(exponent) + 0 });
}

/** `|w·N/D + c|` is the ratio `|wN + cD| / |D|`. */
export function absoluteValue(scope: Scope, at: Span, value: Value): Value {
  const form = scope.settled(value, at);
  if (isConstant(form)) return absolute(form.constant);
  const part = lonePart(form);
  if (part?.function !== "ratio" || !part.arguments.every(isAffine)) return apply(scope, at, "abs", [form]);
  const insides = [scope.settled(commonNumerator(part, form.constant), at), part.arguments[1]];
  const sizes = insides.map((inside) => apply(scope, at, "abs", [inside]));
  return apply(scope, at, "ratio", sizes, { name: part.name });
}
