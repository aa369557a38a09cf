// Between the trees that any reader builds and the expressions of a Problem.

import { rounded, type Scalar, times } from "../expression/tree/scalar.ts";
import {
  type Applied,
  applied,
  commonNumerator,
  isLinearAbs,
  isPiecewise,
  lonePart,
  Tree,
  type TreePart,
  TreeSum,
  treeOf,
  withParts,
} from "../expression/tree/tree.ts";
import type { AbsoluteTerm, Expression, Objective, QuadraticTerm, Ratio, Term } from "../model/problem.ts";
import { absoluteAsTerm, forEachTerm, ratioAsTerm } from "../model/problem.ts";
import type { Builder } from "./builder.ts";

export function weighted(weight: Scalar): { weight?: number } {
  return weight === 1 ? {} : { weight: rounded(weight) + 0 };
}

/** Hands back a part that has this weight. */
function noted<Part extends object>(
  part: Part,
  weight: Scalar,
  builder: Builder,
  key: string | number = "weight",
): Part {
  builder.spellings.note(part, key, weight);
  return part;
}

function termOf({ function: name, weight, arguments: trees, exponent }: Applied, builder: Builder): Term {
  const term = { function: name, arguments: trees.map((tree) => storeInner(tree, builder)), ...weighted(weight) };
  return noted(exponent === undefined ? term : { ...term, exponent }, weight, builder);
}

function ratioOf({ name, weight, arguments: [above, below] }: Applied, builder: Builder): Ratio {
  const ratio = {
    ...(name === undefined ? {} : { name }),
    ...weighted(weight),
    numerator: storeInner(above, builder),
    denominator: storeInner(below, builder),
  };
  return noted(ratio, weight, builder);
}

function storePart(target: Expression, part: TreePart, builder: Builder): void {
  if (part.function === "quadratic") {
    const { variables } = builder;
    target.quadratic ??= [];
    const term: QuadraticTerm = [variables[part.first].name, variables[part.second].name, rounded(part.weight)];
    target.quadratic.push(noted(term, part.weight, builder, 2));
  } else if (part.function === "abs" && isLinearAbs(part)) {
    target.abs ??= [];
    const term: AbsoluteTerm = { ...weighted(part.weight), coefficients: {} };
    target.abs.push(builder.assign(noted(term, part.weight, builder), part.arguments[0]));
  } else {
    target.terms ??= [];
    target.terms.push(termOf(part, builder));
  }
}

/** Inside a ratio or a function, a ratio is a term like any other. */
function storeInner(tree: Tree, builder: Builder): Expression {
  const target = builder.assign<Expression>({}, tree);
  for (const part of tree.parts) storePart(target, part, builder);
  return target;
}

/** Writes a tree into a row, or into an objective whose ratios are summed. */
export function store<Target extends Objective>(target: Target, tree: Tree, builder: Builder): Target {
  builder.assign(target, tree);
  for (const part of tree.parts) if (part.function !== "ratio") storePart(target, part, builder);
  const ratios = tree.parts.filter((part): part is Applied => part.function === "ratio");
  if (ratios.length) target.ratios = ratios.map((ratio) => ratioOf(ratio, builder));
  return target;
}

/** An argument of `max` or `min` as a single linear ratio, where it is one but for a constant, or has none. */
function asRatio(tree: Tree): Applied | undefined {
  if (isPiecewise(tree)) return applied("ratio", [tree, new Tree(1)]);
  const ratio = lonePart(tree);
  if (ratio?.function !== "ratio" || !ratio.arguments.every(isPiecewise)) return undefined;
  if (tree.constant === 0) return ratio;
  return { ...ratio, weight: 1, arguments: [commonNumerator(ratio, tree.constant), ratio.arguments[1]] };
}

/** As `store`, but a lone `max` or `min` of linear ratios becomes the objective's `combine`. */
export function storeObjective(tree: Tree, builder: Builder): Objective {
  const [extreme, ...others] = tree.parts.filter((part): boolean => !isLinearAbs(part));
  if (others.length || !(extreme?.function === "max" || extreme?.function === "min")) return store({}, tree, builder);
  const ratios = extreme.arguments.map(asRatio);
  if (!ratios.every((ratio) => ratio !== undefined)) return store({}, tree, builder);
  const scaled = ratios.map((ratio) => ({
    ...ratio,
    name: ratio.name ?? extreme.name,
    weight: times(ratio.weight, extreme.weight),
  }));
  const spread = withParts(tree, [...tree.parts.filter(isLinearAbs), ...scaled]);
  const isLargest = (extreme.function === "max") === rounded(extreme.weight) >= 0;
  return store<Objective>({ combine: isLargest ? "max" : "min" }, spread, builder);
}

/** The reverse of `store`. */
export function load(source: Objective, builder: Builder): Tree {
  const sum = new TreeSum().add(new Tree(source.constant));
  forEachTerm(source, builder.index, (position, value) => sum.addTerm(position, value));
  const affine = sum.seal();
  builder.count(affine.positions.length);
  const position = (name: string): number => builder.index.get(name) as number;
  const partOf = ({ function: name, arguments: inner, weight, exponent }: Term): Applied => {
    const trees = inner.map((expression) => load(expression, builder));
    return { ...applied(name, trees, weight), exponent };
  };
  const { abs = [], quadratic = [], terms = [], combine = "sum" } = source;
  const ratios = (source.ratios ?? []).map((ratio) => ({ ...partOf(ratioAsTerm(ratio)), name: ratio.name }));
  return withParts(affine, [
    ...abs.map(absoluteAsTerm).map(partOf),
    ...quadratic.map(
      ([a, b, weight]): TreePart => ({ function: "quadratic", weight, first: position(a), second: position(b) }),
    ),
    ...terms.map(partOf),
    ...(combine === "sum" ? ratios : [applied(combine, ratios.map(treeOf))]),
  ]);
}
