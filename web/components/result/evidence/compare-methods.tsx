import type { VNode } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Solve } from "../../../../functions/api/schemas.ts";
import { solvedModel } from "../../../api/own-solves.ts";
import { TRIAL_SECONDS, type Trial, tryMethod } from "../../../api/trials.ts";
import { METHOD_LABELS, METHOD_NAMES } from "../../../text/methods.ts";
import { counted } from "../../../text/numbers.ts";
import { RUN_FACTS } from "../../../text/run-facts.ts";
import { Badge } from "../../badge.tsx";
import { Card } from "../../card.tsx";
import { useAction } from "../../hooks.ts";
import { LongTable } from "../../long-table.tsx";
import { Failure } from "../../notice.tsx";
import { Curves } from "./curves.tsx";

function Refusals({ trials }: { trials: Trial[] }): VNode | null {
  const refused = trials.filter(({ refusal }) => refusal);
  if (refused.length === 0) return null;
  return (
    <details class="refusals">
      <summary>{counted(refused.length, "method")} cannot take this problem</summary>
      <dl class="stack">
        {refused.map(({ method, refusal }) => (
          <div key={method}>
            <dt>{METHOD_LABELS[method]}</dt>
            <dd class="muted">{refusal}</dd>
          </div>
        ))}
      </dl>
    </details>
  );
}

export function CompareMethods({ solve }: { solve: Solve }): VNode {
  const [trials, setTrials] = useState<Trial[]>([]);
  const action = useAction();
  const hasLeft = useRef(false);
  useEffect(
    () => () => {
      hasLeft.current = true;
    },
    [],
  );

  // One at a time, because solves share a Worker's memory. After a failure it takes up where it stopped.
  async function compare(): Promise<void> {
    const model = await solvedModel(solve);
    for (const method of METHOD_NAMES.slice(trials.length)) {
      if (hasLeft.current) return;
      const trial =
        method === solve.result.method ? { method, result: solve.result } : await tryMethod(solve, model, method);
      setTrials((earlier) => [...earlier, trial]);
    }
  }

  const rows = useMemo(
    () => trials.flatMap(({ method, result }) => (result ? [{ name: METHOD_LABELS[method], result }] : [])),
    [trials],
  );
  const runs = useMemo(() => rows.map(({ name, result }) => ({ label: name, progress: result.progress })), [rows]);
  const next = METHOD_NAMES.at(trials.length);
  const controls = (
    <div class="row">
      <span class="muted small" role="status">
        {action.isBusy && next && `Running ${METHOD_LABELS[next]}…`}
        {!next && `${rows.length} of ${METHOD_NAMES.length} methods ran`}
      </span>
      {next && (
        <button type="button" aria-busy={action.isBusy} onClick={() => action.run(compare)}>
          Compare methods
        </button>
      )}
    </div>
  );
  return (
    <Card title="Methods" aside={controls}>
      <div class="padded stack">
        <p class="muted">
          Set this run beside each published method that applies, given up to {TRIAL_SECONDS} seconds. Those runs stay
          out of your history.
        </p>
        <Failure message={action.error} />
      </div>
      {runs.length > 1 && <Curves runs={runs} />}
      {rows.length > 0 && (
        <LongTable
          label="Methods"
          noun="Method"
          rows={rows}
          columns={[
            { title: "Status", cell: ({ result }) => <Badge outcome={result.status} /> },
            ...Object.entries(RUN_FACTS).map(([title, format]) => ({
              title,
              cell: ({ result }: (typeof rows)[0]) => format(result),
            })),
          ]}
        />
      )}
      <Refusals trials={trials} />
    </Card>
  );
}
