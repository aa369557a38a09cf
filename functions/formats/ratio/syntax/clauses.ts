import { FUNCTION_NAMES, FUNCTIONS } from "../../../expression/functions/index.ts";
import { didYouMean, listOf, quote } from "../../../model/wording.ts";
import { COMMA_IN_NUMBER, isCommaInNumber, isComparison, isSymbol, type Token, wordOf } from "../../cursor.ts";
import { failAt } from "../../source.ts";
import { ExpressionParser } from "./expressions.ts";
import type { Clause, Syntax } from "./tree.ts";

/** What may stand before a parenthesis. A function of one argument that a Problem knows is one of them. */
export const CALLS: readonly string[] = [
  ...["sum", "mean", "min", "max"],
  ...FUNCTION_NAMES.filter((name) => FUNCTIONS[name].most === 1 && name !== "power"),
  ...["ln", "log2", "log10", "count", "unique", "columns", "floor", "ceil", "mod"],
];

const MOST_INDICES = 20;

/** Nobody writes a longer condition on the line after its `for`. */
const LONGEST_LOOK = 200;

/** Reads what works on data: calls, lists, ranges, `for` clauses and conditions. */
export class ClauseParser extends ExpressionParser {
  calls: readonly string[] = CALLS;

  protected grouped(): Syntax {
    return this.inClause ? this.condition() : this.range();
  }

  protected range(): Syntax {
    const from = this.sum();
    if (!this.goesOn() || !this.takeSymbol("..")) return from;
    const to = this.sum();
    return { kind: "range", from, to, start: from.start, end: to.end };
  }

  /** Where data is expected, a quoted word that stands alone is a text. */
  private asDatum(first: Token, node: Syntax): Syntax {
    const { start, end } = node;
    return first.kind === "quoted" && node.kind === "name" ? { kind: "text", text: node.name, start, end } : node;
  }

  /** A member of a list, an index, or the value of a definition. */
  protected datum(): Syntax {
    const after = this.afterInfinity();
    if (after && (after.startsLine || (after.kind === "symbol" && ",;]}".includes(after.text)))) return this.infinity();
    return this.asDatum(this.token, this.range());
  }

  private repeated(body: Syntax): Syntax {
    if (!this.atFor()) return body;
    return { kind: "each", body, clauses: this.clauses(), start: body.start, end: this.previous.end };
  }

  private separated(item: () => Syntax): Syntax[] {
    const items = [item()];
    while (this.takeSymbol(",")) items.push(item());
    return items;
  }

  protected call(name: Token): Syntax {
    const word = wordOf(name);
    if (!this.calls.includes(word)) {
      const known =
        (word.length > 3 && didYouMean(word, this.calls)) || ` The functions are ${listOf(this.calls, "and")}.`;
      const advice = `For a product write ${name.text} * (…), and for a member ${name.text}[…].`;
      this.fail(name, `${quote(name.text)} is not a function that Ratiopt solves with.${known} ${advice}`);
    }
    const items = this.enclosed(")", () => this.separated(() => this.repeated(this.range())));
    return { kind: "call", name: word, arguments: items, start: name.start, end: this.previous.end };
  }

  protected indices(): Syntax[] {
    const { token } = this;
    const indices = this.enclosed("]", () => this.separated(() => this.datum()));
    return indices.length > MOST_INDICES ? this.fail(token, `A name takes at most ${MOST_INDICES} indices.`) : indices;
  }

  protected list(): Syntax {
    const { start, text } = this.token;
    const closer = text === "{" ? "}" : "]";
    const items: Syntax[] = [];
    this.enclosed(closer, () => {
      while (!isSymbol(this.token, closer)) {
        items.push(this.repeated(this.datum()));
        if (!this.takeSymbol(",")) break;
      }
    });
    this.checkCommas(items);
    return { kind: "list", items, braces: closer === "}", start, end: this.previous.end };
  }

  /** `[1,2,3]` is three numbers, but the commas of `[1,5, 2,5]` and `[1,000]` are not all alike. */
  private checkCommas(items: Syntax[]): void {
    const { text } = this;
    const tight = items.filter(({ end }) => /\d/.test(text[end - 1]) && isCommaInNumber(text, end));
    if (!tight.length) return;
    const isMixed = items.slice(1).some(({ start }, at) => /^, +$/.test(text.slice(items[at].end, start)));
    const doubtful = isMixed ? tight[0] : tight.find(({ end }) => /^,0\d/.test(text.slice(end, end + 3)));
    if (doubtful) failAt(text, doubtful.start, COMMA_IN_NUMBER);
  }

  /** Whether a token on the rest of this line passes the test. */
  protected lineHas(test: (token: Token) => boolean): boolean {
    for (let ahead = 1; ahead < LONGEST_LOOK && !this.peek(ahead).startsLine; ahead++)
      if (test(this.peek(ahead))) return true;
    return false;
  }

  /** An `if` that opens a line may open a row instead. */
  private atFilter(): boolean {
    if (!this.atWord("if")) return false;
    if (this.closer || !this.token.startsLine) return true;
    return !isComparison(this.peek()) && !this.lineHas((token) => wordOf(token) === "then");
  }

  protected withinClause<Result>(inside: () => Result): Result {
    const { inClause, folder } = this;
    [this.inClause, this.folder] = [true, undefined];
    const result = inside();
    [this.inClause, this.folder] = [inClause, folder];
    return result;
  }

  /** Reads `for i in I, j in J if …`, if it is there. */
  protected clauses(): Clause[] {
    const clauses: Clause[] = [];
    if (!this.atFor()) return clauses;
    return this.withinClause(() => {
      for (;;) {
        if (this.atFor() || (isSymbol(this.token, ",") && this.beforeIndex())) clauses.push(this.loop());
        else if (this.atFilter() && this.takeWord("if")) clauses.push({ kind: "if", condition: this.condition() });
        else return clauses;
      }
    });
  }

  private loop(): Clause {
    this.take();
    const index = this.take().text;
    this.take();
    return { kind: "for", index, set: this.range() };
  }

  protected condition(): Syntax {
    return this.joined("or", () => this.joined("and", () => this.negation()));
  }

  private joined(operator: "and" | "or", operand: () => Syntax): Syntax {
    const operands = [operand()];
    while (this.takeWord(operator)) operands.push(operand());
    if (operands.length === 1) return operands[0];
    return { kind: "logic", operator, operands, start: operands[0].start, end: this.previous.end };
  }

  private negation(): Syntax {
    const { token } = this;
    if (!this.takeWord("not")) return this.comparison();
    const operands = [this.nested(token, this.negation)];
    return { kind: "logic", operator: "not", operands, start: token.start, end: this.previous.end };
  }

  private takeRelation(): string | undefined {
    if (!this.goesOn()) return undefined;
    if (isComparison(this.token) || isSymbol(this.token, "!=")) return this.take().text;
    if (this.takeWord("in")) return "in";
    if (!this.atWord("not") || wordOf(this.peek()) !== "in") return undefined;
    return `${wordOf(this.take())} ${wordOf(this.take())}`;
  }

  private comparison(): Syntax {
    const { token } = this;
    const first = this.range();
    const operands = [this.asDatum(token, first)];
    const signs: string[] = [];
    for (let sign = this.takeRelation(); sign; sign = this.takeRelation()) {
      signs.push(sign);
      operands.push(this.asDatum(this.token, this.range()));
    }
    return signs.length ? { kind: "comparison", operands, signs, start: first.start, end: this.previous.end } : first;
  }
}
