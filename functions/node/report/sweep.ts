import { formatCount, formatNumber, formatObjective } from "../../model/numbers.ts";
import type { Result, SweepPoint } from "../../model/result.ts";
import { table } from "./table.ts";

/** As many further columns as fit a terminal. */
const MOST_COLUMNS = 5;

type ValueKind = "solution" | "quantities";

function shown(point: SweepPoint, kind: ValueKind, name: string): string {
  const values = point[kind];
  return point.solution && values && Object.hasOwn(values, name) ? formatNumber(values[name], 6) : "";
}

function valueText({ value }: SweepPoint): string {
  return typeof value === "number" ? formatNumber(value, 10) : value;
}

/** The variables that vary, if they are few; or else how many change at each point, and the single quantities. */
export function sweepTable({ name, points }: NonNullable<Result["sweep"]>, all: boolean): string[] {
  const solved = points.filter(({ solution }) => solution);
  const varying = (kind: ValueKind): [ValueKind, string][] =>
    [...new Set(solved.flatMap((point) => Object.keys(point[kind] ?? {})))]
      .filter((each) => solved.some((point) => shown(point, kind, each) !== shown(solved[0], kind, each)))
      .map((each) => [kind, each]);
  const variables = varying("solution");
  const isListed = all || variables.length <= MOST_COLUMNS;
  const quantities = varying("quantities").filter(([, each]) => all || !each.endsWith("]"));
  const more = [...(isListed ? variables : []), ...quantities].slice(0, all ? Infinity : MOST_COLUMNS);
  const before = new Map(solved.slice(1).map((point, at) => [point, solved[at]]));
  const changes = (point: SweepPoint, earlier?: SweepPoint): string =>
    earlier && !isListed
      ? formatCount(variables.filter((each) => shown(point, ...each) !== shown(earlier, ...each)).length)
      : "";
  const lines = table(
    {
      header: [name, "Status", "Objective", "Variables changed", ...more.map(([, each]) => each)],
      items: points,
      cells: (point) => [
        ...[valueText(point), point.status, formatObjective(point.objective), changes(point, before.get(point))],
        ...more.map((each) => shown(point, ...each)),
      ],
    },
    true,
  );
  const faults = points.filter(({ status }) => status === "ill_posed" || status === "numerical_error");
  return [...lines, ...faults.map((point) => `At ${valueText(point)}: ${point.message}`)];
}
