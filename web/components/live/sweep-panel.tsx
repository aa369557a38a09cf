import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Sweep } from "../../../functions/model/options.ts";
import type { Subject } from "../../live/jobs.ts";
import { evenValues, isSweptInPercent, type SweepTarget, sweepRangeOf } from "../../live/scale.ts";
import { Failure } from "../notice.tsx";
import { SweepView } from "./sweep-view.tsx";
import { useJob } from "./use-job.ts";

const MOST_POINTS = 200;

function sweepOf(target: SweepTarget, fields: FormData): Sweep {
  if ("table" in target) return { name: target.name, values: target.table };
  const [from, to, count] = ["from", "to", "count"].map((name) => Number(fields.get(name)));
  const unit = target.isPercent ? 100 : 1;
  return { name: target.name, values: evenValues(from / unit, to / unit, count) };
}

function RangeFields({ target }: { target: SweepTarget }): VNode {
  if ("table" in target) return <p class="over muted">over each row of {target.table}</p>;
  const { from, to, count } = sweepRangeOf(target.value, target.decimals === 0);
  const unit = target.isPercent ? " (%)" : "";
  return (
    <>
      <label class="field">
        From{unit}
        <input name="from" type="number" step="any" required defaultValue={String(from)} />
      </label>
      <label class="field">
        To{unit}
        <input name="to" type="number" step="any" required defaultValue={String(to)} />
      </label>
      <label class="field">
        Points
        <input name="count" type="number" min={2} max={MOST_POINTS} required defaultValue={String(count)} />
      </label>
    </>
  );
}

interface SweepPanelProps {
  targets: SweepTarget[];
  load(): Promise<Subject>;
  /** The sweep is forgotten when this changes. */
  subject: unknown;
  whole?: ReadonlySet<string>;
  objectiveName?: string;
}

/** Solves the model over a range of one of its numbers, in the browser. */
export function SweepPanel({ targets, load, subject, whole, objectiveName }: SweepPanelProps): VNode {
  const [chosen, setChosen] = useState<string>();
  const job = useJob("sweep", subject);
  const points = useMemo(
    () => [...new Map(job.updates.flatMap(({ place, point }) => (point ? [[place, point] as const] : []))).values()],
    [job.updates],
  );
  const latest = job.updates.at(-1);
  const target = targets.find(({ name }) => name === chosen) ?? targets.at(0);
  if (!target)
    return (
      <p class="limits-foot muted">
        To sweep a number, define it, as in <code>budget = 1200</code>, or name its row.
      </p>
    );

  function run(form: HTMLFormElement): void {
    const sweep = sweepOf(target as SweepTarget, new FormData(form));
    job.start(async () => {
      const { source, options } = await load();
      return { source, options: { ...options, timeLimit: undefined }, sweep };
    });
  }
  return (
    <>
      <form
        class="sweep-form"
        onSubmit={(event) => {
          event.preventDefault();
          if (job.isRunning) job.stop();
          else run(event.currentTarget);
        }}
      >
        <label class="field">
          What to vary
          <select value={target.name} onChange={(event) => setChosen(event.currentTarget.value)}>
            {targets.map(({ name }) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        </label>
        <RangeFields key={JSON.stringify(target)} target={target} />
        <button type="submit" aria-busy={job.isRunning}>
          {job.isRunning ? "Stop" : "Run sweep"}
        </button>
      </form>
      {job.error && (
        <div class="padded">
          <Failure message={job.error} />
        </div>
      )}
      {latest && job.input && (
        <SweepView
          name={job.input.sweep.name}
          points={points}
          count={latest.count}
          working={job.isRunning ? latest.value : undefined}
          whole={whole}
          objectiveName={objectiveName}
          isPercent={isSweptInPercent(targets, job.input.sweep.name)}
        />
      )}
    </>
  );
}
