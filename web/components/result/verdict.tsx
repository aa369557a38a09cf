import type { ComponentChildren, VNode } from "preact";
import type { Solve } from "../../../functions/api/schemas.ts";
import { METHOD_LABELS } from "../../text/methods.ts";
import { formatNumber, formatObjective } from "../../text/numbers.ts";
import { RUN_FACTS } from "../../text/run-facts.ts";
import { verdictOf } from "../../text/verdict.ts";
import { Badge } from "../badge.tsx";
import { Facts } from "../card.tsx";
import { CancelButton, KeepGoing } from "./search-controls.tsx";

function factsOf({ result }: Solve): [string, string][] {
  const { Objective: _shownAbove, Bound, Gap, ...effort } = RUN_FACTS;
  const shown = result.bound === null ? effort : { Bound, Gap, ...effort };
  const facts = Object.entries(shown).map(([name, format]): [string, string] => [name, format(result)]);
  if (result.stats.seconds !== null) facts.push(["Time", `${formatNumber(result.stats.seconds, 3)} s`]);
  return [...facts, ["Method", METHOD_LABELS[result.method]]];
}

const MOST_NAMED = 6;

/** A solution short enough to read in a line. A longer one is in its table. */
function Point({ solve: { sizes, result } }: { solve: Solve }): VNode | null {
  if (!result.solution || sizes.variables > MOST_NAMED) return null;
  const values = Object.entries(result.solution).map(([name, value]) => `${name}\u00a0=\u00a0${formatNumber(value)}`);
  return <span class="point">at {values.join(", ")}</span>;
}

export function Verdict({ solve, children }: { solve: Solve; children: ComponentChildren }): VNode {
  const { outcome, tone, headline, explanation, proof, detail, nextStep } = verdictOf(solve.state, solve.result);
  const { objective } = solve.result;
  return (
    <section class={`card verdict ${tone}`}>
      <div class="verdict-body">
        <div class="stack">
          <div class="row" role="status">
            <Badge outcome={outcome} />
            <h2>{headline}</h2>
          </div>
          {objective !== null && (
            <p class="objective">
              <span class="caption">{outcome === "optimal" ? "Objective" : "Best objective so far"}</span>{" "}
              <strong title={String(objective)}>{formatObjective(objective)}</strong> <Point solve={solve} />
            </p>
          )}
          <p>
            {explanation} {proof}
          </p>
          {detail && <p class="detail">{detail}</p>}
          <p class="muted">{nextStep}</p>
          {outcome === "running" && <CancelButton id={solve.id} />}
          {outcome === "limit" && solve.saved && <KeepGoing id={solve.id} />}
        </div>
        <Facts facts={factsOf(solve)} />
      </div>
      {children}
    </section>
  );
}
