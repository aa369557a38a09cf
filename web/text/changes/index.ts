// What differs between two models: in their texts, in their tables, and in the rest of their data.
import { outlineText } from "../../../functions/formats/index.ts";
import { readData, readTable, Table } from "../../../functions/formats/tables/index.ts";
import { InputError } from "../../../functions/model/errors.ts";
import type { Model } from "../../data/model.ts";
import { LONGEST_SHOWN_TEXT } from "../sizes.ts";
import { type ChangedLine, changedLines } from "./lines.ts";
import { changedCells, type TableChanges } from "./tables.ts";

/** Without `lines` or `table`, too much differs to list. */
export interface ChangedPart {
  title: string;
  lines?: ChangedLine[];
  table?: TableChanges;
}

/** A part of a model that has a name. */
interface Entry {
  text: string;
  read(): unknown;
}

function textOf(value: unknown): string {
  const { csv } = Object(value);
  if (typeof csv === "string") return csv;
  const isTable = Array.isArray(value) && typeof value[0] === "object";
  return isTable ? value.map((row) => JSON.stringify(row)).join("\n") : JSON.stringify(value);
}

/** A table that is written in the text is taken out of it. Data of the same name is what counts, as in a solve. */
function partsOf({ text: written, data = {} }: Model): { text: string; entries: Map<string, Entry> } {
  const entries = new Map<string, Entry>();
  for (const [name, value] of Object.entries(data))
    entries.set(name, { text: textOf(value), read: () => [...readData({ [name]: value }).values()][0] });
  let text = written.replace(/\r\n?/g, "\n");
  const hasTables = text.length <= 10 * LONGEST_SHOWN_TEXT && /^\s*table\s/im.test(text);
  for (const each of hasTables ? outlineText(text).statements.reverse() : []) {
    if (each.kind !== "table" || entries.has(each.label.name)) continue;
    const { name, line } = each.label;
    entries.set(name, { text: each.text, read: () => readTable(name, each.text, line + 1) });
    text = `${text.slice(0, each.textStart)}  ⋯\n${text.slice(each.textStart + each.text.length).replace(/^\n/, "")}`;
  }
  return { text, entries };
}

function tableIn(entry?: Entry): Table | undefined {
  try {
    const value = entry?.read();
    return value instanceof Table ? value : undefined;
  } catch (error) {
    // What an earlier release read, and this one refuses, is still a text to compare.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function changedText(title: string, before = "", after = ""): ChangedPart[] {
  const lines = changedLines(before, after);
  return lines?.length === 0 ? [] : [{ title, lines }];
}

function changedEntry(title: string, before?: Entry, after?: Entry): ChangedPart[] {
  if (before?.text === after?.text) return [];
  const [first, second] = [before, after].map(tableIn);
  const table = first && second && changedCells(first, second);
  // Where no cell differs, a title or a spelling does.
  return table?.summary ? [{ title, table }] : changedText(title, before?.text, after?.text);
}

export function changesBetween(...models: [Model, Model]): ChangedPart[] {
  const [before, after] = models.map(partsOf);
  const names = [...new Set([...before.entries.keys(), ...after.entries.keys()])];
  return [
    ...changedText("The model", before.text, after.text),
    ...names.flatMap((name) => changedEntry(name, before.entries.get(name), after.entries.get(name))),
  ];
}
