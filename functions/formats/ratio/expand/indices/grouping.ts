import { InputError } from "../../../../model/errors.ts";
import { TooLargeError } from "../../../../model/limits.ts";
import type { Key } from "../../../tables/index.ts";
import { type Clause, freeNames, type Syntax, ungrouped } from "../../syntax/tree.ts";
import type { Scope } from "../scope.ts";
import { CellRef, RowRef, type Value, type Vector } from "../values.ts";
import { likenessAgainst } from "./equality.ts";
import { Inputs } from "./memo.ts";
import { linkFor } from "./pairing.ts";

/** The side of an equation that depends on a loop's index alone, and the one that does not depend on it. */
type Equation = readonly [own: Syntax, given: Syntax];

const GROUPED_BYTES = 16;

function conjuncts(condition: Syntax): Syntax[] {
  const node = ungrouped(condition);
  return node.kind === "logic" && node.operator === "and" ? node.operands.flatMap(conjuncts) : [node];
}

function equationsOn(scope: Scope, index: string, later: Clause[]): Equation[] {
  const inner = new Set(later.flatMap((clause) => (clause.kind === "for" ? [clause.index] : [])));
  if (inner.has(index)) return [];
  const isOwn = (names: string[]): boolean =>
    names.includes(index) &&
    names.every((name) => name === index || !(inner.has(name) || scope.bound(name) !== undefined));
  const isGiven = (names: string[]): boolean => !names.some((name) => name === index || inner.has(name));
  const conditions = later.flatMap((clause) => (clause.kind === "if" ? conjuncts(clause.condition) : []));
  return conditions.flatMap((node): Equation[] => {
    if (node.kind !== "comparison" || node.signs.join() !== "=") return [];
    const names = node.operands.map((operand) => [...freeNames(operand)]);
    const side = [0, 1].find((at) => isOwn(names[at]) && isGiven(names[1 - at]));
    return side === undefined ? [] : [[node.operands[side], node.operands[1 - side]]];
  });
}

/**
 * `for a in ads if a.channel = c` runs once for each `c`, and should not pass over all the ads each time. So from its
 * second run on, a loop with such equations takes its members from groups that are made once. A group holds all that
 * may pass, and some that do not: the conditions still decide.
 */
export class Grouping {
  private readonly scope: Scope;
  private readonly index: string;
  private readonly equations: Equation[];
  private readonly inputs: Inputs;
  /** One of each kind that an own side gives: a row for each table, a cell for each column, and a text. */
  private readonly samples = new Map<unknown, Value>();
  private set?: Vector;
  /** The places in `set`, by the likenesses of their own sides. Null where these cannot all be worked out. */
  private groups?: Map<Key, number[]> | null;

  constructor(scope: Scope, index: string, later: Clause[]) {
    this.scope = scope;
    this.index = index;
    this.equations = equationsOn(scope, index, later);
    const names = this.equations.flatMap(([own]) => [...freeNames(own)]).filter((name) => name !== index);
    this.inputs = new Inputs(scope, names);
  }

  /** Whether a value may equal a row by something else than the row's key. */
  private isLinked(value: Value, row: Value, at: Syntax): boolean {
    if (!(row instanceof RowRef)) return false;
    if (typeof value === "string") return !row.table.named;
    return (
      (value instanceof RowRef || value instanceof CellRef) && linkFor(this.scope, value, row.table, at) !== undefined
    );
  }

  /** Undefined where a side cannot be worked out: an earlier condition may be there to guard against just that. */
  private keyOf(side: 0 | 1): Key | undefined {
    const { scope } = this;
    const { length } = scope.bindings;
    try {
      const keys = this.equations.map((sides) => {
        const value = scope.data(sides[side]);
        const isLinked = (own: Value): boolean =>
          this.isLinked(value, own, sides[1]) || (!(own instanceof RowRef) && this.isLinked(own, value, sides[0]));
        if (side === 0)
          this.samples.set(
            value instanceof RowRef ? value.table : value instanceof CellRef ? value.labels : typeof value,
            value,
          );
        else if ([...this.samples.values()].some(isLinked)) return undefined;
        return likenessAgainst(scope, [value, sides[side]], sides[1 - side]);
      });
      return keys.length === 1 ? keys[0] : keys.includes(undefined) ? undefined : JSON.stringify(keys);
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof TooLargeError) throw error;
      scope.bindings.length = length;
      return undefined;
    }
  }

  private makeGroups(set: Vector): Map<Key, number[]> | null {
    const { budget, bindings } = this.scope;
    budget.expand(3 * set.length);
    budget.keep(GROUPED_BYTES * set.length);
    const groups = new Map<Key, number[]>();
    for (let place = 0; place < set.length; place++) {
      bindings.push({ name: this.index, value: set.at(place) });
      const key = this.keyOf(0);
      bindings.pop();
      if (key === undefined) return null;
      const group = groups.get(key);
      if (group) group.push(place);
      else groups.set(key, [place]);
    }
    return groups;
  }

  /** The places in the loop's set at which its conditions can hold; undefined for all of them. */
  candidates(set: Vector): readonly number[] | undefined {
    if (!this.equations.length) return undefined;
    if (!this.inputs.areUnchanged() || this.set !== set) {
      [this.set, this.groups] = [set, undefined];
      return undefined;
    }
    if (this.groups === undefined) this.groups = this.makeGroups(set);
    const key = this.groups ? this.keyOf(1) : undefined;
    return key === undefined ? undefined : (this.groups?.get(key) ?? []);
  }
}
