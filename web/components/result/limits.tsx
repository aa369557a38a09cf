import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Result } from "../../../functions/model/result.ts";
import type { Subject, Trial } from "../../live/jobs.ts";
import type { Target } from "../../live/loosen.ts";
import type { Words } from "../../reading/words.ts";
import { type Limit, limitsOf } from "../../text/limits.ts";
import { objectiveNameOf, rowLabelOf } from "../../text/names.ts";
import { formatAmount, formatChange, formatCount, formatNearestLimit, formatNumber } from "../../text/numbers.ts";
import { OUTCOMES } from "../../text/verdict.ts";
import { useJob } from "../live/use-job.ts";
import { Failure } from "../notice.tsx";
import "../../styles/live.css";

const FIRST_LIMITS = 6;
const MOST_LIMITS = 100;
const TRIAL_SECONDS = 5;

function gainOf({ status, objective, gap }: Trial, result: Result): string {
  const isSettled = status === "optimal" || status === "limit";
  if (!isSettled || objective === null || result.objective === null) return OUTCOMES[status].label.toLowerCase();
  const change = objective - result.objective;
  const isGain = Math.abs(change) > Math.max(result.gap ?? 0, 1e-9 * Math.abs(objective));
  if (status === "limit" && gap !== 0) return isGain ? `${formatChange(change)} or better` : "no gain found in time";
  return isGain ? formatChange(change) : "no gain";
}

function LimitLine({
  limit,
  label,
  trial,
}: {
  limit: Limit;
  label: string;
  trial?: [at: string, gain: string];
}): VNode {
  return (
    <li>
      <span>
        <strong class="limit-name">{label}</strong>{" "}
        <span class="rule muted small">
          {limit.rule}
          {limit.slack > 0 &&
            `, with ${formatAmount(limit.slack, limit.isPercent, (slack) => formatNumber(slack, 5))} to spare`}
        </span>
      </span>
      {trial ? (
        <span class="worth">
          <span class="muted small">at {trial[0]}</span> {trial[1]}
        </span>
      ) : (
        <span class="worth">{limit.worth || (limit.slack === 0 && <span class="badge busy">Binding</span>)}</span>
      )}
    </li>
  );
}

function targetOf({ name, row, isPercent, bounds, worth }: Limit): Target | Target[] {
  if (row !== undefined) return worth === "" ? { row, isPercent } : [];
  return bounds ? { variable: name, bounds } : [];
}

function Nearest({ result, words }: { result: Result; words?: Words }): VNode {
  return (
    <>
      <ul class="limits">
        {result.conflict?.nearest.slice(0, MOST_LIMITS).map(({ name, limit }) => (
          <li key={name}>
            <strong class="limit-name">{rowLabelOf(name, words)}</strong>{" "}
            <span class="worth">can be met at {formatAmount(limit, words?.percent.has(name), formatNearestLimit)}</span>
          </li>
        ))}
      </ul>
      <p class="limits-foot muted small">Moving any one of these limits that far lets all the rest hold.</p>
    </>
  );
}

interface LimitListProps {
  result: Result;
  words?: Words;
  /** The model behind the result, for trying its limits looser. */
  load(): Promise<Subject>;
  /** Trials are forgotten when this changes. */
  subject: unknown;
  /** Whether `load` gives the very model that `result` is for. */
  isReady: boolean;
}

/** What holds an answer back, or how far a model is from having one. */
export function LimitList({ result, words, load, subject, isReady }: LimitListProps): VNode {
  const limits = useMemo(() => limitsOf(result, words?.bounds, words?.percent), [result, words]);
  const [count, setCount] = useState(FIRST_LIMITS);
  const job = useJob("loosen", subject);
  if (result.conflict?.nearest.length) return <Nearest result={result} words={words} />;
  if (result.status !== "optimal") return <p class="limits-foot muted">Limits are priced once there is an optimum.</p>;
  if (limits.length === 0) return <p class="limits-foot muted">No row holds the answer back.</p>;

  const shown = limits.slice(0, count);
  const unpriced = shown.flatMap(targetOf);
  const trials = new Map(job.updates.map((trial) => [trial.target, trial]));
  const trialOf = ({ row, name, isPercent }: Limit): [string, string] | undefined => {
    const trial = trials.get(row ?? name);
    const ends = [trial?.lower, trial?.upper].filter((end) => typeof end === "number");
    return trial && [ends.map((end) => formatAmount(end, isPercent)).join(" to "), gainOf(trial, result)];
  };
  const tryLooser = (): Promise<void> =>
    job.start(async () => {
      const { source, options } = await load();
      return { source, options: { ...options, timeLimit: TRIAL_SECONDS }, targets: unpriced, start: result.solution };
    });
  const name = objectiveNameOf(result, words) ?? "the objective";
  return (
    <>
      <ul class="limits">
        {shown.map((limit) => (
          <LimitLine
            key={limit.row ?? limit.name}
            limit={limit}
            label={limit.row === undefined ? limit.name : rowLabelOf(limit.name, words)}
            trial={trialOf(limit)}
          />
        ))}
      </ul>
      <div class="limits-foot stack">
        {(unpriced.length > 0 || count < limits.length) && (
          <div class="row">
            {unpriced.length > 0 && isReady && (
              <button type="button" aria-busy={job.isRunning} onClick={job.isRunning ? job.stop : tryLooser}>
                {job.isRunning ? "Stop" : "Try each limit a little looser"}
              </button>
            )}
            {count < Math.min(limits.length, MOST_LIMITS) && (
              <button type="button" class="quiet" onClick={() => setCount(MOST_LIMITS)}>
                Show {formatCount(Math.min(limits.length, MOST_LIMITS) - count)} more
              </button>
            )}
          </div>
        )}
        <Failure message={job.error} />
        <p class="muted small">
          {unpriced.length < shown.length &&
            `A price is the change in ${name} for a small move${words?.whole.size ? ", with whole values held" : ""}. `}
          {result.priceSide === "between" && "Where the rates up and down differ, it lies between them. "}
          {unpriced.length > 0 &&
            (trials.size > 0
              ? `Each trial is the change in ${name}, solved in this browser with that limit alone moved.`
              : "A limit without a price, as one on whole values is, may hold the answer back even with room to spare.")}
        </p>
      </div>
    </>
  );
}
