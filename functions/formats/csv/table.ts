import { TreeSum } from "../../expression/tree/tree.ts";
import type { AbsoluteTerm, Constraint, Expression, Objective, Problem, Ratio } from "../../model/problem.ts";
import { DECIMAL } from "../../model/shape.ts";
import { isZero } from "../../model/validate.ts";
import { didYouMean, listOf, quote } from "../../model/wording.ts";
import type { Builder } from "../builder.ts";
import type { Parsed } from "../source.ts";
import { weighted } from "../store.ts";
import { trimCell } from "../tables/cells.ts";
import type { SheetRow } from "../tables/rows.ts";
import { Headings, type Use } from "./headings.ts";
import { GOAL, isComment, KINDS, keywordOf, kindOf, nameOfCell, ROLES, type Role } from "./layout.ts";
import type { Sheet } from "./sheet.ts";
import { negativeWarning } from "./signs.ts";

const TYPES = new Map<string, "integer" | "binary" | undefined>([
  ["", undefined],
  ["continuous", undefined],
  ["integer", "integer"],
  ["int", "integer"],
  ["binary", "binary"],
  ["bin", "binary"],
]);

/** The part of a sheet from its header down. */
export class ProblemTable {
  private readonly sheet: Sheet;
  private readonly builder: Builder;
  private readonly header: SheetRow;
  private readonly uses: Use[];
  private readonly columns: Partial<Record<Role, number>> = {};
  /** The column of each variable. */
  private readonly variableColumns: number[] = [];
  private readonly objective: Objective = {};
  /** The kinds that a table has once, and the names of its rows and ratios. */
  private readonly seen = new Set<string>();
  private readonly denominators: [Expression, SheetRow][] = [];
  private readonly quantities = new Map<string, Objective>();
  private goal?: { sense: Problem["sense"]; name?: string; row: SheetRow };
  /** A numerator that waits for its denominator, or a quantity that may have one. */
  private open?: { ratio: Ratio; row: SheetRow; quantity?: string };
  /** The expression that an `abs` row would add to. */
  private latest?: Expression;
  private lowerBounds?: SheetRow;

  constructor(sheet: Sheet, builder: Builder, header: SheetRow) {
    this.sheet = sheet;
    this.builder = builder;
    this.header = header;
    this.uses = new Headings(sheet, builder, header).uses;
    this.uses.forEach((use, column) => {
      if (use === undefined || use === "total") return;
      const role = use === "variable" ? undefined : use;
      const name = nameOfCell(header.cells[column]);
      if (role ? this.columns[role] !== undefined : builder.index.has(name))
        sheet.fail(header, column, `Two columns are headed ${quote(role ?? name)}. Rename one.`);
      if (role) this.columns[role] = column;
      else this.variableColumns[builder.variable(name)] = column;
    });
    if (!this.variableColumns.length) sheet.fail(header, header.cells.length, "Add a column for each variable.");
  }

  private cell(row: SheetRow, role: Role): string {
    return trimCell(row.cells[this.columns[role] ?? -1] ?? "");
  }

  private fail(row: SheetRow, role: Role, message: string): never {
    this.sheet.fail(row, this.columns[role] ?? this.columns.kind ?? 0, message);
  }

  private once(key: string, row: SheetRow, role: Role, message: string): void {
    if (this.seen.has(key)) this.fail(row, role, message);
    this.seen.add(key);
  }

  /** A cell that means nothing on its row is refused, because it was surely meant to mean something. */
  private allow(row: SheetRow, kind: string, ...roles: Role[]): void {
    for (const role of ["constant", "multiplier", "lower", "upper"] as const)
      if (!roles.includes(role) && this.cell(row, role))
        this.fail(row, role, `A row of the kind "${kind}" takes nothing under "${role}". Empty this cell.`);
  }

  private expression<Target extends Expression>(target: Target, row: SheetRow): Target {
    const sum = new TreeSum();
    sum.constant = this.sheet.number(row, this.columns.constant) ?? 0;
    // The row's length bounds the loop, so that short rows under a long header cost little.
    for (let position = 0; this.variableColumns[position] < row.cells.length; position++) {
      const value = this.sheet.number(row, this.variableColumns[position]);
      if (value) sum.addTerm(position, value);
    }
    const linear = sum.seal();
    this.builder.count(linear.positions.length);
    return this.builder.assign(target, linear);
  }

  private weight(row: SheetRow): { weight?: number } {
    return weighted(this.sheet.number(row, this.columns.multiplier) ?? 1);
  }

  private addRow(constraint: Constraint, row: SheetRow): void {
    const [lower, upper] = (["lower", "upper"] as const).map((side) => this.sheet.limit(row, this.columns[side], side));
    if (lower === undefined && upper === undefined)
      this.fail(
        row,
        "upper",
        'Give this constraint a limit under "lower", "upper" or both; for an equation, the same in both.',
      );
    const { name } = constraint;
    if (name !== undefined)
      this.once(`row ${name}`, row, "name", `Two constraints are named ${quote(name)}. Rename one.`);
    this.builder.addRow(constraint, lower ?? -Infinity, upper ?? Infinity, row.line);
  }

  /** With a limit beside it a numerator starts a constraint, and otherwise a ratio of the objective. */
  private numerator(row: SheetRow, named: { name?: string }): void {
    const isRow = Boolean(this.cell(row, "lower") || this.cell(row, "upper"));
    this.latest = this.expression({}, row);
    const ratio: Ratio = { ...(isRow ? {} : named), ...this.weight(row), numerator: this.latest, denominator: {} };
    this.open = { ratio, row };
    if (isRow) {
      this.addRow({ ...named, ratios: [ratio] }, row);
      return;
    }
    if (named.name)
      this.once(`ratio ${named.name}`, row, "name", `Two ratios are named ${quote(named.name)}. Rename one.`);
    this.objective.ratios ??= [];
    this.objective.ratios.push(ratio);
  }

  private quantity(row: SheetRow, name: string | undefined): void {
    if (name === undefined) this.fail(row, "name", 'Give this quantity a name, in a column headed "name".');
    this.once(`quantity ${name}`, row, "name", `Two quantities are named ${quote(name)}. Rename one.`);
    this.allow(row, "quantity", "constant", "multiplier");
    this.latest = this.expression({}, row);
    this.quantities.set(name, this.latest);
    this.open = { ratio: { ...this.weight(row), numerator: this.latest, denominator: {} }, row, quantity: name };
  }

  /** Its name only labels the row: the ratio has the numerator's. */
  private denominator(row: SheetRow): void {
    if (!this.open) this.fail(row, "kind", "Put each denominator right below its numerator.");
    this.allow(row, "denominator", "constant");
    this.latest = this.expression(this.open.ratio.denominator, row);
    this.denominators.push([this.latest, row]);
    if (this.open.quantity !== undefined) this.quantities.set(this.open.quantity, { ratios: [this.open.ratio] });
    this.open = undefined;
  }

  private absolute(row: SheetRow): void {
    if (!this.latest) this.fail(row, "kind", "Put an abs row right below the row that it adds to.");
    this.allow(row, "abs", "constant", "multiplier");
    this.latest.abs ??= [];
    this.latest.abs.push(this.expression<AbsoluteTerm>({ ...this.weight(row), coefficients: {} }, row));
  }

  private describeVariables(row: SheetRow, kind: "lower bound" | "upper bound" | "type"): void {
    this.once(kind, row, "kind", `A table has one row of the kind "${kind}". Join the two.`);
    // The zero that `Headings` lets pass under `min` or `max`.
    const isDrawnOver = (side: Role): boolean =>
      kind === "lower bound" && !ROLES.has(keywordOf(this.header.cells[this.columns[side] ?? -1] ?? ""));
    this.allow(row, kind, ...(["lower", "upper"] as const).filter(isDrawnOver));
    if (kind === "lower bound") this.lowerBounds = row;
    this.latest = undefined;
    this.variableColumns.forEach((column, position) => {
      if (kind === "type") {
        const word = keywordOf(row.cells[column] ?? "");
        if (!TYPES.has(word)) this.sheet.fail(row, column, `Write integer, binary or nothing, not ${quote(word)}.`);
        const type = TYPES.get(word);
        if (type) this.builder.setType(position, type, row.line);
      } else {
        const side = kind === "lower bound" ? "lower" : "upper";
        const value = this.sheet.limit(row, column, side);
        if (value !== undefined) this.builder.setBound(position, side, value, row.line);
      }
    });
  }

  private checkNoneOpen(): void {
    const { open } = this;
    if (!open) return;
    if (open.quantity === undefined) this.fail(open.row, "kind", "Put a denominator right below this numerator.");
    if (open.ratio.weight !== undefined)
      this.fail(open.row, "multiplier", "Only a quantity with a denominator takes a multiplier. Empty this cell.");
    this.open = undefined;
  }

  isComment(row: SheetRow): boolean {
    return isComment(row, this.columns.kind ?? -1);
  }

  read(row: SheetRow): void {
    const stray = row.cells.findIndex((cell, column) => cell && !this.uses[column] && trimCell(cell));
    if (stray >= 0)
      this.sheet.fail(
        row,
        stray,
        "This cell has no heading. Give its column one, or look for a decimal comma that split a number.",
      );

    if (DECIMAL.test(this.cell(row, "notes")))
      this.builder.warn(row.line, "A number among the notes is left out. If that column is a variable, rename it.");

    const kind = kindOf(this.cell(row, "kind"));
    const name = nameOfCell(this.cell(row, "name")) || undefined;
    const named = name === undefined ? {} : { name };
    const goal = GOAL.exec(kind);
    if (!goal && !KINDS.some((known) => known === kind)) {
      const kinds = ["maximize", "minimize", ...KINDS];
      const advice = didYouMean(kind, kinds) || " A row that starts with # is a comment.";
      this.fail(
        row,
        "kind",
        `Write the row's kind, ${listOf(kinds, "or")}, not ${kind ? quote(kind) : "nothing"}.${advice}`,
      );
    }
    if (kind !== "abs" && kind !== "denominator") this.checkNoneOpen();

    if (goal) {
      this.once("goal", row, "kind", "A table has one objective. Remove this row.");
      this.allow(row, kind, "constant");
      this.goal = { sense: goal[1] as Problem["sense"], name, row };
      this.latest = this.expression(this.objective, row);
      if (goal[2]) this.objective.combine = goal[2] === "largest" ? "max" : "min";
    } else if (kind === "constraint") {
      this.allow(row, kind, "constant", "lower", "upper");
      this.latest = this.expression<Constraint>(named, row);
      this.addRow(this.latest, row);
    } else if (kind === "numerator") this.numerator(row, named);
    else if (kind === "quantity") this.quantity(row, name);
    else if (kind === "denominator") this.denominator(row);
    else if (kind === "abs") this.absolute(row);
    else this.describeVariables(row, kind as "lower bound" | "upper bound" | "type");
  }

  finish(title: string | undefined): Parsed {
    const { goal, objective, builder } = this;
    this.checkNoneOpen();
    if (!goal)
      this.fail(this.header, "kind", 'Add a row of the kind "maximize" or "minimize". Its other cells may be empty.');
    if (objective.combine && !objective.ratios) this.fail(goal.row, "kind", "Add the ratios to choose among.");
    const parsed = builder.finish(title, goal.sense, objective);
    if (this.quantities.size) parsed.problem.quantities = Object.fromEntries(this.quantities);
    for (const [denominator, row] of this.denominators)
      if (isZero(denominator)) this.fail(row, "kind", "This denominator is always zero. Give it numbers.");
    const blank = this.variableColumns.flatMap((column, position) =>
      trimCell(this.lowerBounds?.cells[column] ?? "") ? [] : position,
    );
    const warning = negativeWarning(parsed.problem, blank);
    if (warning) builder.warn((this.lowerBounds ?? this.header).line, warning);
    return { ...parsed, objectiveName: goal.name };
  }
}
