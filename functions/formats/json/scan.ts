import { checkNonzeros, MAX_NESTING } from "../../model/limits.ts";
import { spend } from "../../model/meter.ts";
import { pathTo } from "../../model/shape.ts";
import { quote } from "../../model/wording.ts";
import { isDigit } from "../characters.ts";
import { failAt } from "../source.ts";

const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const WORD = /[\p{L}\d_+.-]{1,40}|./suy;

/**
 * Walks JSON without building anything. `JSON.parse` says where a fault is in words that differ between engines,
 * keeps the last of two equal keys without a word, and has no limit on depth or size.
 */
export class JsonScanner {
  private readonly text: string;
  private readonly maxNonzeros: number;
  private at = 0;
  private nonzeros = 0;
  /** Told the path and offset of each value. Spelling out paths is slow, so this is for a second pass after a fault. */
  visit?: (path: string, offset: number) => boolean;

  constructor(text: string, maxNonzeros: number = Infinity) {
    this.text = text;
    this.maxNonzeros = maxNonzeros;
  }

  scan(): void {
    this.value(0, false, this.visit?.("", this.text.search(/\S/)) ? "" : undefined);
    if (!Number.isNaN(this.next())) this.expected("nothing after the end of the JSON");
  }

  /** The code of the next character that is not blank; NaN at the end. */
  private next(): number {
    let code = this.text.charCodeAt(this.at);
    while (code === 32 || code === 10 || code === 13 || code === 9) code = this.text.charCodeAt(++this.at);
    return code;
  }

  private expected(what: string): never {
    WORD.lastIndex = this.at;
    const found = WORD.exec(this.text)?.[0];
    if (found === "/" || found === "#") failAt(this.text, this.at, "JSON has no comments. Remove this one.");
    const blank = found !== undefined && /^[\s\p{C}]/u.test(found);
    const shown = blank ? `the invisible character U+${found.charCodeAt(0).toString(16).padStart(4, "0")}` : undefined;
    const seen = found === undefined ? "the end of the text" : (shown ?? quote(found));
    failAt(this.text, this.at, `Write ${what} here, not ${seen}.`);
  }

  private value(depth: number, counted: boolean, path: string | undefined): void {
    spend(2);
    const code = this.next();
    if (isDigit(code) || code === 45) this.number(counted);
    else if (code === 34) this.string();
    else if (code === 123 || code === 91) this.container(code === 123, depth + 1, counted, path);
    else {
      const word = ["true", "false", "null"].find((each) => this.text.startsWith(each, this.at));
      if (!word) this.expected("a number, text in straight double quotes, null, an array or an object");
      this.at += word.length;
    }
  }

  /** Passes one or more digits, and tells whether any is not 0. */
  private digits(): boolean {
    const { text } = this;
    let { at } = this;
    let nonzero = false;
    for (let code = text.charCodeAt(at); isDigit(code); code = text.charCodeAt(++at)) nonzero ||= code !== 48;
    if (at === this.at) this.expected("a digit");
    this.at = at;
    return nonzero;
  }

  private number(counted: boolean): void {
    const { text } = this;
    if (text.charCodeAt(this.at) === 45) this.at++;
    if (text.charCodeAt(this.at) === 48 && isDigit(text.charCodeAt(this.at + 1)))
      this.expected("a number with no leading zero");
    let nonzero = this.digits();
    if (text.charCodeAt(this.at) === 46) {
      this.at++;
      nonzero = this.digits() || nonzero;
    }
    if ((text.charCodeAt(this.at) | 32) === 101) {
      this.at += text[this.at + 1] === "+" || text[this.at + 1] === "-" ? 2 : 1;
      this.digits();
    }
    if (counted && nonzero) checkNonzeros(++this.nonzeros, this.maxNonzeros);
  }

  /** Passes a string, and tells whether it holds an escape. */
  private string(): boolean {
    const { text } = this;
    let escaped = false;
    let at = this.at + 1;
    for (let code = text.charCodeAt(at); code !== 34; code = text.charCodeAt(at)) {
      if (code === 92) {
        ESCAPE.lastIndex = at;
        if (!ESCAPE.test(text)) failAt(text, at, "JSON does not know this escape. Write \\\\ for a backslash.");
        at = ESCAPE.lastIndex;
        escaped = true;
      } else if (code >= 32) at++;
      else failAt(text, this.at, 'This text is never closed. Add a ", or write \\n for a line end and \\t for a tab.');
    }
    this.at = at + 1;
    return escaped;
  }

  private key(seen: Set<string>): string {
    const start = this.at;
    if (this.next() !== 34) this.expected("a field's name in straight double quotes");
    const key: string = this.string()
      ? JSON.parse(this.text.slice(start, this.at))
      : this.text.slice(start + 1, this.at - 1);
    if (seen.has(key)) failAt(this.text, start, `${quote(key)} stands twice in this object. Keep one.`);
    seen.add(key);
    if (this.next() !== 58) this.expected('":"');
    this.at++;
    return key;
  }

  private container(isObject: boolean, depth: number, counted: boolean, path: string | undefined): void {
    if (depth > MAX_NESTING)
      failAt(
        this.text,
        this.at,
        `The JSON nests deeper than ${MAX_NESTING} levels, the limit. A problem needs 8, and 4 more for each function inside another.`,
      );
    const closer = isObject ? 125 : 93;
    const seen = isObject ? new Set<string>() : undefined;
    this.at++;
    for (let position = 0; this.next() !== closer; position++) {
      if (position > 0) {
        if (this.next() !== 44) this.expected(`"," or "${String.fromCharCode(closer)}"`);
        const comma = this.at++;
        if (this.next() === closer) failAt(this.text, comma, "JSON takes no comma after the last item. Remove it.");
      }
      const start = this.at;
      const key = seen ? this.key(seen) : position;
      const inner = path === undefined ? undefined : pathTo(path, key);
      this.value(
        depth,
        counted || key === "coefficients" || key === "quadratic",
        inner && this.visit?.(inner, start) ? inner : undefined,
      );
    }
    this.at++;
  }
}
