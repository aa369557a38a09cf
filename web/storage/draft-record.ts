// What a draft is, and how it is stored.
import { type Area, readRecord, writeRecord } from "./stored.ts";

/** The options as they were typed, so that a half-typed one survives too. */
export interface Settings {
  method: string;
  relativeGap: string;
  absoluteGap: string;
  timeLimit: string;
  objective: string;
}

/** A table, number, text or list beside the model. A large one is a kept file of JSON. */
export type Entry = {
  name: string;
  /** The file and sheet that it was read from. */
  source?: string;
} & ({ value: unknown } | { fileId: string });

export interface Draft extends Settings {
  text: string;
  fileName: string;
  /** In place of `text`, a file too large for the editor. */
  attachment: { id: string; bytes: number } | null;
  data: Entry[];
  /** Whether it holds work that exists nowhere else. */
  isEdited: boolean;
}

export const EMPTY: Draft = {
  text: "",
  fileName: "",
  attachment: null,
  data: [],
  isEdited: false,
  method: "auto",
  relativeGap: "",
  absoluteGap: "",
  timeLimit: "",
  objective: "",
};

/** A cell that was being typed, and had not been left yet. */
export interface Typing {
  name: string;
  row: number;
  column: number;
  text: string;
}

export interface DraftRecord {
  /** Its place in the list of drafts. */
  id: string;
  /** 0 where a release without that list wrote it. */
  changedAt: number;
  draft: Draft;
  typing: Typing | null;
}

function isDraft(value: Partial<Draft>): boolean {
  const hasFields = Object.entries(EMPTY).every(
    ([field, model]) => typeof value[field as keyof Draft] === typeof model,
  );
  return hasFields && Array.isArray(value.data) && value.data.every((entry) => typeof entry?.name === "string");
}

function isRecord({ id, changedAt, draft }: Partial<DraftRecord>): boolean {
  return typeof id === "string" && typeof changedAt === "number" && isDraft(Object(draft));
}

/** FNV-1a of its JSON, so that a draft which several tabs find is listed once. */
function idOf(draft: object): string {
  const json = JSON.stringify(draft);
  let hash = 0x811c9dc5;
  for (let at = 0; at < json.length; at++) hash = Math.imul(hash ^ json.charCodeAt(at), 0x01000193);
  return `${json.length}-${hash >>> 0}`;
}

/** Version 1 had no data, and version 2 was the draft alone. */
const UPGRADES = [
  (first: object): object => ({ ...first, data: [] }),
  (second: object): object => ({ id: idOf(second), changedAt: 0, draft: second, typing: null }),
];

export function readDraft(area: Area, key: string): DraftRecord | undefined {
  return readRecord(area, key, isRecord, UPGRADES);
}

export function writeDraft(area: Area, key: string, record: DraftRecord): boolean {
  return writeRecord(area, key, record, UPGRADES);
}

export function hasText({ text, attachment }: Draft): boolean {
  return Boolean(attachment) || text.trim() !== "";
}

export function isBlank(subject: Draft): boolean {
  return !hasText(subject) && subject.data.length === 0;
}

/** Whether it belongs in the list of drafts. */
export function isWork(subject: Draft): boolean {
  return subject.isEdited && !isBlank(subject);
}

export function filesOf({ attachment, data }: Draft): string[] {
  return [...(attachment ? [attachment.id] : []), ...data.flatMap((entry) => ("fileId" in entry ? entry.fileId : []))];
}
