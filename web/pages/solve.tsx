import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { Card } from "../components/card.tsx";
import { DataCards } from "../components/data/data-cards.tsx";
import { ModelForm } from "../components/data/model-form.tsx";
import { useEntries } from "../components/data/use-entries.ts";
import { useTitle } from "../components/hooks.ts";
import { AnswerCard } from "../components/solve/answer-card.tsx";
import { DraftControls, DraftNotices } from "../components/solve/draft-controls.tsx";
import { Faults } from "../components/solve/faults.tsx";
import { Gallery } from "../components/solve/gallery.tsx";
import { IntakeReport } from "../components/solve/intake-report.tsx";
import { ModelEditor } from "../components/solve/model-editor.tsx";
import { Preview } from "../components/solve/preview.tsx";
import { QuestionDialog } from "../components/solve/question-dialog.tsx";
import { ObjectiveField, SettingsFields } from "../components/solve/settings.tsx";
import { useFileIntake } from "../components/solve/use-file-intake.ts";
import { useInspection } from "../components/solve/use-inspection.ts";
import { useSubmit } from "../components/solve/use-submit.ts";
import { OPENING } from "../data/examples.ts";
import type { Editor } from "../editor/editor.ts";
import { draft, hasText, isBlank, openAtFirst, openModel } from "../storage/draft.ts";
import { formatBytes } from "../text/numbers.ts";
import { changedSettings } from "../text/settings.ts";
import "../styles/solve.css";

const SHORTCUT = /Mac|iPhone|iPad/.test(navigator.userAgent) ? "⌘ Enter" : "Ctrl+Enter";

openAtFirst(OPENING);

export function SolvePage(): VNode {
  useTitle("Optimize a sum of ratios");
  const current = draft.current.value;
  const { attachment, fileName } = current;
  const editor = useRef<Editor | null>(null);
  const solveButton = useRef<HTMLButtonElement>(null);
  const [showsSettings, setShowsSettings] = useState(false);
  const inspection = useInspection(current);
  const entries = useEntries(current.data);
  const intake = useFileIntake();
  const { submit, isSolving, faults: refusal } = useSubmit(intake.whenOpened, () => setShowsSettings(true));

  const faults = refusal ?? inspection.faults;
  const isLinearFile = /^(lp|mps)$/.test(inspection.reading?.format ?? "") || /\.(lp|mps)(\.gz)?$/i.test(fileName);

  async function chooseExample(text: string): Promise<void> {
    await openModel({ text });
    solveButton.current?.focus({ preventScroll: true });
    scrollTo({ top: 0 });
  }

  return (
    <div class="page">
      <div class="heading">
        <h1>Optimize a sum of ratios</h1>
        <p>
          Paste your sheet, or write the problem as you would on paper. Its global optimum appears as you type, and
          Solve makes a link to send.
        </p>
      </div>
      <div class="workbench">
        <Card
          title={fileName || "Your problem"}
          class={`writing ${intake.isDragging ? "dragging" : ""}`}
          aside={<DraftControls isEmpty={isBlank(current)} onPick={intake.open} />}
        >
          <div class="sheet">
            {attachment ? (
              <div class="attachment">
                <strong>{formatBytes(attachment.bytes)}</strong>
                <p class="muted">Too large for the editor. It is sent just as it is.</p>
              </div>
            ) : (
              <ModelEditor editor={editor} faults={faults} entries={entries} />
            )}
            {(isLinearFile || current.objective !== "") && <ObjectiveField />}
            <div class="messages stack" aria-live="polite">
              <DraftNotices />
              <IntakeReport report={intake.report} unused={(inspection.reading && inspection.unused) ?? []} />
              {faults.length > 0 && (
                <div class="notice bad" role={refusal && "alert"}>
                  <Faults faults={faults} onGoTo={attachment ? undefined : (fault) => editor.current?.goTo(fault)} />
                </div>
              )}
            </div>
          </div>
          <div class="row launch">
            <button
              ref={solveButton}
              type="button"
              class="primary"
              aria-busy={isSolving}
              aria-keyshortcuts="Control+Enter Meta+Enter"
              onClick={submit}
            >
              Solve
            </button>
            <span class="muted small" role="status">
              {isSolving ? "Solving…" : <kbd>{SHORTCUT}</kbd>}
            </span>
            <span class="changed muted small">{!showsSettings && changedSettings(current)}</span>
            <button
              type="button"
              class="quiet disclosure"
              aria-expanded={showsSettings}
              onClick={() => setShowsSettings(!showsSettings)}
            >
              Options
            </button>
          </div>
          {showsSettings && <SettingsFields />}
        </Card>
        {!hasText(current) && entries.some(({ sheet }) => sheet) ? (
          <ModelForm entries={entries} onWritten={() => solveButton.current?.focus()} />
        ) : (
          <div class="page reply">
            {hasText(current) && <AnswerCard current={current} inspection={inspection} />}
            <Preview inspection={inspection} isEmpty={!hasText(current)} />
          </div>
        )}
        <DataCards entries={entries} unused={inspection.unused ?? []} />
      </div>
      <Gallery onChoose={chooseExample} />
      {intake.question && <QuestionDialog key={intake.question} {...intake.question} />}
    </div>
  );
}
