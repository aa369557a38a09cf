import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { useLocation } from "preact-iso/router";
import type { Solve } from "../../../functions/api/schemas.ts";
import type { Model } from "../../data/model.ts";
import { withNumber } from "../../live/knobs.ts";
import { objectiveNameOf } from "../../text/names.ts";
import { Card } from "../card.tsx";
import { useAction } from "../hooks.ts";
import { LiveAnswer, LiveBadge } from "../live/live-answer.tsx";
import { Sliders } from "../live/sliders.tsx";
import { SweepPanel } from "../live/sweep-panel.tsx";
import { type Question, useLiveAnswer } from "../live/use-live-answer.ts";
import { Failure } from "../notice.tsx";
import { type Solved, subjectOf } from "./solved.ts";

/** The spelling of each number that has been moved. */
type Moves = ReadonlyMap<string, string>;

/** Sliders and sweeps on a stored solve. They run in the reader's browser, and change nothing that is stored. */
export function WhatIf({ solve, solved }: { solve: Solve; solved: Solved }): VNode {
  const { route } = useLocation();
  const action = useAction();
  const [moves, setMoves] = useState<Moves>(new Map());
  const [resets, setResets] = useState(0);
  const model = useMemo(
    () =>
      [...moves].reduce((last, [name, spelling]) => withNumber(last, name, spelling), {
        text: solved.text,
        data: solved.data,
      } as Model),
    [moves],
  );
  const question = useMemo((): Question => ({ load: () => subjectOf(solve, model), pause: 0, isMoved: true }), [model]);
  const isMoved = moves.size > 0;
  const live = useLiveAnswer(isMoved ? question : undefined);

  function reset(): void {
    setMoves(new Map());
    setResets(resets + 1);
  }
  async function edit(): Promise<void> {
    await (await import("../../storage/draft.ts")).openCopy(solve, model, true);
    route("/");
  }
  const remark = <span class="muted small">In your browser; nothing is stored</span>;
  return (
    <>
      {solved.knobs.length > 0 && (
        <Card title="What if" class="what-if live" aside={remark}>
          <Sliders
            key={resets}
            knobs={solved.knobs}
            onMove={(name, spelling) => setMoves((last) => new Map(last).set(name, spelling))}
          />
          {isMoved ? (
            <>
              <div class="row spread moved">
                <span role="status">
                  <LiveBadge live={live} />
                </span>
                <div class="row">
                  <button type="button" class="quiet" onClick={reset}>
                    Reset
                  </button>
                  <button type="button" onClick={() => action.run(edit)}>
                    Edit from here
                  </button>
                </div>
                <Failure message={action.error} />
              </div>
              <LiveAnswer live={live} stored={solve.result} />
            </>
          ) : (
            <p class="hint muted small">Move a number to see the optimum follow it. The stored answer stays.</p>
          )}
        </Card>
      )}
      {solved.reading.sweepTargets.length > 0 && (
        <Card title="Sweep" class="what-if sweeping" aside={remark}>
          <SweepPanel
            targets={solved.reading.sweepTargets}
            load={question.load}
            subject={question}
            whole={solved.words.whole}
            objectiveName={objectiveNameOf(solve.result, solved.words)}
          />
          {isMoved && <p class="live-foot muted small">The other numbers are as the sliders have them.</p>}
        </Card>
      )}
    </>
  );
}
