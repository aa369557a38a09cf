import type { VNode } from "preact";
import type { Result } from "../../../functions/model/result.ts";
import { describeDistance } from "../../../functions/model/standing.ts";
import type { Answered } from "../../live/jobs.ts";
import { changeOf } from "../../text/decision.ts";
import { withRowWords } from "../../text/names.ts";
import { formatChange } from "../../text/numbers.ts";
import { OUTCOMES, objectiveOf, verdictOf } from "../../text/verdict.ts";
import { Decisions, Objective } from "../result/decision.tsx";
import type { Live } from "./use-live-answer.ts";
import "../../styles/live.css";

/** Says whether the answer is for the model as it now stands. */
export function LiveBadge({ live: { answer, isCurrent, isRunning } }: { live: Live }): VNode | null {
  if (isRunning) return <span class="badge busy">Solving…</span>;
  if (!answer) return null;
  if (!isCurrent) return <span class="badge">Out of date</span>;
  const { tone, label } = OUTCOMES[answer.result.status];
  return <span class={`badge ${tone}`}>{label}</span>;
}

function RunOn({ live }: { live: Live }): VNode | null {
  const result = live.isCurrent ? live.answer?.result : undefined;
  if (live.isRunningOn)
    return (
      <button type="button" onClick={live.stop}>
        Stop
      </button>
    );
  if (live.isRunning || live.error || (result && result.status !== "limit")) return null;
  return (
    <div class="row">
      <button type="button" onClick={live.runOn}>
        {result ? "Run on" : "Solve in this browser"}
      </button>
      {result && <span class="muted small">It can be stopped at any time.</span>}
    </div>
  );
}

interface LiveAnswerProps {
  live: Live;
  /** The result to set it against. Then only what differs of the decision is named. */
  stored?: Result;
  /** Whether the page already shows what is wrong with the model. */
  hasFaults?: boolean;
  /** Leaves the decision out. */
  isBrief?: boolean;
}

function Against({ answer: { result, words }, stored }: { answer: Answered; stored: Result }): VNode | null {
  if (!result.solution || !stored.solution) return null;
  return <p>{changeOf(stored.solution, result.solution, words.whole).text || "The decision stays as it is"}.</p>;
}

export function LiveAnswer({ live, stored, hasFaults, isBrief }: LiveAnswerProps): VNode {
  const { answer, isCurrent, isRunning, error } = live;
  const result = answer?.result;
  const verdict = result && verdictOf("done", result);
  const [objective, storedObjective] = [result, stored].map((each) => (each ? objectiveOf(each) : null));
  const distance = result && describeDistance(result);
  const change = objective !== null && storedObjective !== null ? objective - storedObjective : 0;
  return (
    <div class="live-body stack">
      {error && <p class="muted">{hasFaults ? "The answer waits for a model that can be read." : error}</p>}
      {!answer && isRunning && <p class="muted">Solving in this browser…</p>}
      {answer && result && verdict && (
        <div class={`live-answer stack ${verdict.tone}`} data-current={isCurrent} aria-busy={isRunning}>
          <Objective result={result} words={answer.words}>
            {Math.abs(change) > (result.gap ?? 0) + (stored?.gap ?? 0) && (
              <span class="muted">{formatChange(change)} from the stored answer</span>
            )}
          </Objective>
          {distance && <p>This plan is {distance}.</p>}
          {objective !== null && stored && storedObjective !== null && <Against answer={answer} stored={stored} />}
          {objective !== null && storedObjective === null && !isBrief && (
            <Decisions solution={result.solution} sizes={answer.sizes} />
          )}
          {verdict.detail && <p class="detail">{withRowWords(verdict.detail, answer.words)}</p>}
          {((result.status === "limit" && (!distance || result.bound !== null)) || result.proof === "milp") && (
            <p class="muted small">{verdict.proof || "No feasible point has been found yet."}</p>
          )}
        </div>
      )}
      <RunOn live={live} />
    </div>
  );
}
