import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso/router";
import type { Solve } from "../../../functions/api/schemas.ts";
import { cancelSolve, continueSolve, createSolve } from "../../api/client.ts";
import { rememberOwn, solvedModel } from "../../api/own-solves.ts";
import { pagePath } from "../../api/paths.ts";
import { useAction } from "../hooks.ts";
import { Failure, Notice } from "../notice.tsx";

export function CancelButton({ id, onCancelled }: { id: string; onCancelled(solve: Solve): void }): VNode {
  const { isBusy, error, run } = useAction();
  return (
    <div class="row">
      <button type="button" aria-busy={isBusy} onClick={() => run(async () => onCancelled(await cancelSolve(id)))}>
        Cancel
      </button>
      <span class="muted small">{isBusy ? "Stopping…" : "Keeps the best value and the bound found so far."}</span>
      <Failure message={error} />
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

/** Says why a stored result may be wrong, and sends its text, data and options as a new solve. */
export function SolveAgain({ solve }: { solve: Solve }): VNode {
  const { route } = useLocation();
  const action = useAction();
  async function solveAgain(): Promise<void> {
    const { options, format, name } = solve;
    const model = await solvedModel(solve);
    const again = await createSolve({ ...model, options: { ...options, format }, fileName: name ?? undefined });
    rememberOwn(again, model);
    if (location.pathname === pagePath(solve.id)) route(pagePath(again.id));
  }
  return (
    <>
      <Notice tone="caution">
        <p>{solve.notice}</p>
        {solve.state === "done" && (
          <button type="button" aria-busy={action.isBusy} onClick={() => action.run(solveAgain)}>
            Solve again
          </button>
        )}
      </Notice>
      <Failure message={action.error} />
    </>
  );
}
