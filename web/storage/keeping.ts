// Writes this tab's draft out, and never over work that another tab has done.
import { type ReadonlySignal, signal } from "@preact/signals";
import { keepOpen, list, listedDraft, unlist } from "./draft-list.ts";
import { type Draft, filesOf, isWork, type Typing } from "./draft-record.ts";
import { isOnDisk, writingOf } from "./files.ts";
import { randomKey } from "./keys.ts";

/** A place in the list of drafts, as this tab last saw it. */
export interface Slot {
  id: string;
  changedAt: number;
}

export const newSlot = (): Slot => ({ id: randomKey(), changedAt: Date.now() });

const refused = signal(false);
/** Whether the browser would not keep the work that was done last. */
export const isRefused: ReadonlySignal<boolean> = refused;

let backlog: Promise<void> | undefined;
let lastTime = 0;

/** A record waits for the files that it names, so that a reload in between finds the earlier one whole. */
function inTurn(files: string[], act: () => void): void {
  const awaited = [backlog, ...files.map(writingOf)].filter((each) => each !== undefined);
  if (awaited.length === 0) {
    act();
    return;
  }
  const turn = Promise.all(awaited).then(() => {
    if (backlog === turn) backlog = undefined;
    act();
  });
  backlog = turn;
}

function listIn(slot: Slot, draft: Draft, typing: Typing | null): boolean {
  const listed = listedDraft(slot.id);
  if (listed && JSON.stringify([listed.draft, listed.typing]) === JSON.stringify([draft, typing])) {
    slot.changedAt = listed.changedAt;
    return true;
  }
  // Another tab has carried this draft on, so from here there are two.
  if (listed && listed.changedAt !== slot.changedAt) slot.id = randomKey();
  lastTime = Math.max(Date.now(), lastTime + 1, slot.changedAt + 1);
  const isListed = list({ id: slot.id, changedAt: lastTime, draft, typing });
  if (isListed) slot.changedAt = lastTime;
  return isListed;
}

export function keep(slot: Slot, draft: Draft, typing: Typing | null): void {
  const files = filesOf(draft);
  inTurn(files, () => {
    const isListed = !isWork(draft) || listIn(slot, draft, typing);
    const isKept = keepOpen({ ...slot, draft, typing }) && isListed && files.every(isOnDisk);
    refused.value = isWork(draft) && !isKept;
  });
}

/** Takes a draft off the list, unless another tab has carried it on. */
export function release(slot: Slot): void {
  inTurn([], () => listedDraft(slot.id)?.changedAt === slot.changedAt && unlist(slot.id));
}

globalThis.addEventListener?.("beforeunload", (event) => {
  if (backlog || refused.peek()) event.preventDefault();
});
