// Whether what was pasted or dropped is a problem, or data for one.
import { GOAL, KINDS, kindOf } from "../../functions/formats/csv/layout.ts";
import { detectFormat, isTable } from "../../functions/formats/detect.ts";
import { isNumeric } from "../../functions/formats/tables/numbers.ts";
import type { SheetRow } from "../../functions/formats/tables/rows.ts";
import { filledCount, splitSheet } from "../../functions/formats/tables/split.ts";

const OPENING_LENGTH = 20_000;
const MODEL_LINE = /^[^\S\n]*(?:(?:max|min)imi[sz]e[^\S\n]+[^\s,;|]|subject to\b|table +\w+ *$)/im;

function openingOf(text: string): string {
  return text.slice(0, OPENING_LENGTH).replace(/\r\n?/g, "\n");
}

/** A text that is no rows at all counts as a problem. */
export type TextKind = "data" | "problem" | "either";

/** Whether a text has a line, or a heading and a cell, as a problem has them. */
export function statesProblem(text: string): boolean {
  const opening = openingOf(text);
  return MODEL_LINE.test(opening) || isTable(opening);
}

/** A sheet with a heading `Kind` goes by what stands below that. */
function kindOfKinds(rows: SheetRow[]): TextKind {
  const isHeading = (cell: string): boolean => /^["']?kind["']?$/i.test(cell);
  const header = rows.findIndex(({ cells }) => cells.some(isHeading));
  if (header < 0) return "either";
  const column = rows[header].cells.findIndex(isHeading);
  const cells = rows.slice(header + 1).flatMap(({ cells }) => kindOf(cells[column] ?? "") || []);
  const goals = cells.filter((cell) => GOAL.test(cell)).length;
  const known = goals + cells.filter((cell) => KINDS.some((kind) => kind === cell)).length;
  if (known === 0) return "data";
  return goals <= 1 && 2 * known > cells.length ? "problem" : "either";
}

export function kindOfText(text: string, fileName = ""): TextKind {
  const opening = openingOf(text);
  const hasOwnTable = /^[^\S\n]*table +\S.*$/im.test(opening) && /^[^\S\n]*end\b[^\S\n]*(?:[;#].*)?$/im.test(text);
  if (/\.(?:ratio|lp|mps|json)(?:\.gz)?$/i.test(fileName) || hasOwnTable) return "problem";
  const isNamedSheet = /\.[ct]sv(?:\.gz)?$/i.test(fileName);
  if (!isNamedSheet && (/^\s*[{[]/.test(opening) || detectFormat(opening) === "mps")) return "problem";
  const { rows, delimiter } = splitSheet(opening);
  const divided = rows.filter((row) => filledCount(row) > 1 && !row.cells.some((cell) => /[=≤≥]/.test(cell)));
  const hasRows = delimiter !== "" && divided.length > 1 && 2 * divided.length > rows.length;
  const byKinds = isTable(opening) ? kindOfKinds(rows) : "data";
  if (byKinds !== "data") return byKinds;
  if (!MODEL_LINE.test(opening)) return hasRows || isNamedSheet ? "data" : "problem";
  // A model's lists of numbers have commas too, but they stand in brackets.
  const hasItems = divided.some(({ cells }) => cells.some(isNumeric)) && !/= *\[/.test(opening);
  return hasRows && hasItems ? "either" : "problem";
}

/** Whether a text is JSON that holds data: rows, or an object with none of a Problem's fields. */
export function isJsonData(text: string): boolean {
  if (/^\s*\[\s*\{/.test(text)) return true;
  return /^\s*\{\s*"/.test(text) && !/"(?:variables|objective|sense|constraints|problem)"\s*:/.test(text);
}

/** Whether the editor should take a pasted sheet as text, going by what stands `before` the cursor. */
export function belongsInText(pasted: string, before: string): boolean {
  const marks = before.match(/^[ \t]*(?:table[ \t]+\S.*|end[ \t]*)$/gim) ?? [];
  if (/table/i.test(marks.at(-1) ?? "")) return true;
  // Lines with commas may well be part of a model. A spreadsheet's range has tabs.
  return before.trim() !== "" && !/\S\t/.test(openingOf(pasted));
}
