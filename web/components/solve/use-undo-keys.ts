import { useEffect } from "preact/hooks";
import { redo, undo } from "../../storage/timeline.ts";

/** A plain field undoes its own typing. A grid's cell holds back the keys that it needs. */
function hasOwnUndo({ target }: Event): boolean {
  return target instanceof Element && target.matches("dialog *, input:not([type=range], .grid *)");
}

function onKey(event: KeyboardEvent): void {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || hasOwnUndo(event)) return;
  // A keyboard without Latin letters has these at the same places.
  const letter = /^[ -~]$/.test(event.key) ? event.key.toLowerCase() : event.code.replace("Key", "").toLowerCase();
  if (letter !== "z" && !(letter === "y" && event.ctrlKey)) return;
  event.preventDefault();
  if (letter === "y" || event.shiftKey) redo();
  else undo();
}

/** From the browser's menu, or a phone's gesture. */
function onCommand(event: InputEvent): void {
  if (!event.inputType.startsWith("history") || hasOwnUndo(event)) return;
  event.preventDefault();
  if (event.inputType === "historyRedo") redo();
  else undo();
}

/** Undo and redo reach the draft from anywhere on the page. */
export function useUndoKeys(): void {
  useEffect(() => {
    const listening = new AbortController();
    addEventListener("keydown", onKey, { signal: listening.signal });
    addEventListener("beforeinput", onCommand, { signal: listening.signal });
    return () => listening.abort();
  }, []);
}
