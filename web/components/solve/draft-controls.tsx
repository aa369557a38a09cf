import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { openModel } from "../../storage/draft.ts";
import { isRefused } from "../../storage/keeping.ts";
import { asideNote, bringBack, canRedo, canUndo, redo, undo } from "../../storage/timeline.ts";
import { Notice } from "../notice.tsx";
import { DraftsDialog } from "./drafts-dialog.tsx";
import { useUndoKeys } from "./use-undo-keys.ts";

/** Not `disabled`, which would drop the focus at the last step. */
function StepButton({ label, isPossible, onClick }: { label: string; isPossible: boolean; onClick(): void }): VNode {
  return (
    <button
      type="button"
      class="quiet step"
      aria-label={label}
      title={label}
      aria-disabled={!isPossible}
      onClick={onClick}
    >
      <svg viewBox="0 0 16 16" width={16} height={16} aria-hidden="true">
        <path d={label === "Undo" ? "M6 2 2 6l4 4M2 6h8a4 4 0 0 1 0 8H7" : "M10 2l4 4-4 4M14 6H6a4 4 0 0 0 0 8h3"} />
      </svg>
    </button>
  );
}

/** What acts on the draft as a whole. */
export function DraftControls({ isEmpty, onPick }: { isEmpty: boolean; onPick(files: File[]): void }): VNode {
  const picker = useRef<HTMLInputElement>(null);
  const [showsDrafts, setShowsDrafts] = useState(false);
  useUndoKeys();
  return (
    <div class="row draft-controls">
      <StepButton label="Undo" isPossible={canUndo.value} onClick={undo} />
      <StepButton label="Redo" isPossible={canRedo.value} onClick={redo} />
      <button type="button" class="quiet" onClick={() => setShowsDrafts(true)}>
        Drafts
      </button>
      <button type="button" class="quiet" aria-disabled={isEmpty} onClick={() => isEmpty || openModel({ text: "" })}>
        Clear
      </button>
      <button type="button" class="open-file" onClick={() => picker.current?.click()}>
        Open a file
      </button>
      <input
        ref={picker}
        type="file"
        multiple
        hidden
        onChange={({ currentTarget }) => {
          onPick([...(currentTarget.files ?? [])]);
          // Otherwise picking the same file again, after changing it, would do nothing.
          currentTarget.value = "";
        }}
      />
      {showsDrafts && <DraftsDialog onClose={() => setShowsDrafts(false)} />}
    </div>
  );
}

export function DraftNotices(): VNode {
  return (
    <>
      {isRefused.value && (
        <Notice tone="caution">
          <p>This browser’s storage is full or blocked, so a reload may lose this draft. Solve keeps it in a link.</p>
        </Notice>
      )}
      {asideNote.value && (
        <Notice tone="busy">
          <p>{asideNote.value}</p>
          <button type="button" onClick={bringBack}>
            Bring it back
          </button>
        </Notice>
      )}
    </>
  );
}
