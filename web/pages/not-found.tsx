import type { ComponentChildren, VNode } from "preact";
import { useTitle } from "../components/hooks.ts";

export function DeadEnd({ title, children }: { title: string; children: ComponentChildren }): VNode {
  useTitle(title);
  return (
    <div class="stack dead-end">
      <h1>{title}</h1>
      <p class="muted">{children}</p>
      <a class="button" href="/">
        Open the editor
      </a>
    </div>
  );
}

export function NotFoundPage(): VNode {
  return <DeadEnd title="Page not found">There is no page at this address.</DeadEnd>;
}
