import { DECIMAL } from "../../model/shape.ts";
import { quote } from "../../model/wording.ts";
import { isCode } from "./column.ts";
import type { List } from "./data.ts";
import { readNumber, settleByCurrency } from "./numbers.ts";

type Setting = { value: number | string | List } | { fault: string };

const LONGEST_RANGE = 1_000_000;

function readSingle(text: string): Setting {
  if (!text) return { fault: 'Give a value after the =, or "" for an empty text.' };
  if (/^(["']).*\1$/s.test(text)) return { value: text.slice(1, -1) };
  if (/^[+-]?[\d.]+(?:, ?[\d.]+)+$/.test(text))
    return { fault: `${quote(text)} could be one number or several. Write a number as 1200.5, and a list as [1, 2].` };
  const read = readNumber(text, (cell) => (DECIMAL.test(cell) ? { mark: "." } : settleByCurrency(cell)));
  if (!read || (isCode(text) && !/e/i.test(text))) return { value: text };
  return "fault" in read ? read : { value: read.value };
}

/** A list is JSON, but a shell takes the quotes off its texts. */
function readList(text: string): Setting {
  const faults: string[] = [];
  const json = text.replace(/"[^"]*"|[^[\],\s](?:[^[\],]*[^[\],\s])?/g, (item) => {
    const read = readSingle(item);
    if ("fault" in read) faults.push(read.fault);
    return "value" in read ? JSON.stringify(read.value) : "";
  });
  try {
    return faults.length ? { fault: faults[0] } : { value: JSON.parse(json) };
  } catch {
    return { fault: `Write a list as [31, 18, 44], not ${quote(text)}.` };
  }
}

/** A value as it is typed: `1200`, `35%`, `Leeds`, `"7"`, `[31, 18]` or `1..7`. */
export function readSetting(typed: string): Setting {
  const text = typed.trim();
  const [, from, to] = /^(-?\d+) *\.\. *(-?\d+)$/.exec(text) ?? [];
  if (from === undefined) return text.startsWith("[") ? readList(text) : readSingle(text);
  const length = Number(to) - Number(from) + 1;
  if (length > LONGEST_RANGE) return { fault: `${quote(text)} is too long. Write the range in the model.` };
  return { value: Array.from({ length }, (_, at) => Number(from) + at) };
}
