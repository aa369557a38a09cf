// Between forms and the expressions of a Problem.
import type { AbsoluteTerm, Affine, Expression, Objective, Ratio, Term } from "../../model/problem.ts";
import { forEachTerm } from "../../model/problem.ts";
import type { Builder } from "../builder.ts";
import { rounded, type Scalar, times } from "../scalar.ts";
import {
  type Applied,
  applied,
  commonNumerator,
  Form,
  isLinearAbs,
  isPiecewise,
  lonePart,
  type Part,
  partForm,
  Sum,
  withMergedTerms,
  withParts,
} from "./form.ts";

function weighted(weight: Scalar): { weight?: number } {
  return weight === 1 ? {} : { weight: rounded(weight) + 0 };
}

function assign<Target extends Affine>(target: Target, form: Form, builder: Builder): Target {
  return builder.assignMerged(target, withMergedTerms(form, builder));
}

function termOf({ function: name, weight, arguments: forms, exponent }: Applied, builder: Builder): Term {
  const term = { function: name, arguments: forms.map((form) => storeInner(form, builder)), ...weighted(weight) };
  return exponent === undefined ? term : { ...term, exponent };
}

function ratioOf({ name, weight, arguments: [above, below] }: Applied, builder: Builder): Ratio {
  return {
    ...(name === undefined ? {} : { name }),
    ...weighted(weight),
    numerator: storeInner(above, builder),
    denominator: storeInner(below, builder),
  };
}

function storePart(target: Expression, part: Part, builder: Builder): void {
  if (part.function === "quadratic") {
    target.quadratic ??= [];
    target.quadratic.push([
      builder.variables[part.first].name,
      builder.variables[part.second].name,
      rounded(part.weight),
    ]);
  } else if (part.function === "abs" && isLinearAbs(part)) {
    target.abs ??= [];
    target.abs.push(assign<AbsoluteTerm>({ ...weighted(part.weight), coefficients: {} }, part.arguments[0], builder));
  } else {
    target.terms ??= [];
    target.terms.push(termOf(part, builder));
  }
}

/** Inside a ratio or a function, a ratio is a term like any other. */
function storeInner(form: Form, builder: Builder): Expression {
  const target = assign<Expression>({}, form, builder);
  for (const part of form.parts) storePart(target, part, builder);
  return target;
}

/** Writes a form into a row, or into an objective whose ratios are summed. */
export function store<Target extends Objective>(target: Target, form: Form, builder: Builder): Target {
  assign(target, form, builder);
  for (const part of form.parts) if (part.function !== "ratio") storePart(target, part, builder);
  const ratios = form.parts.filter((part): part is Applied => part.function === "ratio");
  if (ratios.length) target.ratios = ratios.map((ratio) => ratioOf(ratio, builder));
  return target;
}

/** An argument of `max` or `min` as a single linear ratio, where it is one but for a constant, or has none. */
function asRatio(form: Form): Applied | undefined {
  if (isPiecewise(form)) return applied("ratio", [form, new Form(1)]);
  const ratio = lonePart(form);
  if (ratio?.function !== "ratio" || !ratio.arguments.every(isPiecewise)) return undefined;
  if (form.constant === 0) return ratio;
  return { ...ratio, weight: 1, arguments: [commonNumerator(ratio, form.constant), ratio.arguments[1]] };
}

/** As `store`, but a lone `max` or `min` of linear ratios becomes the objective's `combine`. */
export function storeObjective(form: Form, builder: Builder): Objective {
  const [extreme, ...others] = form.parts.filter((part): boolean => !isLinearAbs(part));
  if (others.length || !(extreme?.function === "max" || extreme?.function === "min")) return store({}, form, builder);
  const ratios = extreme.arguments.map(asRatio);
  if (!ratios.every((ratio) => ratio !== undefined)) return store({}, form, builder);
  const scaled = ratios.map((ratio) => ({
    ...ratio,
    name: ratio.name ?? extreme.name,
    weight: times(ratio.weight, extreme.weight),
  }));
  const spread = withParts(form, [...form.parts.filter(isLinearAbs), ...scaled]);
  const isLargest = (extreme.function === "max") === rounded(extreme.weight) >= 0;
  return store<Objective>({ combine: isLargest ? "max" : "min" }, spread, builder);
}

/** The reverse of `store`. */
export function load(source: Objective, builder: Builder): Form {
  const affineForm = (affine: Affine): Form => {
    const sum = new Sum().add(new Form(affine.constant));
    forEachTerm(affine, builder.index, (position, value) => sum.addTerm(position, value));
    const form = sum.seal();
    builder.count(form.positions.length);
    return form;
  };
  const inner = (expression: Expression): Form => load(expression, builder);
  const position = (name: string): number => builder.index.get(name) as number;
  const { abs = [], quadratic = [], terms = [], combine = "sum" } = source;
  const ratios = (source.ratios ?? []).map(({ name, weight, numerator, denominator }) => ({
    ...applied("ratio", [inner(numerator), inner(denominator)], weight),
    name,
  }));
  return withParts(affineForm(source), [
    ...abs.map((term) => applied("abs", [affineForm(term)], term.weight)),
    ...quadratic.map(
      ([a, b, weight]): Part => ({ function: "quadratic", weight, first: position(a), second: position(b) }),
    ),
    ...terms.map((term) => ({
      ...applied(term.function, term.arguments.map(inner), term.weight),
      exponent: term.exponent,
    })),
    ...(combine === "sum" ? ratios : [applied(combine, ratios.map(partForm))]),
  ]);
}
