import { useEffect, useRef, useState } from "preact/hooks";
import { type Ask, openFiles, openPaste, type Question, type Report } from "../../data/opening.ts";
import { statesProblem } from "../../data/recognize.ts";
import { isForPage } from "../../editor/editor.ts";
import { type Draft, draft } from "../../storage/draft.ts";

export interface FileIntake {
  open(files: File[]): void;
  /** Settles once the draft holds the file that was given last. */
  whenOpened(): Promise<void>;
  isDragging: boolean;
  report?: Report;
  question?: Question & { answer(choice?: number): void };
}

/** Opens a file or a sheet that is picked, or dropped or pasted anywhere on the page. Its report lasts until the draft changes. */
export function useFileIntake(): FileIntake {
  const [last, setLast] = useState<{ report: Report; subject: Draft }>();
  const [question, setQuestion] = useState<FileIntake["question"]>();
  const [isDragging, setIsDragging] = useState(false);
  const opening = useRef(Promise.resolve());

  const ask: Ask = (asked) =>
    new Promise<number | undefined>((answer) => setQuestion({ ...asked, answer })).finally(() =>
      setQuestion(undefined),
    );

  /** One at a time, since each table's name depends on those before it. */
  function enqueue(act: () => Promise<Report>): void {
    // A cell that is being typed belongs to the table as it is now.
    if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
    opening.current = opening.current.then(act).then((report) => setLast({ report, subject: draft.current.peek() }));
  }
  const open = (files: File[]): void => enqueue(() => openFiles(files, ask));

  useEffect(() => {
    function receive(event: Event, transfer: DataTransfer | null): void {
      setIsDragging(false);
      if (!transfer) return;
      const files = [...transfer.files];
      const text = transfer.getData("text/plain");
      const isInField = event.target instanceof Element && event.target.matches("input, .editor, dialog *");
      if (!isForPage(transfer) && (isInField || event.type === "drop" || !statesProblem(text))) return;
      event.preventDefault();
      if (text && files.every(({ type }) => type.startsWith("image/"))) enqueue(() => openPaste(text, ask));
      else open(files);
    }
    function hover(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setIsDragging(true);
    }
    const listening = new AbortController();
    const { signal } = listening;
    addEventListener("dragover", hover, { signal });
    addEventListener("dragleave", (event) => event.relatedTarget ?? setIsDragging(false), { signal });
    addEventListener("drop", (event) => receive(event, event.dataTransfer), { signal });
    addEventListener("paste", (event) => receive(event, event.clipboardData), { signal });
    return () => listening.abort();
  }, []);

  const report = last?.subject === draft.current.value ? last.report : undefined;
  return { open, whenOpened: () => opening.current, isDragging, report, question };
}
