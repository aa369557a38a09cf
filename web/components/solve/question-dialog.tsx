import type { VNode } from "preact";
import type { Question } from "../../data/opening.ts";
import { Dialog } from "../dialog.tsx";

/** Asks what a file or a paste is meant to be. */
export function QuestionDialog({
  title,
  detail,
  choices,
  answer,
}: Question & { answer(choice?: number): void }): VNode {
  return (
    <Dialog title={title} onCancel={() => answer()}>
      <p class="muted">{detail}</p>
      {choices.map((choice, position) => (
        <button key={choice} type="button" class="choice" onClick={() => answer(position)}>
          {choice}
        </button>
      ))}
    </Dialog>
  );
}
