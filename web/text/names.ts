import type { Solve } from "../../functions/api/schemas.ts";
import type { Result } from "../../functions/model/result.ts";
import type { Words } from "../reading/words.ts";

export function titleOf(solve: { name?: string | null }): string {
  return solve.name || "Untitled problem";
}

/** The name of the ratio that is the whole objective, or else what the model's text calls it. */
export function objectiveNameOf({ ratios, objective }: Result, words?: Words): string | undefined {
  const [ratio] = ratios;
  const isAll =
    ratios.length === 1 && Math.abs((ratio.value ?? Number.NaN) - (objective ?? 0)) <= 1e-9 * Math.abs(objective ?? 0);
  return isAll && ratio.name !== "ratio 1" ? ratio.name : words?.objective;
}

/** A row by its own name, or else as the model has it written. */
export function rowLabelOf(name: string, words?: Words): string {
  return words && Object.hasOwn(words.rows, name) ? words.rows[name] : name;
}

/** A message of the solver, with each row that it only numbers followed by that row as it is written. */
export function withRowWords(message: string, words?: Words): string {
  return message.replace(/\brow \d+\b/g, (name) => {
    const label = rowLabelOf(name, words);
    return label === name ? name : `${name} (${label})`;
  });
}

/** A file name of letters, digits and dashes alone, so that a problem's name cannot choose a folder or an ending. */
export function fileNameOf(name: string | null | undefined, ending: string): string {
  const words = (name ?? "").match(/[\p{L}\p{N}]+/gu) ?? ["result"];
  return `${[...words.join("-").toLowerCase()].slice(0, 60).join("")}.${ending}`;
}

/** Named with a little of the id: a browser would rename those of a namesake, and a command then read the wrong ones. */
export function solveFilesOf({
  id,
  name,
  format,
}: Pick<Solve, "id" | "name" | "format">): Record<"problem" | "data" | "certificate", string> {
  const named = (ending: string): string => fileNameOf(name, `${id.slice(0, 4)}.${ending}`);
  return { problem: named(format), data: named("data.json"), certificate: named("proof.json") };
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
