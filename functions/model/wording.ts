import type { Result } from "./result.ts";

const LONGEST_QUOTE = 60;

/** Never within a surrogate pair. */
export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length).replace(/[\ud800-\udbff]$/, "")}…` : text;
}

/** A piece of the user's input, made fit for a one-line message. */
export function quote(text: string): string {
  return JSON.stringify(shorten(text, LONGEST_QUOTE));
}

/** `a, b or c`. */
export function listOf(items: readonly string[], joint: "and" | "or"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${joint} ${items.at(-1)}`;
}

const MOST_NAMED = 5;

/** `"a", "b" and "c"`, with the count of the rest in place of a long tail. */
export function someNames(names: readonly string[]): string {
  const rest = names.length > MOST_NAMED ? [`${names.length - MOST_NAMED} more`] : [];
  return listOf([...names.slice(0, MOST_NAMED).map(quote), ...rest], "and");
}

/** `limit (time)`. */
export function statusText({ status, stoppedBy }: Result): string {
  return stoppedBy ? `${status} (${stoppedBy})` : status;
}

/** Edits that turn one word into the other; swapping two neighbours counts as one. */
function editDistance(from: string, to: string): number {
  let older: number[] = [];
  let last = Array.from({ length: to.length + 1 }, (_, j) => j);
  for (let i = 1; i <= from.length; i++) {
    const row = [i];
    for (let j = 1; j <= to.length; j++) {
      row[j] = Math.min(last[j] + 1, row[j - 1] + 1, last[j - 1] + (from[i - 1] === to[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1])
        row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, last] = [last, row];
  }
  return last[to.length];
}

/** A hint is not worth more time than this many comparisons take. */
const MOST_CANDIDATES = 2000;

/** ` Did you mean "x"?` for the nearest of the candidates, or nothing where none is near. */
export function didYouMean(
  word: string,
  candidates: Iterable<string>,
  mostEdits = Math.min(2, Math.floor(word.length / 3)),
): string {
  if (word.length > LONGEST_QUOTE) return "";
  let nearest: string | undefined;
  let least = mostEdits + 1;
  let tried = 0;
  for (const candidate of candidates) {
    if (++tried > MOST_CANDIDATES) break;
    if (candidate === word || Math.abs(candidate.length - word.length) >= least) continue;
    const distance = editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest === undefined ? "" : ` Did you mean ${quote(nearest)}?`;
}
