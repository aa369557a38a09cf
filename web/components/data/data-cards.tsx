import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { isBareName } from "../../../functions/formats/ratio/tokens.ts";
import type { ShownEntry } from "../../data/shown.ts";
import { removeEntry, renameEntry, setEntry } from "../../storage/draft.ts";
import { Card } from "../card.tsx";
import { Dialog } from "../dialog.tsx";
import { Failure, Loading, Warnings } from "../notice.tsx";
import { Grid } from "./grid.tsx";
import "../../styles/data.css";

function RenameDialog({ name, taken, onClose }: { name: string; taken: string[]; onClose(): void }): VNode {
  const [fault, setFault] = useState("");
  function rename(fields: FormData): void {
    const wanted = String(fields.get("name")).trim();
    if (wanted === "" || !isBareName(wanted))
      setFault("Write letters, digits and _, with a letter first, and no keyword such as sum or table.");
    else if (wanted !== name && taken.includes(wanted)) setFault(`The name ${wanted} is taken.`);
    else {
      renameEntry(name, wanted);
      onClose();
    }
  }
  return (
    <Dialog title={`Rename ${name}`} confirm="Rename" onConfirm={rename} onCancel={onClose}>
      <label class="field">
        The name that the model uses
        <input name="name" defaultValue={name} autocomplete="off" autocapitalize="off" spellcheck={false} />
      </label>
      <Failure message={fault} />
    </Dialog>
  );
}

/** A number, a text or a list, which came with a copy or from a JSON file. */
function ValueField({ name, json }: { name: string; json: string }): VNode {
  const [fault, setFault] = useState("");
  function keep(text: string): void {
    try {
      setEntry(name, JSON.parse(text));
      setFault("");
    } catch {
      setFault(`It is still ${json.slice(0, 80)}. Write a number such as 1200.5, a "text" or a list such as [1, 2].`);
    }
  }
  return (
    <div class="padded stack">
      <label class="field">
        The value of {name}, in place of the model’s own
        <input
          key={json}
          defaultValue={json}
          autocomplete="off"
          onChange={({ currentTarget }) => keep(currentTarget.value)}
        />
      </label>
      <Failure message={fault} />
    </div>
  );
}

function DataCard({ entry, isUnused, taken }: { entry: ShownEntry; isUnused: boolean; taken: string[] }): VNode {
  const { name, sheet, json, error } = entry;
  const [isRenaming, setIsRenaming] = useState(false);
  const controls = (
    <div class="row">
      {isUnused && <span class="badge">Not in the model, so not sent</span>}
      <button type="button" class="quiet" aria-label={`Rename ${name}`} onClick={() => setIsRenaming(true)}>
        Rename
      </button>
      <button type="button" class="quiet" aria-label={`Remove ${name}`} onClick={() => removeEntry(name)}>
        Remove
      </button>
    </div>
  );
  return (
    <Card title={name} class="datum-card" aside={controls}>
      <div class="padded stack">
        <Failure message={error} />
        <Warnings warnings={sheet?.warnings ?? []} />
      </div>
      {sheet && <Grid name={name} sheet={sheet} notes={entry.notes ?? []} />}
      {json !== undefined && <ValueField name={name} json={json} />}
      {!sheet && json === undefined && !error && <Loading>Reading…</Loading>}
      {isRenaming && <RenameDialog name={name} taken={taken} onClose={() => setIsRenaming(false)} />}
    </Card>
  );
}

/** The tables beside the model. */
export function DataCards({ entries, unused }: { entries: ShownEntry[]; unused: string[] }): VNode | null {
  if (entries.length === 0) return null;
  const taken = entries.map(({ name }) => name);
  return (
    <div class="page data">
      {entries.map((entry) => (
        <DataCard key={entry.name} entry={entry} isUnused={unused.includes(entry.name)} taken={taken} />
      ))}
    </div>
  );
}
