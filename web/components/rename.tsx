import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Solve, SolveSummary } from "../../functions/api/schemas.ts";
import { getSolve, renameSolve } from "../api/client.ts";
import { noteChanged } from "../api/own-solves.ts";
import { titleOf } from "../text/names.ts";
import { Dialog } from "./dialog.tsx";
import { useAction } from "./hooks.ts";
import { Failure } from "./notice.tsx";

interface RenameProps {
  solve: Pick<SolveSummary, "id" | "name">;
  onRenamed?(solve: Solve): void;
}

export function RenameButton({ solve, onRenamed }: RenameProps): VNode {
  const [draft, setDraft] = useState<string>();
  const [opening, renaming] = [useAction(), useAction()];

  async function open(): Promise<void> {
    // The history cuts a long name, and ends it so.
    const { name } = solve.name?.endsWith("…") ? await getSolve(solve.id) : solve;
    setDraft(name ?? "");
  }

  async function rename(name: string): Promise<void> {
    const renamed = await renameSolve(solve.id, name).catch((error) => {
      // The dialog may have been closed meanwhile, and the failure is shown in it.
      setDraft(name);
      throw error;
    });
    noteChanged(renamed);
    onRenamed?.(renamed);
    setDraft(undefined);
  }

  return (
    <>
      <button
        type="button"
        class="quiet"
        aria-label={`Rename ${titleOf(solve)}`}
        aria-busy={opening.isBusy}
        onClick={() => opening.run(open)}
      >
        Rename
      </button>
      <Failure message={opening.error} />
      {draft !== undefined && (
        <Dialog
          title="Rename this solve"
          confirm="Rename"
          onConfirm={(fields) => renaming.run(() => rename(String(fields.get("name")).trim()))}
          onCancel={() => setDraft(undefined)}
        >
          <label class="field">
            The name that its link and your history show
            <input name="name" defaultValue={draft} required autocomplete="off" />
          </label>
          <Failure message={renaming.error} />
        </Dialog>
      )}
    </>
  );
}
