// An export of fixed width fills its cells up. What fills them is no part of a name, a text or a number.
import { readFileSync } from "node:fs";
import { strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { read } from "../../../functions/formats/index.ts";
import { readDataFile } from "../../../functions/formats/tables/files.ts";

const MODEL = 'variables x[t]\nmaximize sum(r.qty * x[r] for r in t if r.region = "North")';

type Rows = string[][];

const rowsWith = (padding: string): Rows => [
  ["item", `region${padding}`, "qty"],
  [`Oak${padding}`, `North${padding}`, `15${padding}`],
  ["Ash", "North", "4"],
  ["Elm", "South", "7"],
];

async function fileOf(fileName: string, bytes: Uint8Array): Promise<unknown> {
  const [{ value }] = await readDataFile({ fileName, bytes });
  return value;
}

function workbookOf(rows: Rows, type: "s" | "inlineStr"): Uint8Array {
  const parts = unzipSync(readFileSync(new URL("../workbooks/xlsxwriter.xlsx", import.meta.url)));
  const run = (text: string): string => `<t xml:space="preserve">${text.replaceAll("\0", "_x0000_")}</t>`;
  const texts = rows.flat();
  const cellOf = (text: string): string =>
    `<c t="${type}">${type === "s" ? `<v>${texts.indexOf(text)}</v>` : `<is>${run(text)}</is>`}</c>`;
  const data = rows.map((cells) => `<row>${cells.map(cellOf).join("")}</row>`).join("");
  parts["xl/worksheets/sheet1.xml"] = strToU8(`<worksheet><sheetData>${data}</sheetData></worksheet>`);
  parts["xl/sharedStrings.xml"] = strToU8(`<sst>${texts.map((text) => `<si>${run(text)}</si>`).join("")}</sst>`);
  return zipSync(parts);
}

const SOURCES: Record<string, (rows: Rows) => unknown> = {
  "CSV text": (rows) => ({ csv: rows.join("\n") }),
  "a workbook's shared texts": (rows) => fileOf("t.xlsx", workbookOf(rows, "s")),
  "a workbook's inline texts": (rows) => fileOf("t.xlsx", workbookOf(rows, "inlineStr")),
  "row objects": (rows) => rows.slice(1).map(([item, region, qty]) => ({ item, region, qty })),
};

describe.each(Object.keys(SOURCES))("in %s", (source) => {
  test.each(["  ", "\u00a0", "\0", "\0\0\0", " \0 "])(
    "a cell that is padded with %j is the same cell",
    async (padding) => {
      const { problem, warnings } = read(MODEL, { data: { t: await SOURCES[source](rowsWith(padding)) } });
      expect([problem.objective.coefficients, warnings]).toEqual([{ "x[Oak]": 15, "x[Ash]": 4 }, []]);
    },
  );
});
