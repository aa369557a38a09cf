import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { useAction } from "./hooks.ts";
import { Failure } from "./notice.tsx";

interface CopyButtonProps {
  label: string;
  text(): string | Promise<string>;
  class?: string;
}

export function CopyButton({ label, text, class: extra = "" }: CopyButtonProps): VNode {
  const [isCopied, setIsCopied] = useState(false);
  const [refused, setRefused] = useState("");
  const action = useAction();
  useEffect(() => {
    const timer = setTimeout(() => setIsCopied(false), 2000);
    return () => clearTimeout(timer);
  }, [isCopied]);

  async function copy(): Promise<void> {
    const content = await text();
    try {
      await navigator.clipboard.writeText(content);
      setIsCopied(true);
    } catch {
      // There is no clipboard over plain HTTP, nor where the browser withholds it.
      setRefused(content);
    }
  }

  return (
    <>
      <button type="button" class={`copy ${extra}`} data-copied={isCopied} onClick={() => action.run(copy)}>
        <span>{label}</span>
      </button>
      <span class="visually-hidden" role="status">
        {isCopied && "Copied"}
      </span>
      {refused && (
        <label class="field wide">
          The browser would not copy this. Copy it from here.
          <textarea readOnly rows={3} value={refused} onFocus={(event) => event.currentTarget.select()} />
        </label>
      )}
      <Failure message={action.error} />
    </>
  );
}
