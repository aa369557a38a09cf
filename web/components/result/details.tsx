import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Solve } from "../../../functions/api/schemas.ts";
import type { Result } from "../../../functions/model/result.ts";
import { isSweptInPercent } from "../../live/scale.ts";
import type { Answer } from "../../reading/answer.ts";
import { objectiveNameOf } from "../../text/names.ts";
import { isReadAlike } from "../../text/verdict.ts";
import { Card } from "../card.tsx";
import type { Loaded } from "../hooks.ts";
import { SweepView } from "../live/sweep-view.tsx";
import { onDemand } from "../on-demand.tsx";
import { AnswerCard } from "./answer-table.tsx";
import { Evidence } from "./evidence/evidence.tsx";
import { LimitList } from "./limits.tsx";
import { ProblemCard } from "./problem-card.tsx";
import { NamedValues, Ratios, Rows } from "./solution-tables.tsx";
import { type Solved, subjectOf } from "./solved.ts";

const RegionPlot = onDemand(async () => (await import("./region-plot.tsx")).RegionPlot);
const WhatIf = onDemand(async () => (await import("./what-if.tsx")).WhatIf);

export interface DetailsProps {
  solve: Solve;
  /** Undefined where the model is too large to fetch unasked. */
  source?: Loaded<Solved | undefined>;
}

function withoutTables({ solution, quantities }: Result): Answer {
  return { decided: [], given: [], variables: Object.entries(solution ?? {}), quantities: Object.entries(quantities) };
}

/** What holds the answer back, and what would come of changing that. */
function NextQuestions({ solve, source }: DetailsProps): VNode {
  const { result } = solve;
  const solved = source?.value;
  const canSolve = solve.state === "done" && isReadAlike(solve);
  const isInfeasible = Boolean(result.conflict?.nearest.length);
  return (
    <div class="pairs">
      {(result.status === "optimal" || isInfeasible) && (
        <Card title={isInfeasible ? "How far from feasible" : "What holds it back"}>
          <LimitList
            result={result}
            words={isReadAlike(solve) ? solved?.words : undefined}
            load={() => subjectOf(solve)}
            subject={solve.id}
            isReady={canSolve}
          />
        </Card>
      )}
      {canSolve && solved && solved.knobs.length + solved.reading.sweepTargets.length > 0 && (
        <WhatIf solve={solve} solved={solved} />
      )}
    </div>
  );
}

/** Everything below the verdict. */
export function Details({ solve, source }: DetailsProps): VNode {
  const { result } = solve;
  const plain = useMemo(() => withoutTables(result), [result]);
  const { decided, given, variables, quantities } = source?.value?.answer ?? plain;
  const plane = source?.value?.reading.plane;
  return (
    <>
      <NextQuestions solve={solve} source={source} />
      {result.sweep && (
        <Card title={`Stored sweep of ${result.sweep.name}`}>
          <SweepView
            {...result.sweep}
            count={result.sweep.points.length}
            isPercent={isSweptInPercent(source?.value?.reading.sweepTargets, result.sweep.name)}
            whole={source?.value?.words.whole}
            objectiveName={objectiveNameOf(result, source?.value?.words)}
          />
        </Card>
      )}
      <div class="page" id="decision" tabIndex={-1}>
        {decided.map((table) => (
          <AnswerCard key={table.name} table={table} />
        ))}
        <div class="columns">
          <div class="page">
            <NamedValues title="Variables" noun="Variable" values={variables} />
            {result.solution && <NamedValues title="Quantities" noun="Quantity" values={quantities} />}
            {result.solution && result.constraints.length > 0 && (
              <Rows constraints={result.constraints} words={isReadAlike(solve) ? source?.value?.words : undefined} />
            )}
            {result.solution && result.ratios.length > 0 && <Ratios ratios={result.ratios} />}
          </div>
          <div class="page">
            {solve.sizes.variables === 2 && result.solution && solve.reading !== "changed" && !source?.error && (
              <Card title="Feasible region" class="region-card">
                {plane && <RegionPlot problem={plane} solution={result.solution} status={result.status} />}
              </Card>
            )}
            <ProblemCard solve={solve} source={source} />
          </div>
        </div>
        <div class="pairs">
          {given.map((table) => (
            <AnswerCard key={table.name} table={table} />
          ))}
        </div>
      </div>
      <Evidence solve={solve} />
    </>
  );
}
