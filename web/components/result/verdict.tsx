import type { ComponentChildren, VNode } from "preact";
import type { Solve } from "../../../functions/api/schemas.ts";
import { describeStart } from "../../../functions/model/standing.ts";
import type { Words } from "../../reading/words.ts";
import { withRowWords } from "../../text/names.ts";
import { inDoubt, isReadAlike, verdictOf } from "../../text/verdict.ts";
import { Badge } from "../badge.tsx";
import { Decisions, Objective } from "./decision.tsx";
import { CancelButton, KeepGoing } from "./search-controls.tsx";

interface VerdictProps {
  solve: Solve;
  words?: Words;
  /** Undefined while that is not known. */
  isOwner?: boolean;
  onChanged(solve: Solve): void;
  children: ComponentChildren;
}

export function Verdict({ solve, words, isOwner, onChanged, children }: VerdictProps): VNode {
  const { result } = solve;
  const start = describeStart(result);
  const stated = verdictOf(solve.state, result);
  const { outcome, tone, headline, explanation, proof, detail, nextStep } = solve.notice ? inDoubt(stated) : stated;
  return (
    <section class={`card verdict ${tone}`}>
      <div class="verdict-body">
        <div class="stack">
          <div class="row" role="status">
            <Badge outcome={outcome} tone={tone} />
            <h2>{headline}</h2>
          </div>
          <Objective result={result} words={words} />
        </div>
        {outcome !== "unbounded" && <Decisions solution={result.solution} sizes={solve.sizes} restHref="#decision" />}
        <div class="stack">
          {(explanation || proof) && (
            <p class={outcome === "optimal" ? "muted" : undefined}>
              {explanation} {proof}{" "}
              {outcome === "optimal" && isReadAlike(solve) && <a href="#evidence">Check it in exact arithmetic</a>}
            </p>
          )}
          {start && <p>Start: {start}.</p>}
          {detail && <p class="detail">{withRowWords(detail, words)}</p>}
          {nextStep && <p class="muted">{nextStep}</p>}
          {outcome === "running" && isOwner && <CancelButton id={solve.id} onCancelled={onChanged} />}
          {outcome === "limit" && isOwner && <KeepGoing id={solve.id} />}
          {outcome === "limit" && isOwner === false && solve.saved && (
            <p class="muted">Only its owner can carry this search on. Edit a copy to start one of your own.</p>
          )}
        </div>
      </div>
      {children}
    </section>
  );
}
