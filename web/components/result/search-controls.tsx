import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso/router";
import { cancelSolve, continueSolve } from "../../api/client.ts";
import { rememberOwn } from "../../api/own-solves.ts";
import { pagePath } from "../../api/paths.ts";
import { useAction } from "../hooks.ts";
import { Failure } from "../notice.tsx";

export function CancelButton({ id }: { id: string }): VNode {
  const action = useAction();
  const [isCancelled, setIsCancelled] = useState(false);
  async function cancel(): Promise<void> {
    await cancelSolve(id);
    setIsCancelled(true);
  }
  return (
    <div class="row">
      <button type="button" disabled={isCancelled} onClick={() => action.run(cancel)}>
        Cancel
      </button>
      <span class="muted small">{isCancelled ? "Stopping…" : "Keeps the best value and the bound found so far."}</span>
      <Failure message={action.error} />
    </div>
  );
}

const DURATIONS = { "1 minute": 60, "5 minutes": 300, "15 minutes": 900, "1 hour": 3600 };

export function KeepGoing({ id }: { id: string }): VNode {
  const { route } = useLocation();
  const action = useAction();
  const [timeLimit, setTimeLimit] = useState(60);
  async function keepGoing(): Promise<void> {
    const solve = await continueSolve(id, { timeLimit });
    rememberOwn(solve);
    route(pagePath(solve.id));
  }
  return (
    <div class="row">
      <button type="button" class="primary" aria-busy={action.isBusy} onClick={() => action.run(keepGoing)}>
        Keep going
      </button>
      <label class="check">
        for up to
        <select value={timeLimit} onChange={(event) => setTimeLimit(Number(event.currentTarget.value))}>
          {Object.entries(DURATIONS).map(([label, seconds]) => (
            <option key={label} value={seconds}>
              {label}
            </option>
          ))}
        </select>
      </label>
      <Failure message={action.error} />
    </div>
  );
}
