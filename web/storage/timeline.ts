// The states that this tab's draft has been through. Undo goes back through text, cells and tables alike.
import { computed, type ReadonlySignal, signal } from "@preact/signals";
import { listedDrafts, loadOpen } from "./draft-list.ts";
import { type Draft, type DraftRecord, EMPTY, filesOf, type Typing } from "./draft-record.ts";
import { claimFiles, dropFiles } from "./files.ts";
import { keep, newSlot, release, type Slot } from "./keeping.ts";

interface State {
  draft: Draft;
  slot: Slot;
  /** Whether the step to this state began its slot. */
  isFirst?: boolean;
  /** Work that has just been replaced, and what the page says of it. */
  aside?: { state: State; note: string };
}

interface Timeline {
  past: State[];
  now: State;
  future: State[];
  /** Whether `now` was reached by undo or redo. */
  isRevisited?: boolean;
}

const MOST_STEPS = 200;
/** Each correction of a large table is a file of its own. */
const MOST_PAST_FILES = 30;
/** After this pause, typing or sliding is a new step. */
const RUN_MILLISECONDS = 700;

const loaded = loadOpen();
let typing = loaded?.typing ?? null;
/** Whether `typing` was stored with the draft, and has not been taken yet. */
let isLeft = true;
let lastRun: { name?: string; at: number } = { at: 0 };

function stateOf({ id, changedAt, draft }: DraftRecord): State {
  claimFiles(filesOf(draft));
  return { draft, slot: { id, changedAt } };
}

const timeline = signal<Timeline>({
  past: [],
  now: loaded ? stateOf(loaded) : { draft: EMPTY, slot: newSlot() },
  future: [],
});

export const current: ReadonlySignal<Draft> = computed(() => timeline.value.now.draft);
export const canUndo: ReadonlySignal<boolean> = computed(() => timeline.value.past.length > 0);
export const canRedo: ReadonlySignal<boolean> = computed(() => timeline.value.future.length > 0);
export const asideNote: ReadonlySignal<string | undefined> = computed(() => timeline.value.now.aside?.note);

export const isRevisited = (): boolean => timeline.peek().isRevisited === true;
export const currentId = (): string => timeline.peek().now.slot.id;

function filesInUse(): string[] {
  const { past, now, future } = timeline.peek();
  return [...past, now, ...future, ...listedDrafts()].flatMap(({ draft }) => filesOf(draft));
}

function moveTo(next: Timeline, run?: string): void {
  const [before, { draft, slot }] = [current.peek(), next.now];
  if (draft.data !== before.data) typing = null;
  lastRun = { name: run, at: Date.now() };
  timeline.value = next;
  keep(slot, draft, typing);
  if (filesOf(draft).join() !== filesOf(before).join()) dropFiles(filesOf(draft), filesInUse);
}

function recent(states: State[]): State[] {
  const files = new Set<string>();
  const isTooOld = ({ draft }: State, position: number): boolean => {
    for (const id of filesOf(draft)) files.add(id);
    const age = states.length - position;
    return age > MOST_STEPS || (age > 1 && files.size > filesOf(current.peek()).length + MOST_PAST_FILES);
  };
  return states.slice(states.findLastIndex(isTooOld) + 1);
}

function stepTo(state: State, run?: string): void {
  const { past, now } = timeline.peek();
  moveTo({ past: recent([...past, now]), now: state, future: [] }, run);
}

export function startWith(draft: Draft): void {
  moveTo({ past: [], now: { draft, slot: newSlot() }, future: [] });
}

/** Quick changes of one `run` are one step. */
export function change(changes: Partial<Draft>, run?: string): void {
  const { past, now } = timeline.peek();
  const state = { draft: { ...now.draft, ...changes }, slot: now.slot };
  const goesOn = run !== undefined && run === lastRun.name && Date.now() - lastRun.at < RUN_MILLISECONDS;
  if (goesOn) moveTo({ past, now: { ...state, isFirst: now.isFirst }, future: [] }, run);
  else stepTo(state, run);
}

/** A change that replaces work. The draft as it was stays in the list, and with a `note` the page offers it back. */
export function branch(changes: Partial<Draft>, { note, run }: { note?: string; run?: string } = {}): void {
  const { now } = timeline.peek();
  const draft = { ...now.draft, ...changes };
  const aside = note ? { state: now, note } : draft.isEdited ? undefined : now.aside;
  stepTo({ draft, slot: newSlot(), isFirst: true, aside }, run);
}

export function openListed(record: DraftRecord): void {
  stepTo(stateOf(record));
  noteTyping(record.typing);
  isLeft = true;
}

export function undo(): void {
  const { past, now, future } = timeline.peek();
  const earlier = past.at(-1);
  if (!earlier) return;
  if (now.isFirst) release(now.slot);
  moveTo({ past: past.slice(0, -1), now: earlier, future: [now, ...future], isRevisited: true });
}

export function redo(): void {
  const { past, now, future } = timeline.peek();
  if (future.length > 0) moveTo({ past: [...past, now], now: future[0], future: future.slice(1), isRevisited: true });
}

/** Undoes what replaced the work that is set aside. */
export function bringBack(): void {
  const wanted = timeline.peek().now.aside?.state;
  while (wanted && timeline.peek().past.includes(wanted)) undo();
}

/** Stores a cell that is being typed, which is no change of the draft yet. */
export function noteTyping(cell: Typing | null): void {
  if (!cell && !typing) return;
  typing = cell;
  isLeft = false;
  const { slot, draft } = timeline.peek().now;
  keep(slot, draft, typing);
}

/** What was being typed into that table when the draft was stored. It is given once. */
export function takeLeftTyping(name: string): Typing | undefined {
  if (!isLeft || typing?.name !== name) return undefined;
  isLeft = false;
  return typing;
}
