import type { VNode } from "preact";
import type { Solve } from "../../../functions/api/schemas.ts";
import { solvedModel } from "../../api/own-solves.ts";
import { inThread } from "../../reading/thread.ts";
import type { ChangedPart } from "../../text/changes/index.ts";
import type { ChangedLine } from "../../text/changes/lines.ts";
import { changedOptions } from "../../text/changes/options.ts";
import type { ChangedCell } from "../../text/changes/tables.ts";
import { changeOf } from "../../text/decision.ts";
import { formatChange, formatObjective, formatPercent } from "../../text/numbers.ts";
import { isModest } from "../../text/sizes.ts";
import { objectiveOf } from "../../text/verdict.ts";
import { Card, Scroller } from "../card.tsx";
import { useLoaded } from "../hooks.ts";
import { type Column, LongTable } from "../long-table.tsx";
import { Failure, Loading } from "../notice.tsx";

const TAGS = { removed: "del", added: "ins", same: "span", gap: "span" } as const;

function Line({ kind, pieces }: ChangedLine): VNode {
  const Tag = TAGS[kind];
  return <Tag>{pieces.map(({ text, isChanged }, place) => (isChanged ? <mark key={place}>{text}</mark> : text))}</Tag>;
}

const SIDES: Column<ChangedCell>[] = (["first", "second"] as const).map((side) => ({
  title: side === "first" ? "A" : "B",
  class: side,
  cell: (row) => <span class="wraps">{row[side] ?? "—"}</span>,
}));

const COLUMN: Column<ChangedCell> = {
  title: "Column",
  class: "text",
  cell: ({ column, first }) => <span class="wraps">{column ?? (first === undefined ? "added" : "removed")}</span>,
};

function Part({ title, lines, table }: ChangedPart): VNode {
  return (
    <div class="changed-part">
      <h3>{title}</h3>
      {lines && (
        <Scroller label={`Changes to ${title}`} class="difference">
          {lines.map((line, position) => (
            <Line key={position} {...line} />
          ))}
        </Scroller>
      )}
      {table && <p>{table.summary}</p>}
      {table && table.cells.length > 0 && (
        <LongTable label={`Changes to ${title}`} noun="Row" rows={table.cells} columns={[COLUMN, ...SIDES]} />
      )}
      {!lines && !table && <p class="muted">Too much differs to list.</p>}
    </div>
  );
}

function objectiveChange(from: number, to: number): string {
  const [before, after] = [from, to].map(formatObjective);
  if (before === after) return `The objective stays at ${before}.`;
  const share = from === 0 ? "" : `, or ${formatPercent(Math.abs((to - from) / from))}`;
  return `The objective goes from ${before} to ${after} (${formatChange(to - from)}${share}).`;
}

/** What was changed from the first solve to the second, and what that did to the answer. */
export function ModelChanges({ solves }: { solves: Solve[] }): VNode {
  const [first, second] = solves.map(({ result }) => result);
  const [from, to] = [first, second].map(objectiveOf);
  const options = changedOptions(solves[0], solves[1]);
  const isWanted = solves.every(({ sizes, hasData }) => isModest(sizes) || hasData);
  const { value: parts, error } = useLoaded(async () => {
    if (!isWanted) return undefined;
    const [before, after] = await Promise.all(solves.map(solvedModel));
    return inThread("changesBetween", before, after);
  }, [solves]);
  // The models are not read here, so in one with whole variables any move between 0 and 1 counts as a choice.
  const whole = new Set(
    solves.flatMap(({ sizes, result }) => (sizes.wholeVariables > 0 ? Object.keys(result.solution ?? {}) : [])),
  );
  return (
    <Card title="What changed from A to B">
      <div class="padded stack">
        {from !== null && to !== null && (
          <p>
            <strong>{objectiveChange(from, to)}</strong>{" "}
            {changeOf(first.solution ?? {}, second.solution ?? {}, whole).text || "The decision stays as it is"}.
          </p>
        )}
        <Failure message={error} />
        {!isWanted && <p class="muted">The models are too large to compare here.</p>}
        {isWanted && !parts && !error && <Loading />}
        {parts?.length === 0 && <p class="muted">The model and its data are the same.</p>}
        {parts?.map((part, position) => (
          <Part key={position} {...part} />
        ))}
        {options.length > 0 && (
          <div class="changed-part">
            <h3>The options</h3>
            <LongTable label="Changes to the options" noun="Option" rows={options} columns={SIDES} />
          </div>
        )}
      </div>
    </Card>
  );
}
