import { isFiniteScalar, isScalar } from "../../../expression/tree/scalar.ts";
import { bytesOf, Tree, VariableRef } from "../../../expression/tree/tree.ts";
import { MAX_NESTING } from "../../../model/limits.ts";
import type { Objective } from "../../../model/problem.ts";
import { quote } from "../../../model/wording.ts";
import { storeObjective } from "../../store.ts";
import { type Datum, type Key, memberName, readTable } from "../../tables/index.ts";
import type { Label, StatementOf } from "../syntax/tree.ts";
import type { Evaluator } from "./evaluator.ts";
import { forEachIndex } from "./indices/loops.ts";
import { Members } from "./members.ts";
import { Family, hasVariables, type Value, Vector, vectorOf } from "./values.ts";

/** For each character of a table in the text: its cells as texts, and as numbers. */
const TABLE_BYTES = 8;
const MEMBER_BYTES = 80;

export function valueOfDatum(datum: Datum): Value {
  return Array.isArray(datum) ? vectorOf(datum.map(valueOfDatum)) : datum;
}

/** Works out definitions and tables, but for those that the data replaces, and keeps the quantities among them. */
export class Definitions {
  /** The names of the definitions that have variables in them. */
  readonly quantityNames = new Set<string>();
  private readonly scope: Evaluator;
  private readonly given: ReadonlyMap<string, Datum>;
  /** Where each name is first defined, and with how many indices. */
  private readonly firsts = new Map<string, { label: Label; arity: number }>();
  private readonly members = new Map<string, Members>();

  constructor(scope: Evaluator, given: ReadonlyMap<string, Datum>) {
    this.scope = scope;
    this.given = given;
  }

  private claim(label: Label, arity: number): void {
    const known = this.firsts.get(label.name);
    if (known && (known.arity !== arity || arity === 0))
      this.scope.fail(label, `${quote(label.name)} is already defined on line ${known.label.line}. Rename one.`);
    if (!known) this.firsts.set(label.name, { label, arity });
  }

  table({ label, text }: StatementOf<"table">): void {
    const { names, budget } = this.scope;
    this.claim(label, 0);
    if (this.given.has(label.name)) return;
    budget.expand(0);
    budget.keep(TABLE_BYTES * text.length);
    names.defined.set(label.name, readTable(label.name, text, label.line + 1));
  }

  private valueOf({ value: node }: StatementOf<"definition">): Value {
    const { scope } = this;
    const { held } = scope.budget;
    let value = scope.evaluate(node);
    if (value instanceof Family) scope.mismatch(value, node, "a value");
    if (value instanceof Vector && value.depth > MAX_NESTING)
      scope.fail(node, `Lists nest at most ${MAX_NESTING} deep.`);
    if (value instanceof Tree || value instanceof VariableRef) value = scope.settled(value, node);
    const bytes = value instanceof Vector ? scope.budget.held - held : 0;
    scope.budget.held = held;
    scope.budget.keep(MEMBER_BYTES + bytes + (value instanceof Tree ? bytesOf(value) / 4 : 0));
    return value;
  }

  define(statement: StatementOf<"definition">): void {
    const { scope } = this;
    const { label, clauses } = statement;
    const { defined } = scope.names;
    const arity = label.indices?.length ?? clauses.filter((clause) => clause.kind === "for").length;
    this.claim(label, arity);
    if (this.given.has(label.name)) return;
    if (!arity) {
      defined.set(label.name, this.valueOf(statement));
      return;
    }
    // A member may be defined by earlier ones, as in d[t] = 0.9 d[t - 1].
    const members = this.members.get(label.name) ?? new Members();
    this.members.set(label.name, members);
    defined.set(label.name, members.vector());
    scope.names.growing = label.name;
    forEachIndex(scope, clauses, () => {
      const indices = label.indices?.map((index) => scope.data(index)) ?? scope.bindings.map(({ value }) => value);
      const keys = indices.map((index, at) => scope.key(index, label.indices?.[at] ?? label));
      const value = this.valueOf(statement);
      if (members.has(keys))
        scope.fail(
          label,
          `${quote(memberName(label.name, keys))} is defined twice. Put every index in its name, or leave one out with an if.`,
        );
      members.add(keys, indices, value);
      defined.set(label.name, members.vector());
    });
    scope.names.growing = undefined;
  }

  /** Every definition with variables in it, member by member. */
  quantities(): Record<string, Objective> | undefined {
    const { scope } = this;
    const found: [string, Objective][] = [];
    for (const [name, { label }] of this.firsts) {
      const value = scope.names.defined.get(name) as Value;
      if (!hasVariables(value)) continue;
      this.quantityNames.add(name);
      const visit = (member: Value, keys: Key[]): void => {
        if (member instanceof Vector) {
          scope.budget.expand(member.length);
          for (let place = 0; place < member.length; place++) visit(member.at(place), [...keys, member.keyAt(place)]);
        } else if (hasVariables(member) || (isScalar(member) && isFiniteScalar(member))) {
          const tree = scope.settled(member, label);
          scope.budget.keep(MEMBER_BYTES + bytesOf(tree));
          found.push([keys.length ? memberName(name, keys) : name, storeObjective(tree, scope.builder)]);
        }
      };
      scope.begin(label);
      scope.budget.expand(0);
      visit(value, []);
    }
    return found.length ? Object.fromEntries(found) : undefined;
  }
}
