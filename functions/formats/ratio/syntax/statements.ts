import { didYouMean, quote } from "../../../model/wording.ts";
import { isComparison, isSign, isSymbol, lineEnd, type Token, wordOf } from "../../cursor.ts";
import { locate } from "../../source.ts";
import { DECLARATIONS, isName, SENSES, tokenize } from "../tokens.ts";
import { ClauseParser } from "./clauses.ts";
import {
  type Chain,
  type ChainSide,
  freeNames,
  type Label,
  type Statement,
  type StatementOf,
  type Syntax,
} from "./tree.ts";

const TABLE_END = /^[^\S\n]*end[^\S\n]*(?:;[^\S\n]*)?(?:#[^,;|\t\n]*)?$/gim;

/** Reads a text one statement at a time: definitions and tables, the objective, and then rows. */
export class Parser extends ClauseParser {
  private section: "definitions" | "objective" | "rows" = "definitions";
  /** `problem "Name"`, or else the comment that opens the text. */
  title?: string;

  /** A parser at a text's first statement. */
  static open(text: string, mostBytes?: number): Parser {
    const parser = new Parser(text, mostBytes);
    parser.title = parser.takeTitle();
    return parser;
  }

  private takeTitle(): string | undefined {
    if (isName(this.peek()) && this.takeWord("problem")) return this.take().text;
    const [first] = tokenize(this.text);
    return first?.kind === "comment" ? first.text.trim() : undefined;
  }

  /** Undefined at the end of the text. */
  next(): Statement | undefined {
    this.nodes = 0;
    if (this.section !== "definitions") return this.afterObjective();
    while (this.takeSymbol(";"));
    if (this.atTable()) return this.table();
    return this.atDefinition() ? this.definition() : (this.declaration() ?? this.objective());
  }

  /** Reads on until it is known whether a definition or a table stands before the objective. */
  hasDefinitions(): boolean {
    do {
      while (this.takeSymbol(";"));
      if (this.atTable() || this.atDefinition()) return true;
    } while (this.declaration());
    return false;
  }

  /** Goes on after a fault, after this line. False at the end of the text. */
  recover(line: number): boolean {
    this.resetNesting();
    let start = 0;
    for (let passed = 0; passed < line; passed++) start = lineEnd(this.text, start) + 1;
    this.seek(start, line + 1);
    if (this.section === "objective") this.section = "rows";
    return this.token.kind !== "end";
  }

  private atTable(): boolean {
    if (!this.atWord("table") || !isName(this.peek()) || this.peek().startsLine) return false;
    return this.peek(isSymbol(this.peek(2), ":") ? 3 : 2).startsLine;
  }

  private table(): Statement {
    const keyword = this.take();
    const label = this.label();
    const textStart = lineEnd(this.text, label.end) + 1;
    TABLE_END.lastIndex = textStart;
    const closing = TABLE_END.exec(this.text);
    if (!closing) this.fail(keyword, `The table ${quote(label.name)} is never closed. Write end on a line of its own.`);
    const text = this.text.slice(textStart, closing.index);
    this.seek(closing.index, label.line + locate(text, text.length).line);
    return { kind: "table", label, text, textStart, start: keyword.start, end: this.take().end };
  }

  private atDefinition(): boolean {
    const next = this.peek();
    if (!isName(this.token) || next.startsLine) return false;
    return (
      isSymbol(next, "=") || (isSymbol(next, "[") && (next.start === this.token.end || !SENSES.has(wordOf(this.token))))
    );
  }

  private definition(): Statement {
    const first = this.token;
    const label = this.label();
    if (!this.takeSymbol("=")) this.failBeforeObjective(first);
    const value = this.datum();
    const clauses = this.clauses();
    const { end } = this.previous;
    if (this.takeSymbol(",")) {
      if (!this.atDefinition()) this.fail(this.previous, "Put a list in square brackets, as in pay = [31, 18, 44].");
    } else if (!this.atStatementEnd()) this.unexpected("an operator, or a new line for a new definition,");
    return { kind: "definition", label, value, clauses, start: first.start, end };
  }

  private atStatementEnd(): boolean {
    return this.token.startsLine || isSymbol(this.token, ";");
  }

  /** Reads a line such as `integer x, y`, if one starts here. A row may start with the same word. */
  private declaration(): Statement | undefined {
    const type = DECLARATIONS.get(wordOf(this.token));
    if (!type) return undefined;
    const colon = isSymbol(this.peek(), ":");
    if (!isName(this.peek(colon ? 2 : 1))) return undefined;
    const after = this.peek(colon ? 3 : 2);
    const listsNames = after.startsLine || isName(after) || isSymbol(after, ",") || isSymbol(after, ";");
    const listsFamilies = (): boolean => isSymbol(after, "[") && !this.lineHas(isComparison);
    if (colon ? !listsNames && !listsFamilies() : wordOf(this.peek()) === "in" && isSymbol(after, "{"))
      return undefined;

    const keyword = this.take();
    this.takeSymbol(":");
    const labels: Label[] = [];
    const atClauses = (): boolean => isSymbol(this.previous, "]") && this.atFor();
    do {
      if (!isName(this.token))
        this.expected(`a variable's name (${keyword.text} lists only names, and bounds take a line of their own)`);
      this.countNode();
      labels.push(this.label());
    } while (this.takeSymbol(",") || !(this.atStatementEnd() || atClauses()));
    const clauses = atClauses() ? this.clauses() : [];
    if (!this.atStatementEnd()) this.unexpected("a new line");
    return { kind: "declaration", type, labels, clauses, start: keyword.start, end: this.previous.end };
  }

  private failBeforeObjective(token: Token): never {
    const hint = didYouMean(wordOf(token), ["maximize", "minimize"]);
    const rule = " Only definitions such as budget = 1200, tables and declarations stand before it.";
    this.fail(token, `Start with "maximize" or "minimize", and then the objective.${hint || rule}`);
  }

  /** `maximize label: expression`. */
  objective(): StatementOf<"objective"> {
    const { start } = this.token;
    const sense = SENSES.get(wordOf(this.token)) ?? this.failBeforeObjective(this.token);
    this.section = "objective";
    this.take();
    this.takeSymbol(":");
    const label = isName(this.token) && !this.subjectTo() && isSymbol(this.peek(), ":") ? this.label() : undefined;
    if (label) this.take();
    this.inObjective = true;
    const value = this.sum();
    this.inObjective = false;
    while (this.takeSymbol(";"));
    return { kind: "objective", sense, label, value, start, end: value.end };
  }

  expectEnd(): void {
    if (this.token.kind !== "end") this.unexpected("an operator");
  }

  /** Takes `subject to` or `bounds`, if it is there. */
  private takeHeading(word: string): boolean {
    const opened = this.section === "rows";
    const isBounds = word === "bounds" && this.peek(isSymbol(this.peek(), ":") ? 2 : 1).startsLine;
    const length = opened && word === "st" && !this.peek().startsLine ? 0 : this.subjectTo() || Number(isBounds);
    for (let taken = 0; taken < length; taken++) this.take();
    if (length) this.takeSymbol(":");
    return length > 0;
  }

  private afterObjective(): Statement | undefined {
    this.lineByLine = true;
    for (;;) {
      const { token } = this;
      if (token.kind === "end") return undefined;
      const word = wordOf(token);
      if (this.takeHeading(word)) this.section = "rows";
      else if (!this.takeSymbol(";")) break;
    }
    this.checkNotMisplaced();
    const declaration = this.declaration();
    if (declaration || this.section === "rows") return declaration ?? this.row();
    if ((this.token.startsLine || isComparison(this.token)) && !this.atFor())
      this.expected('an operator to carry the objective on, or "subject to" before the rows,');
    this.unexpected('an operator or "subject to"');
  }

  private checkNotMisplaced(): void {
    const { token } = this;
    const word = wordOf(token);
    if (word === "end" && this.peek().startsLine)
      this.fail(token, '"End" closes a CPLEX LP file, whose variables are >= 0 by default. Remove it here.');
    if (SENSES.has(word) && this.peek().kind !== "symbol" && !this.peek().startsLine)
      this.fail(token, "A problem has one objective. Remove this one, or add it to the first with a weight.");
    if (word === "table" && this.atTable()) this.fail(token, "A table stands before the objective. Move this one up.");
  }

  private side(): ChainSide {
    const { token } = this;
    const after = this.afterInfinity();
    if (after) {
      const closesRow = after.startsLine || isSymbol(after, ",") || isSymbol(after, ";") || wordOf(after) === "for";
      const opensRow = isComparison(after) && (isSign(token) || token.kind === "symbol");
      if (isComparison(this.previous) ? closesRow : opensRow) return { node: this.infinity(), line: token.line };
    }
    return { node: this.sum(), line: token.line };
  }

  /** Reads `if … then`, if it is there. */
  private when(): Syntax | undefined {
    if (!this.atWord("if") || this.peek().startsLine || !(isName(this.peek()) || isSymbol(this.peek(), "(")))
      return undefined;
    this.take();
    const condition = this.withinClause(() => this.condition());
    if (!this.takeWord("then")) this.expected('"then", as in if open then x <= 5,');
    // The variable that switches a row comes before the row's own.
    if (this.folder) for (const name of freeNames(condition)) this.folder.mention(name);
    return condition;
  }

  private row(): Statement {
    const { start } = this.token;
    let label: Label | undefined;
    let when: Syntax | undefined;
    let first: ChainSide | undefined;
    while (!first) {
      when ??= this.when();
      if (!label && isName(this.token) && isSymbol(this.peek(), ":")) {
        label = this.label();
      } else {
        // Only the colon tells `cap[i]:` from a member of a family.
        const side = this.side();
        const { node, line } = side;
        if (!label && isSymbol(this.token, ":") && node.kind === "index" && node.target.kind === "name")
          label = { name: node.target.name, indices: node.indices, line, start: node.start, end: node.end };
        else first = side;
      }
      if (!first) this.take();
    }
    const row: StatementOf<"row"> = {
      kind: "row",
      label,
      when,
      chains: [],
      clauses: [],
      looseComma: undefined,
      start,
      end: start,
    };
    this.chains(row, first);
    row.clauses = this.clauses();
    if (row.clauses.length && !this.atStatementEnd()) this.unexpected("a new line for a new row");
    row.end = this.previous.end;
    return row;
  }

  private chains(row: StatementOf<"row">, first: ChainSide): void {
    for (let side = first; ; side = this.side()) {
      const chain: Chain = { sides: [side], signs: [] };
      while (!this.token.startsLine && (isComparison(this.token) || this.atWord("in"))) {
        const sign = this.take();
        chain.signs.push(sign.kind === "name" ? { ...sign, text: "in" } : sign);
        chain.sides.push(sign.kind === "name" ? { node: this.range(), line: sign.line } : this.side());
      }
      row.chains.push(chain);
      if (this.atStatementEnd() || this.atFor()) return;
      if (!this.takeSymbol(",")) this.unexpected("an operator, or a new line for a new row,");
      if (this.atFor()) return;
      if (!this.token.startsLine || !chain.signs.length) continue;
      if (isName(this.token) && (isComparison(this.peek()) || isSymbol(this.peek(), ",")))
        row.looseComma = this.previous;
      return;
    }
  }
}
