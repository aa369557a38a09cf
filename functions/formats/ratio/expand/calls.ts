// The functions of the text format.

import { floor, minus, negative, over, rounded, type Scalar, times } from "../../../expression/tree/scalar.ts";
import { bytesOf, isConstant, Tree, TreeSum, VariableRef } from "../../../expression/tree/tree.ts";
import { quote } from "../../../model/wording.ts";
import { type Key, Table } from "../../tables/index.ts";
import { totalColumnsOf } from "../../tables/totals.ts";
import type { NodeOf, Syntax } from "../syntax/tree.ts";
import { forEachIndex } from "./indices/loops.ts";
import type { Scope } from "./scope.ts";
import { CellRef, Family, plainKey, type Value, Vector, vectorOf } from "./values.ts";
import { forEachLeaf, memberBytes, memberwise } from "./vectors.ts";

type Call = NodeOf<"call">;

/** Visits what a node gives: a value for each index of `… for i in I`, or else its one value. */
export function forEachValue(scope: Scope, node: Syntax, visit: (value: Value, at: Syntax) => void): void {
  if (node.kind === "each") forEachIndex(scope, node.clauses, () => visit(scope.evaluate(node.body), node.body));
  else visit(scope.evaluate(node), node);
}

function checkCount(scope: Scope, call: Call, count: number): void {
  if (call.arguments.length === count) return;
  const advice = call.name === "log" ? " For the base b, write log(x) / log(b)." : "";
  const wanted = count === 1 ? "one value" : "two values";
  scope.fail(call, `${call.name} takes ${wanted}, and has ${call.arguments.length} here.${advice}`);
}

/** A term in a sum that is still growing. */
const GROWING_BYTES = 24;

function total(scope: Scope, call: Call): [sum: Value, count: number] {
  const { budget } = scope;
  const { held } = budget;
  const growing = new TreeSum();
  let [count, bytes] = [0, 0];
  for (const node of call.arguments)
    forEachValue(scope, node, (value, at) => {
      if (node.kind !== "each" && call.arguments.length === 1 && !(value instanceof Vector)) {
        if (value instanceof Family || value instanceof Table) scope.mismatch(value, at, "a column or a list");
        const advice = `Write ${call.name}(x[i] for i in 1..n), or declare a family, as in variables x[1..n].`;
        scope.fail(call, `${scope.spelling(at)} is a single value, with no members to add up. ${advice}`);
      }
      forEachLeaf(scope, value, (leaf) => {
        if (leaf instanceof Tree) bytes += leaf.parts.length ? bytesOf(leaf) : GROWING_BYTES * leaf.positions.length;
        else if (leaf instanceof VariableRef) bytes += GROWING_BYTES;
        scope.addTo(at, growing, 1, leaf);
        count++;
      });
      budget.held = held;
      budget.hold(bytes);
    });
  const sum = growing.seal();
  const [first] = sum.positions;
  if (
    count > 1 &&
    call.arguments[0].kind === "product" &&
    sum.positions.length === count &&
    sum.positions.every((at) => at === first)
  )
    scope.warn(call, () => {
      const { name } = scope.builder.variables[first];
      return `${quote(name)} is one variable here, the same in every term. For one in each row, declare it: variables ${name}[TABLE].`;
    });
  return [isConstant(sum) ? sum.constant : sum, count];
}

function mean(scope: Scope, call: Call): Value {
  const [sum, count] = total(scope, call);
  return count
    ? scope.scaled(call, sum, 1, count)
    : scope.fail(call, "This mean has no members. Check its set and its condition.");
}

function extreme(scope: Scope, call: Call, name: "min" | "max"): Value {
  const trees: Tree[] = [];
  for (const node of call.arguments)
    forEachValue(scope, node, (value, at) => {
      if (value instanceof Vector && call.arguments.length > 1)
        scope.fail(
          call,
          `A list beside other values has two readings. Write [${name}(x[i], 0) for i in I] for each member, or ${name}(${name}(x), 0) for all.`,
        );
      forEachLeaf(scope, value, (leaf) => {
        const tree = scope.settled(leaf, at);
        scope.budget.hold(bytesOf(tree));
        trees.push(tree);
      });
    });
  if (!trees.length) scope.fail(call, `This ${name} has no members. Check its set and its condition.`);
  return scope.extreme(call, name, trees);
}

/** Visits the members of a call's one argument. */
function forEachItem(scope: Scope, call: Call, visit: (item: Value, at: Syntax) => void): void {
  checkCount(scope, call, 1);
  const [node] = call.arguments;
  if (node.kind === "each") forEachValue(scope, node, visit);
  else {
    const set = scope.set(scope.data(node), node);
    scope.budget.expand(set.length);
    for (let place = 0; place < set.length; place++) visit(set.at(place), node);
  }
}

/** A list of lists counts its lists, and a family all its members. */
function count(scope: Scope, call: Call): Value {
  const [node] = call.arguments;
  let found = 0;
  checkCount(scope, call, 1);
  if (node.kind === "each") forEachIndex(scope, node.clauses, () => found++);
  else {
    const set = scope.set(scope.data(node), node);
    if (!set.naming || !set.length || !(set.at(0) instanceof Vector)) return set.length;
    forEachLeaf(scope, set, () => found++);
  }
  return found;
}

function unique(scope: Scope, call: Call): Value {
  const items = new Map<Key, Value>();
  forEachItem(scope, call, (item, at) => {
    const key = scope.key(item, at);
    scope.budget.work(2);
    if (items.has(key)) return;
    scope.budget.hold(3 * memberBytes(key));
    items.set(key, item instanceof CellRef ? key : item);
  });
  return vectorOf([...items.values()]);
}

function columns(scope: Scope, call: Call): Value {
  checkCount(scope, call, 1);
  const table = scope.data(call.arguments[0]);
  if (!(table instanceof Table)) scope.mismatch(table, call.arguments[0], "a table");
  const totals = scope.note(table, () => {
    const found = totalColumnsOf(table);
    if (found.length) scope.budget.expand(5 * table.length * table.headings.length);
    return found;
  });
  const [first] = totals.toSorted((a, b) => Number(a.holdsSums) - Number(b.holdsSums));
  if (first)
    scope.warn(call, () => {
      const fate = first.holdsSums ? "holds the sums of others, and is left out" : "counts like the others";
      return `In ${scope.spelling(call)}, the column ${quote(table.headings[first.column])} ${fate}. To choose, list the headings.`;
    });
  const isItem = (_: string, at: number): boolean =>
    at > 0 && !totals.some(({ column, holdsSums }) => holdsSums && column === at);
  return vectorOf(table.headings.filter(isItem).map(plainKey));
}

/** A function of single values, which a whole column may stand for. */
function onMembers(arity: number, operation: (scope: Scope, call: Call, members: Value[]) => Value) {
  return (scope: Scope, call: Call): Value => {
    checkCount(scope, call, arity);
    const values = call.arguments.map((node) => scope.evaluate(node));
    return memberwise(scope, call, values, (members) => operation(scope, call, members));
  };
}

function onData(arity: number, operation: (...numbers: Scalar[]) => Scalar): (scope: Scope, call: Call) => Value {
  return onMembers(arity, (scope, call, members) => {
    const numbers = members.map(
      (member) =>
        scope.constant(member, call) ??
        scope.fail(call, `${call.name} works on data only. For a whole value, declare a variable integer.`),
    );
    if (numbers[1] === 0) scope.fail(call, `${scope.spelling(call)} divides by zero.`);
    scope.budget.work(numbers.every(Number.isInteger) ? 2 : 50);
    return scope.computed(operation(...numbers.map((number) => scope.computed(number, call))), call);
  });
}

const curve = onMembers(1, (scope, call, [member]) => scope.called(call, call.name, member));

function remainder(a: Scalar, b: Scalar): Scalar {
  if (Number.isSafeInteger(a) && Number.isSafeInteger(b)) return ((Number(a) % Number(b)) + Number(b)) % Number(b);
  const quotient = over(a, b);
  return Number.isFinite(rounded(quotient)) ? minus(a, times(floor(quotient), b)) : quotient;
}

const FUNCTIONS_BY_NAME = new Map<string, (scope: Scope, call: Call) => Value>(
  Object.entries({
    sum: (scope: Scope, call: Call) => total(scope, call)[0],
    mean,
    min: (scope: Scope, call: Call) => extreme(scope, call, "min"),
    max: (scope: Scope, call: Call) => extreme(scope, call, "max"),
    count,
    unique,
    columns,
    floor: onData(1, floor),
    ceil: onData(1, (value) => negative(floor(negative(value)))),
    mod: onData(2, remainder),
  }),
);

/** Any other name that the parser lets through is a function of one argument. */
export function evaluateCall(scope: Scope, call: Call): Value {
  return (FUNCTIONS_BY_NAME.get(call.name) ?? curve)(scope, call);
}
