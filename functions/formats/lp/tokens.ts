import { quote } from "../../model/wording.ts";
import { asciiWordEnd, isDigit, isLetter, plainName } from "../characters.ts";
import { lineEnd, scanNumber, scanSymbol, setToken, type Token } from "../cursor.ts";

/** CPLEX's punctuation in names, and the brackets that Gurobi adds. */
const PUNCTUATION = "!\"#$%&()/,.;?@`'{}|~[]";
const FOREIGN_LETTER = /(?![ⁱⁿ])[\p{L}\p{M}₀-₉０-９]/uy;

const QUADRATIC = "Quadratic terms are outside what Ratiopt solves. Remove them.";

export const NOT_LP =
  "This text is read as CPLEX LP, because it closes with End or is named .lp, and that format has no ratios, parentheses or lists. Remove End and name the file .ratio, or give the ratio as the objective option.";

function nameEnd(text: string, start: number): number {
  let end = start;
  while (end < text.length) {
    const code = text.charCodeAt(end);
    FOREIGN_LETTER.lastIndex = end;
    if (isLetter(code) || isDigit(code) || PUNCTUATION.includes(text[end])) end++;
    else if (code > 127 && FOREIGN_LETTER.test(text)) end = FOREIGN_LETTER.lastIndex;
    else break;
  }
  return end;
}

/**
 * The format allows `(`, `/` and `,` in a name, so `(x + 1)/(y + 2)` would be four strange variables.
 * No program writes a name like these.
 */
function isPieceOfFormula(name: string): boolean {
  if (!/[(),/;|]/.test(name)) return false;
  return /^[(),/;|]|[,/;|]$|^(?:abs|max|min)\(/i.test(name) || name.split("(").length !== name.split(")").length;
}

export function lpLexeme(text: string, token: Token): void {
  const { start } = token;
  const character = text[start];
  if (scanNumber(text, token)) return;
  const wordEnd = asciiWordEnd(text, start);
  if (wordEnd > start && text.charCodeAt(wordEnd) <= 32) {
    setToken(token, "name", text.slice(start, wordEnd), wordEnd);
    return;
  }
  if (scanSymbol(text, token, "+-*:∞")) return;
  if (character === "\\") {
    const end = lineEnd(text, start);
    setToken(token, "comment", text.slice(start + 1, end), end);
    return;
  }
  const end = nameEnd(text, start);
  const name = text.slice(start, end);
  if ("[^²".includes(character)) setToken(token, "invalid", QUADRATIC, start + 1);
  else if (!name) setToken(token, "invalid", `${quote(character)} has no meaning in CPLEX LP. Remove it.`, start + 1);
  else if (name === "#") setToken(token, "invalid", `Start a comment with a backslash. ${NOT_LP}`, end);
  else if (isPieceOfFormula(name)) setToken(token, "invalid", NOT_LP, end);
  else setToken(token, "name", plainName(name), end);
}
