import type { VNode } from "preact";
import { keyQuestion } from "../api/api-key.ts";
import { Dialog } from "./dialog.tsx";
import { Failure } from "./notice.tsx";

export function ApiKeyDialog(): VNode | null {
  const question = keyQuestion.value;
  if (!question) return null;
  return (
    <Dialog
      title="This deployment is private"
      confirm="Continue"
      onConfirm={(fields) => question.answer(String(fields.get("key")).trim())}
      onCancel={() => question.answer("")}
    >
      <p class="muted">Enter the API key that its operator gave you. This browser will remember it.</p>
      <Failure message={question.wasRefused ? "The server refused that key." : ""} />
      <label class="field">
        API key
        <input
          name="key"
          type="password"
          required
          pattern="\s*[!-~]+\s*"
          title="Letters, digits and signs, without spaces"
          autocomplete="off"
        />
      </label>
    </Dialog>
  );
}
