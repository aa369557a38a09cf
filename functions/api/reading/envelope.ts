// Finds the members of `{"problem": …, "data": …, "options": …}` without parsing them. The problem then goes to the same
// reader as a file, is parsed only once, and is stored as its author laid it out.

/** A member's name, and where its value lies in the text. */
export interface Member {
  name: string;
  start: number;
  end: number;
}

/** A request has three members and a Problem seven, so an object with more is neither, and is not followed further. */
const MOST_MEMBERS = 16;

/** The position just after the string that opens at `start`, or -1 if it never closes. */
function endOfString(text: string, start: number): number {
  for (let position = start + 1; position < text.length; position++) {
    if (text[position] === '"') return position + 1;
    if (text[position] === "\\") position++;
  }
  return -1;
}

/** The position of the `,` or `}` that ends the value at `start`, or -1. */
function endOfValue(text: string, start: number): number {
  let depth = 0;
  for (let position = start; position < text.length; position++) {
    const character = text[position];
    if (character === '"') {
      position = endOfString(text, position) - 1;
      if (position < 0) break;
    } else if (character === "{" || character === "[") depth++;
    else if (depth === 0 && (character === "," || character === "}")) return position;
    else if (character === "}" || character === "]") depth--;
  }
  return -1;
}

/** The members of the JSON object that `text` is, or null if it does not look like one. Values are not checked. */
export function membersOf(text: string): Member[] | null {
  const opening = /\s*([{,])\s*"([^"\\]{0,100})"\s*:\s*/y;
  const members: Member[] = [];
  while (members.length < MOST_MEMBERS) {
    const match = opening.exec(text);
    if (!match || match[1] !== (members.length ? "," : "{")) return null;
    const start = opening.lastIndex;
    const end = endOfValue(text, start);
    if (end < 0) return null;
    members.push({ name: match[2], start, end });
    if (text[end] === "}") return text.slice(end + 1).trim() ? null : members;
    opening.lastIndex = end;
  }
  return null;
}
