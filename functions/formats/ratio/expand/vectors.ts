// Whole columns: vectors combine member by member, with each other and with single values.

import { bytesOf, Tree } from "../../../expression/tree/tree.ts";
import type { Key } from "../../tables/index.ts";
import type { Span } from "../syntax/tree.ts";
import { keyAmong, noteCounting } from "./indices/pairing.ts";
import type { Scope } from "./scope.ts";
import { RowRef, showKey, tableOf, type Value, Vector, vectorOf } from "./values.ts";

/** A place in a vector, and a number or a reference in it. */
const MEMBER_BYTES = 24;

/** Copying a tree of up to this many terms takes no more than the steps that are counted for any member. */
const FEW_TERMS = 4;

export function memberBytes(value: Value): number {
  return MEMBER_BYTES + (value instanceof Tree ? bytesOf(value) : 0);
}

/** Which member of a list stands beside each of a vector with keys. Undefined where they pair up by position. */
function placesInList(scope: Scope, at: Span, keyed: Vector, { picks, length }: Vector): number[] | undefined {
  const table = keyed.naming?.table;
  if (table) noteCounting(scope, table, at);
  if (!picks) return undefined;
  const picked = Array.from({ length }, (_, place) => scope.key(picks.at(place), at));
  const keys = picked.map((_, place) => keyed.keyAt(place));
  if (table) for (const key of picked) scope.notePlace(table, key, at);
  const shared = new Set(picked.filter((key) => keyed.placeOf(key) !== undefined)).size;
  let isDoubtful = shared === length && picked.some((key, place) => key !== keys[place]);
  if (picked.every((key, place) => key === Number(picked[0]) + place) && keys.every(Number.isInteger)) {
    // `held[1..T]` and `held[0..T - 1]` both follow the weeks of a table, in whatever order its rows are.
    const first = keys.reduce((least: number, key) => Math.min(least, Number(key)), Infinity);
    const places = keys.map((key) => Number(key) - first);
    const isRun = places.every((place) => place < length);
    if (isRun && shared) return places;
    isDoubtful = (isRun || shared > 0) && places.some((place, row) => place < places[row - 1]);
  }
  if (isDoubtful)
    scope.warn(
      at,
      () =>
        `In ${scope.spelling(at)}, members that a list picks pair up by position, though the keys of the other side are in another order. To pair them by name, use an index, as in x[i] * c[i] for i in I.`,
    );
  return undefined;
}

/** The members of `other`, in the order of `lead`'s. */
function pairedWith(scope: Scope, at: Span, lead: Vector, other: Vector): (place: number) => Value {
  const { naming } = lead;
  if (other.naming === naming || !other.naming || !naming) {
    if (naming?.unordered && !other.naming)
      scope.fail(
        at,
        "A family that is not declared has no order to pair up with a list in. Declare it: variables x[1..n].",
      );
    if (other.length !== lead.length)
      scope.fail(
        at,
        `In ${scope.spelling(at)}, ${lead.length} members cannot pair up with ${other.length}. Make the lengths equal, or use an index.`,
      );
    const places = naming && !other.naming && placesInList(scope, at, lead, other);
    return places ? (place) => other.at(places[place]) : other.at;
  }
  const refuse = (key: Key, fault = "is on one side only. Add it to the other"): never =>
    scope.fail(at, `In ${scope.spelling(at)}, members pair up by name, and ${showKey(key)} ${fault}, or use an index.`);
  const [own, table] = [tableOf(lead), tableOf(other)];
  const places = Array.from({ length: lead.length }, (_, place) => {
    const key = lead.keyAt(place);
    const row = own && own !== table ? own.rowOf(key) : undefined;
    const paired =
      own && own === table ? key : keyAmong(scope, own && row !== undefined ? new RowRef(own, row) : key, table, at);
    return other.placeOf(paired) ?? refuse(key);
  });
  scope.budget.work(other.length >> 4);
  const uses = new Uint32Array(other.length);
  for (const place of places) uses[place]++;
  const odd = uses.findIndex((count) => count !== 1);
  if (odd >= 0) refuse(other.keyAt(odd), uses[odd] ? "stands twice on one side. Make the names differ" : undefined);
  return (place) => other.at(places[place]);
}

/** Visits the members that stand together, where some of the values are vectors. Gives the vector whose order it follows. */
function forEachPairing(scope: Scope, at: Span, values: Value[], visit: (members: Value[], key: Key) => void): Vector {
  const vectors = values.filter((value) => value instanceof Vector);
  const lead = vectors.find((vector) => vector.naming) ?? vectors.find((vector) => vector.picks) ?? vectors[0];
  scope.budget.expand(lead.length * (1 + values.length));
  const sources = values.map((value) => (value instanceof Vector ? pairedWith(scope, at, lead, value) : () => value));
  for (let place = 0; place < lead.length; place++) {
    const members = sources.map((source) => source(place));
    const deeper = members.reduce((count: number, member) => count + Number(member instanceof Vector), 0);
    if (deeper && deeper < vectors.length)
      scope.fail(
        at,
        `In ${scope.spelling(at)}, one side has more indices than the other. Write the indices out, as in sum(a[i] * x[i, j] for i in I, j in J).`,
      );
    for (const member of members)
      if (member instanceof Tree && member.positions.length + member.parts.length > FEW_TERMS) scope.reused(member);
    visit(members, lead.keyAt(place));
  }
  return lead;
}

const isVector = (value: Value): boolean => value instanceof Vector;

/** Applies an operation on single values to values that may be vectors. */
export function memberwise(scope: Scope, at: Span, values: Value[], operation: (members: Value[]) => Value): Value {
  if (!values.some(isVector)) return operation(values);
  const items: Value[] = [];
  const lead = forEachPairing(scope, at, values, (members) => {
    const item = memberwise(scope, at, members, operation);
    scope.budget.hold(memberBytes(item));
    items.push(item);
  });
  return vectorOf(items, lead.naming, lead.picks);
}

/** As `memberwise`, for no result, and with the keys that lead to the members. */
export function forEachMember(
  scope: Scope,
  at: Span,
  values: Value[],
  visit: (members: Value[], keys: Key[]) => void,
  keys: Key[] = [],
): void {
  if (!values.some(isVector)) visit(values, keys);
  else forEachPairing(scope, at, values, (members, key) => forEachMember(scope, at, members, visit, [...keys, key]));
}

/** Visits every single value in a value, however its vectors nest. */
export function forEachLeaf(scope: Scope, value: Value, visit: (leaf: Value) => void): void {
  if (!(value instanceof Vector)) {
    visit(value);
    return;
  }
  scope.budget.expand(value.length);
  for (let place = 0; place < value.length; place++) forEachLeaf(scope, value.at(place), visit);
}
