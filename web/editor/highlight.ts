import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";
import type { Token } from "../../functions/formats/cursor.ts";
import { isKeyword, tokenize } from "../../functions/formats/ratio/tokens.ts";

function styleOf(token: Token, next: Token | undefined, line: string): string | null {
  if (isKeyword(token)) return "keyword";
  if (token.kind === "comment" || token.kind === "number") return token.kind;
  if (next && line[next.start] === ":") return "labelName";
  return null;
}

/** Colours each line by the model language's own tokens, which also suit the other formats well enough. */
const language = StreamLanguage.define<{ tokens: Token[]; next: number }>({
  startState: () => ({ tokens: [], next: 0 }),
  token(stream, state) {
    if (stream.sol()) Object.assign(state, { tokens: [...tokenize(stream.string)], next: 0 });
    const token = state.tokens.at(state.next);
    if (!token || token.start > stream.pos) {
      stream.pos = token?.start ?? stream.string.length;
      return null;
    }
    stream.pos = Math.max(token.end, stream.pos + 1);
    return styleOf(token, state.tokens.at(++state.next), stream.string);
  },
  copyState: (state) => ({ ...state }),
  languageData: { commentTokens: { line: "#" } },
});

const colors = HighlightStyle.define([
  { tag: tags.keyword, color: "var(--accent)", fontWeight: "600" },
  { tag: tags.number, color: "var(--busy)" },
  { tag: tags.labelName, color: "var(--caution)" },
  { tag: tags.comment, color: "var(--muted)" },
]);

export const highlighting: Extension = [language, syntaxHighlighting(colors)];
