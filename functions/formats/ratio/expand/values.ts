// What an expression can stand for. No value changes once it is made, so any may be held in many places.

import { isScalar, rounded, type Scalar } from "../../../expression/tree/scalar.ts";
import { Tree, VariableRef } from "../../../expression/tree/tree.ts";
import { quote } from "../../../model/wording.ts";
import { type Key, Table } from "../../tables/index.ts";
import type { Labels } from "../../tables/keys/labels.ts";

export type Value = Scalar | string | VariableRef | Tree | CellRef | RowRef | Vector | Table | Family;

export class RowRef {
  readonly table: Table;
  readonly row: number;

  constructor(table: Table, row: number) {
    this.table = table;
    this.row = row;
  }

  get key(): Key {
    return plainKey(this.table.keys[this.row]);
  }
}

/** A cell is read only once its use is known: as a number, a bound, or a name. */
export class CellRef {
  readonly table: Table;
  readonly row: number;
  readonly column: number;

  constructor(table: Table, row: number, column: number) {
    this.table = table;
    this.row = row;
    this.column = column;
  }

  get text(): string {
    return this.table.text(this.row, this.column);
  }

  get labels(): Labels {
    return this.table.labels(this.column);
  }
}

/** A cell itself, or the first of a row. */
export function cellOf(value: Value): CellRef | undefined {
  return value instanceof RowRef
    ? new CellRef(value.table, value.row, 0)
    : value instanceof CellRef
      ? value
      : undefined;
}

/** What the members of a vector are called. */
export interface Naming {
  readonly keyAt: (place: number) => Key;
  readonly placeOf: (key: Key) => number | undefined;
  /** The table whose rows they stand for. */
  readonly table?: Table;
  /** Whether some stand for the rows of another table. */
  readonly isMixed?: boolean;
  /** Whether the members came in no order that the model states, so that they cannot pair up with a list's. */
  readonly unordered?: boolean;
}

export function namingOf(keys: readonly Key[], more: Pick<Naming, "table" | "unordered">): Naming {
  let places: Map<Key, number> | undefined;
  const placeOf = (key: Key): number | undefined => {
    places ??= new Map(keys.map((each, place) => [each, place]));
    return places.get(key);
  };
  return { keyAt: (place) => keys[place], placeOf, ...more };
}

/** A list, a column or a family, whose members may be vectors again. Only a list has no keys: it is counted from 1. */
export class Vector {
  readonly length: number;
  readonly at: (place: number) => Value;
  readonly naming?: Naming;
  /** Whether any member has variables in it. */
  readonly hasVariables: boolean;
  /** How many vectors deep it is. */
  readonly depth: number;
  /** Of a slice such as `x[1..T]`, and of what is worked out from one: the list that picked its members. */
  readonly picks?: Vector;

  constructor(
    length: number,
    at: (place: number) => Value,
    naming?: Naming,
    hasVariables = false,
    depth = 1,
    picks?: Vector,
  ) {
    this.length = length;
    this.at = at;
    this.naming = naming;
    this.hasVariables = hasVariables;
    this.depth = depth;
    this.picks = picks;
  }

  keyAt(place: number): Key {
    return this.naming ? this.naming.keyAt(place) : place + 1;
  }

  placeOf(key: Key): number | undefined {
    if (this.naming) return this.naming.placeOf(key);
    return Number.isInteger(key) && Number(key) >= 1 && Number(key) <= this.length ? Number(key) - 1 : undefined;
  }
}

/** The one table whose rows a vector's members stand for. */
export const tableOf = ({ naming }: Vector): Table | undefined => (naming?.isMixed ? undefined : naming?.table);

export const depthOf = (value: Value): number => (value instanceof Vector ? value.depth : 0);

export function vectorOf(items: readonly Value[], naming?: Naming, picks?: Vector): Vector {
  const deepest = items.reduce((most: number, item) => Math.max(most, depthOf(item)), 0);
  return new Vector(items.length, (place) => items[place], naming, items.some(hasVariables), deepest + 1, picks);
}

/** A family of variables that is never declared, as a whole. Its members are yet to come. */
export class Family {
  readonly name: string;

  constructor(name: string) {
    this.name = name;
  }
}

/** True also of a tree whose terms have cancelled. */
export function hasVariables(value: Value): boolean {
  if (value instanceof Vector) return value.hasVariables;
  return value instanceof Tree || value instanceof VariableRef || value instanceof Family;
}

/** `7` and `"7"` are one key, as they are in a member's name. */
export function plainKey(key: Key): Key {
  if (typeof key === "number") return key + 0;
  const first = key.charCodeAt(0);
  return first >= 45 && first <= 57 && String(Number(key)) === key && Number.isFinite(Number(key)) ? Number(key) : key;
}

export function showKey(key: Key): string {
  return typeof key === "number" ? String(key) : quote(key);
}

/** A value in a few words, for a message. */
export function describe(value: Value): string {
  if (typeof value === "string") return `the text ${quote(value)}`;
  if (isScalar(value)) return `the number ${rounded(value)}`;
  if (value instanceof Table) return `the table ${quote(value.name)}`;
  if (value instanceof RowRef) return `the row ${showKey(value.key)} of ${quote(value.table.name)}`;
  if (value instanceof CellRef) return `the cell ${quote(value.text)}`;
  if (value instanceof Vector) return `${value.naming ? "a column or family" : "a list"} of ${value.length}`;
  if (value instanceof Family) return "a family of variables";
  return value instanceof VariableRef ? "a variable" : "an expression with variables in it";
}
