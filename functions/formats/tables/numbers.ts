import { spend } from "../../model/meter.ts";
import { DECIMAL } from "../../model/shape.ts";
import { quote } from "../../model/wording.ts";
import { plainName, plainSigns } from "../characters.ts";
import { rangeFault } from "../source.ts";

export type DecimalMark = "." | ",";

/** No number is longer, and the patterns below need not be fast on a cell that is. */
const LONGEST_NUMBER = 400;

/** Thousands are set apart by the other mark, a space or an apostrophe; in India the higher groups have two digits. */
const PATTERNS: Record<DecimalMark, RegExp> = {
  ".": /^(\d*|[1-9]\d{0,2}(?:(?:,\d{3})+|(?:[\s'’]\d{3})+)|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?(e[+-]?\d+)?$/i,
  ",": /^(\d*|[1-9]\d{0,2}(?:(?:\.\d{3})+|(?:[\s'’]\d{3})+))(?:,(\d*))?(e[+-]?\d+)?$/i,
};

/** Only codes and words that are unlikely to start the name of a product. */
const CURRENCY_WORDS =
  "USD|EUR|GBP|CHF|JPY|CNY|RMB|CAD|AUD|NZD|INR|BRL|MXN|SEK|NOK|DKK|PLN|CZK|HUF|RON|ZAR|SGD|HKD|KRW|RUB|ILS|AED|kr\\.?|Fr\\.|Rs\\.?|zł|Kč|Ft|lei|руб\\.?";
const CURRENCY_SIGN = "(?:US|CA|AU|NZ|HK|MX|NT|CN|JP|[ACRS])?\\p{Sc}|[円元]";
const CURRENCY_BEFORE = new RegExp(`^([+(-]? ?)(?:(?:${CURRENCY_SIGN})\\s*|(?:${CURRENCY_WORDS})\\s+|CHF(?=-))`, "u");
const CURRENCY_AFTER = new RegExp(`\\s?(?:${CURRENCY_SIGN}|${CURRENCY_WORDS})(\\)?)$`, "u");

/** How accountants' formats show no money: `$-`, `$ -??`, `- €`, `0,–`. */
const NO_MONEY = /^-\s*\?*$/;

/** A cell without its currency; that currency or a percent sign as its unit; and the side on which the currency stood. */
function withoutCurrency(cell: string): { amount: string; unit: string; side?: "before" | "after" } {
  const text = plainSigns(plainName(cell)).replace(/^'/, "");
  const before = CURRENCY_BEFORE.exec(text);
  const found = before ?? CURRENCY_AFTER.exec(text);
  if (!found) return { amount: text, unit: text.includes("%") ? "%" : "" };
  const amount = before ? found[1] + text.slice(found[0].length) : (text.slice(0, found.index) + found[1]).trimEnd();
  return { amount, unit: found[0].replace(/[\s()+-]/g, ""), side: before ? "before" : "after" };
}

/** The currency or the percent sign of a cell that is a number; otherwise empty. */
export function unitOf(cell: string): string {
  return !DECIMAL.test(cell) && isNumeric(cell) ? withoutCurrency(cell).unit : "";
}

/**
 * A cell as a plain decimal number, if it is one under the given mark.
 * A spreadsheet saves what it shows, so `$1,200.50`, `15%` and an accountant's `(40)` or `40-` all count.
 */
export function plainDecimal(cell: string, mark: DecimalMark): string | undefined {
  if (cell.length > LONGEST_NUMBER) return undefined;
  const { amount, side } = withoutCurrency(cell);
  if (side && NO_MONEY.test(amount)) return "0";
  const bracketed = (/^\((.*)\)$/.exec(amount) ?? /^(.*\d)-$/.exec(amount))?.[1];
  const [, sign, body, percent] = /^([+-]?) ?(.*?)(\s?%)?$/s.exec(bracketed ?? amount) as RegExpExecArray;
  const match = PATTERNS[mark].exec(body);
  if (!match || (bracketed !== undefined && sign) || (percent && match[3])) return undefined;
  const [, whole, fraction = "", exponent = percent ? "e-2" : ""] = match;
  const number = `${bracketed === undefined ? sign : "-"}${whole.replace(/\D/g, "")}.${fraction}${exponent}`;
  return DECIMAL.test(number) ? number : undefined;
}

/** Whether a cell is a number under either mark. */
export function isNumeric(cell: string): boolean {
  spend(1);
  return DECIMAL.test(cell) || (plainDecimal(cell, ".") ?? plainDecimal(cell, ",")) !== undefined;
}

/** The decimal mark that a cell proves: `1,5` and `1.234,5` prove a comma, and `1,500` proves nothing. */
function provenMark(cell: string): DecimalMark | undefined {
  if (!/[.,]/.test(cell)) return undefined;
  const [byPoint, byComma] = [plainDecimal(cell, "."), plainDecimal(cell, ",")];
  if ((byPoint === undefined) === (byComma === undefined)) return undefined;
  return byPoint === undefined ? "," : ".";
}

/** The decimal marks that some cells prove. */
export function provenMarks(cells: Iterable<string>, marks = new Set<DecimalMark>()): Set<DecimalMark> {
  for (const cell of cells) {
    const mark = provenMark(cell);
    if (mark) marks.add(mark);
  }
  return marks;
}

/** Plain digits whose point could set thousands apart, as in `1.500`. */
export function mayBeThousands(cell: string): boolean {
  return cell.at(-4) === "." && /^[+-]?[1-9]\d{0,2}\.\d{3}$/.test(cell);
}

/** The mark that decides a cell such as `1,500`. `because` is for a reading that the user should hear of. */
export interface Settlement {
  mark: DecimalMark;
  because?: string;
}

/**
 * What a cell's currency says where nothing else settles its mark. Money seldom has three decimals, but fuel does:
 * `$3.499`, `1,859 €` and `R$ 5,899` stay open, because where money is written so, that mark is the decimal one.
 */
export function settleByCurrency(cell: string): Settlement | undefined {
  const { amount, side } = withoutCurrency(cell);
  const because = "as an amount of money with thousands";
  if (side === "after" || /^[+(−-]?(?:R\$|€\s|kr)/.test(cell))
    return amount.includes(".") ? { mark: ",", because } : undefined;
  if (!side || !amount.includes(",")) return undefined;
  return /^[+(-]?[$£¥￥₹₩]/.test(cell) ? { mark: "." } : { mark: ".", because };
}

export type NumberReading = { value: number; warning?: string } | { fault: string };

function inRange(spelling: string, warning?: string): NumberReading {
  const value = Number(spelling) + 0;
  const fault = rangeFault(spelling, value);
  return fault ? { fault } : { value, warning };
}

/** A cell's number, or why it has two readings or cannot be held; undefined for a cell that is no number. */
export function readNumber(cell: string, settle: (cell: string) => Settlement | undefined): NumberReading | undefined {
  if (DECIMAL.test(cell) && !mayBeThousands(cell)) return inRange(cell);
  const [byPoint, byComma] = [plainDecimal(cell, "."), plainDecimal(cell, ",")];
  if (byPoint === undefined || byComma === undefined || byPoint === byComma) {
    const spelling = byPoint ?? byComma;
    return spelling === undefined ? undefined : inRange(spelling);
  }
  const settled = settle(cell);
  if (!settled)
    return {
      fault: `${quote(cell)} may be ${Number(byPoint)} or ${Number(byComma)}, and no other number settles the decimal mark. Write it with no thousands separator, or with a fourth decimal.`,
    };
  const spelling = settled.mark === "." ? byPoint : byComma;
  return inRange(spelling, settled.because && `${quote(cell)} is read as ${Number(spelling)}, ${settled.because}.`);
}

/** `20:30` or `20:30:00` as 20.5: a time or a duration, in the unit of its first part. */
export function clockValue(cell: string): number | undefined {
  const [, sign, first, second, third = 0] =
    /^(-?)(\d{1,9}):([0-5]\d(?:\.\d+$)?)(?::([0-5]\d(?:\.\d+)?))?$/.exec(cell) ?? [];
  return first
    ? ((sign ? -1 : 1) * (3600 * Number(first) + 60 * Number(second) + Number(third))) / 3600 + 0
    : undefined;
}

/** `inf`, `-Infinity` or `∞`, as a number. */
export function infinityOf(cell: string): number | undefined {
  const sign = /^'?([+-]?)(?:inf|infinity|∞)$/i.exec(plainSigns(cell))?.[1];
  if (sign === undefined) return undefined;
  return sign === "-" ? -Infinity : Infinity;
}
