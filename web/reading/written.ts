// A model with data as it was written, before its sums and loops are expanded, ready to be typeset.
import { outlineText, type Reading } from "../../functions/formats/index.ts";
import { childrenOf, nodesOf, type Statement, type Syntax } from "../../functions/formats/ratio/syntax/tree.ts";
import { locate } from "../../functions/formats/source.ts";
import { isTableValue } from "../data/model.ts";
import { LONGEST_SHOWN_TEXT } from "../text/sizes.ts";
import type { Source } from "./source.ts";

export interface Written {
  /** What the offsets of the statements point into. */
  text: string;
  statements: { statement: Statement; isInConflict: boolean }[];
  omitted: number;
  tables: { name: string; rows: number; headings: string[] }[];
  /** The numbers, texts and lists of the data, as JSON. Their definitions in the text do not count, and are left out. */
  given: [name: string, json: string][];
}

const MOST_STATEMENTS = 60;
const LONGEST_GIVEN = 80;

const hasLoop = (node: Syntax): boolean => node.kind === "each" || childrenOf(node).some(hasLoop);

function isFlat(statement: Statement): boolean {
  if (statement.kind === "table" || statement.kind === "definition") return false;
  if (statement.kind === "declaration" && statement.labels.some(({ indices }) => indices)) return false;
  return !("clauses" in statement && statement.clauses.length > 0) && !nodesOf(statement).some(hasLoop);
}

function abridgedJson(value: unknown): string {
  const json = JSON.stringify(value);
  return json.length > LONGEST_GIVEN ? `${json.slice(0, LONGEST_GIVEN)}…` : json;
}

/** Undefined for a model that has nothing to expand, or whose text is not all there is to it. */
export function writtenOf(source: Source, { model }: Reading, conflictLines: number[]): Written | undefined {
  const { data = {}, objective } = source;
  if (!model || objective !== undefined || source.text.length > LONGEST_SHOWN_TEXT) return undefined;
  const text = source.text.replace(/\r\n?/g, "\n");
  const { statements, faults } = outlineText(text);
  if (faults.length > 0 || (statements.every(isFlat) && Object.keys(data).length === 0)) return undefined;

  const inForce = statements.filter(
    (each) => each.kind !== "table" && !(each.kind === "definition" && Object.hasOwn(data, each.label.name)),
  );
  const shown = inForce.filter(({ kind }, position) => position < MOST_STATEMENTS || kind === "objective");
  const isInConflict = ({ start, end }: Statement): boolean => {
    if (conflictLines.length === 0) return false;
    const [first, last] = [locate(text, start).line, locate(text, end).line];
    return conflictLines.some((line) => first <= line && line <= last);
  };
  return {
    text,
    statements: shown.map((statement) => ({ statement, isInConflict: isInConflict(statement) })),
    omitted: inForce.length - shown.length,
    tables: model.tables.map(({ name, length, headings }) => ({ name, rows: length, headings })),
    given: Object.entries(data).flatMap(([name, value]) => (isTableValue(value) ? [] : [[name, abridgedJson(value)]])),
  };
}
