import { over } from "../../../expression/tree/scalar.ts";
import { TreeSum } from "../../../expression/tree/tree.ts";
import { COMMA_IN_NUMBER, isCommaInNumber, isSign, isSymbol, type Token, wordOf } from "../../cursor.ts";
import { INFINITIES, isName, isRaised } from "../tokens.ts";
import { TokenReader } from "./reader.ts";
import type { Label, NodeOf, Syntax } from "./tree.ts";

/** Adds up the sums of a text with no data as they are read, so that a long one never stands as a tree. */
export interface Folder {
  /** Told of each name in the order of the text, which is the order of the variables. */
  mention(name: string): void;
  addPlain(total: TreeSum, coefficient: number, name: string): void;
  add(total: TreeSum, sign: number, term: Syntax): void;
}

/** `t[row].column` takes two, and nothing takes many more. */
const MOST_LOOKUPS = 8;

/** Reads arithmetic: sums, products, powers, and the names, members and cells in them. */
export abstract class ExpressionParser extends TokenReader {
  folder?: Folder;
  /** Where the last exponent ended. */
  private exponentEnd = -1;

  /** Reads what follows a `(`. */
  protected abstract grouped(): Syntax;
  /** Reads a call, from its opening parenthesis on. */
  protected abstract call(name: Token): Syntax;
  /** Reads a list, from its opening bracket on. */
  protected abstract list(): Syntax;
  /** Reads `[i, j]`. */
  protected abstract indices(): Syntax[];

  protected sum(): Syntax {
    const { folder, nodes } = this;
    const { start } = this.token;
    const terms: NodeOf<"sum">["terms"] = [];
    let total: TreeSum | undefined;
    do {
      const signed = isSign(this.token);
      const sign = this.takeSigns();
      if (folder && this.atPlainTerm()) {
        total ??= new TreeSum();
        const coefficient = this.token.kind === "number" ? sign * this.takeNumber() : sign;
        this.takeSymbol("*");
        folder.addPlain(total, coefficient, this.takeName().text);
        continue;
      }
      const node = this.product();
      if (!signed && !this.atNextTerm()) return node;
      if (folder) {
        total ??= new TreeSum();
        folder.add(total, sign, node);
        this.nodes = nodes + 1;
      } else terms.push({ sign, node });
    } while (this.atNextTerm());
    const { end } = this.previous;
    return total ? { kind: "folded", tree: total.seal(), start, end } : { kind: "sum", terms, start, end };
  }

  private atNextTerm(): boolean {
    return isSign(this.token) && this.goesOn();
  }

  /** Nearly every term of a large model is `3 x`, `3*x` or `x`, before a sign. These need no node of their own. */
  private atPlainTerm(): boolean {
    const numbered = this.token.kind === "number";
    const length = numbered ? (isSymbol(this.peek(), "*") && !this.peek().startsLine ? 3 : 2) : 1;
    const name = numbered ? this.peek(length - 1) : this.token;
    if (!isName(name) || name.startsLine || name.text === "s.t.") return false;
    const next = this.peek(length);
    return isSign(next) && (numbered || !next.startsLine);
  }

  private atRatioName(): boolean {
    return this.atWord("as") && this.goesOn() && isName(this.peek()) && !this.peek().startsLine;
  }

  /** Whether a factor follows with no `*` before it, as in `2x` or `0.5 (x + y)`. */
  private atImpliedFactor(isAfterDivisor = false): boolean {
    const { token, previous } = this;
    if (token.startsLine || isName(previous) || isSymbol(previous, "]")) return false;
    if (!isName(token)) return isSymbol(token, "(") || (isSymbol(token, "|") && this.closer !== "|");
    if (this.atRatioName() || this.atFor() || this.atClauseWord()) return false;
    if (this.atWord("in") && isSymbol(this.peek(), "{")) return false;
    if (previous.kind !== "number") return !this.subjectTo();
    return !this.atRowsAfterNumber(!isAfterDivisor && previous.end !== this.exponentEnd);
  }

  private product(): Syntax {
    const first = this.factor();
    let factors: NodeOf<"product">["factors"] | undefined;
    while (this.goesOn()) {
      const operator = isSymbol(this.token, "/") ? "/" : "*";
      if (!this.takeSymbol(operator)) {
        const isAfterDivisor = factors?.at(-1)?.operator === "/";
        if (!this.atImpliedFactor(isAfterDivisor)) break;
        if (isAfterDivisor)
          this.fail(
            this.token,
            "A product right after a division has two readings: 1/2x may be (1/2)x or 1/(2x). Add parentheses.",
          );
      }
      const factor = { operator, node: this.factor() } as const;
      if (factors) factors.push(factor);
      else factors = [factor];
    }
    const label = this.atRatioName() && this.takeWord("as") ? this.label() : undefined;
    if (!factors && !label) return first;
    return { kind: "product", first, factors: factors ?? [], label, start: first.start, end: this.previous.end };
  }

  protected atBracket(): boolean {
    return isSymbol(this.token, "[") && !this.token.startsLine;
  }

  protected label(): Label {
    const { text: name, start, line } = this.take();
    let indices: Syntax[] | undefined;
    for (let count = 0; count < MOST_LOOKUPS && this.atBracket(); count++)
      indices = [...(indices ?? []), ...this.indices()];
    return { name, indices, line, start, end: this.previous.end };
  }

  private factor(): Syntax {
    const { start } = this.token;
    if (!isSign(this.token)) return this.power();
    const terms = [{ sign: this.takeSigns(), node: this.power() }];
    return { kind: "sum", terms, start, end: this.previous.end };
  }

  private power(): Syntax {
    const base = this.operand();
    const { token } = this;
    if (!(isRaised(token) || isSymbol(token, "^")) || !this.goesOn()) return base;
    this.take();
    const exponent: Syntax = isRaised(token)
      ? { kind: "number", value: token.value, start: token.start, end: token.end }
      : this.nested(token, this.factor);
    if (base.kind === "number" && this.token.start === exponent.end && isName(this.token) && !isRaised(token))
      this.fail(this.token, "This has two readings: 2^3n may be (2^3)n or 2^(3n). Add parentheses.");
    this.exponentEnd = this.previous.end;
    return { kind: "power", base, exponent, start: base.start, end: this.previous.end };
  }

  private operand(): Syntax {
    this.countNode();
    const { token } = this;
    const { start } = token;
    if (token.kind === "number") return this.number();
    if (isSymbol(token, "("))
      return { kind: "group", inner: this.enclosed(")", this.grouped), start, end: this.previous.end };
    if (isSymbol(token, "|"))
      return { kind: "call", name: "abs", arguments: [this.enclosed("|", this.sum)], start, end: this.previous.end };
    if (isSymbol(token, "[") || isSymbol(token, "{")) return this.lookups(this.list());
    if (this.inClause && this.text.startsWith('""', start))
      return { kind: "text", text: "", start, end: this.take().end };
    if (!isName(token) || this.atRows() || this.atClauseWord()) this.expected("a number, a variable or a parenthesis");
    this.takeName();
    if (isSymbol(this.token, "(") && !this.token.startsLine) return this.lookups(this.call(token));
    this.folder?.mention(token.text);
    return this.lookups({ kind: "name", name: token.text, start, end: token.end });
  }

  private number(): Syntax {
    const { token } = this;
    const { start, end } = token;
    if (isCommaInNumber(this.text, end) && this.closer !== "]" && this.closer !== "}")
      this.fail(token, COMMA_IN_NUMBER);
    const value = this.takeNumber();
    if (!isSymbol(this.token, "%") || this.token.startsLine) return { kind: "number", value, start, end };
    const percent = this.take();
    if (percent.start > end && this.atImpliedFactor())
      this.fail(percent, "This % has two readings. Write 35% * n for a share, or mod(35, n) for a remainder.");
    return { kind: "number", value: over(value, 100), start, end: percent.end };
  }

  /** Reads any `[i]` and `.heading` after a target. */
  private lookups(first: Syntax): Syntax {
    const { start } = first;
    for (let target = first, count = 0; ; count++) {
      const { token } = this;
      // The tokens of `sales.2024` are a name and the number .2024.
      const isYear = token.kind === "number" && token.start === target.end && token.text[0] === ".";
      if (token.startsLine || !(isYear || isSymbol(token, "[") || isSymbol(token, "."))) return target;
      if (count === MOST_LOOKUPS) this.fail(token, "Too many indices follow each other. Write them as x[i, j].");
      if (isSymbol(token, "[")) {
        const indices = this.indices();
        const { end } = this.previous;
        if (target.kind === "index") target = { ...target, indices: [...target.indices, ...indices], end };
        else target = { kind: "index", target, indices, start, end };
        continue;
      }
      if (this.takeSymbol(".") && !isName(this.token)) this.expected('a heading, as in p.cost or p."unit cost",');
      const heading = this.take();
      target = { kind: "field", target, heading: heading.text.slice(Number(isYear)), start, end: heading.end };
    }
  }

  /** Whether `inf` or `∞` stands at the cursor, after any sign; and if so, the token after it. */
  protected afterInfinity(): Token | undefined {
    const signed = isSign(this.token);
    const word = signed ? this.peek() : this.token;
    return isSymbol(word, "∞") || INFINITIES.has(wordOf(word)) ? this.peek(signed ? 2 : 1) : undefined;
  }

  protected infinity(): Syntax {
    const { start } = this.token;
    const sign = this.takeSigns();
    const { kind, text, end } = this.take();
    return { kind: "infinity", sign, name: kind === "name" ? text : undefined, start, end };
  }
}
