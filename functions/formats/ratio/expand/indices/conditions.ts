import { compare } from "../../../scalar.ts";
import { clockValue } from "../../../tables/numbers.ts";
import { type Node, ungrouped } from "../../syntax/tree.ts";
import type { Scope } from "../scope.ts";
import { Row } from "../values.ts";
import { areEqual, isMember, type Operand } from "./equality.ts";
import { keyAmong, linkFor } from "./pairing.ts";

/** Prices that a workbook holds as text keep their spelling, and by their letters `10.50` would come before `9.50`. */
const fractionValue = (text: string): number | undefined => (/^[+-]?\d+\.\d+$/.test(text) ? Number(text) : undefined);

/** Numbers and times by size, other texts by their letters, and the rows of one table by their order in it. */
function order(scope: Scope, [a, left]: Operand, [b, right]: Operand): number {
  if (a instanceof Row && b instanceof Row && linkFor(scope, a, b.table, left)) {
    const row = b.table.rowOf(keyAmong(scope, a, b.table, left)) as number;
    return order(scope, [new Row(b.table, row), left], [b, right]);
  }
  if (
    a instanceof Row &&
    b instanceof Row &&
    a.table === b.table &&
    [a.key, b.key].some((key) => typeof key === "string")
  )
    return a.row - b.row;
  if (typeof a === "string" || typeof b === "string") {
    const [first, second] = [scope.key(a, left), scope.key(b, right)];
    for (const sizeOf of [clockValue, fractionValue]) {
      const [one, other] = [first, second].map((key) => sizeOf(String(key)));
      if (one !== undefined && other !== undefined) return Math.sign(one - other);
    }
    if (typeof first === typeof second) return first === second ? 0 : first < second ? -1 : 1;
  }
  return compare(scope.number(a, left), scope.number(b, right));
}

function relates(scope: Scope, left: Operand, sign: string, right: Operand): boolean {
  if (sign === "in" || sign === "not in") return isMember(scope, left, right) === (sign === "in");
  if (sign === "=" || sign === "!=") return areEqual(scope, left, right) === (sign === "=");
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
