// This browser's recent drafts. Each has a key of its own, so that no tab writes over another's.
import { type DraftRecord, isBlank, isWork, readDraft, writeDraft } from "./draft-record.ts";
import type { Area } from "./stored.ts";

const PREFIX = "ratiopt.drafts.";
/** A tab keeps to its own, and a new tab starts from the one that was written last. */
const OPEN = "ratiopt.draft";
const AREAS: Area[] = ["sessionStorage", "localStorage"];
/** The one slot that versions 1 and 2 had for work that was set aside. */
const DISPLACED = "ratiopt.displaced";

const MOST_DRAFTS = 50;
/** Browsers give an origin about five million, and the keys must always find room. */
const MOST_CHARACTERS = 2e6;

export function listedDraft(id: string): DraftRecord | undefined {
  return readDraft("localStorage", PREFIX + id);
}

/** Newest first. */
export function listedDrafts(): DraftRecord[] {
  try {
    const keys = Array.from({ length: localStorage.length }, (_, position) => localStorage.key(position) ?? "");
    const records = keys.flatMap((key) => (key.startsWith(PREFIX) && readDraft("localStorage", key)) || []);
    return records.sort((a, b) => b.changedAt - a.changedAt);
  } catch {
    return [];
  }
}

export function unlist(id: string): void {
  if (listedDraft(id)) localStorage.removeItem(PREFIX + id);
}

/** The oldest go. A draft that is too large for the list on its own costs no other its place. */
function trim(): void {
  let characters = 0;
  for (const [position, record] of listedDrafts().entries()) {
    if (position > 0) characters += JSON.stringify(record).length;
    if (position >= MOST_DRAFTS || (position > 1 && characters > MOST_CHARACTERS)) unlist(record.id);
  }
}

/** False where the storage is refused or full. */
export function list(record: DraftRecord): boolean {
  const isNew = !listedDraft(record.id);
  const isListed = writeDraft("localStorage", PREFIX + record.id, record);
  if (isNew && isListed) trim();
  return isListed;
}

export function keepOpen(record: DraftRecord): boolean {
  return AREAS.map((area) => writeDraft(area, OPEN, record)).every(Boolean);
}

/** Lists the work that a release without the list left behind. */
function listEarlier(area: Area): void {
  const [open, displaced] = [OPEN, DISPLACED].map((key) => readDraft(area, key));
  const adopt = (record: DraftRecord): boolean => Boolean(listedDraft(record.id)) || list(record);
  if (open?.changedAt === 0 && isWork(open.draft)) adopt(open);
  if (displaced && (isBlank(displaced.draft) || adopt({ ...displaced, draft: { ...displaced.draft, isEdited: true } })))
    globalThis[area].removeItem(DISPLACED);
}

/** The draft that this tab starts with. From then on it is the tab's own, whatever other tabs write. */
export function loadOpen(): DraftRecord | undefined {
  AREAS.forEach(listEarlier);
  const record = AREAS.map((area) => readDraft(area, OPEN)).find(Boolean);
  if (record) writeDraft("sessionStorage", OPEN, record);
  return record;
}
