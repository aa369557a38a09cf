// An expression with variables in it, as a reader builds it. A tree never changes, so whatever holds it may share any piece of it.
import type { FunctionName } from "../functions/index.ts";
import { isFiniteScalar, over, plus, type Scalar, times } from "./scalar.ts";

/** One variable, with nothing done to it. */
export class VariableRef {
  readonly position: number;

  constructor(position: number) {
    this.position = position;
  }
}

/** `weight · function(arguments)`. */
export interface Applied {
  readonly function: FunctionName;
  readonly weight: Scalar;
  readonly arguments: readonly Tree[];
  readonly exponent?: number;
  /** Of a ratio. */
  readonly name?: string;
  /** How many functions deep it is, and the memory that it will take in a Problem. */
  readonly depth: number;
  readonly bytes: number;
}

/** `weight · first · second`, of the variables at these positions. */
export interface QuadraticPart {
  readonly function: "quadratic";
  readonly weight: Scalar;
  readonly first: number;
  readonly second: number;
}

export type TreePart = Applied | QuadraticPart;

const NONE: readonly never[] = [];

/** An affine function, in which a variable may occur more than once, plus its parts. */
export class Tree {
  readonly constant: Scalar;
  readonly positions: readonly number[];
  readonly values: readonly Scalar[];
  readonly parts: readonly TreePart[];

  constructor(
    constant: Scalar = 0,
    positions: readonly number[] = NONE,
    values: readonly Scalar[] = NONE,
    parts: readonly TreePart[] = NONE,
  ) {
    this.constant = constant;
    this.positions = positions;
    this.values = values;
    this.parts = parts;
  }
}

/** Adds to a list of the caller's own. Pushing is cheap for a few items, and one block copy for many. */
function joined<Item>(own: Item[], more: readonly Item[]): Item[] {
  if (more.length > own.length) return own.concat(more);
  for (let at = 0; at < more.length; at++) own.push(more[at]);
  return own;
}

/** A sum while it grows. It copies what it is given, and is no value itself until it is sealed. */
export class TreeSum {
  constant: Scalar = 0;
  private positions: number[] = [];
  private values: Scalar[] = [];
  private parts: TreePart[] = [];

  addTerm(position: number, value: Scalar): void {
    this.positions.push(position);
    this.values.push(value);
  }

  add(tree: Tree): this {
    if (tree.positions.length === 1) this.addTerm(tree.positions[0], tree.values[0]);
    else {
      this.positions = joined(this.positions, tree.positions);
      this.values = joined(this.values, tree.values);
    }
    if (tree.parts.length) this.parts = joined(this.parts, tree.parts);
    this.constant = plus(this.constant, tree.constant);
    return this;
  }

  /** Hands its lists over to a tree, and is empty again. */
  seal(): Tree {
    const tree = new Tree(this.constant, this.positions, this.values, this.parts.length ? this.parts : NONE);
    this.constant = 0;
    this.positions = [];
    this.values = [];
    this.parts = [];
    return tree;
  }
}

/** Estimates of memory: a coefficient while it is read and then by name, a quadratic term, and an expression. */
const TERM_BYTES = 66;
const QUADRATIC_BYTES = 120;
const EXPRESSION_BYTES = 200;

export function bytesOf({ positions, parts }: Tree): number {
  let bytes = EXPRESSION_BYTES + TERM_BYTES * positions.length;
  for (const part of parts) bytes += part.function === "quadratic" ? QUADRATIC_BYTES : part.bytes;
  return bytes;
}

export function treeOf(part: TreePart): Tree {
  return new Tree(0, NONE, NONE, [part]);
}

export function withParts({ constant, positions, values }: Tree, parts: readonly TreePart[]): Tree {
  return new Tree(constant, positions, values, parts);
}

export function applied(name: FunctionName, trees: readonly Tree[], weight: Scalar = 1): Applied {
  let [depth, bytes] = [1, 0];
  for (const tree of trees) {
    for (const part of tree.parts) if (part.function !== "quadratic") depth = Math.max(depth, part.depth + 1);
    bytes += bytesOf(tree);
  }
  return { function: name, weight, arguments: trees, depth, bytes };
}

export function isAffine(tree: Tree): boolean {
  return !tree.parts.length;
}

export function isConstant(tree: Tree): boolean {
  return !tree.positions.length && !tree.parts.length;
}

export function isLinearAbs(part: TreePart): part is Applied {
  return part.function === "abs" && isAffine(part.arguments[0]);
}

/** Whether a tree is affine but for absolute values of affine functions. */
export function isPiecewise(tree: Tree): boolean {
  return tree.parts.every(isLinearAbs);
}

/** The one part of a tree that has nothing but a constant beside it. */
export function lonePart({ positions, parts }: Tree): TreePart | undefined {
  return !positions.length && parts.length === 1 ? parts[0] : undefined;
}

export function scale(tree: Tree, factor: Scalar, divisor: Scalar = 1): Tree {
  if (factor === divisor) return tree;
  const scaled = (value: Scalar): Scalar => over(times(value, factor), divisor);
  const parts = tree.parts.length ? tree.parts.map((part) => ({ ...part, weight: scaled(part.weight) })) : NONE;
  return new Tree(scaled(tree.constant), tree.positions, tree.values.map(scaled), parts);
}

/** The numerator of `w·N/D + c` over its one denominator: `wN + cD`. */
export function commonNumerator({ weight, arguments: [above, below] }: Applied, constant: Scalar): Tree {
  const numerator = scale(above, weight);
  return constant === 0 ? numerator : new TreeSum().add(numerator).add(scale(below, constant)).seal();
}

/** False where arithmetic on the user's numbers has overflowed. The arguments of a part were checked as it was made. */
export function isFiniteTree({ constant, values, parts }: Tree): boolean {
  return isFiniteScalar(constant) && values.every(isFiniteScalar) && parts.every((part) => isFiniteScalar(part.weight));
}
