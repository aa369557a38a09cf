import { didYouMean, quote } from "../../../../model/wording.ts";
import { compare } from "../../../scalar.ts";
import type { Key } from "../../../tables/index.ts";
import { clockValue } from "../../../tables/numbers.ts";
import { type Node, type NodeOf, ungrouped } from "../../syntax/tree.ts";
import type { Scope } from "../scope.ts";
import { Cell, plainKey, Row, type Value } from "../values.ts";

/** A value, and where it came from. */
type Operand = [value: Value, node: Node];

/** A text that no cell of a column holds is most likely misspelt, and would leave a sum empty without a word. */
function checkOccurs(scope: Scope, { table, column }: Cell, text: NodeOf<"text">): void {
  scope.note(text, () => {
    scope.budget.expand(table.length);
    const cells = new Set(Array.from({ length: table.length }, (_, row) => table.text(row, column)));
    if (cells.has(text.text) || text.text === "" || typeof plainKey(text.text) === "number") return;
    const place = `the column ${quote(table.headings[column])} of ${quote(table.name)}`;
    scope.warn(text, () => `No cell in ${place} is ${quote(text.text)}.${didYouMean(text.text, cells)}`);
  });
}

function labelAgainst(scope: Scope, [value, node]: Operand, other: Node): Key {
  if (value instanceof Cell && other.kind === "number") return value.table.number(value.row, value.column);
  if (value instanceof Cell && other.kind === "text") checkOccurs(scope, value, other);
  return scope.label(value, node);
}

function isMember(scope: Scope, [value, node]: Operand, [collection, place]: Operand): boolean {
  const key = scope.label(value, node);
  if (value instanceof Cell && place.kind === "list")
    scope.note(place.items, () => {
      for (const item of place.items) if (item.kind === "text") checkOccurs(scope, value, item);
    });
  const set = scope.set(collection, place);
  if (place.kind === "range")
    return typeof key === "number" && set.length > 0 && set.placeOf(key - Number(set.at(0)) + 1) !== undefined;
  if (!set.contents) {
    scope.budget.expand(4 * set.length);
    scope.budget.hold(40 * set.length);
    set.contents = new Set(Array.from({ length: set.length }, (_, at) => scope.label(set.at(at), place)));
  }
  return set.contents.has(key);
}

/** Numbers and times by size, other texts by their letters, and the rows of one table by their order in it. */
function order(scope: Scope, [a, left]: Operand, [b, right]: Operand): number {
  if (
    a instanceof Row &&
    b instanceof Row &&
    a.table === b.table &&
    [a.key, b.key].some((key) => typeof key === "string")
  )
    return a.row - b.row;
  if (typeof a === "string" || typeof b === "string") {
    const [first, second] = [scope.key(a, left), scope.key(b, right)];
    const [early, late] = [first, second].map((key) => clockValue(String(key)));
    if (early !== undefined && late !== undefined) return Math.sign(early - late);
    if (typeof first === typeof second) return first === second ? 0 : first < second ? -1 : 1;
  }
  return compare(scope.number(a, left), scope.number(b, right));
}

function relates(scope: Scope, left: Operand, sign: string, right: Operand): boolean {
  if (sign === "in" || sign === "not in") return isMember(scope, left, right) === (sign === "in");
  if (sign === "=" || sign === "!=")
    return (labelAgainst(scope, left, right[1]) === labelAgainst(scope, right, left[1])) === (sign === "=");
  const way = order(scope, left, right);
  return way === 0 ? sign.endsWith("=") : way < 0 === sign.startsWith("<");
}

/** Whether a condition holds. A number alone does unless it is 0. */
export function holds(scope: Scope, condition: Node): boolean {
  const node = ungrouped(condition);
  scope.budget.work(2);
  if (node.kind === "logic") {
    const test = (operand: Node): boolean => holds(scope, operand);
    return node.operator === "and" ? node.operands.every(test) : node.operands.some(test) === (node.operator === "or");
  }
  if (node.kind !== "comparison") return scope.number(scope.data(node), node) !== 0;
  let left: Operand = [scope.data(node.operands[0]), node.operands[0]];
  return node.signs.every((sign, at) => {
    const right: Operand = [scope.data(node.operands[at + 1]), node.operands[at + 1]];
    const isTrue = relates(scope, left, sign, right);
    left = right;
    return isTrue;
  });
}
