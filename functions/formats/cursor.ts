import { spend } from "../model/meter.ts";
import { quote } from "../model/wording.ts";
import { COMPARISONS, isBlankAt, isDigit, LOOK_ALIKES, numberEnd, numberValue } from "./characters.ts";
import { failAt, rangeFault } from "./source.ts";

export type TokenKind = "number" | "name" | "quoted" | "symbol" | "comment" | "invalid" | "end";

export interface Token {
  kind: TokenKind;
  /** A name without its quotes, a symbol in its plain spelling, or for `invalid` what is wrong. */
  text: string;
  /** The value of a number. */
  value: number;
  start: number;
  end: number;
  line: number;
  startsLine: boolean;
}

/** What a format finds at one place of a text. */
export type Lexeme = (text: string, token: Token) => void;

/** Splits a text into tokens, one at a time. It passes over blanks and counts lines; `lexeme` does the rest. */
export class Scanner {
  private readonly text: string;
  private readonly lexeme: Lexeme;
  private at = 0;
  private line = 1;
  private lastLine = 0;

  constructor(text: string, lexeme: Lexeme) {
    this.text = text;
    this.lexeme = lexeme;
  }

  /** Goes on from the start of a line. */
  seek(offset: number, line: number): void {
    this.at = offset;
    this.line = line;
    this.lastLine = line - 1;
  }

  next(): Token {
    spend(5);
    const { text } = this;
    let start = this.at;
    for (; start < text.length; start++) {
      const code = text.charCodeAt(start);
      if (code === 10) this.line++;
      else if (!isBlankAt(text, start)) break;
    }
    const { line } = this;
    const token: Token = { kind: "end", text: "", value: 0, start, end: start, line, startsLine: line > this.lastLine };
    if (start < text.length) this.lexeme(text, token);
    else token.startsLine = true;
    this.at = token.end;
    if (token.kind !== "comment") this.lastLine = line;
    else for (let at = start; at < token.end; at++) if (text.charCodeAt(at) === 10) this.line++;
    return token;
  }
}

export function setToken(token: Token, kind: TokenKind, text: string, end: number): void {
  token.kind = kind;
  token.text = text;
  token.end = end;
}

export function lineEnd(text: string, from: number): number {
  const end = text.indexOf("\n", from);
  return end < 0 ? text.length : end;
}

export const COMMA_IN_NUMBER =
  "A comma between digits has several readings. Write decimals with a point (1.5), thousands with no separator (1500), and a space after the comma of a list.";

export function isCommaInNumber(text: string, at: number): boolean {
  return text.charCodeAt(at) === 44 && isDigit(text.charCodeAt(at + 1));
}

/** Reads a number into the token, if one starts there. In a format with lists, `1..7` and `[1,2]` hold two each. */
export function scanNumber(text: string, token: Token, hasLists = false): boolean {
  let end = numberEnd(text, token.start);
  if (end === token.start) return false;
  if (hasLists && text.charCodeAt(end) === 46 && text.charCodeAt(end - 1) === 46) end--;
  const spelling = text.slice(token.start, end);
  token.value = numberValue(spelling);
  const fault =
    !hasLists && isCommaInNumber(text, end)
      ? COMMA_IN_NUMBER
      : text[end] === "_" && isDigit(text.charCodeAt(end + 1))
        ? "Write thousands with no separator (1500), or a space between a number and a name."
        : rangeFault(spelling, token.value);
  setToken(token, fault ? "invalid" : "number", fault ?? spelling, end);
  return true;
}

/** Reads a comparison, or one of the given signs, into the token, if one starts there. */
export function scanSymbol(text: string, token: Token, signs: string): boolean {
  const { start } = token;
  const sign = text.charCodeAt(start) < 127 ? text[start] : (LOOK_ALIKES.get(text[start]) ?? text[start]);
  if (signs.includes(sign)) {
    setToken(token, "symbol", sign, start + 1);
    return true;
  }
  const pair = start + 1 < text.length ? COMPARISONS.get(text.slice(start, start + 2)) : undefined;
  const comparison = pair ?? COMPARISONS.get(sign);
  if (comparison) setToken(token, "symbol", comparison, start + (pair ? 2 : 1));
  return comparison !== undefined;
}

export function isSymbol(token: Token, sign: string): boolean {
  return token.kind === "symbol" && token.text === sign;
}

export function isSign(token: Token): boolean {
  return token.kind === "symbol" && (token.text === "+" || token.text === "-");
}

export function isComparison(token: Token): boolean {
  return token.kind === "symbol" && COMPARISONS.has(token.text);
}

/** 1 for `<` and `<=`, -1 for `>` and `>=`, 0 for `=`. */
export function directionOf(sign: Token): number {
  return sign.text === "=" ? 0 : sign.text[0] === "<" ? 1 : -1;
}

/** A bare name in lower case, to compare with keywords; "" for any other token. */
export function wordOf(token: Token): string {
  return token.kind === "name" ? token.text.toLowerCase() : "";
}

/** A parser's view of the tokens: no comments, a little look-ahead, and errors that know their place. */
export class Cursor {
  readonly text: string;
  token: Token;
  previous: Token;
  private readonly scanner: Scanner;
  private readonly ahead: Token[] = [];

  constructor(text: string, lexeme: Lexeme) {
    this.text = text;
    this.scanner = new Scanner(text, lexeme);
    this.token = this.previous = this.pull();
  }

  private pull(): Token {
    let token = this.scanner.next();
    while (token.kind === "comment") token = this.scanner.next();
    return token;
  }

  peek(distance = 1): Token {
    while (this.ahead.length < distance) this.ahead.push(this.pull());
    return this.ahead[distance - 1];
  }

  take(): Token {
    this.previous = this.token;
    this.token = this.ahead.shift() ?? this.pull();
    return this.previous;
  }

  /** Passes over text that is not made of tokens, to the start of a line. */
  seek(offset: number, line: number): void {
    this.scanner.seek(offset, line);
    this.ahead.length = 0;
    this.token = this.pull();
  }

  takeSymbol(sign: string): boolean {
    if (!isSymbol(this.token, sign)) return false;
    this.take();
    return true;
  }

  /** Takes any run of `+` and `-`, and gives their product. */
  takeSigns(): number {
    let sign = 1;
    while (isSign(this.token)) if (this.take().text === "-") sign = -sign;
    return sign;
  }

  /** A token that cannot be read at all has its own message, which says more than what was expected there. */
  fail(token: Token, message: string): never {
    if (token.kind === "end") failAt(this.text, this.previous.end, message);
    failAt(this.text, token.start, token.kind === "invalid" ? token.text : message);
  }

  expected(what: string): never {
    const { token } = this;
    this.fail(token, `Write ${what} here, not ${token.kind === "end" ? "the end of the text" : quote(token.text)}.`);
  }
}
