import { quote } from "../../model/wording.ts";
import { asciiWordEnd, plainName } from "../characters.ts";
import { lineEnd, Scanner, scanNumber, scanSymbol, setToken, type Token, wordOf } from "../cursor.ts";

export const SENSES: ReadonlyMap<string, "min" | "max"> = new Map(
  (["min", "max"] as const).flatMap((sense) =>
    ["", "imize", "imise", "imum"].map((ending): [string, "min" | "max"] => [sense + ending, sense]),
  ),
);

/** The words that open a list of names. `free` and `variables` only bring their names into being. */
export const DECLARATIONS: ReadonlyMap<string, "integer" | "binary" | "plain"> = new Map([
  ["integer", "integer"],
  ["integers", "integer"],
  ["int", "integer"],
  ["general", "integer"],
  ["binary", "binary"],
  ["binaries", "binary"],
  ["bin", "binary"],
  ["free", "plain"],
  ["variables", "plain"],
]);

export const INFINITIES: ReadonlySet<string> = new Set(["inf", "infinity"]);

/** Words with a meaning somewhere. Elsewhere each is a name like any other. */
export const KEYWORDS: ReadonlySet<string> = new Set([
  ...SENSES.keys(),
  ...DECLARATIONS.keys(),
  ...INFINITIES,
  ...["subject", "to", "such", "that", "st", "s.t.", "abs", "as", "problem", "bounds", "end"],
]);

export function isKeyword(token: Token): boolean {
  return KEYWORDS.has(wordOf(token));
}

export function isName(token: Token): boolean {
  return token.kind === "name" || token.kind === "quoted";
}

/** Raised letters are left out: they are powers. */
const NAME = /(?![ⁱⁿ])[\p{L}_](?:(?![ⁱⁿ])[\p{L}\p{M}\p{Nd}_₀-₉]){0,10000}/uy;
const SUCH_THAT = /s\. ?t\b\.?|st\.(?!\d)/iy;

const POWER = "Powers are outside what Ratiopt solves. Write sums of linear terms, and ratios of such sums.";
const ADVICE: [characters: string, message: string][] = [
  ["^²³¹⁰⁴⁵⁶⁷⁸⁹ⁱⁿ⁻√", POWER],
  ["[]{}", 'Group with round parentheses. A name with brackets goes in double quotes, as in "x[1]".'],
  ["%", "Write a percentage as a decimal (5% as 0.05), and start a comment with #."],
  ["\\", "Start a comment with #. A CPLEX LP file must close with End or be named .lp."],
  ["≠!", '"Not equal" is outside what Ratiopt solves. Solve once with < and once with >.'],
  ["∑…", "Write every term of the sum out."],
];

function nameEnd(text: string, start: number): number {
  NAME.lastIndex = start;
  return NAME.test(text) ? NAME.lastIndex : start;
}

/** Whether a name reads back as itself without quotes. */
export function isBareName(name: string): boolean {
  return nameEnd(name, 0) === name.length && plainName(name) === name && !KEYWORDS.has(name.toLowerCase());
}

function scanName(text: string, token: Token): boolean {
  const { start } = token;
  let end = asciiWordEnd(text, start);
  const code = text.charCodeAt(end);
  SUCH_THAT.lastIndex = start;
  if (code === 46 && SUCH_THAT.test(text)) {
    setToken(token, "name", "s.t.", SUCH_THAT.lastIndex);
  } else if (code > 127) {
    end = Math.max(end, nameEnd(text, start));
    if (end > start) setToken(token, "name", plainName(text.slice(start, end)), end);
  } else if (end > start) {
    setToken(token, "name", text.slice(start, end), end);
  }
  return token.end > start;
}

/** Straight quotes take JSON's escapes. Curly ones come from a word processor, and take none. */
function scanQuoted(text: string, token: Token): void {
  const { start } = token;
  const straight = text[start] === '"';
  const closers = straight ? '"\n' : '”“"\n';
  let end = start + 1;
  while (end < text.length && !closers.includes(text[end])) end += straight && text[end] === "\\" ? 2 : 1;
  if (end >= text.length || text[end] === "\n") {
    setToken(token, "invalid", 'This name is never closed. Add a " at its end.', lineEnd(text, start));
    return;
  }
  try {
    const name: string = straight ? JSON.parse(text.slice(start, end + 1)) : text.slice(start + 1, end);
    setToken(token, name ? "quoted" : "invalid", name || "Write a name between the quotes.", end + 1);
  } catch {
    const message = 'In a quoted name, write \\\\ for a backslash, \\" for a quote and \\t for a tab.';
    setToken(token, "invalid", message, Math.min(end + 1, lineEnd(text, start)));
  }
}

export function ratioLexeme(text: string, token: Token): void {
  const { start } = token;
  if (scanNumber(text, token) || scanName(text, token) || scanSymbol(text, token, "+-*/(),:;|∞")) return;
  const character = String.fromCodePoint(text.codePointAt(start) as number);
  if (character === "#") {
    const end = lineEnd(text, start);
    setToken(token, "comment", text.slice(start + 1, end), end);
  } else if ('"“”„'.includes(character)) {
    scanQuoted(text, token);
  } else {
    const advice = ADVICE.find(([characters]) => characters.includes(character))?.[1];
    const message = `${quote(character)} has no meaning here. Remove it, or put a name that holds it in double quotes.`;
    setToken(token, "invalid", advice ?? message, start + character.length);
  }
}

/** The tokens of a text, comments included. It never throws, so an editor can run it on a half-typed line. */
export function* tokenize(text: string): Generator<Token> {
  const scanner = new Scanner(text, ratioLexeme);
  for (let token = scanner.next(); token.kind !== "end"; token = scanner.next()) yield token;
}
