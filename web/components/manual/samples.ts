import type { Model } from "../../data/model.ts";

const SHEETS = import.meta.glob<string>("../../../examples/sheet/*.csv", {
  query: "?raw",
  import: "default",
  eager: true,
});

/** A model of the manual, with each of the examples' sheets that it uses and does not spell out. */
export function sampleModel(text: string): Model {
  const tables = Object.entries(SHEETS).flatMap(([path, csv]) => {
    const name = path.replace(/^.*\/|\.csv$/g, "");
    const isLacking = new RegExp(`\\b${name}\\.\\w`).test(text) && !new RegExp(`^table ${name}\\b`, "m").test(text);
    return isLacking ? [[name, { csv }]] : [];
  });
  return { text, data: Object.fromEntries(tables) };
}
