// How the page reads a model: with the server's own readers, under the server's limits.
import { plainName } from "../../functions/formats/characters.ts";
import { detectFormat } from "../../functions/formats/detect.ts";
import {
  type Format,
  outlineText,
  type Reading,
  type ReadOptions,
  read,
  SHARED_EXPANSION,
} from "../../functions/formats/index.ts";
import { isTableValue, type Model } from "../data/model.ts";
import { LONGEST_SHOWN_TEXT } from "../text/sizes.ts";

export interface Source extends Model {
  fileName?: string;
  format?: string;
  objective?: string;
}

/** The tables that a model never names. They are not sent with it: a link shows all that was. */
export function unusedTables({ text, data = {}, fileName, format, objective }: Source): string[] {
  const tables = Object.keys(data).filter((name) => isTableValue(data[name]));
  if (tables.length === 0 || (format ?? detectFormat(text, fileName)) !== "ratio") return tables;
  if (text.length > LONGEST_SHOWN_TEXT) return tables.filter((name) => !text.includes(name));
  const outlines = [text, ...(objective ? [objective] : [])].map((part) => outlineText(part.replace(/\r\n?/g, "\n")));
  // A statement with a fault is left out of an outline, and may be the one that names a table.
  if (outlines.some(({ faults }) => faults.length > 0)) return tables.filter((name) => !text.includes(name));
  const named = new Set(outlines.flatMap(({ names }) => names.map(({ name }) => name)));
  return tables.filter((name) => !named.has(plainName(name)));
}

export function readOptionsOf({ data, fileName, format, objective }: Source): ReadOptions {
  return {
    data,
    fileName,
    format: format as Format | undefined,
    objective,
    expansion: SHARED_EXPANSION,
    keepsIndices: true,
  };
}

export function readSource(source: Source): Reading {
  return read(source.text, readOptionsOf(source));
}
