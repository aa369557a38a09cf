import type { VNode } from "preact";
import { OUTCOMES, type Outcome } from "../text/verdict.ts";

export function Badge({ outcome }: { outcome: Outcome }): VNode {
  const { tone, label } = OUTCOMES[outcome];
  return <span class={`badge ${tone}`}>{label}</span>;
}
