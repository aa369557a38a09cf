// When two values of the data are the same, for `=`, `!=` and `in`.
import { didYouMean, quote } from "../../../../model/wording.ts";
import type { Key, Table } from "../../../tables/index.ts";
import { areAlike, likenessOf } from "../../../tables/keys/labels.ts";
import type { Node, NodeOf } from "../../syntax/tree.ts";
import type { Scope } from "../scope.ts";
import { Cell, isScalar, plainKey, Row, showKey, type Value, type Vector } from "../values.ts";
import { keysIn } from "./pairing.ts";

/** A value, and where it came from. */
export type Operand = readonly [value: Value, node: Node];

/** The number that a cell among texts spells, as `01` does. */
function amountOf(value: Value): number | undefined {
  return value instanceof Cell ? value.table.labels(value.column).amountAt(value.row) : undefined;
}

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

function warnOfSpellings(scope: Scope, at: Node, first: Key, second: Key): void {
  const pair = `${showKey(first)} does not match ${showKey(second)}`;
  scope.warn(at, () => `${pair}, since they are spelled differently. If they are one, spell them alike.`);
}

/** Against a number that is written out, a cell must be a number. */
function labelAgainst(scope: Scope, [value, node]: Operand, other: Node): Key {
  if (value instanceof Cell && other.kind === "number") return value.table.number(value.row, value.column);
  if (value instanceof Cell && other.kind === "text") checkOccurs(scope, value, other);
  return scope.label(value, node);
}

/** Whether a label that missed a cell is told of elsewhere: it is a text of the model, or another cell holds it. */
function isAccountedFor([value]: Operand, [, other]: Operand, label: Key): boolean {
  if (!(value instanceof Cell)) return false;
  return (other.kind === "text" && typeof label === "string") || value.table.labels(value.column).has(label);
}

export function areEqual(scope: Scope, left: Operand, right: Operand): boolean {
  const a = left[0];
  const b = right[0];
  const paired = a instanceof Row && b instanceof Row ? keysIn(scope, a, b.table, left[1]) : undefined;
  if (paired) return paired.has((b as Row).key);
  const first = labelAgainst(scope, left, right[1]);
  const second = labelAgainst(scope, right, left[1]);
  if (first === second) return true;
  if (typeof first === "number" && typeof second === "number") return false;
  if (typeof second === "number" && isScalar(b) && amountOf(a) === second) return true;
  if (typeof first === "number" && isScalar(a) && amountOf(b) === first) return true;
  if (areAlike(first, second) && !isAccountedFor(left, right, second) && !isAccountedFor(right, left, first))
    warnOfSpellings(scope, left[1], second, first);
  return false;
}

/**
 * What one side of an equation shares with any value of the `other` that it equals, or nearly equals. Undefined where
 * there is no one such thing.
 */
export function likenessAgainst(scope: Scope, operand: Operand, other: Node): Key | undefined {
  const label = labelAgainst(scope, operand, other);
  const likeness = likenessOf(label);
  return typeof label === "number" || (amountOf(operand[0]) ?? likeness) === likeness ? likeness : undefined;
}

/** The members of a set, as `areEqual` takes them. */
interface Contents {
  /** For each label, whether a member with it is a plain number. */
  labels: Map<Key, boolean>;
  amounts: Set<number | undefined>;
  /** The labels that are not their own likeness, by that. */
  spellings: Map<Key, Key>;
  /** Where the members are rows. */
  table?: Table;
}

const MEMBER_BYTES = 40;

function contentsOf(scope: Scope, set: Vector, at: Node): Contents {
  scope.budget.expand(4 * set.length);
  scope.budget.hold(MEMBER_BYTES * set.length);
  const contents: Contents = { labels: new Map(), amounts: new Set(), spellings: new Map() };
  for (let place = 0; place < set.length; place++) {
    const member = set.at(place);
    const label = scope.label(member, at);
    if (member instanceof Row) contents.table = member.table;
    if (!contents.labels.get(label)) contents.labels.set(label, isScalar(member));
    if (typeof label === "number") continue;
    contents.amounts.add(amountOf(member));
    if (likenessOf(label) !== label) contents.spellings.set(likenessOf(label), label);
  }
  return contents;
}

export function isMember(scope: Scope, operand: Operand, [collection, place]: Operand): boolean {
  const [value, node] = operand;
  const label = scope.label(value, node);
  if (value instanceof Cell && place.kind === "list")
    scope.note(place.items, () => {
      for (const item of place.items) if (item.kind === "text") checkOccurs(scope, value, item);
    });
  const set = scope.set(collection, place);
  const number = typeof label === "number" ? label : amountOf(value);
  if (place.kind === "range")
    return number !== undefined && set.length > 0 && set.placeOf(number - Number(set.at(0)) + 1) !== undefined;

  const { labels, amounts, spellings, table } = scope.lasting(set, () => contentsOf(scope, set, place));
  const paired = value instanceof Row && table ? keysIn(scope, value, table, node) : undefined;
  if (paired) {
    scope.budget.work(paired.size);
    return [...paired].some((key) => labels.has(key));
  }
  if (labels.has(label)) return true;
  if (number !== undefined && (isScalar(value) ? amounts.has(number) : labels.get(number))) return true;
  const likeness = likenessOf(label);
  const near = labels.has(likeness) ? likeness : spellings.get(likeness);
  if (near === undefined) return false;
  const source = place.kind === "list" && place.items[0].kind === "text" ? place.items[0] : place;
  if (!isAccountedFor(operand, [near, source], near)) warnOfSpellings(scope, node, label, near);
  return false;
}
