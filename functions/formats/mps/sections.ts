import { exactSum } from "../../expression/exact.ts";
import { scale, Tree, TreeSum } from "../../expression/tree/tree.ts";
import type { Constraint, Objective } from "../../model/problem.ts";
import { DECIMAL } from "../../model/shape.ts";
import { didYouMean, quote } from "../../model/wording.ts";
import { Builder, orInfinity } from "../builder.ts";
import { Products } from "../products.ts";
import type { Parsed } from "../source.ts";
import { store } from "../store.ts";
import type { Line } from "./lines.ts";
import { type Matrix, quadraticsByRow } from "./matrices.ts";
import type { Habits } from "./writers.ts";

interface MpsRow {
  type: string;
  line: Line;
  isCut: boolean;
  linear: TreeSum;
  lastColumn: number;
  RHS?: number;
  RANGES?: number;
  when?: Constraint["when"];
}

/** The lower and upper bound that each type sets; "value" is the line's number. */
const BOUND_TYPES = new Map<
  string,
  { lower?: number | "value"; upper?: number | "value"; type?: "integer" | "binary" }
>([
  ["UP", { upper: "value" }],
  ["LO", { lower: "value" }],
  ["FX", { lower: "value", upper: "value" }],
  ["FR", { lower: -Infinity, upper: Infinity }],
  ["MI", { lower: -Infinity }],
  ["PL", { upper: Infinity }],
  ["BV", { type: "binary" }],
  ["UI", { upper: "value", type: "integer" }],
  ["LI", { lower: "value", type: "integer" }],
]);

function limitsOf({ type, RHS = 0, RANGES }: MpsRow): [lower: number, upper: number] {
  if (type === "N") return [-Infinity, Infinity];
  const width = Math.abs(RANGES ?? (type === "E" ? 0 : Infinity));
  const reachesDown = type === "L" || (type === "E" && (RANGES ?? 0) < 0);
  if (width === Infinity) return reachesDown ? [-Infinity, RHS] : [RHS, Infinity];
  return reachesDown ? [exactSum(RHS, -width), RHS] : [RHS, exactSum(RHS, width)];
}

/** Reads the data lines of MPS, with a method for each section. */
export class MpsSections {
  readonly builder: Builder;
  private readonly rows = new Map<string, MpsRow>();
  /** The name of the first set in RHS, RANGES and BOUNDS. By convention only that one counts. */
  private readonly sets = new Map<string, string>();
  /** Columns between integer markers that no bound has named yet, with their first lines. */
  private readonly unboundedIntegers = new Map<number, number>();
  private readonly givenLower = new Set<number>();
  /** Columns that only BOUNDS has named. That is a slip, unless they have quadratic terms or switch a row. */
  private readonly strays = new Map<number, [line: Line, field: number]>();
  private readonly matrices: Matrix[] = [];
  private betweenMarkers = false;

  constructor(maxNonzeros?: number) {
    this.builder = new Builder(maxNonzeros);
  }

  readonly isName = (name: string): boolean => this.rows.has(name) || this.builder.index.has(name);

  row(line: Line, isCut: boolean): void {
    const [letter, name, ...extra] = line.fields;
    const type = letter.toUpperCase();
    if (!["N", "L", "G", "E"].includes(type)) line.fail(0, `Write a row's type, N, L, G or E, not ${quote(letter)}.`);
    if (type === "N" && extra.length === 4 && extra.every((field) => DECIMAL.test(field)))
      line.fail(2, "These numbers rank several objectives, and Ratiopt solves for one. Remove them to use the first.");
    if (name === undefined || extra.length) line.fail(2, "Write a row's type and one name.");
    if (this.rows.has(name)) line.fail(1, `Two rows are named ${quote(name)}. Rename one.`);
    this.rows.set(name, { type, line, isCut, linear: new TreeSum(), lastColumn: -1 });
  }

  private rowAt(line: Line, field: number, name: string = line.fields[field]): MpsRow {
    const hint = (): string => didYouMean(name, this.rows.keys()) || " Add it to ROWS.";
    return this.rows.get(name) ?? line.fail(field, `No row is named ${quote(name)}.${hint()}`);
  }

  private failColumn(line: Line, field: number): never {
    const name = line.fields[field];
    const hint = didYouMean(name, this.builder.index.keys()) || " Add it to COLUMNS.";
    line.fail(field, `No column is named ${quote(name)}.${hint}`);
  }

  private columnAt(line: Line, field: number): number {
    const position = this.builder.index.get(line.fields[field]) ?? this.failColumn(line, field);
    this.strays.delete(position);
    return position;
  }

  column(line: Line): void {
    const { builder } = this;
    const last = builder.variables.at(-1)?.name;
    const first = line.continues ? 0 : 1;
    const name = line.continues ? last : line.fields[0];
    const [second = "", third = ""] = line.fields.slice(first, first + 2);
    if (second.length >= "MARKER".length && /^['‘]?MARKER['’]?$/i.test(second) && !this.rows.has(second)) {
      if (!/^['‘]?INT(?:ORG|END)['’]?$/i.test(third)) line.fail(2, "Write 'INTORG' or 'INTEND' after 'MARKER'.");
      this.betweenMarkers = /ORG/i.test(third);
      return;
    }
    if (name === undefined) line.fail(0, "Write the column's name before its first row.");
    const known = builder.variables.length;
    const position = name === last ? known - 1 : builder.variable(name, 0);
    if (position < known - 1) line.fail(0, `The column ${quote(name)} starts again here. Keep its lines together.`);
    if (position === known && this.betweenMarkers) {
      builder.setType(position, "integer", line.number);
      this.unboundedIntegers.set(position, line.number);
    }
    line.forEachPair(first, (field) => {
      const row = this.rowAt(line, field);
      const value = line.value(field + 1);
      if (row.lastColumn === position) line.fail(field, `${quote(name)} has two values in this row. Keep one.`);
      if (!Number.isFinite(value)) line.fail(field + 1, "Write a finite number for a coefficient.");
      row.linear.addTerm(position, value);
      row.lastColumn = position;
      if (value) builder.count(1);
    });
  }

  private inFirstSet(section: string, name: string | undefined, line: Line): boolean {
    if (name === undefined) return true;
    const first = this.sets.get(section) ?? name;
    this.sets.set(section, first);
    if (name !== first)
      this.builder.warn(
        line.number,
        `Only the first ${section} set, ${quote(first)}, counts; ${quote(name)} is left out.`,
      );
    return name === first;
  }

  limit(section: "RHS" | "RANGES", line: Line): void {
    const named = line.fields.length % 2 === 1;
    const counts = this.inFirstSet(section, named ? line.fields[0] : undefined, line);
    line.forEachPair(named ? 1 : 0, (field) => {
      const row = this.rowAt(line, field);
      const written = line.value(field + 1);
      if (!counts) return;
      if (row[section] !== undefined) line.fail(field, `This row has two values in ${section}. Keep one.`);
      if (section === "RANGES" && row.type === "N") {
        this.builder.warn(
          line.number,
          `The range of ${quote(line.fields[field])} is left out: an N row has no limits.`,
        );
        return;
      }
      row[section] = orInfinity(written);
      const [lower, upper] = limitsOf(row);
      if (lower === Infinity || upper === -Infinity || (row.type === "N" && !Number.isFinite(row[section])))
        line.fail(field + 1, "Infinity (1e20 or more) can only stand for no limit. Write a smaller number.");
    });
  }

  bound(line: Line): void {
    const { builder } = this;
    const { fields } = line;
    const rule = BOUND_TYPES.get(fields[0].toUpperCase());
    if (/^S[CI]$/i.test(fields[0]))
      line.fail(0, "Semi-continuous variables are outside what Ratiopt solves. Say the same with a binary variable.");
    if (!rule)
      line.fail(0, `Write one of the bound types ${[...BOUND_TYPES.keys()].join(", ")}, not ${quote(fields[0])}.`);
    const takesValue = rule.lower === "value" || rule.upper === "value";
    if (fields.length < (takesValue ? 3 : 2) || fields.length > 4)
      line.fail(4, `Write the bound's type, its set, a column${takesValue ? " and a number" : ""}.`);
    const named =
      fields.length > 3 ||
      (fields.length === 3 && !takesValue && (builder.index.has(fields[2]) || !builder.index.has(fields[1])));
    const field = named ? 2 : 1;
    const known = builder.variables.length;
    const position = builder.variable(fields[field], 0);
    if (position === known) this.strays.set(position, [line, field]);
    const value = takesValue ? orInfinity(line.value(field + 1)) : 0;
    if (!this.inFirstSet("BOUNDS", named ? fields[1] : undefined, line)) return;

    const [lower, upper] = [rule.lower, rule.upper].map((side) => (side === "value" ? value : side));
    if (lower === Infinity || upper === -Infinity)
      line.fail(field + 1, "Infinity (1e20 or more) can only stand for no bound. Write a smaller number.");
    this.unboundedIntegers.delete(position);
    if (rule.type) builder.setType(position, rule.type, line.number);
    if (upper !== undefined) builder.setBound(position, "upper", upper, line.number);
    if (lower !== undefined) {
      builder.setBound(position, "lower", lower, line.number);
      this.givenLower.add(position);
    } else if (value < 0 && !this.givenLower.has(position)) {
      builder.setBound(position, "lower", -Infinity, line.number);
      builder.warn(
        line.number,
        `${quote(fields[field])} has a negative upper bound, so its default lower bound of 0 is dropped.`,
      );
    }
  }

  openMatrix(section: string, heading: Line): void {
    const row = heading.argument() || undefined;
    if (row !== undefined) this.rowAt(heading, 1, row);
    this.matrices.push({ section, heading, row, products: new Products() });
  }

  matrixEntry(line: Line): void {
    const { products } = this.matrices.at(-1) as Matrix;
    const first = this.columnAt(line, 0);
    line.forEachPair(1, (field) => {
      const second = this.columnAt(line, field);
      const value = line.value(field + 1);
      if (!products.add(first, second, value)) line.fail(field + 1, "Write a finite number for a coefficient.");
      if (value) this.builder.count(1);
    });
  }

  indicator(line: Line): void {
    const { fields } = line;
    if (fields.length !== 4 || fields[0].toUpperCase() !== "IF")
      line.fail(0, "Write IF, a row, a binary column and 0 or 1.");
    const row = this.rowAt(line, 1);
    if (row.type === "N") line.fail(1, "A row of type N has no limit to switch. Name another.");
    if (row.when) line.fail(1, "This row has two indicators. Keep one.");
    const refuse = (): never => line.fail(2, `${quote(fields[2])} switches a row, so give it the bound BV.`);
    this.builder.addSwitch(this.columnAt(line, 2), refuse);
    const value = line.value(3);
    if (value !== 0 && value !== 1) line.fail(3, "Write 0 or 1.");
    row.when = { variable: fields[2], value: value ? 1 : 0 };
  }

  private finishColumns(): void {
    const { builder } = this;
    for (const [line, field] of this.strays.values()) this.failColumn(line, field);
    for (const [position, line] of this.unboundedIntegers) builder.setBound(position, "upper", 1, line);
    const [firstLine] = this.unboundedIntegers.values();
    if (firstLine !== undefined)
      builder.warn(
        firstLine,
        "An integer column with no entry in BOUNDS lies between 0 and 1. Give it a PL bound to lift that.",
      );
  }

  /** The objective is the row that OBJNAME names, or else the first of type N. Other N rows have no limits. */
  finish(name: string | undefined, chosen: Line | undefined, habits: Habits): Parsed {
    const { builder } = this;
    const objectiveName = chosen?.fields.at(-1) ?? [...this.rows].find(([, row]) => row.type === "N")?.[0];
    if (chosen && this.rows.get(objectiveName as string)?.type !== "N")
      chosen.fail(chosen.fields.length - 1, "OBJNAME must name a row of type N.");
    this.finishColumns();
    const quadratics = quadraticsByRow(this.matrices, objectiveName, builder);
    // In the output, the objective's quadratic terms come before its coefficients.
    const objective: Objective = quadratics.get(objectiveName)?.length ? { quadratic: [] } : {};
    if (objectiveName === undefined) store(objective, new Tree(0, [], [], quadratics.get(undefined)), builder);
    let cutLine: number | undefined;
    for (const [rowName, row] of this.rows) {
      const { when, line } = row;
      const isObjective = rowName === objectiveName;
      const constant = row.type === "N" ? habits.constantSign * (row.RHS ?? 0) : 0;
      const { positions, values } = scale(row.linear.seal(), isObjective && habits.negatesCosts ? -1 : 1);
      const tree = new Tree(constant, positions, values, quadratics.get(rowName));
      if (isObjective) {
        if (constant && habits.constantSign > 0)
          builder.warn(line.number, `The objective's constant is ${constant}, by its writer's convention.`);
        store(objective, tree, builder);
      } else if (row.isCut) cutLine ??= line.number;
      else {
        const constraint = store<Constraint>({ name: rowName }, tree, builder);
        builder.addRow(Object.assign(constraint, when && { when }), ...limitsOf(row), line.number);
      }
    }
    if (cutLine !== undefined) builder.warn(cutLine, "User cuts only help a solver along, and are left out.");
    return { ...builder.finish(name, habits.sense, objective), objectiveName };
  }
}
