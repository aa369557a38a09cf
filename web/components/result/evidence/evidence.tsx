import type { VNode } from "preact";
import type { Solve } from "../../../../functions/api/schemas.ts";
import { METHOD_LABELS } from "../../../text/methods.ts";
import { formatNumber } from "../../../text/numbers.ts";
import { RUN_FACTS } from "../../../text/run-facts.ts";
import { isReadAlike } from "../../../text/verdict.ts";
import { Card, Facts } from "../../card.tsx";
import { CompareMethods } from "./compare-methods.tsx";
import { Curves } from "./curves.tsx";
import { ProofCard } from "./proof-card.tsx";

function factsOf({ result }: Solve): [string, string][] {
  const { Objective: _shownAbove, Bound, Gap, ...effort } = RUN_FACTS;
  const shown = result.bound === null ? effort : { Bound, Gap, ...effort };
  const facts = Object.entries(shown).map(([name, format]): [string, string] => [name, format(result)]);
  if (result.stats.seconds !== null) facts.push(["Time", `${formatNumber(result.stats.seconds, 3)} s`]);
  return [...facts, ["Method", METHOD_LABELS[result.method]]];
}

/** Why the verdict can be believed, and how the search went. */
export function Evidence({ solve }: { solve: Solve }): VNode {
  const { result } = solve;
  const isDone = solve.state === "done";
  const hasCurves =
    result.status !== "infeasible" &&
    result.progress.some(({ objective, bound }) => objective !== null || bound !== null);
  const hasSearched = result.status === "optimal" || result.status === "limit" || result.status === "numerical_error";
  const hasClaim = result.status === "infeasible" || (hasSearched && result.bound !== null);
  return (
    <section class="page" id="evidence" aria-labelledby="evidence-title" tabIndex={-1}>
      <h2 id="evidence-title" class="part">
        The evidence
      </h2>
      <div class="columns">
        <div class="page">
          {isDone && hasClaim && isReadAlike(solve) && <ProofCard solve={solve} />}
          <Card title="Search">
            <div class="padded">
              <Facts facts={factsOf(solve)} />
            </div>
          </Card>
        </div>
        {hasCurves && (
          <Card title="Best value and bound">
            <Curves runs={[{ label: result.method, progress: result.progress }]} />
          </Card>
        )}
      </div>
      {hasSearched && isDone && solve.sizes.ratios > 0 && <CompareMethods solve={solve} />}
    </section>
  );
}
