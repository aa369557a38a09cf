import type { RefObject, VNode } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import type { InputFault } from "../../../functions/model/errors.ts";
import type { ShownEntry } from "../../data/shown.ts";
import type { GivenNames } from "../../editor/complete.ts";
import { createEditor, type Editor } from "../../editor/editor.ts";
import { draft, editText } from "../../storage/draft.ts";

interface ModelEditorProps {
  editor: RefObject<Editor | null>;
  faults: InputFault[];
  entries: ShownEntry[];
}

/** Edits the draft's text. */
export function ModelEditor({ editor, faults, entries }: ModelEditorProps): VNode {
  const given = useRef<GivenNames>(new Map());
  given.current = new Map(entries.map(({ name, sheet }) => [name, sheet?.headings]));
  const host = useRef<HTMLDivElement>(null);
  const { text } = draft.current.value;
  useLayoutEffect(() => {
    const created = createEditor(host.current as HTMLElement, text, editText, () => given.current);
    editor.current = created;
    return () => {
      editor.current = null;
      created.destroy();
    };
  }, []);
  useLayoutEffect(() => editor.current?.setText(draft.current.peek().text), [text]);
  useEffect(() => editor.current?.underline(faults), [faults]);
  return <div ref={host} class="editor" />;
}
