// What differs between the options of two solves.

import type { Solve, SolveOptions } from "../../../functions/api/schemas.ts";
import { METHOD_LABELS } from "../methods.ts";
import { counted } from "../numbers.ts";
import type { ChangedCell } from "./tables.ts";

/** `relativeGap` is the "Relative gap". */
function labelOf(option: string): string {
  return option[0].toUpperCase() + option.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

function spelled({ options, format }: Solve): Record<string, string | undefined> {
  const { method = "auto", timeLimit, sweep, start, ...plain }: SolveOptions = options;
  return {
    ...Object.fromEntries(Object.entries(plain).map(([name, value]) => [name, String(value)])),
    format,
    method: METHOD_LABELS[method],
    timeLimit: timeLimit === undefined ? undefined : `${timeLimit} s`,
    start: start && counted(Object.keys(start).length, "value"),
    sweep: sweep && `${sweep.name} = ${[sweep.values].flat().join(", ")}`,
  };
}

export function changedOptions(...solves: [Solve, Solve]): ChangedCell[] {
  const [before, after] = solves.map(spelled);
  return Object.keys({ ...before, ...after })
    .filter((option) => before[option] !== after[option])
    .map((option) => ({
      name: labelOf(option),
      first: before[option] ?? "not set",
      second: after[option] ?? "not set",
    }));
}
