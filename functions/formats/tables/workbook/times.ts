// A date, a time or a duration is stored as a number of days. Only its number format tells it from any other number.

/** What a number format shows. */
export interface TimeStyle {
  hasDate: boolean;
  /** The largest part of a time that it shows, if any, and whether it shows seconds. */
  lead?: "h" | "m" | "s";
  hasSeconds: boolean;
  /** As `[h]:mm`, which goes past 24. */
  isElapsed: boolean;
  /** As `[h]`, which shows a plain number. */
  isCount: boolean;
  /** As `hh:mm`. */
  isPadded: boolean;
}

/** The formats that a file names by number alone (ECMA-376, 18.8.30). Those of one language are given by their kind. */
const BUILT_IN: [code: string, ids: number[]][] = [
  ["yyyy-mm-dd", [14, 15, 16, 17, 27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 57, 58, 71, 72, 73, 74, 81]],
  ["yyyy-mm-dd h:mm", [22, 77]],
  ["h:mm", [18, 20, 32, 75]],
  ["h:mm:ss", [19, 21, 33, 76]],
  ["mm:ss", [45, 47, 78, 80]],
  ["[h]:mm:ss", [46, 79]],
  // These are times in Chinese, and dates in Japanese and Korean. A time's hours are shown in any case.
  ["yyyy-mm-dd", [34, 35, 55, 56]],
];

export function builtInFormat(id: number): string {
  return BUILT_IN.find(([, ids]) => ids.includes(id))?.[0] ?? "General";
}

/** Excel allows no more. */
const LONGEST_FORMAT = 255;

/** Quoted and escaped text, padding, colours, conditions and locales, and words that have a date's letters in them. */
const DECORATION = /"[^"]*"|[\\_*].|\[(?!(?:h+|m+|s+)\])[^\]]*\]|general|am\/pm|a\/p|(?<=s\]?)[.,]0+/g;

/** Undefined for a format of plain numbers. */
export function timeStyleOf(format: string): TimeStyle | undefined {
  const [code] = format.slice(0, LONGEST_FORMAT).toLowerCase().replace(DECORATION, "").split(";");
  const parts = code.match(/y+|d+|e+|a{3,}|h+|m+|s+/g);
  if (!parts || /[0#?@]/.test(code)) return undefined;
  const isElapsed = code.includes("[");
  // `m` is the month, unless it follows hours or comes before seconds.
  const clock = parts.filter(
    (part, at) =>
      /[hs]/.test(part) || (part[0] === "m" && (isElapsed || parts[at - 1]?.[0] === "h" || parts[at + 1]?.[0] === "s")),
  );
  // Days beside hours, as in `d "days" h:mm`, are those of a duration.
  const calendar = parts.filter((part) => !(clock.length && part[0] === "d"));
  return {
    hasDate: !isElapsed && clock.length < calendar.length,
    lead: clock[0]?.[0] as TimeStyle["lead"],
    hasSeconds: clock.some((part) => part[0] === "s"),
    isElapsed,
    isCount: isElapsed && parts.length === 1,
    isPadded: clock[0]?.length > 1,
  };
}

const MILLISECONDS = { d: 86_400_000, h: 3_600_000, m: 60_000, s: 1000 };

/** Excel counts a 29 February 1900 as day 60, so it is only from day 61 on that day 0 is 30 December 1899. */
const FIRST_TRUE_DAY = 61;
const DAY_ZERO = { 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) };
const END_OF_DATES = Date.UTC(10_000, 0, 1);

export type Epoch = keyof typeof DAY_ZERO;

/** No shift is this many days long. A time of day with more has a date that its format hides. */
const LONGEST_TIME = 366;

const twoDigits = (value: number): string => String(Math.floor(value)).padStart(2, "0");

function clockText(length: number, { lead, hasSeconds, isPadded }: TimeStyle): string {
  const rest = length % MILLISECONDS.m;
  const fraction = rest % 1000 ? String((rest % 1000) / 1000).slice(1) : "";
  const seconds = hasSeconds || rest ? `:${twoDigits(rest / 1000)}${fraction}` : "";
  const isByMinutes = lead === "m" && hasSeconds;
  const first = String(Math.floor(length / MILLISECONDS[isByMinutes ? "m" : "h"])).padStart(isPadded ? 2 : 1, "0");
  return isByMinutes ? first + seconds : `${first}:${twoDigits((length / MILLISECONDS.m) % 60)}${seconds}`;
}

function dateAndTime(length: number, style: TimeStyle, epoch: Epoch): string {
  const isEarly = epoch === 1900 && length < (FIRST_TRUE_DAY - 1) * MILLISECONDS.d;
  const moment = DAY_ZERO[epoch] + length + (isEarly ? MILLISECONDS.d : 0);
  if (!(Math.abs(moment) < END_OF_DATES && new Date(moment).getUTCFullYear() > 0)) return "#NUM!";
  const time = ((length % MILLISECONDS.d) + MILLISECONDS.d) % MILLISECONDS.d;
  const date = new Date(moment).toISOString().slice(0, "yyyy-mm-dd".length);
  return time || style.lead ? `${date} ${clockText(time, { ...style, lead: "h", isPadded: true })}` : date;
}

/**
 * `2027-01-31`, `2027-01-31 08:00`, `8:00` or `36:30`: the parts that the format shows, and any other that is not zero.
 * A stored time is off by a rounding of either sign, so it is rounded to the millisecond, which is all that Excel shows.
 */
export function timeCell(days: number, style: TimeStyle, epoch: Epoch): string | number {
  const length = Math.round(days * MILLISECONDS.d);
  if (style.isCount) return length / MILLISECONDS[style.lead ?? "h"];
  const isDate = style.hasDate
    ? style.lead !== undefined || days >= 1 || days <= 0
    : !style.isElapsed && days > LONGEST_TIME;
  if (isDate) return dateAndTime(length, style, epoch);
  return (length < 0 ? "-" : "") + clockText(Math.abs(length), style);
}

/** The days of a cell that is stored as ISO 8601 text, as in a strict workbook. A zone is ignored, as Excel does. */
export function daysOf(text: string, epoch: Epoch): number {
  const [, hours = 0, minutes = 0, seconds = 0] =
    /^PT(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?$/.exec(text) ?? /(\d+):(\d\d)(?::([\d.]+))?/.exec(text) ?? [];
  const time = (Number(hours) + Number(minutes) / 60 + Number(seconds) / 3600) / 24;
  const [date] = /^\d{4}-\d\d-\d\d/.exec(text) ?? [];
  if (!date) return /^(?:PT|T?\d+:)/.test(text) ? time : Number.NaN;
  const days = (Date.parse(date) - DAY_ZERO[epoch]) / MILLISECONDS.d;
  return (epoch === 1900 && days > 0 && days < FIRST_TRUE_DAY ? days - 1 : days) + time;
}
