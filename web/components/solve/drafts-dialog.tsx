import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { list, listedDraft, listedDrafts, unlist } from "../../storage/draft-list.ts";
import type { Draft, DraftRecord } from "../../storage/draft-record.ts";
import { currentId, openListed } from "../../storage/timeline.ts";
import { counted, formatBytes, formatDate } from "../../text/numbers.ts";
import { Dialog } from "../dialog.tsx";
import "../../styles/drafts.css";

const LONGEST_TITLE = 100;

function titleOf({ text, fileName, attachment }: Draft): string {
  const firstLine = /[^\s#{[].*/.exec(text)?.[0].slice(0, LONGEST_TITLE);
  return fileName || firstLine || (attachment ? "A large text" : "No model yet");
}

function summaryOf({ changedAt, draft: { text, attachment, data } }: DraftRecord): string {
  const lines = text.trim() && counted(text.trim().split("\n").length, "line");
  return [
    changedAt > 0 && formatDate(new Date(changedAt).toISOString()),
    attachment ? formatBytes(attachment.bytes) : lines,
    data.length > 0 && `with ${data.map(({ name }) => name).join(", ")}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

function DraftLine({ record, isOpen, onOpen }: { record: DraftRecord; isOpen: boolean; onOpen(): void }): VNode {
  const [isDeleted, setIsDeleted] = useState(false);
  const title = titleOf(record.draft);
  const action = isDeleted ? "Restore" : "Delete";
  function toggle(): void {
    if (isDeleted) list(record);
    else unlist(record.id);
    setIsDeleted(!isDeleted);
  }
  return (
    <li>
      <button type="button" class="quiet draft" disabled={isDeleted} onClick={onOpen}>
        <strong>{title}</strong> <span class="small">{isDeleted ? "Deleted" : summaryOf(record)}</span>
      </button>
      {isOpen ? (
        <span class="badge">Open now</span>
      ) : (
        <button type="button" class="quiet" aria-label={`${action} ${title}`} onClick={toggle}>
          {action}
        </button>
      )}
    </li>
  );
}

/** This browser's recent drafts, to open or delete. */
export function DraftsDialog({ onClose }: { onClose(): void }): VNode {
  const [records] = useState(listedDrafts);
  function open(record: DraftRecord): void {
    if (record.id !== currentId()) openListed(listedDraft(record.id) ?? record);
    onClose();
  }
  return (
    <Dialog title="Recent drafts" cancel="Close" onCancel={onClose}>
      <p class="muted small">
        {records.length > 0
          ? "They are kept in this browser alone, each with its tables."
          : "Nothing here yet. Whatever you write or paste is kept here, with its tables."}
      </p>
      {records.length > 0 && (
        <ul class="drafts">
          {records.map((record) => (
            <DraftLine key={record.id} record={record} isOpen={record.id === currentId()} onOpen={() => open(record)} />
          ))}
        </ul>
      )}
    </Dialog>
  );
}
