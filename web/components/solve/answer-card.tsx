import type { VNode } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import type { Subject } from "../../live/jobs.ts";
import { withNumber } from "../../live/knobs.ts";
import type { Inspection } from "../../reading/reading.ts";
import { type Draft, draft, modelOf, setEntry } from "../../storage/draft.ts";
import { objectiveNameOf } from "../../text/names.ts";
import { optionsOf } from "../../text/settings.ts";
import { Card } from "../card.tsx";
import { LiveAnswer, LiveBadge } from "../live/live-answer.tsx";
import { Sliders } from "../live/sliders.tsx";
import { type Question, useLiveAnswer } from "../live/use-live-answer.ts";
import { onDemand } from "../on-demand.tsx";
import { LimitList } from "../result/limits.tsx";
import { Switch } from "../switch.tsx";

const SweepPanel = onDemand(async () => (await import("../live/sweep-panel.tsx")).SweepPanel);

const TYPING_PAUSE_MILLISECONDS = 150;
const VIEWS = ["Decision", "Limits", "Sweep"] as const;

async function subjectOf(current: Draft): Promise<Subject> {
  const { objective, method, absoluteGap, relativeGap, timeLimit } = optionsOf(current).options;
  const source = { ...(await modelOf(current)), fileName: current.fileName, objective };
  return { source, options: { method, absoluteGap, relativeGap, timeLimit } };
}

/** The draft's optimum, worked out in the browser as the draft changes. */
export function AnswerCard({ current, inspection }: { current: Draft; inspection: Inspection }): VNode {
  const [view, setView] = useState<(typeof VIEWS)[number]>("Decision");
  // A sweep runs on, and keeps its points, while another view is shown.
  const hasSweep = useRef(false);
  hasSweep.current ||= view === "Sweep";
  const moved = useRef<Draft | undefined>(undefined);
  const question = useMemo((): Question => {
    const isMoved = current === moved.current;
    const pause = isMoved || !current.isEdited ? 0 : TYPING_PAUSE_MILLISECONDS;
    return { load: () => subjectOf(current), pause: current.attachment ? Infinity : pause, isMoved };
  }, [current]);
  const live = useLiveAnswer(question);

  function move(name: string, spelling: string): void {
    const { text, data } = draft.current.peek();
    if (data.some((entry) => entry.name === name)) setEntry(name, Number(spelling), `slider ${name}`);
    else draft.update({ text: withNumber({ text }, name, spelling).text, isEdited: true }, `slider ${name}`);
    moved.current = draft.current.peek();
  }

  const { knobs = [], reading } = inspection;
  const { answer } = live;
  return (
    <Card
      title="Live answer"
      class="live"
      aside={
        <>
          <span role="status" class="live-status">
            <LiveBadge live={live} />
          </span>
          <Switch choices={VIEWS} chosen={view} onChoose={setView} />
        </>
      }
    >
      <Sliders knobs={knobs} onMove={move} />
      <LiveAnswer live={live} hasFaults={inspection.faults.length > 0} isBrief={view !== "Decision"} />
      {view === "Limits" && answer && (
        <div class="live-answer" data-current={live.isCurrent}>
          <LimitList
            result={answer.result}
            words={answer.words}
            load={question.load}
            subject={question}
            isReady={live.isCurrent && !live.isRunning}
          />
        </div>
      )}
      {hasSweep.current && (
        <div hidden={view !== "Sweep"}>
          <SweepPanel
            targets={reading?.sweepTargets ?? []}
            load={question.load}
            subject={question}
            whole={answer?.words.whole}
            objectiveName={answer && objectiveNameOf(answer.result, answer.words)}
          />
        </div>
      )}
      <p class="live-foot muted small">Nothing leaves this browser until you press Solve.</p>
    </Card>
  );
}
