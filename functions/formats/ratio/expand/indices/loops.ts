// Runs `for` and `if` clauses.
import { InputError } from "../../../../model/errors.ts";
import { MAX_NESTING, TooLargeError } from "../../../../model/limits.ts";
import type { Key } from "../../../tables/index.ts";
import { type Clause, freeNames, type Loop, type Node, ungrouped } from "../../syntax/tree.ts";
import type { Binding, Scope } from "../scope.ts";
import type { Vector } from "../values.ts";
import { holds } from "./conditions.ts";

/**
 * `for a in ads if a.channel = c` runs once for each `c`, and should not pass over all the ads each time.
 * So from its second run on, a loop with such equations takes its members from groups that are made once.
 */
interface Grouping {
  /** The sides of the equations: those that depend on the loop's index alone, and those that do not depend on it. */
  own: Node[];
  given: Node[];
  set?: Vector;
  /** The places in `set`, by the values of `own`. Null where they cannot all be worked out. */
  groups?: Map<Key, number[]> | null;
}

const GROUPED_BYTES = 16;

function conjuncts(condition: Node): Node[] {
  const node = ungrouped(condition);
  return node.kind === "logic" && node.operator === "and" ? node.operands.flatMap(conjuncts) : [node];
}

function planGrouping(scope: Scope, { index }: Loop, later: Clause[]): Grouping {
  const inner = new Set(later.flatMap((clause) => (clause.kind === "for" ? [clause.index] : [])));
  const grouping: Grouping = { own: [], given: [] };
  if (inner.has(index)) return grouping;
  const isOwn = (names: string[]): boolean =>
    names.includes(index) &&
    names.every((name) => name === index || !(inner.has(name) || scope.bound(name) !== undefined));
  const isGiven = (names: string[]): boolean => !names.some((name) => name === index || inner.has(name));
  for (const node of later.flatMap((clause) => (clause.kind === "if" ? conjuncts(clause.condition) : []))) {
    if (node.kind !== "comparison" || node.signs.join() !== "=") continue;
    const names = node.operands.map((operand) => [...freeNames(operand)]);
    const side = [0, 1].find((at) => isOwn(names[at]) && isGiven(names[1 - at]));
    if (side === undefined) continue;
    grouping.own.push(node.operands[side]);
    grouping.given.push(node.operands[1 - side]);
  }
  return grouping;
}

/** Undefined where a value cannot be worked out: an earlier condition may be there to guard against just that. */
function groupKey(scope: Scope, nodes: Node[]): Key | undefined {
  const { length } = scope.bindings;
  try {
    const labels = nodes.map((node) => scope.label(scope.data(node), node));
    return labels.length === 1 ? labels[0] : JSON.stringify(labels);
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof TooLargeError) throw error;
    scope.bindings.length = length;
    return undefined;
  }
}

function makeGroups(scope: Scope, index: string, set: Vector, own: Node[]): Grouping["groups"] {
  scope.budget.expand(3 * set.length);
  scope.budget.keep(GROUPED_BYTES * set.length);
  const groups = new Map<Key, number[]>();
  for (let place = 0; place < set.length; place++) {
    scope.bindings.push({ name: index, value: set.at(place) });
    const key = groupKey(scope, own);
    scope.bindings.pop();
    if (key === undefined) return null;
    const group = groups.get(key);
    if (group) group.push(place);
    else groups.set(key, [place]);
  }
  return groups;
}

/** The places in a loop's set at which its conditions can hold; undefined for all of them. */
function candidates(scope: Scope, clauses: Clause[], at: number, set: Vector): number[] | undefined {
  const loop = clauses[at] as Loop;
  const grouping = scope.note(loop, () => planGrouping(scope, loop, clauses.slice(at + 1)));
  if (!grouping.own.length || grouping.groups === null) return undefined;
  if (grouping.set !== set) {
    Object.assign(grouping, { set, groups: undefined });
    return undefined;
  }
  grouping.groups ??= makeGroups(scope, loop.index, set, grouping.own);
  const key = grouping.groups ? groupKey(scope, grouping.given) : undefined;
  if (key === undefined) grouping.groups = null;
  return key === undefined ? undefined : (grouping.groups?.get(key) ?? []);
}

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
  const places = candidates(scope, clauses, at, set);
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
