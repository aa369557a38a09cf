import type { ComponentChildren, VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Solve } from "../../functions/api/schemas.ts";
import { getSolve } from "../api/client.ts";
import { ownSolve } from "../api/own-solves.ts";
import { pagePath } from "../api/paths.ts";
import { Badge } from "../components/badge.tsx";
import { Card } from "../components/card.tsx";
import { ModelChanges } from "../components/history/model-changes.tsx";
import { useLoaded, useTitle } from "../components/hooks.ts";
import { Loading } from "../components/notice.tsx";
import { Curves } from "../components/result/evidence/curves.tsx";
import { FilteredTable } from "../components/result/solution-tables.tsx";
import { differencesOf } from "../text/breakdown.ts";
import { METHOD_LABELS } from "../text/methods.ts";
import { titleOf } from "../text/names.ts";
import { formatChange, formatDate, formatNumber } from "../text/numbers.ts";
import { RUN_FACTS } from "../text/run-facts.ts";
import { describeSizes } from "../text/sizes.ts";
import { outcomeOf } from "../text/verdict.ts";
import { DeadEnd } from "./not-found.tsx";
import "../styles/history.css";

const LETTERS = ["A", "B"];

const ASPECTS: [string, (solve: Solve) => ComponentChildren][] = [
  ["Status", ({ state, result }) => <Badge outcome={outcomeOf(state, result.status)} />],
  ...Object.entries(RUN_FACTS).map(([name, format]): (typeof ASPECTS)[0] => [name, ({ result }) => format(result)]),
  ["Method", ({ result }) => METHOD_LABELS[result.method]],
  ["Size", ({ sizes }) => describeSizes(sizes)],
  ["When", ({ createdAt }) => formatDate(createdAt)],
];

function Summary({ solves }: { solves: Solve[] }): VNode {
  return (
    <Card title="Results">
      <table class="side-by-side">
        <thead>
          <tr>
            <th scope="col">Run</th>
            {solves.map((solve, side) => (
              <th key={LETTERS[side]} scope="col">
                {LETTERS[side]}: <a href={pagePath(solve.id)}>{titleOf(solve)}</a>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {ASPECTS.map(([name, show]) => (
            <tr key={name}>
              <th scope="row" class="muted">
                {name}
              </th>
              {solves.map((solve, side) => (
                <td key={LETTERS[side]}>{show(solve)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Card>
  );
}

function Comparison({ solves }: { solves: Solve[] }): VNode {
  useTitle("Side by side");
  const rows = useMemo(
    () =>
      differencesOf(solves[0].result.solution, solves[1].result.solution).sort(
        (a, b) => Number(a.change === 0) - Number(b.change === 0),
      ),
    [solves],
  );
  const runs = solves.map((solve, side) => ({
    label: `${LETTERS[side]}: ${titleOf(solve)}`,
    progress: solve.result.progress,
  }));
  return (
    <div class="page">
      <div class="heading">
        <h1>Side by side</h1>
        <p>A is the earlier solve, and B the later.</p>
      </div>
      <div class="columns">
        <div class="page">
          <ModelChanges solves={solves} />
          {rows.length > 0 && (
            <FilteredTable
              title="Variables"
              noun="Variable"
              rows={rows}
              columns={[
                { title: "A", cell: ({ first }) => formatNumber(first) },
                { title: "B", cell: ({ second }) => formatNumber(second) },
                {
                  title: "B − A",
                  cell: ({ change }) => (change === null ? formatNumber(change) : formatChange(change)),
                },
              ]}
              narrowing={{ label: "Changes only", keeps: ({ change }) => change !== 0 }}
            />
          )}
        </div>
        <div class="page">
          <Summary solves={solves} />
          {runs.some(({ progress }) => progress.length > 0) && (
            <Card title="Best value and bound">
              <Curves runs={runs} />
            </Card>
          )}
        </div>
      </div>
    </div>
  );
}

export function SideBySidePage({ first, second }: { first: string; second: string }): VNode {
  const load = async (id: string): Promise<Solve> => (ownSolve(id)?.state === "done" && ownSolve(id)) || getSolve(id);
  const { value, error } = useLoaded(
    async () =>
      (await Promise.all([first, second].map(load))).sort((a, b) => Date.parse(a.createdAt) - Date.parse(b.createdAt)),
    [first, second],
  );
  if (error) return <DeadEnd title="These runs could not be loaded">{error}</DeadEnd>;
  return value ? <Comparison solves={value} /> : <Loading />;
}
