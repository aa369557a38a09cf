import type { VNode } from "preact";
import type { Solve } from "../../../../functions/api/schemas.ts";
import type { ProofProgress } from "../../../../functions/proof/prover/types.ts";
import type { Checked } from "../../../live/jobs.ts";
import { verifyCommand } from "../../../text/commands.ts";
import { solveFilesOf } from "../../../text/names.ts";
import { counted, formatBytes } from "../../../text/numbers.ts";
import { proofFinding } from "../../../text/proof.ts";
import { Card } from "../../card.tsx";
import { CopyButton } from "../../copy-button.tsx";
import { download } from "../../download.ts";
import { useAction } from "../../hooks.ts";
import { useJob } from "../../live/use-job.ts";
import { Failure } from "../../notice.tsx";
import { saveData, saveProblem } from "../files.ts";
import { subjectOf } from "../solved.ts";

function progressText(progress?: ProofProgress): string {
  if (!progress) return "Making a certificate…";
  return `${progress.phase === "proving" ? "Making a certificate:" : "Checking"} ${counted(progress.steps, "step")}…`;
}

/** All that it takes to check the proof without this page. */
function Certificate({ checked: { file, steps }, solve }: { checked: Checked; solve: Solve }): VNode {
  const action = useAction();
  const command = verifyCommand(solve);
  return (
    <>
      <p class="muted small">
        The certificate has {counted(steps, "step")}, in {formatBytes(file.size)}. To check it on your own computer, put
        these files in one folder, and run the <a href="/manual/command-line">command line</a> there.
      </p>
      <div class="row">
        <button type="button" onClick={() => download(solveFilesOf(solve).certificate, "application/json", file)}>
          Download certificate
        </button>
        <button type="button" onClick={() => action.run(() => saveProblem(solve))}>
          Download model
        </button>
        {solve.hasData && (
          <button type="button" onClick={() => action.run(() => saveData(solve))}>
            Download data
          </button>
        )}
        <Failure message={action.error} />
      </div>
      <pre class="command">{command}</pre>
      <div class="row">
        <CopyButton label="Copy command" text={() => command} />
      </div>
    </>
  );
}

/** Makes a certificate of a stored result and checks it, both in the reader's browser. */
export function ProofCard({ solve }: { solve: Solve }): VNode {
  const { result } = solve;
  const job = useJob("prove", solve.id);
  const { output, isRunning } = job;
  const finding = output && proofFinding(output, result);
  const check = (): Promise<void> => job.start(async () => ({ ...(await subjectOf(solve)), result }));
  const control = (
    <button type="button" aria-busy={isRunning} onClick={isRunning ? job.stop : check}>
      {isRunning ? "Stop" : "Check this proof"}
    </button>
  );
  return (
    <Card title="Proof" class="proof" aside={control}>
      <div class="padded stack">
        {!finding && (
          <p class="muted">
            The verdict above was reached in floating-point arithmetic. Your browser can try to prove it again in exact
            fractions, and have a small <a href="/manual/certificates">checker</a>, which shares no code with the
            solver, go through each step.
          </p>
        )}
        <div role="status">
          {isRunning && <p class="muted small">{progressText(job.updates.at(-1))}</p>}
          {finding && (
            <p class={`detail ${finding.tone}`}>
              <strong>{finding.headline}</strong> {finding.text}
            </p>
          )}
        </div>
        <Failure message={job.error} />
        {output && "verdict" in output && output.verdict.valid && <Certificate checked={output} solve={solve} />}
      </div>
    </Card>
  );
}
