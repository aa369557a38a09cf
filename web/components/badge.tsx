import type { VNode } from "preact";
import { OUTCOMES, type Outcome, type Tone } from "../text/verdict.ts";

export function Badge({ outcome, tone = OUTCOMES[outcome].tone }: { outcome: Outcome; tone?: Tone }): VNode {
  return <span class={`badge ${tone}`}>{OUTCOMES[outcome].label}</span>;
}
