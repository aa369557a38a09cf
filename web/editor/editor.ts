import { autocompletion, type CompletionSource, completeAnyWord } from "@codemirror/autocomplete";
import { defaultKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { Annotation, type Text, type Transaction } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder, type ViewUpdate } from "@codemirror/view";
import { detectFormat } from "../../functions/formats/detect.ts";
import type { InputFault } from "../../functions/model/errors.ts";
import { belongsInText, kindOfText } from "../data/recognize.ts";
import { LONGEST_SHOWN_TEXT } from "../text/sizes.ts";
import { complete, type GivenNames } from "./complete.ts";
import { highlighting } from "./highlight.ts";
import { theme } from "./theme.ts";

export interface Editor {
  setText(text: string): void;
  underline(faults: InputFault[]): void;
  goTo(fault: InputFault): void;
  destroy(): void;
}

/** `isAllNew` says that nothing of the earlier text is left, and `isKeystroke` that this is no paste or command. */
export type EditListener = (text: string, isAllNew: boolean, isKeystroke: boolean) => void;

const PLACEHOLDER = `# Paste a sheet, or type your problem. For example:
maximize (3x + y + 1)/(x + 2) + x/(y + 1)
subject to
  budget: x + 2y <= 6
  x, y >= 0`;

const fromOutside = Annotation.define<boolean>();

function offsetOf(text: Text, { line = 1, column = 1 }: InputFault): number {
  const { from, to } = text.line(Math.min(Math.max(line, 1), text.lines));
  return Math.min(from + column - 1, to);
}

/** A fault has a start and no end, so the word there is underlined, or at a line's end the character before it. */
function diagnosticOf(text: Text, fault: InputFault): Diagnostic {
  const start = offsetOf(text, fault);
  const line = text.lineAt(start);
  const word = /^(?:[\p{L}\p{N}_.]+|.)/u.exec(line.text.slice(start - line.from))?.[0];
  const [from, to] = word ? [start, start + word.length] : [Math.max(line.from, start - 1), start];
  return { from, to, severity: "error", message: fault.message };
}

/** The one stretch in which two texts differ, so that a slider leaves the cursor and the scrolling as they are. */
function changeBetween(before: string, after: string): { from: number; to: number; insert: string } {
  const shared = Math.min(before.length, after.length);
  let [from, tail] = [0, 0];
  while (from < shared && before[from] === after[from]) from++;
  while (from + tail < shared && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { from, to: before.length - tail, insert: after.slice(from, after.length - tail) };
}

function replacesAll({ changes, startState }: ViewUpdate): boolean {
  let removed = 0;
  changes.iterChangedRanges((from, to) => {
    removed += to - from;
  });
  return removed === startState.doc.length;
}

function isKeystroke(transaction: Transaction): boolean {
  return ["input.type", "delete.backward", "delete.forward"].some((kind) => transaction.isUserEvent(kind));
}

/** Whether a drop or a paste is for the page to open as a file or a table, and not for the editor to insert. */
export function isForPage(transfer: DataTransfer | null): boolean {
  const text = transfer?.getData("text/plain") ?? "";
  // A spreadsheet puts a picture of the cells on the clipboard beside their text.
  const hasFile = [...(transfer?.files ?? [])].some(({ type }) => !(text && type.startsWith("image/")));
  return hasFile || text.length > LONGEST_SHOWN_TEXT || kindOfText(text) !== "problem";
}

/** Whether the editor leaves a drop or a paste to the page. One that it keeps, the page never sees. */
function leavesToPage(event: Event, transfer: DataTransfer | null, { state }: EditorView): boolean {
  const text = transfer?.getData("text/plain") ?? "";
  const fits = text !== "" && text.length <= LONGEST_SHOWN_TEXT;
  if (!fits || kindOfText(text) === "problem" || !belongsInText(text, state.sliceDoc(0, state.selection.main.from)))
    return isForPage(transfer);
  event.stopPropagation();
  return false;
}

function completion(given: () => GivenNames): CompletionSource {
  return (context) => {
    const isOtherFormat = context.explicit && /json|lp|mps/.test(detectFormat(context.state.doc.toString()));
    return isOtherFormat ? completeAnyWord(context) : complete(context, given());
  };
}

/** Left to itself, Chromium types over several lines with an inline style, which the Content-Security-Policy reports. */
function typeOverSelection(event: InputEvent, view: EditorView): boolean {
  if (event.inputType !== "insertText" || !event.data || view.composing) return false;
  // The editor's own selection can lag behind the browser's. Only Chromium gives a shadow root one.
  const selection = (view.root as Partial<Document>).getSelection?.();
  const range = selection?.rangeCount ? selection.getRangeAt(0) : undefined;
  if (!range || range.collapsed || !view.contentDOM.contains(range.commonAncestorContainer)) return false;
  const from = view.posAtDOM(range.startContainer, range.startOffset);
  const to = view.posAtDOM(range.endContainer, range.endOffset);
  const insert = view.state.toText(event.data);
  view.dispatch({
    changes: { from, to, insert },
    selection: { anchor: from + insert.length },
    scrollIntoView: true,
    userEvent: "input.type",
  });
  return true;
}

export function createEditor(host: HTMLElement, text: string, onEdit: EditListener, given: () => GivenNames): Editor {
  // In a shadow root CodeMirror uses a constructed style sheet. In the document it would need an inline one.
  const root = host.shadowRoot ?? host.attachShadow({ mode: "open" });
  const view = new EditorView({
    root,
    parent: root,
    doc: text,
    extensions: [
      // The page takes Mod-Enter for solving, and undoes text and cells alike. Tab is unbound, so it always leaves.
      keymap.of(defaultKeymap.filter(({ key }) => key !== "Mod-Enter")),
      lineNumbers(),
      highlightSpecialChars(),
      bracketMatching(),
      autocompletion({ override: [completion(given)], icons: false }),
      placeholder(PLACEHOLDER),
      highlighting,
      theme,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Model", tabindex: "0" }),
      EditorView.domEventHandlers({
        beforeinput: typeOverSelection,
        drop: (event, view) => leavesToPage(event, event.dataTransfer, view),
        paste: (event, view) => leavesToPage(event, event.clipboardData, view),
      }),
      EditorView.updateListener.of((update) => {
        if (update.docChanged && !update.transactions.some((transaction) => transaction.annotation(fromOutside)))
          onEdit(update.state.doc.toString(), replacesAll(update), update.transactions.every(isKeystroke));
      }),
    ],
  });

  return {
    setText(insert) {
      const [before, after] = [view.state.doc, view.state.toText(insert)].map(String);
      if (before === after) return;
      const changes = changeBetween(before, after);
      // Someone who undoes while writing goes on where the change was.
      const cursor = { selection: { anchor: changes.from + changes.insert.length }, scrollIntoView: true };
      view.dispatch({ changes, annotations: fromOutside.of(true), ...(view.hasFocus && cursor) });
    },
    underline(faults) {
      const located = faults.filter(({ line }) => line !== undefined);
      view.dispatch(
        setDiagnostics(
          view.state,
          located.map((fault) => diagnosticOf(view.state.doc, fault)),
        ),
      );
    },
    goTo(fault) {
      view.dispatch({ selection: { anchor: offsetOf(view.state.doc, fault) }, scrollIntoView: true });
      view.focus();
    },
    destroy: () => view.destroy(),
  };
}
