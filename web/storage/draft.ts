// The model being written, with its data and options. Every change of it goes through this file.
import type { Solve } from "../../functions/api/schemas.ts";
import { quote } from "../../functions/model/wording.ts";
import type { Model } from "../data/model.ts";
import { LONGEST_SHOWN_TEXT } from "../text/sizes.ts";
import { type Draft, EMPTY, type Entry, hasText, isWork } from "./draft-record.ts";
import { keepFile, keptFile } from "./files.ts";
import { randomKey } from "./keys.ts";
import { branch, change, current, startWith } from "./timeline.ts";

export { type Draft, type Entry, hasText, isBlank, type Settings } from "./draft-record.ts";

/** The draft is written out at every keystroke, so an entry with more JSON than this is kept apart. */
const LONGEST_INLINE_ENTRY = 50_000;

export const draft = {
  current,
  /** Quick changes of the same fields are one step to undo. */
  update: (changes: Partial<Draft>, run = Object.keys(changes).join()): void => change(changes, run),
};

/** Gives a browser that has never had a draft one to start from. */
export function openAtFirst(text: string): void {
  if (current.peek() === EMPTY) startWith({ ...EMPTY, text });
}

/** `isAllNew` says that nothing of the earlier text is left, and `isKeystroke` that this is no paste or command. */
export function editText(text: string, isAllNew: boolean, isKeystroke: boolean): void {
  const run = isKeystroke ? "typing" : undefined;
  // A file's name would force its format on a text that has nothing to do with it.
  const changes = { text, isEdited: true, ...(isAllNew && { fileName: "" }) };
  if (isAllNew && current.peek().text.trim().length > 1) branch(changes, { run });
  else change(changes, run);
}

function entryOf(name: string, value: unknown, source?: string): Entry {
  const json = JSON.stringify(value);
  if (json.length <= LONGEST_INLINE_ENTRY) return { name, source, value };
  const fileId = randomKey();
  keepFile(fileId, json);
  return { name, source, fileId };
}

async function replaceText(text: string, fields: Partial<Draft>, given?: Model["data"]): Promise<void> {
  const attachment = text.length > LONGEST_SHOWN_TEXT ? { id: randomKey(), bytes: new Blob([text]).size } : null;
  // A file is kept before it is shown, so that what has been seen survives a reload.
  if (attachment) await keepFile(attachment.id, text);
  const before = current.peek();
  const data = given ? Object.entries(given).map(([name, value]) => entryOf(name, value)) : before.data;
  const isEdited = !given && before.isEdited && data.length > 0;
  const changes = { text: attachment ? "" : text, attachment, data, fileName: "", objective: "", isEdited, ...fields };
  if (!given && !hasText(before)) change(changes);
  else branch(changes, { note: isWork(before) ? "Your earlier work is kept in Drafts." : undefined });
}

/** Replaces the draft's problem. Its data, method and limits stay, unless `fields` has others. */
export function openText(text: string, fields: Partial<Draft> = {}): Promise<void> {
  return replaceText(text, fields);
}

/** Replaces the draft's problem and its data. */
export function openModel({ text, data = {} }: Model, fields: Partial<Draft> = {}): Promise<void> {
  return replaceText(text, fields, data);
}

export function entryNamed(name: string): Entry | undefined {
  return current.peek().data.find((entry) => entry.name === name);
}

function withEntry(data: Entry[], added: Entry): Entry[] {
  const position = data.findIndex(({ name }) => name === added.name);
  return position < 0 ? [...data, added] : data.with(position, added);
}

/** Adds an entry, or changes the one of that name. Quick changes of one `run` are one step to undo. */
export function setEntry(name: string, value: unknown, run?: string): void {
  change({ data: withEntry(current.peek().data, entryOf(name, value, entryNamed(name)?.source)), isEdited: true }, run);
}

/** Adds entries, in one step with `fields`. If one takes another's place, the draft as it was stays in the list. */
export function addEntries(added: { name: string; value: unknown; source?: string }[], fields: Partial<Draft>): void {
  const entries = added.map(({ name, value, source }) => entryOf(name, value, source));
  const changes = { data: entries.reduce(withEntry, current.peek().data), isEdited: true, ...fields };
  if (added.some(({ name }) => entryNamed(name))) branch(changes);
  else change(changes);
}

/** Gives each earlier entry its name again, and moves the one that took it to the `spare` name. */
export function keepBoth(pairs: { earlier: Entry; spare: string }[]): void {
  const both = pairs.flatMap(({ earlier, spare }) => [
    earlier,
    { ...(entryNamed(earlier.name) as Entry), name: spare },
  ]);
  change({ data: both.reduce(withEntry, current.peek().data) });
}

export function renameEntry(from: string, name: string): void {
  const data = current.peek().data.map((entry) => (entry.name === from ? { ...entry, name } : entry));
  change({ data, isEdited: true });
}

export function removeEntry(name: string): void {
  const data = current.peek().data.filter((entry) => entry.name !== name);
  branch({ data, isEdited: true }, { note: `${quote(name)} is removed.` });
}

/** `isEdited` says that the model is no longer the one that was solved. */
export function openCopy({ name, format, options }: Solve, model: Model, isEdited = false): Promise<void> {
  // The ending keeps a format that the content alone might not give away.
  const stem = name?.replace(new RegExp(`\\.${format}$`, "i"), "") ?? "problem";
  return openModel(model, {
    fileName: format === "ratio" || format === "json" ? "" : `${stem}.${format}`,
    method: options.method ?? "auto",
    relativeGap: String(options.relativeGap ?? ""),
    absoluteGap: String(options.absoluteGap ?? ""),
    timeLimit: String(options.timeLimit ?? ""),
    objective: options.objective ?? "",
    isEdited,
  });
}

export async function contentOf(entry: Entry): Promise<unknown> {
  return "fileId" in entry ? JSON.parse(await keptFile(entry.fileId)) : entry.value;
}

/** The draft's text and data, with whatever is kept apart read in. */
export async function modelOf({ text, attachment, data }: Draft): Promise<Model> {
  const entries = await Promise.all(data.map(async (entry) => [entry.name, await contentOf(entry)]));
  return {
    text: attachment ? await keptFile(attachment.id) : text,
    data: entries.length > 0 ? Object.fromEntries(entries) : undefined,
  };
}
