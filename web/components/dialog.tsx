import type { ComponentChildren, VNode } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";

interface DialogProps {
  title: string;
  /** Without it, the choices are among the children. */
  confirm?: string;
  cancel?: string;
  isDestructive?: boolean;
  onConfirm?(fields: FormData): void;
  onCancel(): void;
  children: ComponentChildren;
}

/** A question, open for as long as it is rendered. The browser traps the focus, and gives it back afterwards. */
export function Dialog({
  title,
  confirm,
  cancel = "Cancel",
  isDestructive,
  onConfirm,
  onCancel,
  children,
}: DialogProps): VNode {
  const element = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    return () => dialog?.close();
  }, []);
  return (
    <dialog ref={element} aria-labelledby={titleId} onCancel={onCancel}>
      <form
        class="stack"
        onSubmit={(event) => {
          event.preventDefault();
          onConfirm?.(new FormData(event.currentTarget));
        }}
      >
        <h2 id={titleId}>{title}</h2>
        {children}
        <div class="row end">
          <button type="button" onClick={onCancel}>
            {cancel}
          </button>
          {confirm && (
            <button type="submit" class={isDestructive ? "destructive" : "primary"}>
              {confirm}
            </button>
          )}
        </div>
      </form>
    </dialog>
  );
}
