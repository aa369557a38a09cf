import type { Key, Table } from "../../tables/index.ts";
import { depthOf, hasVariables, RowRef, type Value, Vector } from "./values.ts";

/**
 * A declared family, or a definition with indices, while it is given its members one by one. It is no value: `vector`
 * gives one, which keeps the members that there are at that moment. Members are only ever added, each under a new
 * version number, so such a vector is a prefix of these lists, and takes no copying.
 */
export class Members {
  private readonly keys: Key[] = [];
  private readonly places = new Map<Key, number>();
  private readonly items: (Value | Members)[] = [];
  /** The version that brought each item, and the first that brought a variable. */
  private readonly versions: number[] = [];
  private variablesSince = Infinity;
  private version = 0;
  private depth = 1;
  private table?: Table;
  private isMixed = false;
  private latest?: Vector;

  has(keys: readonly Key[], level = 0): boolean {
    const item = this.items[this.places.get(keys[level]) ?? -1];
    return item instanceof Members ? item.has(keys, level + 1) : item !== undefined;
  }

  /** Adds a member at keys that have none. `indices` are the values that the keys came from. */
  add(keys: readonly Key[], indices: readonly Value[], member: Value, level = 0, version = this.version + 1): void {
    const [key, index] = [keys[level], indices[level]];
    let place = this.places.get(key);
    if (place === undefined) {
      place = this.keys.length;
      this.places.set(key, place);
      this.keys.push(key);
      this.items.push(level === keys.length - 1 ? member : new Members());
      this.versions.push(version);
      if (index instanceof RowRef) this.takeRowOf(index.table);
    }
    const item = this.items[place];
    if (item instanceof Members) item.add(keys, indices, member, level + 1, version);
    if (hasVariables(member)) this.variablesSince = Math.min(this.variablesSince, version);
    this.depth = Math.max(this.depth, keys.length - level + depthOf(member));
    this.version = version;
    this.latest = undefined;
  }

  private takeRowOf(table: Table): void {
    this.isMixed ||= table !== (this.table ?? table);
    this.table = table;
  }

  /** The same vector each time, until a member is added. */
  vector(): Vector {
    this.latest ??= this.vectorAt(this.version);
    return this.latest;
  }

  private lengthAt(version: number): number {
    let [least, most] = [0, this.versions.length];
    while (least < most) {
      const middle = (least + most) >> 1;
      if (this.versions[middle] <= version) least = middle + 1;
      else most = middle;
    }
    return least;
  }

  private vectorAt(version: number): Vector {
    const length = this.lengthAt(version);
    const at = (place: number): Value => {
      const item = this.items[place];
      if (!(item instanceof Members)) return item;
      return item.version <= version ? item.vector() : item.vectorAt(version);
    };
    const placeOf = (key: Key): number | undefined => {
      const place = this.places.get(key);
      return place !== undefined && place < length ? place : undefined;
    };
    const naming = {
      keyAt: (place: number): Key => this.keys[place],
      placeOf,
      table: this.table,
      isMixed: this.isMixed,
    };
    return new Vector(length, at, naming, this.variablesSince <= version, this.depth);
  }
}
