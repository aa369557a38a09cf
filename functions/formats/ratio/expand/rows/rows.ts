import { decimalPlaces } from "../../../../expression/exact.ts";
import { FUNCTION_ROUNDING } from "../../../../expression/rounding.ts";
import { isFiniteScalar, rounded, type Scalar } from "../../../../expression/tree/scalar.ts";
import { bytesOf, type Tree, VariableRef } from "../../../../expression/tree/tree.ts";
import { type Constraint, isDiscrete } from "../../../../model/problem.ts";
import { mayBeStrict } from "../../../../model/validate.ts";
import { quote } from "../../../../model/wording.ts";
import type { Token } from "../../../cursor.ts";
import { store } from "../../../store.ts";
import { type Key, memberName } from "../../../tables/index.ts";
import { ROW_AFTER_THEN } from "../../syntax/hints.ts";
import type { Label, Span, StatementOf } from "../../syntax/tree.ts";
import type { Evaluator } from "../evaluator.ts";
import { forEachIndex } from "../indices/loops.ts";
import { Family, type Value, Vector } from "../values.ts";
import { forEachMember } from "../vectors.ts";
import { type Comparison, checkLooseComma, evaluateChain, spreadLists } from "./chains.ts";
import { listedValues, restrictValues, type Switch, switchOf } from "./choices.ts";
import {
  admitListed,
  clearLimit,
  type LimitSide,
  type Limits,
  listedInside,
  losesDigits,
  setLimits,
  steppedBound,
  steppedInside,
  takesWholeValues,
} from "./limits.ts";
import { type Limit, type Range, rangesOf } from "./ranges.ts";

/** What the rows of one statement, for one value of its indices, have in common. */
interface Heading {
  label?: Label;
  keys: Key[];
  when?: Switch;
  /** Whether the statement is a single comparison, whose row needs no number after its name. */
  isSingle: boolean;
  /** The number that the last row took, for each name. */
  numbers?: Map<string, number>;
}

const ROW_BYTES = 120;
const BOUND_BYTES = 50;

/** Turns the statements after `subject to` into rows and bounds. */
export class RowExpander {
  /** In a text with definitions, the positions of the variables that a line limits on their own. */
  readonly limited = new Set<number>();
  private readonly scope: Evaluator;
  private readonly names = new Map<string, number>();
  private readonly infinities = new Map<string, Span>();
  /** A line on a whole family that is not declared waits until all its members are known. */
  private readonly waiting: ((membersOf: (family: string) => Vector) => void)[] = [];
  /** Strict limits, and those whose last digits may decide, wait for the `integer` lines, which come last. */
  private readonly late: (() => void)[] = [];
  private readonly strictRows: [row: Constraint, sign: Token, side: LimitSide, isRounded: boolean][] = [];

  constructor(scope: Evaluator) {
    this.scope = scope;
  }

  expand(statement: StatementOf<"row">): void {
    const { scope } = this;
    if (!statement.clauses.length) this.expandOnce(statement);
    else
      forEachIndex(scope, statement.clauses, () => {
        const { held } = scope.budget;
        scope.budget.work(10);
        this.expandOnce(statement);
        scope.budget.held = held;
      });
  }

  finishFamilies(membersOf: (family: string) => Vector): void {
    for (const apply of this.waiting) apply(membersOf);
  }

  /** To be called once every declaration is known. */
  finish(): void {
    const { scope } = this;
    for (const [name, at] of this.infinities)
      if (scope.isKnown(name))
        scope.fail(at, `${name} is both a variable and infinity. Write "${name}" in quotes, or ∞.`);
    for (const apply of this.late) apply();
    scope.builder.variables.forEach(admitListed);
  }

  /** To be called once the rows have their coefficients. */
  closeInexactRows(): void {
    const { variables, index } = this.scope.builder;
    for (const [row, sign, side, isRounded] of this.strictRows) {
      if (!mayBeStrict(row, variables, index)) {
        delete row.strict;
        this.warnOfClosing(sign);
      } else if (isRounded) {
        // A ratio that equals its limit must not get past it by the rounding of either.
        const limit = row[side] as number;
        row[side] = limit + (side === "lower" ? 1 : -1) * FUNCTION_ROUNDING * Math.abs(limit);
      }
    }
  }

  private expandOnce(statement: StatementOf<"row">): void {
    const { scope } = this;
    const { label, looseComma } = statement;
    const when = statement.when ? switchOf(scope, statement.when) : true;
    if (when === false) return;

    const written = statement.chains.map((chain) => evaluateChain(scope, chain));
    if (looseComma) checkLooseComma(scope, written[written.length - 1], looseComma);
    if (statement.when && written.length === 1 && !written[0].signs.length)
      scope.fail(written[0].sides[0].node, ROW_AFTER_THEN);
    const chains = spreadLists(scope, written);
    const keys = label ? scope.labelKeys(label, label) : [];
    const heading: Heading = { label, keys, when: when === true ? undefined : when, isSingle: chains.length === 1 };
    for (const chain of chains) {
      const values = chain.sides.map(({ node, value }) => {
        if (node.kind === "infinity" && node.name && typeof value === "number" && !Number.isFinite(value))
          this.infinities.set(node.name, node);
        return value;
      });
      if (values.some((value) => value instanceof Family)) this.wait(statement, heading, chain, values);
      else this.addChain(statement, heading, chain, values);
    }
  }

  private wait(statement: Span, heading: Heading, chain: Comparison, values: Value[]): void {
    const { scope } = this;
    const bindings = scope.bindings.map((binding) => ({ ...binding }));
    scope.budget.keep(4 * ROW_BYTES);
    this.waiting.push((membersOf) => {
      scope.begin(statement);
      scope.bindings = bindings;
      const known = values.map((value) => (value instanceof Family ? membersOf(value.name) : value));
      this.addChain(statement, heading, chain, known);
      scope.bindings = [];
    });
  }

  private addChain(statement: Span, heading: Heading, chain: Comparison, values: Value[]): void {
    const { scope } = this;
    if (chain.signs.some((sign) => sign.text === "in")) {
      this.addValues(statement, heading, chain, values[0]);
      return;
    }
    const [first, second] = values;
    if (first instanceof VariableRef && second instanceof Vector && !second.hasVariables && chain.signs[0].text === "=")
      scope.fail(
        statement,
        "One variable cannot equal a whole list. To define a list, move this line above the objective.",
      );
    forEachMember(scope, statement, values, (members, keys) => {
      const ranges = rangesOf(scope, chain, members);
      for (const range of ranges) {
        if (range.bare && scope.names.defined.size) this.limited.add(range.tree.positions[0]);
        if (range.bare && !heading.label && !heading.when) this.addBounds(range);
        else {
          if (!heading.label)
            scope.rowIndices?.set(scope.builder.rows.length, [...scope.shownIndices(), ...keys].join(", "));
          this.addRow(range, heading, this.nameOf(heading, keys, ranges.length));
        }
      }
    });
  }

  private addValues(statement: Span, { when }: Heading, chain: Comparison, subject: Value): void {
    const { scope } = this;
    if (when)
      scope.fail(statement, "Listed values hold everywhere. List them for a variable q, and write if open then p = q.");
    const values = listedValues(scope, chain);
    forEachMember(scope, statement, [subject], ([member]) =>
      restrictValues(scope, member, values, chain.sides[0].node),
    );
  }

  private nameOf(heading: Heading, memberKeys: Key[], ranges: number): string | undefined {
    const { label, keys } = heading;
    if (!label) return undefined;
    const name = keys.length + memberKeys.length ? memberName(label.name, [...keys, ...memberKeys]) : label.name;
    if (heading.isSingle && ranges === 1) return name;
    heading.numbers ??= new Map();
    const number = (heading.numbers.get(name) ?? 0) + 1;
    heading.numbers.set(name, number);
    return `${name} ${number}`;
  }

  /** The limit that `<=` or `>=` needs in order to say what a strict comparison says. Failing that, the row is strict. */
  private closed(tree: Tree, side: LimitSide, limit: Limit, row?: Constraint): Scalar {
    const { builder } = this.scope;
    const { value, strict } = limit;
    if (strict && takesWholeValues(tree, builder.variables)) return steppedInside(side, value, tree.constant);
    const isRounded = row !== undefined && losesDigits(tree, value);
    const clear = isRounded ? clearLimit(tree, side, limit, builder.variables) : undefined;
    if (!strict || clear !== undefined) return clear ?? value;
    if (row) {
      row.strict = row.strict ? "both" : side;
      this.strictRows.push([row, strict, side, isRounded]);
      return value;
    }
    const { values } = builder.variables[tree.positions[0]];
    if (values) return listedInside(side, value, values);
    this.warnOfClosing(strict);
    return value;
  }

  private warnOfClosing({ text, line }: Token): void {
    const reason = "it is exact only on whole variables and exact numbers, with no root, log or exp";
    this.scope.builder.warn(line, `"${text}" is read as "${text}=", because ${reason}.`);
  }

  private withLimits({ tree, lower, upper }: Range, apply: (limits: Limits) => void, row?: Constraint): void {
    const settle = (): void => {
      const limits: Limits = [];
      if (lower && isFiniteScalar(lower.value)) limits.push(["lower", this.closed(tree, "lower", lower, row)]);
      if (upper && isFiniteScalar(upper.value)) limits.push(["upper", this.closed(tree, "upper", upper, row)]);
      apply(limits);
    };
    const waits = (limit?: Limit): boolean =>
      Boolean(limit && (limit.strict || (row && isFiniteScalar(limit.value) && losesDigits(tree, limit.value))));
    if (!waits(lower) && !waits(upper)) {
      settle();
      return;
    }
    this.scope.budget.keep(4 * ROW_BYTES);
    this.late.push(settle);
  }

  private addBounds(range: Range): void {
    const { builder, budget } = this.scope;
    const [position] = range.tree.positions;
    budget.work(10);
    this.withLimits(range, (limits) => {
      for (const [side, limit] of limits) {
        const value = rounded(limit);
        const known = builder.variables[position][side] ?? undefined;
        if (known === undefined) budget.keep(BOUND_BYTES);
        if (known === undefined || (side === "lower" ? value > known : value < known))
          builder.setBound(position, side, value, range.source.line);
        if (typeof limit !== "number" || decimalPlaces(limit) < 0) this.reviewBound(position, side, limit);
      }
    });
  }

  private reviewBound(position: number, side: LimitSide, limit: Scalar): void {
    const variable = this.scope.builder.variables[position];
    this.scope.budget.keep(ROW_BYTES);
    this.late.push(() => {
      if (isDiscrete(variable) && variable[side] === rounded(limit))
        variable[side] = steppedBound(side, limit, variable);
    });
  }

  private addRow(range: Range, { label, when }: Heading, name: string | undefined): void {
    const { scope, names } = this;
    const { tree } = range;
    const { line } = label ?? range.source;
    if (label && name !== undefined) {
      const known = names.get(name);
      const advice = known === line && label.indices ? "Put every index in its name." : "Rename one.";
      if (known !== undefined) scope.fail(label, `${quote(name)} already names the row on line ${known}. ${advice}`);
      names.set(name, line);
    }
    scope.budget.keep(ROW_BYTES + 2 * (name?.length ?? 0) + bytesOf(tree));
    const row = store<Constraint>(name === undefined ? {} : { name }, tree, scope.builder);
    if (when) row.when = { ...when };
    scope.builder.addRow(row, -Infinity, Infinity, line);
    this.withLimits(range, (limits) => setLimits(row, tree.constant, limits, scope.builder.spellings), row);
  }
}
