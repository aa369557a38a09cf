import type { ComponentChildren, VNode } from "preact";
import type { Solve } from "../../../functions/api/schemas.ts";
import type { Words } from "../../reading/words.ts";
import { inDoubt, isReadAlike, verdictOf } from "../../text/verdict.ts";
import { Badge } from "../badge.tsx";
import { Decisions, Objective } from "./decision.tsx";
import { CancelButton, KeepGoing } from "./search-controls.tsx";

interface VerdictProps {
  solve: Solve;
  words?: Words;
  children: ComponentChildren;
}

export function Verdict({ solve, words, children }: VerdictProps): VNode {
  const { result } = solve;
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
        <Decisions solution={result.solution} sizes={solve.sizes} restHref="#decision" />
        <div class="stack">
          {(explanation || proof) && (
            <p class={outcome === "optimal" ? "muted" : undefined}>
              {explanation} {proof}{" "}
              {outcome === "optimal" && isReadAlike(solve) && <a href="#evidence">Check it in exact arithmetic</a>}
            </p>
          )}
          {detail && <p class="detail">{detail}</p>}
          {nextStep && <p class="muted">{nextStep}</p>}
          {outcome === "running" && <CancelButton id={solve.id} />}
          {outcome === "limit" && solve.saved && <KeepGoing id={solve.id} />}
        </div>
      </div>
      {children}
    </section>
  );
}
