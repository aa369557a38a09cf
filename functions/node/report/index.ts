// A result for people to read: the objective, the decision, what holds it back, and last the evidence.

import type { Reading } from "../../formats/index.ts";
import {
  counted,
  formatBound,
  formatCount,
  formatGap,
  formatNearestLimit,
  formatNumber,
  formatObjective,
} from "../../model/numbers.ts";
import { isBinary, type Problem } from "../../model/problem.ts";
import type { Result } from "../../model/result.ts";
import { describeDistance, describeStart } from "../../model/standing.ts";
import { statusText } from "../../model/wording.ts";
import { columns } from "../terminal.ts";
import { limitTables } from "./limits.ts";
import { sweepTable } from "./sweep.ts";
import { table } from "./table.ts";

type Source = Pick<Reading, "problem" | "objectiveName">;

/** More families than this are no summary. */
const MOST_FAMILIES = 4;

/** Its label, or the name of the ratio that it consists of. */
function nameOfObjective({ problem, objectiveName }: Source, { ratios, objective }: Result): string | undefined {
  const isOneRatio = ratios.length === 1 && ratios[0].value === objective;
  return objectiveName ?? (isOneRatio ? problem.objective.ratios?.[0].name : undefined);
}

/** `run: 35 of 200 chosen`, for each family of binary variables. */
function choices({ variables }: Problem, solution: Record<string, number>): string[] {
  const families = new Map<string, { chosen: number; count: number }>();
  for (const { name } of variables.filter(isBinary)) {
    const family = /^([^[]+)\[/.exec(name)?.[1] ?? "";
    const { chosen, count } = families.get(family) ?? { chosen: 0, count: 0 };
    families.set(family, { chosen: chosen + solution[name], count: count + 1 });
  }
  const lines = [...families]
    .filter(([, { count }]) => count > 1)
    .map(([name, { chosen, count }]) => `${name && `${name}: `}${formatCount(chosen)} of ${formatCount(count)} chosen`);
  return lines.length > MOST_FAMILIES ? [] : lines;
}

function heading(result: Result, source: Source): string[] {
  const { objective, solution } = result;
  const name = nameOfObjective(source, result);
  const [distance, start] = [describeDistance(result), describeStart(result)];
  const rows = [
    ["Status", statusText(result)],
    ...(objective === null ? [] : [["Objective", formatObjective(objective) + (name ? ` (${name})` : "")]]),
    ...(distance ? [["", distance]] : []),
    ...(solution ? choices(source.problem, solution) : []).map((line, at) => [at ? "" : "Decision", line]),
    ...(start ? [["Start", start]] : []),
  ];
  return [...(source.problem.name ? [source.problem.name, ""] : []), ...columns(rows, 2)];
}

const row = (name: string, ...values: (number | null)[]): string[] => [
  name,
  ...values.map((each) => formatNumber(each)),
];

function solutionTables(result: Result, all: boolean): string[] {
  const { solution, quantities, ratios, start } = result;
  if (!solution) return [];
  return [
    table(
      {
        header: ["Variable", "Value"],
        items: Object.entries(solution),
        cells: ([name, value]) => row(name, value),
        dull: { test: ([, value]) => value === 0, words: "at zero" },
      },
      all,
    ),
    table(
      {
        header: ["Quantity", "Value", ...(start ? ["At the start"] : [])],
        // A long list of members must not push the single quantities out.
        items: Object.entries(quantities).sort(([a], [b]) => Number(a.endsWith("]")) - Number(b.endsWith("]"))),
        cells: ([name, value]) => row(name, value, ...(start ? [start.quantities[name]] : [])),
      },
      all,
    ),
    limitTables(result, all),
    table(
      {
        header: ["Ratio", "Weight", "Numerator", "Denominator", "Value"],
        items: ratios,
        cells: ({ name, weight, numerator, denominator, value }) => row(name, weight, numerator, denominator, value),
      },
      all,
    ),
  ].flat();
}

function evidence({ status, message, objective, bound, gap, method, stats }: Result): string[] {
  const time = stats.seconds === null ? "" : `, ${formatNumber(stats.seconds, 3)} s`;
  const figures = [
    ...(bound === null ? [] : [["Bound", formatBound(bound, objective)]]),
    ...(gap === null ? [] : [["Gap", formatGap(gap)]]),
    ["Method", `${method}: ${counted(stats.nodes, "node")}, ${counted(stats.lpSolves, "LP")}${time}`],
  ];
  return ["", ...(status === "optimal" ? [message] : []), ...columns(figures, 2)];
}

export function report(result: Result, source: Source, all: boolean): string[] {
  const { status, message, warnings, conflict, sweep } = result;
  const notes = [...(status === "optimal" ? [] : [message]), ...warnings.map((warning) => `Warning: ${warning}`)];
  const nearest = conflict?.nearest ?? [];
  return [
    ...heading(result, source),
    ...(notes.length ? ["", ...notes] : []),
    ...solutionTables(result, all),
    ...table(
      {
        header: ["Row", "Nearest limit"],
        items: nearest,
        cells: ({ name, limit }) => [name, formatNearestLimit(limit)],
      },
      all,
    ),
    ...(sweep ? sweepTable(sweep, all) : []),
    ...evidence(result),
  ];
}

export function workTable({ stats }: Result): string[] {
  const cells = ({ name, work, improvements }: Result["stats"]["parts"][number]): string[] => [
    name,
    work.toFixed(3),
    `${Math.round((100 * work) / stats.work)}%`,
    String(improvements),
  ];
  return table({ header: ["Part", "Work", "Share", "Better solutions"], items: stats.parts, cells }, true);
}
