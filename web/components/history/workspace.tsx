import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { keys, workspaceKey } from "../../storage/keys.ts";
import { recent } from "../../storage/recent.ts";
import { Card } from "../card.tsx";
import { CopyButton } from "../copy-button.tsx";
import { Dialog } from "../dialog.tsx";

export function Workspace(): VNode {
  const [isChanging, setIsChanging] = useState(false);

  function change(fields: FormData): void {
    const workspace = String(fields.get("key")).trim();
    setIsChanging(false);
    if (workspace === workspaceKey()) return;
    recent.update({ saved: [] });
    keys.update({ workspace });
  }

  return (
    <Card title="Workspace key">
      <div class="padded stack">
        <p class="muted">
          This history belongs to a secret key that only this browser has. Paste it into another browser to see the same
          history there, or send it from a script as <code>X-Workspace-Key</code>. Whoever has it can list and delete
          your solves.
        </p>
        <div class="row">
          <CopyButton label="Copy key" text={workspaceKey} />
          <button type="button" onClick={() => setIsChanging(true)}>
            Use another key
          </button>
          {keys.current.value.api && (
            <button type="button" onClick={() => keys.update({ api: "" })}>
              Forget the API key
            </button>
          )}
        </div>
      </div>
      {isChanging && (
        <Dialog
          title="Use another workspace key"
          confirm="Use this key"
          onConfirm={change}
          onCancel={() => setIsChanging(false)}
        >
          <label class="field">
            Workspace key
            <input
              name="key"
              required
              pattern="\s*[!-~]{16,}\s*"
              title="16 or more letters, digits and signs, without spaces"
              autocomplete="off"
              spellcheck={false}
            />
          </label>
          <p class="muted">
            To come back to the present history, you will need its key: <code>{workspaceKey()}</code>
          </p>
        </Dialog>
      )}
    </Card>
  );
}
