// What the readers' thread can be asked.
import { InputError } from "../../functions/model/errors.ts";
import { arrivalsOf } from "../data/intake.ts";
import { sheetOf } from "../data/sheet.ts";
import { changesBetween } from "../text/changes/index.ts";
import { messageOf } from "../text/names.ts";
import { csvOf, workbookOf } from "./answer.ts";
import { readForPage, readSolved } from "./reading.ts";
import { unusedTables } from "./source.ts";

const TASKS = { readForPage, readSolved, unusedTables, arrivalsOf, sheetOf, workbookOf, csvOf, changesBetween };

export type Tasks = typeof TASKS;

export interface Question {
  id: number;
  task: keyof Tasks;
  inputs: unknown[];
}

export interface Reply {
  id: number;
  value?: unknown;
  failure?: string;
}

export async function replyTo({ id, task, inputs }: Question): Promise<Reply> {
  try {
    return { id, value: await (TASKS[task] as (...inputs: unknown[]) => unknown)(...inputs) };
  } catch (error) {
    return { id, failure: error instanceof InputError ? error.errors[0].message : messageOf(error) };
  }
}
