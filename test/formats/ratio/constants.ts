import { read } from "../../../functions/formats/index.ts";

export const table = (name: string, ...rows: string[]): string => `table ${name}\n${rows.join("\n")}\nend\n`;

/** The constant of an objective, and the warnings. */
export function constantOf(before: string, expression: string): [number, string[]] {
  const { problem, warnings } = read(`${before}maximize y + ${expression}`);
  return [problem.objective.constant ?? 0, warnings];
}
