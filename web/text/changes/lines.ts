// What differs between two texts: the lines, and within a line the words.
import { diffWordsWithSpace, structuredPatch } from "diff";

export interface Piece {
  text: string;
  isChanged?: boolean;
}

export interface ChangedLine {
  /** A gap stands for lines that are the same in both. */
  kind: "removed" | "added" | "same" | "gap";
  pieces: Piece[];
}

const MOST_CHANGED_LINES = 2000;
const MOST_CHANGED_WORDS = 200;
/** The characters that are kept on each side of a change. Only what is the same in both is ever left out. */
const CONTEXT = 60;

function sharedPiece(text: string): Piece {
  return { text: text.length > 3 * CONTEXT ? `${text.slice(0, CONTEXT)} … ${text.slice(-CONTEXT)}` : text };
}

const whole = (kind: ChangedLine["kind"], text: string): ChangedLine => ({ kind, pieces: [{ text }] });

function rewritten(before: string, after: string): [ChangedLine, ChangedLine] {
  const words = diffWordsWithSpace(before, after, { maxEditLength: MOST_CHANGED_WORDS });
  if (!words) return [whole("removed", before), whole("added", after)];
  const side = (kind: "removed" | "added"): ChangedLine => ({
    kind,
    pieces: words.flatMap((word) => {
      if (word[kind]) return { text: word.value, isChanged: true };
      return word.added || word.removed ? [] : sharedPiece(word.value);
    }),
  });
  return [side("removed"), side("added")];
}

/** As many lines added as removed are taken for the same lines, rewritten. */
function replaced(removed: string[], added: string[]): ChangedLine[] {
  if (removed.length === added.length) return removed.flatMap((line, place) => rewritten(line, added[place]));
  return [...removed.map((line) => whole("removed", line)), ...added.map((line) => whole("added", line))];
}

/** Each of `lines` starts with its sign in a patch. */
function linesOfHunk(lines: string[]): ChangedLine[] {
  const shown: ChangedLine[] = [];
  let [removed, added]: string[][] = [[], []];
  for (const line of lines) {
    if (line[0] === " ") {
      shown.push(...replaced(removed, added), { kind: "same", pieces: [sharedPiece(line.slice(1))] });
      [removed, added] = [[], []];
    } else (line[0] === "-" ? removed : added).push(line.slice(1));
  }
  return [...shown, ...replaced(removed, added)];
}

/** Empty where the texts are the same, and undefined where too much differs to list. */
export function changedLines(...texts: [string, string]): ChangedLine[] | undefined {
  const [before, after] = texts.map((text) => (text ? `${text.replace(/\r\n?/g, "\n").trimEnd()}\n` : ""));
  const patch = structuredPatch("", "", before, after, "", "", { context: 1, maxEditLength: MOST_CHANGED_LINES });
  return patch?.hunks.flatMap(({ lines }, place) => [...(place > 0 ? [whole("gap", "⋯")] : []), ...linesOfHunk(lines)]);
}
