// `if open then …` and `p in {1, 4, 6}`.

import { faithful, isFiniteScalar } from "../../../../expression/tree/scalar.ts";
import { Tree, VariableRef } from "../../../../expression/tree/tree.ts";
import type { Constraint } from "../../../../model/problem.ts";
import { quote } from "../../../../model/wording.ts";
import { freeNames, type Span, type Syntax, ungrouped } from "../../syntax/tree.ts";
import { holds } from "../indices/conditions.ts";
import type { Scope } from "../scope.ts";
import { hasVariables, type Value, Vector } from "../values.ts";
import { forEachLeaf } from "../vectors.ts";
import type { Comparison } from "./chains.ts";

export type Switch = NonNullable<Constraint["when"]>;

const ONE_SWITCH =
  "A row is switched by one binary variable: write if open then …, or if not open then …. Turn if x > 5 then open = 1 round, as if not open then x <= 5; give any other condition on variables a binary variable of its own.";

/** The variable that switches a row; or for a condition over data, whether the row is there at all. */
export function switchOf(scope: Scope, condition: Syntax): Switch | boolean {
  let node = ungrouped(condition);
  let isOn = true;
  for (; node.kind === "logic" && node.operator === "not"; node = ungrouped(node.operands[0])) isOn = !isOn;
  if (node.kind === "comparison" && ["=", "!="].includes(node.signs.join())) {
    const [left, right] = node.operands;
    if (right.kind === "number" && (right.value === 0 || right.value === 1)) {
      if ((node.signs[0] === "=") !== (right.value === 1)) isOn = !isOn;
      node = left.kind === "text" ? { ...left, kind: "name", name: left.text } : left;
    }
  }
  if (node.kind === "name" || node.kind === "index") {
    const value = scope.evaluate(node);
    if (value instanceof VariableRef) {
      const { name } = scope.builder.variables[value.position];
      const advice = `Declare it: binary ${name.replace(/\[.*/, "")}.`;
      const refuse = (): never =>
        scope.fail(condition, `${quote(name)} switches a row, so it must be 0 or 1. ${advice}`);
      scope.builder.addSwitch(value.position, refuse);
      return { variable: name, value: isOn ? 1 : 0 };
    }
    if (value instanceof Tree) scope.fail(condition, ONE_SWITCH);
  }
  const isVariable = (name: string): boolean => {
    if (scope.bound(name) !== undefined) return false;
    const value = scope.names.defined.get(name);
    if (value === undefined) return scope.builder.index.has(name) || scope.names.families.has(name);
    return hasVariables(value);
  };
  if (
    node.kind !== "name" &&
    node.kind !== "call" &&
    scope.note(condition, () => [...freeNames(condition)].some(isVariable))
  )
    scope.fail(condition, ONE_SWITCH);
  return holds(scope, condition);
}

/** The numbers after `in`. */
export function listedValues(scope: Scope, { sides, signs }: Comparison): number[] {
  const { node, value } = sides[1];
  if (signs.length > 1) scope.fail(signs[1], "Write p in {1, 4, 6} on its own, and any comparison on another line.");
  if (node.kind === "list" && !node.braces && node.items.length === 2)
    scope.fail(node, "This has two readings. Write {1, 5} for two values, or 1 <= p <= 5 for all between them.");
  if (!(value instanceof Vector)) scope.mismatch(value, node, "a set such as {1, 4, 6}");
  const numbers = new Set<number>();
  forEachLeaf(scope, value, (item) => {
    const number = scope.number(item, node);
    if (!isFiniteScalar(number)) scope.fail(node, "A variable cannot be infinite. List finite values.");
    scope.budget.hold(40);
    numbers.add(faithful(number) + 0);
  });
  return [...numbers];
}

/** Lets a variable take only these values, of those that it may take already. */
export function restrictValues(scope: Scope, subject: Value, values: number[], at: Span): void {
  if (!(subject instanceof VariableRef))
    scope.fail(
      at,
      "Only a variable takes listed values. Give this one of its own, as in p = x + y and p in {1, 4, 6}.",
    );
  const variable = scope.builder.variables[subject.position];
  scope.budget.expand(values.length);
  scope.budget.keep(8 * values.length);
  const allowed = variable.values && new Set(variable.values);
  variable.values = values.filter((value) => allowed?.has(value) ?? true);
  if (!variable.values.length)
    scope.fail(at, `This leaves ${quote(variable.name)} no value to take. List at least one.`);
}
