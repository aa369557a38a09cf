// What it takes to put a result in the words of its model, and that the result itself does not say.
import { outlineText, type Reading } from "../../functions/formats/index.ts";
import { boundsOf, isWhole, type Variable } from "../../functions/model/problem.ts";
import { percentRowsOf } from "../text/percent-rows.ts";
import { rowWordsOf } from "../text/row-words.ts";
import { LONGEST_SHOWN_TEXT } from "../text/sizes.ts";
import type { Source } from "./source.ts";

export interface Words {
  objective?: string;
  /** The text of each row that has no name, by the name that a result gives it. */
  rows: Record<string, string>;
  /** The rows whose limits are written in percent. */
  percent: Set<string>;
  /** The names of the whole variables. */
  whole: Set<string>;
  /** Those of the whole variables, of which a result says nothing. */
  bounds: Map<string, [lower: number, upper: number]>;
}

/** `profit`, `score[unit]` or `cost / won`. */
const NAME_OR_QUOTIENT = /^\p{L}[\p{L}\p{N}_[\]]+(?: ?\/ ?\p{L}[\p{L}\p{N}_[\]]+)?$/u;

/** Being 0 or 1 is what a binary variable is, and no limit on it. Nor is a count held back by its floor of 0. */
function statedBounds(variable: Variable): [lower: number, upper: number] {
  const [lower, upper] = boundsOf(variable);
  const isYesOrNo = variable.type === "binary" || (lower === 0 && upper === 1);
  return [lower === 0 ? -Infinity : lower, isYesOrNo && upper === 1 ? Infinity : upper];
}

export function wordsOf(source: Source, reading: Reading): Words {
  const { problem, format, objectiveName } = reading;
  const isText = format === "ratio" && source.text.length <= LONGEST_SHOWN_TEXT;
  const text = isText ? source.text.replace(/\r\n?/g, "\n") : "";
  const goal = source.objective ?? text;
  const { statements } = outlineText(text);
  const [written = ""] = (goal === text ? statements : outlineText(goal).statements).flatMap((each) =>
    each.kind === "objective" ? goal.slice(each.value.start, each.value.end) : [],
  );
  const label = source.objective === undefined ? objectiveName : undefined;
  const whole = problem.variables.filter(isWhole);
  const bounds = whole.map((variable) => [variable.name, statedBounds(variable)] as const);
  return {
    objective: label ?? NAME_OR_QUOTIENT.exec(written)?.[0],
    rows: rowWordsOf(text, statements, reading),
    percent: percentRowsOf(text, statements, reading),
    whole: new Set(whole.map(({ name }) => name)),
    bounds: new Map(bounds.filter(([, ends]) => ends.some(Number.isFinite))),
  };
}
