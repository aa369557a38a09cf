import { TreeBuilder } from "../../../expression/tree/builder.ts";
import type { Merger } from "../../../expression/tree/merger.ts";
import { isScalar, rounded, type Scalar } from "../../../expression/tree/scalar.ts";
import { bytesOf, isConstant, Tree, VariableRef } from "../../../expression/tree/tree.ts";
import { InputError } from "../../../model/errors.ts";
import { MAX_NESTING, TooLargeError } from "../../../model/limits.ts";
import { quote } from "../../../model/wording.ts";
import type { Builder } from "../../builder.ts";
import { locate, type ReaderOptions } from "../../source.ts";
import { type Key, Table } from "../../tables/index.ts";
import type { Span, Syntax } from "../syntax/tree.ts";
import { Allowance } from "./budget.ts";
import { Names } from "./names.ts";
import { CellRef, describe, Family, namingOf, plainKey, RowRef, showKey, type Value, Vector } from "./values.ts";

export interface Binding {
  name: string;
  value: Value;
}

const VARIABLE_BYTES = 240;
const MOST_WARNINGS = 20;

/** Where an expansion stands: its names, the indices of its loops, and the conversions between values that can fail. */
export abstract class Scope extends TreeBuilder<Span, Value> {
  readonly text: string;
  readonly builder: Builder;
  readonly names: Names;
  readonly budget: Allowance;
  /** The indices in force, outermost first. */
  bindings: Binding[] = [];
  /** In an index, a set or a condition, where a name that is not known is a mistake and no new variable. */
  wantsData = false;
  /** The tables whose rows a number or a list has picked. */
  readonly counted = new Set<Table>();
  /** Where a number first stood for the place of a row, though the table's first column has it in another. */
  readonly misplaced = new Map<Table, [place: number, at: Span]>();
  readonly rowIndices?: Map<number, string>;
  protected readonly merger: Merger;
  protected readonly mostDepth = MAX_NESTING;
  private statement: Span = { start: 0, end: 0 };
  private notes = new Map<object, unknown>();
  private readonly lastingNotes = new WeakMap<object, unknown>();
  private readonly tableRows = new Map<Table, Vector>();
  private readonly warned = new Set<number>();

  constructor(text: string, builder: Builder, options: ReaderOptions, names = new Names()) {
    super();
    this.text = text;
    this.builder = builder;
    this.merger = builder.merger;
    this.names = names;
    if (options.keepsIndices) this.rowIndices = new Map();
    this.budget = new Allowance(options.expansion, (message) => {
      throw new TooLargeError({ message, ...locate(text, this.statement.start) });
    });
  }

  abstract evaluate(node: Syntax): Value;

  data(node: Syntax): Value {
    const outer = this.wantsData;
    this.wantsData = true;
    try {
      return this.evaluate(node);
    } finally {
      this.wantsData = outer;
    }
  }

  begin(statement: Span): void {
    this.statement = statement;
    this.budget.startStatement();
    if (this.notes.size) this.notes = new Map();
  }

  /** What is worked out once for a node or a clause, and kept until the statement ends. */
  note<Note>(owner: object, make: () => Note): Note {
    if (!this.notes.has(owner)) this.notes.set(owner, make());
    return this.notes.get(owner) as Note;
  }

  /** What is worked out once for a value, and kept for as long as that is. */
  lasting<Note>(owner: Vector | Table, make: () => Note): Note {
    if (!this.lastingNotes.has(owner)) this.lastingNotes.set(owner, make());
    return this.lastingNotes.get(owner) as Note;
  }

  bound(name: string): Value | undefined {
    const { bindings } = this;
    for (let at = bindings.length - 1; at >= 0; at--) if (bindings[at].name === name) return bindings[at].value;
    return undefined;
  }

  /** A piece of the text, quoted for a message. */
  spelling({ start, end }: Span): string {
    return quote(this.text.slice(start, Math.min(end, start + 200)).replace(/\s+/g, " "));
  }

  /** The indices in force, as in `p = "Oak chair"`. */
  shownIndices(): string[] {
    return this.bindings.map(({ name, value }) => {
      if (value instanceof CellRef) return `${name} = ${showKey(value.table.shown(value.row, value.column))}`;
      const key = value instanceof RowRef ? value.key : isScalar(value) ? rounded(value) : value;
      return `${name} = ${typeof key === "object" ? describe(value) : showKey(key)}`;
    });
  }

  fail(at: Span, message: string): never {
    const shown = this.shownIndices();
    const indices = shown.length ? `For ${shown.join(", ")}: ` : "";
    throw new InputError({ message: indices + message, ...locate(this.text, at.start) });
  }

  /** Warns once for a place, however often a loop passes it. */
  warn(at: Span, message: () => string): void {
    if (this.warned.has(at.start) || this.warned.size >= MOST_WARNINGS) return;
    this.warned.add(at.start);
    this.builder.warn(locate(this.text, at.start).line, message());
  }

  /** To be called where a number stands for a row of a table, or is compared with one. */
  notePlace(table: Table, place: Value, at: Span): void {
    if (typeof place !== "number" || table.named || this.misplaced.has(table)) return;
    const isInPlace = table.rowOf(place) !== undefined && Number(table.text(place - 1, 0)) === place;
    if (!isInPlace && table.labels(0).hasNumber(place)) this.misplaced.set(table, [place, at]);
  }

  /** The variable of this name, which comes into being if need be. */
  variable(name: string, _at: Span): Value {
    const count = this.builder.variables.length;
    const position = this.builder.variable(name);
    this.budget.work(4 + (name.length >> 4));
    if (position === count) this.budget.keep(VARIABLE_BYTES + 2 * name.length);
    return new VariableRef(position);
  }

  rowsOf(table: Table): Vector {
    const rows =
      this.tableRows.get(table) ??
      new Vector(table.length, (row) => new RowRef(table, row), namingOf(table.keys.map(plainKey), { table }));
    this.tableRows.set(table, rows);
    return rows;
  }

  /** Fails where a value is of another kind than is `wanted`. */
  mismatch(value: Value, at: Span, wanted: string): never {
    const advice = (): string => {
      if (value instanceof Family)
        return `To use it as a whole, declare its members: variables ${value.name}[1..n]. Or give it an index.`;
      if (value instanceof Vector) return "Give it an index, or add it up with sum(…).";
      if (value instanceof Table) return `Name a column, as in ${value.name}.cost.`;
      if (value instanceof RowRef) return "Name a column, as in p.cost.";
      if (value instanceof Tree || value instanceof VariableRef)
        return "If it is meant as a text, put it in double quotes: indices, sets and conditions are over data only.";
      return typeof value === "string" ? "A text can be an index, or be compared in a condition." : "";
    };
    this.fail(at, `${this.spelling(at)} gives ${describe(value)} where ${wanted} is needed. ${advice()}`.trimEnd());
  }

  protected numberIn(value: Value, at: Span): Scalar {
    if (value instanceof CellRef) return value.table.number(value.row, value.column);
    if (!(value instanceof RowRef) || typeof value.key !== "number") this.mismatch(value, at, "a single number");
    this.notePlace(value.table, value.key, at);
    return value.key;
  }

  number(value: Value, at: Span): Scalar {
    return this.constant(value, at) ?? this.mismatch(value, at, "a number");
  }

  /** Counts one more use of a value that is held elsewhere, since arithmetic on it makes a copy. */
  reused(value: Value): Value {
    if (value instanceof Tree) {
      this.budget.work(2 + value.positions.length + 2 * value.parts.length);
      this.budget.hold(bytesOf(value) / 4);
    }
    return value;
  }

  /** What a value is compared by. For an empty cell it is "". */
  label(value: Value, at: Span): Key {
    if (typeof value === "number") return value + 0;
    const key =
      value instanceof CellRef
        ? value.table.value(value.row, value.column)
        : value instanceof RowRef
          ? value.key
          : value;
    if (typeof key === "string") {
      this.budget.work(key.length >> 5);
      return plainKey(key);
    }
    const isNumber = isScalar(key) || (key instanceof Tree && isConstant(key));
    return isNumber ? rounded(this.number(key, at)) + 0 : this.mismatch(value, at, "a single number or text");
  }

  /** What a value stands for as an index. */
  key(value: Value, at: Span): Key {
    const key = this.label(value, at);
    if (key === "" && value instanceof CellRef)
      value.table.fail(value.row, value.column, "This cell is empty, and is used as a name. Fill it in.");
    return key;
  }

  /** A value as something to run through: a table gives its rows. */
  set(value: Value, at: Span): Vector {
    if (value instanceof Vector) return value;
    if (value instanceof Table) return this.rowsOf(value);
    this.mismatch(value, at, "a range such as 1..n, a list or a table");
  }
}
