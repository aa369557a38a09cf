// `x[i, j]` and `p.cost`.
import { didYouMean, quote } from "../../../../model/wording.ts";
import { Table } from "../../../tables/index.ts";
import type { NodeOf, Span } from "../../syntax/tree.ts";
import type { FamilyEntry } from "../names.ts";
import type { Scope } from "../scope.ts";
import { CellRef, describe, RowRef, showKey, tableOf, type Value, Vector } from "../values.ts";
import { memberwise } from "../vectors.ts";
import { familyMember, keysAdvice } from "./families.ts";
import { keyAmong } from "./pairing.ts";

function columnOf(scope: Scope, table: Table, heading: string, at: Span): number {
  return table.column(heading) ?? scope.fail(at, table.noColumn(heading));
}

function step(scope: Scope, node: NodeOf<"index">, target: Value, index: Value, at: Span): Value {
  const table = target instanceof Vector ? tableOf(target) : target instanceof Table ? target : undefined;
  const key = keyAmong(scope, index, table, at);
  if (target instanceof Vector) {
    const place = target.placeOf(key);
    if (place !== undefined) return target.at(place);
    scope.fail(node, `${scope.spelling(node.target)} has no member ${showKey(key)}.${keysAdvice(target, key)}`);
  }
  if (target instanceof Table) {
    const row = target.rowOf(key);
    if (row !== undefined) return new RowRef(target, row);
    const advice = target.named
      ? didYouMean(String(key), target.keys.map(String)) || " Its first column names its rows."
      : " Its rows are counted from 1, because the cells of its first column do not name them all differently.";
    scope.fail(node, `The table ${quote(target.name)} has no row ${showKey(key)}.${advice}`);
  }
  if (target instanceof RowRef)
    return new CellRef(target.table, target.row, columnOf(scope, target.table, String(key), node));
  scope.fail(node, `${scope.spelling(node)} has an index too many: ${describe(target)} has no members.`);
}

/** A member of `family`, or else of what the node's target gives. A set as an index gives a member for each of its own. */
export function lookUpIndex(scope: Scope, node: NodeOf<"index">, family?: FamilyEntry): Value {
  const source = family ?? { target: scope.data(node.target) };
  const member = (indices: Value[]): Value => {
    scope.budget.work(2 * indices.length);
    if (!("target" in source)) return familyMember(scope, source, indices, node.indices, node);
    return indices.reduce(
      (value: Value, index, at) => step(scope, node, value, index, node.indices[at]),
      source.target,
    );
  };
  const indices = node.indices.map((index) => {
    const value = scope.data(index);
    return value instanceof Table ? scope.rowsOf(value) : value;
  });
  const [set, second] = indices.filter((index) => index instanceof Vector);
  if (second)
    scope.fail(
      node,
      "Only one index at a time may be a set. Write the name alone for all members, or x[i, j] … for i in I, j in J.",
    );
  if (!set) return member(indices);
  const members = memberwise(scope, node, indices, member) as Vector;
  if (set.naming || set.depth > 1) return members;
  return new Vector(members.length, members.at, undefined, members.hasVariables, members.depth, set);
}

export function lookUpField(scope: Scope, node: NodeOf<"field">): Value {
  const target = scope.data(node.target);
  if (!(target instanceof Table || target instanceof RowRef)) {
    const advice = `Only a table and its rows have columns. For the row of that name, write TABLE.${node.heading}[…].`;
    scope.fail(node, `${scope.spelling(node.target)} is ${describe(target)}. ${advice}`);
  }
  const table = target instanceof Table ? target : target.table;
  const last = scope.note(node, (): { table?: Table; cells?: Vector } => ({}));
  if (last.table !== table || !last.cells) {
    const column = columnOf(scope, table, node.heading, node);
    last.table = table;
    last.cells = new Vector(table.length, (row) => new CellRef(table, row, column), scope.rowsOf(table).naming);
  }
  return target instanceof RowRef ? last.cells.at(target.row) : last.cells;
}
