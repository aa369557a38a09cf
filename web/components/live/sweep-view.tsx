import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { pasteText, sweepRows } from "../../../functions/formats/tables/answer.ts";
import type { SweepPoint } from "../../../functions/model/result.ts";
import { drawSweep } from "../../plots/draw-sweep.ts";
import { type Change, changeOf } from "../../text/decision.ts";
import { decimalMark, formatAmount, formatCount, formatObjective, inPercent } from "../../text/numbers.ts";
import { objectiveOf } from "../../text/verdict.ts";
import { Badge } from "../badge.tsx";
import { CopyButton } from "../copy-button.tsx";
import { LongTable } from "../long-table.tsx";
import { Plot } from "../plot.tsx";
import "../../styles/live.css";

interface SweepViewProps {
  name: string;
  points: SweepPoint[];
  /** How many points were asked for. */
  count: number;
  /** The value that is being solved for. */
  working?: SweepPoint["value"];
  /** The names of the whole variables, once they are known. */
  whole?: ReadonlySet<string>;
  objectiveName?: string;
  isPercent?: boolean;
}

type Row = SweepPoint & Change & { name: string };

function labelOf(value: SweepPoint["value"], isPercent?: boolean): string {
  return typeof value === "number" ? formatAmount(value, isPercent) : value;
}

function rowsOf({ points, whole = new Set(), isPercent }: SweepViewProps): Row[] {
  let before: SweepPoint["solution"] = null;
  return points.map((point) => {
    const { value } = point;
    const objective = objectiveOf(point);
    const solution = objective === null ? null : point.solution;
    const shown = typeof value === "number" && isPercent ? inPercent(value) : value;
    // The rows of a table come in no order, so nothing changes "between" them.
    const isStep = before && solution && typeof value === "number";
    const { text, isTurn } = isStep ? changeOf(before ?? {}, solution, whole) : { text: "", isTurn: false };
    before = solution ?? before;
    return {
      ...point,
      text,
      isTurn: isTurn && point.status === "optimal",
      objective,
      value: shown,
      name: labelOf(value, isPercent),
    };
  });
}

function ObjectiveCell({ row: { status, objective, message } }: { row: Row }): VNode {
  return (
    <span title={message}>
      {objective !== null && formatObjective(objective)} {status !== "optimal" && <Badge outcome={status} />}
    </span>
  );
}

/** A sweep's points as a plot and as a table, with those at which the decision changes. */
export function SweepView(props: SweepViewProps): VNode {
  const { name, points, count, working, isPercent, objectiveName = "Objective" } = props;
  const rows = useMemo(() => rowsOf(props), [points, props.whole, isPercent]);
  const finished = points.filter(({ status }) => status !== "limit").length;
  const isOrdered = points.every(({ value }) => typeof value === "number");
  const hasTurns = rows.some(({ isTurn }) => isTurn);
  const hasUnproved = rows.some(({ status, objective }) => status !== "optimal" && objective !== null);
  const sheet = (): string => pasteText(sweepRows({ name, points }), decimalMark());
  return (
    <div class="sweep">
      {rows.some(({ objective }) => objective !== null) && (
        <figure class="padded stack">
          <Plot
            label={`${objectiveName}, plotted against ${name}`}
            draw={(frame, width) =>
              drawSweep(frame, rows, { width, across: isPercent ? `${name} (%)` : name, up: objectiveName })
            }
            inputs={[rows]}
          />
          {(hasTurns || hasUnproved) && (
            <figcaption class="row sweep-keys muted small">
              {hasTurns && <span class="optimum-key">The decision changes from the point before</span>}
              {hasUnproved && <span class="optimum-key unproved">The best so far, not proved</span>}
            </figcaption>
          )}
        </figure>
      )}
      <div>
        {rows.length > 0 && (
          <LongTable
            label={`Sweep of ${name}`}
            noun={name}
            rows={rows}
            columns={[
              { title: objectiveName, cell: (row) => <ObjectiveCell row={row} /> },
              ...(isOrdered
                ? [{ title: "Change", class: "text change", cell: ({ text }: Row) => <span title={text}>{text}</span> }]
                : []),
            ]}
          />
        )}
        <div class="row spread table-foot">
          <span class="muted small" role="status">
            {formatCount(finished)} of {formatCount(count)} points solved
            {working !== undefined && `. Solving for ${labelOf(working, isPercent)}…`}
          </span>
          {rows.length > 0 && <CopyButton label="Copy the sweep" text={sheet} />}
        </div>
      </div>
    </div>
  );
}
