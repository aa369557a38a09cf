// The workspace keys that this browser has used before. They are a record of their own, because a tab of an earlier
// release would take a new version of `keys` for a damaged one, and write a new key over it.
import { keys, workspaceKey } from "./keys.ts";
import { recent } from "./recent.ts";
import { stored } from "./stored.ts";

export interface EarlierKey {
  key: string;
  leftAt: string;
}

/** The last that was left comes first. */
export const earlierKeys = stored<{ keys: EarlierKey[] }>(
  "earlierKeys",
  { keys: [] },
  (value) => Array.isArray(value.keys) && value.keys.every((each) => typeof each?.key === "string"),
);

function without(...unwanted: string[]): EarlierKey[] {
  return earlierKeys.current.peek().keys.filter(({ key }) => !unwanted.includes(key));
}

/** Moves to another workspace, and keeps the way back. */
export function switchWorkspace(workspace: string): void {
  const key = workspaceKey();
  if (workspace === key) return;
  earlierKeys.update({ keys: [{ key, leftAt: new Date().toISOString() }, ...without(key, workspace)] });
  recent.update({ saved: [] });
  keys.update({ workspace });
}

export function forgetKey(key: string): void {
  earlierKeys.update({ keys: without(key) });
}
