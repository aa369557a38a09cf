import { isFiniteScalar, negative, rounded, type Scalar } from "../../../../expression/tree/scalar.ts";
import { scale, Tree, TreeSum, VariableRef } from "../../../../expression/tree/tree.ts";
import { quote } from "../../../../model/wording.ts";
import { directionOf, type Token } from "../../../cursor.ts";
import type { Scope } from "../scope.ts";
import { CellRef, type Value } from "../values.ts";
import { type Comparison, isData, isReference, type Operand } from "./chains.ts";

export interface Limit {
  value: Scalar;
  /** The `<` or `>`, where the limit itself is excluded. */
  strict?: Token;
}

/** `lower ≤ tree ≤ upper`. It is `bare` where the tree is a variable's name and nothing else. */
export interface Range {
  tree: Tree;
  bare: boolean;
  source: Operand;
  lower?: Limit;
  upper?: Limit;
}

const MISPLACED_INFINITY = "Infinity can only stand for no limit, as in x <= inf or x >= -inf.";

function subjectOf(scope: Scope, source: Operand, value: Value): Range {
  if (typeof value === "number" && !Number.isFinite(value)) scope.fail(source.node, MISPLACED_INFINITY);
  const bare = value instanceof VariableRef && isReference(source.node);
  const tree = value instanceof Tree ? scope.settled(value, source.node) : scope.tree(value, source.node);
  return { tree, bare, source, lower: undefined, upper: undefined };
}

/** An empty cell is no limit. `way` is 1 for an upper limit, -1 for a lower one, and 0 for both. */
function limitOf(scope: Scope, range: Range, { node }: Operand, value: Value, way: number): Scalar {
  if (!(value instanceof CellRef) || way === 0) return scope.number(value, node);
  const { table, row, column } = value;
  const limit = table.limit(row, column);
  if (limit === undefined && !range.bare) {
    const cell = `row ${quote(String(table.keys[row]))}, column ${quote(table.headings[column])}`;
    scope.warn(
      node,
      () =>
        `An empty cell of ${quote(table.name)} (the first is in ${cell}) is read as no limit. Write inf there to say so.`,
    );
  }
  return limit ?? way * Infinity;
}

function limit(scope: Scope, range: Range, sign: Token, way: number, side: Operand, given: Value): Range {
  const value = limitOf(scope, range, side, given, way);
  if (!isFiniteScalar(value) && Math.sign(rounded(value)) !== way) scope.fail(side.node, MISPLACED_INFINITY);
  const made: Limit = { value, strict: sign.text === "<" || sign.text === ">" ? sign : undefined };
  if (way <= 0) range.lower = made;
  if (way >= 0) range.upper = made;
  return range;
}

function compare(scope: Scope, [left, right]: Operand[], [a, b]: Value[], sign: Token): Range {
  const way = directionOf(sign);
  // Where both are data, as beside an empty sum, a cell or an infinity is still the limit.
  const mayBeOpen = (value: Value): boolean => value instanceof CellRef || value === Infinity || value === -Infinity;
  if (isData(a) && (!isData(b) || (mayBeOpen(a) && !mayBeOpen(b))))
    return limit(scope, subjectOf(scope, right, b), sign, -way, left, a);
  if (isData(b)) return limit(scope, subjectOf(scope, left, a), sign, way, right, b);
  const difference = new TreeSum().add(scope.tree(a, left.node)).add(scale(scope.tree(b, right.node), -1));
  const { constant, positions, values, parts } = scope.settled(difference.seal(), left.node);
  const tree = new Tree(0, positions, values, parts);
  return limit(
    scope,
    { tree, bare: false, source: left, lower: undefined, upper: undefined },
    sign,
    way,
    right,
    negative(constant),
  );
}

/** The ranges of a chain whose sides have these single values. */
export function rangesOf(scope: Scope, { sides, signs }: Comparison, values: Value[]): Range[] {
  if (signs.length === 1) return [compare(scope, sides, values, signs[0])];
  const ways = signs.map(directionOf);
  const leading = ways.find(Boolean) ?? 0;
  const turning = signs.find((_, at) => ways[at] * leading < 0);
  if (turning) scope.fail(turning, "The comparisons of one row must point the same way. Write two rows.");
  if (signs.length === 2 && ways.every(Boolean) && isData(values[0]) && isData(values[2])) {
    const range = limit(scope, subjectOf(scope, sides[1], values[1]), signs[0], -leading, sides[0], values[0]);
    return [limit(scope, range, signs[1], leading, sides[2], values[2])];
  }
  return signs.map((sign, at) => compare(scope, sides.slice(at, at + 2), values.slice(at, at + 2), sign));
}
