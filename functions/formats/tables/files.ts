// Files of data and of answers, for the command line and the page. The Worker never imports this: it loads workbooks.

import { InputError } from "../../model/errors.ts";
import { Meter } from "../../model/meter.ts";
import type { Result } from "../../model/result.ts";
import { describeValue, isRecord } from "../../model/shape.ts";
import { listOf, quote } from "../../model/wording.ts";
import { plainName } from "../characters.ts";
import { decodeWithWarnings } from "../decode.ts";
import { unpack } from "../gzip.ts";
import { parseJson } from "../json/read.ts";
import { answerSheets, type TableModel } from "./answer.ts";

/** An entry of the option `data`, not yet checked. */
export interface FileEntry {
  name: string;
  value: unknown;
  warnings: string[];
}

export interface DataFile {
  /** Without its folder. */
  fileName: string;
  bytes: Uint8Array;
  /** The name that the user gives the file's one table. */
  name?: string;
  /** The model's text, whose spelling of a table's name is taken over. */
  model?: string;
}

/** A table's name where it is declared, gone through, counted or indexed. */
const TABLE_USE =
  /(?<=\b(?:in|table)[ \t]{1,9}|[[(]|, ?)[\p{L}_][\p{L}\p{N}_]*(?![^\s\]),])|(?<![\p{L}\p{N}_.])[\p{L}_][\p{L}\p{N}_]*(?=\.[\p{L}_"]|\[)/gu;

const folded = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/** How a model spells the name of a file or a sheet: `Price list` may be `price_list` there. */
function speller(model: string): (name: string) => string | undefined {
  const words = new Set(plainName(model).replace(/#.*/g, "").match(TABLE_USE));
  return (given) => {
    const name = plainName(given);
    if (words.has(name) || model.includes(`${JSON.stringify(name)}.`)) return name;
    return [...words].find((word) => folded(word) === folded(name));
  };
}

async function workbookEntries(
  { bytes, name, model = "" }: DataFile,
  stem: string,
  meter: Meter,
): Promise<FileEntry[]> {
  const { readWorkbook } = await import("./workbook/read.ts");
  const sheets = meter.run(() => readWorkbook(bytes));
  if (!sheets.length) throw new InputError({ message: "This workbook is empty." });
  const spell = speller(model);
  const chosen =
    name === undefined || sheets.length === 1
      ? sheets
      : sheets.filter((sheet) => folded(sheet.name) === folded(name)).slice(0, 1);
  if (!chosen.length) {
    const names = listOf(
      sheets.map((sheet) => quote(sheet.name)),
      "and",
    );
    throw new InputError({
      message: `None of the sheets ${names} is named ${quote(name ?? "")}. Rename one, or the table.`,
    });
  }
  return chosen.map(({ csv, warnings, name: own }) => ({
    name: name ?? spell(own) ?? (sheets.length === 1 ? spell(stem) : undefined) ?? own,
    value: { csv },
    warnings,
  }));
}

/** A table by the file's stem, a workbook's sheets by their names, or the entries of a `.json` file. */
export async function readDataFile(file: DataFile, meter: Meter = new Meter()): Promise<FileEntry[]> {
  const [, stem, ending = ""] = /^(.*?)(?:\.(\w+))?$/s.exec(file.fileName.replace(/\.gz$/i, "")) as RegExpExecArray;
  const bytes = unpack(file.bytes);
  const isZip = bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3;
  if (isZip) return workbookEntries({ ...file, bytes }, stem, meter);

  const { text, warnings } = decodeWithWarnings(bytes);
  const name = file.name ?? speller(file.model ?? "")(stem) ?? stem;
  if (ending.toLowerCase() !== "json" && !/^\s*\[?\s*\{\s*"/.test(text.slice(0, 1000)))
    return [{ name, value: { csv: text }, warnings }];
  const value = meter.run(() => parseJson(text));
  if (file.name !== undefined || Array.isArray(value)) return [{ name, value, warnings }];
  if (!isRecord(value))
    throw new InputError({ message: `Write an object such as {"budget": 1200}, not ${describeValue(value)}.` });
  return Object.entries(value).map(([key, entry]) => ({ name: key, value: entry, warnings }));
}

/** The bytes of an `.xlsx` file. */
export async function answerWorkbook(result: Result, model?: TableModel): Promise<Uint8Array> {
  const { writeWorkbook } = await import("./workbook/write.ts");
  return writeWorkbook(answerSheets(result, model));
}
