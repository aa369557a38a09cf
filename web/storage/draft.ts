import type { Solve } from "../../functions/api/schemas.ts";
import { LONGEST_SHOWN_TEXT } from "../text/sizes.ts";
import { keepFile, keptFile } from "./files.ts";
import { randomKey } from "./keys.ts";
import { stored } from "./stored.ts";

/** The options as they were typed, so that a half-typed one survives too. */
export interface Settings {
  method: string;
  relativeGap: string;
  absoluteGap: string;
  timeLimit: string;
  objective: string;
}

export interface Draft extends Settings {
  text: string;
  fileName: string;
  /** In place of `text`, a file too large for the editor. */
  attachment: { id: string; bytes: number } | null;
  /** Whether it holds typing that exists nowhere else. */
  isEdited: boolean;
}

const EMPTY: Draft = {
  text: "",
  fileName: "",
  attachment: null,
  isEdited: false,
  method: "auto",
  relativeGap: "",
  absoluteGap: "",
  timeLimit: "",
  objective: "",
};

function isDraft(value: Partial<Draft>): boolean {
  return Object.entries(EMPTY).every(([field, model]) => typeof value[field as keyof Draft] === typeof model);
}

export const draft = stored<Draft>("draft", EMPTY, isDraft, "tab");

/** The typing that an example, a file or a copy took the place of. */
export const displaced = stored<Draft>("displaced", EMPTY, isDraft, "tab");

export function isBlank({ text, attachment }: Draft): boolean {
  return !attachment && !text.trim();
}

function setAside(): void {
  const before = draft.current.peek();
  if (before.isEdited && !isBlank(before)) displaced.update(before);
}

/** Replaces the draft's problem. Its method and limits stay, unless `fields` has others. */
export async function openText(text: string, fields: Partial<Draft> = {}): Promise<void> {
  setAside();
  const attachment = text.length > LONGEST_SHOWN_TEXT ? { id: randomKey(), bytes: new Blob([text]).size } : null;
  if (attachment) await keepFile(attachment.id, text, displaced.current.peek().attachment?.id);
  draft.update({ text: attachment ? "" : text, attachment, fileName: "", objective: "", isEdited: false, ...fields });
}

export function dropDisplaced(): void {
  displaced.update(EMPTY);
}

/** Typing done since then changes places with it. */
export function restoreDisplaced(): void {
  const earlier = displaced.current.peek();
  dropDisplaced();
  setAside();
  draft.update(earlier);
}

export function openCopy({ name, format, options }: Solve, text: string): Promise<void> {
  // The ending keeps a format that the content alone might not give away.
  const stem = name?.replace(new RegExp(`\\.${format}$`, "i"), "") ?? "problem";
  return openText(text, {
    fileName: format === "ratio" || format === "json" ? "" : `${stem}.${format}`,
    method: options.method ?? "auto",
    relativeGap: String(options.relativeGap ?? ""),
    absoluteGap: String(options.absoluteGap ?? ""),
    timeLimit: String(options.timeLimit ?? ""),
    objective: options.objective ?? "",
  });
}

export async function textOf({ text, attachment }: Draft): Promise<string> {
  return attachment ? keptFile(attachment.id) : text;
}
