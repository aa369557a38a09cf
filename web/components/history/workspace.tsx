import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { listSolves } from "../../api/client.ts";
import { type EarlierKey, earlierKeys, forgetKey, switchWorkspace } from "../../storage/earlier-keys.ts";
import { keys, workspaceKey } from "../../storage/keys.ts";
import { formatDate } from "../../text/numbers.ts";
import { Card } from "../card.tsx";
import { CopyButton } from "../copy-button.tsx";
import { Dialog } from "../dialog.tsx";
import { useLoaded } from "../hooks.ts";
import { Failure, Notice } from "../notice.tsx";

/** Enough to tell keys apart, and too little to use one. */
const shortKey = (key: string): string => `${key.slice(0, 4)}…${key.slice(-2)}`;

/** A key is tried before it is taken: one that has no history is most likely mistyped. */
function KeyDialog({ onClose }: { onClose(): void }): VNode {
  const [tried, setTried] = useState<{ key: string }>();
  const { value: listed, error } = useLoaded(async () => tried && listSolves(1, undefined, tried.key), [tried]);
  const isEmpty = tried !== undefined && listed?.solves.length === 0 && listed.cursor === null;

  function take(key: string): void {
    switchWorkspace(key);
    onClose();
  }
  useEffect(() => {
    if (tried && listed && !isEmpty) take(tried.key);
  }, [listed]);

  return (
    <Dialog
      title="Use another workspace key"
      confirm={isEmpty ? "Use it anyway" : "Use this key"}
      onConfirm={(fields) => (isEmpty ? take(tried.key) : setTried({ key: String(fields.get("key")).trim() }))}
      onCancel={onClose}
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
          onInput={() => setTried(undefined)}
        />
      </label>
      {isEmpty && (
        <Notice tone="caution">
          <p>No solve is listed under this key. Check that it is whole, and has no slip in it.</p>
        </Notice>
      )}
      <Failure message={error} />
      <p class="muted">This browser keeps the present key, so you can switch back.</p>
    </Dialog>
  );
}

function Earlier({ earlier: { key, leftAt } }: { earlier: EarlierKey }): VNode {
  const [isForgetting, setIsForgetting] = useState(false);
  const name = shortKey(key);
  return (
    <li class="row spread">
      <span>
        <code>{name}</code> <span class="muted small">used until {formatDate(leftAt)}</span>
      </span>
      <div class="row">
        <button type="button" aria-label={`Switch back to ${name}`} onClick={() => switchWorkspace(key)}>
          Switch back
        </button>
        <button type="button" class="quiet" aria-label={`Forget ${name}`} onClick={() => setIsForgetting(true)}>
          Forget
        </button>
      </div>
      {isForgetting && (
        <Dialog
          title="Forget this key?"
          confirm="Forget"
          isDestructive
          onConfirm={() => forgetKey(key)}
          onCancel={() => setIsForgetting(false)}
        >
          <p class="muted">
            Without a copy of <code>{key}</code>, nobody can list, rename or delete its solves again. Their links keep
            working.
          </p>
        </Dialog>
      )}
    </li>
  );
}

export function Workspace(): VNode {
  const [isChanging, setIsChanging] = useState(false);
  const earlier = earlierKeys.current.value.keys;
  return (
    <Card title="Workspace key" aside={<code class="muted">{shortKey(workspaceKey())}</code>}>
      <div class="padded stack">
        <p class="muted">
          This history belongs to a secret key that only this browser has. Paste it into another browser to see the same
          history there, or <a href="/manual/api#links-workspaces-and-keys">give it to a script</a>. Whoever has it can
          list and delete your solves.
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
      {earlier.length > 0 && (
        <ul class="earlier-keys" aria-label="Earlier keys">
          {earlier.map((each) => (
            <Earlier key={each.key} earlier={each} />
          ))}
        </ul>
      )}
      {isChanging && <KeyDialog onClose={() => setIsChanging(false)} />}
    </Card>
  );
}
