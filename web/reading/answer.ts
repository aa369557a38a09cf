// A result beside the tables of its model.
import type { ModelData } from "../../functions/formats/index.ts";
import { type AnswerTable, answerCsv, answerTables, otherValues } from "../../functions/formats/tables/answer.ts";
import { answerWorkbook } from "../../functions/formats/tables/files.ts";
import type { Table } from "../../functions/formats/tables/index.ts";
import type { Result } from "../../functions/model/result.ts";
import { readSource, type Source } from "./source.ts";

export type Values = [name: string, value: number | null][];

export interface Answer {
  /** Each with its decisions as new columns. */
  decided: AnswerTable[];
  /** The tables that hold no decision. */
  given: AnswerTable[];
  /** Those that stand beside no table. */
  variables: Values;
  quantities: Values;
}

function asGiven(table: Table): AnswerTable {
  const { name, headings, keys } = table;
  const rows = keys.map((_, row) => headings.map((_, column) => table.shown(row, column)));
  return { name, rows: [headings, ...rows], ownColumns: headings.length };
}

export function answerOf(result: Result, model?: ModelData): Answer {
  const decided = result.solution ? answerTables(result, model) : [];
  const others = model?.tables.filter((table) => !decided.some(({ name }) => name === table.name)) ?? [];
  return { decided, given: others.map(asGiven), ...otherValues(result, model) };
}

/** Without a `source`, the workbook has no tables. */
export function workbookOf(result: Result, source?: Source): Promise<Uint8Array> {
  return answerWorkbook(result, source && readSource(source).model);
}

export function csvOf(result: Result, source?: Source): string {
  return answerCsv(result, source && readSource(source).model);
}
