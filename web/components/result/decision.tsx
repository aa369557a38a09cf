import type { ComponentChildren, VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Sizes } from "../../../functions/api/schemas.ts";
import type { Result } from "../../../functions/model/result.ts";
import type { Words } from "../../reading/words.ts";
import { decisionsOf } from "../../text/decision.ts";
import { objectiveNameOf } from "../../text/names.ts";
import { formatCount, formatNumber, formatObjective } from "../../text/numbers.ts";
import { objectiveOf } from "../../text/verdict.ts";

interface ObjectiveProps {
  result: Result;
  words?: Words;
  /** Stands beside the value. */
  children?: ComponentChildren;
}

export function Objective({ result, words, children }: ObjectiveProps): VNode | null {
  const { status } = result;
  const objective = objectiveOf(result);
  if (objective === null) return null;
  const name = objectiveNameOf(result, words);
  return (
    <p class="objective">
      <span class="caption">{status === "optimal" ? (name ?? "Objective") : `Best ${name ?? "objective"} so far`}</span>{" "}
      <strong title={String(objective)}>{formatObjective(objective)}</strong> {children}
    </p>
  );
}

const MOST_FAMILIES = 4;

interface DecisionsProps {
  solution: Result["solution"];
  sizes: Sizes;
  /** Where the page has what is left out here. */
  restHref?: string;
}

/** What to do, in a few lines. The tables have all of it. */
export function Decisions({ solution, sizes, restHref }: DecisionsProps): VNode | null {
  const decisions = useMemo(() => (solution ? decisionsOf(solution, sizes) : []), [solution]);
  if (decisions.length === 0) return null;
  const rest = (text: string): ComponentChildren => (restHref ? <a href={restHref}>{text}</a> : text);
  return (
    <div class="decisions">
      {decisions.slice(0, MOST_FAMILIES).map(({ family, summary, members, omitted }) => (
        <div key={family}>
          <p>
            <span class="caption">{family || "Decision"}</span> {summary && <strong>{summary}</strong>}
          </p>
          <ul class={summary ? undefined : "complete"}>
            {members.map(({ label, value }) => (
              <li key={label} title={label} class={value === 0 ? "unused" : undefined}>
                <span>{label}</span> {value !== undefined && <strong>{formatNumber(value, 6)}</strong>}
              </li>
            ))}
            {omitted > 0 && <li class="rest">{rest(`and ${formatCount(omitted)} more`)}</li>}
          </ul>
        </div>
      ))}
      {decisions.length > MOST_FAMILIES && (
        <p class="muted small">{rest(`And ${formatCount(decisions.length - MOST_FAMILIES)} more families`)}</p>
      )}
    </div>
  );
}
