import { quote } from "../../model/wording.ts";
import { addTerm, type Builder, cancellingSum, emptyLinear, type Linear, orInfinity } from "../builder.ts";
import { Cursor, isComparison, isSign, isSymbol, type Token, wordOf } from "../cursor.ts";
import { INFINITIES } from "../ratio/tokens.ts";
import { lpLexeme, NOT_LP } from "./tokens.ts";

export type Section = "rows" | "bounds" | "integer" | "binary" | "unsupported" | "end";

const SECTIONS: ReadonlyMap<string, Section> = new Map(
  Object.entries({
    rows: ["subject to", "such that", "st", "s.t.", "s.t", "st.", "lazy constraints"],
    bounds: ["bounds", "bound"],
    integer: ["general", "generals", "gen", "integer", "integers", "int"],
    binary: ["binary", "binaries", "bin"],
    unsupported: ["semi", "semis", "sos", "pwl", "pwlobj", "user cuts", "general constraints"],
    end: ["end"],
  }).flatMap(([section, words]) => words.map((word): [string, Section] => [word, section as Section])),
);

const PAIR_OPENERS = new Set(["subject", "such", "lazy", "user", "general"]);

/** The pieces of CPLEX LP: headings, labels, linear expressions and limits. */
export class LpParser extends Cursor {
  readonly builder: Builder;
  /** First mentions of names that hold `/` or `,`, and constants such as `2e1`: each may be a formula. */
  private readonly suspects: Token[] = [];

  constructor(text: string, builder: Builder) {
    super(text, lpLexeme);
    this.builder = builder;
  }

  /** The section whose heading is at the cursor, and the number of its words. A name may be the same word. */
  heading(): { section: Section; words: number } | undefined {
    const word = wordOf(this.token);
    if (!word) return undefined;
    const next = this.peek();
    const pair = PAIR_OPENERS.has(word) && !next.startsLine ? SECTIONS.get(`${word} ${wordOf(next)}`) : undefined;
    if (pair) return { section: pair, words: 2 };
    const section = SECTIONS.get(word);
    if (!section || !this.token.startsLine) return undefined;
    if (next.startsLine) return { section, words: 1 };
    if (word === "semi" && wordOf(this.peek(2)) === "continuous") return { section, words: 3 };
    const isLabel = isSymbol(next, ":") && !this.peek(2).startsLine;
    const isOperand = isSign(next) || isComparison(next) || wordOf(next) === "free";
    const isName = section === "rows" ? this.builder.index.has(this.token.text) && isOperand : isLabel || isOperand;
    return isName ? undefined : { section, words: 1 };
  }

  atSectionEnd(): boolean {
    return this.token.kind === "end" || this.heading() !== undefined;
  }

  atLabel(): boolean {
    return this.token.kind === "name" && isSymbol(this.peek(), ":");
  }

  label(): Token | undefined {
    if (!this.atLabel() || this.heading()) return undefined;
    const label = this.take();
    this.take();
    return label;
  }

  variable(): number {
    if (this.token.kind !== "name") this.expected("a variable's name");
    const name = this.take();
    const known = this.builder.variables.length;
    const position = this.builder.variable(name.text, 0);
    if (position === known && /[/,]/.test(name.text)) this.suspects.push(name);
    return position;
  }

  private atVariable(): boolean {
    if (this.token.kind !== "name") return false;
    return !this.token.startsLine || !(this.atLabel() || this.heading());
  }

  /** Terms up to the first that has no sign before it. There may be none. */
  linear(): Linear {
    const linear = emptyLinear();
    const first = this.token;
    do {
      const signed = isSign(this.token);
      let value = this.takeSigns();
      const number = this.token.kind === "number" ? this.take() : undefined;
      value *= number?.value ?? 1;
      if ((number && this.takeSymbol("*")) || this.atVariable()) {
        addTerm(linear, this.variable(), value);
        if (value) this.builder.count(1);
      } else if (number) {
        linear.constant = cancellingSum(linear.constant, value);
        if (/e\d/i.test(number.text)) this.suspects.push(number);
      } else if (signed) this.expected("a number or a variable");
    } while (isSign(this.token));
    this.builder.merge(linear);
    if (!Number.isFinite(linear.constant) || !linear.values.every(Number.isFinite))
      this.fail(first, "The numbers here grow too large to compute with. Choose larger units.");
    return linear;
  }

  /** Whether a number or infinity, with any sign, stands before a comparison. */
  atLeadingLimit(): boolean {
    const signs = isSign(this.token) ? 1 : 0;
    const value = signs ? this.peek() : this.token;
    return (value.kind === "number" || this.isInfinity(value)) && isComparison(this.peek(signs + 1));
  }

  private isInfinity(token: Token): boolean {
    return isSymbol(token, "∞") || INFINITIES.has(wordOf(token));
  }

  limit(): number {
    const sign = this.takeSigns();
    const infinite = this.isInfinity(this.token);
    if (!infinite && this.token.kind !== "number") this.expected("a number (CPLEX LP keeps the variables on the left)");
    const { value } = this.take();
    return orInfinity(sign * (infinite ? Infinity : value));
  }

  /** To be called once every name is known. */
  checkSuspects(): void {
    const { index } = this.builder;
    for (const token of this.suspects) {
      const { text, kind, line } = token;
      if (kind === "number") {
        const name = text.slice(text.search(/e/i));
        if (index.has(name))
          this.fail(
            token,
            `${quote(text)} may be a number or a multiple of ${name}. Add a space, or drop the exponent.`,
          );
      } else if (text.includes("/") || !/[([]/.test(text)) {
        if (text.split(/[/,]/).some((part) => index.has(part))) this.fail(token, NOT_LP);
        this.builder.warn(line, `${quote(text)} is read as one variable's name, as CPLEX LP has it.`);
      }
    }
  }
}
