// Which stored texts release 4d4641b may have read as another model. Only the syntax and the tables are looked at.

import { MAX_NESTING } from "../../model/limits.ts";
import { type Datum, readData, readTable, Table } from "../tables/index.ts";
import { seemsDate } from "../tables/keys/dates.ts";
import { labelOf } from "../tables/keys/labels.ts";
import { linkOf } from "../tables/keys/link.ts";
import { isNumeric } from "../tables/numbers.ts";
import { totalColumnsOf } from "../tables/totals.ts";
import { Names } from "./expand/names.ts";
import { isFlat, survey } from "./expand/survey.ts";
import { Parser } from "./syntax/statements.ts";
import { type Clause, childrenOf, type Statement, type StatementOf, type Syntax } from "./syntax/tree.ts";

/** At most how many vectors deep a value is, and whether it may have variables in it. */
interface Shape {
  depth: number;
  varies: boolean;
}

type Shapes = ReadonlyMap<string, Shape>;

const AGGREGATES = ["sum", "mean", "min", "max", "count"];

/** A longer text, or more tables, would take time and memory to look into, and count as misread. */
const LONGEST_TEXT = 50_000;
const MOST_TABLES = 8;

const isVectorOfForms = ({ depth, varies }: Shape): boolean => depth > 0 && varies;

function depthOfDatum(datum: Datum): number {
  if (!Array.isArray(datum)) return Number(datum instanceof Table);
  return 1 + datum.reduce((most: number, item) => Math.max(most, depthOfDatum(item)), 0);
}

function joined(shapes: Shape[]): Shape {
  return {
    depth: shapes.reduce((most, { depth }) => Math.max(most, depth), 0),
    varies: shapes.some(({ varies }) => varies),
  };
}

/** Passes over the statements of a text, and notes what they use. */
class Inspection {
  /** A vector of trees had all but its first changed by each use, and a definition grew under whatever held it. */
  sharesValues = false;
  comparesData = false;
  /** Whether a text may be a date, or spell a number. */
  hasNumeral = false;
  hasSlice = false;
  listsColumns = false;
  /** A list may give a family or a definition its keys, in any order. */
  hasListedKeys = false;
  hasStrictRow = false;
  hasWholeVariables = false;
  readonly tables: Table[] = [];
  private readonly shapes = new Map<string, Shape>();
  private readonly usedWhole = new Set<string>();

  constructor(given: ReadonlyMap<string, Datum>, { families }: Names) {
    for (const { name, declarations } of families.values())
      this.shapes.set(name, { depth: declarations[0]?.[1].indices?.length ?? 1, varies: true });
    for (const [name, datum] of given) {
      this.shapes.set(name, { depth: depthOfDatum(datum), varies: false });
      this.hasListedKeys ||= Array.isArray(datum);
      if (datum instanceof Table) this.tables.push(datum);
      else
        this.hasNumeral ||= [datum]
          .flat(MAX_NESTING as 1)
          .some((item) => typeof item === "string" && (/\d/.test(item) || seemsDate(item)));
    }
  }

  private within(clauses: Clause[], outer: Shapes): Shapes {
    const indices = new Map(outer);
    for (const clause of clauses) {
      const shape = this.shapeOf(clause.kind === "for" ? clause.set : clause.condition, indices);
      if (clause.kind === "for") indices.set(clause.index, { depth: Math.max(0, shape.depth - 1), varies: false });
      this.sharesValues ||= shape.varies;
    }
    return indices;
  }

  private member(target: Syntax, count: number, indices: Shapes): Shape {
    const { depth, varies } =
      target.kind === "name"
        ? (indices.get(target.name) ?? this.shapes.get(target.name) ?? { depth: 0, varies: true })
        : this.shapeOf(target, indices);
    if (target.kind !== "name") this.sharesValues ||= varies;
    else if (depth > count) this.usedWhole.add(target.name);
    return { depth: Math.max(0, depth - count), varies };
  }

  private shapeOf(node: Syntax, indices: Shapes): Shape {
    if (node.kind === "name") return this.member(node, 0, indices);
    if (node.kind === "each") return this.shapeOf(node.body, this.within(node.clauses, indices));
    const inner = joined(
      (node.kind === "index" ? node.indices : childrenOf(node)).map((each) => this.shapeOf(each, indices)),
    );
    if (node.kind === "text") this.hasNumeral ||= /\d/.test(node.text) || seemsDate(node.text);
    if (node.kind === "index") {
      this.hasSlice ||= inner.depth > 0;
      const { depth, varies } = this.member(node.target, node.indices.length, indices);
      return { depth: depth + inner.depth, varies };
    }
    this.listsColumns ||= node.kind === "call" && node.name === "columns";
    if (node.kind === "comparison") this.comparesData = true;
    if (node.kind === "call" && AGGREGATES.includes(node.name)) return { depth: 0, varies: inner.varies };
    const isCollection =
      node.kind === "list" || node.kind === "range" || (node.kind === "call" && node.name === "unique");
    this.hasListedKeys ||= isCollection && node.kind !== "range";
    const shape = { depth: inner.depth + Number(isCollection), varies: inner.varies };
    // Inside a loop, the value of a call or a list was kept for the next turn.
    if (indices.size && (node.kind === "call" || node.kind === "list")) this.sharesValues ||= isVectorOfForms(shape);
    return shape;
  }

  private define({ label, value, clauses }: StatementOf<"definition">, indices: Shapes): void {
    const arity = label.indices?.length ?? clauses.filter(({ kind }) => kind === "for").length;
    const known = this.shapes.get(label.name) ?? { depth: arity, varies: false };
    this.shapes.set(label.name, known);
    const shape = this.shapeOf(value, indices);
    this.sharesValues ||= isVectorOfForms(shape) || this.usedWhole.has(label.name);
    this.shapes.set(label.name, joined([known, { ...shape, depth: arity + shape.depth }]));
  }

  private row({ when, chains }: StatementOf<"row">, indices: Shapes): void {
    if (when) this.shapeOf(when, indices);
    for (const { sides, signs } of chains) {
      const shapes = sides.map(({ node }) => this.shapeOf(node, indices));
      // A side between two signs serves two rows, unless it is one row between two limits.
      const isRange =
        signs.length === 2 && !shapes[0].varies && !shapes[2].varies && signs.every(({ text }) => text !== "=");
      this.sharesValues ||= !isRange && shapes.slice(1, -1).some(isVectorOfForms);
      this.hasStrictRow ||= signs.some(({ text }) => text === "<" || text === ">");
      this.hasWholeVariables ||= signs.some(({ text }) => text === "in");
    }
  }

  inspect(statement: Statement): void {
    const indices = this.within("clauses" in statement ? statement.clauses : [], new Map());
    if (statement.kind === "table") {
      this.tables.push(readTable(statement.label.name, statement.text, statement.label.line + 1));
      this.shapes.set(statement.label.name, { depth: 1, varies: false });
    } else if (statement.kind === "definition") this.define(statement, indices);
    else if (statement.kind === "row") this.row(statement, indices);
    else if (statement.kind === "objective") this.shapeOf(statement.value, indices);
    else {
      this.hasWholeVariables ||= statement.type !== "plain";
      for (const label of statement.labels) for (const node of label.indices ?? []) this.shapeOf(node, indices);
    }
  }
}

/** Whether a cell among texts may be a number or a date: `01`, `TRUE`, `$5` or `9/1/2026`. */
function hasNumeral(table: Table): boolean {
  const isNumeral = (cell: string): boolean =>
    typeof labelOf(cell) === "string" && (isNumeric(cell) || /^(?:\d|true$|false$)/i.test(cell));
  return table.headings.some(
    (_, column) =>
      !table.labels(column).column.isNumeric() && table.keys.some((_, row) => isNumeral(table.text(row, column))),
  );
}

/** Whether some rows or cells now find their rows in a table by its codes, and no longer by position. */
function hasLinkedTables(tables: Table[]): boolean {
  if (tables.every(({ named }) => named)) return false;
  const isLinked = (from: Table, to: Table): boolean =>
    (from !== to && !(from.named && to.named) && linkOf(from, to).by === "code") ||
    (!to.named && from.headings.some((_, column) => linkOf(from, to, column).by !== "position"));
  return tables.length > MOST_TABLES || tables.some((from) => tables.some((to) => isLinked(from, to)));
}

/** False only where the text uses nothing that was read wrongly. Throws an `InputError` where it cannot be read. */
export function usesMisreadParts(text: string, data: unknown): boolean {
  const given = readData(data);
  if (!given.size && isFlat(text) && !/\btable\b|(?<!=)[<>](?!=)/i.test(text)) return false;
  if (text.length > LONGEST_TEXT) return true;
  const names = new Names();
  survey(Parser.open(text), names);
  const inspection = new Inspection(given, names);
  const parser = Parser.open(text);
  for (let statement = parser.next(); statement; statement = parser.next()) inspection.inspect(statement);
  const { tables } = inspection;
  return (
    inspection.sharesValues ||
    (inspection.hasStrictRow && inspection.hasWholeVariables) ||
    (inspection.comparesData && (inspection.hasNumeral || tables.some((table) => !table.named || hasNumeral(table)))) ||
    (inspection.hasSlice &&
      (inspection.hasListedKeys ||
        tables.some(({ keys }) => keys.some((key, row) => typeof key === "number" && key < Number(keys[row - 1]))))) ||
    tables.some(({ warnings }) => warnings.some((warning) => /a remark|is left out/.test(warning))) ||
    (inspection.listsColumns && tables.some((table) => totalColumnsOf(table).length > 0)) ||
    hasLinkedTables(tables)
  );
}
