// Runs `for` and `if` clauses.
import { MAX_NESTING } from "../../../../model/limits.ts";
import type { Clause } from "../../syntax/tree.ts";
import type { Binding, Scope } from "../scope.ts";
import { holds } from "./conditions.ts";
import { Grouping } from "./grouping.ts";

/** Calls `visit` with each combination of indices in force that the conditions let through. */
export function forEachIndex(scope: Scope, clauses: Clause[], visit: () => void, from = 0): void {
  let at = from;
  let clause = clauses.at(at);
  for (; clause?.kind === "if"; clause = clauses.at(++at)) if (!holds(scope, clause.condition)) return;
  if (!clause) {
    visit();
    return;
  }
  if (scope.bindings.length >= MAX_NESTING) scope.fail(clause.set, `Loops nest deeper than ${MAX_NESTING}, the limit.`);
  const set = scope.set(scope.data(clause.set), clause.set);
  const loop = clause;
  const places = scope.note(loop, () => new Grouping(scope, loop.index, clauses.slice(at + 1))).candidates(set);
  const { length } = places ?? set;
  scope.budget.expand(2 + length);
  const binding: Binding = { name: clause.index, value: 0 };
  scope.bindings.push(binding);
  for (let turn = 0; turn < length; turn++) {
    binding.value = set.at(places ? places[turn] : turn);
    forEachIndex(scope, clauses, visit, at + 1);
  }
  scope.bindings.pop();
}
