import { DECIMAL } from "../../model/validate.ts";
import { plainName, plainSigns } from "../characters.ts";

export type DecimalMark = "." | ",";

/** No number is longer, and the patterns below need not be fast on a cell that is. */
const LONGEST_NUMBER = 400;

/** Thousands are set apart by the other mark, a space or an apostrophe. */
const PATTERNS: Record<DecimalMark, RegExp> = {
  ".": /^(\d*|[1-9]\d{0,2}(?:[,\s'’]\d{3})+)(?:\.(\d*))?(e[+-]?\d+)?$/i,
  ",": /^(\d*|[1-9]\d{0,2}(?:[.\s'’]\d{3})+)(?:,(\d*))?(e[+-]?\d+)?$/i,
};

/**
 * A cell as a plain decimal number, if it is one under the given mark.
 * A spreadsheet saves what it shows, so `$1,200.50`, `15%` and an accountant's `(40)` all count.
 */
export function plainNumber(cell: string, mark: DecimalMark): string | undefined {
  if (cell.length > LONGEST_NUMBER) return undefined;
  const text = plainSigns(plainName(cell))
    .replace(/\s?\p{Sc}\s?/u, "")
    .replace(/^'/, "");
  const bracketed = /^\((.*)\)$/.exec(text)?.[1];
  const [, sign, body, percent] = /^([+-]?) ?(.*?)(\s?%)?$/s.exec(bracketed ?? text) as RegExpExecArray;
  const match = PATTERNS[mark].exec(body);
  if (!match || (bracketed !== undefined && sign) || (percent && match[3])) return undefined;
  const [, whole, fraction = "", exponent = percent ? "e-2" : ""] = match;
  const number = `${bracketed === undefined ? sign : "-"}${whole.replace(/\D/g, "")}.${fraction}${exponent}`;
  return DECIMAL.test(number) ? number : undefined;
}

/** The decimal mark that a cell proves: `1,5` and `1.234,5` prove a comma, and `1,500` proves nothing. */
export function provenMark(cell: string): DecimalMark | undefined {
  if (!/[.,]/.test(cell)) return undefined;
  const [byPoint, byComma] = [plainNumber(cell, "."), plainNumber(cell, ",")];
  if ((byPoint === undefined) === (byComma === undefined)) return undefined;
  return byPoint === undefined ? "," : ".";
}
