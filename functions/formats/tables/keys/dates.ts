// Dates and times of day that are written as texts, for putting them in order.
import { clockValue } from "../numbers.ts";

const YEAR = "(?<year>(?:19|2[01])\\d\\d)";
const YEAR_FIRST = new RegExp(
  `^${YEAR}(?:[-/]|\\.(?=\\d+\\.))(?<a>\\d\\d?)(?:[-/.](?<b>\\d\\d?))?(?:[ T](?<time>.+))?$`,
);
const YEAR_LAST = new RegExp(`^(?<a>\\d\\d?)(?<mark>[-/.])(?:(?<b>\\d\\d?)\\k<mark>)?${YEAR}(?:,? (?<time>.+))?$`);

const CALENDAR_WORD =
  /\b(?:(?:jan|febr?)(?:uary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|(?:sept?|nov|dec)(?:ember)?|oct(?:ober)?|(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?)\b/i;

/** Whether a text seems to be a date whose letters are not in the order of time: `Sep 1`, `9/1/26`, `Q4 2026`. */
export function seemsDate(text: string): boolean {
  return CALENDAR_WORD.test(text) || /^\d\d?(?:\/\d|[-.]\d\d?[-.])|^[QH]\d\W+\d/.test(text);
}

/** `20:30` and `8:30 PM` as 20.5. */
export function hoursOf(text: string): number | undefined {
  const [, hour, rest = ":00", half] = /^(1[0-2]|0?[1-9])(:[\d:]+)? ?([ap])\.?m\.?$/i.exec(text) ?? [];
  return clockValue(hour ? `${(Number(hour) % 12) + (/p/i.test(half) ? 12 : 0)}${rest}` : text);
}

const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/** `1 Sep 2026` and `September 1, 2026` as `2026-9-1`; any other text as it is. */
function withMonthNumber(text: string): string {
  const [, before, word, after, year] =
    /^(?:(\d\d?)[-. ]+)?([a-z]{3,9})[-. ]+(?:(\d\d?),? )?(\d{4})$/i.exec(text) ?? [];
  const month = word && CALENDAR_WORD.test(word) ? MONTHS.indexOf(word.slice(0, 3).toLowerCase()) + 1 : 0;
  return month ? [year, month, before ?? after].filter(Boolean).join("-") : text;
}

/** A number that grows with the date, as it is read with the month first and with the day first. NaN for a reading that it lacks. */
export function momentsOf(text: string): [monthFirst: number, dayFirst: number] {
  const { year, a, b, mark, time } = (YEAR_FIRST.exec(withMonthNumber(text)) ?? YEAR_LAST.exec(text))?.groups ?? {};
  const hours = time ? (hoursOf(time) ?? Number.NaN) : 0;
  const moment = (month: string, day = "0"): number =>
    Number(month) <= 12 && Number(day) <= 31
      ? ((Number(year) * 13 + Number(month)) * 32 + Number(day)) * 24 + hours
      : Number.NaN;
  if (!mark || !b) return [moment(a, b), moment(a, b)];
  return [mark === "." ? moment(b, a) : moment(a, b), moment(b, a)];
}

/** Of the two readings in `momentsOf`, those that every date among some texts has. */
export function readingsOf(texts: readonly string[]): number[] {
  const dates = texts.map(momentsOf).filter((moments) => !moments.every(Number.isNaN));
  return [0, 1].filter((reading) => dates.every((moments) => !Number.isNaN(moments[reading])));
}
