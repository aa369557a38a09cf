import { bytesOf, VariableRef } from "../../../expression/tree/tree.ts";
import type { Objective, Problem } from "../../../model/problem.ts";
import { quote } from "../../../model/wording.ts";
import type { Parsed } from "../../source.ts";
import { storeObjective } from "../../store.ts";
import type { Datum } from "../../tables/index.ts";
import type { Label, Span, Statement, StatementOf } from "../syntax/tree.ts";
import { Definitions } from "./definitions.ts";
import type { Evaluator } from "./evaluator.ts";
import { declaredMembers, familyMember, forEachDeclared, usedMembers } from "./indices/families.ts";
import { checkSpellings, warnOfLetterCase, warnOfPlaces } from "./mistakes.ts";
import { type ModelData, reportData } from "./report.ts";
import { RowExpander } from "./rows/rows.ts";
import type { Value } from "./values.ts";
import { forEachLeaf } from "./vectors.ts";

type Declaration = StatementOf<"declaration">;

export function expandObjective(scope: Evaluator, { value: node }: StatementOf<"objective">): Objective {
  const tree = scope.settled(scope.evaluate(node), node);
  scope.budget.keep(bytesOf(tree));
  const objective = storeObjective(tree, scope.builder);
  const names = new Set<string>();
  for (const { name } of objective.ratios ?? []) {
    if (name === undefined) continue;
    if (names.has(name)) scope.fail(node, `Two ratios are named ${quote(name)}. Rename one.`);
    names.add(name);
  }
  return objective;
}

/** Takes the statements of a text in their order, and gathers the problem that they make. */
export class ModelExpander {
  private readonly scope: Evaluator;
  private readonly definitions: Definitions;
  private readonly rows: RowExpander;
  private goal?: { at: Span; sense: Problem["sense"]; objective: Objective; label?: string };
  /** In a text with definitions, the names that a declaration lists. */
  private readonly declared = new Set<string>();
  /** `binary x`, of a family whose members are not all known yet. */
  private readonly familyTypes: [Declaration, Label][] = [];

  constructor(scope: Evaluator, given: ReadonlyMap<string, Datum>) {
    this.scope = scope;
    this.definitions = new Definitions(scope, given);
    this.rows = new RowExpander(scope);
  }

  expand(statement: Statement): void {
    this.scope.begin(statement);
    if (statement.kind === "row") this.rows.expand(statement);
    else if (statement.kind === "table") this.definitions.table(statement);
    else if (statement.kind === "definition") this.definitions.define(statement);
    else if (statement.kind === "declaration") for (const label of statement.labels) this.declare(statement, label);
    else {
      const { start, end, sense, label } = statement;
      this.goal = { at: { start, end }, sense, objective: expandObjective(this.scope, statement), label: label?.name };
    }
  }

  private setType({ type }: Declaration, { line }: Label, members: Value): void {
    if (type === "plain") return;
    forEachLeaf(this.scope, members, (member) => {
      if (member instanceof VariableRef) this.scope.builder.setType(member.position, type, line);
    });
  }

  private declare(statement: Declaration, label: Label): void {
    const { scope } = this;
    const { defined, lines, families } = scope.names;
    const { name } = label;
    if (defined.has(name) || lines.has(name)) {
      const where = lines.has(name) ? `defined on line ${lines.get(name)}` : "given as data";
      scope.fail(
        label,
        `${quote(name)} is ${where}, so it is no variable. Rename one, or tie a variable to it by a row.`,
      );
    }
    if (defined.size || lines.size) this.declared.add(name);
    const family = families.get(name);
    if (!family) {
      this.setType(statement, label, scope.evaluate({ kind: "name", name, start: label.start, end: label.end }));
      return;
    }
    const members = declaredMembers(scope, family);
    if (!label.indices) {
      if (members) this.setType(statement, label, members);
      else this.familyTypes.push([statement, label]);
    } else if (statement.type !== "plain") {
      forEachDeclared(scope, statement, label, (_, indices) =>
        this.setType(statement, label, familyMember(scope, family, indices, label.indices ?? [], label)),
      );
    }
  }

  /** The names that are declared or bounded. A member speaks for its family. */
  private vouched(): Set<string> {
    const names = new Set(this.declared);
    this.scope.builder.variables.forEach(({ name, values }, position) => {
      if (values || this.rows.limited.has(position)) names.add(name).add(name.replace(/\[.*/s, ""));
    });
    return names;
  }

  finish(title: string | undefined, mentions: Map<string, Span>): Parsed & { model: ModelData } {
    const { scope } = this;
    const { builder, names } = scope;
    const { at, sense, objective, label } = this.goal as NonNullable<ModelExpander["goal"]>;
    if (names.families.size) {
      const membersOf = usedMembers(scope);
      this.rows.finishFamilies(membersOf);
      for (const [statement, each] of this.familyTypes) this.setType(statement, each, membersOf(each.name));
    }
    if (names.defined.size) checkSpellings(scope, mentions, this.vouched());
    if (names.defined.size && names.families.size) warnOfLetterCase(scope, mentions);
    warnOfPlaces(scope);
    this.rows.finish();
    const quantities = this.definitions.quantities();
    if (!builder.variables.length) scope.fail(at, "The problem has no variables. Use one, as in: maximize x.");

    const parsed = builder.finish(title, sense, objective);
    this.rows.closeInexactRows();
    if (quantities) parsed.problem.quantities = quantities;
    const model = reportData(
      scope,
      this.definitions.quantityNames,
      (name) => mentions.has(name) || names.lines.has(name),
    );
    return { ...parsed, objectiveName: label, rowIndices: scope.rowIndices, model };
  }
}
