import { readdirSync, readFileSync } from "node:fs";

const folder = new URL("../cases/", import.meta.url);

/** A model of test/cases, with the status and the value (or the line of the error) and the words that its header expects. */
export function readCase(name) {
  const text = readFileSync(new URL(`${name}.ratio`, folder), "utf8");
  const [, status, value] = text.match(/^# expect: (\S+)(?: (?:on line )?(\S+))?/m);
  return { text, status, value: Number(value), says: text.match(/^# says: (.*)/m)?.[1] };
}

export const CASES = readdirSync(folder, { recursive: true })
  .filter((path) => path.endsWith(".ratio"))
  .map((path) => path.replace(/\.ratio$/, "").replaceAll("\\", "/"))
  .sort();
