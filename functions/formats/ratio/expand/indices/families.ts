// Families of variables: their declarations and their members.

import { VariableRef } from "../../../../expression/tree/tree.ts";
import { didYouMean, quote } from "../../../../model/wording.ts";
import { type Key, memberName, Table } from "../../../tables/index.ts";
import type { Label, Span, StatementOf, Syntax } from "../../syntax/tree.ts";
import { Members } from "../members.ts";
import type { FamilyEntry } from "../names.ts";
import type { Scope } from "../scope.ts";
import { namingOf, plainKey, RowRef, showKey, tableOf, type Value, Vector, vectorOf } from "../values.ts";
import { forEachIndex } from "./loops.ts";
import { keyAmong } from "./pairing.ts";

const DECLARED_BYTES = 80;

/** Whether a declaration says which members a family has. `binary x["a"]` and one with an `if` only pick some. */
export function declaresMembers({ type, clauses }: StatementOf<"declaration">, { indices }: Label): boolean {
  if (!indices) return false;
  return (
    type === "plain" || !(indices.every(({ kind }) => kind === "text") || clauses.some(({ kind }) => kind === "if"))
  );
}

function checkArity(scope: Scope, family: FamilyEntry, count: number, at: Span): void {
  family.arity ??= count;
  if (count === family.arity) return;
  const indices = family.arity === 1 ? "one index" : `${family.arity} indices`;
  scope.fail(at, `${quote(family.name)} has ${indices} elsewhere, and ${count} here. Give it as many everywhere.`);
}

function namedMember(scope: Scope, family: FamilyEntry, keys: Key[], at: Span): Value {
  if (family.name.includes("[")) scope.fail(at, `${quote(family.name)} is one variable, and takes no further index.`);
  const name = memberName(family.name, keys);
  if (keys.length > 1 && keys.some((key) => typeof key === "string" && key.includes(","))) {
    const spelling = keys.map(showKey).join(", ");
    const known = family.spellings.get(name) ?? spelling;
    if (known !== spelling)
      scope.fail(
        at,
        `The members [${known}] and [${spelling}] would both be named ${quote(name)}. Rename a key with a comma.`,
      );
    family.spellings.set(name, spelling);
  }
  return scope.variable(name, at);
}

/** The values of one index in a declaration: a set, or a single one where that has one reading. */
function indexSet(scope: Scope, label: Label, node: Syntax, isRepeated: boolean): Vector {
  const value = scope.data(node);
  if (value instanceof Vector || value instanceof Table) {
    const set = scope.set(value, node);
    if (value instanceof Table || node.kind === "range") return set;
    scope.budget.expand(2 * set.length);
    scope.budget.hold(DECLARED_BYTES * set.length);
    const seen = new Set<Key>();
    for (let place = 0; place < set.length; place++) {
      const key = scope.key(set.at(place), node);
      if (seen.has(key))
        scope.fail(
          node,
          `${showKey(key)} stands twice here, so two members would get one name. Write unique(…) around it.`,
        );
      seen.add(key);
    }
    return set;
  }
  const key = scope.key(value, node);
  if (typeof key === "number" && typeof value !== "string" && !isRepeated)
    scope.fail(
      label,
      `${scope.spelling(label)} has two readings. Write 1..${key} for ${key} members, or ${key}..${key} for that one alone.`,
    );
  return vectorOf([value]);
}

/** Visits the keys of each member that a declaration names, with the values that they came from. */
export function forEachDeclared(
  scope: Scope,
  { clauses }: StatementOf<"declaration">,
  label: Label,
  visit: (keys: Key[], indices: Value[]) => void,
): void {
  const nodes = label.indices ?? [];
  forEachIndex(scope, clauses, () => {
    const sets = nodes.map((node) => indexSet(scope, label, node, clauses.length > 0));
    const count = sets.some((set) => !set.length) ? 0 : sets.reduce((total, set) => total * set.length, 1);
    scope.budget.expand(count * (1 + sets.length));
    for (let turn = 0; turn < count; turn++) {
      let stride = count;
      const indices = sets.map((set) => {
        stride /= set.length;
        return set.at(Math.floor(turn / stride) % set.length);
      });
      visit(
        indices.map((index, at) => scope.key(index, nodes[at])),
        indices,
      );
    }
  });
}

/** A declaration may stand anywhere, so it is worked out where its family is first needed. */
export function declaredMembers(scope: Scope, family: FamilyEntry): Vector | undefined {
  if (family.members || !family.declarations.length) return family.members?.vector();
  const members = new Members();
  family.members = members;
  const { bindings } = scope;
  scope.bindings = [];
  try {
    for (const [statement, label] of family.declarations) {
      checkArity(scope, family, label.indices?.length ?? 0, label);
      forEachDeclared(scope, statement, label, (keys, indices) => {
        scope.budget.keep(DECLARED_BYTES * keys.length);
        if (!members.has(keys)) members.add(keys, indices, namedMember(scope, family, keys, label));
      });
    }
  } catch (error) {
    family.members = undefined;
    throw error;
  } finally {
    scope.bindings = bindings;
  }
  return members.vector();
}

/** Says which keys a vector does have, where it lacks one. */
export function keysAdvice({ naming, length }: Vector, key: Key): string {
  if (!length) return " It has no members.";
  if (!naming) return ` It is counted from 1 to ${length}.`;
  const keys = Array.from({ length }, (_, place) => naming.keyAt(place));
  const range = ` Its ${length} keys run from ${showKey(keys[0])} to ${showKey(keys[length - 1])}.`;
  return (typeof key === "string" && didYouMean(key, keys.map(String))) || range;
}

/** A member that exists once it is used. The first table whose row is an index gives that index its keys. */
function usedMember(scope: Scope, family: FamilyEntry, indices: Value[], nodes: Syntax[], at: Span): Value {
  const keys = indices.map((index, place) => {
    const node = nodes[place];
    if (index instanceof RowRef) family.tables[place] ??= index.table;
    const key = keyAmong(scope, index, family.tables[place], node);
    // Any index makes a new variable here, so one that arithmetic left as a fraction is a mistake.
    if (typeof key === "number" && !Number.isInteger(key) && ["product", "call", "group"].includes(node.kind))
      scope.fail(node, `This index comes to ${key}. Make it whole with floor(…) or ceil(…).`);
    return key;
  });
  return namedMember(scope, family, keys, at);
}

/** The member at these indices, which came from `nodes`. */
export function familyMember(scope: Scope, family: FamilyEntry, indices: Value[], nodes: Syntax[], at: Span): Value {
  let member: Value | undefined = declaredMembers(scope, family);
  checkArity(scope, family, indices.length, at);
  if (!member) return usedMember(scope, family, indices, nodes, at);
  for (let level = 0; level < indices.length; level++) {
    const vector = member as Vector;
    const key = keyAmong(scope, indices[level], tableOf(vector), nodes[level]);
    const place = vector.placeOf(key);
    if (place === undefined) {
      const keys = indices.map((index, each) => (each === level ? key : scope.key(index, nodes[each])));
      const declared = `${quote(family.name)} as line ${family.declarations[0][1].line} declares it`;
      scope.fail(at, `${quote(memberName(family.name, keys))} is outside ${declared}.${keysAdvice(vector, key)}`);
    }
    member = vector.at(place);
  }
  return member;
}

/** The members that each family has come to have without a declaration. To be called once all statements are read. */
export function usedMembers(scope: Scope): (name: string) => Vector {
  const found = new Map<string, [Key[], Value[]]>();
  scope.builder.variables.forEach(({ name }, position) => {
    const bracket = name.indexOf("[");
    if (bracket < 0 || !name.endsWith("]")) return;
    const [keys, members] = found.get(name.slice(0, bracket)) ?? [[], []];
    if (!keys.length) found.set(name.slice(0, bracket), [keys, members]);
    keys.push(plainKey(name.slice(bracket + 1, -1)));
    members.push(new VariableRef(position));
  });
  return (name) => {
    const [keys, members] = found.get(name) ?? [[], []];
    const { arity, tables } = scope.names.family(name);
    return vectorOf(members, namingOf(keys, { unordered: true, table: arity === 1 ? tables[0] : undefined }));
  };
}
