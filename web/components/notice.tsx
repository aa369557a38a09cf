import type { ComponentChildren, VNode } from "preact";
import type { Tone } from "../text/verdict.ts";

export function Notice({ tone, children }: { tone: Tone; children: ComponentChildren }): VNode {
  return (
    <div class={`notice ${tone}`} role={tone === "bad" ? "alert" : "status"}>
      {children}
    </div>
  );
}

export function Failure({ message }: { message?: string }): VNode | null {
  return message ? (
    <Notice tone="bad">
      <p>{message}</p>
    </Notice>
  ) : null;
}

export function Warnings({ warnings }: { warnings: string[] }): VNode | null {
  return warnings.length > 0 ? (
    <Notice tone="caution">
      <ul>
        {warnings.map((warning) => (
          <li key={warning}>{warning}</li>
        ))}
      </ul>
    </Notice>
  ) : null;
}

export function Loading({ children = "Loading…" }: { children?: ComponentChildren }): VNode {
  return (
    <p class="loading" role="status">
      {children}
    </p>
  );
}
