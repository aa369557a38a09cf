/** What word processors and PDFs put in place of the keyboard's signs. */
export const LOOK_ALIKES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    "-": "−–—‐‑‒﹣－",
    "+": "＋",
    "*": "·×∗⋅∙＊",
    "/": "÷⁄∕／",
    "<=": "≤⩽≦",
    ">=": "≥⩾≧",
    "=": "＝",
    "(": "（",
    ")": "）",
    "|": "∣│｜",
    ",": "，",
    ".": "．",
    ":": "：",
    ";": "；",
  }).flatMap(([sign, others]) => [...others].map((other): [string, string] => [other, sign])),
);

/** Spaces of every width, and marks that take no room at all. */
const BLANK = /[\s\u00ad\u200b-\u200f\u202a-\u202e\u2060]/;

export function isBlankAt(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  return code === 32 || ((code < 32 || code > 126) && BLANK.test(text[at]));
}

/** Subscripts, ligatures, full-width and mathematical letters: other ways to print the same name. */
const PRINTED_FORMS = /[₀-₉ₐ-ₜᵢ-ᵥⱼℎﬀ-ﬆ０-９Ａ-Ｚａ-ｚ\u{1d400}-\u{1d7ff}]/gu;

/** `x₁` and `𝑥1` are `x1`. */
export function plainName(name: string): string {
  if (!/[^ -~]/.test(name)) return name;
  const plain = name.replace(PRINTED_FORMS, (character) => character.normalize("NFKC"));
  // Sorting a long run of accents takes quadratic time, and no language has one.
  return /\p{M}{10}/u.test(plain) ? plain : plain.normalize("NFC");
}

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** An ASCII letter or `_`. */
export function isLetter(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95;
}

/** Where a run of ASCII letters, digits and `_` ends. Nearly every name is one, and needs no further look. */
export function asciiWordEnd(text: string, start: number): number {
  let end = start;
  for (let code = text.charCodeAt(end); isLetter(code) || isDigit(code); ) code = text.charCodeAt(++end);
  return end;
}

function skipDigits(text: string, start: number): number {
  let at = start;
  while (isDigit(text.charCodeAt(at))) at++;
  return at;
}

/** Where the unsigned number at `start` ends; `start` itself if there is none. */
export function numberEnd(text: string, start: number): number {
  let end = skipDigits(text, start);
  if (text.charCodeAt(end) === 46 && (end > start || isDigit(text.charCodeAt(end + 1))))
    end = skipDigits(text, end + 1);
  if (end === start || (text.charCodeAt(end) | 32) !== 101) return end;
  const sign = LOOK_ALIKES.get(text[end + 1]) ?? text[end + 1];
  const digits = end + (sign === "+" || sign === "-" ? 2 : 1);
  return isDigit(text.charCodeAt(digits)) ? skipDigits(text, digits) : end;
}

/** With this many digits a whole number, and the power of ten below it, are exact; so their quotient rounds right. */
const EXACT_DIGITS = 15;

/** The value of short, unsigned digits such as `12.5`, and NaN for anything else. It is several times as fast as `Number`. */
export function shortDecimal(spelling: string): number {
  if (spelling.length > EXACT_DIGITS || spelling === "" || spelling === ".") return Number.NaN;
  let digits = 0;
  let divisor = 0;
  for (let at = 0; at < spelling.length; at++) {
    const code = spelling.charCodeAt(at);
    if (isDigit(code)) {
      digits = digits * 10 + (code - 48);
      divisor *= 10;
    } else if (code === 46 && divisor === 0) divisor = 1;
    else return Number.NaN;
  }
  return digits / (divisor || 1);
}

/** The value of a number whose signs may be look-alikes. */
export function numberValue(spelling: string): number {
  const value = shortDecimal(spelling) || Number(spelling);
  return Number.isNaN(value) ? Number(plainSigns(spelling)) : value;
}

export function plainSigns(text: string): string {
  return text.replace(/[^ -~]/g, (character) => LOOK_ALIKES.get(character) ?? character);
}

/** Every spelling of a comparison, with its meaning. */
export const COMPARISONS: ReadonlyMap<string, string> = new Map([
  ["<=", "<="],
  ["=<", "<="],
  [">=", ">="],
  ["=>", ">="],
  ["==", "="],
  ["=", "="],
  ["<", "<"],
  [">", ">"],
]);

/** Line ends of every kind, and characters that a terminal would obey or that reorder the text around them. */
const UNSAFE = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Spells such characters as JSON's `\u001b`. */
export function escapeUnsafe(text: string): string {
  return text.replace(UNSAFE, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
