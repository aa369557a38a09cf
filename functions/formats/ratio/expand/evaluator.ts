import { isInteger, rounded, type Scalar, times } from "../../../expression/tree/scalar.ts";
import { isConstant, Tree, TreeSum, VariableRef, withParts } from "../../../expression/tree/tree.ts";
import { didYouMean, quote } from "../../../model/wording.ts";
import { type Key, memberName } from "../../tables/index.ts";
import type { Folder } from "../syntax/expressions.ts";
import type { Label, NodeOf, Span, Syntax } from "../syntax/tree.ts";
import { evaluateCall, forEachValue } from "./calls.ts";
import { declaredMembers } from "./indices/families.ts";
import { lookUpField, lookUpIndex } from "./indices/lookup.ts";
import { remembered } from "./indices/memo.ts";
import type { FamilyEntry } from "./names.ts";
import { Scope } from "./scope.ts";
import { CellRef, Family, hasVariables, type Value, Vector, vectorOf } from "./values.ts";
import { forEachLeaf, memberBytes, memberwise } from "./vectors.ts";

/** Works out the value of an expression's tree. */
export class Evaluator extends Scope {
  /** For the parser of a text with no data, in which every name is a variable. */
  readonly folder: Folder = {
    mention: (name) => this.builder.variable(name),
    addPlain: (total, coefficient, name) => {
      total.addTerm(this.builder.variable(name), coefficient);
      if (coefficient) this.builder.count(1);
    },
    add: (total, sign, node) => {
      const term = this.evaluate(node);
      this.addTo(node, total, sign, term);
      // A group has counted its own terms. Whatever is missed here is counted once the problem is whole.
      const last = node.kind === "product" ? node.factors.at(-1)?.node : node;
      const isNonzero = term instanceof VariableRef || (term instanceof Tree && term.values.at(-1));
      if (last?.kind === "name" && isNonzero) this.builder.count(1);
    },
  };

  evaluate(node: Syntax): Value {
    this.budget.work(1);
    switch (node.kind) {
      case "number":
        return node.value;
      case "text":
        return node.text;
      case "folded":
        return node.tree;
      case "name":
        return this.named(node.name, node);
      case "infinity":
        if (node.name === undefined || !this.isKnown(node.name)) return node.sign * Infinity;
        return node.sign < 0 ? this.scaled(node, this.named(node.name, node), -1) : this.named(node.name, node);
      case "group":
        return this.evaluate(node.inner);
      case "sum":
        return this.sum(node);
      case "product":
        return this.product(node);
      case "power":
        return this.power(node);
      case "index":
        return this.reused(lookUpIndex(this, node, this.familyAt(node.target)));
      case "field":
        return lookUpField(this, node);
      case "call":
      case "list":
      case "range":
      case "each":
        return this.bindings.length ? remembered(this, node, () => this.collection(node)) : this.collection(node);
      default:
        this.fail(node, "A condition has no value to compute with. Put it after an if.");
    }
  }

  isKnown(name: string): boolean {
    const { names } = this;
    return (
      this.bound(name) !== undefined ||
      names.defined.has(name) ||
      names.families.has(name) ||
      this.builder.index.has(name)
    );
  }

  private failUndefined(name: string, at: Span): never {
    const line = this.names.lines.get(name);
    if (line !== undefined)
      this.fail(
        at,
        `${quote(name)} is used before line ${line} has defined it. Move that definition up, or use another name.`,
      );
    if (this.names.families.has(name))
      this.fail(
        at,
        `${quote(name)} is a family of variables, and only data can stand here. To switch a row by a binary variable, write if open then ….`,
      );
    const known = [...this.bindings.map((each) => each.name), ...this.names.defined.keys()];
    const advice =
      (name.length > 1 && didYouMean(name, known)) ||
      ` Define it before the objective, give it as data, or loop over it: sum(… for ${name} in 1..n). A text goes in double quotes.`;
    this.fail(at, `${quote(name)} is not defined, and only data can stand here, not a variable.${advice}`);
  }

  private named(name: string, at: Span): Value {
    const value = this.bound(name) ?? this.names.defined.get(name);
    if (value !== undefined) {
      this.budget.expand(0);
      return this.reused(value);
    }
    const family = this.names.families.get(name);
    if (family) return declaredMembers(this, family) ?? new Family(name);
    if (this.wantsData || this.names.lines.has(name)) this.failUndefined(name, at);
    if (this.names.families.size && name.endsWith("]")) this.checkDeclared(name, at);
    return this.variable(name, at);
  }

  /** `"x[9]"` is a member of `x`, and must be a declared one too. */
  private checkDeclared(name: string, at: Span): void {
    const family = this.names.families.get(name.slice(0, name.indexOf("[")));
    if (family && declaredMembers(this, family) && !this.builder.index.has(name))
      this.fail(at, `${quote(name)} is outside ${quote(family.name)} as it is declared. Widen the declaration.`);
  }

  /** The family of variables that an indexed name stands for, unless it stands for data. */
  private familyAt(target: Syntax): FamilyEntry | undefined {
    if (target.kind !== "name") return undefined;
    const { name } = target;
    const { defined, lines, families } = this.names;
    if (this.bound(name) !== undefined || defined.has(name) || lines.has(name)) return undefined;
    if (this.wantsData && !families.get(name)?.declarations.length) this.failUndefined(name, target);
    return families.get(name) ?? this.names.family(name);
  }

  protected call(node: NodeOf<"call">): Value {
    return evaluateCall(this, node);
  }

  private collection(node: Syntax): Value {
    if (node.kind === "call") return this.call(node);
    if (node.kind === "range") return this.range(node);
    const items: Value[] = [];
    const add = (item: Value): void => {
      this.budget.hold(memberBytes(item));
      items.push(item);
    };
    for (const item of node.kind === "list" ? node.items : [node]) {
      if (item.kind === "range") forEachLeaf(this, this.range(item), add);
      else forEachValue(this, item, add);
    }
    return vectorOf(items);
  }

  private range(node: NodeOf<"range">): Vector {
    const [from, to] = [node.from, node.to].map((end) => {
      const value = this.number(this.data(end), end);
      if (!isInteger(value) || !Number.isSafeInteger(rounded(value)))
        this.fail(end, `A range runs between whole numbers of at most 15 digits, and this is ${rounded(value)}.`);
      return rounded(value);
    });
    return new Vector(Math.max(0, to - from + 1), (place) => from + place);
  }

  /** A value to compute with. Failing here points at the operand, and not at the whole sum or product. */
  private operand(node: Syntax): Value {
    const value = this.evaluate(node);
    const isReady =
      value instanceof Tree || value instanceof VariableRef || value instanceof Vector || value instanceof CellRef;
    return isReady ? value : this.number(value, node);
  }

  private sum(node: NodeOf<"sum">): Value {
    // Single values are added as they come, so that a long sum never stands as all its terms at once.
    const total = new TreeSum();
    let isTree = false;
    const soFar = (): Value => (isTree ? total.seal() : total.constant);
    for (let place = 0; place < node.terms.length; place++) {
      const { sign, node: term } = node.terms[place];
      const value = this.operand(term);
      if (value instanceof Vector) {
        const rest = node.terms.slice(place);
        const values = [soFar(), value, ...rest.slice(1).map((each) => this.operand(each.node))];
        const signs = [1, ...rest.map((each) => each.sign)];
        return memberwise(this, node, values, (members) => this.summed(node, signs, members));
      }
      this.addTo(node, total, sign, value);
      isTree ||= hasVariables(value);
    }
    return soFar();
  }

  private product(node: NodeOf<"product">): Value {
    let value = this.operand(node.first);
    // Numbers before a parenthesis are kept apart, so that `0.5 (x + 4)/(y + 1)` is a ratio with a weight.
    let weight: Scalar = 1;
    for (const factor of node.factors) {
      const next = this.operand(factor.node);
      if (factor.operator === "/") {
        const isNamed = node.label !== undefined && factor === node.factors.at(-1);
        [value, weight] = this.quotient(node, [value, weight], next, factor.node, isNamed);
        continue;
      }
      const number =
        factor.node.kind === "group" && !(value instanceof Vector) ? this.constant(value, node) : undefined;
      if (number !== undefined) [value, weight] = [next, this.computed(times(weight, number), node)];
      else value = memberwise(this, node, [value, next], ([a, b]) => this.multiplied(node, a, b));
    }
    if (node.label) value = this.labelled(node.label, value);
    return weight === 1 ? value : memberwise(this, node, [value], ([member]) => this.scaled(node, member, weight));
  }

  /** Gives the quotient, and what is left of the weight: a ratio takes it in. */
  private quotient(
    node: Span,
    [above, weight]: [Value, Scalar],
    below: Value,
    at: Span,
    isNamed: boolean,
  ): [Value, Scalar] {
    if (above instanceof Vector || below instanceof Vector) {
      const divide = ([a, b]: Value[]): Value => this.divided(node, a, this.divisorOf(at, b), weight, isNamed);
      return [memberwise(this, node, [above, below], divide), 1];
    }
    const divisor = this.divisorOf(at, below);
    const [taken, left] = divisor instanceof Tree || isNamed ? [weight, 1] : [1, weight];
    return [this.divided(node, above, divisor, taken, isNamed), left];
  }

  /** The name of a row or a ratio. In a loop, it takes the loop's indices unless it has its own. */
  labelKeys({ indices }: Label, at: Span): Key[] {
    if (indices) return indices.map((index) => this.key(this.data(index), index));
    return this.bindings.map(({ value }) => this.key(value, at));
  }

  private labelled(label: Label, value: Value): Tree {
    const tree = value instanceof Vector ? new Tree() : this.tree(value, label);
    const ratios = tree.parts.flatMap((part) => {
      if (part.function === "quadratic") return [];
      const isSingleExtreme = (part.function === "max" || part.function === "min") && part.arguments.length === 1;
      return part.function === "ratio" || isSingleExtreme ? [part] : [];
    });
    if (ratios.length !== 1) this.fail(label, '"as" names a single ratio. Put it right after one.');
    const keys = this.labelKeys(label, label);
    const named = { ...ratios[0], name: keys.length ? memberName(label.name, keys) : label.name };
    return withParts(
      tree,
      tree.parts.map((part) => (part === ratios[0] ? named : part)),
    );
  }

  private power(node: NodeOf<"power">): Value {
    return memberwise(this, node, [this.operand(node.base), this.operand(node.exponent)], ([base, power]) => {
      const exponent = this.settled(power, node.exponent);
      if (isConstant(exponent)) return this.raised(node, base, exponent.constant);
      const hint = node.exponent.kind === "name" ? didYouMean(node.exponent.name, this.names.defined.keys()) : "";
      const isEuler = node.base.kind === "name" && node.base.name === "e";
      const advice = isEuler ? " Write e^x as exp(x)." : hint || " For a positive base, write a^b as exp(b * log(a)).";
      this.fail(
        node,
        `${this.spelling(node)} has a variable in its exponent, and a power takes a constant one.${advice}`,
      );
    });
  }
}
