// `x[i, j]` and `p.cost`.
import { didYouMean, quote } from "../../../../model/wording.ts";
import { type Key, Table } from "../../../tables/index.ts";
import type { Node, NodeOf, Span } from "../../syntax/tree.ts";
import type { Scope } from "../scope.ts";
import { Cell, describe, type Family, Row, showKey, type Value, Vector } from "../values.ts";
import { memberwise } from "../vectors.ts";
import { familyMember, keysAdvice } from "./families.ts";

function columnOf(scope: Scope, table: Table, heading: string, at: Span): number {
  return table.column(heading) ?? scope.fail(at, table.noColumn(heading));
}

function step(scope: Scope, node: NodeOf<"index">, target: Value, key: Key): Value {
  if (target instanceof Vector) {
    const place = target.placeOf(key);
    if (place !== undefined) return target.at(place);
    scope.fail(node, `${scope.spelling(node.target)} has no member ${showKey(key)}.${keysAdvice(target, key)}`);
  }
  if (target instanceof Table) {
    const row = target.rowOf(key);
    if (row !== undefined) return new Row(target, row);
    const advice = target.named
      ? didYouMean(String(key), target.keys.map(String)) || " Its first column names its rows."
      : " Its rows are counted from 1, because the cells of its first column do not name them all differently.";
    scope.fail(node, `The table ${quote(target.name)} has no row ${showKey(key)}.${advice}`);
  }
  if (target instanceof Row)
    return new Cell(target.table, target.row, columnOf(scope, target.table, String(key), node));
  scope.fail(node, `${scope.spelling(node)} has an index too many: ${describe(target)} has no members.`);
}

/** Where any index makes a new variable, one that arithmetic left as a fraction is a mistake. */
function checkWhole(scope: Scope, keys: Key[], nodes: Node[]): void {
  keys.forEach((key, at) => {
    if (typeof key === "number" && !Number.isInteger(key) && ["product", "call", "group"].includes(nodes[at].kind))
      scope.fail(nodes[at], `This index comes to ${key}. Make it whole with floor(…) or ceil(…).`);
  });
}

/** A member of `family`, or else of what the node's target gives. A set as an index gives a member for each of its own. */
export function lookUpIndex(scope: Scope, node: NodeOf<"index">, family?: Family): Value {
  const target = family ?? scope.data(node.target);
  const member = (indices: Value[]): Value => {
    const keys = indices.map((index, at) => scope.key(index, node.indices[at]));
    scope.budget.work(2 * keys.length);
    if (!family) return keys.reduce((value: Value, key) => step(scope, node, value, key), target);
    if (!family.declarations.length) checkWhole(scope, keys, node.indices);
    return familyMember(scope, family, keys, node);
  };
  const indices = node.indices.map((index) => {
    const value = scope.data(index);
    return value instanceof Table ? scope.rowsOf(value) : value;
  });
  const sets = indices.filter((index) => index instanceof Vector).length;
  if (sets > 1)
    scope.fail(
      node,
      "Only one index at a time may be a set. Write the name alone for all members, or x[i, j] … for i in I, j in J.",
    );
  return sets ? memberwise(scope, node, indices, member) : member(indices);
}

export function lookUpField(scope: Scope, node: NodeOf<"field">): Value {
  const target = scope.data(node.target);
  if (!(target instanceof Table || target instanceof Row)) {
    const advice = `Only a table and its rows have columns. For the row of that name, write TABLE.${node.heading}[…].`;
    scope.fail(node, `${scope.spelling(node.target)} is ${describe(target)}. ${advice}`);
  }
  const table = target instanceof Table ? target : target.table;
  const last = scope.note(node, (): { table?: Table; cells?: Vector } => ({}));
  if (last.table !== table || !last.cells) {
    const column = columnOf(scope, table, node.heading, node);
    last.table = table;
    last.cells = new Vector(table.length, (row) => new Cell(table, row, column), scope.rowsOf(table).naming);
  }
  return target instanceof Row ? last.cells.at(target.row) : last.cells;
}
