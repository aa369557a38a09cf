import { type Syntax, ungrouped } from "../../syntax/tree.ts";
import type { Scope } from "../scope.ts";
import { areEqual, isMember, type Operand } from "./equality.ts";
import { order } from "./order.ts";

function relates(scope: Scope, left: Operand, sign: string, right: Operand): boolean {
  if (sign === "in" || sign === "not in") return isMember(scope, left, right) === (sign === "in");
  if (sign === "=" || sign === "!=") return areEqual(scope, left, right) === (sign === "=");
  const way = order(scope, left, right);
  return way === 0 ? sign.endsWith("=") : way < 0 === sign.startsWith("<");
}

/** Whether a condition holds. A number alone does unless it is 0. */
export function holds(scope: Scope, condition: Syntax): boolean {
  const node = ungrouped(condition);
  scope.budget.work(2);
  if (node.kind === "logic") {
    const test = (operand: Syntax): boolean => holds(scope, operand);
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
