// The sections of the manual's pages, and the search through them.
import { lexer, type MarkedToken, type Token } from "marked";

export interface Section {
  title: string;
  anchor: string;
  /** 1 for the opening of a page. */
  depth: number;
  /** Without its markup. */
  text: string;
}

export interface Page {
  page: string;
  title: string;
  sections: Section[];
}

export interface Hit {
  page: Page;
  section: Section;
  /** The text around the first match. Every second piece is a word that was looked for. */
  excerpt: string[];
}

/** As GitHub makes it, so that the docs' own links hold. */
export function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, "")
    .replaceAll(" ", "-");
}

function plainOf(given: Token): string {
  const token = given as MarkedToken;
  const joined = (tokens: Token[], joint = ""): string => tokens.map(plainOf).join(joint);
  if (token.type === "list") return joined(token.items, " ");
  if (token.type === "table")
    return token.rows.map((row) => row.map((cell) => joined(cell.tokens)).join(": ")).join(" · ");
  if (token.type === "html") return " ";
  if ("tokens" in token && token.tokens) return joined(token.tokens);
  return "text" in token ? token.text : " ";
}

export function sectionsOf(markdown: string): Section[] {
  const sections: Section[] = [];
  for (const token of lexer(markdown)) {
    const last = sections.at(-1);
    if (token.type === "heading")
      sections.push({ title: plainOf(token), anchor: anchorOf(token.text), depth: token.depth, text: "" });
    else if (last) last.text += ` ${plainOf(token).replace(/\s+/g, " ")}`;
  }
  return sections;
}

const MOST_WORDS = 12;
const [BEFORE_MATCH, AFTER_MATCH] = [60, 140];
/** A word in a heading counts as much as this many in the text. */
const HEADING_WEIGHT = 10;

function excerptOf(text: string, pattern: RegExp): string[] {
  const at = Math.max(0, text.search(pattern));
  const start = at > BEFORE_MATCH ? text.lastIndexOf(" ", at - BEFORE_MATCH) + 1 : 0;
  const end = text.indexOf(" ", at + AFTER_MATCH);
  return `${start > 0 ? "… " : ""}${end < 0 ? text.slice(start) : `${text.slice(start, end)} …`}`.split(pattern);
}

/** The sections that have every word of `query`, best first. */
export function search(pages: Page[], query: string): Hit[] {
  const typed = query.toLowerCase().match(/\S+/g)?.slice(0, MOST_WORDS) ?? [];
  // A plural finds its singular too.
  const words = typed.map((word) => word.replace(/(?<=\p{L}{3})s$/u, ""));
  if (words.length === 0) return [];
  const pattern = new RegExp(`(${words.map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|")})`, "i");
  const sought = words.length > 1 ? [...words, typed.join(" ")] : words;
  const scored = pages.flatMap((page) =>
    page.sections.flatMap((section) => {
      const [title, text] = [section.title.toLowerCase(), section.text.toLowerCase()];
      const scores = sought.map(
        (word) => HEADING_WEIGHT * Number(title.includes(word)) + Math.sqrt(text.split(word).length - 1),
      );
      const isHit = words.every((word, place) => scores[place] > 0 || page.title.toLowerCase().includes(word));
      const score = scores.reduce((sum, each) => sum + each);
      return isHit && score > 0 ? { page, section, score } : [];
    }),
  );
  return scored
    .sort((a, b) => b.score - a.score)
    .map(({ page, section }) => ({ page, section, excerpt: excerptOf(section.text, pattern) }));
}
